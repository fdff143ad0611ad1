"""Runs of one condition in different units, or at different scales."""

import numpy as np
import pytest

from builders import ROLL, import_run, roll, start, write_run
from deliveries import PITCHES, ROLLS, imported, run_of


@pytest.mark.usefixtures("roll_and_heave")
def test_radians_read_as_degrees_are_refused(vva):
    imported(vva, roll())
    path = write_run("s.csv", np.radians(roll(2)), heading="time,roll")
    assert "as if one were in radians" in import_run(vva, path, source="simulation", status=2).err
    assert "accepted" in import_run(vva, path, "--accept", "ratio", source="simulation").err


@pytest.mark.usefixtures("roll_and_heave")
def test_a_forgotten_scale_is_refused(vva):
    import_run(vva, write_run("a.csv", roll(1, std=0.05), heading="time,heave"), "--scale", 40)
    error = import_run(vva, write_run("b.csv", roll(2, std=0.05), heading="time,heave"), status=2).err
    assert "near the Froude factor at 1:40" in error


def test_a_channel_without_a_unit_cannot_hold_feet_beside_metres(vva):
    start(vva, channels=[ROLL, {"name": "heave"}])
    import_run(vva, run_of("m.csv", roll=ROLLS[0], **{"heave [m]": PITCHES[0]}))
    feet = run_of("s.csv", roll=ROLLS[1], **{"heave [ft]": PITCHES[1]})
    assert "heave is in ft here, and in m in m.csv" in import_run(vva, feet, source="simulation", status=2).err
    vva("runs", "exclude", "1", "--reason", "For now.")
    import_run(vva, feet, source="simulation")
    assert "heave is in m here" in vva("runs", "restore", "1", status=2).err
