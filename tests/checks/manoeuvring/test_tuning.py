"""Tuned and withheld manoeuvres, yaw rates without dimension, and a drift angle near zero. All runs are synthetic."""

import math

import pytest

import analytic_runs as runs
from analytic_runs import write_table
from builders import criteria, criterion, judged, outcomes, reload, start
from trials import add_named, both

TUNING = {"check": "manoeuvring-tuning"}
ADJUSTED = [{"parameter": "Nr", "nominal": -0.049, "value": -0.05, "uncertainty": 0.005, "reason": "Overshoot."}]


def stops(vva):
    """Under constant deceleration each index goes as the stopping time: 2% too long in C1, and 25% short in C2."""
    both(vva, "stopping", runs.stop(), runs.stop(stop_s=510))
    both(vva, "stopping", runs.stop(approach_kn=10, stop_s=400), runs.stop(approach_kn=10, stop_s=300), "C2")


def test_a_good_fit_cannot_hide_a_poor_prediction(vva):
    checks = [TUNING, {"check": "manoeuvring-errors"}, TUNING | {"tolerance_percent": 26}]
    start(vva, conditions=2, criteria=checks, manoeuvring_model={"tuned_on": "C1"})
    stops(vva)
    assert outcomes(vva) == ["fail", "pass", "pass"]
    assert "2.0% over 3 tuned values in deep water and 25.0% over 3 withheld" in criterion(vva)["reason"]
    vva("runs", "exclude", "*C2*", "--reason", "Awkward.")
    assert outcomes(vva) == ["review"] * 3


def test_there_is_a_reservation_unless_something_is_known_to_be_withheld(vva):
    names = ("manoeuvring-errors", "manoeuvring-documentation", "stopping")
    checks = [{"check": name, "reserve_tuning": on} for on in (True, False) for name in names] + [TUNING]
    start(vva, conditions=3, criteria=checks)
    stops(vva)
    for model, said, outcome in (
        ({"tuned_on": ["C1", "C2"]}, "No manoeuvre was withheld", "review"),
        ({"adjustments": ADJUSTED}, "does not say on which", "not-assessed"),
        ({"forces": "b4"}, "does not say on which", "not-assessed"),
        ({"adjustments": ADJUSTED, "tuned_on": ["C2"]}, "", "fail"),
        ({"adjustments": ADJUSTED, "tuned_on": []}, "", "pass"),
    ):
        checks[-1] = TUNING | {"tolerance_percent": 30 if outcome == "review" else 20}
        reload(vva, conditions=3, criteria=checks, manoeuvring_model=model)
        *reserving, tuning = criteria(vva)
        assert [len(found["reservations"]) for found in reserving] == [bool(said)] * 3 + [0] * 3
        assert said in "".join(reserving[0]["reservations"]) and tuning["outcome"] == outcome
    assert "unknown condition 'C9'" in reload(vva, conditions=3, manoeuvring_model={"tuned_on": "C9"}, status=2).err


def test_loose_files_give_the_two_summary_errors(vva):
    for name, stop_s in (("a", 500), ("a_sim", 510), ("b", 400), ("b_sim", 300)):
        write_table(f"{name}.csv", **runs.stop(approach_kn=15 if "a" in name else 10, stop_s=stop_s))
    tuned = ("analyse", "tuning", "--tuned", "stopping=a.csv,a_sim.csv")
    found = vva(*tuned, "--withheld", "stopping=b.csv,b_sim.csv", "--json").json
    assert (found["tuned"]["summary"], found["withheld"]["mean"]) == pytest.approx((2, -25), abs=0.05)
    assert (found["outcome"], vva(*tuned, "--json").json["outcome"]) == ("fail", "review")
    write_table("c.csv", **runs.stop(stop_s=502))
    assert vva(*tuned, "--withheld", "stopping=c.csv,a_sim.csv", "--json").json["withheld"] is None
    assert "named twice" in vva(*tuned, "--withheld", "stopping=a.csv,b_sim.csv", status=2).err
    assert "a kind and two files" in vva(*tuned, "--withheld", "b.csv", status=2).err


def test_yaw_rates_without_dimension_are_reported_and_counted_once(vva):
    checks = [{"check": "turning"}, {"check": "zigzag"}, {"check": "manoeuvring-errors"}]
    parts = {"conditions": [{"id": "C1", "speed_kn": 15}], "criteria": checks}
    start(vva, **parts)
    both(vva, "turning", runs.turn(drift_deg=10), runs.turn(radius_m=440, drift_deg=10))
    both(vva, "zigzag", runs.zigzag(dt_s=0.1), runs.zigzag(dt_s=0.1, lag_s=31))
    without = criterion(vva, 2)["reason"]
    reload(vva, vessel={"length_m": 200}, **parts)
    turning, zigzag, errors = criteria(vva)
    turn, swings = ({c["key"]: c for c in found["conditions"][0]["channels"]} for found in (turning, zigzag))
    # With no loss of speed, r′ is the length over the radius.
    assert [turn["yaw_rate"][side]["value"] for side in ("model", "simulation")] == pytest.approx(
        [0.5, 200 / 440], 1e-3
    )
    for key in ("first_yaw_rate", "second_yaw_rate"):
        expected = swings[f"{key}_deg_s"]["model"]["value"] * math.pi / 180 * 200 / (15 * 1852 / 3600)
        assert (swings[key]["model"]["value"], swings[key]["outcome"]) == (pytest.approx(expected), "not-assessed")
    assert errors["reason"] == without


def test_a_loose_turn_has_its_yaw_rate_without_dimension_and_the_floor_on_its_drift(vva):
    test, simulation = (write_table(f"{d}.csv", **runs.turn(drift_deg=d, radius_m=400 + d)) for d in (0.1, 0.5))
    found = vva("analyse", "turning", test, "--simulation", simulation, "--length", 200, "--json").json
    assert (found["yaw_rate"], found["comparison"]["outcome"]) == (pytest.approx(0.5, 1e-3), "pass")


@pytest.mark.parametrize(("simulated", "expected"), [(0.5, "pass"), (4, "fail")])
def test_a_drift_angle_near_zero_decides_only_without_the_floor(vva, simulated, expected):
    names = ("turning", "manoeuvring-errors")
    start(vva, criteria=[{"check": name, "drift_floor_deg": floor} for floor in (0, 5) for name in names])
    both(vva, "turning", runs.turn(drift_deg=0.1), runs.turn(radius_m=401, drift_deg=simulated))
    assert outcomes(vva) == ["fail", "fail", expected, expected]


def test_nor_does_it_decide_a_study(vva):
    studies = [{"check": "convergence"}, {"check": "sensitivity", "limit_percent": 5}]
    start(
        vva, criteria=[study | {"test": "turning", "drift_floor_deg": floor} for floor in (0, 5) for study in studies]
    )
    for n, (variant, drift) in enumerate(
        (("", 0.1), ("Nr=+10%", 0.2), ("step=1", 0.11), ("step=2", 0.14), ("step=4", 0.26))
    ):
        turn = runs.turn(radius_m=400 + 0.01 * 2**n, drift_deg=drift, degrees=450)
        add_named(vva, f"run{n}", "turning", turn, *(("--variant", variant) if variant else ()))
    assert outcomes(vva) == ["fail", "fail", "pass", "pass"]


def test_a_tuned_condition_stays_tuned_under_a_new_name(vva):
    start(vva, conditions=2, criteria=[TUNING], manoeuvring_model={"tuned_on": "C1"})
    stops(vva)
    vva("rename", "condition", "C1", "Stop")
    assert "2.0% over 3 tuned values" in criterion(vva)["reason"]


def scope(vva):
    vva("assess")
    return vva("status", "--json").json["intended_uses"][0]["scope"]


def test_the_scope_has_only_the_conditions_that_were_compared(vva):
    conditions = [{"id": "C1"}, {"id": "C2"}, {"id": "C3", "water": "shallow"}, {"id": "C4"}]
    parts = {"conditions": conditions, "manoeuvring_model": {"tuned_on": []}}
    start(vva, criteria=[TUNING | {"water": "deep"}], **parts)
    stops(vva)
    both(vva, "stopping", runs.stop(stop_s=450), runs.stop(stop_s=200), "C3")
    unseen = {"C3": "not-assessed", "C4": "not-assessed"}
    assert scope(vva) == {"inside": ["C1"], "outside": {"C2": "fail"} | unseen}
    errors = {"check": "manoeuvring-errors", "water": "deep"}
    reload(vva, criteria=[errors, {"check": "panel-vote", "about": ["AC1"]}], **parts)
    assert scope(vva) == {"inside": ["C1", "C2"], "outside": unseen}
    reload(vva, criteria=[{"check": "manoeuvring-documentation"}], **parts)
    assert not scope(vva)["inside"]
    reload(vva, criteria=[{"check": "manoeuvring-documentation"}, judged("pass")], **parts)
    assert not scope(vva)["outside"]


@pytest.mark.parametrize(
    ("angle", "described", "withheld"),
    [(10, {"speed_kn": 15.2}, False), (-10, {}, True), (20, {}, True), (10, {"loading": "Ballast"}, True)],
)
def test_a_repeat_of_a_tuned_manoeuvre_is_not_withheld_even_outside_the_use(vva, angle, described, withheld):
    first = {"id": "C1", "speed_kn": 15, "loading": "Full"}
    parts = {"conditions": [first, first | {"id": "C2"} | described], "use": {"conditions": ["C2"]}}
    checks = [TUNING, {"check": "zigzag", "reserve_tuning": True}]
    start(vva, criteria=checks, manoeuvring_model={"tuned_on": "C1"}, **parts)
    assert criterion(vva)["outcome"] == "not-assessed"
    both(vva, "zigzag", *(runs.zigzag(dt_s=0.2, angle=angle, gain=gain) for gain in (0.052, 0.053)), "C2")
    assert (criterion(vva)["outcome"] == "pass") == ("loading" in described)
    both(vva, "zigzag", runs.zigzag(dt_s=0.2), runs.zigzag(dt_s=0.2, gain=0.051))
    tuning, zigzag = criteria(vva)
    assert (tuning["outcome"], not zigzag["reservations"]) == ("pass" if withheld else "review", withheld)


def test_a_manoeuvre_that_is_simulated_at_another_speed_shows_no_prediction(vva):
    start(vva, criteria=[TUNING | {"tolerance_percent": 90}], manoeuvring_model={"tuned_on": []})
    both(vva, "stopping", runs.stop(), runs.stop(approach_kn=10))
    assert outcomes(vva) == ["review"] and "another approach speed" in criterion(vva)["warnings"][0]
