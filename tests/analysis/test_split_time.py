"""The split-time metric, and the nonlinear roll of the reference model that it is tried on."""

from dataclasses import replace

import numpy as np
import pytest

from vva_analysis.extrapolation.counting import counted_rate
from vva_analysis.extrapolation.exponential import fit_exponential
from vva_analysis.extrapolation.split_time import Upcrossings, independent_metrics, perturb
from vva_analysis.reference import RollModel, Seaway, Ship, integrate_roll
from vva_analysis.reference.ensemble import RollEnsemble, simulate_roll
from vva_analysis.reference.qualitative import backbone_from_gz, simulated_backbone, swept_response

MODEL = RollModel(natural_period_s=12, damping_ratio=0.04, quadratic_damping=0.15, vanishing_angle_deg=45)
SHIP = Ship(length_m=150, draught_m=5.5, roll=MODEL, wave_slope_factor=0.8)
FREQUENCY, VANISHING = 2 * np.pi / 12, np.radians(45)


def in_calm_water(model, initial_rate):
    calm = np.zeros((2401, 1))
    roll, rate, _ = integrate_roll(model, calm.T, dt_s=0.05, initial_rate=initial_rate)
    return RollEnsemble(model, 0.05, roll, rate, calm, 0)


@pytest.mark.parametrize("initial_rate", [0.2, -0.2, 0.35])
def test_without_damping_the_critical_rate_is_that_of_the_separatrix(initial_rate):
    level = 0.3
    found = perturb(
        in_calm_water(replace(MODEL, damping_ratio=0, quadratic_damping=0), initial_rate),
        level=level,
        horizon_s=40,
        convergence_limit_s=10,
    )
    potential = FREQUENCY**2 * (level**2 - level**4 / (2 * VANISHING**2))
    assert found.rates == pytest.approx(np.sqrt(initial_rate**2 - potential), abs=1e-4)
    assert found.critical_rates == pytest.approx(
        FREQUENCY * (VANISHING**2 - level**2) / (np.sqrt(2) * VANISHING), abs=5e-4
    )
    assert (found.metric > 1).all() == (initial_rate == 0.35)


def test_a_perturbation_dies_out_at_the_rate_of_the_damping():
    found = perturb(
        in_calm_water(replace(MODEL, damping_ratio=0.1, quadratic_damping=0), 0.2),
        level=0.3,
        horizon_s=40,
        convergence_limit_s=200,
    )
    # The difference starts near the vanishing angle, and its envelope is known to within a period.
    assert found.convergence_s[0] == pytest.approx(np.log(VANISHING / 0.005) / (0.1 * FREQUENCY), abs=12)


def test_a_restart_without_a_perturbation_repeats_the_run():
    ensemble = simulate_roll(
        SHIP, Seaway(wave_height_m=6, modal_period_s=15), runs=3, duration_s=600, dt_s=0.5, rng=np.random.default_rng(1)
    )
    again = ensemble.restarted(np.arange(3), np.full(3, 100.0), ensemble.roll[:, 200], ensemble.rate[:, 200], 300)
    assert again == pytest.approx(ensemble.roll[:, 201:501], abs=1e-9)


def test_a_cluster_lasts_until_its_perturbations_have_died_out():
    times, metric = np.array([0.0, 10, 50, 200, 5]), np.array([0.5, 0.7, 0.6, 0.4, 0.9])
    upcrossings = Upcrossings(np.array([0, 0, 0, 0, 2]), times, metric, np.ones(5), np.array([100.0, 5, 5, 5, 5]))
    assert [list(run.values) for run in independent_metrics(upcrossings, np.full(3, 300))] == [
        pytest.approx([0.7, 0.4]),
        [],
        pytest.approx([0.9]),
    ]


def test_split_time_agrees_with_counted_capsizes():
    sea = Seaway(wave_height_m=10.5, modal_period_s=15)
    long = simulate_roll(SHIP, sea, runs=3000, duration_s=1800, dt_s=0.5, rng=np.random.default_rng(1))
    counted = counted_rate(int(np.isnan(long.roll[:, -1]).sum()), exposure_s=long.durations_s.sum())
    short = simulate_roll(SHIP, sea, runs=200, duration_s=1800, dt_s=0.5, rng=np.random.default_rng(2))
    metrics = np.concatenate(
        [run.values for run in independent_metrics(perturb(short, level=np.radians(27)), short.durations_s)]
    )
    found = fit_exponential(metrics).extrapolate(1, exposure_s=short.durations_s.sum(), dt_s=0.5)
    assert counted.high < 1.5 * counted.low
    assert not found.counted
    assert found.rate_per_s.low < counted.value < found.rate_per_s.high < 30 * found.rate_per_s.low


def test_the_backbone_curve_is_that_of_the_gz_curve():
    amplitudes = np.radians([1, 20, 40])
    angles = np.linspace(0, np.pi / 2, 2001)
    # The period as the integral of dφ/φ' over a quarter cycle, with φ = a sin θ.
    quarters = [
        np.trapezoid(1 / np.sqrt(1 - (a / VANISHING) ** 2 * (1 + np.sin(angles) ** 2) / 2), angles) for a in amplitudes
    ]
    assert backbone_from_gz(MODEL, amplitudes) == pytest.approx(4 * np.array(quarters) / FREQUENCY)
    assert simulated_backbone(MODEL, amplitudes, dt_s=0.25) == pytest.approx(
        4 * np.array(quarters) / FREQUENCY, rel=1e-3
    )


def test_the_response_curve_folds_below_resonance_on_the_harmonic_balance():
    # In steeper waves the upper branch nears the vanishing angle, where a balance of one harmonic no longer holds.
    tuning, slope = np.linspace(0.6, 1.2, 25), np.radians(3.5)
    rising, falling = swept_response(MODEL, tuning * FREQUENCY, wave_slope=slope)
    folded = falling > 1.3 * rising
    assert folded.any() and tuning[folded].max() < 1
    amplitudes = np.linspace(0.01, VANISHING, 5000)
    for ratio, lowest, highest in zip(tuning, rising, falling, strict=True):
        stiffness = 1 - 0.75 * (amplitudes / VANISHING) ** 2 - ratio**2
        damping = 2 * 0.04 * ratio + 8 / (3 * np.pi) * 0.15 * amplitudes * ratio**2
        roots = amplitudes[1:][np.diff(amplitudes * np.hypot(stiffness, damping) > slope)]
        # The balance leaves out the third harmonic, which is a few percent at these amplitudes.
        assert all(np.abs(roots / amplitude - 1).min() < 0.05 for amplitude in (lowest, highest))
