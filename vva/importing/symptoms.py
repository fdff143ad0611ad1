"""Telling a faulty sensor or solver from real motion. The thresholds are listed in `docs/importing.md`."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from vva_analysis.motions.peaks import half_cycle_peaks
from vva_analysis.motions.record import Floats, Indices, stretches, without_gaps

# Enough for a rough quantile.
_SORTED = 5000


@dataclass(frozen=True, eq=False)
class Samples:
    """NaN marks a gap. The figures are of the rest; where nothing is left, `lowest` and `highest` are NaN."""

    values: Floats

    @cached_property
    def present(self) -> Floats:
        return without_gaps(self.values)

    @property
    def missing(self) -> int:
        return len(self.values) - len(self.present)

    @cached_property
    def lowest(self) -> float:
        return float(self.present.min()) if len(self.present) else np.nan

    @cached_property
    def highest(self) -> float:
        return float(self.present.max()) if len(self.present) else np.nan

    @cached_property
    def mean(self) -> float:
        return float(self.present.sum()) / len(self.present)

    @cached_property
    def std(self) -> float:
        return math.sqrt(np.square(self.present - self.mean).sum() / len(self.present))

    @property
    def is_flat(self) -> bool:
        return self.lowest == self.highest

    @cached_property
    def period(self) -> float:
        """The usual one, in samples. It is infinite if there is no cycle."""
        starts, _ = half_cycle_peaks(self.present - self.mean, dead_band=0.1 * self.std)
        return 2 * float(np.median(np.diff(starts))) if len(starts) > 1 else np.inf

    def rough_quantile(self, level: float) -> float:
        at, part = divmod(level * (len(self._ordered) - 1), 1)
        below, above = self._ordered[int(at) : int(at) + 2].tolist()
        return float(below + part * (above - below))

    @cached_property
    def _ordered(self) -> Floats:
        """Sorting some of the values takes a fifth of the time of `numpy.quantile`."""
        return np.sort(self.present[:: max(1, len(self.present) // _SORTED) | 1])


def spikes(samples: Samples) -> NDArray[np.bool_]:
    """Up to three samples that stand off from their neighbours by far more than the signal steps, there or anywhere."""
    found, signal = np.zeros(len(samples.values), bool), samples.present
    if len(signal) < 30:
        return found
    steps = np.abs(signal[1:] - signal[:-1])
    spread, largest_step = _spread(samples), steps.max()
    if spread == 0 or largest_step <= 0.3 * spread:
        return found
    threshold = max(0.6 * spread, 6 * Samples(steps).rough_quantile(0.9))
    if largest_step > threshold / 2:
        present = np.flatnonzero(~np.isnan(samples.values))
        standoff = np.abs(signal - np.median(sliding_window_view(np.pad(signal, 3, mode="reflect"), 7), axis=1))
        for index in np.flatnonzero(standoff > threshold):
            # A real transient shakes the samples around it too.
            found[present[index]] = standoff[index] > 6 * np.quantile(steps[max(0, index - 10) : index + 10], 0.7)
    return found


def stuck(samples: Samples) -> NDArray[np.bool_]:
    """Stretches of one value that the signal stops dead at, or leaps from, across any gap."""
    values = samples.present
    found = np.zeros(len(samples.values), bool)
    same = values[1:] == values[:-1]
    if np.count_nonzero(same) >= 10:
        # A slow sensor that is logged fast holds every value for a while.
        usual = np.median(np.diff(np.flatnonzero(~same), prepend=-1)) if not same.all() else 1
        distinct, places = np.unique(values), np.flatnonzero(~np.isnan(samples.values))
        for steps in stretches(same):
            stretch = slice(steps.start, steps.stop + 1)
            if stretch.stop - stretch.start >= max(10, 5 * usual):
                found[places[stretch]] = _is_abrupt(values, distinct, [stretch]) or _freezes(samples, stretch)
    return found


def clipping_level(samples: Samples) -> float | None:
    """The extreme at which the signal has flat tops, exactly or under a little noise."""
    values, mean = samples.values, samples.mean
    for level in (samples.highest, samples.lowest):
        edge = mean + 0.98 * (level - mean)
        near = values >= edge if level > mean else values <= edge
        if np.count_nonzero(near) < 6:
            continue
        if np.count_nonzero(at_level := values == level) >= 6:
            tops = [s for s in stretches(at_level) if s.start > 0 and s.start + 3 <= s.stop < len(values)]
            if len(tops) >= 2 and _is_abrupt(values, np.unique(samples.present), tops):
                return level
        if _dwells(samples, near & (values != edge)):
            return level
    return None


def flat_tops(samples: Samples) -> NDArray[np.bool_]:
    """The stretches at either extreme that are shorter than a usual period, as a crest that is cut off must be."""
    found = np.zeros(len(samples.values), bool)
    for level in (samples.lowest, samples.highest):
        for stretch in stretches(samples.values == level):
            found[stretch] = stretch.stop - stretch.start < samples.period
    return found


def drops_out_at_extremes(samples: Samples, after_missing_rows: Indices) -> bool:
    """Whether far more gaps open beside the largest fifth of the values than chance would put there."""
    if not samples.missing and not len(after_missing_rows):
        return False
    values = np.insert(samples.values, after_missing_rows, np.nan)
    gaps = [gap for gap in stretches(np.isnan(values)) if gap.start > 0 and gap.stop < len(values)]
    if len(gaps) < 5:
        return False
    from scipy.special import bdtrc

    size = np.abs(values - np.nanmedian(values))
    beside = np.array([(size[gap.start - 1] + size[gap.stop]) / 2 for gap in gaps])
    high = int(np.count_nonzero(beside > np.nanquantile(size, 0.8)))
    return bool(high > 0.3 * len(gaps) and bdtrc(high - 1, len(gaps), 0.2) < 1e-4)


def runs_away(samples: Samples) -> bool:
    """Whether the last usable sample is far beyond the motion before it."""
    if len(samples.present) < 100:
        return False
    return bool(0 < 1.5 * _spread(samples) < abs(samples.present[-1] - samples.rough_quantile(0.5)))


def _spread(samples: Samples) -> float:
    return samples.rough_quantile(0.97) - samples.rough_quantile(0.03)


def _is_abrupt(values: Floats, distinct: Floats, plateaus: list[slice]) -> bool:
    """Whether the signal runs into these plateaus of one value. A slow one with few digits creeps up to them."""
    level = values[plateaus[0].start]
    nearest = int(np.searchsorted(distinct, level))
    resolution = np.diff(distinct[max(0, nearest - 10) : nearest + 11]).min(initial=np.inf)
    beside = [index for s in plateaus for index in (s.start - 1, s.stop) if 0 <= index < len(values)]
    return bool(np.median(np.nan_to_num(np.abs(values[beside] - level))) > 2.5 * resolution)


def _freezes(samples: Samples, plateau: slice) -> bool:
    """A fast log with few digits never leaps. But no real motion goes from full swing to a period at rest."""
    if plateau.stop - plateau.start < samples.period:
        return False
    before = samples.present[max(0, plateau.start - round(samples.period)) : plateau.start]
    return len(np.unique(before)) > 10


def _dwells(samples: Samples, near: NDArray[np.bool_]) -> bool:
    """A sine spends 13% of a half-cycle within 2% of its crest. Crests that are cut off spend much longer."""
    if np.count_nonzero(near) < 15 or len(np.unique(samples.values[near])) < 4:
        return False
    starts, _ = half_cycle_peaks(samples.values - samples.mean, dead_band=0.1 * samples.std)
    if len(starts) < 10:
        return False
    counts = np.diff(np.searchsorted(np.flatnonzero(near), starts))
    shares = ((counts - 1) / np.diff(starts))[counts > 0]
    return bool(len(shares) >= 5 and np.mean(shares) > 0.2)
