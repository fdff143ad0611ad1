"""Statistics that a facility delivers in place of time histories."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator

from vva.evidence.requests import ImportOptions, SourceField, defined_name
from vva.evidence.statements import statements_in
from vva.importing.records import RecordTable, require_columns
from vva.project.definition import Definition
from vva.project.fields import Entry, Filled, Keyword, NotNegative, Number, Text
from vva.project.tables import ReadyStatistic, ResultTable
from vva.project.validation import at, validated
from vva.support.errors import Problem, VvaError, refuse, summarised
from vva.support.files import sha256_of
from vva.support.units import conversion_factor
from vva.support.words import near

REQUIRED = ("condition", "source", "channel", "statistic", "value", "low", "high")
_Share = Annotated[Number, BeforeValidator(lambda cell: cell.rstrip("% ") if isinstance(cell, str) else cell)]


class StatisticRow(Entry):
    condition: Filled
    source: SourceField
    channel: Filled
    statistic: Annotated[Literal["mean", "std", "a90"], Keyword]
    value: Number
    low: Number | None = None
    high: Number | None = None
    confidence: _Share = 0.9
    unit: Text = ""
    code_version: Text = ""
    exposure_s: NotNegative = 0.0


# The first release let a column such as 'exposure' pass as a remark.
_SPELT = [name for name in StatisticRow.model_fields if name != "exposure_s"]


def read_statistics(
    path: Path, table: RecordTable, definition: Definition, options: ImportOptions
) -> list[ReadyStatistic]:
    require_columns(table, [name for name in REQUIRED if name not in options.defaults])
    known = StatisticRow.model_fields
    for name in set(table.names) - set(known):
        match = near(name, _SPELT, cutoff=0.75) or near(name.split("_")[0], _SPELT, cutoff=0.7)
        if name == "scale" or (match and match not in table.names):
            hint = f"did you mean '{match}'? If not, rename it" if match else "ready statistics are given at full scale"
            raise VvaError(table.heading, f"unknown column '{name}'", hint)
    sha256 = sha256_of(path)
    rows: dict[tuple[str, ...], tuple[str, ReadyStatistic]] = {}
    problems: list[Problem] = []
    for where, cells in table.records:
        try:
            if "doubt" in cells:
                hint = "a ready statistic would lose that and count as sound: import the runs, or leave the row out"
                raise VvaError(where, f"this statistic has a doubt ({cells['doubt']})", hint)
            values = table.with_numbers(where, options.defaults | cells)
            given = {name: values[name] for name in known if name in values}
            row = _statistic(where, given, definition, path.name, sha256)
            row.stated = statements_in({name: cell for name, cell in cells.items() if name not in known})
        except VvaError as error:
            problems += error.problems
            continue
        first_where, first = rows.setdefault(identity(row), (where, row))
        if first.content != row.content:
            problems.append(Problem(where, f"this statistic has another value at {first_where}", "keep one of the two"))
    refuse(summarised(problems))
    return [row for _, row in rows.values()]


def identity(row: ReadyStatistic | ResultTable) -> tuple[str, ...]:
    """A result replaces the one with the same identity."""
    return row.condition, row.source, row.subject, row.code_version if row.source != "model" else ""


def _statistic(where: str, values: dict[str, object], definition: Definition, file: str, sha256: str) -> ReadyStatistic:
    row = validated(StatisticRow, values, at(where))
    channels = {channel.name: channel for channel in definition.channels}
    channel = channels[defined_name("channel", row.channel, channels, where)]
    condition = defined_name("condition", row.condition, (condition.id for condition in definition.conditions), where)
    low, high = (row.value if limit is None else limit for limit in (row.low, row.high))
    if row.statistic != "mean":
        # An interval of no width would meet Box 4 whatever the data were worth.
        if row.low is None or row.high is None or (low == high and row.value > 0):
            raise VvaError(where, f"{row.statistic} needs an interval", "give its limits as low and high")
        if row.value < 0:
            raise VvaError(where, f"{row.statistic} cannot be negative", "correct the value")
    if channel.key == "heading":
        low -= 360 if low - row.value > 180 else 0
        high += 360 if row.value - high > 180 else 0
    if not low <= row.value <= high:
        why = f"the value {row.value:g} is not between low {low:g} and high {high:g}"
        raise VvaError(where, why, "low and high are the limits of the interval, not its half-widths")
    confidence = row.confidence / 100 if row.confidence > 1 else row.confidence
    if not 0.5 <= confidence < 1:
        raise VvaError(where, f"a confidence of {row.confidence:g} is out of range", "write it as 0.95 or 95")
    unit = channel.stored_unit or row.unit
    factor = conversion_factor(row.unit or unit, unit)
    if factor is None:
        raise VvaError(where, f"{channel.name} is kept in {unit}, not {row.unit}", "correct the unit")
    return ReadyStatistic(
        condition=condition,
        source=row.source,
        code_version=row.code_version,
        source_name=file,
        source_sha256=sha256,
        channel=channel.name,
        unit=unit,
        statistic=row.statistic,
        value=row.value * factor,
        low=low * factor,
        high=high * factor,
        confidence=confidence,
        exposure_s=row.exposure_s,
    )
