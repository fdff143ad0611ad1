"""A run is known by its motions, and counts once under whatever name it comes."""

from pathlib import Path

import numpy as np
import pytest

from builders import ROLL, TIME, import_run, roll, standings, start, write, write_run
from deliveries import CRITICAL_PITCH, PITCH, PITCHES, ROLLS, imported, run_of


@pytest.mark.usefixtures("roll_and_heave")
def test_one_run_under_two_names_counts_once(vva):
    imported(vva, roll())
    np.savez("copy.npz", time=TIME + 7, roll=roll().astype(np.float32))
    for copy in (write("copy.csv", Path("run.csv").read_bytes()), "copy.npz"):
        assert "the same data as run.csv; it counts once" in import_run(vva, copy).err
    assert len(vva("runs", "--json").json["runs"]) == 1


@pytest.mark.usefixtures("roll_and_heave")
@pytest.mark.parametrize("elsewhere", [{"source": "simulation"}, {"condition": "C2"}])
def test_one_run_cannot_be_both_model_and_simulation_or_two_conditions(vva, elsewhere):
    imported(vva, roll())
    error = import_run(vva, write_run("copy.csv", roll()), status=2, **elsewhere).err
    assert "the same data as run.csv (run 1, model, condition C1)" in error


@pytest.mark.usefixtures("both_motions")
def test_a_trimmed_copy_of_the_model_test_is_no_simulation(vva):
    import_run(vva, write_run("m.csv", roll()))
    assert (
        "the same data as m.csv" in import_run(vva, write_run("s.csv", roll()[1:-7]), source="simulation", status=2).err
    )


@pytest.mark.usefixtures("both_motions")
def test_constant_runs_at_different_levels_are_different_runs(vva):
    for level in (1, 2):
        run = write_run(f"{level}.csv", np.full(100, level))
        assert import_run(vva, run, "--json", source="simulation").json["added"] == 1


def test_the_sign_of_a_zero_does_not_make_another_run(vva):
    start(vva)
    for name, zero in (("plus.csv", "0"), ("minus.csv", "-0.0")):
        rows = (f"{step},{np.sin(step):.4f}" if step else f"0,{zero}" for step in range(100))
        import_run(vva, write(name, "\n".join(["time,roll", *rows, ""])))
    assert import_run(vva, "minus.csv", "--json").json["known"] == 1


def test_a_test_and_its_simulation_may_share_their_wave(vva):
    start(vva, channels=[ROLL, PITCH, {"name": "wave", "unit": "m"}])
    for source, pitch in zip(("model", "simulation"), PITCHES, strict=True):
        import_run(vva, run_of(f"{source}.csv", wave=ROLLS[0], pitch=pitch), source=source)
    assert standings(vva) == ["active", "active"]


def test_one_motion_of_a_model_test_cannot_repeat_in_another_condition(vva):
    start(vva, channels=[ROLL, CRITICAL_PITCH], conditions=2)
    import_run(vva, run_of("a.csv", roll=ROLLS[0], pitch=PITCHES[0]))
    import_run(vva, run_of("b.csv", roll=ROLLS[0], pitch=2 * PITCHES[0]), condition="C2", status=2)


@pytest.mark.parametrize(
    "reading", [("--lowpass", 0.5), ("--column", "roll=-roll"), ()], ids=["filtered", "flipped", "shifted"]
)
def test_a_test_is_not_its_own_simulation_however_one_copy_was_read(vva, reading):
    start(vva)
    import_run(vva, write_run("m.csv", roll()), *reading)
    copy = write_run("s.csv", roll() + (0 if reading else 0.4), heading="t [s],roll [deg]")
    assert "the same data as m.csv" in import_run(vva, copy, source="simulation", status=2).err
