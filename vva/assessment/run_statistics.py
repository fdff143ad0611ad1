"""Condition statistics of time histories, for stored runs and for loose files alike."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from vva.assessment.thresholds import Thresholds
from vva.project.database import Project
from vva.project.run_store import read_run
from vva.project.tables import Run
from vva.units import conversion_factor
from vva.words import plain_name
from vva_analysis.motions import ConditionStatistics, Record, condition_statistics
from vva_analysis.motions.record import Floats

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
    project: Project, runs: Sequence[Run], channels: Sequence[str], thresholds: Thresholds, percentiles: Sequence[float]
) -> dict[str, Any]:
    """Each channel's statistics as JSON data. A channel with too few samples has only a warning."""
    samples = sum(run.duration_s / run.dt_s for run in runs)
    at_once = max(1, int(_MOST_SAMPLES / max(samples, 1)))
    reduced: dict[str, Any] = {}
    for start in range(0, len(channels), at_once):
        some = channels[start : start + at_once]
        histories = [read_run(project, run, some, just_checked=start > 0) for run in runs]
        reduced |= _reduce(runs, histories, some, thresholds, percentiles)
        del histories
    return reduced


def _reduce(
    runs: Sequence[Run],
    histories: Sequence[dict[str, Floats]],
    channels: Sequence[str],
    thresholds: Thresholds,
    percentiles: Sequence[float],
) -> dict[str, Any]:
    reduced: dict[str, Any] = {}
    for channel in channels:
        holding = [(run, found[channel]) for run, found in zip(runs, histories, strict=True) if channel in found]
        if holding:
            records = [Record(values, run.dt_s) for run, values in holding]
            try:
                statistics = statistics_of(
                    records, channel, holding[0][0].channels[channel]["unit"], thresholds, percentiles
                )
                levels = {f"{level:g}": asdict(found) for level, found in statistics.percentiles.items()}
                reduced[channel] = asdict(statistics) | {"percentiles": levels}
            except ValueError as error:
                reduced[channel] = {"warnings": [str(error)]}
    return reduced
