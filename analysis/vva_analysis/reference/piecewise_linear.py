"""Synthetic roll on a triangular GZ curve in white noise, whose rates of rare events are known from theory.

It imports nothing from the estimators that it is used to test. Angles are in degrees.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import quad

DT_S = 0.5
MAXIMUM_GZ, VANISHING, CAPSIZED = 20.0, 60.0, 90.0
_FREQUENCY = 2 * math.pi / 12
# The damping moment over the roll rate, at 5% of critical.
_DAMPING = 2 * 0.05 * _FREQUENCY
# What the standard deviation of roll would be if GZ rose for ever.
_SIGMA = 7.0
_FALL = MAXIMUM_GZ / (VANISHING - MAXIMUM_GZ)
_RUN_UP, _LOOK_AHEAD = 120, 40
# Beyond the maximum of GZ the motion is the sum of two exponentials, with these rates.
_GROWTH, _DECAY = (math.sqrt(_DAMPING**2 / 4 + _FALL * _FREQUENCY**2) + sign * _DAMPING / 2 for sign in (-1, 1))


@dataclass(frozen=True, eq=False)
class Rolling:
    """A row for each run. `roll` is NaN after a capsize. `kicks` are the changes that the sea makes in the rate."""

    roll: NDArray[np.float64]
    kicks: NDArray[np.float64]


def simulate(rng: np.random.Generator, *, runs: int, duration_s: float) -> Rolling:
    """By the leapfrog rule, with the damping and the noise of each step taken exactly."""
    steps, kept = _RUN_UP + round(duration_s / DT_S), math.exp(-_DAMPING * DT_S)
    kicks = rng.standard_normal((steps + _LOOK_AHEAD, runs)) * (_SIGMA * _FREQUENCY * math.sqrt(1 - kept**2))
    angle, rate = _SIGMA * rng.standard_normal(runs), _SIGMA * _FREQUENCY * rng.standard_normal(runs)
    # Beyond the last point the moment is zero, so that a capsized ship comes to rest without overflow.
    angles = np.array([-2 * CAPSIZED, -CAPSIZED, -MAXIMUM_GZ, MAXIMUM_GZ, CAPSIZED, 2 * CAPSIZED])
    upsetting = _FALL * (CAPSIZED - VANISHING)
    impulses = DT_S * _FREQUENCY**2 * np.array([0, upsetting, -MAXIMUM_GZ, MAXIMUM_GZ, -upsetting, 0])
    roll = np.empty((steps, runs))
    for step in range(steps):
        roll[step] = angle
        before = rate - np.interp(angle, angles, impulses)
        rate = kept * before + kicks[step]
        angle = angle + DT_S / 2 * (before + rate)
    roll[1:][np.logical_or.accumulate(np.abs(roll[:-1]) > CAPSIZED)] = np.nan
    return Rolling(roll[_RUN_UP:].T, kicks[_RUN_UP:].T)


def upcrossings(rolling: Rolling) -> tuple[NDArray[np.intp], NDArray[np.float64], NDArray[np.float64]]:
    """The run and time of each crossing of the maximum of GZ, and by how many rad/s its rate exceeds the critical one.

    The equation is linear from there on, so the ship capsizes just if its growing exponential is positive.
    """
    size = np.abs(rolling.roll)
    runs, steps = np.nonzero((size[:, :-1] < MAXIMUM_GZ) & (size[:, 1:] >= MAXIMUM_GZ))
    ahead = np.arange(1, _LOOK_AHEAD)
    sea = rolling.kicks[runs[:, None], steps[:, None] + ahead] @ np.exp(-_GROWTH * DT_S * (ahead - 0.5))
    angle, to_go = size[runs, steps + 1], VANISHING - size[runs, steps + 1]
    side = np.sign(rolling.roll[runs, steps + 1])
    # The mean rate over the last step, brought forward to its end.
    rate = (angle - size[runs, steps]) / DT_S * (1 - _DAMPING * DT_S / 2) + side * rolling.kicks[runs, steps] / 2
    rate -= DT_S / 2 * _FREQUENCY**2 * _FALL * to_go
    return runs, DT_S * (steps + 1.0), np.radians(rate + side * sea - _DECAY * to_go)


def true_rate(level: float) -> float:
    """Of spells in which roll reaches `level` on either side, per second. From the vanishing angle on, of capsize.

    The stationary density is exactly Boltzmann's, so Rice's formula gives the crossings. The factor of Mel'nikov and
    Meshkov counts those of one spell once, and Kramers' leaves out the ships that the sea throws back from the brink.
    """
    top = min(level, VANISHING)
    spread = 2 * quad(lambda angle: math.exp(-_energy(angle)), 0, VANISHING, points=[MAXIMUM_GZ])[0]
    crossings = 2 * _SIGMA * _FREQUENCY / math.sqrt(2 * math.pi) * math.exp(-_energy(top)) / spread
    swing = 2 * quad(lambda angle: math.sqrt(2 * max(0, _energy(top) - _energy(angle))), 0, top)[0]
    loss = _DAMPING * swing / (_SIGMA * _FREQUENCY)
    once = quad(lambda x: math.log1p(-math.exp(-loss * (x * x + 0.25))) / (x * x + 0.25), 0, math.inf)[0]
    beyond = _GROWTH / (_FREQUENCY * math.sqrt(_FALL)) if level >= VANISHING else 1.0
    return float(crossings * math.exp(once / math.pi) * beyond)


def _energy(angle: float) -> float:
    """The area under the GZ curve, over twice the mean kinetic energy."""
    if angle <= MAXIMUM_GZ:
        return angle**2 / 2 / _SIGMA**2
    return (MAXIMUM_GZ * VANISHING - _FALL * (VANISHING - angle) ** 2) / 2 / _SIGMA**2
