"""What is known of the conditions that a use leaves out, but which lie in the cell that would cover a query."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from vva.assessment.assess import evaluate, stored_reductions
from vva.assessment.registry import check_of
from vva.assessment.result import ConditionResult
from vva.assessment.scope import misfits_of
from vva.evidence.questions import topics_by_condition
from vva.evidence.renaming import renamings_since
from vva.evidence.statements import LEEWAY
from vva.process.decisions import Decision, decisions_of
from vva.process.impact import of_version
from vva.process.proceedings import Proceedings
from vva.process.signed_scope import SignedScope
from vva.process.snapshot import read_snapshot, state_then
from vva.project.definition import Condition, Criterion, DetailedRequirement, IntendedUse, Requirement
from vva.project.descriptions import PARTICULARS
from vva.project.state import ProjectState
from vva.project.tables import EvidenceRow
from vva.support.errors import VvaError
from vva.support.words import plain_name

_TRIALS = "full-scale-trials"


@dataclass(frozen=True)
class Bridged:
    """Those in which the version fails; with an open question; and that are null, or had evidence excluded.

    `failed_trials` are the full-scale trials of its hulls in which it fails, wherever they lie.
    """

    failing: tuple[str, ...] = ()
    in_question: tuple[str, ...] = ()
    undecided: tuple[str, ...] = ()
    failed_trials: tuple[str, ...] = ()


def bridged(record: Proceedings, decision: Decision, near: Sequence[str], *, any_hull: bool) -> Bridged:
    """`near` are the corners of the cell. With `any_hull`, each within the use's range is of concern."""
    assert decision.scope
    places = [place for place, condition in enumerate(decision.scope.conditions) if condition.id in near]
    state = of_version(record.state, decision.version)
    names, trials = _in_cell(state, decision.use, decision.scope.conditions, places, any_hull=any_hull)
    names = [] if decision.scope.unexamined else names
    results = _judged(record, state, decision.use, list(dict.fromkeys([*names, *trials])))
    failing = _signed_failures(record, decision) | {result.id for result in results if result.outcome == "fail"}
    undecided = {result.id for result in results if result.outcome == "null"}
    undecided |= {row.condition for row in state.evidence if state.standing(row) == "excluded"}
    untested = {result.id for result in results if result.outcome == "not-assessed"}
    undecided |= untested & {row.condition for row in state.evidence if row.state == "withdrawn"}
    groups = failing, topics_by_condition(state) if names else (), undecided
    now = Bridged(*(tuple(name for name in names if name in group) for group in groups))
    now = replace(now, undecided=(*now.undecided, *_removed(state, decision, places)))
    now = replace(now, failed_trials=tuple(name for name in trials if name in failing))
    if now.failing or decision.scope.unexamined:
        return now
    return replace(now, failing=_failed_then(record, decision, places, any_hull=any_hull))


def _removed(state: ProjectState, decision: Decision, places: Sequence[int]) -> list[str]:
    """Conditions in the cell whose evidence was set aside, and which were then taken out of the definition."""
    assert decision.scope
    corners, defined = (
        [decision.scope.conditions[place] for place in places],
        {c.id for c in state.definition.conditions},
    )
    aside = (row for row in state.evidence if row.state in ("excluded", "withdrawn") and state.is_current(row))
    filed = (
        Condition.model_validate({"id": row.condition, "vessel": row.declared.get("vessel id", "")} | _particulars(row))
        for row in aside
        if row.condition not in defined
    )
    of_hull = (c for c in filed if any(corner.vessel in ("", c.vessel) for corner in corners))
    return list(dict.fromkeys(condition.id for condition in of_hull if _lies_among(condition, corners)))


def _failed_then(record: Proceedings, decision: Decision, places: Sequence[int], *, any_hull: bool) -> tuple[str, ...]:
    """On the evidence and by the criteria of the day of the decision, which no later change may widen."""
    then = state_then(record.state, read_snapshot(record.state.project, decision.letter_in(record)))
    signed = SignedScope.of(decision.act.content["scope"]).conditions
    names, _ = _in_cell(then, decision.use, signed, places, any_hull=any_hull)
    results = _judged(record, then, decision.use, names)
    return tuple(dict.fromkeys(f"{r.id} (as it was at the decision)" for r in results if r.outcome == "fail"))


def _in_cell(
    state: ProjectState, use_id: str, accredited: Sequence[Condition], places: Sequence[int], *, any_hull: bool
) -> tuple[list[str], list[str]]:
    """The conditions outside the use that lie among the `accredited` ones in these `places`, and all trials."""
    definition, own, corners = state.definition, {c.id for c in accredited}, [accredited[place] for place in places]
    uses = [use for use in definition.intended_uses if use.id == use_id]

    def is_of_concern(condition: Condition) -> bool:
        if any(corner.vessel in ("", condition.vessel) for corner in corners):
            return True
        return any_hull and not any(any(misfits_of(use, [definition.vessel_of(condition)])) for use in uses)

    foreign = {c.id: c for c in definition.conditions if c.id not in own and is_of_concern(c)}
    # Evidence stays where it was filed, whatever its condition is now said to be.
    astray = (row for row in state.evidence if not row.is_void and state.is_astray(row))
    filed = (foreign[row.condition].model_copy(update=_particulars(row)) for row in astray if row.condition in foreign)
    # Another model is compared with the model test, and not with the code.
    compared = (condition for condition in foreign.values() if condition.is_trial or not condition.is_apart)
    nearby = list(dict.fromkeys(c.id for c in (*compared, *filed) if _lies_among(c, corners)))
    return nearby, [name for name, condition in foreign.items() if condition.is_trial]


def _particulars(row: EvidenceRow) -> dict[str, object]:
    return {key: value for key, value in row.declared.items() if key in PARTICULARS}


def _lies_among(condition: Condition, corners: Sequence[Condition]) -> bool:
    """Within their span in every particular, give or take what a basin may miss its order by."""
    if (plain_name(condition.loading), condition.water) not in {(plain_name(c.loading), c.water) for c in corners}:
        return False
    stated = [key for key in LEEWAY if getattr(condition, key) is not None]
    if any(stated != [key for key in LEEWAY if getattr(corner, key) is not None] for corner in corners):
        return False
    for key in stated:
        value, (amount, share) = getattr(condition, key), LEEWAY[key]
        offsets = [getattr(corner, key) - value for corner in corners]
        if key == "heading_deg":
            offsets = [(offset + 180) % 360 - 180 for offset in offsets]
        leeway = max(amount, share * abs(value))
        is_opposite = key == "heading_deg" and max(offsets) - min(offsets) > 180
        if is_opposite or min(offsets) > leeway or max(offsets) < -leeway:
            return False
    return bool(stated)


def _signed_failures(record: Proceedings, decision: Decision) -> set[str]:
    """Under the other uses on which the AA has decided."""
    failed = set()
    for other in (d for d in decisions_of(record) if d.version == decision.version and d.use != decision.use):
        confirmed = [act for act in record.acts_of("confirm", other.use) if act.id < other.act.id][-1]
        names = [name for name, outcome in confirmed.content["short"].items() if outcome == "fail"]
        for renaming in renamings_since(record.state, confirmed):
            names = list(map(renaming.of, names)) if renaming.what == "condition" else names
        failed.update(names)
    return failed


def _with_trials(use: IntendedUse, trials: Sequence[str]) -> IntendedUse:
    """A trial often comes after the decision. One that no criterion of the use takes is judged by the defaults."""
    criteria = (detail.criterion for above in use.requirements for detail in above.details if detail.criterion)
    named = [c.settings.get("conditions") or trials for c in criteria if c.check == _TRIALS]
    if not (unjudged := [name for name in trials if not any(name in its for its in named)]):
        return use
    details = []
    for motions in ("non-rare", "rare"):
        stated = {"id": f"{_TRIALS} {motions}", "check": _TRIALS, "motions": motions, "conditions": unjudged}
        details.append(DetailedRequirement(id=motions, criterion=Criterion.model_validate(stated)))
    return use.model_copy(update={"requirements": (*use.requirements, Requirement(id=_TRIALS, details=tuple(details)))})


def _judged(record: Proceedings, state: ProjectState, use_id: str, names: Sequence[str]) -> list[ConditionResult]:
    """By the criteria of this use, and of any other that has them, on the evidence of this `state`."""
    if not names:
        return []
    uses, definition = [], state.definition
    trials = [condition.id for condition in definition.conditions if condition.is_trial and condition.id in names]
    for use in definition.intended_uses:
        its = {condition.id for condition in (*definition.conditions_of(use), *definition.apart_from(use))}
        use = _with_trials(use, trials) if trials and use.id == use_id else use
        if judged := tuple(name for name in names if use.id == use_id or name in its):
            uses.append(use.model_copy(update={"conditions": judged}))
    narrowed = replace(state, definition=state.definition.model_copy(update={"intended_uses": tuple(uses)}))
    computed = (placed for placed in narrowed.definition.criteria() if check_of(placed).reads_evidence)
    reductions = stored_reductions(state.project)
    try:
        results = [evaluate(narrowed, placed, reductions) for placed in computed]
    except VvaError:  # As in a package without its runs.
        results = [standing.result for standing in record.criteria.values() if state is record.state]
    return [condition for result in results for condition in result.conditions]
