"""Later facts about stored evidence. Each is logged with what it overwrote, so that it can be taken back."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from vva.project.state import ProjectState
from vva.project.tables import AuditEntry, EvidenceRow, ReadyStatistic, ResultTable, Run

Row = TypeVar("Row", bound=EvidenceRow)
# The actions in the log that can amend evidence.
AMENDING = ("import", "load", "exclude", "restore", "refile", "reaffirm", "rename", "undo")
NOUNS = ("run", "ready statistic", "result table")


@dataclass(frozen=True)
class Amendment:
    """`after` has new values of the row's fields. `channel_names` stands for those of a run's channels, in their order.

    A `stamp` answers the question that its first word names.
    """

    row: EvidenceRow
    after: Mapping[str, Any]
    stamp: str = ""


def amended(state: ProjectState, amendments: Iterable[Amendment], added: Sequence[EvidenceRow] = ()) -> ProjectState:
    """The record as it would then be. No row of `state` is touched."""
    copies: dict[int, EvidenceRow] = {}
    for row, after in _changes(amendments):
        copies[id(row)] = type(row)(**row.values_of(*type(row).model_fields))
        _set(copies[id(row)], after)

    def rows(kind: type[Row], held: Sequence[Row]) -> list[Any]:
        return [copies.get(id(row), row) for row in (*held, *(row for row in added if isinstance(row, kind)))]

    ready, tables = rows(ReadyStatistic, state.ready_statistics), rows(ResultTable, state.tables)
    return replace(state, runs=rows(Run, state.runs), ready_statistics=ready, tables=tables)


def apply(amendments: Iterable[Amendment]) -> list[dict[str, Any]]:
    """Changes the rows of an open transaction. Returns the details for the log, in which like changes stand once."""
    alike = defaultdict(list)
    for row, after in _changes(amendments):
        if row.id:
            alike[row.noun, json.dumps([row.values_of(*after), after])].append(str(row.id))
        _set(row, after)
    return [
        {"action": "change", "kind": noun, "key": ", ".join(numbers)}
        | dict(zip(("before", "after"), json.loads(values), strict=True))
        for (noun, values), numbers in alike.items()
    ]


def logged_in(entry: AuditEntry, state: ProjectState) -> Iterator[tuple[EvidenceRow, dict[str, Any], dict[str, Any]]]:
    """Each row that it amended, with the values before and after."""
    details = [detail for detail in entry.details if detail.get("kind") in NOUNS and "before" in detail]
    rows = {(row.noun, str(row.id)): row for row in state.evidence} if details else {}
    for detail in details:
        for number in detail["key"].split(", "):
            if row := rows.get((detail["kind"], number)):
                yield row, detail["before"], detail["after"]


def rewound(state: ProjectState, later: Sequence[AuditEntry]) -> ProjectState:
    """Without the amendments of these entries. Rows that they added are still there."""
    undone = (Amendment(row, was) for entry in reversed(later) for row, was, _ in reversed([*logged_in(entry, state)]))
    return amended(state, undone)


def _changes(amendments: Iterable[Amendment]) -> list[tuple[EvidenceRow, dict[str, Any]]]:
    """Each row that would change, with the fields that would."""
    merged: dict[int, tuple[EvidenceRow, dict[str, Any]]] = {}
    for amendment in amendments:
        row, after = merged.setdefault(id(amendment.row), (amendment.row, {}))
        after.update(amendment.after)
        if stamp := amendment.stamp:
            queries = after.get("queries", row.queries)
            after["queries"] = {about: why for about, why in queries.items() if about != stamp.partition(" ")[0]}
            after["answered"] = list(dict.fromkeys([*after.get("answered", row.answered), stamp]))
    changed = ((row, {k: v for k, v in after.items() if getattr(row, k) != v}) for row, after in merged.values())
    return [(row, after) for row, after in changed if after]


def _set(row: EvidenceRow, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if name == "channel_names":
            assert isinstance(row, Run)
            _rename_channels(row, dict(zip(row.channel_names, value, strict=True)))
        else:
            setattr(row, name, value)


def _rename_channels(run: Run, names: Mapping[str, str]) -> None:
    """The stored file never changes, so a channel remembers the name that it has there."""
    channels = {}
    for old, channel in run.channels.items():
        stored_as, new = channel.get("stored_as", old), names[old]
        channels[new] = {key: value for key, value in channel.items() if key != "stored_as"}
        if stored_as != new:
            channels[new]["stored_as"] = stored_as
    run.channels = channels
    run.left_out = {names[old]: why for old, why in run.left_out.items()}
