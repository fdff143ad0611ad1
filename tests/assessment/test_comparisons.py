"""The other comparisons of Smith and Zuzick (2015). Roll's physical limit is 100."""

import numpy as np
import pytest
from scipy import stats

from builders import criterion, import_ready, import_run, pair, roll, start, write_run
from vva_analysis.acceptance.comparisons import equivalence, type_two
from vva_analysis.estimate import Estimate
from vva_analysis.reference.known_roll import peaks_by_loop

OVERLAP, LIMIT, EQUIVALENCE = (
    {"check": "interval-overlap"},
    {"check": "difference-limit", "limit_percent": 4},
    {"check": "equivalence", "limit_percent": 4},
)


@pytest.mark.parametrize(
    ("check", "simulation", "within", "outcome"),
    [
        (OVERLAP, 22, 1, "pass"),
        (OVERLAP, 22.1, 1, "fail"),
        (OVERLAP, 22, 4, "null"),
        (LIMIT, 22.5, 1, "pass"),
        (LIMIT, 17.3, 1, "null"),
        (LIMIT, 16, 1, "fail"),
        (EQUIVALENCE, 22.5, 1, "pass"),
        (EQUIVALENCE, 22.7, 1, "null"),
        (EQUIVALENCE | {"significance": 0.1}, 22.7, 1, "pass"),
        (EQUIVALENCE, 25, 1, "fail"),
        (EQUIVALENCE | {"direction": "under"}, 25, 1, "pass"),
        (EQUIVALENCE | {"direction": "under"}, 15, 1, "fail"),
        ({"check": "type-2", "allowable_percent": 20}, 20, 1, "null"),
    ],
)
def test_outcomes(vva, check, simulation, within, outcome):
    start(vva, criteria=[check])
    import_ready(vva, pair("C1", 20, simulation, within=within))
    assert criterion(vva)["conditions"][0]["outcome"] == outcome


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


@pytest.mark.parametrize(("factor", "allowable", "outcome"), [(1.01, 20, "pass"), (1.01, 5, "null"), (1.1, 20, "fail")])
def test_type_2_on_runs(vva, factor, allowable, outcome):
    start(vva, criteria=[{"check": "type-2", "allowable_percent": allowable}])
    for n, variance in enumerate([90, 100, 110] * 2):
        source, size = ("model", 1) if n < 3 else ("simulation", factor)
        import_run(vva, write_run(f"{n}.csv", roll(n) / roll(n).std() * variance**0.5 * size), source=source)
    assert criterion(vva)["conditions"][0]["outcome"] == outcome


def test_percentiles_show_a_tail_that_the_middle_hides(vva):
    start(vva, criteria=[{"check": "percentiles", "at": [50, 97.5]}])
    model, simulation = roll(1, duration_s=20_000), roll(2, duration_s=20_000)
    import_run(vva, write_run("m.csv", model))
    import_run(
        vva,
        write_run("s.csv", np.where(abs(simulation) > 15, (simulation + 15 * np.sign(simulation)) / 2, simulation)),
        source="simulation",
    )
    middle, tail = criterion(vva)["conditions"][0]["channels"]
    peaks = peaks_by_loop(model - model.mean(), 0.1 * model.std())
    assert [middle["model"]["value"], tail["model"]["value"]] == pytest.approx(np.percentile(peaks, [50, 97.5]))
    assert (middle["outcome"], tail["outcome"]) == ("pass", "fail")
    assert tail["reason"].startswith("A97.5 of roll is under-predicted")
    assert len(vva("report", "--format", "html", "--json").json["files"]) == 4
