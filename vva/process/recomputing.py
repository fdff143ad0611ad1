"""The part of `vva verify` that computes every result again, from nothing but the runs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from vva import __version__
from vva.assessment.agreement.parts import Disagreement
from vva.assessment.agreement.results import disagreements
from vva.assessment.assess import evaluate, present_fingerprint
from vva.assessment.reductions import Reductions
from vva.assessment.registry import check_of
from vva.assessment.result import CheckResult
from vva.process.known_faults import under_the_latest
from vva.process.proceedings import proceedings_of
from vva.process.revisions import Revision
from vva.process.snapshot import Snapshot, state_then
from vva.project.audit_log import RESTORE
from vva.project.definition import PlacedCriterion
from vva.project.items import item
from vva.project.run_store import nudging
from vva.project.state import ProjectState
from vva.support.errors import Problem, VvaError
from vva.support.words import listing

# An outcome that rounding decides may come up only now and then.
_FEWEST_NUDGES, _MOST_NUDGES = 2, 60
Issued = Sequence[tuple[Revision, Snapshot]]


@dataclass
class Recomputation:
    """`later_edition` says what the latest edition would change. The stored statistics of the runs are not used."""

    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    later_edition: list[str] = field(default_factory=list)
    checked: int = 0
    complete: bool = True
    _reductions: Reductions = field(default_factory=Reductions)
    _fresh: dict[tuple[str, str, int], CheckResult] = field(default_factory=dict)
    _without_runs: dict[str, None] = field(default_factory=dict)
    _reworded: dict[str, None] = field(default_factory=dict)

    def check(self, state: ProjectState, issued: Issued) -> None:
        record = proceedings_of(state)
        if due := [name for name, standing in record.criteria.items() if standing.currency != "current"]:
            self.notes.append(f"There is no current result to check for {listing(due)}; 'vva assess' computes it.")
        for placed in _checked_criteria(state, state.results):
            if placed.criterion.id not in due:
                self._compare(state, placed, state.results[placed.criterion.id].content, "")
        for revision, snapshot in issued:
            if snapshot["results"]:
                self._check_issued(state_then(state, snapshot), snapshot, f" in the {revision.title}")
        self.later_edition = under_the_latest(record, self._reductions)
        if self._reworded:
            names = listing(self._reworded, most=20)
            self.notes.append(f"These results agree, but are now worded or laid out otherwise: {names}.")
        if self._without_runs:
            self.complete = False
            names = listing(self._without_runs, most=20)
            self.notes.append(f"Without their runs, these results could not be computed again: {names}.")

    def _check_issued(self, then: ProjectState, snapshot: Snapshot, place: str) -> None:
        for placed in _checked_criteria(then, snapshot["results"]):
            name, stored = placed.criterion.id, snapshot["results"][placed.criterion.id]
            if snapshot["items"].get(item("result", name), stored["fingerprint"]) == present_fingerprint(then, placed):
                self._compare(then, placed, stored, place)
            else:
                self.complete = False
                self.notes.append(f"The result of {name}{place} cannot be repeated: what it rests on has changed.")

    def _compare(self, state: ProjectState, placed: PlacedCriterion, content: object, place: str) -> None:
        name, key = placed.criterion.id, (placed.criterion.id, present_fingerprint(state, placed), state.edition)
        try:
            fresh = self._fresh[key] = self._fresh.get(key) or _as_stored(state, placed, self._reductions)
        except VvaError:
            self._without_runs[name] = None
            return
        self.checked += 1
        stored = CheckResult.model_validate(content)
        found = list(disagreements(stored, fresh, negligible=check_of(placed).negligible))
        # Another release may show more, or less.
        same_release = stored.made_with is not None and stored.made_with.vva == __version__
        serious = [gap for gap in found if gap.kind == "substance" or (gap.kind == "layout" and same_release)]
        if unexplained := _beyond_rounding(serious, state, placed, fresh):
            why = f"it is not what the runs give: {unexplained[0]}"
            self.problems.append(Problem(f"result of {name}{place}", why, RESTORE))
        elif serious:
            self.complete &= stored.outcome == fresh.outcome
            self.notes.append(f"Rounding error decides this in the result of {name}{place}: {serious[0]}.")
        elif found:
            self._reworded[name] = None


def _checked_criteria(state: ProjectState, results: Mapping[str, Any]) -> list[PlacedCriterion]:
    return [p for p in state.definition.criteria() if p.criterion.check and p.criterion.id in results]


def _as_stored(state: ProjectState, placed: PlacedCriterion, reductions: Reductions) -> CheckResult:
    return CheckResult.model_validate(evaluate(state, placed, reductions).model_dump(mode="json"))


def _beyond_rounding(
    found: list[Disagreement], state: ProjectState, placed: PlacedCriterion, fresh: CheckResult
) -> list[Disagreement]:
    """Without what changes as much when only the last bits of the samples do: no other machine can repeat that."""
    unsteady: dict[str, list[Disagreement]] = defaultdict(list)
    for seed in range(1, _MOST_NUDGES + 1):
        if not found or (seed > _FEWEST_NUDGES and not unsteady):
            break
        with nudging(seed):
            nudged = _as_stored(state, placed, Reductions())
        for wobble in disagreements(nudged, fresh, negligible=check_of(placed).negligible):
            unsteady[wobble.place].append(wobble)
        found = [gap for gap in found if not any(wobble.explains(gap) for wobble in unsteady.get(gap.place, ()))]
    return found
