"""Everything that can be chosen from a menu or the palette. The reasons for refusing an act come from the process."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import TYPE_CHECKING

from vva.api.editing import edits_of
from vva.api.offers import Offer, comment_on, offers_to
from vva.process.adoption import is_outdated
from vva.process.document_order import DECISION, LETTER, REPORT, TITLES
from vva.tui import flows
from vva.tui.dialogs.menu import Entry
from vva.tui.screens.browser import TABS

if TYPE_CHECKING:
    from vva.tui.app import PanelApp

_READ_ONLY = "the project is open read-only"


def places(app: "PanelApp") -> Iterator[Entry]:
    for number, tab in enumerate(TABS):
        yield Entry(f"Go to {tab.title}", partial(app.action_tab, number))
    yield Entry("Say who you are", app.action_choose_user)
    yield Entry("Switch between light and dark", app.action_switch_theme)
    yield Entry("Help", app.action_help)
    yield Entry("Quit", app.exit)


def reading(app: "PanelApp") -> Iterator[Entry]:
    status = app.view.status
    uses = tuple(use.id for use in status.uses)
    for name, title in TITLES.items():
        if latest := status.record.latest(name):
            yield Entry(
                f"Read the {latest.title}",
                partial(app.show_revision, latest),
                (name, *(uses if name in (REPORT, LETTER) else ())),
            )
            if name != DECISION:
                yield Entry(f"See what changed in the {title}", partial(app.go_to, name), (name,))
    for use in status.uses:
        yield Entry(f"See the flow-down of {use.id}", partial(app.go_to, use.id), (use.id,))
    for name, standing in status.criteria.items():
        about = (name, *status.votes_informed_by(name))
        yield Entry(
            f"See the evidence of {name}: {standing.placed.criterion.text}", partial(app.open_evidence, name), about
        )
    for name, condition in status.conditions.items():
        yield Entry(f"See the runs of {condition.id}", partial(app.open_runs, name, ""), (name,))


def acts(app: "PanelApp") -> Iterator[Entry]:
    return (act_entry(app, action) for action in offers_to(app.view.status.record, app.me))


def comment_entry(app: "PanelApp", target: str) -> Entry:
    return act_entry(app, comment_on(app.view.status.record, app.me, target))


def act_entry(app: "PanelApp", action: Offer) -> Entry:
    @cache
    def refusal() -> str:
        return _writing(app) or _named(app) or action.refusal(app.view.status.record, app.me)

    return Entry(
        action.title, partial(app.launch, flows.act, action), (action.subject,) * bool(action.subject), refusal
    )


def work(app: "PanelApp") -> Iterator[Entry]:
    writing: Callable[[], str] = partial(_writing, app)
    yield Entry("Assess", partial(app.launch, flows.assess), (), writing)
    yield Entry("What if: try other limits", app.action_what_if)
    yield Entry("Import runs or results", partial(app.launch, flows.import_files), (), writing)
    yield Entry("Write drafts of the four documents", partial(app.launch, flows.write_drafts), (), writing)
    yield Entry("Verify the whole record", partial(app.launch, flows.verify))
    if app.view.status.later_edition:
        yield Entry("See what a later edition of the methods would change", app.compare_editions)
    if is_outdated(app.view.status.state):
        yield Entry("Adopt the latest edition of the methods", partial(app.launch, flows.methods, True), (), writing)
    yield Entry("Make my key", partial(app.launch, flows.make_key), (), partial(_named, app))
    for name, title in TITLES.items():
        yield Entry(
            f"Write and read a draft of the {title}", partial(app.launch, flows.write_drafts, [name]), (name,), writing
        )
    for change in edits_of(app.view.prompts, app.view.status.state.definition):
        yield Entry(change.title, partial(app.launch, flows.edit, change), change.subjects, writing)


def _writing(app: "PanelApp") -> str:
    return _READ_ONLY * app.read_only


def _named(app: "PanelApp") -> str:
    if app.me:
        return ""
    return "say who you are first: press u" if app.view.status.record.people else "the definition lists no participants"
