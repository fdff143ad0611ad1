"""Whether a staged run is new, known already, a new reading of a known file, or a copy that must not count twice."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from vva.evidence.likeness import Lookalikes, Twins, described, slot_of
from vva.evidence.run_records import StagedRun
from vva.project.run_kinds import STEP, parse_variant
from vva.project.state import ProjectState
from vva.project.tables import Run, samples_in
from vva.support.errors import Problem
from vva.support.words import listing


@dataclass
class Admission:
    added: list[StagedRun] = field(default_factory=list)
    known: list[StagedRun] = field(default_factory=list)
    replaced: list[Run] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def admit(staged: Sequence[StagedRun], state: ProjectState) -> Admission:
    result = Admission()
    held = [run for run in state.runs if run.state != "replaced"]
    stored = {_identity(run): run for run in held}
    fresh, read_anew, confirmed = [], [], set()
    for item in staged:
        twin = stored.setdefault(_identity(item.run), item.run)
        if twin is item.run:
            fresh.append(item)
        else:
            confirmed.add(twin.id)
            _note_known(result, item, twin)
        if twin is item.run or _origin(twin) != _origin(item.run):
            read_anew.append(item.run)
    outdated = _outdated(read_anew, [run for run in held if run.id not in confirmed], state)
    replaced = {old.id: old for old, _, _ in outdated}
    result.replaced = list(replaced.values())
    replacements = (f"{old.source_name}: {how}, which replaces run {old.id}" for old, _, how in outdated)
    result.remarks += dict.fromkeys(replacements)
    counting = Twins(state, [run for run in held if state.standing(run) == "active" and run.id not in replaced])
    set_aside = Lookalikes(state, (run for run in held if run.state == "excluded" and state.is_current(run)))
    exclusions = {_origin(new): old.reason for old, new, _ in outdated if old.state == "excluded"}
    for item in fresh:
        if reason := exclusions.get(_origin(item.run)):
            # An exclusion is of the file, however it is read.
            item.run.state, item.run.reason = "excluded", reason
            result.added.append(item)
            result.remarks.append(f"{item.run.source_name}: stays excluded ({reason}) until it is restored")
        else:
            _admit_once(result, item, counting, set_aside)
    return result


def _admit_once(result: Admission, item: StagedRun, counting: Twins, set_aside: Lookalikes) -> None:
    run = item.run
    twin = counting.twin_of(run)
    if twin and (slot_of(twin), twin.kind) == (slot_of(run), run.kind) and _findings(run) <= _findings(twin):
        more = listing(name for name in twin.channels if name not in run.channels)
        kept = f", with its {more}. To do without, exclude run {twin.id} first" if more and twin.id else ""
        result.remarks.append(f"{run.source_name}: the same data as {twin.source_name}; it counts once{kept}")
    elif twin:
        hint = "a run may count only once: remove one of the two, or exclude the stored one with 'vva runs exclude'"
        result.problems.append(Problem(item.where, f"the same data as {described(twin)}", hint))
    else:
        if namesake := counting.namesake_of(run):
            result.remarks.append(
                f"{run.source_name}: run {namesake.id} came from a different file of this name. Both now "
                f"count; if this one corrects it, use 'vva runs exclude {namesake.id}'"
            )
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


def _note_known(result: Admission, item: StagedRun, twin: Run) -> None:
    result.known.append(item)
    name = item.run.source_name
    if twin.source_name != name:
        result.remarks.append(f"{name}: the same data as {twin.source_name}; it counts once")
    if twin.state == "excluded":
        result.remarks.append(f"{name}: run {twin.id} stays excluded until 'vva runs restore {twin.id}'")


def _outdated(new: Sequence[Run], held: Sequence[Run], state: ProjectState) -> list[tuple[Run, Run, str]]:
    """Each stored run whose file is now read another way, or has been mended; with its successor, and which it is."""
    by_file = defaultdict(list)
    for old in held:
        by_file[_file(old)].append(old)
    lookalikes, found = Lookalikes(state, held), []
    for run in new:
        found += [(old, run, "read differently now") for old in by_file[_file(run)] if _is_read_again(old, run)]
        found += [
            (old, run, "the same motions, with other channels added or changed")
            for old in lookalikes.of(run, untrimmed=True)
            if _name(old) == _name(run) and _origin(old) != _origin(run) and old.channels.keys() <= run.channels.keys()
        ]
    return sorted(found, key=lambda each: each[0].id or 0)


def _is_read_again(old: Run, new: Run) -> bool:
    """Of one file. That of the ordinary run may serve as a time step too, but not as a change of a parameter."""
    same = old.source_name == new.source_name and _columns(old) == _columns(new)
    varied = same and STEP not in parse_variant(old.variant or new.variant)
    return (varied or _origin(old) == _origin(new)) and bool(old.channels.keys() & new.channels.keys())


def _columns(run: Run) -> set[str]:
    return {channel["column"] for channel in run.channels.values()}


def _name(run: Run) -> tuple[str, ...]:
    return *slot_of(run), run.kind, run.source_name
