"""A run in its channels' units and conventions, at full scale, and by a saved profile."""

import numpy as np
import pytest

from builders import ROLL, TIME, import_run, roll, start, stored, write, write_run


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
