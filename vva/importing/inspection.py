"""How a data file would be read, without a project and without refusing what an import would refuse."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from vva.importing.channels import named_channels, wanted_channels, with_capsize
from vva.importing.data_file import DataFile
from vva.importing.formats import read_data_file
from vva.importing.mapping import Selection, select_time, time_column
from vva.importing.runs import roll_if_any, screened_run, until_capsize
from vva.importing.screening import Findings, screen, without_sentinels
from vva.importing.symptoms import runs_away
from vva.importing.time_base import even_steps
from vva.project.reading import Reading
from vva.project.run_kinds import CAPSIZES, NO_MOTION, RUNS_AWAY
from vva.support.errors import VvaError
from vva_analysis.motions.record import Floats


@dataclass(frozen=True)
class ColumnSummary:
    number: int | None
    name: str
    unit: str | None
    mean: float | None
    std: float | None


@dataclass(frozen=True)
class Inspection:
    format: str
    rows: int
    dt_s: float | None
    columns: list[ColumnSummary]
    warnings: list[str]


def inspect_file(path: Path, reading: Reading) -> Inspection:
    """With a mapping, the channels as they would be stored; without one, the columns as the file holds them."""
    data, channels = read_data_file(path, reading), named_channels(reading)
    if not channels:
        return _as_held(path, data, reading)
    run = screened_run(path, reading, with_capsize(wanted_channels("irregular", reading, channels)))
    columns, warnings = [_summary(None, "time", "s", run.time)], list(run.notes)
    for name, history in run.channels.items():
        columns.append(_summary(None, name, history.unit or None, history.samples.values))
        warnings += [f"{name}: flat (constant)"] if history.samples.is_flat else []
        faults = filter(None, (history.doubt, history.upset != CAPSIZES and history.upset))
        warnings += [f"{name}: as a critical channel, {fault}" for fault in faults]
    return Inspection(data.format, len(run.time), run.dt_s, columns, warnings)


def _as_held(path: Path, data: DataFile, reading: Reading) -> Inspection:
    last_of = {len(column.values): column for column in data.columns}
    by_length = [last_of[length] for length in sorted(last_of, reverse=True)]
    series = next((column for column in by_length if time_column(data, column)), by_length[0])
    rows, stamps = len(series.values), time_column(data, series)
    warnings, dt_s = list(data.notes), None
    base = even_steps(rows, 1)
    try:
        base = select_time(path, data, reading, [Selection(series, None)])
        dt_s = base.dt_s * math.sqrt(reading.scale)
        warnings += until_capsize(base, roll_if_any(path, data, rows), reading.capsize_deg).notes
    except VvaError as error:
        warnings += [f"{problem.why}; {problem.hint}" for problem in error.problems]
    if reading.model_fields_set & {"scale", "skip_s", "lowpass_hz"}:
        warnings.append("the columns are shown as the file holds them; map one with --column to see it as it is stored")
    columns = []
    for column in data.columns:
        name, values = column.name or str(column.number), column.values
        if column.problem:
            warnings.append(f"{column.problem.where.removeprefix(f'{path}, ')}: {column.problem.why}")
        elif len(values) == rows and not (stamps and column is stamps.column):
            values = without_sentinels(base.rows_of(values), base.time)[0].values
            notes = _in_words(screen(column.values, base, column.unit or "", reading.accept))
            # Without a step, the place of a fault is its row.
            warnings += [f"{name}: {note if dt_s else note.replace(' s: ', ' rows in: ')}" for note in notes]
        columns.append(_summary(column.number, name, column.unit, values))
    return Inspection(data.format, rows, dt_s, columns, warnings)


def _in_words(findings: Findings) -> list[str]:
    general, critical = (
        [*found.notes, found.unusable.why] if found.unusable else [*found.notes]
        for found in (findings.cleaned, findings.mended)
    )
    critical += [f"{NO_MOTION} from {start:g} s to {end:g} s" for start, end in findings.lifeless_s()[:1]]
    critical += [RUNS_AWAY] if runs_away(findings.mended.samples) and not findings.capsized else []
    flat = ["flat (constant)"] if findings.cleaned.samples.is_flat else []
    return [*general, *flat, *(f"as a critical channel, {note}" for note in critical if note not in general)]


def _summary(number: int | None, name: str, unit: str | None, values: Floats) -> ColumnSummary:
    present = values[np.abs(values) < 1e150]
    if not len(present):
        return ColumnSummary(number, name, unit, None, None)
    return ColumnSummary(number, name, unit, float(present.mean()), float(present.std()))
