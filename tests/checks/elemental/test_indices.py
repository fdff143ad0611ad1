"""The elemental tests that reduce a run to indices, in a project. Above all, what must not pass."""

import numpy as np
import pytest

import analytic_runs
import analytic_runs as runs
from analytic_runs import turn
from builders import ROLL, criteria, criterion, import_ready, outcomes, pair, reload, start
from trials import TURNING, add, add_named, both, with_gap

WAVE = {"name": "wave", "unit": "m"}


@pytest.mark.parametrize(
    ("check", "kind", "make", "near", "far"),
    [
        ("roll-decay", "roll-decay", runs.decay, {"damping": 0.033}, {"damping": 0.02}),
        ("zigzag", "zigzag", lambda **shape: runs.zigzag(dt_s=0.1, **shape), {"lag_s": 32}, {"lag_s": 60}),
        ("turning", "turning", runs.turn, {"radius_m": 440}, {"radius_m": 500}),
        ("acceleration", "acceleration", runs.acceleration, {"lag_s": 220}, {"lag_s": 260}),
        ("stopping", "stopping", runs.stop, {"stop_s": 450}, {"stop_s": 350}),
        ("regular-rao", "regular-waves", runs.regular, {"rao": 4.4}, {"phase_deg": -90}),
        ("irregular-rao", "irregular", runs.irregular, {"seed": 2, "damping": 0.32}, {"seed": 3, "damping": 0.5}),
    ],
)
def test_each_check_passes_a_near_simulation_and_fails_a_far_one(vva, check, kind, make, near, far):
    settings = {"tolerances": {"drift_angle_deg": 1}} if check == "turning" else {}
    start(vva, channels=[ROLL, {"name": "wave", "unit": "m"}], criteria=[{"check": check} | settings])
    assert criterion(vva)["outcome"] == "not-assessed"
    both(vva, kind, make(), make(**near))
    assert criterion(vva)["outcome"] == "pass"
    add(vva, kind, make(**far), "--code-version", "2", source="simulation")
    assert criterion(vva)["outcome"] == "fail"


def test_a_drift_direction_is_compared_round_the_circle(vva):
    start(vva, criteria=[{"check": "turning-in-waves", "indices": ["drift_distance_m", "drift_direction_deg"]}])
    both(vva, "turning-in-waves", runs.turn(current=-0.5 + 0.05j), runs.turn(current=-0.5 - 0.05j, speed=8.1))
    found = criterion(vva)
    assert found["outcome"] == "pass"
    assert found["conditions"][0]["channels"][-1]["difference"]["value"] == pytest.approx(11.42, abs=0.05)


@pytest.mark.parametrize(
    ("simulation", "reason"),
    [
        (runs.turn(degrees=120), "short of 180°"),
        (runs.turn(side=-1, drift_deg=10), "not the same test"),
        (runs.turn(degrees=300, drift_deg=10), "simulation gives no steady radius"),
    ],
)
def test_a_simulation_that_is_not_the_test_cannot_pass(vva, simulation, reason):
    start(vva, criteria=[TURNING])
    both(vva, "turning", runs.turn(drift_deg=10.5), simulation)
    found = criterion(vva)
    assert (found["outcome"], reason in found["reason"]) == ("review", True)


def test_a_condition_without_its_simulation_bars_a_pass(vva):
    start(vva, conditions=2, criteria=[TURNING])
    both(vva, "turning", runs.turn(drift_deg=10), runs.turn(radius_m=410, drift_deg=10))
    assert criterion(vva)["outcome"] == "pass"
    add(vva, "turning", runs.turn(radius_m=300), condition="C2")
    assert criterion(vva)["outcome"] == "review"
    assert "condition C2: has no simulation run of kind turning" in vva("check", status=1).out


def test_scattered_repeats_cannot_pass(vva):
    start(vva, criteria=[TURNING | {"indices": "advance_m"}])
    both(vva, "turning", runs.turn(radius_m=370), runs.turn())
    add(vva, "turning", runs.turn(radius_m=430))
    found = criterion(vva)
    assert (found["outcome"], "repeats leave it uncertain" in found["reason"]) == ("review", True)


def test_a_short_repeat_hides_no_index(vva):
    start(vva, criteria=[TURNING])
    both(vva, "turning", runs.turn(drift_deg=10), runs.turn(drift_deg=14))
    add(vva, "turning", runs.turn(drift_deg=10, radius_m=401, degrees=300))
    assert "Drift angle is over-predicted" in criterion(vva)["reason"]


def test_a_response_that_cannot_be_judged_bars_a_pass(vva):
    start(
        vva, channels=[ROLL, {"name": "heave", "unit": "m", "physical_limit": 5}], criteria=[{"check": "regular-rao"}]
    )
    model, simulation = runs.regular(), runs.regular(rao=4.1)
    model["heave"], simulation["heave"] = (
        np.random.default_rng(1).normal(0, 0.01, len(model["time"])),
        simulation["wave"],
    )
    both(vva, "regular-waves", model, simulation)
    found = criterion(vva)
    assert (found["outcome"], "heave does not follow the wave" in found["reason"]) == ("review", True)


def test_tolerances_are_tailored_by_index(vva):
    start(
        vva,
        criteria=[
            {"check": "roll-decay", "tolerances": {"period_s": "5%"}},
            {"check": "roll-decay", "tolerances": {"period_s": 1.5}},
        ],
    )
    both(vva, "roll-decay", runs.decay(), runs.decay(period_s=13))
    assert [criterion(vva, n)["outcome"] for n in (0, 1)] == ["fail", "pass"]
    assert (
        "did you mean 'period_s'" in reload(vva, criteria=[{"check": "roll-decay", "indices": "period"}], status=2).err
    )
    assert "unknown condition 'C9'" in reload(vva, criteria=[{"check": "roll-decay", "conditions": "C9"}], status=2).err


def test_elemental_runs_stay_out_of_the_four_boxes(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 10, 10))
    both(vva, "roll-decay", runs.decay(), runs.decay(damping=0.01), "C2")
    add(vva, "roll-decay", runs.decay(period_s=9))
    found = criterion(vva)
    assert (found["outcome"], [c["id"] for c in found["conditions"]]) == ("pass", ["C1"])
    assert found["conditions"][0]["channels"][0]["model"]["value"] == 10


@pytest.mark.parametrize(
    ("check", "kind", "model", "simulation"),
    [
        ("turning", "turning", lambda: turn(drift_deg=10), lambda: turn(radius_m=405, drift_deg=10)),
        ("roll-decay", "roll-decay", analytic_runs.decay, lambda: analytic_runs.decay(damping=0.031)),
        ("regular-rao", "regular-waves", analytic_runs.regular, lambda: analytic_runs.regular(rao=4.1)),
        ("irregular-rao", "irregular", analytic_runs.irregular, lambda: analytic_runs.irregular(2)),
    ],
)
def test_a_simulation_that_breaks_down_passes_no_elemental_test(vva, check, kind, model, simulation):
    start(vva, channels=[ROLL, WAVE], criteria=[{"check": check}])
    add_named(vva, "m", kind, model(), source="model")
    add_named(vva, "sound", kind, simulation())
    assert outcomes(vva) == ["pass"]
    vva("runs", "exclude", "sound.csv", "--reason", "To make room.")
    add_named(vva, "broken", kind, with_gap(simulation(), slice(-20, None)))
    (found,) = criteria(vva)
    assert found["outcome"] == "review" and "breaks down" in found["reason"]
