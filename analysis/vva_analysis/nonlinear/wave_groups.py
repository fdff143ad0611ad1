"""Single realisations in a deterministic wave group, aligned on the wave (Reed and Zuzick 2015, §2.2)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d, minimum_filter1d
from scipy.signal import correlate, find_peaks

from vva_analysis.elemental.cleaning import denoised, noise_of
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats
from vva_analysis.nonlinear.periods import peak_period

_STEPS_A_PERIOD = 40


@dataclass(frozen=True, eq=False)
class Realisation:
    """One that `capsizes` ends at that moment. `period_s` is the waves'; the group runs from `start_s` to `end_s`."""

    wave: Floats
    roll: Floats
    dt_s: float
    capsizes: bool
    period_s: float
    start_s: float
    end_s: float

    @property
    def time_s(self) -> Floats:
        return self.dt_s * np.arange(len(self.wave), dtype=float)

    @property
    def duration_s(self) -> float:
        return self.dt_s * (len(self.wave) - 1)

    @property
    def height(self) -> float:
        """Of the highest wave that was recorded, from crest to trough."""
        window = round(self.period_s / self.dt_s)
        return float((maximum_filter1d(self.wave, window) - minimum_filter1d(self.wave, window)).max())


@dataclass(frozen=True)
class Alignment:
    """Adding `shift_s` to the second record's time gives the first's. Its wave is `scale` times as high.

    `misfit` is the share of the wave, in root mean square, that neither explains.
    """

    shift_s: float
    scale: float
    misfit: float


def realisation(wave: Floats, roll_deg: Floats, dt_s: float, *, capsized: bool, limit_deg: float) -> Realisation:
    """A ship has capsized if its record is known to end so, or where its roll reaches the limit."""
    beyond = np.flatnonzero(np.abs(roll_deg) >= limit_deg)
    kept = slice(beyond[0] + 1 if len(beyond) else None)
    wave, roll, capsizes = wave[kept], roll_deg[kept], capsized or bool(len(beyond))
    if len(wave) < 20 or not np.ptp(wave):
        raise CannotEstimate("it records no waves")
    period = peak_period(wave)
    if period < 8 or period > len(wave):
        raise CannotEstimate("it needs a whole wave, with eight samples or more to each")
    if not capsizes:
        if 0 < np.ptp(roll) < 20 * noise_of(roll):
            raise CannotEstimate("its roll hardly stands out from the noise")
        roll = denoised(roll, within=0.002 * np.ptp(roll), most=period / 4) if np.ptp(roll) else roll
    wave = denoised(wave - wave.mean(), within=0.002 * np.ptp(wave), most=period / 4)
    energy = np.cumsum(wave**2)
    start_s, end_s = dt_s * np.searchsorted(energy, energy[-1] * np.array([0.02, 0.98]))
    return Realisation(wave, roll, dt_s, capsizes, period * dt_s, float(start_s), float(end_s))


def align(first: Realisation, second: Realisation) -> Alignment:
    """By the greatest correlation of the waves up to where either record ends. Before one starts, its sea is calm."""
    dt_s = first.period_s / _STEPS_A_PERIOD
    ours, theirs = (np.interp(np.arange(0, run.duration_s, dt_s), run.time_s, run.wave) for run in (first, second))
    lags = np.arange(1 - len(theirs), len(ours))
    ends = np.minimum(len(ours), lags + len(theirs)) - 1
    energies = [np.cumsum(wave**2) for wave in (ours, theirs)]
    # The faint forerunners of a group are no match for anything.
    our_energy, their_energy = (np.maximum(energy, 1e-3 * energy[-1]) for energy in energies)
    likeness = correlate(ours, theirs) / np.sqrt(our_energy[ends] * their_energy[ends - lags])
    best = int(np.argmax(likeness))
    shift_s = dt_s * (lags[0] + _vertex(likeness, best))
    time_s = np.arange(min(0, shift_s), min(first.duration_s, second.duration_s + shift_s), dt_s)
    ours = np.interp(time_s, first.time_s, first.wave, left=0)
    theirs = np.interp(time_s - shift_s, second.time_s, second.wave, left=0)
    if len(time_s) < _STEPS_A_PERIOD or not (ours.std() and theirs.std()):
        return Alignment(shift_s, 1.0, 1.0)
    agreement = max(0.0, float(np.corrcoef(ours, theirs)[0, 1]))
    return Alignment(shift_s, float(theirs.std() / ours.std()), math.sqrt(max(0.0, 1 - agreement**2)))


def peak_of(run: Realisation, *, until_s: float = math.inf) -> tuple[float, float]:
    """The time of the largest roll, and that roll with its sign."""
    size = np.abs(run.roll[run.time_s <= until_s])
    top = int(np.argmax(size))
    return run.dt_s * _vertex(size, top), float(run.roll[top])


def like_peak_s(run: Realisation, *, near_s: float, side: float, least: float) -> float | None:
    """The nearest peak to that side that reaches `least`: which of two like peaks is the larger is no matter."""
    roll = math.copysign(1, side) * run.roll
    tops, _ = find_peaks(roll, height=least, distance=max(1, run.period_s / run.dt_s / 2))
    return min((run.dt_s * _vertex(roll, top) for top in tops.tolist()), key=lambda s: abs(s - near_s), default=None)


def _vertex(values: Floats, top: int) -> float:
    """Where the parabola through this largest value and its neighbours has its top."""
    if not 0 < top < len(values) - 1:
        return top
    before, at, after = values[top - 1 : top + 2].tolist()
    bend = before - 2 * at + after
    return top + (float(before - after) / (2 * bend) if bend < 0 else 0.0)
