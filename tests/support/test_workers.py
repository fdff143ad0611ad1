"""The record is the same whether the work is done here, on several cores, or on a cluster that loses a worker."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from distributed import Client

from mishaps import killed, started, status_of
from vva.checks.seaway import run_statistics
from vva.evidence import staging
from vva.support import workers


def test_any_number_of_workers_gives_the_same_record(vva, campaign, monkeypatch):
    pools, original = [], workers._on_cores
    monkeypatch.setattr(workers, "_on_cores", lambda count, tasks: pools.append(count) or original(count, tasks))
    assert campaign("one", "--workers", "1") == campaign("three", "--workers", "3")
    assert pools[:2] == [3, 3]


def test_a_number_of_workers_that_is_none_is_refused(vva, monkeypatch):
    monkeypatch.setenv("VVA_WORKERS", "two")
    assert "$VVA_WORKERS: 'two' is not" in vva("assess", status=2).err


def test_work_too_small_for_processes_is_shared_by_threads_with_the_same_result(vva, campaign, monkeypatch):
    expected, original, threads = campaign("one", "--workers", "1"), run_statistics.read_columns, set()
    monkeypatch.setattr("vva.checks.seaway.estimates._WORTH_SPREADING", 1e12)
    monkeypatch.setattr(
        run_statistics, "read_columns", lambda *a, **k: threads.add(threading.current_thread()) or original(*a, **k)
    )
    assert campaign("three", "--workers", "3") == expected
    assert threads and threading.main_thread() not in threads
    next(Path("three/runs").iterdir()).write_text("altered")
    said = vva("assess", "--project", "three", "--workers", "3", "--what-if", "dead_band_sigma=0.2", status=2).err
    assert "was altered" in said


def test_a_second_interrupt_ends_the_wait_for_the_workers(vva, campaign, monkeypatch):
    def busy(*_):
        Path("busy").touch()
        time.sleep(60)

    vva("init", "p", "--from", "d.yaml")
    monkeypatch.setattr(staging, "reduce_file", busy)
    process = started(
        ["import", "list.csv", "--project", "p", "--workers", "2"],
        first=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    while not Path("busy").exists() and process.is_alive():
        time.sleep(0.05)
    for _ in range(2):
        os.kill(process.pid, signal.SIGINT)
        process.join(0.5)
    assert status_of(process) == -signal.SIGINT
    vva("verify", "--project", "p")


def test_an_assessment_that_is_killed_resumes(vva, campaign, monkeypatch):
    expected = campaign("whole")[0]
    vva("init", "cut", "--from", "d.yaml")
    vva("import", "list.csv", "--project", "cut")
    killed(["assess", "--project", "cut"], after="vva.checks.seaway.run_statistics.reduce_runs", call=5)
    torn, *_ = staged = list(Path("cut/staging/assess").iterdir())
    torn.write_text(torn.read_text().replace("1", "2"))
    reduced, original = [], run_statistics.reduce_runs
    monkeypatch.setattr(run_statistics, "reduce_runs", lambda *given: reduced.append(given) or original(*given))
    assert vva("assess", "--project", "cut", "--json").json == expected
    assert (len(staged), len(reduced)) == (4, 6 - 3) and not Path("cut/staging").exists()
    vva("verify", "--project", "cut")


def test_a_worker_that_cannot_see_the_project_sends_the_run_back(vva, campaign, monkeypatch):
    local, original = campaign("local"), staging._read_all
    elsewhere = Path("not mounted", "receipt.json")
    monkeypatch.setattr(staging, "_read_all", lambda due, *more: original([(r, elsewhere) for r, _ in due], *more))
    assert campaign("remote") == local and not elsewhere.parent.exists()


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers on loopback, each a process of its own, working in another folder."""
    folder = tmp_path / "cluster"
    folder.mkdir()
    common = ["--scheduler-file", "scheduler.json", "--host", "127.0.0.1", "--no-dashboard"]
    commands = [["scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0"]]
    commands += [["worker", "--nthreads", "1", "--no-nanny", "--dashboard-address", "127.0.0.1:0"]] * 2
    with ExitStack() as stack:
        processes = []
        for command in commands:
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            process = subprocess.Popen([sys.executable, "-m", "dask", *command, *common], cwd=folder, **quiet)
            processes.append(stack.enter_context(process))
            stack.callback(process.kill)
        client = stack.enter_context(Client(scheduler_file=folder / "scheduler.json", timeout=60, set_as_default=False))
        client.wait_for_workers(2, timeout=60)
        yield client, processes


@pytest.mark.slow
@pytest.mark.floors
def test_a_cluster_that_loses_a_worker_midway_gives_the_local_result(vva, campaign, cluster, monkeypatch):
    client, (scheduler, *processes) = cluster
    local = campaign("local", "--workers", "1")
    original, waiting = workers._in_order, []

    def losing_a_worker(*arguments):
        for result in original(*arguments):
            if not waiting:
                waiting.append(48 - len(list(Path("spread/staging").glob("*/*.json"))))
                os.kill(processes[0].pid, signal.SIGKILL)
            yield result

    monkeypatch.setattr(workers, "_in_order", losing_a_worker)
    # Were a file read or a run reduced in this process, it would fail.
    monkeypatch.setattr("vva.evidence.run_records.screened_run", None)
    monkeypatch.setattr("vva.checks.seaway.run_statistics.read_columns", None)
    assert campaign("spread", "--scheduler", client.scheduler.address) == local
    assert waiting[0] > 0 and processes[0].wait() == -signal.SIGKILL
    vva("verify", "--project", "spread", "--scheduler", client.scheduler.address)

    # The cluster is slow to start, so it also serves to lose the other worker, and then the scheduler.
    monkeypatch.setattr(workers, "_in_order", original)
    monkeypatch.setattr(workers, "_PATIENCE_S", 0.1)
    processes[1].kill()
    processes[1].wait()
    threading.Timer(2, scheduler.kill).start()
    vva("init", "lost", "--from", "d.yaml")
    said = vva("import", "list.csv", "--project", "lost", "--scheduler", client.scheduler.address, status=2).err
    assert "Waiting for a worker" in said and "the cluster could not finish the work" in said
    vva("verify", "--project", "lost")


def test_a_scheduler_that_does_not_answer_is_named(vva, monkeypatch):
    monkeypatch.setattr(workers, "_CONNECT_S", 0.2)
    vva("init", ".")
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert f"no Dask scheduler answers at {address}" in vva("assess", "--scheduler", address, status=2).err
