"""vva as a user runs it: a process of its own, at its default settings, in a pseudo-terminal or with pipes."""

import fcntl
import os
import pty
import select
import shutil
import signal
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pyte

from builders import Finished

PATIENCE_S = 600
_COLUMNS, _LINES = 120, 40
_FRAMES = dict.fromkeys(map(ord, "│╭╮╰╯─▁▂▃▄▅▆▇▔"), " ")
_KEYS = {"enter": "\r", "escape": "\x1b", "tab": "\t", "space": " ", "down": "\x1b[B", "right": "\x1b[C"}
# What the tests' own set-up puts in the environment, and what would open a viewer on the developer's desktop.
_UNSET = (
    "VVA_",
    "XDG_",
    "OPENBLAS_",
    "MKL_",
    "PYDANTIC_",
    "SOURCE_DATE",
    "PYTHONIO",
    "PYTHONDONT",
    "COLUMNS",
    "LINES",
    "DISPLAY",
    "WAYLAND",
)
_ON_TWO_CORES = "import os; os.sched_getaffinity = lambda _: {0, 1}; from vva.cli import run; run()"


class Machine:
    """A user's home and temporary folders."""

    def __init__(self, folder, **variables):
        self.home, self.temporary = folder / "home", folder / "temporary"
        self.home.mkdir(exist_ok=True)
        self.temporary.mkdir(exist_ok=True)
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(_UNSET)}
        self.environment |= {"HOME": str(self.home), "TMPDIR": str(self.temporary), "TERM": "xterm-256color"}
        self.environment |= {"LC_ALL": "C.UTF-8"} | variables

    @property
    def litter(self):
        return sorted(path.name for path in self.temporary.iterdir())

    def run(self, *arguments, status=0, encoding="utf-8", **options):
        done = subprocess.run(
            command(*arguments), env=self.environment, capture_output=True, timeout=PATIENCE_S, **options
        )
        finished = Finished(done.returncode, done.stdout.decode(encoding), done.stderr.decode(encoding))
        assert finished.status == status and self.litter == [], finished
        return finished


def command(*arguments):
    """A machine with one core is told that it has two, or it would start no worker."""
    several = len(os.sched_getaffinity(0)) > 1
    program = [Path(sys.executable).with_name("vva")] if several else [sys.executable, "-c", _ON_TWO_CORES]
    return [*program, *map(str, arguments)]


class Terminal:
    """Leaving its `with` block waits for the program to end, and checks that it left no process, file or complaint."""

    def __init__(self, machine, *arguments, cwd=".", status=0, first=lambda: None):
        def take_terminal():
            fcntl.ioctl(0, termios.TIOCSCTTY, 0)
            # Tests that run in the background inherit these as ignored.
            for number in (signal.SIGINT, signal.SIGHUP):
                signal.signal(number, signal.SIG_DFL)
            first()

        self.machine, self.status, self.written, self.seen = machine, status, b"", set()
        self.screen = pyte.Screen(_COLUMNS, _LINES)
        self.lines = [""] * _LINES
        self.stream = pyte.ByteStream(self.screen)
        self.ours, theirs = pty.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", _LINES, _COLUMNS, 0, 0))
        self.process = psutil.Popen(
            command(*arguments),
            cwd=cwd,
            env=machine.environment,
            start_new_session=True,
            preexec_fn=take_terminal,
            **dict.fromkeys(("stdin", "stdout", "stderr"), theirs),
        )
        os.close(theirs)

    def __enter__(self):
        return self

    def __exit__(self, error, *_):
        try:
            if not error:
                self._check_the_end()
        finally:
            for process in (self.process, *self.seen):
                with suppress(psutil.Error):
                    process.kill()
            self.process.wait()
            os.close(self.ours)
            # So that one failure is not taken for several.
            for name in self.machine.litter:
                shutil.rmtree(self.machine.temporary / name, ignore_errors=True)

    @property
    def words(self):
        """Without frames and line breaks. Only the lines that changed are read again, which is most of the cost."""
        for row in self.screen.dirty:
            line = self.screen.buffer[row]
            self.lines[row] = "".join([line[column].data for column in range(_COLUMNS)]).translate(_FRAMES)
        self.screen.dirty.clear()
        return " ".join(" ".join(self.lines).split())

    @property
    def workers(self):
        """Those that are running now."""
        found = []
        with suppress(psutil.Error):
            for child in self.process.children():
                self.seen.add(child)
                with suppress(psutil.Error):
                    if _is_alive(child) and "resource_tracker" not in " ".join(child.cmdline()):
                        found.append(child)
        return found

    def keys(self, keys):
        for key in keys.split():
            self.type(chr(ord(key[-1]) & 31) if key.startswith("ctrl+") else _KEYS.get(key, key))

    def type(self, text):
        os.write(self.ours, text.encode())

    def until(self, condition):
        """Returns the most workers that ran at once meanwhile."""
        most, next_count, deadline = 0, 0, time.monotonic() + PATIENCE_S
        while True:
            ended = self._has_ended()
            more = self._read()
            if time.monotonic() > next_count:
                most, next_count = max(most, len(self.workers)), time.monotonic() + 0.1
            if condition():
                return most
            hopeless = (ended and not more) or "That did not work" in self.words or time.monotonic() > deadline
            assert not hopeless, "\n".join(self.screen.display)

    def sees(self, words):
        return self.until(lambda: words in self.words)

    def close(self, words):
        """Escape, and a wait, or the next key would be read as a part of it."""
        self.keys("escape")
        self.until(lambda: words not in self.words)

    def tab_to(self, label):
        """To the field under this label. Keys that came with the Tab would still go to the field before."""
        self.sees(label)
        field = self.screen.buffer[1 + next(row for row, line in enumerate(self.lines) if label in line)]
        unfocused = dict(field)
        self.keys("tab")
        self.until(lambda: field != unfocused)

    def choose(self, title):
        """From the command palette, once it has narrowed its list down to this."""
        self.keys("ctrl+p")
        self.sees("Search for commands")
        self.type(title.lower())
        self.sees(f"{title.lower()} {title}")
        self.until(lambda: "Switch between light and dark" not in self.words)
        self.keys("enter")
        self.until(lambda: f"{title.lower()} {title}" not in self.words)

    def _read(self):
        """A piece at a time, so that a busy machine cannot make a test miss a passing notice."""
        try:
            chunk = os.read(self.ours, 4096) if select.select([self.ours], [], [], 0.1)[0] else b""
        except OSError:
            # The last process has let go of the terminal.
            time.sleep(0.1)
            return False
        self.written += chunk
        self.stream.feed(chunk)
        return bool(chunk)

    def _has_ended(self):
        return self.process.poll() is not None and not any(map(_is_alive, self.seen))

    def _check_the_end(self):
        self.until(lambda: self._has_ended() and not self._read())
        assert self.process.returncode == self.status, self.words
        assert [word for word in (b"Traceback", b"Warning", b"leaked") if word in self.written] == [], self.words
        assert self.machine.litter == []


def _is_alive(process):
    with suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
