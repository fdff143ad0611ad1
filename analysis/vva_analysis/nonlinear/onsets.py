"""On which side of a Hopf or a homoclinic bifurcation one run lies (Reed and Zuzick 2015, §2.2).

Each is told from the second half of the record. One that has not settled is undecided, and raises `CannotEstimate`.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from vva_analysis.elemental.cleaning import noise_of
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats, stretches
from vva_analysis.nonlinear.periods import about_line, peak_period

_GRAVITY = 9.80665
_FEWEST_SAMPLES = 60
_FEWEST_CYCLES = 6
_KEPT = 0.95
# From the first of the three parts to the last, a swing that closes on a limit cycle keeps over 7/11 of its amplitude.
_LOST = 0.6
_GROWN = 2
_REPEATS = 0.9
_FEWEST_WAVES = 5
_AT_CELERITY = 0.03
_SLOW_START = 0.85


@dataclass(frozen=True)
class Settled:
    """`size` is the final amplitude of an oscillation, or the mean speed among waves.

    `departure` is how far from its start the motion ends up, beyond its final swing.
    """

    beyond_onset: bool
    size: float
    period_s: float | None = None
    departure: float = 0.0


def self_oscillation(values: Floats, dt_s: float, *, least_amplitude: float) -> Settled:
    """Whether a regular oscillation keeps its amplitude or grows, over three equal parts of the second half."""
    late = _second_half(values)
    noise = noise_of(late)
    first, middle, last = (_amplitude(part, noise) for part in np.array_split(about_line(late), 3))
    period = peak_period(late) if last else math.inf
    few = _FEWEST_CYCLES * period > len(late)
    regular = not few and _repeats(about_line(late), period)
    departure = max(0.0, abs(float(late.mean() - np.median(values[:3]))) - last)
    if last < least_amplitude:
        # Noise and random disturbances rise and fall by chance, so more is asked of a motion that is not regular.
        clear, rising = last > max(1.5 * noise, least_amplitude / 50), first < middle < last > first / _KEPT
        before = _amplitude(about_line(values[len(values) // 3 : len(values) // 2]), noise)
        steadily = rising and before < first and last > _GROWN * before
        if (rising and regular) or (clear and (steadily or last > _GROWN * max(before, first))):
            raise CannotEstimate("its oscillation is small, but still growing")
        if _stops_dead(values, least_amplitude):
            raise CannotEstimate("it stops dead in full swing, as a stuck sensor does")
        if abs(np.subtract(*(part.mean() for part in np.array_split(late, 2)))) > 2 * least_amplitude:
            raise CannotEstimate("it drifts away")
        # A swing that is slower than the three parts shows only in its range.
        if np.ptp(late) > max(_GROWN * np.ptp(values[: len(values) // 2]), 10 * noise, least_amplitude / 25):
            raise CannotEstimate("its motion is small, but still growing")
        return Settled(False, last, None, departure)
    if few:
        raise CannotEstimate(f"its second half has fewer than {_FEWEST_CYCLES} cycles")
    if not regular:
        raise CannotEstimate("its motion is irregular")
    if last >= _KEPT * max(first, middle):
        return Settled(True, last, period * dt_s, departure)
    if last < _LOST * first and last < _KEPT * middle < _KEPT**2 * first:
        return Settled(False, last, None, departure)
    raise CannotEstimate("its oscillation is falling slowly, and may or may not last")


def surf_riding(speed_m_s: Floats, dt_s: float, *, celerity_m_s: float) -> Settled:
    """Whether the ship settles at the speed of the waves, or they go on overtaking it."""
    wave_period = math.tau * celerity_m_s / _GRAVITY / dt_s
    if len(speed_m_s) < 2 * _FEWEST_WAVES * wave_period:
        raise CannotEstimate(f"it lasts less than {2 * _FEWEST_WAVES} wave periods")
    share = uniform_filter1d(speed_m_s, max(1, round(wave_period / 2))) / celerity_m_s
    late = _second_half(share)
    mean, (before, final) = float(late.mean()), (float(part.std()) for part in np.array_split(late, 2))
    if abs(mean - 1) <= _AT_CELERITY and (final <= 0.005 or final <= min(0.8 * before, 0.05)):
        if share[: len(late)].min() > _SLOW_START:
            raise CannotEstimate("it starts near the waves' speed, so nothing shows that a slower ship would be caught")
        return Settled(True, mean * celerity_m_s)
    # More waves must pass than the last one before a capture.
    overtaken = (1 - mean) * len(late) / wave_period
    dips = stretches(late < (late.min() + late.max()) / 2)
    if overtaken >= 1.5 and len(dips) >= 2 and final > max(0.002, before / 4) and late.max() < 1 + _AT_CELERITY:
        return Settled(False, mean * celerity_m_s)
    raise CannotEstimate(f"at {mean:.0%} of the waves' celerity, it neither surges steadily nor settles at their speed")


def _second_half(values: Floats) -> Floats:
    if len(values) < _FEWEST_SAMPLES:
        raise CannotEstimate(f"it has fewer than {_FEWEST_SAMPLES} samples")
    return values[len(values) // 2 :]


def _amplitude(values: Floats, noise: float) -> float:
    """That of a sine with the variance that the noise leaves."""
    variance = float(values.var()) - noise**2 if np.ptp(values) > 1e-12 else 0.0
    return math.sqrt(2 * max(variance, 0))


def _repeats(values: Floats, period: float) -> bool:
    """After one cycle and after three, which a lightly damped response to random disturbances does not."""
    smooth, steps = uniform_filter1d(values, max(1, round(period / 8))), np.arange(len(values), dtype=float)
    for lag in (period, 3 * period):
        early = smooth[: len(values) - math.ceil(lag)]
        later = np.interp(steps[: len(early)] + lag, steps, smooth)
        if early @ later <= _REPEATS * math.sqrt((early @ early) * (later @ later)):
            return False
    return True


def _stops_dead(values: Floats, least_amplitude: float) -> bool:
    """Three cycles that keep their amplitude, and next to nothing two cycles later."""
    if not np.ptp(values):
        return False
    cycle = max(4, round(peak_period(values)))
    sizes = math.sqrt(2) * values[: len(values) // cycle * cycle].reshape(-1, cycle).std(axis=1)
    swinging, earlier, later = sizes[2:-2], sizes[:-4], sizes[4:]
    held = (earlier > least_amplitude) & (swinging > 0.8 * earlier) & (sizes[1:-3] < 1.25 * swinging)
    return bool((held & (later < 0.1 * swinging)).any())
