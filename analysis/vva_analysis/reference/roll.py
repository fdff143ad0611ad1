"""Nonlinear roll with one degree of freedom.

    φ'' + 2 ζ ω φ' + β φ' |φ'| + ω² φ (1 − (φ/φv)²) = ω² α(t)

with natural frequency ω, damping ratio ζ, quadratic damping β, angle of vanishing stability φv and effective wave
slope α. Angles are in radians.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from vva_analysis.motions.record import Floats

# A value for each of many runs, or for one.
Runs = TypeVar("Runs", Floats, float)


@dataclass(frozen=True, kw_only=True)
class RollModel:
    natural_period_s: float
    damping_ratio: float
    quadratic_damping: float
    vanishing_angle_deg: float


def capsize_angle(model: RollModel) -> float:
    return 1.5 * math.radians(model.vanishing_angle_deg)


def integrate_roll(
    model: RollModel,
    wave_slope: Floats,
    *,
    dt_s: float,
    initial_roll: float | Floats = 0.0,
    initial_rate: float | Floats = 0.0,
) -> tuple[Floats, Floats, Floats]:
    """Roll, roll rate and roll acceleration by fourth-order Runge-Kutta, all runs at once.

    `wave_slope` has a row for each run and is sampled every half step. A run has capsized at its first sample beyond
    one and a half times the angle of vanishing stability, and is NaN after that.
    """
    limit = capsize_angle(model)
    slopes = np.ascontiguousarray(wave_slope.T)
    history = np.empty((3, (len(slopes) - 1) // 2, len(wave_slope)))
    roll, rate = (np.zeros(len(wave_slope)) + initial for initial in (initial_roll, initial_rate))
    for step in range(history.shape[1]):
        history[0, step], history[1, step] = roll, rate
        roll = np.where(np.abs(roll) > limit, np.nan, roll)
        roll, rate, history[2, step] = roll_step(model, roll, rate, slopes[2 * step : 2 * step + 3], dt_s)
    return history[0].T, history[1].T, history[2].T


def roll_step(
    model: RollModel, roll: Runs, rate: Runs, slopes: Sequence[Runs] | Floats, dt_s: float | Runs
) -> tuple[Runs, Runs, Runs]:
    """Roll and rate one step on, and the acceleration at its start. `slopes` are at its start, middle and end."""
    frequency = 2 * math.pi / model.natural_period_s
    softening = math.radians(model.vanishing_angle_deg) ** -2

    def acceleration(roll: Runs, rate: Runs, slope: Runs) -> Runs:
        # In place, because making temporary arrays would take most of the time.
        result = roll * roll
        result *= softening
        result -= 1
        result *= roll
        result += slope
        result *= frequency**2
        damping = abs(rate)
        damping *= model.quadratic_damping
        damping += 2 * model.damping_ratio * frequency
        damping *= rate
        result -= damping
        return result

    half = dt_s / 2
    first = acceleration(roll, rate, slopes[0])
    midway, second_rate = roll + half * rate, rate + half * first
    second = acceleration(midway, second_rate, slopes[1])
    third_rate = rate + half * second
    third = acceleration(roll + half * second_rate, third_rate, slopes[1])
    fourth = acceleration(roll + dt_s * third_rate, rate + dt_s * third, slopes[2])
    middle = second + third
    start = first + middle
    return roll + dt_s * (rate + dt_s / 6 * start), rate + dt_s / 6 * (start + middle + fourth), first
