"""Stored evidence, at full scale.

A run is Parquet: `time` in seconds and a column for each channel, in which NaN marks a gap. A run of a campaign has
instead, for each channel, the peaks of its envelope and their times, padded with NaN. A result table is JSON.
"""

import io
import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np
import pyarrow
import pyarrow.parquet

from vva.project.database import Project
from vva.project.stored_files import StoredData, stored_data
from vva.project.tables import ResultTable, Run
from vva.support.arrow import floats_of, table_of
from vva.support.workers import working
from vva_analysis.extrapolation.envelope import Peaks, envelope_peaks, run_decorrelation_s
from vva_analysis.motions.decorrelation import steady_decorrelation_time
from vva_analysis.motions.record import Floats, Record, mean_of, without_gaps
from vva_analysis.motions.repetition import peaks_repeat_s, repeat_period_s

# By name: `time`, and each channel.
Histories = dict[str, Floats]

_OF_PEAKS = ("values", "times_s")
_NUDGE = ContextVar("nudge", default=0)


def encode_run(histories: Mapping[str, Floats]) -> bytes:
    sink = io.BytesIO()
    # Compressing measured doubles saves less than a tenth of the space, and doubles the time to write and read them.
    options = {"use_dictionary": False, "write_statistics": False, "compression": "none", "store_schema": False}
    # Adding zero drops the sign of a zero, which only some formats and parsers keep.
    table = table_of({name: values + 0.0 for name, values in histories.items()})
    pyarrow.parquet.write_table(table, sink, write_batch_size=2**16, **options)
    return sink.getvalue()


def encode_peaks(channels: Mapping[str, Peaks]) -> bytes:
    columns = {f"{part}:{name}": getattr(peaks, part) for name, peaks in channels.items() for part in _OF_PEAKS}
    longest = max(map(len, columns.values()))
    return encode_run({name: np.append(values, [np.nan] * (longest - len(values))) for name, values in columns.items()})


def read_run(project: Project, run: Run, columns: Collection[str] | None = None) -> dict[str, Floats]:
    return read_columns(stored_data(project, run), columns)


def read_columns(data: StoredData, columns: Collection[str] | None, *, just_checked: bool = False) -> dict[str, Floats]:
    """The whole file is hashed, unless the caller has `just_checked` it by reading other columns."""
    # No thread of Arrow's may hold these bytes: letting go of them as Python exits would abort it.
    source = pyarrow.OSFile(str(data.path)) if just_checked else pyarrow.BufferReader(data.content())
    with source:
        file = pyarrow.parquet.ParquetFile(source, pre_buffer=False)
        names = {stored: _present_name(stored, data.names) for stored in file.schema_arrow.names}
        table = file.read(columns and [stored for stored in names if names[stored] in columns], use_threads=False)
    read = {names[stored]: floats_of(table[stored]) for stored in table.column_names}
    return {name: _nudged(values, seed) for name, values in read.items()} if (seed := _NUDGE.get()) else read


def _present_name(stored: str, names: Mapping[str, str]) -> str:
    part, _, channel = stored.partition(":")
    return f"{part}:{names[channel]}" if part in _OF_PEAKS and channel in names else names.get(stored, stored)


@contextmanager
def nudging(seed: int) -> Iterator[None]:
    """Runs are read with their last bits changed, to show which results are decided by rounding. `seed` is not 0."""
    earlier = _NUDGE.set(seed)
    try:
        # Workers would not know.
        with working(1):
            yield
    finally:
        _NUDGE.reset(earlier)


def _nudged(values: Floats, seed: int) -> Floats:
    """By up to 8 in the last place. Equal values stay equal, and zero stays zero."""
    scrambled = (values.view(np.uint64) + np.uint64(seed)) * np.uint64(0x9E3779B97F4A7C15 ^ (seed << 33))
    steps = (scrambled >> np.uint64(60)).astype(float) - 8
    return np.asarray(values * (1 + steps * 2.0**-53))


def read_peaks(project: Project, run: Run, channel: str) -> Peaks:
    if run.kind != "campaign":
        return envelope_peaks(_record(project, run, channel))
    names = f"values:{channel}", f"times_s:{channel}"
    columns = read_run(project, run, names)
    return Peaks(without_gaps(columns[names[0]]), without_gaps(columns[names[1]]), run.channels[channel]["duration_s"])


def read_decorrelation_s(project: Project, run: Run, channel: str, *, steady: bool) -> float:
    """Of a campaign that 0.1.0 reduced, only the time to the first dip is known."""
    held = run.channels[channel]
    if run.kind == "campaign":
        return float(
            held["steady_decorrelation_s" if steady and "steady_decorrelation_s" in held else "decorrelation_s"]
        )
    return (steady_decorrelation_time if steady else run_decorrelation_s)(_record(project, run, channel))


def read_repeat_s(project: Project, run: Run, channel: str) -> float | None:
    """The time after which the run comes again, if it does."""
    if run.kind != "campaign":
        return repeat_period_s(_record(project, run, channel))
    if "repeat_s" in run.channels[channel]:
        return float(run.channels[channel]["repeat_s"]) or None
    peaks = read_peaks(project, run, channel)
    return peaks_repeat_s(peaks.values, peaks.times_s)


def read_mean(project: Project, run: Run, channel: str, *, circular: bool) -> float | None:
    """Of speed or heading. 0.1.0 kept none of a campaign."""
    if run.kind == "campaign":
        return None if "mean" not in run.channels[channel] else float(run.channels[channel]["mean"])
    return mean_of(_record(project, run, channel), circular=circular)


def read_rows(project: Project, table: ResultTable) -> list[dict[str, Any]]:
    return list(json.loads(stored_data(project, table).content()))


def _record(project: Project, run: Run, channel: str) -> Record:
    return Record(read_run(project, run, [channel])[channel], run.dt_s)
