"""The application: it answers the messages of its screens, and leads from one to the next."""

import shutil
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.app import App
from textual.binding import Binding, BindingType
from textual.screen import ModalScreen
from textual.widgets import Static

from vva.api.shapes import TITLES, Project, Revision, in_words
from vva.tui import catalogue, flows, messages, viewing
from vva.tui.dialogs.menu import Entry, MenuDialog
from vva.tui.dialogs.message import MessageDialog
from vva.tui.help import help_for
from vva.tui.listings.documents import Documents
from vva.tui.listings.flow_down import FlowDown
from vva.tui.listings.results import Channels
from vva.tui.listings.runs import Runs
from vva.tui.palette import Everything
from vva.tui.screens.browser import TABS, Browser, Workspace
from vva.tui.screens.criterion import CriterionScreen
from vva.tui.screens.frame import ProjectScreen
from vva.tui.screens.picker import Picker
from vva.tui.screens.what_if import WhatIfScreen
from vva.tui.session import Session
from vva.tui.text import one_line

POLL_S = 2.0
_DARK, _LIGHT = "textual-dark", "textual-light"


class PanelApp(App[None]):
    CSS_PATH = "app.tcss"
    HORIZONTAL_BREAKPOINTS = [(0, "narrow"), (150, "wide")]  # noqa: RUF012
    COMMANDS: ClassVar = {Everything}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark", "help", "Help"),
        Binding("q", "leave", "Quit"),
        Binding("t", "switch_theme", show=False),
        Binding("ctrl+x", "cancel", show=False),
    ]

    def __init__(
        self, project: Project | None, *, user: str | None = None, keys: Path | None = None, read_only: bool = False
    ) -> None:
        super().__init__()
        self.session = Session(self, self._catch_up, user or "", keys, read_only)
        self.workspace = Workspace(self.session)
        if project:
            self.session.open(self.session.read(project))

    def on_mount(self) -> None:
        memory = self.session.memory
        self.theme = _LIGHT if memory.get("light", False) else _DARK
        self.push_screen(self.workspace if self.session.is_open else Picker(memory.recent))
        self.set_interval(POLL_S, self.session.poll)
        self.set_interval(0.2, self._show_work)

    def on_unmount(self) -> None:
        shutil.rmtree(self.session.scratch, ignore_errors=True)

    # Messages

    async def on_run_action(self, message: messages.RunAction) -> None:
        await self.run_action(message.action)

    def on_open_folder(self, message: messages.OpenFolder) -> None:
        self.session.launch(flows.open_folder, message.folder, message.build_demo, self.workspace)

    def on_offer_menu(self, message: messages.OfferMenu) -> None:
        if self._in_dialog:
            return
        named = [subject for subject in message.subjects if subject]
        entries = catalogue.about(self.session, named, general=message.general)
        self._show_menu(named[0] if named else "The project", entries)

    def on_comment_on(self, message: messages.CommentOn) -> None:
        if not self._in_dialog:
            catalogue.comment_entry(self.session, message.subject).choose(self)

    def on_go_to(self, message: messages.GoTo) -> None:
        subject = message.subject
        if subject in TITLES and (latest := self.session.status.record.latest(subject)):
            self.action_tab(TABS.index(Documents), (subject, latest.number))
        else:
            self.action_tab(TABS.index(FlowDown), subject)

    def on_open_evidence(self, message: messages.OpenEvidence) -> None:
        status, criterion, condition = self.session.status, message.criterion, message.condition
        if condition is None:
            self.push_screen(CriterionScreen(self.session, status.criteria[criterion].placed.use.id, criterion))
        else:
            make = partial(Channels, criterion=criterion, condition=condition)
            trail = criterion, condition, in_words(status.conditions[condition])
            self.push_screen(Browser(self.session, make, *trail).add_class("short-list"))

    def on_open_runs(self, message: messages.OpenRuns) -> None:
        make = partial(Runs, condition=message.condition, channel=message.channel)
        trail = message.condition, f"runs of {message.channel}" if message.channel else "runs"
        self.push_screen(Browser(self.session, make, *trail).add_class("short-list"))

    def on_show_outside(self, message: messages.ShowOutside) -> None:
        session, subject = self.session, message.subject
        if isinstance(subject, Revision):
            session.launch(viewing.show_revision, subject)
        elif subject not in TITLES:
            session.launch(viewing.show_figures_of, subject)
        elif latest := session.status.record.latest(subject):
            session.launch(viewing.show_revision, latest)
        else:
            catalogue.draft_entry(session, subject).choose(self)

    def on_show_figures(self, message: messages.ShowFigures) -> None:
        self.session.launch(viewing.show_figures, message.title, message.figures)

    # Actions

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("command_palette", "leave", "help") or not self._in_dialog

    def action_tab(self, number: int, key: object = None) -> None:
        while self.screen is not self.workspace:
            self.pop_screen()
        self.workspace.turn_to(number, key)

    def action_what_if(self) -> None:
        self.push_screen(WhatIfScreen(self.session))

    def action_assess(self) -> None:
        catalogue.assess_entry(self.session).choose(self)

    def action_compare_editions(self) -> None:
        self.session.launch(flows.methods)

    def action_choose_user(self) -> None:
        entries = []
        for who in self.session.status.record.people.values():
            title = f"{who.name}, {who.title}{'' if who.key else ' (no key enrolled)'}"
            entries.append(Entry(title, partial(self.session.become, who.name)))
        self._show_menu("Who are you?" if entries else "The definition lists no participants", entries)

    def action_help(self) -> None:
        shown = "\n".join(strip.text for strip in self.screen._compositor.render_strips())
        self.push_screen(MessageDialog("Help", help_for(getattr(self.screen, "about", ""), shown)))

    def action_switch_theme(self) -> None:
        self.theme = _DARK if self.theme == _LIGHT else _LIGHT
        self.session.memory.put("light", self.theme == _LIGHT)

    def action_cancel(self) -> None:
        self.session.jobs.cancel()

    def action_leave(self) -> None:
        if not (step := self.session.jobs.step):
            return self.exit()
        dialog = MessageDialog("Work is still going on", f"{step}. If you quit, it records nothing.", "Quit")
        self.push_screen(dialog, lambda leaving: self.exit() if leaving else None)

    @property
    def _in_dialog(self) -> bool:
        """A key that repeats can post its message twice before the first has opened the dialog."""
        return isinstance(self.screen, ModalScreen)

    def _show_menu(self, heading: str, entries: list[Entry]) -> None:
        self.push_screen(MenuDialog(heading, entries), lambda entry: entry.choose(self) if entry else None)

    def _catch_up(self) -> None:
        """The screens under the top one do so when they come back."""
        if screens := [screen for screen in self.screen_stack if isinstance(screen, ProjectScreen)]:
            screens[-1].catch_up()

    def _show_work(self) -> None:
        jobs, text = self.session.jobs, self.session.trouble
        if jobs.step:
            text = "Cancelling at the next step…" if jobs.cancelling else f"{jobs.step}… (Ctrl+X cancels)"
        for line in (line for screen in self.screen_stack for line in screen.query("#work").results(Static)):
            if line.display or text:
                line.display = bool(text)
                line.update(one_line(text))
