"""Whether the ship, and the states that it is simulated in, lie where the model is valid (ITTC 7.5-02-06-03)."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from vva.assessment.check import Check, Context, Gap
from vva.assessment.elemental.ranges import hull_parameters, range_findings
from vva.assessment.elemental.settings import Scope, conditions_with, ever_held, missing_runs, run_inputs
from vva.assessment.elemental.verdict import verdict
from vva.assessment.identity import identity_of
from vva.assessment.reductions import Reductions
from vva.assessment.result import CheckResult, ConditionResult, Method, Outcome, Table
from vva.errors import Problem
from vva.project.run_kinds import CAPSIZES
from vva.words import listing, sentence
from vva_analysis.estimate import CannotEstimate

_KINDS = ("zigzag", "turning", "turning-in-waves", "stopping", "acceleration")
_COLUMNS = ("Parameter", "Value", "Valid range", "Outcome")
_DATABASE = (
    "Forces from a database or a regression hold only for ships like those behind it. Each ratio for which "
    "a range is given must lie inside it."
)
_STATES = "Every state for which the model has a range must stay inside it throughout every simulated manoeuvre."


def _ranges(context: Context[Any], name: str) -> dict[str, tuple[float, float]]:
    model = context.definition.manoeuvring_model
    return dict(getattr(model, name).model_dump(exclude_none=True)) if model else {}


def _speeds(context: Context[Any]) -> list[float]:
    return [condition.speed_kn for condition in conditions_with(context, _KINDS) if condition.speed_kn]


def _evaluate_database(context: Context[Scope], reductions: Reductions) -> CheckResult:
    if not (ranges := _ranges(context, "database_ranges")):
        return CheckResult(outcome="not-assessed", reason="The manoeuvring model gives no database_ranges.")
    found = range_findings(ranges, hull_parameters(context.definition.vessel, _speeds(context)))
    outcome: Outcome = "review" if found.outcome == "null" else found.outcome
    table = Table(title="The ship against the database", columns=_COLUMNS, rows=found.rows)
    return CheckResult(outcome=outcome, reason=found.reason, tables=(table,))


def _evaluate_states(context: Context[Scope], reductions: Reductions) -> CheckResult:
    from vva.assessment.elemental.signals import whole_signals
    from vva.assessment.elemental.states import partly_unseen, state_extremes

    if not (ranges := _ranges(context, "state_ranges")):
        return CheckResult(outcome="not-assessed", reason="The manoeuvring model gives no state_ranges.")
    results, rows = [], []
    for condition in conditions_with(context, _KINDS):
        runs = context.state.runs_of(condition.id, "simulation", kinds=_KINDS)
        try:
            signals = [whole_signals(context.state.project, run) for run in runs]
        except CannotEstimate as error:
            results.append(
                ConditionResult(id=condition.id, outcome="null", reason=sentence(f"a run cannot be read: {error}"))
            )
            continue
        found = range_findings(ranges, state_extremes(signals, context.definition.vessel.length_m))
        rows += [(condition.id, *row) for row in found.rows]
        result = ConditionResult(
            id=condition.id, outcome=found.outcome if runs else "not-assessed", reason=found.reason
        )
        if result.outcome == "pass" and (why := _unshown(context, condition.id, partly_unseen(signals, ranges))):
            result = ConditionResult(id=condition.id, outcome="null", reason=sentence(why))
        results.append(result)
    table = Table(
        title="Simulated states against the model's ranges", columns=("Condition", *_COLUMNS), rows=tuple(rows)
    )
    return verdict(context, results, "States within the model's range", tables=(table,) if rows else ())


def _unshown(context: Context[Scope], condition: str, unseen: Sequence[str]) -> str:
    """Why states that all lie inside their ranges do not yet show that the manoeuvres do."""
    runs = context.state.runs_of(condition, "simulation", kinds=_KINDS)
    if unseen:
        return f"a run has a gap that could hide the extremes of {listing(unseen)}"
    if capsized := [run for run in runs if run.capsizes]:
        return f"{CAPSIZES} in {capsized[0].source_name}"
    held = (run for run in ever_held(context, _KINDS) if (run.condition, run.source) == (condition, "simulation"))
    gone = {run.kind for run in held if not run.variant} - {run.kind for run in runs}
    return f"no {listing(sorted(gone), last='or')} run counts any longer" if gone else ""


def _gaps(name: str, context: Context[Any]) -> Iterator[Gap]:
    if not _ranges(context, name):
        yield (
            "evidence",
            Problem(context.placed.criterion.id, f"has no {name} to check", "give them under manoeuvring_model"),
        )
    if name == "state_ranges":
        yield from missing_runs(context, _KINDS, ("simulation",))


CHECKS: list[Check[Any]] = [
    Check(
        name="database-range",
        settings=Scope,
        method=lambda context: Method(summary="The ship against the range of a database", explanation=(_DATABASE,)),
        inputs=lambda context: [
            _ranges(context, "database_ranges"),
            identity_of(context.definition.vessel),
            _speeds(context),
        ],
        evaluate=_evaluate_database,
        gaps=partial(_gaps, "database_ranges"),
    ),
    Check(
        name="state-range",
        settings=Scope,
        method=lambda context: Method(summary="Simulated states against the model's range", explanation=(_STATES,)),
        inputs=lambda context: [_ranges(context, "state_ranges"), run_inputs(context, _KINDS)],
        evaluate=_evaluate_states,
        gaps=partial(_gaps, "state_ranges"),
    ),
]
