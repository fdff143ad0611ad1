"""The program itself, at its default settings: what it leaves behind, and how it ends."""

import json
import os
import signal
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from builders import import_ready, pair, start, write
from proceedings import OUTLINE, PASSPHRASE
from terminal import Machine, Terminal

pytestmark = pytest.mark.slow
SLOW_TO_START = """
import os, sys, time
if "--multiprocessing-fork" in sys.orig_argv:
    open("starting", "w").close()
    while not os.path.exists("go"):
        time.sleep(0.05)
"""


@pytest.fixture
def machine(tmp_path, tmp_path_factory):
    """matplotlib's list of fonts is shared, since making it takes seconds."""
    return Machine(tmp_path, MPLCONFIGDIR=str(tmp_path_factory.getbasetemp() / "matplotlib"))


@pytest.fixture
def project(vva):
    start(vva)
    import_ready(vva, pair("C1", 20, 21))
    write("templates/outline.yaml", OUTLINE)


def plant(machine, module, text):
    folder = write(f"planted/{module}.py", text).parent.absolute()
    machine.environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))


def has_fonts(machine):
    return any("weasyprint" in folder and files for folder, _, files in os.walk(machine.temporary))


def test_workers_write_the_same_pdfs_as_one_process_and_neither_leaves_fonts_behind(machine, project):
    with Terminal(machine, "report", "--out", "workers") as terminal:
        assert terminal.sees("accreditation-report.pdf") >= 2
    machine.run("report", "--out", "alone", "--workers", 1)
    made = [{path.name: path.read_bytes() for path in Path(out).iterdir()} for out in ("workers", "alone")]
    assert made[0] == made[1] and len(made[0]) == 4


def test_an_error_leaves_no_fonts_behind(machine, project):
    Path("documents/accreditation-plan.pdf").mkdir(parents=True)
    said = machine.run("report", "--document", "accreditation-plan", status=2).err
    assert "Writing the Accreditation Plan" in said and "cannot write" in said and machine.litter == []


@pytest.mark.parametrize(
    ("ending", "status"), [("ctrl+c", 130), ("twice", -signal.SIGINT), ("terminated", -signal.SIGTERM)]
)
def test_a_report_that_is_cut_short_leaves_no_file_and_no_worker(machine, vva, ending, status):
    start(vva, narrative={"risks": "One of many risks.\n\n" * 600})
    write("templates/outline.yaml", OUTLINE)
    with Terminal(machine, "report", status=status) as terminal:
        terminal.until(lambda: len(terminal.workers) >= 2 and has_fonts(machine))
        workers = terminal.workers
        # Held up, so that the report cannot be finished first.
        for worker in workers:
            worker.suspend()
        if ending == "terminated":
            terminal.process.terminate()
        else:
            terminal.keys("ctrl+c")
        if ending != "ctrl+c":
            terminal.until(
                lambda: terminal.process.poll() is not None or (ending == "twice" and terminal.keys("ctrl+c"))
            )
        for worker in workers:
            with suppress(psutil.NoSuchProcess):
                worker.resume()
    assert not list(Path().glob("documents/*.pdf"))


def test_ctrl_c_while_a_command_loads_prints_no_traceback(machine, vva):
    plant(machine, "typer", "import time; print('loading', flush=True); time.sleep(3600)")
    with Terminal(machine, "status", status=130) as terminal:
        terminal.sees("loading")
        terminal.keys("ctrl+c")
    assert b"KeyboardInterrupt" not in terminal.written


def test_ctrl_c_while_workers_start_under_a_progress_bar_prints_no_traceback(machine, vva):
    start(vva)
    plant(machine, "sitecustomize", SLOW_TO_START)
    for number in range(2):
        write(f"big/{number}.csv", "time,roll\n" + "".join(f"{n},{n % 7 + number}\n" for n in range(600_000)))
    with Terminal(machine, "import", "big/*.csv", "--source", "model", "--condition", "C1", status=130) as terminal:
        terminal.until(Path("starting").exists)
        os.killpg(terminal.process.pid, signal.SIGINT)
        Path("go").touch()
        terminal.sees("Interrupted.")
    assert vva("runs", "--json").json["runs"] == []


def test_a_passphrase_is_asked_for_unseen_and_costs_what_it_should(machine):
    with Terminal(machine, "key", "new", "Chair") as terminal:
        for prompt in ("New passphrase:", "Once more:"):
            terminal.sees(prompt)
            terminal.type(f"{PASSPHRASE}\r")
    (key,) = machine.home.glob(".config/vva/keys/chair-*.key")
    assert PASSPHRASE.encode() not in terminal.written and json.loads(key.read_bytes())["scrypt"]["n"] >= 2**15


def test_a_closed_standard_error_spoils_no_json(machine, vva):
    start(vva)
    write("ready.csv", "\n".join(["condition,source,channel,statistic,value,low,high", *pair("C1", 20, 21)]))
    assert machine.run("import", "ready.csv", "--json", preexec_fn=lambda: os.close(2)).json["added"] == 2
    assert len(machine.run("report", "--format", "html", "--json", preexec_fn=lambda: os.close(2)).json["files"]) == 4
