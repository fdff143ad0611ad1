"""Whether the ship, and the states that it is simulated in, lie where the model is valid (ITTC 7.5-02-06-03)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from vva.assessment.check import Check, Context, Gap
from vva.assessment.result import Cell, CheckResult, ConditionOutcome, ConditionResult, Method, Outcome, Table
from vva.checks.elemental.settings import Scope, conditions_with, ever_held, missing_runs, run_inputs, verdict
from vva.project.definition import Vessel
from vva.project.tables import Run
from vva.support.errors import Problem
from vva.support.units import GRAVITY, KNOT
from vva.support.words import listing, sentence
from vva_analysis.acceptance import at_most, condition_outcome
from vva_analysis.acceptance.channel import Verdict
from vva_analysis.estimate import CannotEstimate

Spans = Mapping[str, tuple[float, float]]

_KINDS = ("zigzag", "turning", "turning-in-waves", "stopping", "acceleration")
_COLUMNS = ("Parameter", "Value", "Valid range", "Outcome")
_DATABASE = (
    "Forces from a database or a regression hold only for ships like those behind it. Each ratio for which "
    "a range is given must lie inside it."
)
_STATES = "Every state for which the model has a range must stay inside it throughout every simulated manoeuvre."
_SEA_WATER_T_M3 = 1.025


@dataclass(frozen=True)
class RangeFindings:
    outcome: Verdict
    reason: str
    rows: tuple[tuple[str | Cell, ...], ...]


def hull_parameters(vessel: Vessel, speeds_kn: Sequence[float]) -> dict[str, tuple[float, float]]:
    """As far as the vessel's particulars give them."""
    particulars = vessel.length_m, vessel.beam_m, vessel.draught_m, vessel.displacement_t
    length, beam, draught, mass = (value or math.nan for value in particulars)
    ratios = {
        "length_to_beam": [length / beam],
        "beam_to_draught": [beam / draught],
        "draught_to_length": [draught / length],
        "block_coefficient": [mass / _SEA_WATER_T_M3 / (length * beam * draught)],
        "froude_number": [speed * KNOT / math.sqrt(GRAVITY * length) for speed in speeds_kn],
    }
    return {name: (min(values), max(values)) for name, values in ratios.items() if values and not math.isnan(values[0])}


def range_findings(ranges: Spans, spans: Spans) -> RangeFindings:
    """A value that is not known is null."""
    outcomes: list[Verdict] = []
    reasons, rows = [], []
    for name, (lowest, highest) in ranges.items():
        span, valid = spans.get(name), f"{lowest:g} to {highest:g}".replace("-", "−")
        value = " to ".join(dict.fromkeys(f"{end:z.4g}".replace("-", "−") for end in span)) if span else "not known"
        inside = span and at_most(lowest, span[0]) and at_most(span[1], highest)
        outcomes.append("pass" if inside else "fail" if span else "null")
        if not inside:
            reasons.append(f"{name} is {value}, and the model is valid from {valid}.")
        rows.append((name, value, valid, Cell(outcome=outcomes[-1])))
    reason = " ".join(reasons) or "Every value lies inside its range."
    return RangeFindings(condition_outcome(motions=outcomes), reason, tuple(rows))


def _ranges(context: Context[Any], name: str) -> dict[str, tuple[float, float]]:
    model = context.definition.manoeuvring_model
    return dict(getattr(model, name).model_dump(exclude_none=True)) if model else {}


def _speeds(context: Context[Any]) -> list[float]:
    return [condition.speed_kn for condition in conditions_with(context, _KINDS) if condition.speed_kn]


def _evaluate_database(context: Context[Scope]) -> CheckResult:
    if not (ranges := _ranges(context, "database_ranges")):
        return CheckResult(outcome="not-assessed", reason="The manoeuvring model gives no database_ranges.")
    hulls = [hull_parameters(vessel, _speeds(context)) for vessel in context.vessels]
    known = (name for name in hulls[0] if all(name in hull for hull in hulls))
    spans = {name: (min(hull[name][0] for hull in hulls), max(hull[name][1] for hull in hulls)) for name in known}
    found = range_findings(ranges, spans)
    outcome: Outcome = "review" if found.outcome == "null" else found.outcome
    table = Table(title="The ship against the database", columns=_COLUMNS, rows=found.rows)
    return CheckResult(outcome=outcome, reason=found.reason, tables=(table,))


def _evaluate_states(context: Context[Scope]) -> CheckResult:
    from vva.checks.elemental.signals import whole_signals
    from vva.checks.manoeuvring.states import state_extremes, unshown

    if not (ranges := _ranges(context, "state_ranges")):
        return CheckResult(outcome="not-assessed", reason="The manoeuvring model gives no state_ranges.")
    results, rows = [], []
    for condition in conditions_with(context, _KINDS):
        runs = context.state.runs_of(condition.id, "simulation", kinds=_KINDS)
        try:
            signals = [whole_signals(run, context.histories(run)) for run in runs]
        except CannotEstimate as error:
            reason = sentence(f"a run cannot be read: {error}")
            results.append(ConditionResult(id=condition.id, outcome="null", reason=reason))
            continue
        found = range_findings(ranges, state_extremes(signals, context.definition.vessel_of(condition).length_m))
        rows += [(condition.id, *row) for row in found.rows]
        outcome: ConditionOutcome = found.outcome if runs else "not-assessed"
        result = ConditionResult(id=condition.id, outcome=outcome, reason=found.reason)
        if result.outcome == "pass" and (why := unshown(runs, signals, ranges) or _lost(context, condition.id, runs)):
            result = ConditionResult(id=condition.id, outcome="null", reason=sentence(why))
        results.append(result)
    columns = ("Condition", *_COLUMNS)
    table = Table(title="Simulated states against the model's ranges", columns=columns, rows=tuple(rows))
    return verdict(context, results, "States within the model's range", tables=(table,) if rows else ())


def _lost(context: Context[Scope], condition: str, runs: Sequence[Run]) -> str:
    held = (run for run in ever_held(context, _KINDS) if (run.condition, run.source) == (condition, "simulation"))
    gone = {run.kind for run in held if not run.variant} - {run.kind for run in runs}
    return f"no {listing(sorted(gone), last='or')} run counts any longer" if gone else ""


def _gaps(name: str, context: Context[Any]) -> Iterator[Gap]:
    if not _ranges(context, name):
        why = f"has no {name} to check"
        yield "evidence", Problem(context.placed.criterion.id, why, "give them under manoeuvring_model")
    if name == "state_ranges":
        yield from missing_runs(context, _KINDS, ("simulation",))


CHECKS: list[Check[Any]] = [
    Check(
        name="database-range",
        settings=Scope,
        method=lambda context: Method(summary="The ship against the range of a database", explanation=(_DATABASE,)),
        inputs=lambda context: [
            _ranges(context, "database_ranges"),
            context.vessels_identity,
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
