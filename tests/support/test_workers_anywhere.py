"""Workers under hosts and start methods other than the command line's own on Linux."""

import operator
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from functools import partial

import psutil
import pytest

from vva.support import workers
from vva.support.errors import VvaError
from vva.support.workers import Cancelled, Crew, spread, working

HOST = """
import io, os, sys, threading
from functools import partial
from vva.support.workers import spread, working

class Captured(io.StringIO):
    def fileno(self):
        return {descriptor}

# Any other thread rules forking out.
threading.Thread(target=threading.Event().wait, daemon=True).start()
sys.stderr = stream = {stream}
with working(2):
    print(list(spread([partial(os.write, 1, b"noise"), partial(os.write, 2, b"more noise")])), sys.stderr is stream)
"""


@pytest.mark.parametrize(
    ("stream", "descriptor"), [("Captured()", -1), ("Captured()", 999), ("io.StringIO()", 0), ("None", 0)]
)
def test_workers_start_and_keep_quiet_where_standard_error_has_no_descriptor(stream, descriptor):
    script = HOST.format(stream=stream, descriptor=descriptor)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=300)
    assert (done.stdout, done.stderr) == ("[5, 10] True\n", "")


def test_windows_gets_no_more_than_61_workers(monkeypatch):
    monkeypatch.setattr(workers, "_on_cores", lambda count, tasks: count)
    with working(128):
        assert spread([int] * 200) == 128
        monkeypatch.setattr(sys, "platform", "win32")
        assert spread([int] * 200) == 61


def test_what_workers_leave_in_the_temporary_folder_goes_with_them(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with working(2):
        made = list(spread([tempfile.mkdtemp] * 2))
    assert all(folder.startswith(str(tmp_path)) for folder in made) and list(tmp_path.iterdir()) == []


def test_a_fault_in_a_task_comes_back_with_where_it_arose():
    with working(2), pytest.raises(ZeroDivisionError, match="In a worker:\nTraceback"):
        list(spread([int, partial(operator.truediv, 1, 0)]))


def test_a_result_that_cannot_come_back_is_an_error_and_no_hang():
    with working(2), pytest.raises(TypeError, match="cannot pickle"):
        list(spread([int, threading.Lock]))


def test_a_worker_that_dies_is_explained():
    with working(2), pytest.raises(VvaError, match="a worker process died"):
        list(spread([int, partial(signal.raise_signal, signal.SIGKILL), int]))


def test_a_dismissed_crew_ends_its_workers_and_starts_no_more():
    with working(2), Crew() as crew:
        results = spread([os.getpid, *[partial(time.sleep, 3600)] * 3])
        worker = next(results)
        crew.dismiss()
        assert not psutil.pid_exists(worker)
        for later in (results, spread([int, int])):
            with pytest.raises(Cancelled):
                next(later)
