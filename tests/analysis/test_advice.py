"""The advice is held to the rule that it advises on: make the change that it names, and judge again."""

import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from vva_analysis.acceptance import BoxLimits, four_box
from vva_analysis.acceptance.accuracy import accuracy, is_within
from vva_analysis.acceptance.many import CODES, shifted_outcomes
from vva_analysis.acceptance.slack import nearest_flip, times_needed
from vva_analysis.estimate import Estimate, combined_uncertainty
from vva_analysis.motions import Record, condition_statistics
from vva_analysis.motions.resampling import drawn_runs, resampled_shifts
from vva_analysis.reference.known_roll import DT_S, gaussian_roll

LIMITS = BoxLimits(small_motion=5, over_margin=3, under_margin=2, uncertainty=5)
WIDTH = st.floats(0.1, 6)
CASE = st.fixed_dictionaries(
    {"shift": st.floats(-9, 9), "below": WIDTH, "above": WIDTH, "std": st.floats(1, 9), "needs_4": st.booleans()}
)


def judged(shift, below, above, std, needs_4, limits=LIMITS):
    model, simulation = Estimate(20, 20 - below, 20 + above), Estimate(20 + shift, 19 + shift, 22 + shift)
    found = four_box(
        model=model, simulation=simulation, standard_deviations=(std, 0.5), limits=limits, box_1_needs_box_4=needs_4
    )
    return found, combined_uncertainty(model, simulation)


@settings(max_examples=400)
@given(CASE)
def test_no_smaller_change_alters_the_outcome_and_the_one_named_does(case):
    found, uncertainty = judged(**case)
    flip = nearest_flip(
        found, uncertainty=uncertainty, larger_std=case["std"], limits=LIMITS, box_1_needs_box_4=case["needs_4"]
    )
    assume(flip.distance > 1e-3)

    def outcomes(size):
        for shift, std, limit in np.ndindex(3, 3, 3):
            limits = BoxLimits(small_motion=5, over_margin=3, under_margin=2, uncertainty=5 + (limit - 1) * size)
            moved = {"shift": case["shift"] + (shift - 1) * size, "std": case["std"] + (std - 1) * size}
            yield judged(**case | moved, limits=limits)[0].outcome

    assert set(outcomes(0.999 * flip.distance)) == {found.outcome}
    assert set(outcomes(1.001 * flip.distance)) != {found.outcome}


@settings(max_examples=200)
@given(CASE)
def test_many_outcomes_at_once_are_those_of_the_four_boxes(case):
    rng = np.random.default_rng(1)
    shifts, deviations = rng.uniform(-6, 6, 20), rng.uniform(3, 7, 20)
    codes = shifted_outcomes(
        judged(**case)[0], shifts=shifts, larger_std=deviations, limits=LIMITS, box_1_needs_box_4=case["needs_4"]
    )
    singly = [
        judged(**case | {"shift": case["shift"] + shift, "std": std})[0].outcome
        for shift, std in zip(shifts, deviations, strict=True)
    ]
    assert codes.tolist() == [CODES[outcome] for outcome in singly]


def test_the_time_needed_is_the_analytic_one():
    sides = {"model": Estimate(20, 14, 26), "simulation": Estimate(20, 18, 22), "limit": 5}
    assert times_needed(fixed=3, **sides) == pytest.approx((36 + 4) / (25 - 9), rel=1e-5)
    assert times_needed(fixed=3, more_simulation=False, **sides) == pytest.approx(36 / (25 - 9 - 4), rel=1e-5)
    assert times_needed(fixed=3, more_model=False, **sides) is None
    assert times_needed(fixed=5, **sides) is None


def test_resampled_runs_scatter_as_fresh_runs_do():
    rng, fresh, spreads = np.random.default_rng(3), [], []
    for _ in range(150):
        found = condition_statistics(
            [Record(run, DT_S) for run in gaussian_roll(rng, runs=8, duration_s=600, damping=0.1)]
        )
        (shifts,) = resampled_shifts([found.by_run], drawn_runs(len(found.by_run.rows), draws=200, rng=rng))
        fresh.append((found.std.value, found.a90.value))
        spreads.append((shifts["std"].var(), shifts["a90"].var()))
    assert np.sqrt(np.mean(spreads, axis=0)) == pytest.approx(np.std(fresh, axis=0), rel=0.2)


def test_an_accuracy_report_by_hand():
    found = accuracy([Estimate(1, 0, 2), Estimate(4, 2, 6)])
    assert found.mean == Estimate(2.5, 1, 4)
    # The weights are 1/2 and 1/4.
    assert (found.weighted_mean.value, found.weighted_mean.low, found.weighted_mean.high) == pytest.approx(
        (2, 2 / 3, 10 / 3)
    )
    assert (found.differences, found.lower_limits[0.9], found.upper_limits[0.9]) == ((1, 4), (0, 2), (2, 6))
    for confidence, z in ((0.95, 1.959964), (0.99, 2.575829)):
        assert found.upper_limits[confidence] == pytest.approx((1 + z / 1.644854, 4 + 2 * z / 1.644854), rel=1e-5)
    assert accuracy([Estimate(1, 1, 1), Estimate(4, 2, 6)]).weighted_mean.value == 1
    assert is_within(-(2.4 - 2.0), 2.0) and not is_within(0.41, 2.0) and not is_within(math.ulp(1), 0)


def test_a_draw_has_the_statistics_of_the_runs_that_it_takes_in_each_channel():
    rng = np.random.default_rng(5)
    channels = [[scale * run for run in gaussian_roll(rng, runs=4, duration_s=6000, damping=0.1)] for scale in (1, 7)]
    channels = [[size * run for size, run in zip((0.9, 1, 1, 1.1), runs, strict=True)] for runs in channels]
    whole = [condition_statistics([Record(run, DT_S) for run in runs]) for runs in channels]
    taken = np.array([[1, 2], [1, 1], [1, 0], [1, 0]], float)
    for runs, found, shifts in zip(channels, whole, resampled_shifts([w.by_run for w in whole], taken), strict=True):
        drawn = [runs[0], runs[0], runs[1]]
        assert found.mean.value + shifts["mean"][0] == pytest.approx(np.mean(drawn))
        assert found.std.value + shifts["std"][0] == pytest.approx(np.std(drawn), rel=1e-4)
        a90 = condition_statistics([Record(run, DT_S) for run in drawn]).a90.value
        assert shifts["a90"][0] == pytest.approx(a90 - found.a90.value, rel=0.15)
