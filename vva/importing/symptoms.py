"""Telling a faulty sensor or solver from real motion. The thresholds are listed in `docs/importing.md`."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from vva.importing.time_base import LOST_END
from vva_analysis.motions.record import Floats, Indices, stretches, without_gaps

# Enough for a rough quantile.
_SORTED = 5000
_STILL = 0.03
_STILL_PERIODS = 4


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
    def half_cycles(self) -> Indices:
        """Where in `present` each one starts, by leaving a narrow band about the mean on its other side."""
        band = 0.1 * self.std
        side = (self.present > self.mean + band).view(np.int8) - (self.present < self.mean - band).view(np.int8)
        changes = np.flatnonzero(side[1:] != side[:-1]) + 1
        exits = changes[side[changes] != 0]
        return np.extract(side[exits[1:]] != side[exits[:-1]], exits[1:])

    @cached_property
    def period(self) -> float:
        """The usual one, in samples. It is infinite if there is no cycle."""
        lengths = np.sort(np.diff(self.half_cycles))
        return 2 * float(lengths[len(lengths) // 2]) if len(lengths) else np.inf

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


def lifeless(samples: Samples, *, suddenly: bool = False) -> NDArray[np.bool_]:
    """Several periods in which a signal that otherwise swings follows a straight line, give or take noise.

    That is a dead sensor, a gap that was filled in, or a calm. A small motion, as between bouts of parametric roll,
    still has a period. With `suddenly`, a motion that fades away does not count either.
    """
    found, values = np.zeros(len(samples.values), bool), samples.present
    if len(samples.half_cycles) < 4 or not 6 <= samples.period < len(values) / (_STILL_PERIODS + 1):
        return found
    step = max(1, round(samples.period / 8))
    half, coarse = round(samples.period / step / 2), values[::step]
    # Nil on any straight line, and twice the amplitude at a crest.
    bend = np.abs(coarse[half:-half] - (coarse[: -2 * half] + coarse[2 * half :]) / 2)
    some = np.sort(bend[:: len(bend) // 500 | 1])
    full = some[int(0.98 * len(some))]
    moving = np.concatenate([[-1], np.flatnonzero(bend > _STILL * full), [len(bend)]])
    for index in np.flatnonzero(np.diff(moving) > 2 * half * (_STILL_PERIODS - 1)):
        first, last = moving[index] + 1, moving[index + 1] - 1
        stretch = slice(first * step, (last + 2 * half) * step + 1)
        faded = bend[max(0, first - 3 * half) : first].max(initial=0) < 0.3 * full
        inner = values[stretch][2 * half * step : -2 * half * step]
        if not (suddenly and faded) and not _swings(inner, samples.period):
            found[np.flatnonzero(~np.isnan(samples.values))[stretch]] = True
    return found


def clipping_level(samples: Samples) -> float | None:
    """The extreme at which the signal has flat tops, exactly or under a little noise."""
    values = samples.values
    for level in (samples.highest, samples.lowest):
        if np.count_nonzero(at_level := values == level) >= 6:
            tops = [s for s in stretches(at_level) if s.start > 0 and s.start + 3 <= s.stop < len(values)]
            if len(tops) >= 2 and _is_abrupt(values, np.unique(samples.present), tops):
                return level
        if _dwells(samples, level):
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
    """Whether far more gaps, open or filled in, lie beside the largest fifth of the values than chance would give."""
    filled = _filled_in(samples)
    if not (samples.missing or len(after_missing_rows) or filled):
        return False
    values = samples.values.copy()
    for stretch in filled:
        values[stretch] = np.nan
    values = np.insert(values, after_missing_rows, np.nan)
    gaps = [gap for gap in stretches(np.isnan(values)) if gap.start > 0 and gap.stop < len(values)]
    if len(gaps) < 5:
        return False
    from scipy.special import bdtrc

    size = np.abs(values - np.nanmedian(values))
    beside = np.array([(size[gap.start - 1] + size[gap.stop]) / 2 for gap in gaps])
    high = int(np.count_nonzero(beside > np.nanquantile(size, 0.8)))
    return bool(high > 0.3 * len(gaps) and bdtrc(high - 1, len(gaps), 0.2) < 1e-4)


def ends_in_gap(values: Floats) -> bool:
    """As a simulation that breaks down does."""
    return bool(np.isnan(values[-LOST_END:]).all())


def runs_away(samples: Samples) -> bool:
    """Whether the last usable sample is far beyond the motion before it."""
    if len(samples.present) < 100:
        return False
    return bool(0 < 1.5 * _spread(samples) < abs(samples.present[-1] - samples.rough_quantile(0.5)))


def _filled_in(samples: Samples) -> list[slice]:
    """As a logger does for a lost signal: with zeros in the midst of a swing, or with the last value."""
    values = samples.values
    zero, same = values == 0, values[1:] == values[:-1]
    if np.count_nonzero(zero) < 5 and np.count_nonzero(same) < 10:
        return []
    step = np.diff(np.unique(samples.present)).min(initial=np.inf)
    # A slow sensor that is logged fast repeats every value.
    held = (
        [slice(s.start + 1, s.stop + 1) for s in stretches(same) if s.stop - s.start > 1] if same.mean() < 0.4 else []
    )
    held = [s for s in held if s.start > 1 and s.stop < len(values)]
    # Three significant digits make steps of up to 1% of the value.
    least = np.maximum(6 * step, 0.011 * np.abs(values))
    held = [s for s in held if np.abs(values[[s.start - 2, s.stop]] - values[s.start]).min() > least[s.start]]
    inner = (s for s in stretches(zero) if s.start > 0 and s.stop < len(values))
    zeros = [s for s in inner if values[s.start - 1] * values[s.stop] > samples.std**2]
    return zeros + [s for s in held if values[s.start]]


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


def _swings(values: Floats, period: float) -> bool:
    """At about this period, or half of it. Noise forgets itself at once, and drift hardly at all."""
    steps = np.arange(len(values))
    about_line = values - np.polyval(np.polyfit(steps, values, 1), steps)
    if about_line.std() <= 1e-9 * np.abs(values).max():
        return False
    lags = (max(1, round(period / part)) for part in (16, 4, 2))
    soon, *later = (np.mean(about_line[lag:] * about_line[:-lag]) / about_line.var() for lag in lags)
    return bool(soon - min(later) > 0.6)


def _dwells(samples: Samples, level: float) -> bool:
    """Whether the crests stay within 2% of this extreme, or within 6% under more noise, far longer than a sine's."""
    values, mean = samples.present, samples.mean
    for part in (0.94, 0.98):
        edge = mean + part * (level - mean)
        near = np.flatnonzero(values > edge if level > mean else values < edge)
        if len(near) < 15 or len(starts := samples.half_cycles) < 10:
            return False
        counts = np.diff(np.searchsorted(near, starts))
        of_a_sine = np.diff(starts) * 2 * math.acos(part) / math.pi
        dwells = (counts / np.maximum(1.6 * of_a_sine, np.ceil(of_a_sine) + 1))[counts > 0]
        if len(dwells) >= 5 and np.mean(dwells) > 1 and len(np.unique(values[near])) >= 4:
            return True
    return False
