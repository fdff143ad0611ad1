"""Times the GPD fit and the reference model beside their baselines. Prints the table in docs/performance.md."""

import time

import numpy as np
from scipy import stats
from scipy.integrate import solve_ivp

from vva_analysis.extrapolation.gpd_likelihood import fit_shape_and_scale
from vva_analysis.reference import RollModel, Seaway, Ship, bretschneider, integrate_roll
from vva_analysis.reference.ensemble import simulate_roll
from vva_analysis.reference.seakeeping import slope_transfer
from vva_analysis.reference.waves import GRAVITY, Components

ROLL = RollModel(natural_period_s=12, damping_ratio=0.05, quadratic_damping=0.4, vanishing_angle_deg=60)
SHIP = Ship(length_m=150, draught_m=5.5, roll=ROLL, wave_slope_factor=0.8)
SEA = Seaway(wave_height_m=8, modal_period_s=14)
RUN_S, DT_S = 1800, 0.5


def best_of(repeats, work):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def gpd_row(size):
    rng = np.random.default_rng(size)
    samples = [stats.genpareto.rvs(shape, scale=2, size=size, random_state=rng) for shape in (-0.3, -0.1, 0.1, 0.3) * 3]
    ours_s, ours = best_of(5, lambda: [fit_shape_and_scale(sample) for sample in samples])
    theirs_s, theirs = best_of(2, lambda: [stats.genpareto.fit(sample, floc=0) for sample in samples])
    for sample, (shape, scale), other in zip(samples, ours, theirs, strict=True):
        assert abs(shape - other[0]) < 1e-3
        assert stats.genpareto.nnlf((shape, 0, scale), sample) <= stats.genpareto.nnlf(other, sample) + 1e-9
    ours_ms, theirs_ms = (1000 * seconds / len(samples) for seconds in (ours_s, theirs_s))
    return f"| GPD fit, {size:,} values | {ours_ms:.2f} ms | {theirs_ms:.0f} ms | {theirs_s / ours_s:.0f}× |"


def model_row():
    """The baseline sums 240 wave components, as the ITTC example does, at a tolerance that gives no smaller error."""
    frequency, step = np.linspace(0.26, 0.9, 240, retstep=True)
    variance = bretschneider(frequency, wave_height_m=SEA.wave_height_m, modal_period_s=SEA.modal_period_s) * step
    waves = Components(frequency**2 / GRAVITY, frequency, variance, 0, DT_S)
    amplitude = np.sqrt(2 * variance) * np.abs(slope_transfer(SHIP, SEA, waves))
    phase = np.random.default_rng(1).uniform(0, 2 * np.pi, 240)
    natural, vanishing = 2 * np.pi / ROLL.natural_period_s, np.radians(ROLL.vanishing_angle_deg)

    def slope(t, state):
        roll, rate = state
        moment = amplitude @ np.cos(frequency * t + phase) - roll * (1 - (roll / vanishing) ** 2)
        return rate, natural**2 * moment - (
            2 * ROLL.damping_ratio * natural + ROLL.quadratic_damping * abs(rate)
        ) * rate

    def solved(tolerance):
        return solve_ivp(
            slope, (0, RUN_S), (0, 0), t_eval=np.arange(0, RUN_S, DT_S), rtol=tolerance, atol=tolerance / 1000
        ).y[0]

    exact = solved(1e-9)
    excitation = np.cos(np.outer(np.arange(0, RUN_S + 0.1, DT_S / 2), frequency) + phase) @ amplitude
    our_error = np.abs(integrate_roll(ROLL, excitation[None], dt_s=DT_S)[0][0] - exact).max()
    tolerance = min(t for t in (1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6) if np.abs(solved(t) - exact).max() >= our_error)
    theirs = RUN_S / 3600 / best_of(5, lambda: solved(tolerance))[0]
    rng = np.random.default_rng(2)
    seconds, ensemble = best_of(5, lambda: simulate_roll(SHIP, SEA, runs=2000, duration_s=RUN_S, dt_s=DT_S, rng=rng))
    ours = ensemble.durations_s.sum() / 3600 / seconds
    return (
        f"| reference model (baseline rtol {tolerance:g}) | {ours:,.0f} h/s | {theirs:.1f} h/s | {ours / theirs:.0f}× |"
    )


print("| work | vva | baseline | ratio |\n|---|---|---|---|", *map(gpd_row, (100, 1000, 10_000)), model_row(), sep="\n")
