"""Running the checks, and telling a result that still stands from one that is out of date."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, cast

import sqlalchemy
from sqlalchemy.orm import defer
from sqlmodel import Session, select

from vva.assessment.check import Check, Context, Gap
from vva.assessment.reductions import Reductions
from vva.assessment.registry import UNCHECKED, check_of
from vva.assessment.result import CheckResult, MadeWith, Method
from vva.project.audit_log import head_of
from vva.project.consistency import unknown
from vva.project.database import Project, reading, writing
from vva.project.definition import PlacedCriterion, id_under
from vva.project.state import ProjectState, read_state, state_in
from vva.project.tables import ReductionRow, ResultRow
from vva.support.errors import VvaError, refuse
from vva.support.files import remove_staged
from vva.support.words import counted, listing

_NEVER_RUN = CheckResult(outcome="not-assessed", reason="Not assessed yet; run 'vva assess'.")
_STALE = CheckResult(outcome="not-assessed", reason="The data or criteria have changed since; run 'vva assess'.")
_OVERTAKEN = CheckResult(outcome="not-assessed", reason="The adopted edition changes this result; run 'vva assess'.")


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
    before = standings(state)
    due = [now.placed for name, now in before.items() if now.currency != "current" and (name in only or not only)]
    if not due:
        return state
    reductions = stored_reductions(project)
    reductions.judged, reductions.staging = _judged_conditions(state, due), project.folder / "staging" / "assess"
    reductions.results = {name: (now.result, state.edition) for name, now in before.items()}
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
    judged = (condition for row in rows for condition in row.content["conditions"])
    return {condition["fingerprint"]: condition for condition in judged if condition.get("fingerprint")}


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
        after = {name: result.model_dump(include={"outcome", "fingerprint"}) for name, result in results.items()}
        details = [{"action": "assess", "kind": "criterion", "key": name, "after": after[name]} for name in results]
        transaction.audit("assess", f"{counted(len(results), 'criterion', 'criteria')} assessed", details)
    assert transaction.logged
    return state.with_results(rows, transaction.logged)


def _put(session: Session, criterion: str, result: CheckResult) -> ResultRow:
    row = ResultRow(criterion=criterion, fingerprint=result.fingerprint, content=result.model_dump(mode="json"))
    # The old content is large, and need not be read to be replaced.
    return session.merge(row, options=[defer(cast(Any, ResultRow.content))])


def evaluate(state: ProjectState, placed: PlacedCriterion, reductions: Reductions) -> CheckResult:
    """Once, however many other checks use the result."""
    check, name, fingerprint = check_of(placed), placed.criterion.id, present_fingerprint(state, placed)
    if result := reductions.result_of(name, fingerprint, state.edition):
        return result
    context = check.context(state, placed)
    used = {asked: evaluate(state, other, reductions) for asked, other in _used_by(check, context).items()}
    result = check.caveats(context).on(check.evaluate(replace(context, reductions=reductions, results=used)))
    result = result.model_copy(update={"fingerprint": fingerprint, "made_with": MadeWith.here(state.edition)})
    reductions.results[name] = result, state.edition
    return result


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


def present_fingerprint(state: ProjectState, placed: PlacedCriterion, users: tuple[str, ...] = ()) -> str:
    """`users` are the criteria that have asked for it, each for the one before."""
    check, name = check_of(placed), placed.criterion.id
    if name in users:
        raise VvaError(f"criterion {name}", f"its result rests on itself, through {listing(users)}", "break the circle")
    if stored := state.known_fingerprints.get(name):
        return stored
    context = check.context(state, placed)
    used = [(p.criterion.id, present_fingerprint(state, p, (*users, name))) for p in _used_by(check, context).values()]
    return check.fingerprint(context, used) if placed.criterion.check else ""


def require_used_criteria(state: ProjectState) -> None:
    """Refuses a definition in which a check uses a criterion that is not there, or its own result."""
    for placed in state.definition.criteria():
        if check_of(placed).uses:
            present_fingerprint(state, placed)


def method_of(state: ProjectState, placed: PlacedCriterion) -> Method:
    check = check_of(placed)
    return check.method(check.context(state, placed))


def gaps_of(state: ProjectState, placed: PlacedCriterion) -> Iterable[Gap]:
    check = check_of(placed)
    return check.gaps(check.context(state, placed))


def _standing(state: ProjectState, placed: PlacedCriterion) -> Standing:
    if placed.criterion.check is None:
        return Standing(placed, UNCHECKED)
    stored, fingerprint = state.results.get(placed.criterion.id), present_fingerprint(state, placed)
    if stored is None:
        return Standing(placed, _NEVER_RUN, fingerprint, "pending")
    if stored.fingerprint != fingerprint:
        then = (stored.content.get("made_with") or {"edition": 1})["edition"]
        adopted = then != state.edition and stored.fingerprint == present_fingerprint(state.in_edition(then), placed)
        return Standing(placed, _OVERTAKEN if adopted else _STALE, fingerprint, "stale")
    return Standing(placed, CheckResult.model_validate(stored.content), fingerprint)


def _used_by(check: Check[Any], context: Context[Any]) -> dict[str, PlacedCriterion]:
    """By the ids that the check gives. Of one that is shared, that under its own use is meant."""
    names = list(check.uses(context)) if check.uses else []
    criteria = {placed.criterion.id: placed for placed in context.definition.criteria()} if names else {}
    where = f"criterion {context.placed.criterion.id}"
    refuse(problem for name in names for problem in unknown("criterion", name, criteria, where))
    return {name: criteria.get(id_under(name, context.placed.use.id), criteria[name]) for name in names}
