"""Published examples are those of ITTC 7.5-02-07-04.6, Appendix A, which imply 141,600 s at steps of 0.5 s."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.extrapolation import counting
from vva_analysis.extrapolation.envelope import Peaks, capsize_index, data_sets, declustered, envelope_peaks
from vva_analysis.extrapolation.epot import fit_pareto, pareto_rate
from vva_analysis.extrapolation.exponential import exponential_rate, fit_exponential
from vva_analysis.extrapolation.gpd import fit_gpd
from vva_analysis.extrapolation.rates import count_variance, factor_quantile, probability_within
from vva_analysis.extrapolation.threshold import fit_statistic, prediction_error
from vva_analysis.extrapolation.wave_height import extrapolate_over_wave_height
from vva_analysis.motions import Record
from vva_analysis.reference.known_tails import EXPONENTIAL, PARETO, outcomes

EXAMPLE = {"exposure_s": 141_600, "dt_s": 0.5}
K = 2.236


def test_the_epot_example():
    example = {"threshold": 15.68, "shape": 0.121, "size": 112, **EXAMPLE}
    assert factor_quantile(0.95) == pytest.approx(K, abs=5e-4)
    assert pareto_rate(15.68, **example).value == pytest.approx(7.91e-4, abs=5e-7)
    assert count_variance(112, **EXAMPLE) == pytest.approx(111.956, abs=5e-4)
    rate = pareto_rate(50, **example)
    assert rate.value == pytest.approx(5.46e-8, rel=0.005)
    limits = [
        (112 + s * K * 111.956**0.5) / 141_600 * (50 / 15.68) ** (-1 / (0.121 + s * K * 1.309e-4**0.5)) for s in (-1, 1)
    ]
    assert [rate.low, rate.high] == pytest.approx(limits, rel=0.005)


@pytest.mark.parametrize(
    ("threshold", "size", "scale", "variance", "share", "rate"),
    [
        (0.616, 13, 0.058, 1.78e-4, 1.38e-3, 1.27e-7),
        (0.515, 49, 0.062, 9.41e-5, 3.86e-4, 1.34e-7),
        (0.518, 45, 0.064, 9.41e-5, 5.13e-4, 1.63e-7),
        (0.518, 45, 0.064, 1.04e-4, 5.13e-4, 1.63e-7),
        (0.604, 13, 0.070, 1.93e-4, 3.48e-3, 3.19e-7),  # printed as 3.48e-4
    ],
)
def test_table_a2(threshold, size, scale, variance, share, rate):
    def computed(scale):
        return exponential_rate(1, threshold=threshold, scale=scale, scale_variance=variance, size=size, **EXAMPLE)

    # γ is printed to two figures, so the printed rate must lie between those of the values that round to it.
    assert computed(scale - 5e-4).value < rate < computed(scale + 5e-4).value
    unrounded = (threshold - 1) / math.log(share)
    assert computed(unrounded).value == pytest.approx(rate, rel=0.005)
    upper = (size + K * size**0.5) / 141_600 * math.exp((threshold - 1) / (scale + K * variance**0.5))
    assert computed(scale).high == pytest.approx(upper, rel=0.002)


@pytest.mark.parametrize("weighting", ["pareto", "exponential"])
def test_prediction_error_term_by_term(weighting):
    z, k = np.sort(np.random.default_rng(1).exponential(size=60))[::-1], 25
    g = sum(z[i] - z[k - 1] for i in range(k)) / k
    total = -1
    for i in range(1, k + 1):
        weight = 1 / (k * sum(j**-2 for j in range(i, k + 1))) if weighting == "pareto" else 1 / ((k + 1) / i - 1)
        log = math.log(i / (k + 1))
        total += weight * (z[i - 1] - z[k - 1] + g * log) ** 2 / g**2 + 2 / k * weight * log**2
    assert prediction_error(z, k, weighting) == pytest.approx(total)


def test_the_fit_statistic_is_stephens_modification_of_kolmogorov_smirnov():
    sample = np.random.default_rng(1).exponential(size=25)
    distance = stats.kstest(sample, stats.expon(scale=sample.mean()).cdf).statistic
    assert fit_statistic(sample) == pytest.approx((distance - 0.2 / 25) * (5 + 0.26 + 0.1))


def ideal(distribution, size):
    return distribution.ppf((np.arange(size) + 0.5) / size)


def test_a_pareto_tail_is_found_above_a_body_of_another_shape():
    peaks = np.append(ideal(PARETO, 2000), ideal(stats.uniform(9, 1), 28_000))
    tail = fit_pareto(peaks)
    assert tail.shape == pytest.approx(0.12, rel=0.02)
    assert tail.threshold > 9.99
    found = tail.extrapolate(50, **EXAMPLE)
    assert found.rate_per_s.value == pytest.approx(2000 * PARETO.sf(50) / 141_600, rel=0.25)
    assert "thinned" in found.warnings[0]


@pytest.mark.parametrize("method", ["prediction-error", "goodness-of-fit"])
def test_an_exponential_tail_is_recovered(method):
    tail = fit_exponential(ideal(EXPONENTIAL, 3000), method=method)
    assert tail.scale == pytest.approx(0.06, rel=0.02)
    assert tail.extrapolate(1, **EXAMPLE).rate_per_s.value == pytest.approx(
        3000 * EXPONENTIAL.sf(1) / 141_600, rel=0.15
    )


def test_a_stricter_goodness_of_fit_raises_the_threshold():
    values = np.append(ideal(EXPONENTIAL, 100), ideal(stats.uniform(0.39, 0.01), 900))
    lenient, strict = (fit_exponential(values, method="goodness-of-fit", significance=p) for p in (0.01, 0.5))
    assert 100 <= strict.size < lenient.size < 130
    assert strict.threshold > lenient.threshold


@pytest.mark.parametrize("shape", [-0.4, -0.1, 0, 0.2, 0.8])
def test_the_gpd_fit_is_the_maximum_likelihood(shape):
    sample = stats.genpareto.rvs(shape, scale=3, size=3000, random_state=np.random.default_rng(5))
    tail = fit_gpd(10 + sample, threshold=10)
    assert (tail.shape, tail.scale) == pytest.approx((shape, 3), abs=0.08, rel=0.08)
    their_shape, _, their_scale = stats.genpareto.fit(sample, floc=0)
    assert (tail.shape, tail.scale) == pytest.approx((their_shape, their_scale), abs=1e-3)
    assert tail.share_beyond(14) == pytest.approx(stats.genpareto.sf(4, tail.shape, scale=tail.scale))


def share_limits(tail, target):
    """The interval on the probability alone, without the rate at the threshold."""
    rate, spread = tail.extrapolate(target, exposure_s=1, dt_s=0).rate_per_s, K * tail.size**0.5
    return rate.low / (tail.size - spread), rate.high / (tail.size + spread)


@pytest.fixture
def excesses():
    return stats.genpareto.rvs(0.2, scale=3, size=400, random_state=np.random.default_rng(6))


def test_the_profile_interval_ends_where_the_likelihood_has_fallen_by_the_chi_square_quantile(excesses):
    tail = fit_gpd(excesses, threshold=0)
    best = stats.genpareto.nnlf((tail.shape, 0, tail.scale), excesses)
    for share in share_limits(tail, 60):
        profile = optimize.minimize_scalar(
            lambda shape, p=share: stats.genpareto.nnlf((shape, 0, shape * 60 / (p**-shape - 1)), excesses),
            bounds=(0.001, 1),
        )
        assert 2 * (profile.fun - best) == pytest.approx(K**2, rel=0.005)


def test_the_boundary_and_logarithm_intervals_against_corners_and_random_draws(excesses):
    tail = fit_gpd(excesses, threshold=0, interval="boundary")
    shape, scale, factor = tail.shape, tail.scale, (1 + tail.shape) / 400
    corners = [
        stats.genpareto.sf(40, shape + s * K * (1 + shape) / 20, scale=scale * (1 + s * K * (2 * factor) ** 0.5))
        for s in (-1, 1)
    ]
    assert share_limits(tail, 40) == pytest.approx(corners, rel=0.005)
    covariance = factor * np.array([[1 + shape, -1], [-1, 2]])
    shapes, logs = np.random.default_rng(1).multivariate_normal([shape, np.log(scale)], covariance, 400_000).T
    drawn = np.quantile(stats.genpareto.sf(40, shapes, scale=np.exp(logs)), stats.norm.cdf([-K, K]))
    assert share_limits(fit_gpd(excesses, threshold=0, interval="logarithm"), 40) == pytest.approx(drawn, rel=0.03)


@pytest.mark.parametrize("interval", ["profile", "boundary", "logarithm"])
def test_a_tail_that_ends_short_of_the_target_gives_zero_and_says_so(interval):
    found = fit_gpd(ideal(stats.genpareto(-0.4, scale=2), 500), threshold=0, interval=interval).extrapolate(
        50, **EXAMPLE
    )
    assert (found.rate_per_s.value, found.rate_per_s.low) == (0, 0)
    assert "no proof of safety" in found.warnings[0]


@pytest.mark.parametrize(
    "name", ["direct counting, 30 events", "EPOT, Pareto tail", "GPD profile, shape 0.1", "over wave height"]
)
def test_intervals_hold_a_known_rate(name):
    assert outcomes(name, 200)[0] >= 0.9


@pytest.mark.parametrize("fit", [fit_pareto, fit_gpd, fit_exponential])
def test_what_cannot_be_extrapolated_is_said(fit):
    for peaks, cause in (([], "too few"), (np.arange(1.0, 40), "too few"), (np.full(900, 7.0), "too few|all the same")):
        with pytest.raises(CannotEstimate, match=cause):
            fit(np.array(peaks))
    peaks = ideal(PARETO, 1000)
    found = fit(peaks).extrapolate(PARETO.isf(0.5), **EXAMPLE)
    assert found.counted and "no extrapolation" in found.warnings[0]
    assert found.rate_per_s.low < found.rate_per_s.value == pytest.approx(500 / 141_600)


def test_counting_against_tables():
    assert counting.counted_rate(10, exposure_s=1) == Estimate(
        10, pytest.approx(4.795, abs=1e-3), pytest.approx(18.390, abs=1e-3)
    )
    assert counting.counted_rate(0, exposure_s=1) == Estimate(0, 0, pytest.approx(3.689, abs=1e-3))
    all_failed = counting.first_failure_rate(np.full(10, 0.1), failures=10)
    assert (all_failed.low, all_failed.high) == pytest.approx((9.591 / 2, 34.170 / 2), abs=1e-3)
    fraction = counting.fraction_failing(3, runs=20)
    assert (fraction.low, fraction.high) == pytest.approx(stats.binomtest(3, 20).proportion_ci())
    assert probability_within(Estimate(1e-4, 0, 1e-3), exposure_s=1e4).value == pytest.approx(1 - 1 / math.e)


def test_the_highest_level_has_more_than_30_events():
    assert counting.highest_level(np.arange(100) + 0.37) == 69.3
    with pytest.raises(CannotEstimate, match="no level has more than 30"):
        counting.highest_level(np.arange(1.0, 31))


def test_envelope_peaks_are_the_crests_of_the_groups():
    time = np.arange(0, 2000, 0.25)
    groups = np.sin(np.pi * time / 200) ** 2 * (10 + time // 200)
    peaks = envelope_peaks(Record((1 + groups) * np.cos(2 * np.pi * time / 10), 0.25))
    assert peaks.values == pytest.approx(11 + np.arange(10))
    assert peaks.times_s == pytest.approx(100 + 200 * np.arange(10))


def test_the_excursion_in_which_the_ship_capsizes_is_an_event():
    roll = np.append(10 * np.sin(np.arange(480) * np.pi / 12), [0, 20, 50, 95, 150, 180, -175])
    assert capsize_index(roll, angle=90) == 483
    assert capsize_index(np.append(roll, 10), angle=90) is None
    assert envelope_peaks(Record(roll[:484], 0.5)).values.max() == 95


def test_of_peaks_within_the_decorrelation_time_the_largest_stays():
    peaks = Peaks(np.array([5.0, 7, 6, 3, 4, 4]), np.array([0.0, 40, 80, 200, 400, 420]), 500)
    assert list(declustered(peaks, decorrelation_s=50).values) == [7, 3, 4]


def test_data_sets_never_overlap_whatever_the_length_of_the_runs():
    runs = [
        Peaks(start + np.arange(size, dtype=float), np.arange(size, dtype=float), size)
        for start, size in ((0, 3), (3, 4), (7, 18))
    ]
    assert [list(found) for found in data_sets(runs, exposure_s=7)] == [list(range(n, n + 7)) for n in (0, 7, 14)]


def test_extrapolation_over_wave_height_recovers_its_line_and_declines_without_one():
    heights, exposures = np.array([9.0, 10, 12]), np.full(3, 1e6)
    events = exposures * np.exp(-5 - 450 / heights**2)
    found = extrapolate_over_wave_height(heights, events, exposures, target_m=6)
    assert (found.a, found.b, found.rate_per_s.value) == pytest.approx((5, 450, math.exp(-17.5)))
    for counts, cause in ((events * [0, 1, 1], "three heights"), (events[::-1], "do not rise")):
        with pytest.raises(CannotEstimate, match=cause):
            extrapolate_over_wave_height(heights, counts, exposures, target_m=6)
