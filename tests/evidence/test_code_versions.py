"""Only the version under review counts, and an old simulation never passes for a new one."""

import openpyxl
import pytest

from builders import (
    ROLL,
    criterion,
    import_ready,
    import_run,
    pair,
    record,
    reload,
    roll,
    standings,
    start,
    write,
    write_run,
)
from deliveries import CRITICAL_PITCH, PITCH, PITCHES, ROLLS, VERSION_2, pooled, questions, run_of, std, table


@pytest.mark.usefixtures("database", "three_runs")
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


@pytest.mark.usefixtures("database", "three_runs")
def test_importing_an_old_delivery_again_does_not_bring_its_version_back(vva):
    manifest = write("m.csv", "file,source,condition\n1.csv,model,C1\n2.csv,simulation,C1\n")
    vva("import", manifest, "--code-version", 1)
    import_run(vva, "3.csv", "--code-version", 2, source="simulation")
    before = record()
    vva("import", manifest, "--code-version", 1)
    vva("import", manifest)
    assert record() == before


@pytest.mark.usefixtures("database", "three_runs")
@pytest.mark.parametrize(("late", "moves"), [("0.9", False), ("v1.8.3", False), ("1.10", True), ("1.9-fix", True)])
def test_a_late_file_from_a_plainly_older_version_does_not_take_over(vva, late, moves):
    import_run(vva, "1.csv", "--code-version", "1.9", source="simulation")
    import_run(vva, "2.csv", "--code-version", late, source="simulation")
    assert standings(vva) == (["superseded", "active"] if moves else ["active", "superseded"])


@pytest.mark.usefixtures("database", "three_runs")
def test_a_delivery_of_two_unknown_versions_is_refused(vva):
    manifest = write("m.csv", "file,source,condition,code_version\n1.csv,simulation,C1,7\n2.csv,simulation,C1,8\n")
    assert "versions 7 and 8" in vva("import", manifest, status=2).err


@pytest.mark.usefixtures("database", "three_runs")
def test_naming_the_version_for_the_first_time_keeps_the_runs(vva):
    reload(vva, simulation={})
    import_run(vva, "1.csv", source="simulation")
    reload(vva)
    assert standings(vva) == ["active"]


@pytest.mark.usefixtures("both_motions")
def test_unchanged_results_do_not_pass_for_a_new_version_unless_it_is_stated(vva):
    import_ready(vva, pair("C1", 20, 20))
    reload(vva, simulation={"version": "2"})
    assert (
        "only those by '2' count" in import_ready(vva, pair("C1", 20, 20) + pair("C1", 40, None, statistic="a90")).err
    )
    assert criterion(vva)["outcome"] == "review"
    assert "identical to those of version '1'" in vva("import", "ready.csv", "--code-version", 2).err
    assert criterion(vva)["outcome"] == "pass"


@pytest.mark.usefixtures("both_motions")
def test_a_version_that_a_spreadsheet_has_shortened_is_refused(vva):
    reload(vva, simulation={"version": "1.0"})
    write_run("s.csv", roll())
    book = openpyxl.Workbook()
    book.active.append(["file", "source", "condition", "code_version"])
    book.active.append(["s.csv", "simulation", "C1", 1.0])
    book.save("m.xlsx")
    assert "dropped a zero" in vva("import", "m.xlsx", status=2).err


@pytest.mark.usefixtures("both_motions")
def test_an_old_run_does_not_pass_for_a_new_version_after_an_upgrade(vva, after_an_upgrade):
    reload(vva, simulation={"name": "Code", "version": "2"})
    assert "only those by '2' count" in import_run(vva, after_an_upgrade, source="simulation").err
    assert criterion(vva)["outcome"] == "review"


@pytest.mark.parametrize("pitch", [PITCH, CRITICAL_PITCH])
def test_one_more_column_neither_renews_an_old_version_nor_lifts_an_exclusion(vva, pitch):
    start(vva, channels=[ROLL, pitch])
    import_run(vva, run_of("m.csv", roll=ROLLS[0]))
    import_run(vva, run_of("s.csv", roll=ROLLS[1]), source="simulation")
    vva("runs", "exclude", "1", "--reason", "A loose cable.")
    reload(vva, channels=[ROLL, pitch], simulation=VERSION_2)
    import_run(vva, run_of("m.csv", roll=ROLLS[0], pitch=PITCHES[0]))
    again = run_of("new.csv", roll=ROLLS[1], pitch=PITCHES[1])
    assert "say which version" in import_run(vva, again, source="simulation", status=2).err
    import_run(vva, again, "--code-version", "1", source="simulation")
    assert standings(vva) == ["replaced", "superseded", "excluded", "superseded"]
    renamed = import_run(vva, run_of("renamed.csv", roll=ROLLS[0][20:]))
    assert "which was excluded (A loose cable.)" in renamed.err


def test_a_new_version_that_changes_only_one_motion_counts(vva):
    start(vva, channels=[ROLL, CRITICAL_PITCH])
    import_run(vva, run_of("s.csv", roll=ROLLS[0], pitch=PITCHES[0]), source="simulation")
    reload(vva, channels=[ROLL, CRITICAL_PITCH], simulation=VERSION_2)
    import_run(vva, run_of("s.csv", roll=ROLLS[1], pitch=PITCHES[0]), source="simulation")
    assert standings(vva) == ["superseded", "active"]


def test_a_table_with_like_rows_may_be_filed_under_a_second_version(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 20, 21) + pair("C2", 20, 21))
    assert vva("import", "ready.csv", "--code-version", "2", "--json").json["replaced"] == 0


def test_a_version_that_was_not_filled_down_is_asked_about(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 20, 20) + pair("C2", 20, 10))
    rows = [pair("C1", None, 20.3)[0] + ",1.1", pair("C2", None, 20.2)[0] + ","]
    table(vva, "next.csv", rows, column=",code_version")
    assert "states version 1.1 for some simulations, and none for others" in questions(vva)
    assert criterion(vva)["outcome"] == "review"
