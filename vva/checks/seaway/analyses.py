"""`vva analyse statistics`: the runs of one condition, with no project."""

from collections.abc import Sequence
from dataclasses import asdict, astuple
from pathlib import Path

from vva.assessment.editions import defaults_of, latest_edition
from vva.assessment.result import Table
from vva.assessment.thresholds import Thresholds
from vva.checks.analysis import Analysis
from vva.checks.seaway.run_statistics import repeats_in, statistics_of
from vva.evidence.loose_runs import notes_on, read_loose_runs
from vva.project.reading import Reading
from vva.project.validation import validated
from vva.support.errors import VvaError
from vva.support.words import counted, duration, with_symbol
from vva_analysis.motions import Record

_FLAGS = {"peaks_from": "--peaks-from", "a90_interval": "--a90-interval", "intervals": "--intervals"}


def statistics(
    files: Sequence[Path], channel: str, reading: Reading, unit: str, confidence: float, **methods: str
) -> Analysis:
    given = defaults_of(latest_edition()) | {key: value for key, value in methods.items() if value}
    given |= {"confidence_percent": round(100 * confidence, 9)}
    thresholds = validated(Thresholds, given, lambda place: _FLAGS[str(place[0])])
    runs, records = read_loose_runs(
        files,
        reading,
        lambda run, histories: Record(histories[channel], run.dt_s),
        channels=[channel],
        units={channel: unit},
    )
    unit = runs[0].channels[channel]["unit"]
    try:
        found = statistics_of(records, channel, unit, thresholds)
    except ValueError as error:
        raise VvaError(files[0], str(error), "give a longer record") from None
    held = f"{counted(len(files), 'run')}, {duration(found.duration_s)}, {counted(found.peaks, 'peak')}"
    estimates = {"mean": found.mean, "σ": found.std, "A90": found.a90}
    table = Table(
        title=f"{with_symbol(channel, unit)}: {held}; {thresholds.confidence_percent:g}% intervals",
        columns=("Statistic", "Value", "Low", "High"),
        rows=tuple((name, *(f"{x:.5g}" for x in astuple(e))) for name, e in estimates.items() if e),
    )
    every = asdict(found)
    data = {name: every[name] for name in ("mean", "std", "a90", "duration_s", "peaks")}
    repeats = zip(runs, repeats_in(records), strict=True)
    loops = [
        f"{run.source_name}: {channel} repeats itself every {period_s:.0f} s, so its intervals cannot be trusted"
        for run, period_s in repeats
        if period_s
    ]
    return Analysis(data | {"unit": unit or None}, [table], [*notes_on(runs), *loops, *found.warnings])
