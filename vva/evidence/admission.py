"""Whether a staged run is new, known already, the successor of a stored one, or a copy that must not count twice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from vva.evidence.filing import profile_in, query_successor, without_profiles
from vva.evidence.likeness import Lookalikes, Twins, described
from vva.evidence.questions import family_of, name_of, slot_of
from vva.evidence.requests import Mode
from vva.evidence.run_records import StagedRun
from vva.evidence.sketches import Likeness, is_as_large, likenesses
from vva.project.run_kinds import STEP, parse_variant
from vva.project.state import ProjectState
from vva.project.tables import Run, samples_in
from vva.support.errors import Problem
from vva.support.grouping import grouped
from vva.support.words import listing


@dataclass(frozen=True)
class Succession:
    """`how` the `new` run stands to the `old`. If it has the `same_samples`, what was said of those still holds."""

    old: Run
    new: Run
    how: str
    same_samples: bool = False


@dataclass
class Admission:
    """`known` pairs each staged run that is there already with the one that stands for it."""

    added: list[StagedRun] = field(default_factory=list)
    known: list[tuple[Run, Run]] = field(default_factory=list)
    successions: list[Succession] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def admit(staged: Sequence[StagedRun], state: ProjectState, mode: Mode = "") -> Admission:
    result = Admission()
    held = [run for run in state.runs if not run.is_void]
    stored = {_identity(run): run for run in held}
    fresh, read_anew = [], []
    for item in staged:
        twin = stored.setdefault(_identity(item.run), item.run)
        if twin is item.run:
            fresh.append(item)
        else:
            _note_known(result, item.run, twin)
        if twin is item.run or _origin(twin) != _origin(item.run):
            read_anew.append(item.run)
    again = {twin.id for _, twin in result.known}
    others, new = [run for run in held if run.id not in again], [item.run for item in fresh]
    alike = list(likenesses(state, new, among=lambda run: (run.condition,)))
    in_slot = [likeness for likeness in alike if slot_of(likeness.run) == slot_of(likeness.earlier)]
    corrected = [found for found in _corrected(in_slot, state) if mode != "add" and found.old.id not in again]
    successions = [*_read_again(read_anew, others, state), *corrected, *_filed_anew(new, others, state)]
    successions += _overruled([*new, *(twin for _, twin in result.known)], others, state) if mode == "replace" else []
    by_old = {succession.old.id or 0: succession for succession in reversed(successions)}
    result.successions = [by_old[number] for number in sorted(by_old)]
    result.remarks += _in_words(result.successions)
    for succession in (succession for succession in result.successions if not succession.new.id):
        _inherit(succession, state)
    counting = Twins(state, [run for run in held if state.standing(run) == "active" and run.id not in by_old])
    set_aside = Lookalikes(
        state, (r for r in held if r.state == "excluded" and state.is_current(r) and r.id not in by_old)
    )
    for item in fresh:
        if item.run.state == "excluded":
            result.added.append(item)
            result.remarks.append(f"{item.run.source_name}: stays excluded ({item.run.reason}) until it is restored")
        else:
            _admit_once(result, item, counting, set_aside)
    places = {id(item.run): item.where for item in result.added if item.run.state == "active"}
    for run, other in (
        (each.run, each.earlier) for each in alike if each.same and each.run.source != each.earlier.source
    ):
        if id(run) in places and state.is_current(run) and state.standing(other) == "active" and other.id not in by_old:
            if is_as_large(run, other, run.channels.keys() & other.channels.keys()):
                why = f"the same data as {described(other)}, but for an offset"
                result.problems.append(Problem(places[id(run)], why, "a model test cannot be its own simulation"))
            else:
                copied = f"{run.source_name}: it has the motions of {described(other)}, but for a gain"
                result.remarks.append(f"{copied}. If one was made from the other, their agreement proves nothing")
    return result


def _in_words(successions: Sequence[Succession]) -> Iterator[str]:
    for how, alike in grouped(successions, lambda succession: succession.how).items():
        files = listing(dict.fromkeys(succession.new.source_name for succession in alike))
        numbers = listing(str(succession.old.id) for succession in alike)
        yield f"{files}: {how}, which replaces {'runs' if len(alike) > 1 else 'run'} {numbers}"


def _inherit(succession: Succession, state: ProjectState) -> None:
    """A correction of the samples says nothing of what they are evidence of, or of why they were set aside."""
    old, new = succession.old, succession.new
    same_slot, new.delivery = slot_of(old) == slot_of(new), old.delivery
    if old.state == "excluded" and same_slot and succession.same_samples:
        new.state, new.reason = "excluded", old.reason
    elif old.state == "excluded" and same_slot:
        new.queries = new.queries | {"successor": f"{new.source_name} corrects a run that was excluded ({old.reason})"}
    if same_slot and (succession.same_samples or family_of(old) == family_of(new)):
        new.declared = new.declared | without_profiles(old.declared) | profile_in(new.declared)
        new.stated, new.attributes = old.stated | new.stated, old.attributes | new.attributes
        new.critical = sorted({*old.critical, *new.critical})
        new.answered = list(dict.fromkeys([*new.answered, *(old.answered if new.stated == old.stated else ())]))
        kept = (about for about in old.queries if about not in ("dropped", "profile") and about not in new.answered)
        new.queries = {about: old.queries[about] for about in kept} | new.queries
    elif same_slot:
        new.queries = {about: why for about, why in old.queries.items() if about == "successor"} | new.queries
        query_successor(state, old, new)


def _admit_once(result: Admission, item: StagedRun, counting: Twins, set_aside: Lookalikes) -> None:
    run = item.run
    twin = counting.twin_of(run)
    if twin and (slot_of(twin), twin.kind) == (slot_of(run), run.kind) and _findings(run) <= _findings(twin):
        more = listing(name for name in twin.channels if name not in run.channels)
        kept = f", with its {more}. To do without, import it with --replace" if more and twin.id else ""
        result.remarks.append(f"{run.source_name}: the same data as {twin.source_name}; it counts once{kept}")
        result.known.append((run, twin))
    elif twin:
        stored = "if the stored one was misfiled or is corrected, add --replace, or use 'vva runs move'"
        hint = f"a run may count only once: {stored if twin.id else 'remove one of the two'}"
        result.problems.append(Problem(item.where, f"the same data as {described(twin)}", hint))
    else:
        result.remarks += [
            f"{run.source_name}: it now counts, though it has the motions of {described(other)}, which was "
            f"excluded ({other.reason}); if that reason still holds, exclude this one too"
            for other in set_aside.of(run)
            if slot_of(other)[1:] == slot_of(run)[1:]
        ]
        result.added.append(item)
        counting.add(run)


def _findings(run: Run) -> frozenset[object]:
    """Each channel's samples, with what screening made of them."""
    return frozenset(
        (name, *samples_in(held), held["upset"], held.get("doubt"), "stuck_s" in held)
        for name, held in run.channels.items()
    )


def _identity(run: Run) -> tuple[object, ...]:
    return *slot_of(run), run.kind, run.variant, f"{run.dt_s:.6g}", _findings(run), frozenset(run.left_out)


def _file(run: Run) -> tuple[str, ...]:
    return *slot_of(run), run.source_sha256, run.reading.get("sheet", "")


def _origin(run: Run) -> tuple[str, ...]:
    return *_file(run), run.source_name if run.variant else ""


def _note_known(result: Admission, run: Run, twin: Run) -> None:
    result.known.append((run, twin))
    if twin.source_name != run.source_name:
        result.remarks.append(f"{run.source_name}: the same data as {twin.source_name}; it counts once")
    if twin.state == "excluded":
        result.remarks.append(f"{run.source_name}: run {twin.id} stays excluded until 'vva runs restore {twin.id}'")


def _read_again(new: Sequence[Run], held: Sequence[Run], state: ProjectState) -> Iterator[Succession]:
    """Each stored run whose file is now read another way, or has been mended."""
    by_file, lookalikes = grouped(held, _file), Lookalikes(state, held)
    for run in new:
        for old in by_file.get(_file(run), ()):
            if _is_read_again(old, run):
                yield Succession(old, run, "read differently now", same_samples=True)
        for old in lookalikes.of(run, untrimmed=True):
            named_alike = (slot_of(old), old.kind, old.source_name) == (slot_of(run), run.kind, run.source_name)
            if named_alike and _origin(old) != _origin(run) and old.channels.keys() <= run.channels.keys():
                yield Succession(old, run, "the same motions, with other channels added or changed", same_samples=True)


def _corrected(alike: Sequence[Likeness], state: ProjectState) -> list[Succession]:
    """Also gives each new run its family, by which those that are only alike are asked about."""
    found = []
    lookalikes = Lookalikes(state, (likeness.earlier for likeness in alike))
    for likeness in alike:
        run, old = likeness.run, likeness.earlier
        run.family = run.family or old.family or old.data_sha256
        if likeness.same and old.id and not old.is_void and not _among(old, lookalikes.of(run, untrimmed=True)):
            found.append(Succession(old, run, "the same motions, with another gain, offset or sign"))
    return found


def _filed_anew(new: Sequence[Run], held: Sequence[Run], state: ProjectState) -> Iterator[Succession]:
    """A file that counted for nothing where it was, and now comes under another condition or source."""
    idle = (run for run in held if state.standing(run) in ("excluded", "unconfirmed") and state.is_current(run))
    by_samples = grouped(idle, lambda run: (run.source_sha256, run.content))
    for run in new if by_samples else ():
        for old in by_samples.get((run.source_sha256, run.content), ()):
            if slot_of(old)[:2] != slot_of(run)[:2] and state.is_current(run):
                aside = f" (it was excluded there: {old.reason})" if old.state == "excluded" else ""
                yield Succession(old, run, f"no longer filed under {old.condition}, {old.source}{aside}")


def _overruled(delivered: Sequence[Run], held: Sequence[Run], state: ProjectState) -> Iterator[Succession]:
    """What a delivery that is said to correct would otherwise stand beside, or be refused for."""
    names, families = grouped(held, name_of), grouped(held, family_of)
    twins, numbers = Twins(state, [run for run in held if run.state == "active"]), {run.id for run in held}
    superseded = (run for run in held if state.standing(run) == "superseded" and not run.variant)
    copies = grouped(superseded, lambda run: (*slot_of(run)[1:], run.source_sha256, run.content))
    for run in delivered:
        for old in (*twins.twins_of(run), *copies.get((*slot_of(run)[1:], run.source_sha256, run.content), ())):
            if run.source == old.source or run.source_sha256 == old.source_sha256:
                yield Succession(old, run, "a correction", same_samples=True)
        for old in (*names.get(name_of(run), ()), *families.get(family_of(run), ())):
            yield Succession(old, run, "a correction")
    # No two model tests have the same motions, in whatever condition.
    tests = [run for run in delivered if run.source == "model" and not run.id]
    for likeness in likenesses(state, tests, among=lambda run: (run.source,)):
        if likeness.same and likeness.earlier.id in numbers:
            yield Succession(likeness.earlier, likeness.run, "a correction")


def _is_read_again(old: Run, new: Run) -> bool:
    """Of one file. That of the ordinary run may serve as a time step too, but not as a change of a parameter."""
    same = old.source_name == new.source_name and _columns(old) == _columns(new)
    varied = same and STEP not in parse_variant(old.variant or new.variant)
    return (varied or _origin(old) == _origin(new)) and bool(old.channels.keys() & new.channels.keys())


def _among(run: Run, others: Sequence[Run]) -> bool:
    return any(run is other for other in others)


def _columns(run: Run) -> set[str]:
    return {channel["column"] for channel in run.channels.values()}
