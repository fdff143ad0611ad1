"""Nominal 90% intervals must cover the truth about 90% of the time, where textbook intervals do not."""

import pytest

from vva_analysis.reference.known_roll import coverage


@pytest.mark.slow
@pytest.mark.parametrize("damping", [0.05, 0.15])
@pytest.mark.parametrize(("runs", "duration_s"), [(1, 1800), (6, 300), (10, 180), (20, 600)])
def test_intervals_cover_lightly_damped_roll_in_short_runs(damping, runs, duration_s):
    std, a90 = coverage(runs=runs, duration_s=duration_s, damping=damping)
    assert 0.85 <= std <= 0.95
    assert 0.85 <= a90 <= 0.95


def test_the_binomial_interval_covers_far_less():
    assert coverage(runs=6, duration_s=300, damping=0.05, a90_interval="binomial", trials=300)[1] < 0.7
