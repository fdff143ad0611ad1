"""Faults that noise, rounding or a mended gap would hide, and real motions that resemble them."""

import numpy as np
import pytest

import analytic_runs as runs
from analytic_runs import write_table
from builders import criterion, import_run, roll, start, write_run
from vva.importing.symptoms import Samples, drops_out_at_extremes

ROLL = roll(duration_s=3600)
NOISE = np.random.default_rng(0).normal(size=len(ROLL))
STRETCH = slice(2000, 3000)


def with_stretch(values):
    changed = ROLL.copy()
    changed[STRETCH] = values
    return changed


LIFELESS = {
    "dead with noise": with_stretch(3 + 0.02 * NOISE[STRETCH]),
    "interpolated": with_stretch(np.linspace(ROLL[2000], ROLL[2999], 1000)),
    "calm start": np.round(ROLL * np.clip((np.arange(len(ROLL)) - 1000) / 100, 0, 1) + 0.03 * NOISE, 1),
}


@pytest.mark.parametrize("fault", LIFELESS)
def test_a_stretch_without_motion_bars_a_pass_until_it_is_accepted(vva, fault):
    start(vva)
    path = write_run("model.csv", LIFELESS[fault])
    assert "no motion from" in import_run(vva, path).err
    analysed = vva("analyse", "statistics", path, "--channel", "roll", "--json").json
    assert "no motion from" in str(analysed["warnings"])
    assert analysed["std"]["value"] == pytest.approx(LIFELESS[fault].std())
    import_run(vva, write_run("simulation.csv", roll(2, std=9.3, duration_s=3600)), source="simulation")
    assert criterion(vva)["outcome"] == "review"
    import_run(vva, path, "--accept", "flat")
    assert criterion(vva)["outcome"] == "pass"


def test_a_small_motion_between_bouts_of_a_large_one_is_no_fault(vva):
    start(vva)
    time = np.arange(0, 3600, 0.5)
    envelope = 0.05 + 25 * np.exp(-(((time % 1200 - 600) / 80) ** 2))
    assert "warning" not in import_run(vva, write_run("run.csv", envelope * np.sin(time / 2))).err


def test_a_decay_that_dies_into_noise_at_a_stroke_is_refused(vva):
    run = runs.decay()
    noise = 0.01 * np.random.default_rng(0).normal(size=len(run["roll"]))
    vva("analyse", "decay", write_table("sound.csv", **run | {"roll": run["roll"] + noise}))
    run["roll"][800:] = 0
    dead = write_table("dead.csv", **run | {"roll": run["roll"] + noise})
    assert "stuck sensor" in vva("analyse", "decay", dead, status=2).err


@pytest.mark.parametrize("missing", [slice(0), slice(None, None, 3)], ids=["whole", "a third missing"])
def test_clipping_is_seen_under_noise(vva, missing):
    start(vva)
    values = np.clip(ROLL, -15, 15) + 0.12 * NOISE
    values[missing] = np.nan
    assert "clipped" in import_run(vva, write_run("run.csv", values), status=2).err


@pytest.mark.parametrize("filled", ["with zeros", "with the last value"])
def test_dropouts_at_the_largest_values_are_seen_though_they_were_filled(vva, filled):
    start(vva)
    values = ROLL.copy()
    for index in np.flatnonzero(np.abs(ROLL) > 17):
        values[index] = 0 if filled == "with zeros" else values[index - 1]
    assert "as if clipped" in import_run(vva, write_run("run.csv", values), status=2).err


def test_values_that_repeat_for_want_of_significant_digits_are_no_dropouts():
    time = np.arange(0, 600, 0.05)
    values = np.array([float(f"{x:.4g}") for x in 8 * np.sin(0.2 * time) + 5 * np.sin(0.13 * time)])
    assert not drops_out_at_extremes(Samples(values), np.array([], int))


def test_inspect_finds_a_stretch_without_motion(vva):
    assert "no motion from" in vva("inspect", write_run("run.csv", LIFELESS["dead with noise"])).err


@pytest.mark.parametrize("index", ["", "index", "Unnamed: 0", "elapsed [s]"])
def test_row_numbers_that_skip_the_largest_values_show_the_gaps(vva, index):
    start(vva)
    kept = np.flatnonzero(np.abs(ROLL) < 15)
    path = write_run("run.csv", ROLL[kept], time=kept * (0.5 if "[s]" in index else 1), heading=f"{index},roll [deg]")
    assert "as if clipped" in import_run(vva, path, "--dt", 0.5, status=2).err


def test_inspect_finds_a_runaway(vva):
    values = np.append(ROLL / 3, np.linspace(ROLL[-1] / 3, 85, 40))
    assert "runs away" in vva("inspect", write_run("run.csv", values)).err
