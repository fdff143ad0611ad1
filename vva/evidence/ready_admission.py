"""Whether a delivered statistic or table is new, known already, or takes the place of a stored one."""

import math
import shlex
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from vva.evidence.filing import query_successor
from vva.evidence.ready_statistics import identity
from vva.project.state import ProjectState
from vva.project.tables import ReadyStatistic, ResultTable
from vva.support.words import listing

Ready = ReadyStatistic | ResultTable


@dataclass
class ReadyAdmission:
    """`known` pairs a result with the stored one. Those that are `met` have its values, under another condition."""

    added: list[Ready] = field(default_factory=list)
    known: list[tuple[Ready, Ready]] = field(default_factory=list)
    replaced: list[Ready] = field(default_factory=list)
    met: list[Ready] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def admit_ready(delivered: Sequence[Ready], state: ProjectState) -> ReadyAdmission:
    result = ReadyAdmission()
    held: list[Ready] = [*state.ready_statistics, *state.tables]
    live = sorted((row for row in held if not row.is_void), key=state.is_astray, reverse=True)
    stored = {identity(row): row for row in live}
    for row in delivered:
        old = stored.pop(identity(row), None)
        if old is None or old.content != row.content:
            result.added.append(row)
            if old:
                result.replaced.append(old)
                _inherit(state, old, row)
                lifted = f", which had been excluded ({old.reason})" if old.state == "excluded" else ""
                result.remarks.append(f"{_named(row)}: {_change(old, row)} from {old.source_name}{lifted}")
        else:
            result.known.append((row, old))
            result.remarks += [_still_excluded(old)] if old.state == "excluded" else []
    given = set(map(_named, delivered))
    _withdraw_misfiled(result, [row for row in stored.values() if _named(row) not in given])
    result.remarks = list(dict.fromkeys(result.remarks))
    return result


def _inherit(state: ProjectState, old: Ready, new: Ready) -> None:
    """The same number is still of what it was of."""
    new.delivery = old.delivery
    new.queries = {about: why for about, why in old.queries.items() if about == "successor"} | new.queries
    values = [row.value for row in (old, new) if isinstance(row, ReadyStatistic)]
    if values and math.isclose(values[0], values[1], rel_tol=1e-3):
        new.declared = new.declared | old.declared
    elif new.source_name == old.source_name:
        query_successor(state, old, new)


def _withdraw_misfiled(result: ReadyAdmission, others: Sequence[Ready]) -> None:
    """Results that now come under another source or condition. Unless the file is the same, they may only coincide."""
    alike = defaultdict(list)
    for old in others:
        alike[_substance(old)].append(old)
    for row in result.added:
        for old in alike.pop(_substance(row), ()):
            if old.source_sha256 == row.source_sha256:
                result.replaced.append(old)
                result.remarks.append(f"{_named(old)}: replaced, since {row.source_name} is now read another way")
                if old.state == "excluded":
                    row.state, row.reason = old.state, old.reason
                    result.remarks.append(_still_excluded(row))
            elif old.state == "active" and old.source_name == row.source_name and old.condition != row.condition:
                result.met.append(old)
                command = f"vva runs exclude {shlex.quote(old.source_name)} --condition {shlex.quote(old.condition)}"
                result.remarks.append(
                    f"{old.condition} has some of the same values, from an earlier {old.source_name}, and they still "
                    f"count; if they were misfiled, import it with --replace, or use: {command}"
                )


def outranked(statistics: Sequence[ReadyStatistic], state: ProjectState) -> list[str]:
    unused = (
        row for row in statistics if state.is_current(row) and state.runs_of(row.condition, row.source, row.channel)
    )
    names = listing(dict.fromkeys(row.condition for row in unused))
    return (
        [f"some of these statistics are not used, since {names} has runs of the same source and channel"]
        if names
        else []
    )


def is_no_coincidence(row: Ready) -> bool:
    """Round numbers may well be the same in two conditions."""
    return isinstance(row, ResultTable) or (row.statistic != "mean" and float(f"{row.value:.2g}") != row.value)


def _substance(row: Ready) -> object:
    """A table's content holds its condition, so one that has moved is known by its file."""
    return row.subject, row.content if isinstance(row, ReadyStatistic) else row.source_sha256


def _still_excluded(row: Ready) -> str:
    return f"{row.source_name}: its results stay excluded until 'vva runs restore' names it"


def _named(row: Ready) -> str:
    return f"{row.condition}, {row.source}, {row.subject}"


def _change(old: Ready, new: Ready) -> str:
    if isinstance(new, ReadyStatistic) and isinstance(old, ReadyStatistic):
        return f"{new.value:g} replaces {old.value:g}"
    return "these replace those"
