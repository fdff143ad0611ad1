"""Naming evidence: by its number, its file's name or path, a wildcard, or the word `unconfirmed`."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from vva.evidence.filing import place_of
from vva.evidence.likeness import described
from vva.project.state import ProjectState
from vva.project.tables import EvidenceRow, Run
from vva.support.errors import VvaError
from vva.support.words import listing, suggest


@dataclass(frozen=True)
class Only:
    """The condition and the source that are meant, where they are given."""

    condition: str = ""
    source: str = ""

    def holds(self, row: EvidenceRow) -> bool:
        of_condition = self.condition.casefold() in ("", row.condition.casefold())
        return of_condition and self.source.casefold() in ("", row.source)

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.condition, self.source)))


def find_evidence(state: ProjectState, reference: str, only: Only | None = None) -> list[EvidenceRow]:
    """One run, the results in a file, or all that a wildcard matches. Only by its number is a void row found."""
    if numbered := [row for row in state.evidence if row.label == reference.casefold()]:
        return numbered
    live = [row for row in state.evidence if not row.is_void]
    found = _from_file(state, live, reference)
    if len(runs := [row for row in found if isinstance(row, Run)]) > 1:
        runs = [run for run in runs if only and only.holds(run)] or runs
        if len(runs) > 1:
            why = f"this could be {listing(map(described, runs), last='or')}"
            raise VvaError(reference, why, "give the run's number")
        return [runs[0]]
    if reference == "unconfirmed" and not found:
        found = [row for row in live if state.standing(row) == "unconfirmed"]
    elif is_wide(reference) and not found:
        found = [
            row for row in live if any(fnmatchcase(row.source_name, wide) for wide in (reference, f"*/{reference}"))
        ]
    if not found:
        hint = suggest(reference, dict.fromkeys(row.source_name for row in live if not reference.isdigit()))
        raise VvaError(reference, "no such run", hint or "'vva runs' lists them")
    return found


def find_run(state: ProjectState, reference: str, *, name_first: bool = False) -> Run:
    """`name_first` is for a caller that can tell the name "2" from the number."""
    named = [run for run in state.runs if name_first and run.source_name == reference and not run.is_void]
    found = named or find_evidence(state, reference)
    if len(found) > 1 or not isinstance(found[0], Run):
        raise VvaError(reference, "this is not one run", "give the number of a run; 'vva runs' lists them")
    return found[0]


def chosen(
    state: ProjectState, references: Sequence[str], only: Only, action: str, states: Sequence[str]
) -> list[EvidenceRow]:
    """Of several that one reference stands for, those in these `states`. A single one must be in them."""
    rows: dict[str, EvidenceRow] = {}
    for reference in references:
        found = find_evidence(state, reference, only)
        fitting = [row for row in found if row.state in states and only.holds(row)]
        if not fitting and isinstance(run := found[0], Run) and len(found) == 1:
            if run.state not in states:
                raise VvaError(described(run), f"cannot {action} a run that is {run.state}", "'vva runs' lists them")
            hint = "leave out --condition and --source, or name another run"
            raise VvaError(described(run), f"it is no run of {only}", hint)
        if not fitting:
            why = f"none of its results{f' for {only}' if str(only) else ''} is {listing(states, last='or')}"
            raise VvaError(reference, why, "check the name, the condition and the source")
        rows |= {row.label: row for row in fitting}
    return list(rows.values())


def is_wide(reference: str) -> bool:
    return any(sign in reference for sign in "*?[")


def _from_file(state: ProjectState, rows: Sequence[EvidenceRow], reference: str) -> list[EvidenceRow]:
    """A bare name stands for every file of that name, and a path for the one that was imported from there."""
    written, place = reference.replace("\\", "/"), place_of(state.project, reference)
    named = [row for row in rows if f"/{row.source_name}".endswith(f"/{written}")]
    placed = [row for row in rows if row.place == place]
    if "/" not in written:
        return named or placed
    # Format 0002 kept no place.
    return placed or named or [row for row in rows if not row.place and row.source_name == Path(written).name]
