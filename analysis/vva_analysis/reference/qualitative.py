"""Qualitative validation of the roll model: does it show the nonlinear behaviour that its GZ curve implies?"""

from dataclasses import replace

import numpy as np
from scipy.special import ellipk

from vva_analysis.motions.record import Floats
from vva_analysis.reference.roll import RollModel, capsize_angle, integrate_roll, roll_step


def backbone_from_gz(model: RollModel, amplitudes: Floats) -> Floats:
    """The exact period of undamped free roll under the cubic GZ curve, by amplitude in radians."""
    softening = (amplitudes / np.radians(model.vanishing_angle_deg)) ** 2 / 2
    return np.asarray(model.natural_period_s * 2 / np.pi * ellipk(softening / (1 - softening)) / np.sqrt(1 - softening))


def simulated_backbone(model: RollModel, amplitudes: Floats, *, dt_s: float) -> Floats:
    """The period with which the model rolls when released, undamped, from each amplitude."""
    undamped = replace(model, damping_ratio=0, quadratic_damping=0)
    calm = np.zeros((len(amplitudes), round(20 * model.natural_period_s / dt_s) + 1))
    periods = []
    for roll in integrate_roll(undamped, calm, dt_s=dt_s, initial_roll=amplitudes)[0]:
        before = np.flatnonzero((roll[:-1] < 0) & (roll[1:] >= 0))
        periods.append(dt_s * np.diff(before - roll[before] / (roll[before + 1] - roll[before])).mean())
    return np.array(periods)


def swept_response(
    model: RollModel, frequencies: Floats, *, wave_slope: float, cycles: int = 30
) -> tuple[Floats, Floats]:
    """Steady amplitudes in regular waves as the frequency is stepped up, and as it is stepped down.

    Each step starts from the last, so the two differ where the response curve folds. NaN is a capsize.
    """
    per_cycle = 32
    slopes = (wave_slope * np.sin(np.pi * np.arange(2 * per_cycle * cycles + 1) / per_cycle)).tolist()
    limit, sweeps = capsize_angle(model), []
    for order in (frequencies, frequencies[::-1]):
        # Plain numbers, since for one run arrays would take ten times as long.
        roll, rate, amplitudes = 0.0, 0.0, []
        for frequency in order.tolist():
            dt_s, history = 2 * np.pi / frequency / per_cycle, []
            for start in range(0, len(slopes) - 1, 2):
                roll = np.nan if abs(roll) > limit else roll
                roll, rate, _ = roll_step(model, roll, rate, slopes[start : start + 3], dt_s)
                history.append(roll)
            amplitudes.append(np.abs(history[-2 * per_cycle :]).max())
        sweeps.append(np.array(amplitudes))
    return sweeps[0], sweeps[1][::-1]
