"""Everything that can be chosen from a menu or the palette. The reasons for refusing an act come from the process."""

from collections.abc import Awaitable, Callable, Iterable, Iterator, Sequence
from functools import cache, partial

from vva.api.editing import edits_of
from vva.api.offers import Offer, comment_on, offers_to
from vva.api.shapes import DECISION, LETTER, REPORT, TITLES
from vva.tui import correcting, flows
from vva.tui.dialogs.menu import Entry
from vva.tui.messages import ENTRY, RUN, GoTo, OpenEvidence, OpenRuns, RunAction, ShowOutside
from vva.tui.screens.browser import TABS
from vva.tui.session import Session


def everything(session: Session) -> list[Entry]:
    actions = {f"Go to {tab.title}": f"tab({number})" for number, tab in enumerate(TABS)}
    actions |= {"Say who you are": "choose_user", "Switch between light and dark": "switch_theme", "Help": "help"}
    return [*_on_project(session), *(Entry(title, RunAction(action)) for title, action in actions.items())]


def about(session: Session, subjects: Sequence[str], *, general: bool) -> list[Entry]:
    wanted = {*subjects, *(subject.rpartition("/")[0] for subject in subjects if "/" in subject)}
    every = _on_project(session)
    entries = [entry for entry in every if wanted & set(entry.subjects)]
    if subjects and subjects[0].startswith(RUN):
        entries = [*_correcting(session, correcting.of_runs(subjects[0])), *entries]
    elif subjects and subjects[0].startswith(ENTRY):
        entries, general = [*_correcting(session, [correcting.of_entry(subjects[0])])], True
    elif subjects and not subjects[0].isdigit():
        entries.append(comment_entry(session, subjects[0]))
    if general or not subjects:
        entries += [entry for entry in every if not entry.subjects]
    return entries


def comment_entry(session: Session, target: str) -> Entry:
    return _act_entry(session, comment_on(session.status.record, session.me, target))


def assess_entry(session: Session) -> Entry:
    return _writing_entry(session, "Assess", flows.assess)


def draft_entry(session: Session, document: str) -> Entry:
    title = f"Write and read a draft of the {TITLES[document]}"
    return _writing_entry(session, title, partial(flows.write_drafts, names=[document]), (document,))


def _on_project(session: Session) -> list[Entry]:
    acts = (_act_entry(session, offer) for offer in offers_to(session.status.record, session.me))
    return [*_reading(session), *acts, *_work(session)]


def _reading(session: Session) -> Iterator[Entry]:
    status = session.status
    uses = [use.id for use in status.uses]
    for name, title in TITLES.items():
        if latest := status.record.latest(name):
            subjects = (name, *uses) if name in (REPORT, LETTER) else (name,)
            yield Entry(f"Read the {latest.title}", ShowOutside(latest), subjects)
            if name != DECISION:
                yield Entry(f"See what changed in the {title}", GoTo(name), (name,))
    for use in uses:
        yield Entry(f"See the flow-down of {use}", GoTo(use), (use,))
    for name, standing in status.criteria.items():
        subjects = (name, *status.votes_informed_by(name))
        yield Entry(f"See the evidence of {name}: {standing.placed.criterion.text}", OpenEvidence(name), subjects)
    for name in status.conditions:
        yield Entry(f"See the runs of {name}", OpenRuns(name), (name,))


def _work(session: Session) -> Iterator[Entry]:
    yield assess_entry(session)
    yield Entry("What if: try other limits", RunAction("what_if"))
    yield _writing_entry(session, "Import runs or results", flows.import_files)
    yield from _correcting(session, [*correcting.of_runs(), *correcting.of_names(), correcting.of_entry()])
    yield _writing_entry(session, "Write drafts of the four documents", flows.write_drafts)
    yield Entry("Verify the whole record", partial(session.launch, flows.verify))
    if session.status.later_edition:
        yield Entry("See what a later edition of the methods would change", RunAction("compare_editions"))
    if session.view.has_older_edition():
        yield _writing_entry(session, "Adopt the latest edition of the methods", partial(flows.methods, adopting=True))
    yield Entry("Make my key", partial(session.launch, flows.make_key), (), partial(_unnamed, session))
    yield from (draft_entry(session, document) for document in TITLES)
    for change in edits_of(session.view.prompts, session.status.state.definition):
        yield _writing_entry(session, change.title, partial(flows.edit, change=change), change.subjects)


def _correcting(session: Session, corrections: Iterable[correcting.Correction]) -> Iterator[Entry]:
    return (_writing_entry(session, each.title, partial(correcting.correct, correction=each)) for each in corrections)


def _act_entry(session: Session, offer: Offer) -> Entry:
    @cache
    def refusal() -> str:
        return _read_only(session) or _unnamed(session) or offer.refusal(session.status.record, session.me)

    subjects = (offer.subject,) if offer.subject else ()
    return Entry(offer.title, partial(session.launch, flows.act, offer), subjects, refusal)


def _writing_entry(
    session: Session, title: str, flow: Callable[[Session], Awaitable[None]], subjects: tuple[str, ...] = ()
) -> Entry:
    return Entry(title, partial(session.launch, flow), subjects, partial(_read_only, session))


def _read_only(session: Session) -> str:
    return "the project is open read-only" if session.read_only else ""


def _unnamed(session: Session) -> str:
    if session.me:
        return ""
    return "say who you are first: press u" if session.status.record.people else "the definition lists no participants"
