"""Only the version under review counts, so every simulation must be filed under the version that made it."""

import re
from collections.abc import Sequence

from vva.evidence.likeness import Lookalikes, described
from vva.evidence.restatements import are_no_coincidence, restates
from vva.evidence.sketches import likenesses
from vva.project.state import ProjectState
from vva.project.tables import EvidenceRow, ReadyStatistic, ResultTable, Run
from vva.support.errors import Problem, VvaError, refuse, summarised
from vva.support.grouping import grouped
from vva.support.words import listing

_DECIMAL = re.compile(r"\d+(\.\d+)?")
_NUMBERED = re.compile(r"[vV]?\d{1,9}(\.\d{1,9})*")
_DROPPED_ZERO = "a spreadsheet may have dropped a zero: format the cell as text. If not, set simulation.version first"


def file_by_version(state: ProjectState, evidence: Sequence[EvidenceRow], where: str) -> tuple[str, list[str]]:
    """Fill in the versions that were not stated. Returns the version to review from now on, and remarks.

    A delivery from a version that the project has not seen moves the project on to it, unless that is plainly older.
    """
    current = state.definition.simulation.version
    held = [row for row in state.evidence if row.source == "simulation" and row.state != "undone"]
    # What is imported again must not pass for the work of a newer version.
    made_by = {mark: row.code_version for row in sorted(held, key=state.is_current) for mark in _marks(row)}
    lookalikes = Lookalikes(state, (row for row in held if isinstance(row, Run)))
    simulated = [row for row in evidence if row.source == "simulation"]
    unchanged, doubts, unstated = set(), [], [row for row in simulated if not row.code_version]
    for row in simulated:
        earlier = next((made_by[mark] for mark in _marks(row) if mark in made_by), None)
        if earlier is None and isinstance(row, Run) and (alike := lookalikes.of(row)):
            like = max(alike, key=state.is_current)
            earlier = like.code_version
            if not row.code_version and earlier != current:
                why = f"it has the motions of {described(like)} by version '{earlier}', but is not the same run"
                hint = "say which version made it, under code_version (--code-version)"
                doubts.append(Problem(row.source_name, why, hint))
        row.answered = ["version"] if row.code_version else []
        row.code_version = row.code_version or (current if earlier is None else earlier)
        unchanged |= {earlier} - {None, row.code_version}
    refuse(summarised(doubts))
    _query_mixed(state, unstated)
    _query_errata(state, unstated, held)
    _query_restated(state, unstated, held)
    _query_unfilled(state, simulated, unstated)
    versions = {row.code_version for row in simulated}
    unseen = sorted(versions - {row.code_version for row in held})
    for version in filter(_DECIMAL.fullmatch, unseen):
        if version != current and _DECIMAL.fullmatch(current) and float(version) == float(current):
            raise VvaError(where, f"code version '{version}' looks like the project's '{current}'", _DROPPED_ZERO)
    if any(row.code_version == current for row in held):
        unseen = [version for version in unseen if not _is_older(version, current)]
    if unseen and current not in versions:
        if len(unseen) > 1:
            why = f"the evidence comes from the code versions {listing(unseen)}, and the project is about '{current}'"
            raise VvaError(where, why, "set simulation.version to one, or import one at a time")
        current = unseen[0]
    others = listing(f"'{version}'" for version in sorted(versions - {current}))
    files = listing(dict.fromkeys(row.source_name for row in simulated if row.code_version != current), most=3)
    kept = f"simulations by version {others} are kept, but only those by '{current}' count (simulation.version)"
    remarks = [f"{files}: {kept}"] if others else []
    return current, remarks + [
        f"some of these simulations are identical to those of version '{v}'; if those were misfiled, undo their import"
        for v in sorted(map(str, unchanged))
    ]


def _query_mixed(state: ProjectState, unstated: Sequence[EvidenceRow]) -> None:
    """Where some of a delivery is an older version's, the rest may be that version's too, corrected.

    A table of results is filed whole. Each file of a run is known to be what it was.
    """
    current, runs = state.definition.simulation.version, [row for row in unstated if isinstance(row, Run)]
    older = {row.code_version for row in unstated} - {current}
    if len({row.code_version for row in unstated}) > 1:
        why = f"a delivery that states no version holds some simulations of version {listing(sorted(older))} too"
        for row in unstated:
            row.code_version = row.code_version if isinstance(row, Run) else current
            row.queries = {"version": why} if row.code_version == current else {}
    elif runs and not older and any(not state.is_current(run) for run in state.runs):
        for likeness in likenesses(state, runs, among=lambda run: (run.condition, run.source)):
            if likeness.same and not state.is_current(likeness.earlier) and likeness.earlier.state != "undone":
                why = f"a run that states no version has the motions of one by version {likeness.earlier.code_version}"
                likeness.run.queries = {"version": why}


def _query_unfilled(state: ProjectState, simulated: Sequence[EvidenceRow], unstated: Sequence[EvidenceRow]) -> None:
    """As in a spreadsheet whose version was not filled down."""
    stated = {row.code_version for row in simulated if "version" in row.answered}
    if others := listing(sorted(stated - {state.definition.simulation.version})):
        for row in filter(state.is_current, unstated):
            row.queries = {"version": f"a delivery states version {others} for some simulations, and none for others"}


def _query_errata(state: ProjectState, unstated: Sequence[EvidenceRow], held: Sequence[EvidenceRow]) -> None:
    """A file that was only ever an older version's, where this version has come from other files."""
    places = {row.place for row in held if state.is_current(row)}
    older = {row.place: row.code_version for row in held if row.place and row.place not in places}
    simulated = {row.condition for row in held if state.is_current(row) and not row.is_void}
    for row in unstated:
        if row.place in older and row.condition in simulated and state.is_current(row):
            row.queries = {
                "version": f"a file that was version {older[row.place]}'s comes again, and states no version"
            }


def _query_restated(state: ProjectState, unstated: Sequence[EvidenceRow], held: Sequence[EvidenceRow]) -> None:
    """A table that mostly has an older version's numbers, though rounded or with more columns."""
    new = [row for row in unstated if isinstance(row, ReadyStatistic) and state.is_current(row)]
    statistics = (row for row in held if isinstance(row, ReadyStatistic))
    earlier = grouped(statistics, lambda row: (row.condition, row.subject))
    makers = [
        {old.code_version for old in earlier.get((row.condition, row.subject), ()) if restates(row, old)} for row in new
    ]
    current = state.definition.simulation.version
    restated = [row for row, versions in zip(new, makers, strict=True) if versions and current not in versions]
    comparable = [row for row in new if (row.condition, row.subject) in earlier]
    if 2 * len(restated) >= len(comparable) and are_no_coincidence(restated):
        older = listing(sorted(set().union(*makers) - {current}))
        for row in new:
            row.queries = {"version": f"a table that states no version has the numbers of version {older}"}


def _is_older(version: str, than: str) -> bool:
    """Only where both are numbers and points, and older whether 1.10 is read as a decimal or not."""
    if not (_NUMBERED.fullmatch(version) and _NUMBERED.fullmatch(than)):
        return False
    first, second = (text.lstrip("vV").split(".") for text in (version, than))
    as_decimals = [(int(parts[0]), parts[1:]) for parts in (first, second)]
    return list(map(int, first)) < list(map(int, second)) and as_decimals[0] < as_decimals[1]


def _marks(row: EvidenceRow) -> list[object]:
    """Its file, and what it holds."""
    if isinstance(row, ReadyStatistic | ResultTable):
        return [row.source_sha256, (row.condition, row.subject, row.content)]
    return [row.source_sha256, row.content] if isinstance(row, Run) else []
