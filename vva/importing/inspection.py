"""How a data file would be read, without a project and without refusing what an import would refuse."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from vva.errors import VvaError
from vva.importing import quality
from vva.importing.data_file import DataFile
from vva.importing.histories import read_histories
from vva.importing.mapping import Selection, time_column
from vva.importing.readers import read_data_file
from vva.importing.samples import Samples
from vva.importing.selection import select_time
from vva.project.definition import Channel
from vva.project.reading import Reading, parse_mappings
from vva.project.validation import validated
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


def named_channels(reading: Reading, *more: str) -> list[Channel]:
    """Without a project, the channels are those that the reading names, each in its file's own unit."""
    derived = parse_mappings(reading.derive).values()
    names = [
        *more,
        *(m.channel for m in (*parse_mappings(reading.columns).values(), *derived)),
        *(m.column for m in derived),
    ]
    channels = [validated(Channel, {"name": name}, lambda _: "--column") for name in names if name.casefold() != "time"]
    return list({channel.key: channel for channel in reversed(channels)}.values())[::-1]


def inspect_file(path: Path, reading: Reading) -> Inspection:
    """With a mapping, the channels as they would be stored; without one, the columns as the file holds them."""
    data = read_data_file(path, reading)
    if channels := named_channels(reading):
        read = read_histories(path, reading, channels)
        columns = [_summary(None, "time", "s", read.time)]
        columns += [_summary(None, name, found.unit or None, found.values) for name, found in read.channels.items()]
        return Inspection(data.format, len(read.time), read.dt_s, columns, read.notes)
    return _as_held(path, data, reading)


def _as_held(path: Path, data: DataFile, reading: Reading) -> Inspection:
    rows = max(len(column.values) for column in data.columns)
    longest = [column for column in data.columns if len(column.values) == rows]
    stamps = time_column(data, longest[-1])
    warnings, dt_s = list(data.notes), None
    kept, time = np.arange(rows), np.arange(rows, dtype=float)
    try:
        base = select_time(path, data, reading, [Selection(longest[-1], None)])
        kept, time, dt_s = base.rows, base.time, base.dt_s * math.sqrt(reading.scale)
        warnings += base.notes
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
            samples, notes = quality.without_sentinels(values[kept], time)
            values, notes = samples.values, notes + _findings(samples, time, reading)
            # Without a step, the place of a fault is its row.
            warnings += [f"{name}: {note if dt_s else note.replace(' s: ', ' rows in: ')}" for note in notes]
        columns.append(_summary(column.number, name, column.unit, values))
    return Inspection(data.format, rows, dt_s, columns, warnings)


def _findings(samples: Samples, time: Floats, reading: Reading) -> list[str]:
    def found(*, critical: bool) -> list[str]:
        result = quality.screened(samples, time, critical=critical, accept=reading.accept)
        return [*result.notes, result.fault.why] if result.fault else result.notes

    if samples.is_flat:
        return ["flat (constant)"]
    general = found(critical=False)
    return [*general, *(f"as a critical channel, {note}" for note in found(critical=True) if note not in general)]


def _summary(number: int | None, name: str, unit: str | None, values: Floats) -> ColumnSummary:
    present = values[np.abs(values) < 1e150]
    if not len(present):
        return ColumnSummary(number, name, unit, None, None)
    return ColumnSummary(number, name, unit, float(present.mean()), float(present.std()))
