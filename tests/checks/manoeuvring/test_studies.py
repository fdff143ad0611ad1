"""The integrator's accuracy, convergence and sensitivity, on loose files and in a project."""

import math

import numpy as np
import pytest
from pytest import approx

import analytic_runs as runs
from analytic_runs import turn, write_table
from builders import criteria, criterion, outcomes, start
from trials import TURNING, add, add_named, both

STUDIES = [{"check": "convergence", "test": "turning"}, {"check": "sensitivity", "test": "turning", "limit_percent": 9}]


def test_eulers_method_is_of_first_order(vva):
    files = []
    for step in (0.5, 1, 2):
        count = np.arange(300 / step)
        files.append(write_table(f"{step}.csv", time=step * count, response=3 * (1 - (1 - step / 60) ** count)))
    found = vva("analyse", "integrator", *files, "--time-constant", 60, "--gain", 3, "--json").json
    assert found["order"] == approx(1, abs=0.02)
    assert (found["errors_percent"][0], found["outcome"]) == (approx(100 * 0.5 / 60 / 2 / math.e, rel=0.01), "fail")


@pytest.mark.parametrize("damping", [0, 0.2, 1, 2])
def test_a_second_order_step_agrees_with_scipy(vva, damping):
    from scipy.signal import step

    time, response = step(([0.25], [1, damping, 0.25]), T=np.arange(0, 60, 0.1))
    path = write_table("step.csv", time=time, response=response)
    found = vva("analyse", "integrator", path, "--period", 4 * math.pi, "--damping", damping, "--json").json
    assert (found["outcome"], found["errors_percent"][0]) == ("pass", approx(0, abs=1e-6))


def test_convergence_finds_the_order_and_the_limit(vva):
    steps = (0.1, 0.25, 0.5)
    files = [write_table(f"{h}.csv", **runs.turn(radius_m=400 + 800 * h**2, dt_s=h)) for h in steps]
    found = vva("analyse", "convergence", *files, "--test", "turning", "--json").json
    radius = found["indices"]["steady_radius_m"]
    assert (radius["order"], radius["extrapolated"], radius["error_percent"]) == approx((2, 400, 800 / 408), rel=1e-3)
    assert found["outcome"] == "fail"
    assert "three steps" in vva("analyse", "convergence", *files[:2], "--test", "turning", status=2).err


def test_sensitivity_from_runs(vva):
    shapes = ({}, {"radius_m": 440}, {"speed": 8.4})
    files = [write_table(f"{n}.csv", **runs.turn(**shape)) for n, shape in enumerate(shapes)]
    found = vva(
        "analyse", "sensitivity", *files, "--test", "turning", "--variant", "R=+10%", "--variant", "U=5%", "--json"
    ).json
    assert found["indices"]["advance_m"]["by_parameter"] == approx({"R": 1, "U": 0}, abs=1e-3)
    assert found["indices"]["yaw_rate_deg_s"]["by_parameter"] == approx({"R": -1 / 1.1, "U": 1}, abs=1e-3)


def test_copies_of_one_run_do_not_converge(vva):
    start(vva, criteria=[{"check": "convergence", "test": "turning"}])
    for step in (1, 2, 4):
        add(vva, "turning", runs.turn(), "--variant", f"step={step}", source="simulation")
    assert criterion(vva)["outcome"] == "review"


def test_a_variant_is_no_repeat_and_may_change_nothing(vva):
    start(
        vva,
        criteria=[TURNING | {"indices": "advance_m"}, {"check": "sensitivity", "test": "turning", "limit_percent": 30}],
    )
    both(vva, "turning", runs.turn(), runs.turn(radius_m=410, drift_deg=5))
    add(vva, "turning", runs.turn(radius_m=410, drift_deg=5), "--variant", "a=+10%", source="simulation")
    assert "copies of one" in criterion(vva, 1)["reason"]
    add(vva, "turning", runs.turn(radius_m=420, drift_deg=5), "--variant", "c=+10%", source="simulation")
    assert [criterion(vva, n)["outcome"] for n in (0, 1)] == ["pass", "pass"]
    add(vva, "turning", runs.turn(radius_m=800), "--variant", "b=+10%", source="simulation")
    assert [criterion(vva, n)["outcome"] for n in (0, 1)] == ["pass", "fail"]


def study(vva, condition, radius, spread):
    for variant, change in (("step=1", 1), ("step=2", 4), ("step=4", 16), ("", 0), ("Nr=+10%", 10)):
        run = turn(radius_m=radius + spread * change, drift_deg=10)
        add_named(vva, f"{condition}-{change}", "turning", run, "--variant", variant, condition=condition)


def test_a_study_keeps_a_condition_whose_variants_are_excluded(vva):
    start(vva, conditions=2, criteria=STUDIES)
    study(vva, "C1", 400, 0.1)
    study(vva, "C2", 300, 15)
    assert outcomes(vva) == ["fail", "fail"]
    vva("runs", "exclude", *(f"C2-{change}.csv" for change in (1, 4, 16, 10)), "--reason", "Awkward.")
    assert outcomes(vva) == ["review", "review"]


def test_one_short_variant_takes_no_index_out_of_a_study(vva):
    start(vva, criteria=STUDIES)
    study(vva, "C1", 400, 0.1)
    assert outcomes(vva) == ["pass", "pass"]
    for variant, radius in (("step=8", 406), ("Yv=+10%", 403)):
        short = {name: values[:1000] for name, values in turn(radius_m=radius, drift_deg=10).items()}
        add_named(vva, radius, "turning", short, "--variant", variant)
    assert all(
        result["outcome"] == "review" and "only some of the runs" in result["reason"] for result in criteria(vva)
    )
