"""Whether a staged run is new, known already, a new reading of a known file, or a copy that must not count twice."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from vva.errors import Problem
from vva.importing.staging import StagedRun
from vva.project.run_kinds import KINDS
from vva.project.state import ProjectState
from vva.project.stored_files import data_path, is_intact
from vva.project.tables import Run
from vva.words import plain_name


@dataclass
class Admission:
    added: list[StagedRun] = field(default_factory=list)
    known: list[StagedRun] = field(default_factory=list)
    replaced: list[Run] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def admit(staged: Sequence[StagedRun], state: ProjectState) -> Admission:
    result = Admission()
    stored = {_identity(run): run for run in state.runs if run.state != "replaced"}
    fresh = []
    for item in staged:
        twin = stored.setdefault(_identity(item.run), item.run)
        if _takes_the_place_of(item.run, twin, state):
            twin = stored[_identity(twin)] = item.run
        if twin is item.run:
            fresh.append(item)
        else:
            _note_known(result, item, twin)
    result.replaced = _earlier_readings(fresh, result.known, state)
    replaced = {run.id for run in result.replaced}
    result.remarks += [
        f"{run.source_name}: read differently now, which replaces run {run.id}" for run in result.replaced
    ]
    counting = Twins(state, [run for run in state.runs if state.standing(run) == "active" and run.id not in replaced])
    excluded = {_origin(run): run for run in result.replaced if run.state == "excluded"}
    for item in fresh:
        if earlier := excluded.get(_origin(item.run)):
            # An exclusion is of the file, however it is read.
            item.run.state, item.run.reason = earlier.state, earlier.reason
            result.added.append(item)
            result.remarks.append(f"{item.run.source_name}: stays excluded ({earlier.reason}) until it is restored")
            continue
        twin_run = counting.twin_of(item.run)
        if twin_run and _slot(twin_run) == _slot(item.run) and _holds_all_of(twin_run, item.run, counting):
            result.remarks.append(f"{item.run.source_name}: the same data as {twin_run.source_name}; it counts once")
        elif twin_run:
            hint = "a run may count only once: remove one of the two, or exclude the stored one with 'vva runs exclude'"
            result.problems.append(Problem(item.where, f"the same data as {described(twin_run)}", hint))
        else:
            if namesake := counting.namesake_of(item.run):
                result.remarks.append(
                    f"{item.run.source_name}: run {namesake.id} came from a different file of this name. Both now "
                    f"count; if this one corrects it, use 'vva runs exclude {namesake.id}'"
                )
            result.added.append(item)
            counting.add(item.run)
    return result


def described(run: Run) -> str:
    return f"{run.source_name} ({f'run {run.id}, ' if run.id else ''}{run.source}, condition {run.condition})"


class Twins:
    """Runs that count, indexed by what their critical channels hold and by the columns that those came from."""

    def __init__(self, state: ProjectState, runs: Sequence[Run]) -> None:
        self._state = state
        self._critical = {channel.name for channel in state.definition.channels if channel.judged}
        self._by_mark: dict[str, list[Run]] = defaultdict(list)
        self._by_name: dict[tuple[str, ...], Run] = {}
        for run in runs:
            self.add(run)

    def add(self, run: Run) -> None:
        if self._state.is_current(run):
            for mark in set.union(*self._marks(run)):
                self._by_mark[mark].append(run)
            if run.id:
                self._by_name[*_slot(run), run.source_name] = run

    def twin_of(self, run: Run) -> Run | None:
        """One motion may repeat between two conditions of a linear code; anywhere else it is a copy."""
        crests, origins = self._marks(run)
        for other in (other for mark in sorted(crests | origins) for other in self._by_mark[mark]):
            its_crests, its_origins = self._marks(other)
            copied = other.condition == run.condition or crests == its_crests or origins & its_origins
            if other.source != run.source or (copied and self._state.is_current(run)):
                return other
        return None

    def namesake_of(self, run: Run) -> Run | None:
        other = self._by_name.get((*_slot(run), run.source_name))
        return other if other and other.source_sha256 != run.source_sha256 else None

    def digests(self, run: Run) -> set[str]:
        return {channel["digest"] for channel in self._telling(run)}

    def _marks(self, run: Run) -> tuple[set[str], set[str]]:
        """Its crests, and its columns."""
        telling, file = self._telling(run), f"{run.source_sha256} {run.reading.get('sheet')}"
        return {own["crest"] for own in telling}, {f"{file} {own['column']}" for own in telling}

    def _telling(self, run: Run) -> list[dict[str, Any]]:
        """Speed or the waves may well be shared between runs, and a channel that never moves tells nothing."""
        if run.variant:
            # A change of a parameter may well change nothing.
            return []
        held, response = run.channels.keys(), KINDS[run.kind].response
        names = {name for name in held if plain_name(name) == response} or self._critical & held or held
        return [own for name, own in run.channels.items() if name in names and own["digest"]]


def _slot(run: Run) -> tuple[str, str, str]:
    return run.condition, run.source, run.code_version if run.source == "simulation" else ""


def _identity(run: Run) -> tuple[object, ...]:
    return *_slot(run), run.kind, run.variant, run.content


def _origin(run: Run) -> tuple[str, ...]:
    return *_slot(run), run.source_sha256, run.reading.get("sheet", ""), run.source_name if run.variant else ""


def _takes_the_place_of(run: Run, twin: Run, state: ProjectState) -> bool:
    """Importing a file again mends its stored copy, unless another version of Arrow now stores it otherwise."""
    otherwise = twin.id is not None and twin.data_sha256 != run.data_sha256 and _origin(twin) == _origin(run)
    return otherwise and not is_intact(data_path(state.project, twin))


def _holds_all_of(twin: Run, run: Run, twins: Twins) -> bool:
    return run.channels.keys() <= twin.channels.keys() and twins.digests(run) <= twins.digests(twin)


def _note_known(result: Admission, item: StagedRun, twin: Run) -> None:
    result.known.append(item)
    if twin.source_name != item.run.source_name:
        result.remarks.append(f"{item.run.source_name}: the same data as {twin.source_name}; it counts once")
    if twin.state == "excluded":
        result.remarks.append(
            f"{item.run.source_name}: run {twin.id} stays excluded until 'vva runs restore {twin.id}'"
        )


def _earlier_readings(fresh: Sequence[StagedRun], known: Sequence[StagedRun], state: ProjectState) -> list[Run]:
    """Stored runs from a file that this import reads another way, say with a corrected mapping."""
    channels: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for item in fresh:
        channels[_origin(item.run)] |= item.run.channels.keys()
    confirmed = {_identity(item.run) for item in known}
    return [
        run
        for run in state.runs
        if run.state != "replaced" and _identity(run) not in confirmed and channels[_origin(run)] & run.channels.keys()
    ]
