"""Faults that would flatter a simulation if they were repaired, or passed over, in silence."""

from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pyarrow.parquet
import pytest

from builders import (
    NON_RARE,
    RARE,
    ROLL,
    criterion,
    import_ready,
    import_run,
    pair,
    reload,
    roll,
    start,
    stored,
    write,
    write_run,
)

LONG = {"duration_s": 7200}


@pytest.fixture(autouse=True)
def project(vva):
    start(vva, criteria=[NON_RARE, RARE])


@pytest.mark.parametrize(
    "ending",
    [
        [np.nan] * 50,
        [20, 40, 60, 80, *[np.nan] * 50],
        [20, 40, 60, *[90] * 500],
        [60, 1e4, 1e12, np.nan],
        [30, 60, 100, 150],
        [20, 40, 60, 80],
    ],
)
def test_a_simulation_that_breaks_down_cannot_pass(vva, ending):
    import_run(vva, write_run("m.csv", roll(1, std=4, **LONG)))
    import_run(vva, write_run("s.csv", np.append(roll(2, std=4, **LONG), ending)), source="simulation")
    for index in (0, 1):
        (condition,) = criterion(vva, index)["conditions"]
        assert condition["outcome"] == "fail" or (condition["outcome"] == "null" and "in s.csv" in condition["reason"])


def test_dropouts_at_large_roll_are_clipping_but_random_ones_are_gaps(vva):
    values = roll(**LONG)
    assert (
        "drops out at its largest values"
        in import_run(vva, write_run("m.csv", np.where(abs(values) > 22, np.nan, values)), status=2).err
    )
    import_run(vva, write_run("m.csv", np.where(np.random.default_rng(1).random(len(values)) < 0.02, np.nan, values)))
    assert "2% of the samples were missing" in criterion(vva)["warnings"][0]


@pytest.mark.parametrize("level", [8, 16])
def test_clipping_under_noise_is_refused(vva, level):
    time = np.arange(0, 3600, 0.25)
    values = 10 * (np.sin(time / 2) + np.sin(time / 2.13) * 0.7 + np.sin(time / 1.91) * 0.6)
    noisy = np.clip(values, -level, level) + 0.01 * np.random.default_rng(1).standard_normal(len(time))
    assert "clipped at" in import_run(vva, write_run("m.csv", noisy, time=time), status=2).err
    import_run(vva, write_run("m.csv", values + noisy - np.clip(values, -level, level), time=time))


@pytest.mark.parametrize("filler", [0, -99, -32768, -9999999])
def test_filled_dropouts_are_gaps(vva, filler):
    values = roll(**LONG)
    lost = np.arange(len(values)) % 1000 >= 980
    import_run(vva, write_run("m.csv", np.where(lost, filler, values)))
    assert np.array_equal(stored()["roll"], np.where(lost, np.nan, values), equal_nan=True)


def test_a_slow_sensor_that_is_logged_fast_is_not_stuck(vva):
    values = np.repeat(roll(), 12)
    import_run(vva, write_run("m.csv", values, time=np.arange(len(values)) / 24))
    assert np.array_equal(stored()["roll"], values)


def test_a_filter_may_not_remove_the_motion(vva):
    path = write_run("m.csv", roll())
    assert "off σ" in import_run(vva, path, "--lowpass", 0.05, status=2).err
    assert "not between" in import_run(vva, path, "--lowpass", 1e-9, status=2).err
    assert "accepted" in import_run(vva, path, "--lowpass", 0.05, "--accept", "filter").err


def test_runs_without_a_few_cycles_cannot_pass(vva):
    for seed, source in enumerate(("model", "simulation")):
        import_run(vva, write_run(f"{source}.csv", roll(seed, std=1)[:12]), source=source)
    assert criterion(vva)["conditions"][0]["outcome"] == "null"


def test_ready_statistics_that_contradict_each_other_cannot_pass(vva):
    import_ready(vva, pair("C1", 2, 2) + pair("C1", 22, 4, statistic="a90"))
    assert "11 times its σ" in criterion(vva, 1)["reason"]
    assert "factor of 57.5" in import_ready(vva, pair("C1", 0.1, 5.75, within=0.01)).err


def test_runs_far_from_their_condition_are_a_reservation(vva):
    reload(vva, channels=[ROLL, {"name": "heading"}], conditions=[{"id": "C1", "heading_deg": 90}])
    import_ready(vva, pair("C1", 20, 20) + pair("C1", 180, 180, channel="heading", statistic="mean"))
    assert criterion(vva)["reservations"] == ["The model test is far from the ordered speed or heading in C1."]


def test_unchanged_results_do_not_pass_for_a_new_version_unless_it_is_stated(vva):
    import_ready(vva, pair("C1", 20, 20))
    reload(vva, simulation={"version": "2"})
    assert (
        "only those by '2' count" in import_ready(vva, pair("C1", 20, 20) + pair("C1", 40, None, statistic="a90")).err
    )
    assert criterion(vva)["outcome"] == "review"
    assert "identical to those of version '1'" in vva("import", "ready.csv", "--code-version", 2).err
    assert criterion(vva)["outcome"] == "pass"


def test_a_version_that_a_spreadsheet_has_shortened_is_refused(vva):
    reload(vva, simulation={"version": "1.0"})
    write_run("s.csv", roll())
    book = openpyxl.Workbook()
    book.active.append(["file", "source", "condition", "code_version"])
    book.active.append(["s.csv", "simulation", "C1", 1.0])
    book.save("m.xlsx")
    assert "dropped a zero" in vva("import", "m.xlsx", status=2).err


def test_an_exclusion_follows_its_file(vva):
    import_run(vva, write_run("m.csv", roll()))
    vva("runs", "exclude", 1, "--reason", "Snagged.")
    assert "stays excluded" in import_run(vva, "m.csv", "--skip", 10).err
    assert [run["standing"] for run in vva("runs", "--json").json["runs"]] == ["replaced", "excluded"]


def test_a_trimmed_copy_of_the_model_test_is_no_simulation(vva):
    import_run(vva, write_run("m.csv", roll()))
    assert (
        "the same data as m.csv" in import_run(vva, write_run("s.csv", roll()[1:-7]), source="simulation", status=2).err
    )


def test_results_without_their_runs_are_warned_of(vva, tmp_path):
    import_run(vva, write_run("m.csv", roll()))
    vva("assess")
    next((tmp_path / "runs").iterdir()).unlink()
    assert "cannot be found" in vva("report", "--format", "html").err


@pytest.mark.parametrize(
    ("heading", "separator", "options"),
    [
        ("time,heave,phi_rad", ",", ["--column", "roll=phi_rad"]),
        ("# time heave roll_rad\n# irregular roll test", " ", []),
        ("# time heave roll\n# units: s m rad", " ", []),
        ("time,probe,roll\ns,counts,rad\nTS,Smp,Avg", ",", ["--column", "roll=3"]),
    ],
)
def test_names_and_units_are_found_among_other_headings(vva, heading, separator, options):
    np.savetxt(
        "m.csv",
        np.column_stack([np.arange(1200) / 2, roll(2), np.radians(roll())]),
        delimiter=separator,
        header=heading,
        comments="",
    )
    import_run(vva, "m.csv", *options)
    assert stored()["roll"] == pytest.approx(roll())


def test_one_stray_time_stamp_costs_one_row(vva):
    time = np.arange(1200) / 2
    time[900] = 150
    import_run(vva, write_run("m.csv", roll(), time=time))
    assert np.flatnonzero(np.isnan(stored()["roll"])).tolist() == [900]


def test_minutes_and_seconds_as_a_spreadsheet_writes_them(vva):
    lines = (f"{(n // 120 + 55) % 60:02}:{n % 120 / 2:04.1f};{x}\n" for n, x in enumerate(roll()))
    import_run(vva, write("m.csv", "Zeit;Roll [Grad]\n" + "".join(lines)))
    assert stored()["time"] == pytest.approx(np.arange(1200) / 2)


def test_file_names_follow_the_heading_convention_in_any_case(vva):
    write_run("V5_H0.CSV", roll())
    done = vva("import", "v{speed_kn}_H{heading_deg}.csv", "--source", "model", "--heading-zero", "head")
    assert "add condition V5-H180" in done.out


@pytest.fixture
def after_an_upgrade(vva, monkeypatch):
    """A project that passes, whose runs Arrow would now store as other bytes; and a copy of its simulation."""
    import_run(vva, write_run("m.csv", roll(1)))
    import_run(vva, write_run("s.csv", roll(2)), source="simulation")
    assert criterion(vva)["outcome"] == "pass"
    original = pyarrow.parquet.write_table
    monkeypatch.setattr(pyarrow.parquet, "write_table", partial(original, write_page_checksum=True))
    return write("copy.csv", Path("s.csv").read_text().replace("\n", "\r\n"))


def test_an_old_run_does_not_pass_for_a_new_version_after_an_upgrade(vva, after_an_upgrade):
    reload(vva, simulation={"name": "Code", "version": "2"})
    assert "only those by '2' count" in import_run(vva, after_an_upgrade, source="simulation").err
    assert criterion(vva)["outcome"] == "review"


def test_an_excluded_run_stays_so_after_an_upgrade(vva, after_an_upgrade):
    vva("runs", "exclude", 2, "--reason", "Doubtful.")
    assert "stays excluded" in import_run(vva, after_an_upgrade, source="simulation").err
    assert criterion(vva)["outcome"] == "review"


def test_a_lost_run_is_still_mended_by_importing_it_after_an_upgrade(vva, after_an_upgrade):
    assert import_run(vva, "m.csv", "--json").json["added"] == 0
    for path in Path("runs").iterdir():
        path.unlink()
    assert "1 lost run restored" in import_run(vva, "m.csv").out
    import_run(vva, "s.csv", source="simulation")
    assert criterion(vva)["outcome"] == "pass"
    assert "cannot be found" not in vva("assess").err


def test_constant_runs_at_different_levels_are_different_runs(vva):
    for level in (1, 2):
        run = write_run(f"{level}.csv", np.full(100, level))
        assert import_run(vva, run, "--json", source="simulation").json["added"] == 1
