"""Nominal 90% intervals must cover the truth about 90% of the time, where textbook intervals do not."""

import numpy as np
import pytest

from vva_analysis.motions import condition_statistics
from vva_analysis.reference.known_roll import MOTIONS, campaigns, coverage


@pytest.mark.slow
@pytest.mark.parametrize("motion", MOTIONS)
def test_intervals_cover_every_motion_in_three_runs(motion):
    std, a90 = coverage(motion, runs=3, duration_s=600)
    assert 0.85 <= std <= 0.95
    assert 0.85 <= a90 <= 0.95


def test_the_binomial_interval_covers_far_less():
    assert coverage("5% damping", runs=6, duration_s=300, a90_interval="binomial", trials=300)[1] < 0.7


def test_following_seas_need_the_adaptive_intervals():
    """Their σ is 1 by construction."""
    trials = list(campaigns(MOTIONS["following seas"], runs=3, duration_s=600, trials=300))
    found = ([condition_statistics(runs, intervals=kind).std for runs in trials] for kind in ("plain", "adaptive"))
    plain, adaptive = (np.mean([std.low <= 1 <= std.high for std in stds]) for stds in found)
    assert plain < 0.8 and 0.85 <= adaptive <= 0.95


@pytest.mark.parametrize(
    ("motion", "runs", "least", "most"),
    [
        ("5% damping", 1, 0, 0.12),
        ("following seas", 1, 0.5, 1),
        ("intermittent parametric roll", 1, 0.85, 1),
        ("intermittent parametric roll", 3, 0, 0.05),
    ],
)
def test_the_warning_on_too_few_data_discriminates(motion, runs, least, most):
    trials = campaigns(MOTIONS[motion], runs=runs, duration_s=1800, trials=100)
    warned = ["too few for an honest interval" in " ".join(condition_statistics(each).warnings) for each in trials]
    assert least <= np.mean(warned) <= most
