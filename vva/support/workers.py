"""Independent pieces of work, on this machine's cores or on a Dask cluster. Results always come in order."""

import gc
import logging
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Any, Self, TypeVar

from vva import __version__
from vva.support.errors import VvaError
from vva.support.scratch import end_by_signal

if TYPE_CHECKING:
    from vva.support.pool import Pool

Result = TypeVar("Result")

_CONNECT_S = 10
_PATIENCE_S = 5.0
# Results wait in memory until their turn, so only this many tasks for each worker are under way.
_AHEAD = 4
# Windows waits for at most 63 things at once, and Python's own pool refuses more workers than this.
_MOST_ON_WINDOWS = 61


@dataclass(frozen=True)
class Workers:
    """`client` is that of a Dask cluster."""

    count: int = 1
    client: Any = None


# One, unless a front end says otherwise: a library must not start processes behind its caller's back.
_WORKERS: ContextVar[Workers | None] = ContextVar("workers", default=None)


class Cancelled(Exception):
    """Raised inside the work at its next step, before anything has been recorded."""


class Crew:
    """The processes that are started inside its `with` block. They end with it, or when any thread dismisses them."""

    def __init__(self) -> None:
        self.dismissed = False
        self._pools: list[Pool] = []
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        self._earlier = _CREW.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _CREW.reset(self._earlier)
        self.dismiss()

    def hire(self, count: int) -> "Pool":
        from vva.support.pool import Pool

        with self._lock:
            if self.dismissed:
                raise Cancelled
            self._pools.append(Pool(count, _become_worker))
            return self._pools[-1]

    def dismiss(self) -> None:
        """Work that waits for them, or asks for more, is `Cancelled`."""
        with self._lock:
            self.dismissed = True
        for pool in self._pools:
            pool.end()


_CREW: ContextVar[Crew | None] = ContextVar("crew", default=None)


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def keep_freed_memory() -> None:
    """Once it has freed one large block, glibc reuses smaller ones instead of asking the kernel for each anew.

    That takes a third off the time of reading a run.
    """
    bytes(30 * 2**20)


def _default_count() -> int:
    given = os.environ.get("VVA_WORKERS", "").strip()
    if given and not (given.isdecimal() and int(given)):
        raise VvaError("$VVA_WORKERS", f"'{given}' is not a number of workers", "set it to 1 or more, or unset it")
    return int(given) if given else all_cores()


@contextmanager
def working(count: int | None = None, scheduler: str | None = None) -> Iterator[None]:
    client = _connect(scheduler) if scheduler else None
    earlier = _WORKERS.set(Workers(count or _default_count(), client))
    try:
        yield
    finally:
        _WORKERS.reset(earlier)
        if client:
            client.close()


def spread(tasks: Sequence[Callable[[], Result]], *, worth_it: bool = True, local: bool = False) -> Iterator[Result]:
    """Each task must pickle. Unless processes are `worth_it`, they run here; `local` ones never on a cluster."""
    workers = _WORKERS.get() or Workers()
    if workers.client and tasks and not local:
        return _on_cluster(workers.client, tasks)
    count = min(workers.count, len(tasks))
    if sys.platform == "win32":
        count = min(count, _MOST_ON_WINDOWS)
    return _on_cores(count, tasks) if worth_it and count > 1 else (task() for task in tasks)


def on_idle_cores(tasks: Sequence[Callable[[], Result]]) -> list[Result]:
    """In threads, for work that NumPy does; but in turn inside a worker, whose fellows have the other cores."""
    count = min((_WORKERS.get() or Workers()).count, len(tasks))
    if count < 2:
        return [task() for task in tasks]
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(count) as threads:
        return list(threads.map(lambda task: task(), tasks))


def _on_cores(count: int, tasks: Sequence[Callable[[], Result]]) -> Iterator[Result]:
    # Every worker needs it, and so may the caller afterwards.
    import numpy  # noqa: F401

    crew = _CREW.get() or Crew()
    # Or each forked worker's collector would touch, and so copy, every object of the parent's.
    gc.freeze()
    try:
        with _second_interrupt_kills(), ExitStack() as afterwards:
            pool = crew.hire(count)
            afterwards.callback(pool.finish)
            yield from _in_order(pool.submit, tasks, count * _AHEAD)
    except Exception:
        if crew.dismissed:
            raise Cancelled from None
        raise
    finally:
        gc.unfreeze()


@contextmanager
def _second_interrupt_kills() -> Iterator[None]:
    """Ctrl-C waits for the tasks under way, and a second one does not."""

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, end_by_signal)
        raise KeyboardInterrupt

    in_main = threading.current_thread() is threading.main_thread()
    if not in_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _become_worker() -> None:
    _WORKERS.set(None)
    keep_freed_memory()


def _in_order(
    submit: Callable[..., Any],
    tasks: Sequence[Callable[[], Result]],
    ahead: int,
    result_of: Callable[[Any], Result] = lambda future: future.result(),
) -> Iterator[Result]:
    waiting: deque[Any] = deque()
    for task in tasks:
        waiting.append(submit(task))
        if len(waiting) >= ahead:
            yield result_of(waiting.popleft())
    while waiting:
        yield result_of(waiting.popleft())


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        hint = "in a clone, run: pip install '.[cluster]'"
        raise VvaError("--scheduler", "this needs the extra 'cluster'", hint) from None
    # When the scheduler is lost, Dask logs tracebacks that add nothing to the error that follows.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return Client(scheduler, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        hint = "give its address as tcp://HOST:PORT"
        raise VvaError("--scheduler", f"no Dask scheduler answers at {scheduler}: {error}", hint) from None


def _on_cluster(client: Any, tasks: Sequence[Callable[[], Result]]) -> Iterator[Result]:
    """Dask runs the tasks of a worker that dies again on another."""
    from distributed import KilledWorker
    from distributed.client import FutureCancelledError
    from distributed.comm import CommClosedError

    def submit(task: Callable[[], Result]) -> Any:
        return client.submit(_run, __version__, task, pure=False)

    try:
        # Far enough ahead to feed workers that join later.
        ahead = max(sum(client.nthreads().values()) * _AHEAD, 512)
        yield from _in_order(submit, tasks, ahead, partial(_awaited, client))
    except (KilledWorker, FutureCancelledError, CommClosedError, ConnectionError, ImportError) as error:
        hint = "check that the cluster is up and that its workers have this vva; then repeat the command"
        raise VvaError("--scheduler", f"the cluster could not finish the work: {error}", hint) from None


def _awaited(client: Any, future: Any) -> Any:
    """A cluster without workers may yet get some, as from a queue, so that is no error."""
    told = False
    while True:
        try:
            return future.result(_PATIENCE_S)
        except TimeoutError:
            if future.status == "error":
                raise
            if not told and not client.nthreads():
                print("Waiting for a worker to join the cluster", file=sys.stderr)
                told = True


def _run(version: str, task: Callable[[], Result]) -> Result:
    if version != __version__:
        why = f"a worker has vva {__version__}, and this is {version}"
        raise VvaError("--scheduler", why, "install the same on both")
    keep_freed_memory()
    return task()
