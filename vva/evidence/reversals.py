"""A delivery that goes against an earlier correction. It may be the later word, or only an old table come again."""

from collections.abc import Iterator, Sequence

from vva.evidence.filing import ORIGIN, origin_stamp
from vva.evidence.questions import family_of, name_of, slot_of
from vva.evidence.redelivery import Arrival
from vva.evidence.restatements import restates
from vva.evidence.sketches import is_as_large, likenesses
from vva.project.amendments import Amendment
from vva.project.state import ProjectState
from vva.project.tables import EvidenceRow, ReadyStatistic, ResultTable, Run
from vva.support.grouping import grouped


def reversals(state: ProjectState, arrival: Arrival, ended: Sequence[EvidenceRow]) -> Iterator[Amendment]:
    """A query on each row concerned, unless it is among those that the import has `ended`."""
    gone, asked = set(map(id, ended)), dict[int, tuple[EvidenceRow, str]]()
    moves = (*_moved_away(state, arrival, gone), *_renamed_away(state, arrival), *_refiled(state, arrival, gone))
    copied = f"{arrival.name} brings statistics that another condition has already, digit for digit"
    doubled = ((list(pair), copied) for pair in arrival.doubled if id(pair[1]) not in gone)
    for rows, why in (*_returning(state, arrival), *doubled, *moves):
        asked |= {id(row): (row, why) for row in rows if id(row) not in gone}
    for row, why in asked.values():
        yield Amendment(row, {"queries": row.queries | {"reversal": why}})
    yield from _under_two_versions(state, arrival) if arrival.mode == "replace" else ()


def _returning(state: ProjectState, arrival: Arrival) -> Iterator[tuple[list[EvidenceRow], str]]:
    """Under one name, the last delivery stands."""
    corrected = [row for row in state.evidence if row.state in ("replaced", "withdrawn")]
    added = _over_errata(arrival) if arrival.mode == "replace" else arrival.added
    if not (corrected and added):
        return
    exact = {(slot_of(row), _substance(row)): row.state for row in corrected}
    earlier, standing = grouped(corrected, _topic), grouped(arrival.replaced, _topic)
    successors = {(slot_of(row), row.source_name) for row in arrival.replaced}
    for row in added:
        was = exact.get((slot_of(row), _substance(row)))
        if not was and not any(_says_the_same(row, old) for old in standing.get(_topic(row), ())):
            was = next((old.state for old in earlier.get(_topic(row), ()) if _says_the_same(row, old)), None)
        joins = arrival.mode == "add" and (was == "withdrawn" or isinstance(row, Run))
        if was and not joins and (slot_of(row), row.source_name) not in successors:
            yield [row], f"{arrival.name} brings back evidence that a later delivery had {was}"


def _over_errata(arrival: Arrival) -> list[EvidenceRow]:
    """It replaces its own earlier delivery, but may not know of an erratum that corrected only a part of that."""
    own = {mark for _, stored in arrival.again for mark in stored.deliveries}
    errata = {_topic(row) for row in arrival.replaced if own and own.isdisjoint(row.deliveries[-1:])}
    return [row for row in arrival.added if _topic(row) in errata]


def _moved_away(state: ProjectState, arrival: Arrival, gone: set[int]) -> Iterator[tuple[list[EvidenceRow], str]]:
    live = (row for row in state.evidence if not row.is_void)
    origins = ((row, stamp) for row in live for stamp in row.answered if stamp.startswith(ORIGIN))
    moved = grouped(origins, lambda pair: (pair[1], _known_by(pair[0])))
    for row in arrival.added if moved else ():
        for other, _ in moved.get((origin_stamp(row), _known_by(row)), ()):
            if not (isinstance(row, Run) or row.source_name == other.source_name or _says_the_same(row, other)):
                continue
            if not (arrival.mode == "replace" and id(other) in gone) and slot_of(other) != slot_of(row):
                yield [row, other], f"{arrival.name} files evidence under {row.condition}, from which it had been moved"


def _renamed_away(state: ProjectState, arrival: Arrival) -> Iterator[tuple[list[EvidenceRow], str]]:
    """A table may still use an id that has since passed to another condition. A run would be refused as a copy."""
    vacated = {label["after"]["old"] for label in state.labels if label["key"] == "condition"}
    held = grouped(
        (row for row in state.evidence if vacated and not row.is_void), lambda row: (row.source, _substance(row))
    )
    for row in (row for row in arrival.added if row.condition in vacated):
        if any(other.condition != row.condition for other in held.get((row.source, _substance(row)), ())):
            yield [row], f"{arrival.name} files known evidence under an id that was once another condition's"


def _under_two_versions(state: ProjectState, arrival: Arrival) -> Iterator[Amendment]:
    """A code may give the same file again, but a delivery that is said to correct may be correcting its version."""
    simulated = (row for row in state.evidence if row.source == "simulation" and not row.is_void)
    held = grouped(simulated, lambda row: (row.condition, row.source_sha256, _substance(row)))
    for row in (row for row in arrival.added if row.source == "simulation"):
        for other in held.get((row.condition, row.source_sha256, _substance(row)), ()):
            if other.code_version != row.code_version:
                why = f"the same file is filed under the versions {other.code_version} and {row.code_version}"
                yield from (Amendment(each, {"queries": each.queries | {"version": why}}) for each in (row, other))


def _refiled(state: ProjectState, arrival: Arrival, gone: set[int]) -> Iterator[tuple[list[EvidenceRow], str]]:
    """No two model tests have the same motions. A linear code may give them in two conditions."""
    tests = [row for row in arrival.added if isinstance(row, Run) and row.source == "model"]
    for likeness in likenesses(state, tests, among=lambda run: (run.source, name_of(run)[-1])):
        run, other = likeness.run, likeness.earlier
        if (
            likeness.same
            and other.id
            and not other.is_void
            and id(other) not in gone
            and other.condition != run.condition
        ):
            yield [run, other], "a model test comes under another condition, with another gain, and both count"


def _substance(row: EvidenceRow) -> object:
    if isinstance(row, ReadyStatistic | ResultTable):
        return row.subject, row.content
    return row.content if isinstance(row, Run) else None


def _says_the_same(row: EvidenceRow, old: EvidenceRow) -> bool:
    """Of two on one topic, but for rounding."""
    if isinstance(row, Run) and isinstance(old, Run):
        return is_as_large(row, old, row.channels.keys() & old.channels.keys(), tolerance=1e-3)
    return _substance(row) == _substance(old) or restates(row, old)


def _topic(row: EvidenceRow) -> object:
    return family_of(row) if isinstance(row, Run) else (slot_of(row), getattr(row, "subject", ""))


def _known_by(row: EvidenceRow) -> object:
    return name_of(row)[-1] if isinstance(row, Run) else getattr(row, "subject", "")
