"""Excluding, replacing and superseding runs, and surviving a kill."""

from pathlib import Path

import numpy as np
import pytest

from builders import ROLL, criterion, import_run, record, reload, roll, start, write, write_run
from mishaps import killed
from vva.evidence import staging
from vva.evidence.importer import import_evidence
from vva.project.database import open_project

pytestmark = pytest.mark.usefixtures("database")


@pytest.fixture(autouse=True)
def project(vva):
    start(vva)
    for seed in (1, 2, 3):
        write_run(f"{seed}.csv", roll(seed, std=5 * seed))


def std(vva, source):
    estimate = criterion(vva)["conditions"][0]["channels"][0][source]
    return estimate and estimate["value"]


def pooled(*seeds):
    return pytest.approx(np.concatenate([roll(seed, std=5 * seed) for seed in seeds]).std())


def standings(vva):
    return [run["standing"] for run in vva("runs", "list", "--json").json["runs"]]


def test_a_run_is_excluded_for_a_reason_and_can_be_restored(vva):
    import_run(vva, "[12].csv")
    vva("runs", "exclude", 2, status=2)
    assert "only with a reason" in vva("runs", "exclude", 2, "--reason", " ", status=2).err
    vva("runs", "exclude", "2.csv", "--reason", "Snagged.")
    assert std(vva, "model") == pooled(1)
    assert "Evidence was excluded from C1." in criterion(vva)["reservations"]
    assert "stays excluded" in import_run(vva, "2.csv").err
    assert "excluded: Snagged." in vva("runs").out
    assert "reason: Snagged." in vva("runs", "show", 2).out
    vva("runs", "restore", 2)
    assert std(vva, "model") == pooled(1, 2)
    assert "cannot restore a run that is active" in vva("runs", "restore", 2, status=2).err
    assert "no such run" in vva("runs", "show", 9, status=2).err
    actions = [entry["action"] for entry in vva("log", "--json").json["entries"]]
    assert [action for action in actions if action != "assess"] == ["init", "import", "exclude", "restore"]


def test_the_project_can_be_named_before_the_action(vva, tmp_path, monkeypatch):
    import_run(vva, "1.csv")
    monkeypatch.chdir(tmp_path.parent)
    assert vva("runs", "--project", tmp_path, "--json", "show", 1).json["file"] == "1.csv"


def test_a_run_filed_wrongly_can_be_moved_but_never_counts_twice(vva):
    import_run(vva, "1.csv")
    vva("runs", "exclude", 1, "--reason", "Not a model test.")
    import_run(vva, "1.csv", source="simulation")
    assert "would count twice" in vva("runs", "restore", 1, status=2).err


def test_a_corrected_reading_replaces_the_old_one(vva):
    import_run(vva, "1.csv")
    assert "replaces run 1" in import_run(vva, "1.csv", "--skip", 300).err
    assert standings(vva) == ["replaced", "active"]
    assert std(vva, "model") == pytest.approx(roll(1, std=5)[600:].std())
    import_run(vva, "1.csv")
    assert standings(vva) == ["replaced", "replaced", "active"]


def test_two_readings_of_one_column_cannot_both_count(vva):
    manifest = write("m.csv", "file,source,condition,skip_s\n1.csv,model,C1,0\n1.csv,model,C1,10\n")
    assert "the same data as 1.csv" in vva("import", manifest, status=2).err


def test_a_channel_added_later_is_picked_up_by_importing_again(vva):
    path = write_run("both.csv", np.column_stack([roll(1), roll(2)]), heading="time,roll,pitch")
    import_run(vva, path)
    reload(vva, channels=[ROLL, ROLL | {"name": "pitch"}])
    import_run(vva, path)
    assert standings(vva) == ["replaced", "active"]
    assert criterion(vva)["conditions"][0]["channels"][1]["model"]["value"] == pytest.approx(roll(2).std())


def test_a_new_code_version_supersedes_the_old_and_is_never_pooled_with_it(vva):
    import_run(vva, "1.csv")
    import_run(vva, "2.csv", source="simulation")
    assert "now about version 2" in import_run(vva, "3.csv", "--code-version", 2, source="simulation").err
    assert standings(vva) == ["active", "superseded", "active"]
    assert std(vva, "simulation") == pooled(3)
    assert vva("status", "--json").json["simulation"]["version"] == "2"
    reload(vva)
    assert std(vva, "simulation") == pooled(2)
    assert "no longer count" in reload(vva, simulation={"version": "3"}).err
    assert std(vva, "simulation") is None


def test_importing_an_old_delivery_again_does_not_bring_its_version_back(vva):
    manifest = write("m.csv", "file,source,condition\n1.csv,model,C1\n2.csv,simulation,C1\n")
    vva("import", manifest, "--code-version", 1)
    import_run(vva, "3.csv", "--code-version", 2, source="simulation")
    before = record()
    vva("import", manifest, "--code-version", 1)
    vva("import", manifest)
    assert record() == before


@pytest.mark.parametrize(("late", "moves"), [("0.9", False), ("v1.8.3", False), ("1.10", True), ("1.9-fix", True)])
def test_a_late_file_from_a_plainly_older_version_does_not_take_over(vva, late, moves):
    import_run(vva, "1.csv", "--code-version", "1.9", source="simulation")
    import_run(vva, "2.csv", "--code-version", late, source="simulation")
    assert standings(vva) == (["superseded", "active"] if moves else ["active", "superseded"])


def test_a_delivery_of_two_unknown_versions_is_refused(vva):
    manifest = write("m.csv", "file,source,condition,code_version\n1.csv,simulation,C1,7\n2.csv,simulation,C1,8\n")
    assert "versions 7 and 8" in vva("import", manifest, status=2).err


def test_naming_the_version_for_the_first_time_keeps_the_runs(vva):
    reload(vva, simulation={})
    import_run(vva, "1.csv", source="simulation")
    reload(vva)
    assert standings(vva) == ["active"]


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


def test_a_delivery_that_is_being_imported_is_left_to_the_first_comer(vva):
    manifest, refusals = write("m.csv", "file,source,condition\n1.csv,model,C1\n2.csv,simulation,C1\n"), []
    report = import_evidence(
        open_project(), manifest, progress=lambda *_: refusals.append(vva("import", manifest, status=2).err)
    )
    assert len(report.runs) == 2 and len(refusals) == 3 and all("importing this now" in why for why in refusals)
    assert "2 already in the project" in vva("import", manifest).out and not Path("staging").exists()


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
