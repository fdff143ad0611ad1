"""Results computed elsewhere, which arrive as a table: extrapolations, upcrossings, and counted rates."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeVar

from vva.importing.records import RecordTable, require_columns
from vva.project.fields import Entry, NotNegative, Positive
from vva.project.result_rows import ExtrapolationRow, UpcrossingRow
from vva.project.validation import at, validated
from vva.support.errors import Problem, VvaError, refuse
from vva.support.words import near

_Row = TypeVar("_Row", bound=Entry)

EXTRAPOLATION_COLUMNS = ("condition", "dataset", "value", "low", "high", "true_value", "true_low", "true_high")
UPCROSSING_COLUMNS = ("run", "duration_s", "time_s", "rate_rad_s", "critical_rate_rad_s", "convergence_s")
CONDITION_FIELDS = ("speed_kn", "heading_deg", "wave_height_m", "modal_period_s")


class CountedRateRow(Entry):
    wave_height_m: Positive
    events: NotNegative
    exposure_s: Positive


def typed_rows(
    table: RecordTable, model: type[_Row], *, required: Sequence[str] = (), **defaults: str
) -> list[tuple[str, _Row]]:
    """Each record with its place. Other columns are passed over, unless they look like a misspelling."""
    known = model.model_fields
    required = required or [name for name, field in known.items() if field.is_required()]
    require_columns(table, [name for name in required if name not in defaults])
    for name in (name for name in table.names if name not in known):
        match = near(name, known, cutoff=0.8) or next((k for k in known if k.startswith(f"{name}_")), None)
        if match and match not in table.names:
            raise VvaError(table.heading, f"unknown column '{name}'", f"did you mean '{match}'? If not, rename it")
    rows, problems = [], []
    for where, cells in table.records:
        try:
            values = table.with_numbers(where, defaults | cells)
            rows.append((where, validated(model, {n: v for n, v in values.items() if n in known}, at(where))))
        except VvaError as error:
            problems += error.problems
    refuse(problems)
    return rows


def read_extrapolations(table: RecordTable, **defaults: str) -> list[list[tuple[str, ExtrapolationRow]]]:
    """The rows of each condition and channel."""
    groups = defaultdict(list)
    for where, row in typed_rows(table, ExtrapolationRow, required=EXTRAPOLATION_COLUMNS, **defaults):
        groups[row.condition.casefold(), row.channel.casefold(), row.code_version].append((where, row))
    refuse(problem for rows in groups.values() for problem in _disagreements(rows))
    return list(groups.values())


def _disagreements(rows: Sequence[tuple[str, ExtrapolationRow]]) -> Iterator[Problem]:
    first_where, first = rows[0]
    seen: dict[str, str] = {}
    for where, row in rows:
        if (earlier := seen.setdefault(row.dataset, where)) != where:
            why = f"data set {row.dataset} of {row.condition} is at {earlier} too"
            yield Problem(where, why, "a data set counts once")
        for name in ("true_value", "true_low", "true_high", "target", *CONDITION_FIELDS):
            if getattr(row, name) != getattr(first, name):
                hint = "a condition has one; correct it, or name two conditions"
                yield Problem(where, f"{name} differs from that at {first_where}", hint)
                return


def read_upcrossings(table: RecordTable, **defaults: str) -> list[list[tuple[str, UpcrossingRow]]]:
    """The rows of each condition."""
    groups = defaultdict(list)
    durations: dict[tuple[str, ...], float] = {}
    moments = set()
    for where, row in typed_rows(table, UpcrossingRow, required=UPCROSSING_COLUMNS, **defaults):
        run = row.condition.casefold(), row.code_version, row.run
        if durations.setdefault(run, row.duration_s) != row.duration_s:
            hint = "repeat the run's whole duration on each of its rows"
            raise VvaError(where, f"run {row.run} has two durations", hint)
        if (run, row.time_s) in moments:
            raise VvaError(where, f"this upcrossing of run {row.run} is given twice", "remove one of the two")
        moments.add((run, row.time_s))
        groups[run[:2]].append((where, row))
    return list(groups.values())
