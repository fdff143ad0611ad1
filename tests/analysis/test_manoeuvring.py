"""Sensitivities, the IMO limits and the MMG model, on arrays."""

import math

import numpy as np
import pytest
from pytest import approx

from builders import ROOT
from vva.samples.files import read_campaign
from vva.samples.kvlcc2 import Recipe
from vva_analysis.elemental.turning import turning_circle
from vva_analysis.elemental.zigzag import zigzag
from vva_analysis.manoeuvring.imo import imo_items
from vva_analysis.manoeuvring.sensitivity import one_at_a_time, random_sampling
from vva_analysis.reference.mmg import manoeuvre


def test_sensitivities_of_a_power_law():
    def model(p):
        return {"y": p["a"] ** 2 / p["b"]}

    assert one_at_a_time(model, {"a": 3, "b": 2}, change=1e-5)["y"].by_parameter == approx({"a": 2, "b": -1}, rel=1e-4)
    found = random_sampling(
        model, {"a": 3, "b": 2}, uncertainties={"a": 0.01, "b": 0.02}, samples=2000, rng=np.random.default_rng(1)
    )
    assert found["y"].by_parameter == approx({"a": 2, "b": -1}, rel=0.02)
    assert found["y"].std == approx(math.hypot(0.02, 0.02), rel=0.05)


@pytest.mark.parametrize(("seconds", "limits"), [(8, [10, 25]), (20, [15, 32.5]), (40, [20, 40])])
def test_imo_overshoot_limits(seconds, limits):
    indices = {"rudder_deg": -10, "check_angle_deg": 10, "first_overshoot_deg": 15, "second_overshoot_deg": 30}
    assert [item.limit for item in imo_items("zigzag", indices, length_m=8 * seconds, speed_m_s=8)] == limits


def test_the_mmg_model_repeats_the_papers_simulation():
    ship = read_campaign(ROOT / "sample_projects/kvlcc2", Recipe).ship
    run = manoeuvre(ship, speed_m_s=7.974, rudder_deg=35, duration_s=500, dt_s=0.5)
    turn = turning_circle(run["x"], run["y"], run["heading"], run["rudder"], 0.5)
    assert (turn.advance_m / 320, turn.tactical_diameter_m / 320) == approx((3.31, 3.36), rel=0.1)
    run = manoeuvre(ship, speed_m_s=7.974, rudder_deg=10, check_deg=10, duration_s=600, dt_s=0.25)
    assert zigzag(run["heading"], run["rudder"], 0.25).overshoots_deg[:2] == approx((5.2, 15.8), abs=2)
