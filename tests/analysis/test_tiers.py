"""The bounds on a passing rate, and the memory that a campaign takes."""

import tracemalloc

import numpy as np
import pytest
from scipy import stats

from vva_analysis.extrapolation.campaign import run_campaign
from vva_analysis.extrapolation.envelope import Peaks
from vva_analysis.extrapolation.epot import fit_pareto
from vva_analysis.extrapolation.tiers import passing_bounds


@pytest.mark.parametrize(("count", "bounds"), [(50, (0.88, 1.0)), (100, (0.90, 0.99)), (200, (0.92, 0.98))])
def test_the_published_bounds(count, bounds):
    assert tuple(map(float, passing_bounds(count, 0.95))) == bounds


@pytest.mark.parametrize("count", [1, 7, 333, 5000])
@pytest.mark.parametrize("confidence", [0.8, 0.9, 0.99])
def test_bounds_for_any_count_and_confidence(count, confidence):
    expected = stats.binom.ppf([(1 - confidence) / 2, (1 + confidence) / 2], count, confidence)
    assert [bound * count for bound in passing_bounds(count, confidence)] == list(expected)


def test_memory_does_not_grow_with_the_campaign():
    def peak_memory(hours):
        rng = np.random.default_rng(1)
        runs = (Peaks(10 * rng.random(500) ** -0.12, 144.0 * np.arange(500), 72_000) for _ in range(hours // 20))
        tracemalloc.start()
        assert len(run_campaign(runs, fit_pareto, target=30, data_set_s=144_000, dt_s=0.5).data_sets) == hours // 40
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    # Holding the peaks of 2,000 hours would take 800 kB.
    assert peak_memory(2000) < peak_memory(200) + 100_000
