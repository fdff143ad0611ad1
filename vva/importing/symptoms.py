"""Telling a faulty sensor or solver from real motion. The thresholds are listed in `docs/importing.md`."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from vva_analysis.motions.peaks import half_cycle_peaks
from vva_analysis.motions.record import Floats, stretches, without_gaps


def is_flat(values: Floats) -> bool:
    if len(values) and abs(values[0] - values[len(values) // 2]) > 0:
        return False
    present = without_gaps(values)
    return len(present) > 0 and bool(np.ptp(present) == 0)


def spikes(values: Floats) -> NDArray[np.bool_]:
    """Up to three samples that stand off from their neighbours by far more than the signal steps, there or anywhere."""
    found = np.zeros(len(values), bool)
    signal = without_gaps(values)
    if len(signal) < 30:
        return found
    steps = np.abs(signal[1:] - signal[:-1])
    low, high = _rough_quantiles(signal, 0.03, 0.97)
    spread, largest_step = high - low, steps.max()
    if spread == 0 or largest_step <= 0.3 * spread:
        return found
    threshold = max(0.6 * spread, 6 * _rough_quantiles(steps, 0.9)[0])
    if largest_step > threshold / 2:
        present = np.flatnonzero(~np.isnan(values))
        standoff = np.abs(signal - np.median(sliding_window_view(np.pad(signal, 3, mode="reflect"), 7), axis=1))
        for index in np.flatnonzero(standoff > threshold):
            # A real transient shakes the samples around it too.
            found[present[index]] = standoff[index] > 6 * np.quantile(steps[max(0, index - 10) : index + 10], 0.7)
    return found


def stuck(values: Floats) -> NDArray[np.bool_]:
    """Stretches of one value that the signal stops dead at, or leaps from."""
    found = np.zeros(len(values), bool)
    same = values[1:] == values[:-1]
    if np.count_nonzero(same) >= 10:
        # A slow sensor that is logged fast holds every value for a while.
        usual = np.median(np.diff(np.flatnonzero(~same), prepend=-1)) if not same.all() else 1
        distinct = np.unique(values[~np.isnan(values)])
        for steps in stretches(same):
            stretch = slice(steps.start, steps.stop + 1)
            if stretch.stop - stretch.start >= max(10, 5 * usual) and _is_abrupt(values, distinct, [stretch]):
                found[stretch] = True
    return found


def clipping_level(values: Floats) -> float | None:
    """The extreme at which the signal has flat tops, exactly or under a little noise."""
    present = without_gaps(values)
    mean = float(present.mean())
    for level in (present.max(), present.min()):
        if np.count_nonzero(at_level := values == level) >= 6:
            tops = [s for s in stretches(at_level) if s.start > 0 and s.start + 3 <= s.stop < len(values)]
            if len(tops) >= 2 and _is_abrupt(values, np.unique(present), tops):
                return float(level)
        if _dwells_at(values, float(level), mean):
            return float(level)
    return None


def drops_out_at_extremes(values: Floats) -> bool:
    """Whether far more gaps open beside the largest fifth of the values than chance would put there."""
    if not (missing := np.isnan(values)).any():
        return False
    gaps = [gap for gap in stretches(missing) if gap.start > 0 and gap.stop < len(values)]
    if len(gaps) < 5:
        return False
    from scipy.special import bdtrc

    size = np.abs(values - np.nanmedian(values))
    beside = np.array([(size[gap.start - 1] + size[gap.stop]) / 2 for gap in gaps])
    high = int(np.count_nonzero(beside > np.nanquantile(size, 0.8)))
    return bool(high > 0.3 * len(gaps) and bdtrc(high - 1, len(gaps), 0.2) < 1e-4)


def runs_away(values: Floats) -> bool:
    """Whether the last usable sample is far beyond the motion before it."""
    signal = without_gaps(values)
    if len(signal) < 100:
        return False
    low, middle, high = _rough_quantiles(signal, 0.03, 0.5, 0.97)
    return bool(high > low and abs(signal[-1] - middle) > 1.5 * (high - low))


def _rough_quantiles(values: Floats, *levels: float) -> list[float]:
    """Of about 5,000 of the values. Sorting them takes a fifth of the time of `numpy.quantile`."""
    ordered = np.sort(values[:: max(1, len(values) // 5000) | 1])
    places = [divmod(level * (len(ordered) - 1), 1) for level in levels]
    return [float(ordered[int(at)] + part * (ordered[int(at) + 1] - ordered[int(at)])) for at, part in places]


def _is_abrupt(values: Floats, distinct: Floats, plateaus: list[slice]) -> bool:
    """Whether the signal runs into these plateaus of one value. A slow one with few digits creeps up to them."""
    level = values[plateaus[0].start]
    nearest = int(np.searchsorted(distinct, level))
    resolution = np.diff(distinct[max(0, nearest - 10) : nearest + 11]).min(initial=np.inf)
    beside = [index for s in plateaus for index in (s.start - 1, s.stop) if 0 <= index < len(values)]
    return bool(np.median(np.nan_to_num(np.abs(values[beside] - level))) > 2.5 * resolution)


def _dwells_at(values: Floats, level: float, mean: float) -> bool:
    """A sine spends 13% of a half-cycle within 2% of its crest. Crests that are cut off spend much longer."""
    edge = mean + 0.98 * (level - mean)
    near = values > edge if level > mean else values < edge
    if np.count_nonzero(near) < 15 or len(np.unique(values[near])) < 4:
        return False
    starts, _ = half_cycle_peaks(values - mean, dead_band=0.1 * float(np.nanstd(values)))
    if len(starts) < 10:
        return False
    counts = np.add.reduceat(near.astype(int), starts)[:-1]
    shares = ((counts - 1) / np.diff(starts))[counts > 0]
    return bool(len(shares) >= 5 and np.mean(shares) > 0.2)
