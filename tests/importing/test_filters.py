"""Derived rates, dropped transients and low-pass filters."""

import numpy as np
import pytest

from builders import ROLL, TIME, import_run, roll, start, stored, write_run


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


@pytest.mark.usefixtures("both_motions")
def test_a_filter_may_not_remove_the_motion(vva):
    path = write_run("m.csv", roll())
    assert "off σ" in import_run(vva, path, "--lowpass", 0.05, status=2).err
    assert "not between" in import_run(vva, path, "--lowpass", 1e-9, status=2).err
    assert "accepted" in import_run(vva, path, "--lowpass", 0.05, "--accept", "filter").err
