"""The sea that a wave probe recorded, and whether it differs from another by more than sampling explains."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from vva_analysis.motions.autocovariance import coarse_step, mean_period_s, power_of, thinned
from vva_analysis.motions.memory import squared_correlation
from vva_analysis.motions.record import Record

_SAMPLES_A_PERIOD = 16
_SHARES = np.linspace(0.02, 0.98, 49)
# In standard errors. A campaign has many conditions, and far more runs, that must not be doubted by chance.
_POOLED_ERRORS, _SINGLE_ERRORS = 3.0, 4.5
# However short the records, a sea that is a third off is another sea.
_FURTHEST = 1 / 3
# Where encounter frequencies bunch, a record shows too little of its own variance: half of it, at this one.
_BUNCHED_VARIANCE = 0.04
# Kolmogorov's limit at 99%, and the share of the energy that a probe's noise may hold.
_KOLMOGOROV, _NOISE_SHARE = 1.63, 0.02


@dataclass(frozen=True)
class Sea:
    """`height` is 4σ, and `variance` the relative variance of σ² that a Gaussian sea of this length has.

    `runs` has the two for each run. `frequencies_hz` are those below which 2, 4, … 98% of the energy lies.
    """

    height: float
    variance: float
    runs: Sequence[Sequence[float]] = ()
    frequencies_hz: Sequence[float] = ()

    @property
    def median_period_s(self) -> float:
        return 1 / self.frequencies_hz[len(self.frequencies_hz) // 2]

    def is_as_ordered(self, height: float, *, tolerance: float) -> bool:
        is_far = abs(self.height - height) > max(_FURTHEST, tolerance) * height
        return not (is_far or _differ(self.height, height, self.variance, tolerance, _POOLED_ERRORS))

    def is_as_high_as(self, other: "Sea", *, tolerance: float) -> bool:
        return not _differ(self.height, other.height, self.variance + other.variance, tolerance, _POOLED_ERRORS)


def sea_of_runs(runs: Sequence[tuple[float, float]], *, memory_s: float) -> Sea:
    """From the σ and the duration of each. `memory_s` over a duration is the relative variance of σ²."""
    stds, durations = np.array(runs, float).T
    height = 4 * math.sqrt(np.average(stds**2, weights=durations))
    variance = memory_s / float(durations.sum())
    each = [[4 * std, memory_s / duration] for std, duration in runs]
    return Sea(height, variance * (1 + variance / _BUNCHED_VARIANCE), each)


def measured_sea(records: Sequence[Record]) -> Sea:
    """Each run is taken about its own mean, since a probe's zero is no wave."""
    records = [record for record in records if len(record.present) > 1]
    moving = [record for record in records if np.ptp(record.present) > 0]
    if not moving:
        return Sea(0.0, 0.0)
    step_s = coarse_step(moving, min(map(mean_period_s, moving)) / _SAMPLES_A_PERIOD)
    signals = [thinned(record, step_s, float(record.present.mean())) for record in moving]
    # Scaled alike, so that a run in the wrong sea does not widen the allowance that it is judged by.
    power = power_of([signal / (signal.std() or 1) for signal in signals])
    lengths = np.array([len(signal) for signal in signals], float)
    memory_s = 2 * step_s * squared_correlation(np.fft.irfft(power)[: int(lengths.max())], lengths)
    below = np.cumsum(power) / power.sum()
    frequencies = np.interp(_SHARES, below, (np.arange(len(power)) + 0.5) / (2 * (len(power) - 1) * step_s))
    sea = sea_of_runs([(float(record.present.std()), record.duration_s) for record in records], memory_s=memory_s)
    return replace(sea, frequencies_hz=frequencies.tolist())


def stray_run(sea: Sea, height: float, *, tolerance: float) -> float | None:
    """The height of a run that cannot be of this sea, though the others may make up for it."""
    return next((run for run, variance in sea.runs if _differ(run, height, variance, tolerance, _SINGLE_ERRORS)), None)


def _differ(height: float, other: float, variance: float, tolerance: float, errors: float) -> bool:
    """By more than `tolerance`, a share of `other`, and so many standard `errors` besides.

    The cube root of a variance is nearly normal (Wilson and Hilferty 1931).
    """
    nearest = min(max(height, other * (1 - tolerance)), other * (1 + tolerance))
    if nearest == height or not nearest:
        return nearest != height
    return bool(abs((height / nearest) ** (2 / 3) - 1) > errors * math.sqrt(variance) / 3)


def spectra_differ(first: Sea, second: Sea, *, tolerance: float) -> bool:
    """In shape: whether some frequency divides their energies otherwise, even if it is moved by `tolerance`."""
    if not (first.frequencies_hz and second.frequencies_hz):
        return False
    allowed = _KOLMOGOROV * math.sqrt(first.variance + second.variance) + _NOISE_SHARE
    for ours, theirs in ((first, second), (second, first)):
        reached = np.interp(np.array(ours.frequencies_hz) * (1 + tolerance), theirs.frequencies_hz, _SHARES)
        if (_SHARES - reached).max() > allowed:
            return True
    return False
