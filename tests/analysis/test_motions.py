"""Mean, σ and A90 of a motion, with their peaks and intervals."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from vva_analysis.motions import Record, condition_statistics, decorrelation_time, half_cycle_peaks
from vva_analysis.reference.known_roll import DT_S, gaussian_roll, peaks_by_loop
from vva_analysis.student import student_t


def sine(amplitude, *, cycles=50, dt_s=0.125, offset=0.0):
    return Record(offset + amplitude * np.sin(2 * np.pi * np.arange(0, 10 * cycles, dt_s) / 10), dt_s)


def test_a_sine_has_its_analytic_statistics():
    found = condition_statistics([sine(3, offset=2)])
    assert (found.mean.value, found.std.value, found.a90.value) == pytest.approx((2, 3 / np.sqrt(2), 3))
    assert found.peaks == 98  # of 100 half-cycles, the first and last are not seen to begin and end


def test_runs_are_pooled_by_duration_about_the_ensemble_mean():
    found = condition_statistics([sine(1, cycles=90, dt_s=0.5), sine(1, cycles=30, dt_s=0.05, offset=4)])
    assert found.mean.value == pytest.approx(1)
    assert found.std.value == pytest.approx(np.sqrt(0.5 + 0.75 * 1**2 + 0.25 * 3**2))


def test_headings_are_circular():
    found = condition_statistics(
        [Record(np.tile([358.0, 0.0], 50), 1), Record(np.tile([0.0, 4.0], 50), 1)], circular=True
    )
    assert found.mean.value == pytest.approx(0.5)
    assert found.std.value == pytest.approx(np.std([-2, 0, 0, 4]))


def test_peaks_can_be_measured_from_zero():
    assert condition_statistics([sine(3, offset=1)], peaks_from="zero").a90.value == pytest.approx(4)


@given(st.lists(st.floats(-5, 5), max_size=60), st.floats(0, 2))
def test_peaks_follow_their_definition(values, dead_band):
    assert list(half_cycle_peaks(np.array(values, float), dead_band=dead_band)[1]) == peaks_by_loop(values, dead_band)


def test_the_dead_band_keeps_sensor_noise_from_making_peaks():
    noisy = sine(1, dt_s=0.02).values + 0.014 * np.random.default_rng(0).standard_normal(25_000)
    assert condition_statistics([Record(noisy, 0.02)]).peaks == 98
    assert condition_statistics([Record(noisy, 0.02)], dead_band_sigma=0).peaks > 120


def test_a_gap_is_no_exposure_and_no_half_cycle_spans_it():
    _, peaks = half_cycle_peaks(np.array([-1, 2, -3, 9, np.nan, 8, -4, 5, -1.0]), dead_band=0.1)
    assert list(peaks) == [2, 3, 4, 5]
    values = sine(1).values
    values[800:1600] = np.nan
    assert condition_statistics([Record(values, 0.125)]).duration_s == 400


def test_ten_equal_runs_give_students_intervals():
    runs = gaussian_roll(np.random.default_rng(3), runs=10, duration_s=300, damping=0.1)
    found = condition_statistics([Record(run, DT_S) for run in runs], intervals="plain")
    means, variances = runs.mean(axis=1), ((runs - runs.mean()) ** 2).mean(axis=1)
    assert (found.mean.low, found.mean.high) == pytest.approx(stats.t.interval(0.9, 9, means.mean(), stats.sem(means)))
    logs = stats.t.interval(0.9, 9, np.log(variances.mean()), stats.sem(variances) / variances.mean())
    assert (found.std.low, found.std.high) == pytest.approx(np.exp(np.array(logs) / 2))


def test_the_binomial_interval_is_read_from_the_order_statistics():
    # For 100 peaks, P(X <= 84) = 0.040 and P(X <= 95) = 0.976, so the limits are the 85th and the 96th.
    amplitudes = np.random.default_rng(1).permutation(np.arange(101.0, 201))
    values = np.concatenate([[-50], amplitudes * (-1) ** np.arange(100), [50]])
    found = condition_statistics([Record(values, 1)], peaks_from="zero", a90_interval="binomial").a90
    assert (found.low, found.value, found.high) == pytest.approx((185, 190.1, 196))


def test_decorrelation_time_of_a_damped_oscillator():
    values = gaussian_roll(np.random.default_rng(2), runs=1, duration_s=130_000, damping=0.1)[0]
    assert decorrelation_time([Record(values, DT_S)]) == pytest.approx(np.log(20) / (0.1 * 2 * np.pi / 12), rel=0.15)


def test_too_few_peaks_give_no_a90():
    found = condition_statistics([sine(1, cycles=10)])
    assert found.a90 is None
    assert "A90 needs 29 peaks, and the runs hold 18" in found.warnings


def test_a_constant_signal_has_no_motion():
    found = condition_statistics([Record(np.full(100, 0.1), 1)])
    assert (found.mean.value, found.std.high, found.a90.high) == (0.1, 0, 0)


@pytest.mark.parametrize("values", [[], [1, 2, 3], [np.nan] * 20, [1, np.inf] * 10])
def test_unusable_records_are_refused(values):
    with pytest.raises(ValueError, match="sample"):
        condition_statistics([Record(np.array(values, float), 1)])


@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.95, 0.99, 0.9999, 1 - 1e-12])
def test_student_s_t_is_scipy_s(confidence):
    counts = np.array([*range(2, 60), 1000, 1001, 100_000])
    expected = stats.t.isf((1 - confidence) / 2, counts - 1)
    assert [student_t(count, confidence) for count in counts.tolist()] == pytest.approx(expected, rel=1e-8)
