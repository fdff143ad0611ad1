"""Running the checks, and telling a result that still stands from one that is out of date."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, cast

import sqlalchemy
from sqlalchemy.orm import defer
from sqlmodel import Session, select

from vva.assessment.check import Check, Family, Gap
from vva.assessment.checks import all_checks
from vva.assessment.reductions import Reductions
from vva.assessment.result import CheckResult, MadeWith, Method
from vva.errors import VvaError
from vva.files import remove_staged
from vva.project.audit_log import head_of
from vva.project.database import Project, reading, writing
from vva.project.definition import PlacedCriterion
from vva.project.fields import Entry
from vva.project.state import ProjectState, read_state, state_in
from vva.project.tables import ReductionRow, ResultRow
from vva.words import counted

_UNCHECKED = CheckResult(outcome="not-assessed", reason="The criterion names no check.")
_NEVER_RUN = CheckResult(outcome="not-assessed", reason="Not assessed yet; run 'vva assess'.")
_STALE = CheckResult(outcome="not-assessed", reason="The data or criteria have changed since; run 'vva assess'.")
_OVERTAKEN = CheckResult(outcome="not-assessed", reason="The adopted edition changes this result; run 'vva assess'.")
_NO_CHECK = Check(
    name="",
    settings=Entry,
    method=lambda context: Method(summary=""),
    inputs=lambda context: None,
    evaluate=lambda context, reductions: _UNCHECKED,
    family="validation",
)


@dataclass(frozen=True)
class Standing:
    """A criterion's result as it stands. One that is `pending` or `stale` is not assessed, whatever it once was.

    `fingerprint` is that of its present inputs, whether or not they have been assessed.
    """

    placed: PlacedCriterion
    result: CheckResult
    fingerprint: str = ""
    currency: Literal["current", "pending", "stale"] = "current"

    @property
    def overtaken(self) -> bool:
        """Stale for nothing but a later edition of the methods."""
        return self.result is _OVERTAKEN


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
    reductions.judged, reductions.staging = _judged_conditions(state, due), project.folder / "staging" / "assess"
    results = {}
    for number, placed in enumerate(due, start=1):
        reductions.before_computing = partial(progress, f"Assessing {placed.criterion.id} ({number} of {len(due)})")
        reductions.before_computing()
        results[placed.criterion.id] = evaluate(state, placed, reductions)
    state = _store(state, results, reductions)
    remove_staged(reductions.staging)
    return state


def _judged_conditions(state: ProjectState, due: Iterable[PlacedCriterion]) -> dict[str, dict[str, Any]]:
    rows = filter(None, (state.results.get(placed.criterion.id) for placed in due))
    return {own["fingerprint"]: own for row in rows for own in row.content["conditions"] if own.get("fingerprint")}


def _store(state: ProjectState, results: dict[str, CheckResult], reductions: Reductions) -> ProjectState:
    with writing(state.project) as transaction:
        session = transaction.session
        if head_of(session.connection()) != state.head:
            # Someone wrote meanwhile. What they have overtaken must not replace a newer result.
            state = state_in(session, state.project)
            due = {name: now.fingerprint for name, now in standings(state).items() if now.currency != "current"}
            results = {name: result for name, result in results.items() if due.get(name) == result.fingerprint}
        if not results:
            return state
        known = set(session.exec(select(ReductionRow.fingerprint)))
        session.add_all(ReductionRow(fingerprint=f, content=c) for f, c in reductions.new.items() if f not in known)
        with session.no_autoflush:
            rows = [_put(session, name, result) for name, result in results.items()]
        details = [
            {
                "action": "assess",
                "kind": "criterion",
                "key": name,
                "after": result.model_dump(include={"outcome", "fingerprint"}),
            }
            for name, result in results.items()
        ]
        transaction.audit("assess", f"{counted(len(results), 'criterion', 'criteria')} assessed", details)
    assert transaction.logged
    return state.with_results(rows, transaction.logged)


def _put(session: Session, criterion: str, result: CheckResult) -> ResultRow:
    row = ResultRow(criterion=criterion, fingerprint=result.fingerprint, content=result.model_dump(mode="json"))
    # The old content is large, and need not be read to be replaced.
    return session.merge(row, options=[defer(cast(Any, ResultRow.content))])


def evaluate(state: ProjectState, placed: PlacedCriterion, reductions: Reductions) -> CheckResult:
    check = _check_of(placed)
    context = check.context(state, placed)
    marks = {"fingerprint": check.fingerprint(context), "made_with": MadeWith.here(state.edition)}
    return check.evaluate(context, reductions).model_copy(update=marks)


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
        texts = select(ReductionRow.fingerprint, sqlalchemy.cast(ReductionRow.content, sqlalchemy.Text))
        return Reductions(dict(session.exec(texts).all()))


def present_fingerprint(state: ProjectState, placed: PlacedCriterion) -> str:
    check = _check_of(placed)
    return "" if check is _NO_CHECK else check.fingerprint(check.context(state, placed))


def family_of(placed: PlacedCriterion) -> Family:
    return _check_of(placed).family


def negligible_in(placed: PlacedCriterion) -> float:
    return _check_of(placed).negligible


def method_of(state: ProjectState, placed: PlacedCriterion) -> Method:
    check = _check_of(placed)
    return check.method(check.context(state, placed))


def gaps_of(state: ProjectState, placed: PlacedCriterion) -> Iterable[Gap]:
    check = _check_of(placed)
    return check.gaps(check.context(state, placed))


def _standing(state: ProjectState, placed: PlacedCriterion) -> Standing:
    if placed.criterion.check is None:
        return Standing(placed, _UNCHECKED)
    stored, fingerprint = state.results.get(placed.criterion.id), present_fingerprint(state, placed)
    if stored is None:
        return Standing(placed, _NEVER_RUN, fingerprint, "pending")
    if stored.fingerprint != fingerprint:
        then = (stored.content.get("made_with") or {"edition": 1})["edition"]
        adopted = then != state.edition and stored.fingerprint == present_fingerprint(state.in_edition(then), placed)
        return Standing(placed, _OVERTAKEN if adopted else _STALE, fingerprint, "stale")
    return Standing(placed, CheckResult.model_validate(stored.content), fingerprint)


def _check_of(placed: PlacedCriterion) -> Check[Any]:
    check = _NO_CHECK if placed.criterion.check is None else all_checks().get(placed.criterion.check)
    if check is None:
        why = f"this vva has no check '{placed.criterion.check}'"
        raise VvaError(f"criterion {placed.criterion.id}", why, "open the project with the newer vva that wrote it")
    return check
