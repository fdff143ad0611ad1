"""Mean, σ and A90 of one channel over the runs of one condition (Reed and Zuzick 2015, §4.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from vva_analysis.estimate import Estimate
from vva_analysis.motions.batches import cut, standard_error
from vva_analysis.motions.decorrelation import decorrelation_time
from vva_analysis.motions.peaks import half_cycle_peaks
from vva_analysis.motions.percentile import peaks_needed, percentile_estimate
from vva_analysis.motions.record import Record
from vva_analysis.motions.resampling import RunSummaries, summarise_runs
from vva_analysis.student import student_t


@dataclass(frozen=True)
class ConditionStatistics:
    """`a90` is None where the runs hold too few peaks to bound it; `warnings` then says so."""

    mean: Estimate
    std: Estimate
    a90: Estimate | None
    duration_s: float
    peaks: int
    warnings: tuple[str, ...]
    batches: int
    percentiles: dict[float, Estimate]
    by_run: RunSummaries | None = None


def condition_statistics(
    records: Sequence[Record],
    *,
    confidence: float = 0.9,
    circular: bool = False,
    minimum_batches: int = 10,
    dead_band_sigma: float = 0.1,
    peaks_from: Literal["mean", "zero"] = "mean",
    a90_interval: Literal["batch", "binomial"] = "batch",
    percentiles: Sequence[float] = (),
) -> ConditionStatistics:
    """Pool the runs by duration about their ensemble mean. `circular` values are headings in degrees.

    Raises ValueError where there are fewer samples than batches, or a sample is infinite.
    """
    records = [record for record in records if record.duration_s > 0]
    if sum(round(record.duration_s / record.dt_s) for record in records) < minimum_batches:
        raise ValueError(f"statistics need at least {minimum_batches} samples")
    if any(np.isinf(record.values).any() for record in records):
        raise ValueError("a sample is infinite")
    if circular:
        records = _about_mean_heading(records)
    duration = sum(record.duration_s for record in records)
    lowest = min(float(record.present.min()) for record in records)
    if lowest == max(float(record.present.max()) for record in records):
        return _constant(lowest % 360 if circular else lowest, duration, peaks_from, minimum_batches, percentiles)

    mean = sum(float(record.present.sum()) * record.dt_s for record in records) / duration
    # Each step takes the mean off one run at a time: a copy of them all would double the memory.
    batches = cut(records, about=mean, minimum=minimum_batches)
    t = student_t(len(batches.means), confidence)
    mean_spread = t * standard_error(batches.means, batches.durations_s)
    variance = float(np.average(batches.mean_squares, weights=batches.durations_s))
    std = math.sqrt(variance)
    # The interval is symmetric in the logarithm of the variance, so σ's limits are a factor either way.
    std_factor = math.exp(t * standard_error(batches.mean_squares, batches.durations_s) / variance / 2)

    warnings = []
    batch_s, memory_s = duration / len(batches.means), decorrelation_time(records, about=mean)
    if batch_s < memory_s:
        warnings.append(
            f"batches of {batch_s:.0f} s are shorter than the decorrelation time of {memory_s:.0f} s, "
            "so the intervals may be too narrow"
        )
    level = mean if peaks_from == "mean" else 0.0
    runs = [half_cycle_peaks(record.values - level, dead_band=dead_band_sigma * std) for record in records]
    peaks = np.concatenate([amplitudes for _, amplitudes in runs])
    found = {}
    for percent in dict.fromkeys((90, *percentiles)):
        if len(peaks) < (needed := peaks_needed(percent / 100, confidence)):
            warnings.append(f"A{percent:g} needs {needed} peaks, and the runs hold {len(peaks)}")
            continue
        estimate = percentile_estimate(runs, batches, level=percent / 100, confidence=confidence, method=a90_interval)
        found[percent] = estimate
        if estimate.value < estimate.high == peaks.max():
            warnings.append(f"the upper limit of A{percent:g} is the largest peak on record, and may be too low")
    by_run = summarise_runs(records, [amplitudes for _, amplitudes in runs], about=mean)
    if circular:
        mean %= 360
    return ConditionStatistics(
        Estimate(mean, mean - mean_spread, mean + mean_spread),
        Estimate(std, std / std_factor, std * std_factor),
        found.get(90),
        duration,
        len(peaks),
        tuple(warnings),
        len(batches.means),
        found,
        by_run,
    )


def _about_mean_heading(records: Sequence[Record]) -> list[Record]:
    """Shift every heading by whole turns to within 180° of the mean direction."""
    resultant = sum(np.nansum(np.exp(1j * np.radians(record.values))) * record.dt_s for record in records)
    centre = math.degrees(np.angle(resultant))
    return [Record(record.values - 360 * np.round((record.values - centre) / 360), record.dt_s) for record in records]


def _constant(
    value: float, duration_s: float, peaks_from: str, batches: int, percentiles: Sequence[float]
) -> ConditionStatistics:
    mean, zero = Estimate(value, value, value), Estimate(0.0, 0.0, 0.0)
    found = dict.fromkeys((90, *percentiles), zero) if peaks_from == "mean" or value == 0 else {}
    return ConditionStatistics(mean, zero, found.get(90), duration_s, 0, ("the signal is constant",), batches, found)
