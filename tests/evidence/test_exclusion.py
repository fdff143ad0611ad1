"""Showing, excluding and restoring runs. An exclusion outlasts another import of its run."""

import pytest

from builders import criterion, import_run, roll, write_run
from deliveries import pooled, std


@pytest.mark.usefixtures("database", "three_runs")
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


@pytest.mark.usefixtures("database", "three_runs")
def test_the_project_can_be_named_before_the_action(vva, tmp_path, monkeypatch):
    import_run(vva, "1.csv")
    monkeypatch.chdir(tmp_path.parent)
    assert vva("runs", "--project", tmp_path, "--json", "show", 1).json["file"] == "1.csv"


@pytest.mark.usefixtures("database", "three_runs")
def test_a_run_filed_wrongly_can_be_moved_but_never_counts_twice(vva):
    import_run(vva, "1.csv")
    vva("runs", "exclude", 1, "--reason", "Not a model test.")
    import_run(vva, "1.csv", source="simulation")
    assert "that is replaced" in vva("runs", "restore", 1, status=2).err


@pytest.mark.usefixtures("both_motions")
def test_an_exclusion_follows_its_file(vva):
    import_run(vva, write_run("m.csv", roll()))
    vva("runs", "exclude", 1, "--reason", "Snagged.")
    assert "stays excluded" in import_run(vva, "m.csv", "--skip", 10).err
    assert [run["standing"] for run in vva("runs", "--json").json["runs"]] == ["replaced", "excluded"]


@pytest.mark.usefixtures("both_motions")
def test_an_excluded_run_stays_so_after_an_upgrade(vva, after_an_upgrade):
    vva("runs", "exclude", 2, "--reason", "Doubtful.")
    assert "stays excluded" in import_run(vva, after_an_upgrade, source="simulation").err
    assert criterion(vva)["outcome"] == "review"
