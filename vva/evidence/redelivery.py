"""What a delivery means for the earlier ones that it meets: what it holds again, and what it no longer holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from vva.evidence.filing import answers, profile_in, without_profiles
from vva.evidence.questions import name_of, namesakes, slot_of, stamps_of
from vva.evidence.requests import Mode
from vva.project.amendments import Amendment
from vva.project.descriptions import differences
from vva.project.state import ProjectState
from vva.project.tables import UNASKED, EvidenceRow, Run
from vva.support.errors import VvaError
from vva.support.words import counted, listing


@dataclass(frozen=True)
class Arrival:
    """One import. It is `whole` if it is a table or a pattern, which says all that a delivery holds.

    `again` pairs each row that it brings again with the stored one. `replaced` are those that it has a successor to,
    and `met` any others that show it to be of their delivery. `doubled` pairs a row with its copy in another condition.
    """

    name: str
    place: str
    whole: bool
    mode: Mode
    entry: int
    added: Sequence[EvidenceRow]
    again: Sequence[tuple[EvidenceRow, EvidenceRow]]
    replaced: Sequence[EvidenceRow]
    met: Sequence[EvidenceRow] = ()
    doubled: Sequence[tuple[EvidenceRow, EvidenceRow]] = ()

    @property
    def delivered(self) -> list[EvidenceRow]:
        return [*self.added, *(stored for _, stored in self.again)]

    def is_named_as(self, mark: str) -> bool:
        """Only what came from a file has a name that means anything."""
        return self.whole and bool(self.place) and mark.rsplit("#", 2)[0] == self.name


@dataclass
class Settlement:
    amendments: list[Amendment] = field(default_factory=list)
    withdrawn: list[EvidenceRow] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def settle(state: ProjectState, arrival: Arrival) -> Settlement:
    """Also marks the added rows with their delivery."""
    result = Settlement([Amendment(stored, _held_again(state, row, stored, arrival)) for row, stored in arrival.again])
    spoken_for = {id(row) for row in (*arrival.delivered, *arrival.replaced)}
    rest = [row for row in state.evidence if not row.is_void and id(row) not in spoken_for]
    names = {name_of(row) for row in arrival.delivered if isinstance(row, Run)}
    met = [*(stored for _, stored in arrival.again), *arrival.replaced, *arrival.met]
    met += [row for row in rest if isinstance(row, Run) and name_of(row) in names]
    earlier = list(dict.fromkeys(mark for row in met for mark in row.deliveries))
    same_name = [mark for mark in earlier if arrival.is_named_as(mark)]
    mark = same_name[-1] if same_name and arrival.mode != "add" else f"{arrival.name}#{arrival.place}#{arrival.entry}"
    for row in arrival.added:
        # It stands for its predecessor in the tables that held that.
        row.delivery = "\n".join([*(other for other in row.deliveries if other != mark), mark])
    if (arrival.whole and arrival.place) or arrival.mode:
        joining = (row for _, row in arrival.again if row.id and not any(map(arrival.is_named_as, row.deliveries)))
        result.amendments += [Amendment(row, {"delivery": "\n".join([*row.deliveries, mark])}) for row in joining]
    if arrival.mode == "replace":
        result.withdrawn = (
            _withdrawn(state, arrival, rest, earlier) if met else _stood_in_its_place(state, arrival, rest)
        )
        result.remarks += _told(result.withdrawn, arrival, met)
    else:
        dropped = [row for row in _held_by(same_name, _within(arrival, rest)) if row.state == "active"]
        result.amendments += _asked(dropped, arrival)
        result.remarks += _path_reused(arrival, rest) if not (met or arrival.mode) else []
    result.amendments += _joined(arrival, rest)
    return result


def _held_again(state: ProjectState, row: EvidenceRow, stored: EvidenceRow, arrival: Arrival) -> dict[str, object]:
    """It stays evidence of what it was, but takes on what its table now says, and the profile that it was read by."""
    settled = {"dropped", "profile", *row.answered}
    after: dict[str, object] = {
        "queries": {about: why for about, why in stored.queries.items() if about not in settled}
    }
    stamps = [stamp for stamp in stored.answered if not stamp.startswith("dropped")]
    outdated = differences(profile_in(stored.declared), state.described(stored.condition, stored.source))
    if outdated or profile_in(row.declared):
        after["declared"] = without_profiles(stored.declared) | profile_in(row.declared)
    for name in ("attributes",) if isinstance(row, Run) else ("stated",):
        said, before = getattr(row, name), getattr(stored, name)
        if (now := said if arrival.mode == "replace" and arrival.whole else before | said) != before:
            after |= {"stated": row.stated if now is said else stored.stated | row.stated, name: now}
            stamps = [stamp for stamp in stamps if not stamp.startswith(("label", "field", UNASKED))]
    return after | {"answered": stamps}


def _within(arrival: Arrival, rows: Sequence[EvidenceRow]) -> list[EvidenceRow]:
    """Of the sources and versions that it speaks of: a basin's redelivery says nothing of the simulations."""
    spoken_of = {slot_of(row)[1:] for row in arrival.delivered}
    return [row for row in rows if slot_of(row)[1:] in spoken_of]


def _withdrawn(
    state: ProjectState, arrival: Arrival, rest: Sequence[EvidenceRow], earlier: Sequence[str]
) -> list[EvidenceRow]:
    if not arrival.whole:
        return []
    within = set(map(id, _within(arrival, rest)))
    versions = {row.code_version for row in arrival.delivered if row.source == "simulation"}

    def goes(row: EvidenceRow) -> bool:
        unspoken = row.source == "model" or (not versions and state.is_current(row))
        return id(row) in within or (unspoken and any(arrival.is_named_as(m) for m in row.deliveries if m in earlier))

    return list(filter(goes, _held_by(earlier, rest)))


def _held_by(marks: Sequence[str], rows: Sequence[EvidenceRow]) -> list[EvidenceRow]:
    wanted = set(marks)
    return [row for row in rows if not wanted.isdisjoint(row.deliveries)]


def _stood_in_its_place(state: ProjectState, arrival: Arrival, rest: Sequence[EvidenceRow]) -> list[EvidenceRow]:
    """It shares nothing with an earlier delivery, so only its path or its conditions can say which one is meant."""
    path = f"{arrival.name}#{arrival.place}#"
    marks = [mark for row in _within(arrival, rest) for mark in row.deliveries if mark.startswith(path)]
    if marks and arrival.place and arrival.whole:
        return _withdrawn(state, arrival, rest, marks[-1:])
    slots = {(slot_of(row), row.noun, getattr(row, "kind", "")) for row in arrival.added}
    there = [row for row in rest if (slot_of(row), row.noun, getattr(row, "kind", "")) in slots]
    common = [mark for mark in there[0].deliveries if all(mark in row.deliveries for row in there)] if there else []
    if len(there) > 1 and not (arrival.whole and common):
        why = f"it shares no file and no motions with {listing(_names(there))}, so vva cannot tell which it replaces"
        raise VvaError("--replace", why, "give a file the name of the one that it corrects, or 'vva undo' that import")
    return _withdrawn(state, arrival, rest, common[-1:]) if common and arrival.whole else there


def _path_reused(arrival: Arrival, rest: Sequence[EvidenceRow]) -> list[str]:
    path = f"{arrival.name}#{arrival.place}#"
    held = (row for row in _within(arrival, rest) if row.state == "active" and arrival.whole and arrival.place)
    earlier = listing(dict.fromkeys(row.condition for row in held if any(m.startswith(path) for m in row.deliveries)))
    why = f"{arrival.name} shares nothing with the earlier table of that path, whose evidence in {earlier} still counts"
    return [f"{why}; if this one corrects it, 'vva undo' this import and repeat it with --replace"] if earlier else []


def _told(withdrawn: Sequence[EvidenceRow], arrival: Arrival, met: Sequence[EvidenceRow]) -> list[str]:
    if not withdrawn:
        return [] if met else ["--replace: there was nothing to replace"]
    conditions = listing(dict.fromkeys(row.condition for row in withdrawn), most=12)
    amount = counted(len(withdrawn), "run or result is", "runs or results are")
    return [f"{amount} withdrawn from {conditions}, since {arrival.name} does not hold {listing(_names(withdrawn))}"]


def _asked(dropped: Sequence[EvidenceRow], arrival: Arrival) -> Iterator[Amendment]:
    if arrival.mode == "add":
        yield from answers("dropped", dropped, arrival.entry)
        return
    for row in dropped:
        if not stamps_of("dropped", [row]) - {UNASKED}:
            why = f"{arrival.name} was delivered again without some of its evidence, which still counts"
            yield Amendment(row, {"queries": row.queries | {"dropped": why}})


def _joined(arrival: Arrival, rest: Sequence[EvidenceRow]) -> Iterator[Amendment]:
    """Files of one name are different runs if they come together, or are said to join."""
    delivered = list({id(row): row for row in arrival.delivered if isinstance(row, Run)}.values())
    names = set(map(name_of, delivered)) if arrival.mode == "add" else set()
    for group in namesakes([*delivered, *(row for row in rest if isinstance(row, Run) and name_of(row) in names)]):
        if not stamps_of("name", group):
            yield from answers("name", group, arrival.entry)


def _names(rows: Sequence[EvidenceRow]) -> list[str]:
    named = (r.source_name if isinstance(r, Run) else f"{getattr(r, 'subject', '')} in {r.condition}" for r in rows)
    return list(dict.fromkeys(named))
