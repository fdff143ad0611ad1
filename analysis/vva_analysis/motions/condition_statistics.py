"""Mean, σ and A90 of one channel over the runs of one condition (Reed and Zuzick 2015, §4.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from vva_analysis.estimate import Estimate
from vva_analysis.motions.autocovariance import mean_period_s
from vva_analysis.motions.batches import cut, standard_error
from vva_analysis.motions.memory import Memory, memory_of, std_factors
from vva_analysis.motions.peaks import half_cycle_peaks
from vva_analysis.motions.percentile import peaks_needed, percentile_estimate
from vva_analysis.motions.record import Record
from vva_analysis.motions.resampling import RunSummaries, summarise_runs
from vva_analysis.student import student_t

_FEWEST_RUNS, _FEWEST_CYCLES = 3, 100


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
    intervals: Literal["adaptive", "plain"] = "adaptive",
) -> ConditionStatistics:
    """Pool the runs by duration about their ensemble mean. `circular` values are headings in degrees.

    `plain` intervals rest on the scatter between batches alone; `adaptive` ones allow for memory and bursts.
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
    level = mean if peaks_from == "mean" else 0.0
    runs = [half_cycle_peaks(record.values - level, dead_band=dead_band_sigma * std) for record in records]
    peaks = np.concatenate([amplitudes for _, amplitudes in runs])
    period_s = mean_period_s(max(records, key=lambda record: record.duration_s))
    memory = memory_of(records, batches, about=mean, period_s=period_s)
    if intervals == "adaptive":
        factors = std_factors(memory, batches=len(batches.means), confidence=confidence)
        limits = std * factors[0], std * factors[1]
    else:
        # Symmetric in the logarithm of the variance, so σ's limits are a factor either way.
        factor = math.exp(t * standard_error(batches.mean_squares, batches.durations_s) / variance / 2)
        limits = std / factor, std * factor
    warnings = _too_few(memory, runs=len(records), cycles=duration / period_s, allowed_for=intervals == "adaptive")
    found = {}
    for percent in dict.fromkeys((90, *percentiles)):
        if len(peaks) < (needed := peaks_needed(percent / 100, confidence)):
            warnings.append(f"A{percent:g} needs {needed} peaks, and the runs hold {len(peaks)}")
            continue
        estimate = percentile_estimate(runs, batches, level=percent / 100, confidence=confidence, method=a90_interval)
        borrows = intervals == "adaptive" and a90_interval == "batch"
        found[percent] = _with_spread_of(Estimate(std, *limits), estimate) if borrows else estimate
        if not borrows and estimate.value < estimate.high == peaks.max():
            warnings.append(f"the upper limit of A{percent:g} is the largest peak on record, and may be too low")
    by_run = summarise_runs(records, [amplitudes for _, amplitudes in runs], about=mean)
    if circular:
        mean %= 360
    return ConditionStatistics(
        Estimate(mean, mean - mean_spread, mean + mean_spread),
        Estimate(std, *limits),
        found.get(90),
        duration,
        len(peaks),
        tuple(warnings),
        len(batches.means),
        found,
        by_run,
    )


def _too_few(memory: Memory, *, runs: int, cycles: float, allowed_for: bool) -> list[str]:
    """Trials show the intervals of such a motion to hold with three runs and a hundred cycles, but not with less."""
    kinds = {"has a long memory": memory.is_long, "comes in bursts": memory.has_bursts}
    if not (kind := " and ".join(words for words, holds in kinds.items() if holds)):
        return []
    if not allowed_for:
        return [f"the motion {kind}, for which these intervals do not allow, so they may be too narrow"]
    if runs < _FEWEST_RUNS:
        held = "one run is" if runs == 1 else "two runs are"
        return [f"the motion {kind}, and {held} too few for an honest interval: make at least three"]
    if cycles < _FEWEST_CYCLES:
        return [f"the motion {kind}, and {cycles:.0f} cycles are too few for an honest interval: record at least 100"]
    return []


def _with_spread_of(std: Estimate, peak: Estimate) -> Estimate:
    """Limits that are read off the peaks cannot reach what the record never saw, so they borrow those of σ.

    Each lies relatively as far out as σ's; or halfway to its own, if that is further.
    """
    low, high = peak.value * std.low / std.value, peak.value * std.high / std.value
    return Estimate(peak.value, min(low, math.sqrt(low * peak.low)), max(high, math.sqrt(high * peak.high)))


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
