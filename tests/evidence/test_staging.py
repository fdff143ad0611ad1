"""An import that is killed, raced or short of disk changes nothing, and resumes."""

import errno
import os
import time
from pathlib import Path

import pytest

from builders import import_run, record, roll, write, write_run
from databases import select
from deliveries import pooled, std
from mishaps import killed
from vva.evidence import staging
from vva.evidence.importer import import_evidence
from vva.project.database import open_project


@pytest.mark.usefixtures("database", "three_runs")
@pytest.mark.parametrize(
    ("after", "call", "read_again"),
    [("vva.evidence.staging.reduce_file", 2, ["3.csv"]), ("shutil.move", 1, []), ("shutil.move", 2, [])],
    ids=["reading", "storing", "stored"],
)
def test_a_killed_import_changes_nothing_and_resumes(vva, monkeypatch, after, call, read_again):
    import_run(vva, "1.csv")
    manifest = write("m.csv", "file,source,condition,code_version\n2.csv,model,C1,\n3.csv,simulation,C1,2\n")

    def views():
        return [vva(command, "--json").json for command in ("runs", "log", "status")]

    before, files = views(), record()
    killed(["import", manifest], after=after, call=call)
    assert views() == before
    assert files.items() <= record().items()
    read = files_read(monkeypatch)
    assert "not read again" in vva("import", manifest).err
    assert read == read_again and not Path("staging").exists()
    assert (std(vva, "model"), std(vva, "simulation")) == (pooled(1, 2), pooled(3))


@pytest.mark.usefixtures("database", "three_runs")
def test_a_delivery_that_is_being_imported_is_left_to_the_first_comer(vva):
    manifest, refusals = write("m.csv", "file,source,condition\n1.csv,model,C1\n2.csv,simulation,C1\n"), []
    report = import_evidence(
        open_project(), manifest, progress=lambda *_: refusals.append(vva("import", manifest, status=2).err)
    )
    assert len(report.runs) == 2 and len(refusals) == 3 and all("importing this now" in why for why in refusals)
    assert "2 already in the project" in vva("import", manifest).out and not Path("staging").exists()


@pytest.mark.usefixtures("database", "three_runs")
def test_a_file_that_changed_since_the_interruption_is_read_again(vva, monkeypatch):
    manifest = write("m.csv", "file,source,condition\n1.csv,model,C1\n2.csv,simulation,C1\n")
    killed(["import", manifest], after="shutil.move")
    write_run("2.csv", roll(3, std=15))
    read = files_read(monkeypatch)
    vva("import", manifest)
    assert read == ["2.csv"] and std(vva, "simulation") == pooled(3)


def files_read(monkeypatch):
    read, original = [], staging.reduce_file

    def noted(request, *more):
        read.append(request.name)
        return original(request, *more)

    monkeypatch.setattr(staging, "reduce_file", noted)
    return read


def test_no_run_is_recorded_unless_the_disk_has_confirmed_every_one(vva, campaign, monkeypatch):
    vva("init", "p", "--from", "d.yaml")
    confirmed = []

    def last_one_fails(descriptor):
        confirmed.append(descriptor)
        if len(confirmed) >= 48:
            time.sleep(0.2)
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", last_one_fails)
        assert "No space left" in vva("import", "list.csv", "--project", "p", status=2).err
    assert select("SELECT * FROM run", "p") == []
    again = vva("import", "list.csv", "--project", "p")
    assert "48 runs added" in again.out
    vva("verify", "--project", "p")


@pytest.mark.parametrize("still_listed", [False, True])
def test_a_torn_file_from_an_earlier_try_does_not_replace_a_stored_run(vva, campaign, still_listed):
    vva("init", "p", "--from", "d.yaml")
    vva("import", "list.csv", "--project", "p")
    killed(["import", "list.csv", "--project", "p"], after="vva.evidence.staging._keep")
    (torn,) = (path for path in Path("p/staging").glob("*/*") if len(path.name) == 64)
    torn.write_bytes(torn.read_bytes()[:100])
    heading, first, second, *_ = Path("list.csv").read_text().splitlines()
    write("list.csv", f"{heading}\n{first if still_listed else second}")
    vva("import", "list.csv", "--project", "p")
    vva("verify", "--project", "p")
