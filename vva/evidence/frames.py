"""Data from Python, written as the files that a user might have saved, so that they take the same way in."""

import io
import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import astuple
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.parquet

from vva.evidence.importer import ImportReport, import_evidence
from vva.evidence.questions import slot_of
from vva.evidence.requests import ImportOptions, Mode, layered_reading
from vva.importing.data_file import TIME_NAMES, name_and_unit
from vva.project.database import Project
from vva.project.reading import Reading, parse_mappings
from vva.project.state import ProjectState, read_state
from vva.support.digests import sha256_of_bytes
from vva.support.errors import Problem, VvaError, refuse
from vva.support.numbers import is_number
from vva.support.words import listing, plain_name
from vva_analysis.motions.record import Floats

_TABLE_COLUMNS = {"statistic", "true_value", "critical_rate_rad_s"}
_TIME_UNITS = ("s", "sec", "ms", "us", "min", "h")
_UNNAMED = "frame-"
_NAME = re.compile(r'[^.\s\\/:*?"<>|{}][^\\/:*?"<>|{}\x00-\x1f]{0,99}')


def import_frames(
    project: Project, frames: Mapping[str, pd.DataFrame], options: ImportOptions, *, dry_run: bool, mode: Mode = ""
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
    state = read_state(project)
    reading = layered_reading(state.definition, options.profile, "profile", options.reading)
    if numbered := [m.channel for m in parse_mappings(reading.columns).values() if m.column.split(":")[0].isdecimal()]:
        hint = "name the frame's columns, and map them by their names"
        raise VvaError("columns", f"the number for {listing(numbered)} could be a column's label or its place", hint)
    with tempfile.TemporaryDirectory(prefix="vva-frames-") as scratch:
        for name, frame in frames.items():
            content = _as_csv(frame) if tables else _as_parquet(name or "the frame", frame, reading)
            path = Path(scratch, name or f"{_UNNAMED}{sha256_of_bytes(content)[:12]}")
            path.write_bytes(content)
        try:
            given = path if len(frames) == 1 else Path(scratch, "*")
            report = import_evidence(project, given, options, mode=mode, label="DataFrame", dry_run=dry_run)
        except VvaError as error:
            texts = ([text.replace(scratch + os.sep, "") for text in astuple(p)] for p in error.problems)
            raise VvaError.of(Problem(*parts) for parts in texts) from None
    report.warnings += _joining(state, report) if "" in frames and not mode else []
    return report


def _joining(state: ProjectState, report: ImportReport) -> list[str]:
    """Without names, nothing tells a cell that is run again from the next run."""
    slots, replaced = set(map(slot_of, report.runs)), {row.label for row in report.replaced}
    unnamed = (run for run in state.runs if run.source_name.startswith(_UNNAMED) and run.state == "active")
    earlier = listing(run.label for run in unnamed if slot_of(run) in slots and run.label not in replaced)
    hint = "if it corrects one, 'vva undo' that one's import. Name the frames, or give add=True"
    return [f"this frame has no name, and counts together with the earlier runs {earlier}; {hint}"] if earlier else []


def _problems(name: object, frame: object) -> Iterator[Problem]:
    where = str(name) or "the frame"
    if not isinstance(name, str) or (name and not _NAME.fullmatch(name)):
        yield Problem(where, "this could not be the name of a file", "name it as in 'run 1'")
    elif not isinstance(frame, pd.DataFrame):
        yield Problem(where, f"this is no DataFrame, but of type {type(frame).__name__}", "make one with pandas")
    elif frame.columns.nlevels > 1 or len(set(map(str, frame.columns))) < len(frame.columns):
        yield Problem(where, "its columns do not each have one name of their own", "rename them, as in 'roll [deg]'")
    elif any(isinstance(version, float | np.floating) and not np.isnan(version) for version in _versions(frame)):
        yield Problem(where, "its code_version is a number, as which 1.10 would be 1.1", "make that column text")


def _versions(frame: pd.DataFrame) -> Iterator[object]:
    for label in (label for label in _all_columns(frame) if plain_name(str(label)) == "code_version"):
        yield from frame[label] if label in frame.columns else frame.index.get_level_values(str(label))


def _all_columns(frame: pd.DataFrame) -> list[object]:
    return [*frame.columns, *(name for name in frame.index.names if name is not None and name not in frame.columns)]


def _as_csv(frame: pd.DataFrame) -> bytes:
    with_index = len(_all_columns(frame)) > len(frame.columns)
    return bytes(frame.to_csv(index=with_index, lineterminator="\n").encode())


def _as_parquet(name: str, frame: pd.DataFrame, reading: Reading) -> bytes:
    if frame.index.nlevels > 1:
        raise VvaError(name, "its index has several levels, as if it held several runs", "give a frame for each run")
    mapped = parse_mappings(reading.columns).get("time")
    clock = plain_name(mapped.column.split(":")[0]) if mapped else ""
    columns = {str(label): column for label, column in frame.items()}
    label = str(frame.index.name)
    is_indexed = (
        frame.index.name is not None and label not in columns and _is_time(label, frame.index.to_series(), clock)
    )
    if is_indexed or not any(_is_time(label, column, clock) for label, column in columns.items()):
        columns = _index_as_time(name, frame.index, clock) | columns
    elif frame.index.name is None and frame.index.dtype.kind == "f" and not clock:
        _require_one_time(name, frame.index, columns)
    arrays = {
        label: (_times if _is_time(label, column, clock) else _numbers)(f"{name}, column {label}", column)
        for label, column in columns.items()
    }
    sink = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table({label: v for label, v in arrays.items() if v is not None}), sink)
    return sink.getvalue()


def _is_time(label: str, column: pd.Series, clock: str) -> bool:
    """`clock` is the column that the user has mapped as time, if any."""
    if clock:
        return clock in (plain_name(name_and_unit(label)[0]), plain_name(label))
    return _is_named_as_time(label) or column.dtype.kind in "Mm"


def _is_named_as_time(label: str) -> bool:
    key = plain_name(name_and_unit(label)[0])
    return key in TIME_NAMES or any(key == f"{name}_{unit}" for name in TIME_NAMES for unit in _TIME_UNITS)


def _index_as_time(name: str, index: pd.Index, clock: str) -> dict[str, pd.Series]:
    """Otherwise it numbers the rows, and must show that they are all there and in order."""
    label = "time" if index.name is None else str(index.name)
    values = index.to_series()
    if (index.name is not None or index.dtype.kind not in "iu") and _is_time(label, values, clock):
        return {label: values}
    steps = np.diff(index) if index.dtype.kind in "iuf" else np.array([np.nan])
    if not (np.all(steps > 0) and np.allclose(steps, steps[:1])):
        why = "its index skips, as if rows were taken out or runs were joined, and it has no time to show that"
        raise VvaError(name, why, "give it a column 'time', and a frame for each run")
    return {} if index.name is None else {label: values}


def _require_one_time(name: str, seconds: pd.Index, columns: Mapping[str, pd.Series]) -> None:
    """An index of seconds must not give way to a column that only might be the time: dates, or T for thrust."""
    times = {label: column for label, column in columns.items() if _is_time(label, column, "")}
    if any(_is_named_as_time(label) and plain_name(label) != "t" for label in times):
        return
    for label, column in times.items():
        step = column.diff().median() if column.dtype.kind in "fiuMm" else np.nan
        step_s = step.total_seconds() if isinstance(step, pd.Timedelta) else step
        if not np.isclose(step_s, np.median(np.diff(seconds)), rtol=0.01):
            why = f"the time could be its index or the column '{label}', and they step differently"
            raise VvaError(name, why, "name the index 'time', or map the column, as in columns='time=…'")


def _times(where: str, column: pd.Series) -> Any:
    column = column.dt.to_timestamp() if isinstance(column.dtype, pd.PeriodDtype) else column.infer_objects()
    if column.dtype.kind in "Mm":
        return pyarrow.array(column)
    if (numbers := _numbers(where, column)) is not None:
        return numbers
    try:
        return pyarrow.array(pd.to_datetime(column, format="ISO8601", utc=True))
    except (ValueError, TypeError):
        hint = "convert it with pd.to_datetime or pd.to_timedelta"
        raise VvaError(where, "this time is neither numbers nor dates as in ISO 8601", hint) from None


def _numbers(where: str, column: pd.Series) -> Floats | None:
    """None for a column of words, or of dates."""
    if column.dtype.kind in "Mm":
        return None
    if column.dtype.kind not in "fiub":
        given, column = column, pd.to_numeric(column.astype(object), errors="coerce")
        words = given[column.isna().to_numpy() & given.notna().to_numpy()]
        if len(words) and len(words) == given.count() and not is_number(str(words.iloc[0])):
            return None
        if len(words) or column.dtype.kind == "c":
            why = f"{words.iloc[0]!r}, at {words.index[0]}, is no number" if len(words) else "it is complex"
            raise VvaError(where, why, "correct it: read_csv takes decimal=',', and pd.to_numeric can make gaps")
    return np.asarray(column.to_numpy(float, na_value=np.nan))
