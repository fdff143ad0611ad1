"""Records that come again, and a decorrelation time that the sampling rate does not move."""

import numpy as np
import pytest
from scipy.signal import resample_poly

from vva_analysis.extrapolation.envelope import envelope_peaks
from vva_analysis.motions import Record
from vva_analysis.motions.decorrelation import steady_decorrelation_time
from vva_analysis.motions.repetition import peaks_repeat_s, repeat_period_s
from vva_analysis.reference.known_roll import DT_S, MOTIONS


def runs_of(motion, count, duration_s):
    return MOTIONS[motion](np.random.default_rng(7), runs=count, duration_s=duration_s)


@pytest.mark.parametrize("motion", MOTIONS)
def test_every_loop_is_found_and_no_honest_record(motion):
    rng = np.random.default_rng(8)
    for duration_s in (180, 600, 1800):
        assert not any(repeat_period_s(Record(run, DT_S)) for run in runs_of(motion, 40, duration_s))
    for run in runs_of(motion, 20, 300):
        noisy = np.tile(run, 6) + 0.05 * run.std() * rng.standard_normal(6 * len(run))
        assert round(repeat_period_s(Record(noisy, DT_S)), -1) in (300, 600)


def test_a_gap_hides_no_loop():
    for start, run in zip(range(200, 3200, 300), runs_of("5% damping", 10, 900), strict=True):
        twice = np.tile(run, 2)
        twice[start : start + 240] = np.nan
        assert repeat_period_s(Record(twice, DT_S)) == pytest.approx(900, abs=2)


def test_evenly_spaced_components_repeat_whatever_their_offset():
    """Their envelope comes again after 2π/Δω, though the phase does not."""
    frequency = np.arange(0.31, 1.6, 0.03)
    phases = np.outer(frequency, np.arange(0, 1800, 0.1)) + np.random.default_rng(1).uniform(0, 7, (len(frequency), 1))
    values = np.sqrt(frequency**-5 * np.exp(-1.25 * (0.6 / frequency) ** 4)) @ np.cos(phases)
    assert repeat_period_s(Record(values, 0.1)) == pytest.approx(2 * np.pi / 0.03, abs=2)


def test_a_loop_shows_in_the_peaks_alone():
    (run,) = runs_of("15% damping", 1, 9000)
    honest, loop = (envelope_peaks(Record(values, DT_S)) for values in (run, np.tile(run[:1200], 15)))
    assert peaks_repeat_s(honest.values, honest.times_s) is None
    assert peaks_repeat_s(loop.values, loop.times_s) == 600


@pytest.mark.parametrize("motion", MOTIONS)
def test_resampling_does_not_move_the_decorrelation_time(motion):
    for run in runs_of(motion, 5, 1800):
        forms = Record(run, DT_S), Record(run[::2], 2 * DT_S), Record(resample_poly(run, 10, 1), DT_S / 10)
        times = list(map(steady_decorrelation_time, forms))
        assert max(times) < 1.1 * min(times)


@pytest.mark.parametrize(("motion", "damping"), [("5% damping", 0.05), ("15% damping", 0.15)])
def test_it_is_that_of_a_damped_oscillator(motion, damping):
    times = [steady_decorrelation_time(Record(run, DT_S)) for run in runs_of(motion, 20, 8000)]
    assert np.median(times) == pytest.approx(np.log(20) / (damping * 2 * np.pi / 12), rel=0.15)
