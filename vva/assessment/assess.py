"""Running the checks, and telling a result that still stands from one that is out of date."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from sqlmodel import select

from vva.assessment.check import Check, Family, Gap, Reductions
from vva.assessment.checks import all_checks
from vva.assessment.result import CheckResult, Method
from vva.errors import VvaError
from vva.project.database import Project, reading, writing
from vva.project.definition import PlacedCriterion
from vva.project.state import ProjectState, head_in, read_state, state_in, with_new_results
from vva.project.tables import ReductionRow, ResultRow
from vva.words import counted

_NO_CHECK = CheckResult(outcome="not-assessed", reason="The criterion names no check.")
_NEVER_RUN = CheckResult(outcome="not-assessed", reason="Not assessed yet; run 'vva assess'.")
_STALE = CheckResult(outcome="not-assessed", reason="The data or criteria have changed since; run 'vva assess'.")


@dataclass(frozen=True)
class Standing:
    """A criterion's result as it stands. One that is `pending` or `stale` is not assessed, whatever it once was.

    `fingerprint` is that of its present inputs, whether or not they have been assessed.
    """

    placed: PlacedCriterion
    result: CheckResult
    fingerprint: str = ""
    currency: Literal["current", "pending", "stale"] = "current"


def standings(state: ProjectState) -> dict[str, Standing]:
    """By criterion id. Computes nothing and writes nothing."""
    return {placed.criterion.id: _standing(state, placed) for placed in state.definition.criteria()}


def assess(
    project: Project, *, only: Collection[str] = (), progress: Callable[[str], None] = lambda step: None
) -> ProjectState:
    """Compute and store every result that is missing or out of date. With none, the record is not touched."""
    state = read_state(project)
    found = standings(state)
    due = [
        standing.placed
        for name, standing in found.items()
        if standing.currency != "current" and (name in only or not only)
    ]
    if not due:
        return state
    reductions = stored_reductions(project)
    results = {}
    for number, placed in enumerate(due, start=1):
        reductions.before_computing = partial(progress, f"Assessing {placed.criterion.id} ({number} of {len(due)})")
        reductions.before_computing()
        results[placed.criterion.id] = evaluate(state, placed, reductions)
    with writing(project) as transaction:
        if overtaken := head_in(transaction.session) != state.head:
            # Someone wrote meanwhile. What they have overtaken must not replace a newer result.
            now = standings(state_in(transaction.session, project))
            results = {
                n: r
                for n, r in results.items()
                if n in now and (now[n].fingerprint, now[n].currency != "current") == (r.fingerprint, True)
            }
        for fingerprint, content in reductions.new.items():
            transaction.session.merge(ReductionRow(fingerprint=fingerprint, content=content))
        for name, result in results.items():
            content = result.model_dump(mode="json")
            transaction.session.merge(ResultRow(criterion=name, fingerprint=result.fingerprint, content=content))
        details = [
            {
                "action": "assess",
                "kind": "criterion",
                "key": name,
                "after": r.model_dump(include={"outcome", "fingerprint"}),
            }
            for name, r in results.items()
        ]
        if results:
            transaction.audit("assess", f"{counted(len(results), 'criterion', 'criteria')} assessed", details)
    return read_state(project) if overtaken else with_new_results(state)


def evaluate(state: ProjectState, placed: PlacedCriterion, reductions: Reductions) -> CheckResult:
    check = _check_of(placed)
    context = check.context(state, placed)
    return check.evaluate(context, reductions).model_copy(update={"fingerprint": check.fingerprint(context)})


def evaluate_all(state: ProjectState, reductions: Reductions) -> dict[str, Standing]:
    """The standings of a state that is not the record's own, such as that under earlier criteria. Stores nothing."""
    return {
        name: standing
        if standing.currency == "current"
        else Standing(standing.placed, evaluate(state, standing.placed, reductions), standing.fingerprint)
        for name, standing in standings(state).items()
    }


def stored_reductions(project: Project) -> Reductions:
    with reading(project) as session:
        return Reductions({row.fingerprint: row.content for row in session.exec(select(ReductionRow))})


def present_fingerprint(state: ProjectState, placed: PlacedCriterion) -> str:
    if placed.criterion.check is None:
        return ""
    check = _check_of(placed)
    return check.fingerprint(check.context(state, placed))


def family_of(placed: PlacedCriterion) -> Family:
    return "validation" if placed.criterion.check is None else _check_of(placed).family


def method_of(state: ProjectState, placed: PlacedCriterion) -> Method:
    if placed.criterion.check is None:
        return Method(summary="")
    check = _check_of(placed)
    return check.method(check.context(state, placed))


def gaps_of(state: ProjectState, placed: PlacedCriterion) -> Iterable[Gap]:
    if placed.criterion.check is None:
        return ()
    check = _check_of(placed)
    return check.gaps(check.context(state, placed))


def _standing(state: ProjectState, placed: PlacedCriterion) -> Standing:
    if placed.criterion.check is None:
        return Standing(placed, _NO_CHECK)
    stored, fingerprint = state.results.get(placed.criterion.id), present_fingerprint(state, placed)
    if stored is None:
        return Standing(placed, _NEVER_RUN, fingerprint, "pending")
    if stored.fingerprint != fingerprint:
        return Standing(placed, _STALE, fingerprint, "stale")
    return Standing(placed, CheckResult.model_validate(stored.content), fingerprint)


def _check_of(placed: PlacedCriterion) -> Check[Any]:
    check = all_checks().get(placed.criterion.check or "")
    if check is None:
        why = f"this vva has no check '{placed.criterion.check}'"
        raise VvaError(f"criterion {placed.criterion.id}", why, "open the project with the newer vva that wrote it")
    return check
