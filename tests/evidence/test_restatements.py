"""A number that comes again, rounded or in another table, is still what it was."""

import pandas as pd
import pytest

from builders import import_run, pair, reload, roll, start, write_run
from deliveries import VERSION_2, outcomes, questions, table
from vva import open as open_from_python

TESTED, SIMULATED = (20.4137, 31.2846), (20.6521, 31.5719)


def both(*conditions, places=4, gain=1):
    numbers = zip(conditions, TESTED, SIMULATED, strict=False)
    return [row for name, *values in numbers for row in pair(name, *(round(gain * v, places) for v in values))]


@pytest.mark.parametrize(("places", "gain", "asked"), [(4, 1, True), (3, 1, True), (4, 1.01, False)])
def test_an_old_version_s_table_does_not_pass_for_the_new_one_s(vva, places, gain, asked):
    start(vva, conditions=2)
    table(vva, "all.csv", both("C1", "C2"))
    reload(vva, conditions=2, simulation=VERSION_2)
    again = [row for row in both("C1", "C2", places=places, gain=gain) if "simulation" in row]
    table(vva, "again.csv", again, column=",exposure_s", cell=",1800")
    assert outcomes(vva) == ["null" if asked else "pass"] * 2


@pytest.mark.parametrize(
    ("options", "expected"),
    [((), ["null", "null"]), (("--replace",), ["not-assessed", "pass"]), (("--add",), ["pass", "pass"])],
)
def test_a_relabelled_table_does_not_count_in_both_conditions(vva, options, expected):
    start(vva, conditions=2)
    table(vva, "first.csv", both("C1"))
    table(vva, "rev2.csv", both("C2"), *options)
    assert outcomes(vva) == expected


def test_round_numbers_may_agree_by_chance(vva):
    start(vva, conditions=2)
    table(vva, "first.csv", pair("C1", 20.5, 20.1))
    table(vva, "second.csv", pair("C2", 20.5, 20.1), "--replace")
    assert outcomes(vva) == ["pass", "pass"]


def test_a_table_that_shares_only_its_path_is_remarked_on(vva):
    start(vva, conditions=2)
    table(vva, "all.csv", both("C1"))
    assert "whose evidence in C1 still counts" in table(vva, "all.csv", both("C2", gain=1.1)).err


def test_corrected_numbers_under_the_id_that_they_were_moved_from(vva):
    start(vva, conditions=2)
    table(vva, "all.csv", both("C1"))
    vva("runs", "move", "all.csv", "--condition", "C2", "--reason", "Misfiled.")
    table(vva, "all.csv", both("C1", gain=1.1))
    assert outcomes(vva) == ["null", "null"] and "had been moved" in questions(vva)


def test_dropping_a_column_answers_no_question(vva):
    start(vva, conditions=[{"id": "C1", "heading_deg": 60}])
    table(vva, "all.csv", both("C1"), column=",heading_deg", cell=",170")
    table(vva, "all.csv", both("C1"), column=",exposure_s", cell=",1800")
    assert outcomes(vva) == ["null"] and "heading_deg 170" in questions(vva)


@pytest.mark.parametrize(
    ("change", "expected"), [({"places": 1}, "not-assessed"), ({"gain": 1.02}, "null"), ({"gain": 0.9}, "pass")]
)
def test_only_another_measurement_lifts_an_exclusion(vva, change, expected):
    start(vva)
    table(vva, "all.csv", both("C1"))
    vva("runs", "exclude", "all.csv", "--source", "model", "--reason", "The gyro was loose.")
    table(vva, "rev2.csv", both("C1", **change))
    assert outcomes(vva) == [expected]


def test_errata_under_another_name_confirm_no_changed_sea(vva):
    start(vva, conditions=[{"id": "C1", "wave_height_m": 5}])
    table(vva, "all.csv", both("C1"))
    reload(vva, conditions=[{"id": "C1", "wave_height_m": 7}])
    table(vva, "rev2.csv", both("C1", gain=1.02))
    assert outcomes(vva) == ["null"] and "a delivery corrects evidence" in questions(vva)


def test_a_stated_exposure_outlives_its_column_and_is_in_the_frame(vva):
    start(vva)
    table(vva, "all.csv", both("C1"), column=",exposure_s", cell=",10800")
    table(vva, "all.csv", both("C1", places=2))
    assert list(open_from_python(".").statistics().exposure_s) == [10800, 10800]


def test_a_corrected_value_that_comes_back_rounded_is_asked_about(vva):
    start(vva)
    table(vva, "all.csv", both("C1"))
    table(vva, "rev2.csv", pair("C1", 29.3, None))
    table(vva, "summary.csv", both("C1", places=1))
    assert outcomes(vva) == ["null"] and "brings back" in questions(vva)


def test_so_is_the_same_value_with_the_interval_that_was_too_narrow(vva):
    start(vva)
    table(vva, "all.csv", pair("C1", 20, 20))
    table(vva, "rev2.csv", pair("C1", None, 20, within=9))
    table(vva, "summary.csv", pair("C1", 20, 20))
    assert outcomes(vva) == ["null"] and "brings back" in questions(vva)


def test_so_is_a_run_at_its_old_gain(vva):
    start(vva)
    for name, values in (("a.csv", roll(1)), ("b.csv", 1.5 * roll(1)), ("c.csv", roll(1).round(2))):
        assert not questions(vva)
        import_run(vva, write_run(name, values))
    assert "brings back" in questions(vva)


def test_and_a_moved_value_that_comes_back_rounded_under_its_old_id(vva):
    start(vva, conditions=2)
    table(vva, "all.csv", both("C1"))
    vva("runs", "move", "all.csv", "--condition", "C2", "--reason", "Misfiled.")
    table(vva, "summary.csv", both("C1", places=1))
    assert outcomes(vva) == ["null", "null"]


def test_a_result_for_another_gm_does_not_replace_one_unasked(vva):
    start(vva)
    table(vva, "test.csv", pair("C1", 20, None))
    table(vva, "first.csv", pair("C1", None, 10), column=",gm", cell=",1.2")
    table(vva, "second.csv", pair("C1", None, 20), column=",gm", cell=",1.8")
    assert outcomes(vva) == ["null"] and "another gm" in questions(vva)


def test_a_frame_without_a_name_is_said_to_join_the_last(vva):
    start(vva)
    project, frames = open_from_python("."), [pd.read_csv(write_run("r.csv", roll(seed))) for seed in (1, 2)]
    project.import_frames(frames[0], source="simulation", condition="C1")
    with pytest.warns(match="counts together with the earlier runs 1"):
        project.import_frames(frames[1], source="simulation", condition="C1")
