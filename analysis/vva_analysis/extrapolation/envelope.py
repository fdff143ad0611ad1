"""A run reduced to the peaks of its envelope, which is all that counting and extrapolation need of it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from vva_analysis.motions.decorrelation import decorrelation_time
from vva_analysis.motions.record import Floats, Indices, Record, stretches

_DEAD_BAND_SIGMA = 0.1
# The decorrelation time of a campaign is the median over its runs, so each needs only a rough one.
_SAMPLES_FOR_DECORRELATION = 2**14


@dataclass(frozen=True, eq=False)
class Peaks:
    """`times_s` are on a clock that stops during gaps, so that they lie within `exposure_s`."""

    values: Floats
    times_s: Floats
    exposure_s: float


def capsize_index(roll: Floats, *, angle: float) -> int | None:
    """The sample at which the ship rolls past `angle`, never to come back."""
    present = np.flatnonzero(~np.isnan(roll))
    upright = np.flatnonzero(np.abs(roll[present]) <= angle)
    if not len(upright) or upright[-1] == len(present) - 1:
        return None
    # A last sample or two that leap from nowhere are a fault of the file.
    is_real = abs(roll[present[upright[-1]]]) > angle / 2 or len(present) - upright[-1] > 3
    return int(present[upright[-1] + 1]) if is_real else None


def envelope_peaks(record: Record) -> Peaks:
    """The largest peak of each spell in which the envelope stays above its mean (ITTC 7.5-02-07-04.6, §3.2).

    Peaks are absolute values, measured from zero. Unfinished half-cycles count, or the one in which the ship capsizes
    would be lost.
    """
    present = ~np.isnan(record.values)
    signal = record.values[present]
    if len(signal) < 2 or np.ptp(signal) == 0:
        return Peaks(np.empty(0), np.empty(0), record.duration_s)
    deviations = signal - signal.mean()
    outside = np.flatnonzero(np.abs(deviations) > _DEAD_BAND_SIGMA * deviations.std())
    side = deviations[outside] > 0
    places = _largest_from(np.abs(signal), np.append(0, outside[1:][side[1:] != side[:-1]]))
    envelope = np.abs(signal[places])
    spells = np.array([spell.start for spell in stretches(envelope >= envelope.mean())] or [0])
    places = places[_largest_from(envelope, spells)]
    return Peaks(np.abs(signal[places]), places.astype(float) * record.dt_s, record.duration_s)


def run_decorrelation_s(record: Record) -> float:
    values = record.present[:_SAMPLES_FOR_DECORRELATION]
    return decorrelation_time([Record(values, record.dt_s)], about=values.mean()) if len(values) > 1 else 0.0


def declustered(peaks: Peaks, *, decorrelation_s: float) -> Peaks:
    """Without any peak that has a larger one within the decorrelation time."""
    kept = np.ones(len(peaks.values), bool)
    for shift in range(1, len(kept)):
        close = peaks.times_s[shift:] - peaks.times_s[:-shift] <= decorrelation_s
        if not close.any():
            break
        later_is_larger = peaks.values[shift:] > peaks.values[:-shift]
        kept[:-shift] &= ~(close & later_is_larger)
        kept[shift:] &= ~(close & ~later_is_larger)
    return Peaks(peaks.values[kept], peaks.times_s[kept], peaks.exposure_s)


def data_sets(runs: Iterable[Peaks], *, exposure_s: float) -> Iterator[Floats]:
    """The peaks of consecutive stretches of exposure that never overlap. What is left at the end makes no set."""
    held: list[Floats] = []
    filled = 0.0
    for run in runs:
        start = 0.0
        while run.exposure_s - start >= (exposure_s - filled) * (1 - 1e-9):
            end = start + exposure_s - filled
            yield np.concatenate([*held, run.values[(run.times_s >= start) & (run.times_s < end)]])
            held, filled, start = [], 0.0, end
        held.append(run.values[run.times_s >= start])
        filled += max(0, run.exposure_s - start)


def _largest_from(values: Floats, starts: Indices) -> Indices:
    """The place of the largest value from each start up to the next."""
    largest = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)))
    places = starts[0] + np.flatnonzero(values[starts[0] :] == largest)
    return np.asarray(places[np.searchsorted(places, starts)])
