"""Long work, off the thread that draws the screen."""

import asyncio
import contextvars
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from vva.errors import VvaError

Result = TypeVar("Result")
Progress = Callable[[str], None]


class Cancelled(Exception):
    """Raised inside the work at its next step, before anything has been recorded."""


async def in_background(work: Callable[[], Result]) -> Result:
    """In a daemon thread, so that quitting does not wait for it. A write that is cut short is rolled back."""
    loop = asyncio.get_running_loop()
    future: asyncio.Future[Result] = loop.create_future()

    def settle(setter: Callable[[Any], None], value: object) -> None:
        with suppress(RuntimeError):
            loop.call_soon_threadsafe(lambda: None if future.done() else setter(value))

    def run() -> None:
        try:
            settle(future.set_result, work())
        except Exception as error:
            settle(future.set_exception, error)

    threading.Thread(target=contextvars.copy_context().run, args=(run,), daemon=True).start()
    return await future


@dataclass
class Jobs:
    """One at a time. `step` says what it is doing, and is empty when there is none."""

    step: str = ""
    cancelling: bool = False

    async def run(self, title: str, work: Callable[[Progress], Result]) -> Result:
        if self.step:
            raise VvaError("", f"other work is still going on: {self.step}", "wait for it, or cancel it with Ctrl+X")
        self.step, self.cancelling = title, False
        try:
            return await in_background(lambda: work(self._progress))
        finally:
            self.step = ""

    def _progress(self, step: str) -> None:
        if self.cancelling:
            raise Cancelled
        self.step = step
