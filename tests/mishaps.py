"""Commands run in a process of their own, in which something goes wrong."""

import multiprocessing
import os
import pkgutil
import resource
import signal
import sys
import traceback

from vva.cli import main

# A fork starts at once, with the libraries loaded and the tests' settings in force.
_FORK = multiprocessing.get_context("fork")


def started(*commands, first=lambda: None):
    """The process runs the commands in turn. Its exit status is that of the first to fail, or 70 after a crash."""

    def run():
        first()
        for command in commands:
            try:
                main([str(word) for word in command])
            except SystemExit as end:
                if end.code:
                    sys.stderr.flush()
                    os._exit(end.code)
            except BaseException:
                traceback.print_exc()
                os._exit(70)

    process = _FORK.Process(target=run)
    process.start()
    return process


def status_of(process):
    process.join(120)
    process.kill()
    return process.exitcode


def killed(command, *, after, call=1):
    """SIGKILL comes as the function named by `after` returns for that many a time."""
    owner, name = pkgutil.resolve_name(after.rpartition(".")[0]), after.rpartition(".")[2]
    original, calls = getattr(owner, name), []

    def deadly(*arguments, **options):
        calls.append(original(*arguments, **options))
        if len(calls) == call:
            os.kill(os.getpid(), signal.SIGKILL)
        return calls[-1]

    assert status_of(started(command, first=lambda: setattr(owner, name, deadly))) == -signal.SIGKILL


def with_room_for(size, command):
    """The kernel refuses to write any file beyond this size, part way through the write, as a full disk does."""

    def limit():
        sys.stdout = sys.stderr = open(os.devnull, "w")  # noqa: PTH123, SIM115
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return status_of(started(command, first=limit))
