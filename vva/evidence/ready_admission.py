"""Whether a delivered statistic or table is new, known already, or takes the place of a stored one."""

import shlex
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from vva.evidence.filing import ORIGIN, query_successor
from vva.evidence.ready_statistics import identity
from vva.evidence.requests import Mode
from vva.evidence.restatements import are_no_coincidence, is_near, restates
from vva.evidence.statements import FIELD
from vva.project.state import ProjectState
from vva.project.tables import ReadyStatistic, ResultTable
from vva.support.grouping import grouped
from vva.support.words import listing

Ready = ReadyStatistic | ResultTable


@dataclass
class ReadyAdmission:
    """`known` pairs a result with the stored one. Those that are `met` have its values, under another condition.

    `doubled` pairs a result with such a one from a table of another name.
    """

    added: list[Ready] = field(default_factory=list)
    known: list[tuple[Ready, Ready]] = field(default_factory=list)
    replaced: list[Ready] = field(default_factory=list)
    met: list[Ready] = field(default_factory=list)
    doubled: list[tuple[Ready, Ready]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def admit_ready(delivered: Sequence[Ready], state: ProjectState, mode: Mode = "") -> ReadyAdmission:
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
                _inherit(state, old, row, mode)
                result.remarks += _succession_in_words(old, row)
        else:
            result.known.append((row, old))
            result.remarks += [_still_excluded(old)] if old.state == "excluded" else []
    given = set(map(_named, delivered))
    others = [row for row in stored.values() if _named(row) not in given]
    _withdraw_misfiled(result, others)
    result.doubled = _doubled(result, others) if mode != "add" else []
    if mode == "replace":
        result.replaced += {id(old): old for _, old in result.doubled}.values()
        result.remarks += [
            f"{_named(old)}: replaced by the same value in {new.condition}" for new, old in result.doubled
        ]
    result.remarks = list(dict.fromkeys(result.remarks))
    return result


def _inherit(state: ProjectState, old: Ready, new: Ready, mode: Mode) -> None:
    """The same number is still of what it was of, and all that was said of it holds. A corrected one is asked about."""
    new.delivery = old.delivery
    same, corrected = restates(new, old), new.source_name == old.source_name or is_near(new, old)
    kept = {"successor", "reversal", "version"} - set(new.answered) if same else {"successor"}
    new.queries = {about: why for about, why in old.queries.items() if about in kept} | new.queries
    if (same or corrected) and mode != "replace":
        new.stated = old.stated | new.stated
        labels = (stamp for stamp in old.answered if stamp.startswith(("label", "field")) and new.stated == old.stated)
        new.answered = [*new.answered, *labels]
    if same or corrected:
        new.answered = [*new.answered, *(stamp for stamp in old.answered if stamp.startswith(ORIGIN))]
    if same:
        if isinstance(new, ReadyStatistic) and isinstance(old, ReadyStatistic):
            new.exposure_s = new.exposure_s or old.exposure_s
        new.declared, new.state, new.reason = new.declared | old.declared, old.state, old.reason
    elif is_near(new, old) and old.state == "excluded":
        new.queries = new.queries | {"successor": f"{new.source_name} corrects what was excluded ({old.reason})"}
    elif corrected:
        query_successor(state, old, new)
    changed = (key for key, said in old.stated.items() if new.stated.get(key, said) != said)
    fields = listing(key.removeprefix(FIELD) for key in changed if key.startswith(FIELD))
    if mode == "add" and not same:
        why = (
            f"{new.source_name} was said to join {old.source_name}, but only one value can count, and it replaces those"
        )
        new.queries = new.queries | {"successor": why}
    if fields and not same and mode != "replace":
        new.queries = new.queries | {"successor": f"{new.source_name} replaces results that had another {fields}"}


def _succession_in_words(old: Ready, new: Ready) -> list[str]:
    if new.state == "excluded":
        return [_still_excluded(new)]
    if restates(new, old):
        return [f"{new.source_name}: it restates values of {old.source_name}, and replaces them"]
    lifted = f", which had been excluded ({old.reason})" if old.state == "excluded" else ""
    return [f"{_named(new)}: {_change(old, new)} from {old.source_name}{lifted}"]


def _doubled(result: ReadyAdmission, others: Sequence[Ready]) -> list[tuple[Ready, Ready]]:
    settled = set(map(id, (*result.replaced, *result.met)))
    statistics = (old for old in others if isinstance(old, ReadyStatistic) and id(old) not in settled)
    held = grouped(statistics, lambda old: (*identity(old)[1:], old.value, old.low, old.high))
    added = (row for row in result.added if isinstance(row, ReadyStatistic) and row.statistic != "mean")
    pairs = [(row, old) for row in added for old in held.get((*identity(row)[1:], row.value, row.low, row.high), ())]
    return list(pairs) if are_no_coincidence(row for row, _ in pairs) else []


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
        [f"some of these statistics are not used, since there are runs of the same source and channel in {names}"]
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
