"""Condition statistics of time histories, for stored runs and for loose files alike."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from vva.assessment.thresholds import Thresholds
from vva.checks.seas import WAVE
from vva.project.definition import MEAN_CHANNELS
from vva.project.run_store import read_columns
from vva.project.stored_files import StoredData
from vva.support.units import conversion_factor
from vva.support.words import plain_name
from vva.support.workers import on_idle_cores
from vva_analysis.motions import ConditionStatistics, Record, condition_statistics
from vva_analysis.motions.autocovariance import mean_period_s
from vva_analysis.motions.record import Floats
from vva_analysis.motions.repetition import repeat_period_s
from vva_analysis.motions.sea import measured_sea

# Runs of these may lie on either side of 360° or ±180°, and still agree.
_DIRECTIONS = ("heading", "course", "yaw")
# A condition with more than this is read a few channels at a time, to bound the memory.
_MOST_SAMPLES = 3e6


def statistics_of(
    records: Sequence[Record], channel: str, unit: str, thresholds: Thresholds, percentiles: Sequence[float] = ()
) -> ConditionStatistics:
    return condition_statistics(
        records,
        confidence=thresholds.confidence_percent / 100,
        circular=plain_name(channel) in _DIRECTIONS and conversion_factor(unit, "deg") == 1,
        minimum_batches=thresholds.minimum_batches,
        dead_band_sigma=thresholds.dead_band_sigma,
        peaks_from=thresholds.peaks_from,
        a90_interval=thresholds.a90_interval,
        percentiles=percentiles,
        intervals=thresholds.intervals,
    )


def repeats_in(records: Sequence[Record]) -> list[float | None]:
    """For each, the time after which it comes again, if it does."""
    longest = max(records, key=lambda record: record.duration_s, default=None)
    # One period serves them all, since it only sets how coarsely they are searched.
    period_s = mean_period_s(longest) if longest and len(longest.present) > 1 else None
    return [repeat_period_s(record, period_s=period_s) for record in records]


def reduce_runs(
    runs: Sequence[tuple[StoredData, float]],
    units: Mapping[str, str],
    samples: float,
    thresholds: Thresholds,
    percentiles: Sequence[float],
) -> dict[str, Any]:
    """The statistics of each channel in `units`, as JSON data. Each run has its step; together they hold `samples`."""
    channels, at_once = list(units), max(1, int(_MOST_SAMPLES / max(samples, 1)))
    reduced: dict[str, Any] = {}
    for start in range(0, len(channels), at_once):
        some = channels[start : start + at_once]
        read = on_idle_cores([partial(read_columns, data, some, just_checked=start > 0) for data, _ in runs])
        histories = [(columns, dt_s) for columns, (_, dt_s) in zip(read, runs, strict=True)]
        tasks = [partial(_reduce, histories, channel, units[channel], thresholds, percentiles) for channel in some]
        reduced |= zip(some, on_idle_cores(tasks), strict=True)
    return reduced


def _reduce(
    histories: Sequence[tuple[dict[str, Floats], float]],
    channel: str,
    unit: str,
    thresholds: Thresholds,
    percentiles: Sequence[float],
) -> dict[str, Any]:
    """Takes its channel out of `histories`, to free the memory. One with too few samples has only a warning."""
    records = [Record(columns.pop(channel), dt_s) for columns, dt_s in histories if channel in columns]
    repeats = repeats_in(records) if thresholds.bar_repeats and plain_name(channel) not in MEAN_CHANNELS else []
    if any(repeats):
        # A repeat would be taken for a long memory, and the interval so widened that nothing could fail.
        thresholds = thresholds.model_copy(update={"intervals": "plain"})
    try:
        statistics = statistics_of(records, channel, unit, thresholds, percentiles)
    except ValueError as error:
        return {"warnings": [str(error)]}
    levels = {f"{level:g}": asdict(found) for level, found in statistics.percentiles.items()}
    by_run = statistics.by_run and vars(statistics.by_run)
    found = asdict(replace(statistics, by_run=None)) | {"percentiles": levels, "by_run": by_run}
    if any(repeats):
        found["repeats_s"] = repeats
    if plain_name(channel) == WAVE:
        found["sea"] = asdict(measured_sea(records))
    return found
