"""Data from Python, written as the files that a user might have saved, so that they take the same way in."""

import io
import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet

from vva.evidence.importer import ImportReport, import_evidence
from vva.evidence.requests import ImportOptions
from vva.importing.data_file import TIME_NAMES, name_and_unit
from vva.project.database import Project
from vva.project.reading import Reading, parse_mappings
from vva.support.digests import sha256_of_bytes
from vva.support.errors import Problem, VvaError, refuse
from vva.support.words import plain_name

_TABLE_COLUMNS = {"statistic", "true_value", "critical_rate_rad_s"}
_NAME = re.compile(r'[^.\s\\/:*?"<>|{}][^\\/:*?"<>|{}\x00-\x1f]{0,99}')


def import_frames(
    project: Project, frames: Mapping[str, pd.DataFrame], options: ImportOptions, *, dry_run: bool
) -> ImportReport:
    """Runs of one condition, or one table of results. A frame whose name is empty is named after its hash."""
    refuse(problem for name, frame in frames.items() for problem in _problems(name, frame))
    tables = [frame for frame in frames.values() if _TABLE_COLUMNS & {plain_name(str(c)) for c in _all_columns(frame)}]
    if not frames or (tables and len(frames) > 1) or len(set(map(str.casefold, frames))) < len(frames):
        raise VvaError("frames", "these cannot be imported together", "give runs with different names, or one table")
    if not tables and not (options.source and options.condition):
        raise VvaError("frames", "nothing says what these runs are", "give source= and condition=")
    if tables and options.source and options.condition:
        raise VvaError("frames", "source= and condition= together mark a run", "give a table one of them as a column")
    with tempfile.TemporaryDirectory(prefix="vva-frames-") as scratch:
        for name, frame in frames.items():
            content = _as_csv(frame) if tables else _as_parquet(name or "the frame", frame, options.reading)
            path = Path(scratch, name or f"frame-{sha256_of_bytes(content)[:12]}")
            path.write_bytes(content)
        try:
            given = path if len(frames) == 1 else Path(scratch, "*")
            return import_evidence(project, given, options, label="DataFrame", dry_run=dry_run)
        except VvaError as error:
            raise VvaError.of(replace(p, where=p.where.replace(scratch + os.sep, "")) for p in error.problems) from None


def _problems(name: object, frame: object) -> Iterator[Problem]:
    where = str(name) or "the frame"
    if not isinstance(name, str) or (name and not _NAME.fullmatch(name)):
        yield Problem(where, "this could not be the name of a file", "name it as in 'run 1'")
    elif not isinstance(frame, pd.DataFrame):
        yield Problem(where, f"this is no DataFrame, but of type {type(frame).__name__}", "make one with pandas")
    elif frame.columns.nlevels > 1 or len(set(map(str, frame.columns))) < len(frame.columns):
        yield Problem(where, "its columns do not each have one name of their own", "rename them, as in 'roll [deg]'")


def _all_columns(frame: pd.DataFrame) -> list[object]:
    return [*frame.columns, *(name for name in frame.index.names if name is not None and name not in frame.columns)]


def _as_csv(frame: pd.DataFrame) -> bytes:
    with_index = len(_all_columns(frame)) > len(frame.columns)
    return bytes(frame.to_csv(index=with_index, lineterminator="\n").encode())


def _as_parquet(name: str, frame: pd.DataFrame, reading: Reading) -> bytes:
    columns = {str(label): _numbers(name, label, frame[label]) for label in frame.columns}
    columns, sink = _time_in(name, frame, reading) | columns, io.BytesIO()
    arrays = {label: pyarrow.array(values) for label, values in columns.items() if values is not None}
    pyarrow.parquet.write_table(pyarrow.table(arrays), sink)
    return sink.getvalue()


def _numbers(name: str, label: object, column: pd.Series) -> pd.Series | None:
    """None for a column of words."""
    if column.dtype.kind in "fiubMm":
        return column
    numbers = pd.to_numeric(column.astype(object), errors="coerce")
    words = column[numbers.isna().to_numpy() & column.notna().to_numpy()]
    if numbers.dtype.kind == "c" or 0 < len(words) < column.count():
        why = f"it holds {words.iloc[0]!r} among its numbers, at {words.index[0]}" if len(words) else "it is complex"
        raise VvaError(f"{name}, column {label}", why, "correct it, or make gaps with pd.to_numeric(errors='coerce')")
    return None if len(words) else numbers


def _time_in(name: str, frame: pd.DataFrame, reading: Reading) -> dict[str, pd.Series | None]:
    """The index, unless it only numbers the rows or a column is the time."""
    index, mapped = frame.index, parse_mappings(reading.columns).get("time")
    if index.nlevels > 1:
        raise VvaError(name, "its index has several levels, as if it held several runs", "give a frame for each run")
    if index.name is not None and index.name not in frame.columns:
        return {str(index.name): _numbers(name, index.name, index.to_series())}
    timed = any(_is_time(label, column) for label, column in frame.items())
    if (timed and not mapped) or (mapped and plain_name(mapped.column) != "none"):
        return {}
    if index.dtype.kind in "fMm" and not timed:
        return {"time": index.to_series()}
    if index.dtype.kind in "iu" and len(set(np.diff(index))) > 1:
        why = "its index skips, as if rows were taken out or runs were joined, and it has no time to show that"
        raise VvaError(name, why, "give it a column 'time', and a frame for each run")
    return {}


def _is_time(label: object, column: pd.Series) -> bool:
    key = plain_name(name_and_unit(str(label))[0])
    return column.dtype.kind in "Mm" or key in TIME_NAMES or key.rpartition("_")[0] in TIME_NAMES
