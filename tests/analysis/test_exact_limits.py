"""Exact upper limits, the oscillator on which they are measured, and the comparison of two rates."""

import math

import numpy as np
import pytest

from vva_analysis.estimate import Estimate
from vva_analysis.extrapolation.comparison import compare_rates
from vva_analysis.extrapolation.epot import fit_pareto
from vva_analysis.extrapolation.exponential import fit_exponential
from vva_analysis.extrapolation.rates import exact_upper_limit
from vva_analysis.extrapolation.tiers import TierRule, tier_2
from vva_analysis.reference import piecewise_linear
from vva_analysis.reference.known_tails import PARETO, outcomes_by_limits


def test_the_exact_limit_against_tables():
    # With 95% for each factor: χ² of 18 degrees has 2.5% below 8.231, and 10 events have an upper limit of 18.390.
    found = exact_upper_limit(3, mean_excess=0.5, size=10, exposure_s=100, confidence=0.95**2)
    assert found == pytest.approx(0.18390 * math.exp(-3 * 8.231 / (2 * 10 * 0.5)), rel=1e-3)


def test_a_pareto_tail_has_the_exact_limit_of_its_logarithm_and_keeps_the_rest():
    peaks = PARETO.ppf((np.arange(1000) + 0.5) / 1000)
    tail = fit_pareto(peaks)
    found = tail.extrapolate(40, exposure_s=1e5, dt_s=0.5)
    exact, printed = found.rate_with("exact"), found.rate_with("ittc")
    assert (exact.value, exact.low, printed) == (printed.value, printed.low, found.rate_per_s)
    logs = fit_exponential(np.log(peaks))
    assert logs.size == tail.size
    assert printed.high < exact.high == pytest.approx(logs.extrapolate(math.log(40), exposure_s=1e5, dt_s=0).exact_high)


def test_exact_limits_lie_below_the_truth_seldom_where_the_published_ones_do_so_too_often():
    exact, printed = outcomes_by_limits("split-time by prediction error, exponential tail", 400)
    assert exact[1] <= 0.05 < printed[1]


def test_the_oscillator_crosses_levels_as_often_as_rice_says():
    roll = np.abs(piecewise_linear.simulate(np.random.default_rng(1), runs=1000, duration_s=600).roll)
    crossings = np.count_nonzero((roll[:, :-1] < 14) & (roll[:, 1:] >= 14))
    # Twice σ, on either side, with a period of 12 s.
    assert crossings / 600_000 == pytest.approx(2 / 12 * math.exp(-2), rel=0.06)


def test_the_oscillator_has_the_rate_of_theory_in_spells():
    roll = np.abs(piecewise_linear.simulate(np.random.default_rng(2), runs=4000, duration_s=300).roll)
    expected = piecewise_linear.true_rate(35) * 4000 * 300
    assert np.count_nonzero((roll >= 35).any(axis=1)) == pytest.approx(expected, abs=3 * math.sqrt(expected))


def about(value, factor):
    return Estimate(value, value / factor, value * factor)


@pytest.mark.parametrize(
    ("simulation", "model", "overlap", "outcome"),
    [
        (about(2, 2), about(1, 2), True, "pass"),
        (about(2, 1.1), about(1, 1.1), False, "pass"),
        (about(1, 100), about(1, 2), True, "null"),
        (about(1, 2), about(30, 100), True, "null"),
        (about(1, 2), about(8, 2), False, "null"),
        (about(1, 2), about(30, 2), False, "fail"),
        (about(30, 2), about(1, 2), False, "fail"),
        (Estimate(0, 0, 0), Estimate(0, 0, 0), True, "null"),
        (Estimate(0, 0, 0.1), about(1, 2), False, "fail"),
    ],
)
def test_only_narrow_intervals_can_show_that_two_rates_agree(simulation, model, overlap, outcome):
    found = compare_rates(simulation=simulation, model=model, factor=10)
    assert (found.overlap, found.outcome) == (overlap, outcome)


def test_the_ratio_joins_the_sides_that_move_it_the_same_way():
    simulation, model = Estimate(2, 2 / math.e**3, 2 * math.e**5), Estimate(1, math.e**-12, math.e**4)
    ratio = compare_rates(simulation=simulation, model=model, factor=10).ratio
    assert (ratio.value, ratio.low, ratio.high) == pytest.approx((2, 2 / math.e**5, 2 * math.e**13))


@pytest.mark.parametrize(("below", "outcome"), [(0, "pass"), (4, "pass"), (6, "within-allowance"), (7, "fail")])
def test_an_upper_limit_alone_may_miss_half_as_often(below, outcome):
    # Of 50 trials at 2.5%, more than 4 misses have a chance of 0.8%, and more than 3 of 3.6%.
    estimates = [Estimate(0.5, 0.1, 0.95)] * below + [Estimate(4, 3, 5)] * (50 - below)
    found = tier_2(estimates, Estimate(1, 0.9, 1.1), TierRule(upper_within=10))
    assert (found.bounds, found.outcome) == ((0.92, 1), outcome)
