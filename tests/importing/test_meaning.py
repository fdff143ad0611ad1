"""Units, scale, conventions and profiles."""

import numpy as np
import pytest

from builders import ROLL, import_run, record, roll, start, stored, write, write_run
from vva.support.units import conversion_factor

TIME = 0.5 * np.arange(1200)


@pytest.mark.parametrize(
    ("given", "wanted", "factor"),
    [
        ("rad/s", "deg/s", 57.29578),
        ("°/s²", "deg/sec^2", 1),
        ("m s-2", "g", 1 / 9.80665),
        ("M/S", "knots", 1.943844),
        ("kN·m", "Nm", 1000),
        ("ft", "mm", 304.8),
        ("rpm", "deg/s", 6),
        ("kN", "kn", None),
        ("deg", "-", None),
        ("m", "deg", None),
        ("Volts", "volts", 1),
        ("Volts", "m", None),
    ],
)
def test_unit_conversion(given, wanted, factor):
    assert conversion_factor(given, wanted) == (factor and pytest.approx(factor))


def test_each_channel_is_scaled_by_its_dimension(vva):
    factors = {"deg": 1, "m": 25, "deg/s": 1 / 5, "m/s": 5, "m/s^2": 1, "kN": 1.025 * 25**3, "kNm": 1.025 * 25**4}
    start(vva, channels=[{"name": f"c{n}", "unit": unit} for n, unit in enumerate(factors)])
    heading = "time," + ",".join(f"c{n}" for n in range(len(factors)))
    path = write_run("run.csv", np.tile(roll()[:, None], len(factors)), heading=heading)
    warnings = import_run(vva, path, "--scale", 25, "--density-ratio", 1.025).err
    assert "c1: the file gives no unit, so it is taken as m" in warnings
    assert stored()["time"] == pytest.approx(5 * TIME)
    for n, factor in enumerate(factors.values()):
        assert stored()[f"c{n}"] == pytest.approx(factor * roll())


def test_a_unit_of_unknown_dimension_cannot_be_scaled(vva):
    start(vva, channels=[{"name": "probe", "unit": "counts"}])
    assert (
        "cannot be scaled" in import_run(vva, write_run("r.csv", roll(), heading="t,probe"), "--scale", 9, status=2).err
    )


def test_headings_are_turned_to_the_convention_and_yaw_is_unwrapped(vva):
    start(vva, channels=[{"name": "heading"}, ROLL | {"name": "yaw"}])
    path = write_run(
        "run.csv", np.column_stack([30 + 0 * TIME, np.radians(roll() % 360)]), heading="t,heading,yaw [rad]"
    )
    assert "unwrapped" in import_run(vva, path, "--heading-zero", "head").err
    assert stored()["heading"] == pytest.approx(150)
    assert stored()["yaw"] == pytest.approx(roll(), abs=1e-6)


def test_a_rate_is_derived_at_full_scale_and_not_across_a_gap(vva):
    start(vva, channels=[ROLL, {"name": "roll_rate", "unit": "rad/s"}])
    values = 10 * np.sin(TIME / 2)
    values[600] = np.nan
    import_run(vva, write_run("run.csv", values), "--derive", "roll_rate=roll", "--scale", 4)
    expected = np.where(np.isnan(values), np.nan, np.radians(10) / 4 * np.cos(TIME / 2))
    assert stored()["roll_rate"] == pytest.approx(expected, abs=2e-4, nan_ok=True)


def test_a_transient_is_dropped_and_a_filter_recorded(vva):
    start(vva)
    path = write_run("run.csv", 10 * np.sin(TIME / 4) + np.sin(5 * TIME))
    import_run(vva, path, "--skip", 100, "--lowpass", 0.2)
    assert stored()["time"][0] == 100
    assert stored()["roll"][20:-20] == pytest.approx(10 * np.sin(TIME / 4)[220:-20], abs=0.01)
    notes = " ".join(vva("runs", "show", 1, "--json").json["notes"])
    assert "first 100 s are dropped" in notes and "low-pass filtered at 0.2 Hz" in notes
    assert "half the sampling rate" in import_run(vva, path, "--lowpass", 1, status=2).err


def test_a_saved_profile_reads_the_next_delivery_and_a_manifest_cell_overrules_it(vva):
    start(vva, channels=[ROLL, {"name": "heave", "unit": "m"}])
    for seed in (1, 2):
        write_run(f"{seed}.csv", np.column_stack([np.radians(roll(seed)), roll(seed)]), heading="t,phi,z")
    import_run(
        vva, "1.csv", "--column", "roll=-phi:rad", "--column", "heave=z:mm", "--scale", 4, "--save-profile", "basin"
    )
    vva("import", write("m.csv", "file,source,condition,profile,columns\n2.csv,model,C1,Basin,heave=z:cm\n"))
    assert stored(2)["roll"] == pytest.approx(-roll(2))
    assert stored(2)["heave"] == pytest.approx(4 * roll(2) / 100)
    assert "did you mean 'basin'" in import_run(vva, "1.csv", "--profile", "bassin", status=2).err


def test_conditions_come_from_file_names(vva):
    start(vva, conditions=[{"id": "Beam", "speed_kn": 7.5, "heading_deg": 90, "wave_height_m": 4}])
    for seed, name in enumerate(["V7p5_H090_a", "V7.5_H90_b", "V12_H45_a", "Vx_H45_notes"]):
        write_run(f"basin/{name}.csv", roll(seed))
    command = ["import", "basin/V{speed_kn}_H{heading_deg}_{run}.csv", "--source", "model"]
    before = record()
    preview = vva(*command, "--dry-run")
    assert "add condition V12-H45" in preview.out and "V7p5_H090_a.csv" in preview.out
    assert "1 file not matched by the pattern: Vx_H45_notes.csv" in preview.err
    assert record() == before
    vva(*command)
    runs = vva("runs", "--json").json["runs"]
    assert {run["file"]: run["condition"] for run in runs} == {
        "V12_H45_a.csv": "V12-H45",
        "V7.5_H90_b.csv": "Beam",
        "V7p5_H090_a.csv": "Beam",
    }
    assert vva(*command, "--json").json["added"] == 0


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("V{speed_kn}_{source}.csv", "fits the conditions Low and High"),
        ("V{speed}_{source}.csv", "did you mean 'speed_kn'"),
        ("V{speed_kn}_{run}.csv", "add --source"),
        ("W{speed_kn}_{source}.csv", "no file matches"),
    ],
)
def test_a_pattern_that_leaves_doubt_is_refused(vva, pattern, cause):
    start(vva, conditions=[{"id": name, "speed_kn": 5, "wave_height_m": h} for name, h in (("Low", 2), ("High", 6))])
    write_run("V5_model.csv", roll())
    assert cause in vva("import", pattern, status=2).err
