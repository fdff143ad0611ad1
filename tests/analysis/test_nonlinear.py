"""Nonlinear measures and bifurcations of systems with published values."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from vva_analysis.nonlinear import attractor, invariants
from vva_analysis.nonlinear.bifurcations import SteadyResponse, bifurcations, steady_response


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
