"""Roll decay: period, and damping against amplitude."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.signal import detrend, find_peaks

from vva_analysis.elemental.cleaning import denoised, despiked, noise_of
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats, Indices

_FEWEST_SWINGS = 4


@dataclass(frozen=True, eq=False)
class Swings:
    """Half the swing between successive extremes, which a drifting heel does not change, from the release on."""

    release_s: float
    times_s: Floats
    amplitudes_deg: Floats


@dataclass(frozen=True, eq=False)
class Decay:
    """The terms are those of φ'' + 2 ζ ω φ' + β φ' |φ'| + ω² φ = 0, with β for radians. They use the whole decay."""

    release_s: float
    band_deg: tuple[float, float]
    period_s: float
    damping_ratio: float
    linear_damping_ratio: float
    quadratic_damping: float
    amplitudes_deg: Floats
    damping_ratios: Floats


def free_swings(roll_deg: Floats, dt_s: float) -> Swings:
    """The decay starts at the largest swing, and ends where it is disturbed or lost in the noise."""
    roll_deg = despiked(roll_deg)
    size, noise = float(np.ptp(roll_deg)), noise_of(roll_deg)
    if size == 0:
        raise CannotEstimate("this is no roll decay: the roll never changes")
    cycles = 3 + int(np.argmax(np.abs(np.fft.rfft(detrend(roll_deg)))[3:]))
    smooth = denoised(roll_deg, within=0.002 * size, most=len(roll_deg) / cycles / 3)
    # A heavily damped roll has few large extremes, and needs its small ones too.
    places = _extremes(smooth, 0.04 * size)
    places = places if len(places) >= _FEWEST_SWINGS + 2 else _extremes(smooth, max(0.001 * size, 3 * noise))
    if len(places) < _FEWEST_SWINGS + 2:
        raise CannotEstimate(f"this is no roll decay that can be measured: it has only {len(places)} extremes")
    swings = np.abs(np.diff(smooth[places]))
    release = int(np.argmax(swings >= 0.999 * swings.max()))
    # The first extreme was pushed or held there, so its time tells nothing.
    free = places[release + 1 :]
    if len(free) <= _FEWEST_SWINGS:
        raise CannotEstimate("this is no roll decay: the roll is largest near the end of the record")
    half_period = float(np.median(np.diff(free[:8])))
    moments, values = np.array([_vertex(roll_deg, place, half_period) for place in free]).T
    amplitudes, steps = np.abs(np.diff(values)) / 2, np.diff(moments)
    # What noise alone can do to an amplitude is no disturbance.
    scatter = noise / math.sqrt(max(3, half_period / 4))
    regular = (np.abs(steps / half_period - 1) < 0.25) & (amplitudes > 15 * scatter)
    regular[1:] &= amplitudes[1:] < 1.05 * np.minimum.accumulate(amplitudes)[:-1] + 5 * scatter
    loss = -np.diff(np.log(amplitudes))
    regular[1:] &= loss < 0.1 + 3 * abs(np.median(loss[:8])) + 5 * scatter / amplitudes[1:]
    count = int(np.cumprod(regular).sum())
    if count < _FEWEST_SWINGS or amplitudes[count:].max(initial=0) > amplitudes[0] * 0.7 > amplitudes[count - 1]:
        raise CannotEstimate("this is no roll decay: after its largest swing the roll does not die away regularly")
    if amplitudes[count - 1] > 0.99 * amplitudes[0]:
        raise CannotEstimate("this is no roll decay, or one without damping: the roll keeps its amplitude")
    release_s = float(max(places[release], moments[0] - half_period) * dt_s)
    return Swings(release_s, (moments[:count] + steps[:count] / 2) * dt_s, amplitudes[:count])


def roll_decay(swings: Swings, *, between_deg: tuple[float, float] | None = None) -> Decay:
    """Damping depends on amplitude, so two decays are comparable only over the same band."""
    amplitudes = swings.amplitudes_deg
    low, high = sorted(between_deg or (amplitudes.min(), amplitudes.max()))
    inside = np.flatnonzero((amplitudes >= low) & (amplitudes <= high))
    if len(inside) < 3:
        raise CannotEstimate(
            f"only {len(inside)} swings lie between {high:.3g}° and {low:.3g}°; "
            f"the decay runs from {amplitudes[0]:.3g}° to {amplitudes[-1]:.3g}°"
        )
    half_period_s = np.polyfit(inside, swings.times_s[inside], 1)[0]
    cycle_amplitudes = np.sqrt(amplitudes[:-2] * amplitudes[2:])
    ratios = _damping_ratio(np.log(amplitudes[:-2] / amplitudes[2:]))
    varies = np.ptp(amplitudes) > 1e-3 * high
    slope, linear = np.polyfit(np.radians(cycle_amplitudes), ratios, 1) if varies else (0, ratios.mean())
    return Decay(
        release_s=swings.release_s,
        band_deg=(float(amplitudes[inside].max()), float(amplitudes[inside].min())),
        period_s=float(2 * half_period_s),
        damping_ratio=float(_damping_ratio(-2 * np.polyfit(inside, np.log(amplitudes[inside]), 1)[0])),
        linear_damping_ratio=float(linear),
        quadratic_damping=float(3 * math.pi / 4 * slope),
        amplitudes_deg=cycle_amplitudes,
        damping_ratios=ratios,
    )


def _extremes(roll: Floats, prominence: float) -> Indices:
    # Padding lets a record start at its release.
    padded = np.concatenate([[np.median(roll)], roll])
    return np.sort(np.concatenate([find_peaks(sign * padded, prominence=prominence)[0] for sign in (1, -1)])) - 1


def _damping_ratio(decrement: Floats) -> Floats:
    return np.asarray(decrement / np.hypot(2 * np.pi, decrement))


def _vertex(values: Floats, place: int, half_period: float) -> tuple[float, float]:
    """Moment and value of an extreme, from a parabola through its neighbours, which averages out noise."""
    reach = max(1, round(half_period / 8))
    near = np.arange(max(0, place - reach), min(len(values), place + reach + 1))
    curvature, slope, level = np.polyfit(near - place, values[near], 2)
    shift = float(np.clip(-slope / (2 * curvature), -reach, reach)) if curvature else 0.0
    return place + shift, float(level + slope * shift + curvature * shift**2)
