"""A file that is imported again, as another reading or another kind of run, replaces what it corrects."""

import numpy as np
import openpyxl
import pytest

import analytic_runs as runs
from analytic_runs import turn
from builders import NON_RARE, ROLL, criterion, import_run, record, reload, roll, standings, start, write, write_run
from deliveries import ROLLS, outcome, run_of, std
from trials import add, add_named

SPEED = {"name": "speed", "unit": "kn"}


def speed(knots):
    return knots + 0.1 * np.sin(np.arange(len(ROLLS[0])) / 37)


@pytest.mark.usefixtures("database", "three_runs")
def test_a_corrected_reading_replaces_the_old_one(vva):
    import_run(vva, "1.csv")
    assert "replaces run 1" in import_run(vva, "1.csv", "--skip", 300).err
    assert standings(vva) == ["replaced", "active"]
    assert std(vva, "model") == pytest.approx(roll(1, std=5)[600:].std())
    import_run(vva, "1.csv")
    assert standings(vva) == ["replaced", "replaced", "active"]


@pytest.mark.usefixtures("database", "three_runs")
def test_two_readings_of_one_column_cannot_both_count(vva):
    manifest = write("m.csv", "file,source,condition,skip_s\n1.csv,model,C1,0\n1.csv,model,C1,10\n")
    assert "the same data as 1.csv" in vva("import", manifest, status=2).err


@pytest.mark.usefixtures("database", "three_runs")
def test_a_channel_added_later_is_picked_up_by_importing_again(vva):
    path = write_run("both.csv", np.column_stack([roll(1), roll(2)]), heading="time,roll,pitch")
    import_run(vva, path)
    reload(vva, channels=[ROLL, ROLL | {"name": "pitch"}])
    import_run(vva, path)
    assert standings(vva) == ["replaced", "active"]
    assert criterion(vva)["conditions"][0]["channels"][1]["model"]["value"] == pytest.approx(roll(2).std())


def test_a_corrected_speed_replaces_the_wrong_one(vva):
    start(vva, channels=[ROLL, SPEED])
    import_run(vva, run_of("m.csv", roll=ROLLS[0], speed=speed(10)))
    import_run(vva, run_of("s.csv", roll=ROLLS[1], speed=speed(10.2)), source="simulation")
    assert outcome(vva) == "pass"
    elsewhere = import_run(vva, run_of("other.csv", roll=ROLLS[0], speed=speed(15)), status=2)
    assert "the same data as m.csv" in elsewhere.err
    assert "replaces run 1" in import_run(vva, run_of("m.csv", roll=ROLLS[0], speed=speed(15))).err
    assert outcome(vva) == "fail" and standings(vva) == ["replaced", "active", "active"]
    assert "counts once" in import_run(vva, run_of("m.csv", roll=ROLLS[0])).err


def test_a_wrong_column_is_replaced_even_by_data_that_are_known(vva):
    start(vva)
    both = run_of("both.csv", a=ROLLS[0], b=ROLLS[1])
    import_run(vva, both, "--column", "roll=a")
    import_run(vva, run_of("b.csv", roll=ROLLS[1]))
    import_run(vva, both, "--column", "roll=b")
    assert standings(vva) == ["replaced", "active"]
    vva("verify")


def test_a_sheet_is_the_same_whether_it_is_named_or_not(vva):
    start(vva)
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for row in [("a", "b"), *zip(*ROLLS, strict=True)]:
        book.active.append(row)
    book.save("m.xlsx")
    import_run(vva, "m.xlsx", "--dt", 0.5, "--column", "roll=a")
    import_run(vva, "m.xlsx", "--dt", 0.5, "--column", "roll=b", "--sheet", "data")
    assert standings(vva) == ["replaced", "active"]


def test_import_of_kinds_and_variants(vva):
    start(vva, criteria=[NON_RARE])
    assert "needs heading, rudder, x and y" in add(vva, "turning", runs.decay(), status=2).err
    assert "a variant is a simulation" in add(vva, "turning", runs.turn(), "--variant", "step=1", status=2).err
    assert "neither a step" in add(vva, "turning", runs.turn(), "--variant", "Nr=10", source="simulation", status=2).err
    add(vva, "turning", runs.turn())
    assert "the same data" in add(vva, "turning", runs.turn(), source="simulation", status=2).err
    assert "replaces run 1" in add(vva, "turning-in-waves", runs.turn()).err
    before = record()
    add(vva, "turning-in-waves", runs.turn())
    reload(vva, criteria=[NON_RARE])
    assert record() == before


def test_a_file_that_turns_out_to_be_a_variant_is_no_longer_the_ordinary_run(vva):
    start(vva)
    for variant in ("", "Nr=+10%"):
        add_named(vva, "a", "turning", turn(), "--variant", variant)
    for variant in ("", "step=1"):
        add_named(vva, "b", "turning", turn(radius_m=300), "--variant", variant)
    assert [run["standing"] for run in vva("runs", "--json").json["runs"]] == ["replaced", *["active"] * 3]
