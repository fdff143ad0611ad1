"""The equivalence and type 2 tests, against scipy and their formulas."""

import numpy as np
import pytest
from scipy import stats

from vva_analysis.acceptance.comparisons import equivalence, type_two
from vva_analysis.estimate import Estimate


def test_the_equivalence_test_is_welchs():
    rng = np.random.default_rng(1)
    model, simulation = rng.normal(20, 1, 10), rng.normal(21, 2, 14)
    estimates = [
        Estimate(s.mean(), *stats.t.interval(0.9, len(s) - 1, s.mean(), stats.sem(s))) for s in (model, simulation)
    ]
    found = equivalence(model=estimates[0], simulation=estimates[1], freedoms=(9, 13), confidence=0.9, limit=2)
    assert found.critical_significance == pytest.approx(
        stats.ttest_ind(simulation - 2, model, equal_var=False, alternative="less").pvalue
    )
    assert found.critical_difference == pytest.approx(
        stats.ttest_ind(simulation, model, equal_var=False).confidence_interval(0.9).high
    )


def test_the_type_2_formula_for_equal_numbers_of_records():
    found = type_two([3, 4, 5, 4], [4, 6, 4, 6])
    assert (found.difference, found.detectable) == pytest.approx((1, 1.645 * np.sqrt((2 / 3 + 4 / 3) / 4)), rel=1e-3)
    assert type_two([3, 4, 5, 4], [4, 6, 4, 6], beta=0.05).detectable == pytest.approx(2 * found.detectable)
