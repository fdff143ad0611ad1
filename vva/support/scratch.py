"""One temporary folder for all that the program and its libraries put there, so that none of it is left behind.

WeasyPrint, for one, removes its copies of the fonts only when Python takes its objects apart, which neither the
program nor a worker waits for.
"""

import atexit
import os
import shutil
import signal
import tempfile
from contextlib import suppress

_TRIES = 5
# By process, because a forked worker inherits this and must not remove its parent's.
_FOLDERS: dict[int, str] = {}


def confine_temporary_files() -> None:
    """For the rest of this process, however it ends, short of being killed outright."""
    if not (folder := new_folder()):
        return
    # Not through $TMPDIR, which a viewer that outlives vva would inherit.
    tempfile.tempdir = _FOLDERS[os.getpid()] = folder
    atexit.register(_tidy)
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        # Under nohup, a hang-up is ignored, and must stay so.
        if number and signal.getsignal(number) is signal.SIG_DFL:
            signal.signal(number, end_by_signal)


def end_by_signal(number: int, _: object) -> None:
    """A handler that does what the signal would have done, once the folder is gone."""
    _tidy()
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def new_folder() -> str | None:
    """None where nothing can be written, since most commands need no temporary file."""
    with suppress(OSError):
        return tempfile.mkdtemp(prefix="vva-")
    return None


def remove_folder(folder: str | None) -> None:
    """Another thread or process may still be adding to it."""
    for _ in range(_TRIES):
        if folder and os.path.lexists(folder):
            shutil.rmtree(folder, ignore_errors=True)


def _tidy() -> None:
    # An impatient Ctrl-C must not cut this short.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    remove_folder(_FOLDERS.get(os.getpid()))
