"""The other comparisons of Smith and Zuzick (2015). Roll's physical limit is 100."""

import numpy as np
import pytest

from builders import criterion, import_ready, import_run, pair, roll, start, write_run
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
