"""Each fault in a run's samples is refused, or repaired by its rule and recorded with the run."""

import numpy as np
import pytest

from builders import TIME, criterion, import_run, roll, stored, write, write_run
from deliveries import LONG, imported, refused


def changed(values, places, new):
    values = values.copy()
    values[places] = new
    return values


@pytest.mark.usefixtures("roll_and_heave")
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("every", [1, 4])
def test_a_sound_run_is_stored_untouched(vva, seed, every):
    values = roll(seed, duration_s=3000)[::every]
    found, notes = imported(vva, values)
    assert np.array_equal(found, values)
    assert notes == ""


@pytest.mark.usefixtures("roll_and_heave")
@pytest.mark.parametrize(
    ("bad", "note"),
    [
        (np.nan, "missing value"),
        (np.inf, "missing value"),
        (-9999, "sentinel"),
        (999.25, "sentinel"),
        (1e30, "sentinel"),
        (90, "spike"),
    ],
)
@pytest.mark.parametrize("places", [[300], [300, 301, 900], [0]])
def test_a_bad_sample_becomes_a_gap(vva, bad, note, places):
    found, notes = imported(vva, changed(roll(), places, bad))
    assert np.array_equal(found, changed(roll(), places, np.nan), equal_nan=True)
    assert note in notes and f"first at {places[0] / 2:g} s: left as a gap" in notes


@pytest.mark.usefixtures("roll_and_heave")
def test_a_reading_that_happens_to_be_999_is_kept(vva):
    values = changed(np.round(990 + roll(), 2), [5], 999)
    assert np.array_equal(imported(vva, values)[0], values)


@pytest.mark.usefixtures("roll_and_heave")
def test_many_spikes_are_refused_unless_they_are_real(vva):
    values = changed(roll(), slice(10, None, 50), 90)
    assert "24 samples are spikes" in refused(vva, values)
    found, notes = imported(vva, values, "--accept", "spikes")
    assert np.array_equal(found, values)
    assert "accepted" in notes


@pytest.mark.usefixtures("roll_and_heave")
def test_a_channel_that_is_mostly_missing_is_refused(vva):
    assert "more than half" in refused(vva, changed(roll(), slice(500, None), np.nan))


@pytest.mark.usefixtures("roll_and_heave")
@pytest.mark.parametrize("limits", [(-15, 15), (-99, 18)])
def test_clipping_is_refused_unless_it_is_real(vva, limits):
    values = np.clip(roll(), *limits)
    assert f"clipped at {limits[1]}" in refused(vva, values)
    assert "accepted" in imported(vva, values, "--accept", "clipping")[1]


@pytest.mark.usefixtures("roll_and_heave")
def test_the_flat_tops_of_a_coarse_sensor_are_no_clipping(vva):
    assert imported(vva, np.round(10 * np.sin(TIME / 10), 1))[1] == ""


@pytest.mark.usefixtures("roll_and_heave")
def test_a_stuck_sensor_leaves_a_gap(vva):
    found, notes = imported(vva, changed(roll(), slice(600, 800), roll()[600]))
    assert np.array_equal(found, changed(roll(), slice(600, 800), np.nan), equal_nan=True)
    assert "200 samples in a flat stretch" in notes


@pytest.mark.usefixtures("roll_and_heave")
def test_a_dead_sensor_cannot_pass_as_a_very_small_motion(vva):
    for seed, source in enumerate(("model", "simulation")):
        path = write_run(f"{source}.csv", np.column_stack([roll(seed), 0 * TIME]), heading="time,roll,heave")
        assert "flat" in import_run(vva, path, source=source).err
    assert [channel["outcome"] for channel in criterion(vva)["conditions"][0]["channels"]][1] == "null"


@pytest.mark.usefixtures("roll_and_heave")
@pytest.mark.parametrize(
    ("last", "rows"), [("599", 1199), ("599.5,", 1199), ("599.5,-", 1199), ("599.5,1.2", 1199), ("599.5,1.2345", 1200)]
)
def test_a_line_that_was_cut_off_is_left_out_but_a_whole_one_is_kept(vva, last, rows):
    lines = [f"{t},{x:.4f}\n" for t, x in zip(TIME[:-1], roll(std=1)[:-1], strict=True)]
    warnings = import_run(vva, write("run.csv", f"time,roll\n{''.join(lines)}{last}")).err
    assert len(stored()["roll"]) == rows
    assert ("cut off" in warnings) == (rows == 1199)


@pytest.mark.usefixtures("both_motions")
def test_dropouts_at_large_roll_are_clipping_but_random_ones_are_gaps(vva):
    values = roll(**LONG)
    assert (
        "drops out at its largest values"
        in import_run(vva, write_run("m.csv", np.where(abs(values) > 22, np.nan, values)), status=2).err
    )
    import_run(vva, write_run("m.csv", np.where(np.random.default_rng(1).random(len(values)) < 0.02, np.nan, values)))
    assert "2% of the samples were missing" in criterion(vva)["warnings"][0]


@pytest.mark.usefixtures("both_motions")
@pytest.mark.parametrize("level", [8, 16])
def test_clipping_under_noise_is_refused(vva, level):
    time = np.arange(0, 3600, 0.25)
    values = 10 * (np.sin(time / 2) + np.sin(time / 2.13) * 0.7 + np.sin(time / 1.91) * 0.6)
    noisy = np.clip(values, -level, level) + 0.01 * np.random.default_rng(1).standard_normal(len(time))
    assert "clipped at" in import_run(vva, write_run("m.csv", noisy, time=time), status=2).err
    import_run(vva, write_run("m.csv", values + noisy - np.clip(values, -level, level), time=time))


@pytest.mark.usefixtures("both_motions")
@pytest.mark.parametrize("filler", [0, -99, -32768, -9999999])
def test_filled_dropouts_are_gaps(vva, filler):
    values = roll(**LONG)
    lost = np.arange(len(values)) % 1000 >= 980
    import_run(vva, write_run("m.csv", np.where(lost, filler, values)))
    assert np.array_equal(stored()["roll"], np.where(lost, np.nan, values), equal_nan=True)


@pytest.mark.usefixtures("both_motions")
def test_a_slow_sensor_that_is_logged_fast_is_not_stuck(vva):
    values = np.repeat(roll(), 12)
    import_run(vva, write_run("m.csv", values, time=np.arange(len(values)) / 24))
    assert np.array_equal(stored()["roll"], values)
