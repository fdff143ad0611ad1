"""Which column of a file is which channel, and which is time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from vva.importing.channels import Wanted
from vva.importing.data_file import TIME_NAMES, Column, DataFile
from vva.importing.time_base import LOST_END, TimeBase, even_steps, time_base, with_lost_end
from vva.project.consistency import unknown
from vva.project.reading import ColumnMapping, Reading, parse_mappings
from vva.support.errors import VvaError, refuse
from vva.support.units import conversion_factor
from vva.support.words import listing, plain_name, suggest


@dataclass(frozen=True)
class Selection:
    """A column with the unit and sign it is to be read with."""

    column: Column
    unit: str | None
    flipped: bool = False

    @property
    def title(self) -> str:
        return self.column.name or str(self.column.number)


def select_columns(path: Path, data: DataFile, reading: Reading, channels: Sequence[Wanted]) -> dict[Wanted, Selection]:
    mappings, derived = parse_mappings(reading.columns), parse_mappings(reading.derive)
    known = [channel.key for channel in channels]
    names = [*(mappings.keys() - {"time"}), *derived, *(plain_name(rate.column) for rate in derived.values())]
    refuse(problem for name in names for problem in unknown("channel", name, known, str(path)))
    selected = {c: _mapped_column(path, data, mappings[c.key], c.unit) for c in channels if _is_mapped(c.key, reading)}
    taken = [selection.column for selection in selected.values()]
    for channel in channels:
        if channel.key in mappings or channel.key in derived:
            continue
        if named := _by_name(data.columns, channel.name, channel.unit):
            column = _only(path, [selection.column for selection in named], channel.name)
            if column not in taken:
                selected[channel] = named[0]
    if not selected:
        columns = listing((column.name for column in data.columns if column.name), most=12) or "unnamed"
        why = "; ".join([f"no column is named {listing(known, last='or')} (the columns are {columns})", *data.notes])
        hint = f"map one, as in '{known[0] if known else 'roll'}=2:unit', under 'columns' (--column)"
        raise VvaError(path, why, hint)
    refuse(selection.column.problem for selection in selected.values() if selection.column.problem)
    return {channel: selected[channel] for channel in channels if channel in selected}


def select_time(path: Path, data: DataFile, reading: Reading, selected: Iterable[Selection]) -> TimeBase:
    """In seconds at the file's own scale."""
    columns = [selection.column for selection in selected]
    if len({len(column.values) for column in columns}) > 1:
        lengths = listing(f"{column.name} {len(column.values):,}" for column in columns)
        raise VvaError(path, f"the columns differ in length ({lengths})", "import them with a manifest row each")
    times = [time_column(data, column) for column in columns]
    if mapping := parse_mappings(reading.columns).get("time"):
        times = [_mapped_column(path, data, mapping, "s") if _is_mapped("time", reading) else None]
    time = times[0]
    steps = {column.dt_s for column in columns}
    if (time is None and len(steps) > 1) or not all(_same_time(time, other) for other in times[1:]):
        raise VvaError(path, "the columns do not share one time", "import them with a manifest row each")
    if time is None:
        dt_s = reading.dt_s or steps.pop()
        if not dt_s or not 0 < dt_s < np.inf:
            hint = "give the step as dt_s (--dt), or map the time column, as in 'time=1'"
            raise VvaError(path, "the file has no time column", hint)
        return even_steps(len(columns[0].values), dt_s) if mapping else _stepped(path, data, columns, dt_s)
    base = _from_stamps(path, time, reading, len(columns[0].values), guessed=not mapping and not time.column.name)
    return with_lost_end(base, len(time.column.values)) if _breaks_off(data, [time.column, *columns]) else base


def _breaks_off(data: DataFile, columns: Sequence[Column]) -> bool:
    """Its last rows have lost their time too. Beside a longer series with a time of its own, they are only padding."""
    clocks = (c for c in data.columns if c.is_clock or plain_name(c.name).rstrip("_.0123456789") in TIME_NAMES)
    return not any(np.isfinite(column.values[-LOST_END:]).any() for column in (*columns, *clocks))


def time_column(data: DataFile, series: Column) -> Selection | None:
    """The time of this series: of those as long as it, the nearest in the file's structure, and then before it."""
    peers = [column for column in data.columns if len(column.values) == len(series.values)]
    found = next((found for name in TIME_NAMES if (found := _by_name(peers, name, "s"))), None)
    found = found or [Selection(column, "s") for column in peers if column.is_clock]
    if found:
        return max(found, key=lambda time: _nearness(time.column, series))
    first = data.columns[0]
    if first is not series and not any(column.name for column in data.columns) and len(first.values) > 2:
        steps = np.diff(first.values[np.isfinite(first.values)])
        # A column that counts 1, 2, 3 numbers the rows.
        if len(steps) and np.mean(steps >= 0) > 0.99 and steps.sum() > 0 and not (steps == 1).all():
            return Selection(first, first.unit)
    return None


def _mapped_column(path: Path, data: DataFile, mapping: ColumnMapping, wanted_unit: str) -> Selection:
    reference, _, unit = mapping.column.rpartition(":")
    for name, stated in ((mapping.column, None), (reference, unit.strip())):
        if name and (found := _referred_to(data, name)):
            column = _only(path, found, name)
            # Dates and durations are already in seconds, whatever unit a profile expects of plain numbers.
            stated = None if column.is_clock else stated
            return Selection(column, stated or column.unit or _unit_in(column.name, wanted_unit), mapping.flipped)
    wanted = (reference or mapping.column).strip()
    names = [column.name for column in data.columns if column.name]
    hint = f"the file has {len(data.columns)} columns"
    if not wanted.isdigit():
        hint = suggest(wanted, names, otherwise="; ".join(["its columns have no names: give a number", *data.notes]))
    raise VvaError(path, f"no column '{wanted}' for {mapping.channel}", hint)


def _stepped(path: Path, data: DataFile, channels: Sequence[Column], dt_s: float) -> TimeBase:
    """A column that counts rows or seconds, under whatever name, still shows where rows were taken out."""
    rows, named = len(channels[0].values), any(column.name for column in data.columns)
    base = even_steps(rows, dt_s)
    for column in (column for column in data.columns if len(column.values) == rows > 2):
        name = plain_name(column.label or column.name).strip("_")
        # As pandas saves its index.
        numbers = name in ("index", "index_level_0", "unnamed:_0") or (named and not name and column.number == 1)
        seconds = dt_s if numbers else column.unit and conversion_factor(column.unit, "s")
        if not seconds or any(column is channel for channel in channels) or not np.all(np.diff(column.values) > 0):
            continue
        steps = np.diff(column.values) * seconds
        if abs(np.median(steps) / dt_s - 1) > 0.01:
            note = (
                f"column '{column.name}' steps by {np.median(steps):.5g} s, not {dt_s:g} s; if it is the time, map it"
            )
            base = base if numbers else replace(base, notes=(*base.notes, note))
        elif steps.max() > 1.5 * dt_s:
            return time_base(path, (column.values - column.values[0]) * seconds)
    return base


def _unit_in(name: str, wanted: str) -> str | None:
    """The unit that ends a name such as `phi_rad` or `p_deg_s`, if it is of the kind wanted."""
    words = plain_name(name).split("_")
    endings = ("/".join(words[start:]) for start in range(1, len(words)))
    return next((ending for ending in endings if _is_unit(ending, wanted)), None)


def _is_unit(ending: str, wanted: str) -> bool:
    """Where no unit is wanted, only an angle's is sure: `roll_m` may well be the model's."""
    return any(conversion_factor(ending, unit) for unit in ([wanted] if wanted else ["deg", "deg/s"]))


def _nearness(time: Column, series: Column) -> tuple[int, bool, int]:
    groups = time.name.split("/")[:-1]
    shared = len(groups) if series.name.split("/")[: len(groups)] == groups else -1
    return shared, time.number <= series.number, -abs(series.number - time.number)


def _by_name(columns: Sequence[Column], name: str, unit: str) -> list[Selection]:
    """The columns that need no mapping: `roll`, `Roll [rad]`, `body/roll` or `roll_deg`."""
    key = plain_name(name)
    # A channel that is itself named `roll_rad`.
    angle = _unit_in(name, "")
    angle = angle if angle and _is_unit(angle, unit) else None
    exact = [Selection(column, column.unit or angle) for column in columns if _ends_with(column.name, key)]
    suffixes = ((column, plain_name(column.name.rpartition("/")[2]).partition(f"{key}_")) for column in columns)
    return exact or [
        Selection(column, column.unit or suffix.replace("_", "/"))
        for column, (before, matched, suffix) in suffixes
        if matched and not before and _is_unit(suffix.replace("_", "/"), unit)
    ]


def _referred_to(data: DataFile, name: str) -> list[Column]:
    name = name.strip()
    if name.isdecimal():
        return [column for column in data.columns if column.number == int(name)]
    exact = [column for column in data.columns if name in (column.name, column.label)]
    key = plain_name(name)
    return exact or [c for c in data.columns if _ends_with(c.name, key) or plain_name(c.label) == key]


def _ends_with(name: str, key: str) -> bool:
    return f"/{plain_name(name)}".endswith(f"/{key}")


def _only(path: Path, columns: list[Column], name: str) -> Column:
    if len(columns) > 1:
        choices = listing((f"{column.number} ({column.label or column.name})" for column in columns), last="or")
        raise VvaError(path, f"'{name}' could be column {choices}", "map it by its number or its full name")
    return columns[0]


def _from_stamps(path: Path, time: Selection, reading: Reading, rows: int, *, guessed: bool) -> TimeBase:
    if time.column.problem:
        raise VvaError.of([time.column.problem])
    seconds = conversion_factor(time.unit or "s", "s")
    if seconds is None or len(time.column.values) != rows:
        why = f"is in {time.unit}" if seconds is None else "is not as long as the channels"
        raise VvaError(path, f"the time column '{time.title}' {why}", "map the right column and unit, as in 'time=1:s'")
    base = time_base(path, time.column.values * seconds)
    if reading.dt_s and abs(base.dt_s / reading.dt_s - 1) > 0.01:
        why = f"the step is given as {reading.dt_s:g} s, but column '{time.title}' steps by {base.dt_s:.5g} s"
        raise VvaError(path, why, "leave dt_s out, or overrule the column with the mapping 'time=none'")
    return replace(base, notes=("column 1 is taken as time, in seconds", *base.notes)) if guessed else base


def _is_mapped(key: str, reading: Reading) -> bool:
    """`channel=none` leaves a channel out, whatever the file's columns are called."""
    mapping = parse_mappings(reading.columns).get(key)
    return mapping is not None and plain_name(mapping.column) != "none"


def _same_time(first: Selection | None, second: Selection | None) -> bool:
    if first is None or second is None:
        return first is second
    return first.column is second.column or np.array_equal(first.column.values, second.column.values, equal_nan=True)
