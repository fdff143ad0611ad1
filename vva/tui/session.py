"""What screens, flows and menus share: the project as last read, who is looking at it, and the work in progress."""

import os
import tempfile
import traceback
from collections.abc import Awaitable, Callable
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from rich.console import RenderableType
from textual.app import App

from vva.api.acts import who_am_i
from vva.api.shapes import Project
from vva.api.status import Status
from vva.api.view import View, log_as, read_view
from vva.support.errors import VvaError
from vva.support.words import printable
from vva.support.workers import Cancelled
from vva.tui.dialogs.message import MessageDialog
from vva.tui.jobs import Jobs, in_background
from vva.tui.memory import Memory


@dataclass
class Session:
    """It has a `view` once it `is_open`, and calls `changed` when that or `me` has changed."""

    app: App[None]
    changed: Callable[[], None]
    me: str
    keys: Path | None
    read_only: bool
    view: View = field(init=False, repr=False)
    memory: Memory = field(default_factory=Memory)
    jobs: Jobs = field(default_factory=Jobs)
    scratch: Path = field(default_factory=lambda: Path(tempfile.mkdtemp(prefix="vva-tui-")))
    is_open: bool = False
    polling: bool = False
    trouble: str = ""

    @property
    def status(self) -> Status:
        return self.view.status

    @property
    def project(self) -> Project:
        return self.status.state.project

    def read(self, project: Project) -> View:
        """The first reading. From then on, what the project has to ask or tell appears on the screen."""
        return read_view(replace(project, agrees=self._agrees, tell=partial(self.app.call_from_thread, self.say)))

    def open(self, view: View) -> None:
        self.view, self.is_open = view, True
        record, folder = view.status.record, self.project.folder
        self.read_only |= not os.access(folder, os.W_OK)
        if self.me:
            self.me = record.person(self.me).name
        else:
            remembered = self.memory.get(f"user {folder.resolve()}", "")
            self.me = who_am_i(record, self.keys) or (remembered if remembered in record.people else "")
        self.memory.opened(folder)

    def become(self, name: str) -> None:
        self.me = name
        self.memory.put(f"user {self.project.folder.resolve()}", name)
        self.changed()

    async def reload(self) -> None:
        view = await in_background(partial(read_view, self.project))
        if view.status.state.head.id >= self.status.state.head.id or not self.jobs.step:
            self.view = view
            self.changed()

    def poll(self) -> None:
        """Another person's changes appear by themselves."""
        if self.is_open and not (self.polling or self.jobs.step):
            self.polling = True
            self.app.run_worker(self._look_for_changes(), group="poll")

    def launch(self, flow: Callable[..., Awaitable[None]], *arguments: object) -> None:
        """The flow is given this session first. Its failure becomes a dialog."""

        async def guarded() -> None:
            log_as(self.me)
            try:
                await flow(self, *arguments)
            except Cancelled:
                self.say("Cancelled. The step that was under way recorded nothing.")
            except Exception as error:
                await self.explain(error)

        self.app.run_worker(guarded(), group="flows")

    def say(self, text: str) -> None:
        self.app.notify(printable(text[:400]), markup=False, timeout=4)

    async def show(self, heading: str, body: RenderableType, confirm: str = "") -> bool:
        """Waits until the dialog is closed, and returns whether that was by its `confirm` button."""
        return await self.app.push_screen_wait(MessageDialog(heading, body, confirm))

    async def explain(self, error: Exception) -> None:
        text = str(error)
        if not isinstance(error, VvaError | OSError):
            text = "This is a fault in vva; please report it.\n\n" + "".join(traceback.format_exception(error))
        await self.show("That did not work", text)

    def _agrees(self, warning: str) -> bool:
        """Called by a job, which waits for the answer."""
        answer: Future[bool | None] = Future()
        dialog = MessageDialog("This change would upgrade the project", warning, "Upgrade")
        self.app.call_from_thread(self.app.push_screen, dialog, answer.set_result)
        return bool(answer.result())

    async def _look_for_changes(self) -> None:
        try:
            if await in_background(self.view.has_moved_on):
                seen = self.status.state.head.id
                await self.reload()
                if others := [entry for entry in self.view.log if entry.id > seen and entry.actor != self.me]:
                    self.say(f"{others[-1].actor}: {others[-1].summary}")
            self.trouble = ""
        except Exception as error:
            self.trouble = f"The project cannot be read now, so this may be out of date: {error}"
        self.polling = False
