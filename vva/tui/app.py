"""The application: it holds the project as last read and who is looking at it, and leads from screen to screen."""

import os
import shutil
import tempfile
import traceback
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from textual.app import App
from textual.binding import Binding, BindingType
from textual.screen import ModalScreen
from textual.widgets import Static

from vva import api
from vva.api.acts import who_am_i
from vva.assessment.domain import in_words
from vva.assessment.result import AnyFigure
from vva.process.document_order import TITLES
from vva.process.keys import key_folders
from vva.process.revisions import Revision
from vva.project.audit_log import ACTING_USER
from vva.project.database import Project, open_project
from vva.project.state import has_moved_on
from vva.support.errors import VvaError
from vva.support.words import printable
from vva.support.workers import Cancelled
from vva.tui import catalogue, flows, viewing
from vva.tui.dialogs.menu import Entry, MenuDialog
from vva.tui.dialogs.message import MessageDialog
from vva.tui.help import help_for
from vva.tui.jobs import Jobs, Progress, in_background
from vva.tui.listings.base import View, read_view
from vva.tui.listings.documents import Documents
from vva.tui.listings.flow_down import FlowDown
from vva.tui.listings.results import Channels
from vva.tui.listings.runs import Runs
from vva.tui.memory import Memory
from vva.tui.palette import Everything
from vva.tui.screens.browser import TABS, Browser, Workspace
from vva.tui.screens.criterion import CriterionScreen
from vva.tui.screens.frame import ProjectScreen
from vva.tui.screens.picker import Picker
from vva.tui.screens.what_if import WhatIfScreen
from vva.tui.text import one_line

POLL_S = 2.0
_THEMES = ("textual-dark", "textual-light")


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
    view: View

    def __init__(
        self, project: Project | None, *, user: str | None = None, keys: Path | None = None, read_only: bool = False
    ) -> None:
        super().__init__()
        self.me, self.keys, self.read_only = user or "", keys, read_only
        self.memory, self.jobs, self.workspace = Memory(), Jobs(), Workspace()
        self.scratch = Path(tempfile.mkdtemp(prefix="vva-tui-"))
        self.is_open = self.polling = False
        self.trouble = ""
        if project:
            self._adopt(read_view(self._asking(project)))

    @property
    def project(self) -> Project:
        return self.view.status.state.project

    @property
    def key_folders(self) -> list[Path]:
        return key_folders(self.project, self.keys)

    def on_mount(self) -> None:
        self.theme = _THEMES[self.memory.get("light", False)]
        self.push_screen(self.workspace if self.is_open else Picker())
        self.set_interval(POLL_S, self._poll)
        self.set_interval(0.2, self._show_work)

    def on_unmount(self) -> None:
        shutil.rmtree(self.scratch, ignore_errors=True)

    # Work, and its failures

    def launch(self, flow: Callable[..., Awaitable[None]], *arguments: object) -> None:
        async def guarded() -> None:
            ACTING_USER.set(self.me)
            try:
                await flow(self, *arguments)
            except Cancelled:
                self.say("Cancelled. The step that was under way recorded nothing.")
            except Exception as error:
                await self.explain(error)

        self.run_worker(guarded(), group="flows")

    async def explain(self, error: Exception) -> None:
        expected = isinstance(error, VvaError | OSError)
        text = (
            str(error)
            if expected
            else "This is a fault in vva; please report it.\n\n" + "".join(traceback.format_exception(error))
        )
        await self.push_screen_wait(MessageDialog("That did not work", text))

    def say(self, text: str) -> None:
        self.notify(printable(text[:400]), markup=False, timeout=4)

    async def reload(self) -> None:
        view = await in_background(partial(read_view, self.project))
        if view.status.state.head.id >= self.view.status.state.head.id or not self.jobs.step:
            self.view = view
            self._catch_up()

    def open_folder(self, folder: Path, *, build_demo: bool) -> None:
        def opened(progress: Progress) -> View:
            if build_demo:
                api.demo.build_demo("ropax", folder, progress=progress)
            return read_view(self._asking(open_project(folder)))

        async def flow(app: PanelApp) -> None:
            self._adopt(await self.jobs.run("Opening", opened))
            await self.switch_screen(self.workspace)
            if build_demo:
                from vva.api.demo import PASSPHRASE

                self.notify(f"The passphrase of every throwaway key is '{PASSPHRASE}'.", timeout=30)

        self.launch(flow)

    # Finding one's way

    def action_tab(self, number: int, key: object = None) -> None:
        while self.screen is not self.workspace:
            self.pop_screen()
        self.workspace.turn_to(number, key)

    def go_to(self, subject: str) -> None:
        latest = self.view.status.record.latest(subject) if subject in TITLES else None
        self.action_tab(TABS.index(Documents if latest else FlowDown), (subject, latest.number) if latest else subject)

    def open_evidence(self, criterion: str, condition: str | None = None) -> None:
        status = self.view.status
        trail = (status.criteria[criterion].placed.use.id, criterion)
        if condition is None:
            self.push_screen(CriterionScreen(criterion, *trail))
        else:
            make = partial(Channels, criterion=criterion, condition=condition)
            self.push_screen(
                Browser(make, criterion, condition, in_words(status.conditions[condition])).add_class("short-list")
            )

    def open_runs(self, condition: str, channel: str) -> None:
        make = partial(Runs, condition=condition, channel=channel)
        self.push_screen(Browser(make, condition, f"runs of {channel}" if channel else "runs").add_class("short-list"))

    def show_detail_again(self) -> None:
        if isinstance(self.screen, Browser):
            self.screen.on_row_list_moved()

    def action_what_if(self) -> None:
        self.push_screen(WhatIfScreen())

    # Choosing what to do

    def entries(self) -> list[Entry]:
        if not self.is_open:
            return [Entry("Quit", self.exit)]
        return [
            entry
            for own in (catalogue.reading, catalogue.acts, catalogue.work, catalogue.places)
            for entry in own(self)
        ]

    def offer(self, *subjects: str, general: bool = False) -> None:
        """What can be done about these, and with `general` or no subject also about the project as a whole."""
        named = [subject for subject in subjects if subject]
        wanted = {*named, *(subject.rpartition("/")[0] for subject in named if "/" in subject)}
        every = [entry for own in (catalogue.reading, catalogue.acts, catalogue.work) for entry in own(self)]
        entries = [entry for entry in every if wanted & set(entry.subjects)]
        entries += [catalogue.comment_entry(self, subject) for subject in named[:1] if not subject.isdigit()]
        entries += [entry for entry in every if not entry.subjects and (general or not named)]
        self.push_screen(MenuDialog(" · ".join(named[:1]) or "The project", entries), self.run_entry)

    def run_entry(self, entry: Entry | None) -> None:
        if entry and (why := entry.refusal()):
            self.push_screen(MessageDialog(entry.title, f"You cannot do this now: {why}."))
        elif entry:
            entry.run()

    def comment_on(self, subject: str) -> None:
        self.run_entry(catalogue.comment_entry(self, subject))

    def assess(self) -> None:
        self.run_entry(next(catalogue.work(self)))

    def compare_editions(self) -> None:
        self.launch(flows.methods)

    def action_choose_user(self) -> None:
        def become(name: str) -> None:
            self.me = name
            self.memory.put(f"user {self.project.folder.resolve()}", name)
            self._catch_up()

        people = self.view.status.record.people.values()
        entries = [
            Entry(f"{who.name}, {who.title}" + " (no key enrolled)" * (not who.key), partial(become, who.name))
            for who in people
        ]
        self.push_screen(
            MenuDialog("Who are you?" if entries else "The definition lists no participants", entries), self.run_entry
        )

    # Files for another viewer

    def show_outside(self, subject: str) -> None:
        self.launch(viewing.show_subject, subject)

    def show_revision(self, revision: Revision) -> None:
        self.launch(viewing.show_revision, revision)

    def show_figures(self, title: str, figures: Callable[[], Sequence[AnyFigure]]) -> None:
        self.launch(viewing.show_figures, title, figures)

    # Keys that work everywhere

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("command_palette", "leave", "help") or not isinstance(self.screen, ModalScreen)

    def action_help(self) -> None:
        screen = self.screen
        shown = "\n".join(strip.text for strip in screen._compositor.render_strips())
        self.push_screen(MessageDialog("Help", help_for(getattr(screen, "about", ""), shown)))

    def action_switch_theme(self) -> None:
        light = self.theme != _THEMES[True]
        self.theme = _THEMES[light]
        self.memory.put("light", light)

    def action_cancel(self) -> None:
        self.jobs.cancelling = bool(self.jobs.step)

    def action_leave(self) -> None:
        if not self.jobs.step:
            return self.exit()
        dialog = MessageDialog("Work is still going on", f"{self.jobs.step}. If you quit, it records nothing.", "Quit")
        self.push_screen(dialog, lambda leaving: self.exit() if leaving else None)

    def _asking(self, project: Project) -> Project:
        def agrees(warning: str) -> bool:
            """Called by a job, which waits for the answer."""
            answer: Future[bool | None] = Future()
            dialog = MessageDialog("This change would upgrade the project", warning, "Upgrade")
            self.call_from_thread(self.push_screen, dialog, answer.set_result)
            return bool(answer.result())

        return replace(project, agrees=agrees, tell=partial(self.call_from_thread, self.say))

    def _adopt(self, view: View) -> None:
        self.view, self.is_open = view, True
        record, folder = view.status.record, self.project.folder
        self.read_only |= not os.access(folder, os.W_OK)
        remembered = self.memory.get(f"user {folder.resolve()}", "")
        self.me = (
            record.person(self.me).name
            if self.me
            else who_am_i(record, self.keys) or remembered * (remembered in record.people)
        )
        self.memory.opened(folder)

    def _catch_up(self) -> None:
        screens: list[Any] = [screen for screen in self.screen_stack if isinstance(screen, ProjectScreen)]
        for screen in screens[-1:]:
            screen.catch_up()

    def _poll(self) -> None:
        """Another person's changes appear by themselves."""

        async def look() -> None:
            try:
                if await in_background(partial(has_moved_on, self.view.status.state)):
                    seen = self.view.status.state.head.id
                    await self.reload()
                    if others := [entry for entry in self.view.log if entry.id > seen and entry.actor != self.me]:
                        self.say(f"{others[-1].actor}: {others[-1].summary}")
                self.trouble = ""
            except Exception as error:
                self.trouble = f"The project cannot be read now, so this may be out of date: {error}"
            self.polling = False

        if self.is_open and not (self.polling or self.jobs.step):
            self.polling = True
            self.run_worker(look(), group="poll")

    def _show_work(self) -> None:
        step = self.jobs.step and (
            "Cancelling at the next step…" if self.jobs.cancelling else f"{self.jobs.step}… (Ctrl+X cancels)"
        )
        text = step or self.trouble
        for line in (line for screen in self.screen_stack for line in screen.query("#work").results(Static)):
            if line.display or text:
                line.display = bool(text)
                line.update(one_line(text))
