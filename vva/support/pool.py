"""Worker processes that can be ended at any moment, from any thread, and leave nothing behind.

The standard library's pool cannot: it finishes its tasks before Python may exit, can hang if a worker is killed as it
answers, and leaks semaphores. Here each worker has a pipe of its own, and shares nothing with the others.
"""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import tempfile
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from typing import Any, TypeVar

from vva.support.errors import VvaError
from vva.support.scratch import new_folder, remove_folder

Result = TypeVar("Result")


class Pool:
    def __init__(self, count: int, first: Callable[[], None]) -> None:
        """Each worker calls `first` as it starts."""
        self._lock = threading.RLock()
        self._workers: list[tuple[Any, Any]] = []
        self._idle: SimpleQueue[Any] = SimpleQueue()
        # A thread waits on each busy worker. None is started before the first task, so the workers can be forked.
        self._threads = ThreadPoolExecutor(count)
        self._scratch = new_folder()
        try:
            self._start(count, first)
        except BaseException:
            self.end()
            raise

    def submit(self, task: Callable[[], Result]) -> Future[Result]:
        return self._threads.submit(self._ask, task)

    def finish(self) -> None:
        """Waits for the tasks under way, and drops the rest."""
        try:
            self._threads.shutdown(cancel_futures=True)
        finally:
            self.end()

    def end(self) -> None:
        """At once. Whoever waits for a task gets an error."""
        with self._lock:
            workers, self._workers = self._workers, []
            for process, _ in workers:
                process.kill()
            self._threads.shutdown(cancel_futures=True)
            for process, pipe in workers:
                process.join()
                pipe.close()
            remove_folder(self._scratch)

    def _start(self, count: int, first: Callable[[], None]) -> None:
        # Forking saves each worker a second of imports, but is safe only while there is no other thread.
        forking = sys.platform == "linux" and threading.active_count() == 1
        context: Any = multiprocessing.get_context("fork" if forking else "spawn")
        # A host that has taken standard error over, as the TUI has, does not want workers writing past it.
        quiet = not _has_descriptor(sys.stderr)
        if not forking and os.name == "posix":
            _start_tracker()
        with _interrupts_held():
            for _ in range(count):
                ours, theirs = context.Pipe()
                arguments = (theirs, first, self._scratch, quiet, gc.get_threshold())
                with theirs:
                    process = context.Process(target=_serve, args=arguments, daemon=True)
                    process.start()
                self._workers.append((process, ours))
                self._idle.put(ours)

    def _ask(self, task: Callable[[], Result]) -> Result:
        question, pipe = pickle.dumps(task), self._idle.get()
        try:
            pipe.send_bytes(question)
            answer = pipe.recv_bytes()
        except (EOFError, OSError):
            hint = "try again with fewer --workers"
            raise VvaError("", "a worker process died, perhaps for lack of memory", hint) from None
        finally:
            self._idle.put(pipe)
        result: Result
        result, error = pickle.loads(answer)
        if error is not None:
            raise error
        return result


def _has_descriptor(stream: Any) -> bool:
    try:
        os.fstat(stream.fileno())
    except Exception:
        return False
    return True


class _WithoutDescriptor:
    """A stream that says so by raising, as Python expects, where Textual's answers −1."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def fileno(self) -> int:
        raise OSError("this stream has no descriptor")


def _start_tracker() -> None:
    """Spawning starts this helper, and hands it whatever `sys.stderr.fileno()` answers, valid or not."""
    from multiprocessing import resource_tracker

    stream = sys.stderr
    sys.stderr = stand_in = stream if _has_descriptor(stream) else _WithoutDescriptor(stream)
    try:
        resource_tracker.ensure_running()
    finally:
        # Unless the host has put back its own meanwhile.
        if sys.stderr is stand_in:
            sys.stderr = stream


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers inherit this, so that Ctrl-C prints no traceback from one that is still starting."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    earlier = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)


def _serve(pipe: Any, first: Callable[[], None], scratch: str | None, quiet: bool, collecting: tuple[int, ...]) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""

    def leave_with_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        remove_folder(scratch)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if quiet:
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 1)
        os.dup2(nowhere, 2)
    tempfile.tempdir = scratch
    gc.set_threshold(*collecting)
    watcher = threading.Thread(target=leave_with_parent, daemon=True)
    watcher.start()
    first()
    with suppress(EOFError, OSError):
        while True:
            pipe.send_bytes(_answer(pipe.recv_bytes()))
    watcher.join()


def _answer(question: bytes) -> bytes:
    try:
        return pickle.dumps((pickle.loads(question)(), None))
    except Exception as error:
        # A traceback does not pickle.
        trace = f"In a worker:\n{traceback.format_exc()}"
        error.add_note(trace)
        with suppress(Exception):
            answer = pickle.dumps((None, error))
            pickle.loads(answer)
            return answer
        return pickle.dumps((None, RuntimeError(trace)))
