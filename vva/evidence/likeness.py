"""Recognising a run by its motions, whatever its file is called and whatever else that holds."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from vva.project.run_kinds import KINDS
from vva.project.state import ProjectState
from vva.project.tables import Run
from vva.support.words import plain_name

_SHARED = ("wave", "speed", "heading", "rudder", "rpm")


def described(run: Run) -> str:
    if not run.condition:
        return run.source_name
    return f"{run.source_name} ({f'run {run.id}, ' if run.id else ''}{run.source}, condition {run.condition})"


class Lookalikes:
    """Runs of any standing, indexed by their motions."""

    def __init__(self, state: ProjectState, runs: Iterable[Run]) -> None:
        self._critical = critical_in(state)
        self._by_crest: dict[str, list[Run]] = defaultdict(list)
        for run in runs:
            for channel in telling_channels(run, self._critical).values():
                self._by_crest[channel["crest"]].append(run)

    def of(self, run: Run, *, untrimmed: bool = False) -> list[Run]:
        """Those that agree with it in every telling channel that both hold."""
        if not self._by_crest:
            return []
        telling, mark = telling_channels(run, self._critical), "digest" if untrimmed else "crest"
        crests = [channel["crest"] for channel in telling.values()]
        candidates = {other.id: other for crest in crests for other in self._by_crest.get(crest, ())}
        return [
            other
            for other in candidates.values()
            if other.variant == run.variant
            and all(channel[mark] == other.channels.get(name, channel)[mark] for name, channel in telling.items())
        ]


class Twins:
    """Runs that count, indexed by what their critical channels hold and by the columns that those came from."""

    def __init__(self, state: ProjectState, runs: Sequence[Run]) -> None:
        self._state = state
        self._critical = critical_in(state)
        self._by_mark: dict[str, list[Run]] = defaultdict(list)
        for run in runs:
            self.add(run)

    def add(self, run: Run) -> None:
        if self._state.is_current(run):
            for mark in set.union(*self._marks(run)):
                self._by_mark[mark].append(run)

    def twin_of(self, run: Run) -> Run | None:
        return next(self.twins_of(run), None)

    def twins_of(self, run: Run) -> Iterator[Run]:
        """One motion may repeat between two conditions of a linear code; anywhere else it is a copy."""
        crests, tops, origins = self._marks(run)
        for other in (other for mark in sorted(crests | tops | origins) for other in self._by_mark[mark]):
            its_crests, _, its_origins = self._marks(other)
            may_repeat = run.source == "simulation" and other.condition != run.condition
            copied = not may_repeat or crests == its_crests or origins & its_origins
            if other.source != run.source or (copied and self._state.is_current(run)):
                yield other

    def _marks(self, run: Run) -> tuple[set[str], set[str], set[str]]:
        """Its crests, the tops of a regular motion, and its columns."""
        if run.variant:
            # A change of a parameter may well change nothing.
            return set(), set(), set()
        telling, file = (
            telling_channels(run, self._critical).values(),
            f"{run.source_sha256} {run.reading.get('sheet')}",
        )
        tops = {top for channel in telling for top in channel.get("tops", ())}
        return {channel["crest"] for channel in telling}, tops, {f"{file} {channel['column']}" for channel in telling}


def copies_in(state: ProjectState) -> Iterator[tuple[Run, Run]]:
    """Each run that counts although an earlier one holds the same data, with that one."""
    earlier = Twins(state, [])
    for run in (run for run in state.runs if state.standing(run) == "active"):
        if twin := earlier.twin_of(run):
            yield run, twin
        earlier.add(run)


def marks_of(run: Run, judged: Collection[str]) -> set[str]:
    """A copy has one of them too, even if it was trimmed."""
    responses = {name for name in run.channels if plain_name(name) in judged and plain_name(name) not in _SHARED}
    telling = telling_channels(run, responses).values()
    return {mark for channel in telling for mark in (channel["crest"], *channel.get("tops", ()))}


def critical_in(state: ProjectState) -> set[str]:
    return state.kept("critical", lambda: {channel.name for channel in state.definition.channels if channel.judged})


def telling_channels(run: Run, critical: Collection[str]) -> dict[str, dict[str, Any]]:
    """Speed or the waves may well be shared between runs, and a channel that never moves tells nothing."""
    held, response = run.channels.keys(), KINDS[run.kind].response
    names = {name for name in held if plain_name(name) == response} or held & critical
    names = names or {name for name in held if plain_name(name) not in _SHARED} or set(held)
    return {name: channel for name, channel in run.channels.items() if name in names and channel["digest"]}
