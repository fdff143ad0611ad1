"""Synthetic motions on which intervals are hard to get right. They share no code with any estimator.

Each function gives independent stationary runs, a row for each, at a step of `DT_S`.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

Runs = NDArray[np.float64]

DT_S = 0.5
_ROLL = 2 * np.pi / 12
_GRAVITY, _KNOT = 9.80665, 1852 / 3600


def gaussian_roll(
    rng: np.random.Generator, *, runs: int, duration_s: float, damping: float, period_s: float = 12.0
) -> Runs:
    """White noise through a damped oscillator (an AR(2) process), scaled by its analytic variance to σ = 1."""
    frequency = 2 * np.pi / period_s
    radius = np.exp(-damping * frequency * DT_S)
    a1, a2 = 2 * radius * np.cos(frequency * np.sqrt(1 - damping**2) * DT_S), -(radius**2)
    variance = (1 - a2) / ((1 + a2) * ((1 - a2) ** 2 - a1**2))
    run_up = max(1000, round(4 / (damping * frequency * DT_S)))
    noise = rng.standard_normal((runs, run_up + round(duration_s / DT_S)))
    return np.asarray(lfilter([1], [1, -a1, -a2], noise)[:, run_up:] / np.sqrt(variance))


def with_slow_drift(rng: np.random.Generator, *, runs: int, duration_s: float, period_s: float = 150.0) -> Runs:
    """Half its variance is at 12 s with 15% damping, and half at `period_s` with 8%."""
    waves = gaussian_roll(rng, runs=runs, duration_s=duration_s, damping=0.15)
    drift = gaussian_roll(rng, runs=runs, duration_s=duration_s, damping=0.08, period_s=period_s)
    return np.asarray((waves + drift) / np.sqrt(2))


def following_seas(
    rng: np.random.Generator, *, runs: int, duration_s: float, speed_kn: float = 15.0, period_s: float = 10.0
) -> Runs:
    """A Bretschneider sea that is met from astern, so that its energy piles up at g/4U. Its σ is 1."""
    modal = 2 * np.pi / period_s
    frequency = np.linspace(0.55 * modal, 2.5 * modal, max(200, round(duration_s / 3)))
    density = frequency**-5 * np.exp(-1.25 * (modal / frequency) ** 4)
    phases = np.outer(frequency - frequency**2 * speed_kn * _KNOT / _GRAVITY, np.arange(0, duration_s, DT_S))
    first, second = rng.standard_normal((2, runs, len(frequency))) * np.sqrt(density / density.sum())
    return np.asarray(first @ np.cos(phases) + second @ np.sin(phases))


def softening_roll(rng: np.random.Generator, *, runs: int, duration_s: float) -> Runs:
    """With 5% damping, and a restoring moment that flattens as tanh does. Its unit is the angle at which it bends."""
    moment = 0.11 * gaussian_roll(rng, runs=runs, duration_s=duration_s + 300, damping=0.3).T.copy()
    return _integrated(lambda step, roll: _ROLL**2 * (moment[step] - np.tanh(roll)), moment.shape, duration_s, 0.05, 0)


def parametric_roll(rng: np.random.Generator, *, runs: int, duration_s: float, variation: float = 0.25) -> Runs:
    """In degrees. GM varies at random about half the roll period, by this share as its σ, and roll comes in bursts."""
    length = duration_s + 900
    change = variation * gaussian_roll(rng, runs=runs, duration_s=length, damping=0.1, period_s=6).T.copy()
    slope = 0.1 * rng.standard_normal(change.shape)

    def moment(step: int, roll: Runs) -> Runs:
        return np.asarray(_ROLL**2 * (slope[step] - (1 + change[step]) * roll))

    return _integrated(moment, change.shape, duration_s, 0.02, 0.005)


def _integrated(
    moment: Callable[[int, Runs], Runs], shape: tuple[int, ...], duration_s: float, damping: float, quadratic: float
) -> Runs:
    """By central differences, from rest. Only the last `duration_s` is kept."""
    history, roll, rate = np.empty(shape), np.zeros(shape[1]), np.zeros(shape[1])
    for step in range(shape[0]):
        friction = DT_S * (damping * _ROLL + quadratic * np.abs(rate) / 2)
        rate = ((1 - friction) * rate + DT_S * moment(step, roll)) / (1 + friction)
        history[step] = roll = roll + DT_S * rate
    return history[-round(duration_s / DT_S) :].T.copy()
