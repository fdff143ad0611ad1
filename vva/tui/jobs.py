"""Long work, off the thread that draws the screen."""

import asyncio
import contextvars
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from vva.support.errors import VvaError
from vva.support.workers import Cancelled, Crew

Result = TypeVar("Result")
Progress = Callable[[str], None]


async def in_background(work: Callable[[], Result], crew: Crew | None = None) -> Result:
    """In a daemon thread, so that quitting does not wait for it. A write that is cut short is rolled back."""
    workers = crew or Crew()
    loop = asyncio.get_running_loop()
    future: asyncio.Future[Result] = loop.create_future()

    def settle(setter: Callable[[Any], None], value: object) -> None:
        with suppress(RuntimeError):
            loop.call_soon_threadsafe(lambda: None if future.done() else setter(value))

    def run() -> None:
        try:
            with workers:
                result = work()
            settle(future.set_result, result)
        except Exception as error:
            settle(future.set_exception, error)

    threading.Thread(target=contextvars.copy_context().run, args=(run,), daemon=True).start()
    try:
        return await future
    finally:
        # Nobody waits any more, as after quitting.
        workers.dismiss()


@dataclass
class Jobs:
    """One at a time. `step` says what it is doing, and is empty when there is none."""

    step: str = ""
    cancelling: bool = False
    _crew: Crew = field(default_factory=Crew)

    def cancel(self) -> None:
        if self.step:
            self.cancelling = True
            self._crew.dismiss()

    async def run(self, title: str, work: Callable[[Progress], Result]) -> Result:
        if self.step:
            raise VvaError("", f"other work is still going on: {self.step}", "wait for it, or cancel it with Ctrl+X")
        crew = Crew()

        def progress(step: str) -> None:
            if crew.dismissed:
                raise Cancelled
            self.step = step

        self.step, self.cancelling, self._crew = title, False, crew
        try:
            return await in_background(lambda: work(progress), crew)
        finally:
            self.step = ""
