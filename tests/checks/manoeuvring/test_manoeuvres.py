"""The checks across a project's manoeuvres: their summary error, and the IMO limits."""

import pytest

import analytic_runs
import analytic_runs as runs
from analytic_runs import turn
from builders import criteria, criterion, outcomes, start
from trials import add_named, both


def test_a_short_simulation_leaves_the_summary_error_open(vva):
    start(vva, criteria=[{"check": "manoeuvring-errors"}])
    both(vva, "turning", runs.turn(), runs.turn(radius_m=401, degrees=300))
    assert criterion(vva)["outcome"] == "review"


@pytest.mark.parametrize(
    ("model", "simulation", "outcome"), [(260, 240, "fail"), (240, 260, "review"), (260, 270, "pass")]
)
def test_disagreement_on_an_imo_limit(vva, model, simulation, outcome):
    start(vva, vessel={"length_m": 100}, criteria=[{"check": "imo-limits"}])
    both(vva, "turning", runs.turn(radius_m=model), runs.turn(radius_m=simulation))
    assert criterion(vva)["outcome"] == outcome


def test_the_summary_error_is_kept_apart_by_water(vva):
    checks = [{"check": "manoeuvring-errors"}, {"check": "manoeuvring-errors", "water": "deep"}]
    start(vva, conditions=[{"id": "C1"}, {"id": "C2", "water": "shallow"}], criteria=checks)
    both(vva, "stopping", runs.stop(), runs.stop(stop_s=550))
    both(vva, "stopping", runs.stop(stop_s=400), runs.stop(stop_s=300), "C2")
    found = criterion(vva)
    assert "10.0% over 3 values in deep water and 25.0% over 3 values in shallow" in found["reason"]
    assert (found["outcome"], criterion(vva, 1)["outcome"]) == ("fail", "pass")


def test_excluding_a_failing_manoeuvre_or_naming_an_untested_one_gives_no_pass(vva):
    checks = [{"check": "manoeuvring-errors"}, {"check": "imo-limits"}]
    named = [check | {"conditions": ["C1", "C3"]} for check in checks]
    start(vva, conditions=3, vessel={"length_m": 100}, criteria=[*checks, *named])
    for condition, radii in (("C1", (200, 205)), ("C2", (400, 150))):
        for source, radius in zip(("model", "simulation"), radii, strict=True):
            add_named(
                vva,
                source + condition,
                "turning",
                turn(radius_m=radius, drift_deg=10),
                source=source,
                condition=condition,
            )
    assert outcomes(vva) == ["fail", "fail", "review", "review"]
    for run in ("modelC2.csv", "simulationC2.csv"):
        vva("runs", "exclude", run, "--reason", "Awkward.")
        assert [(result["outcome"], result["reservations"]) for result in criteria(vva)[:2]] == [
            ("review", ["Evidence was excluded from C2."])
        ] * 2


def test_a_misfiled_manoeuvre_that_is_moved_to_its_own_condition_is_not_lost(vva):
    start(vva, conditions=2, criteria=[{"check": "manoeuvring-errors"}])
    for source, radius, lag in (("model", 200, 30), ("simulation", 205, 31)):
        add_named(vva, f"turn-{source}", "turning", turn(radius_m=radius, drift_deg=10), source=source)
        zigzag = analytic_runs.zigzag(dt_s=0.1, lag_s=lag)
        add_named(vva, source, "zigzag", zigzag, source=source)
        vva("runs", "exclude", f"{source}.csv", "--reason", "Misfiled.")
        add_named(vva, source, "zigzag", zigzag, source=source, condition="C2")
    assert outcomes(vva) == ["pass"]
