"""Nonlinear measures of systems with published values, and the manoeuvring analyses that take no file."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from builders import ROOT
from vva.samples.files import read_campaign
from vva.samples.kvlcc2 import Recipe
from vva_analysis.elemental.turning import turning_circle
from vva_analysis.elemental.zigzag import zigzag
from vva_analysis.manoeuvring.imo import imo_items
from vva_analysis.manoeuvring.sensitivity import one_at_a_time, random_sampling
from vva_analysis.nonlinear import attractor, invariants
from vva_analysis.nonlinear.bifurcations import SteadyResponse, bifurcations, steady_response
from vva_analysis.reference.mmg import manoeuvre


def iterated(step):
    values = [0.1, 0.2]
    for _ in range(6000):
        values.append(step(values[-1], values[-2]))
    return np.array(values[100:])


HENON = iterated(lambda x, before: 1 - 1.4 * x * x + 0.3 * before)
LOGISTIC = iterated(lambda x, _: 4 * x * (1 - x))


def test_henon_map():
    # Grassberger and Procaccia (1983): D2 1.21 and K2 0.325. Rosenstein et al. (1993): exponent 0.418.
    points = attractor.embed(HENON, dimension=2, delay=1)
    assert invariants.correlation_dimension(points, exclusion=1) == approx(1.21, abs=0.06)
    assert invariants.lyapunov_exponent(points, exclusion=1, horizon=20) == approx(0.418, rel=0.1)
    assert invariants.correlation_entropy(attractor.embed(HENON, dimension=7, delay=1), exclusion=1) == approx(
        0.325, rel=0.15
    )


def test_logistic_map():
    points = attractor.embed(LOGISTIC, dimension=2, delay=1)
    assert invariants.lyapunov_exponent(points, exclusion=1, horizon=20) == approx(math.log(2), rel=0.05)


def test_lorenz_attractor():
    def rates(_, s):
        return 10 * (s[1] - s[0]), s[0] * (28 - s[2]) - s[1], s[0] * s[1] - 8 / 3 * s[2]

    x = solve_ivp(rates, (0, 320), (1, 1, 20), t_eval=np.arange(20, 320, 0.03), rtol=1e-6).y[0]
    assert invariants.correlation_dimension(attractor.embed(x, dimension=4, delay=5), exclusion=30) == approx(
        2.05, abs=0.2
    )


def test_a_sine_recurs_each_period_and_has_a_one_point_section():
    signal = np.sin(2 * np.pi * np.arange(400) / 20)
    first, second = attractor.recurrences(attractor.embed(signal, dimension=2, delay=5), rate=0.04)
    assert set((first - second) % 20) == {0}
    values, slopes = attractor.poincare_section(signal[20:], period=20)
    assert (values[1:], slopes[1:]) == (approx(0, abs=1e-9), approx(2 * np.pi / 20, rel=1e-3))


def test_the_folds_of_duffings_equation_by_harmonic_balance():
    def amplitudes(w):
        roots = np.roots([0.075**2, 2 * 0.075 * (1 - w * w), (1 - w * w) ** 2 + (0.1 * w) ** 2, -0.25])
        return np.sqrt(np.sort(roots[np.abs(roots.imag) < 1e-9].real))

    several = [w for w in np.arange(0.8, 1.8, 0.001) if len(amplitudes(w)) == 3]
    found = bifurcations(
        [SteadyResponse(w, amplitudes(w)[end], 1) for w in np.arange(0.8, 1.8, 0.02) for end in (0, -1)]
    )
    assert [low <= fold <= high for (low, high), fold in zip(found.folds, (several[0], several[-1]), strict=True)] == [
        True,
        True,
    ]


def test_a_sharp_linear_resonance_is_no_fold():
    sweep = [SteadyResponse(w, 1 / abs(1 - w * w + 0.06j * w), 1) for w in np.arange(0.7, 1.3, 0.02)]
    assert bifurcations(sweep).folds == ()


@pytest.mark.parametrize(("force", "multiple"), [(0.20, 1), (0.28, 2), (0.29, 4), (0.50, 0)])
def test_period_doubling_in_the_two_well_oscillator(force, multiple):
    # Jordan and Smith, Nonlinear Ordinary Differential Equations, chapter 13.
    def rates(t, s):
        return s[1], s[0] - s[0] ** 3 - 0.3 * s[1] + force * math.cos(1.2 * t)

    x = solve_ivp(rates, (0, 500), (1, 0), t_eval=np.arange(0, 500, 0.1), rtol=1e-7, atol=1e-9).y[0]
    assert steady_response(x, 0.1, period_s=2 * math.pi / 1.2).multiple == multiple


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
