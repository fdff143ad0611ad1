"""Condition statistics of time histories, for stored runs and for loose files alike."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from vva.assessment.thresholds import Thresholds
from vva.project.run_store import read_columns
from vva.project.stored_files import StoredData
from vva.units import conversion_factor
from vva.words import plain_name
from vva_analysis.motions import ConditionStatistics, Record, condition_statistics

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
    )


def reduce_runs(
    runs: Sequence[tuple[StoredData, float]],
    units: Mapping[str, str],
    samples: float,
    thresholds: Thresholds,
    percentiles: Sequence[float],
) -> dict[str, Any]:
    """The statistics of each channel in `units`, as JSON data.

    A run comes with its step; all have so many `samples`.
    """
    channels, at_once = list(units), max(1, int(_MOST_SAMPLES / max(samples, 1)))
    reduced = {}
    for start in range(0, len(channels), at_once):
        some = channels[start : start + at_once]
        histories = [(read_columns(data, some, just_checked=start > 0), dt_s) for data, dt_s in runs]
        for channel in some:
            records = [Record(columns.pop(channel), dt_s) for columns, dt_s in histories if channel in columns]
            reduced[channel] = _reduce(records, channel, units[channel], thresholds, percentiles)
            del records
    return reduced


def _reduce(
    records: Sequence[Record], channel: str, unit: str, thresholds: Thresholds, percentiles: Sequence[float]
) -> dict[str, Any]:
    """A channel with too few samples has only a warning."""
    try:
        statistics = statistics_of(records, channel, unit, thresholds, percentiles)
    except ValueError as error:
        return {"warnings": [str(error)]}
    levels = {f"{level:g}": asdict(found) for level, found in statistics.percentiles.items()}
    by_run = statistics.by_run and vars(statistics.by_run)
    return asdict(replace(statistics, by_run=None)) | {"percentiles": levels, "by_run": by_run}
