"""Integrity values: the share of runs in regular waves without a stability event (Reed and Zuzick 2015, §4.1)."""

from collections.abc import Sequence
from functools import partial
from statistics import median
from typing import Annotated, Any

from pydantic import Field

from vva.assessment.check import Check, Context, plain_method
from vva.assessment.domain import grouped, sea_state
from vva.assessment.result import Cell, ChannelResult, CheckResult, ConditionResult, DomainFigure, DomainMap, Table
from vva.checks.elemental.settings import Scope, conditions_with, missing_runs, run_inputs, verdict
from vva.project.definition import Condition
from vva.project.fields import Number, Positive
from vva.project.state import SOURCES
from vva.project.tables import Run
from vva.support.words import counted, plain_name, sentence
from vva_analysis.acceptance import at_most
from vva_analysis.acceptance.channel import Verdict
from vva_analysis.estimate import CannotEstimate, Estimate, difference

_KINDS = ("integrity",)
_SLIP = 20
_SHORTEST = 0.8
_EXPLANATION = (
    "An integrity value is the share of runs in a condition that have no event: no capsize, no roll beyond the limit "
    "and, if an angle is set for it, no broach. Its interval is that of Clopper and Pearson. A condition fails if the "
    "whole interval on the difference lies beyond the tolerance. It passes if the difference is within the tolerance "
    "and both sides have enough runs, and is otherwise null."
)


class Settings(Scope):
    roll_limit_deg: Positive = 40.0
    broach_deg: Positive | None = None
    tolerance: Annotated[Number, Field(gt=0, lt=1)] = 0.2
    minimum_runs: int = Field(5, ge=1)


def _events(context: Context[Settings], condition: Condition, source: str) -> list[tuple[Run, bool]]:
    from vva.checks.elemental.signals import had_event

    limits = context.settings.model_dump(include={"roll_limit_deg", "broach_deg"})
    runs = context.runs(condition.id, source, "integrity")
    return [(run, had_event(run, context.histories(run), **limits)) for run in runs]


def _integrity(context: Context[Settings], events: Sequence[tuple[Run, bool]]) -> Estimate:
    from vva_analysis.elemental.integrity import integrity_value

    confidence = context.thresholds().confidence_percent / 100
    return integrity_value(sum(event for _, event in events), runs=len(events), confidence=confidence)


def _too_short(tests: Sequence[tuple[Run, bool]], simulations: Sequence[tuple[Run, bool]]) -> Run | None:
    """A simulation that ends early without an event may not have had the time for one."""
    usual = median([run.duration_s for run, event in tests if not event] or [0])
    return next((run for run, event in simulations if not event and run.duration_s < _SHORTEST * usual), None)


def _differs_in_scale(context: Context[Settings], condition: Condition) -> bool:
    """Roll in radians would never reach its limit."""
    sizes = []
    for source in SOURCES:
        channels = (pair for run in context.runs(condition.id, source, "integrity") for pair in run.channels.items())
        sizes.append(median(record["std"] for name, record in channels if plain_name(name) == "roll"))
    return bool(max(sizes) > _SLIP * min(sizes))


def _judge(context: Context[Settings], condition: Condition) -> ConditionResult:
    try:
        tests, simulations = (_events(context, condition, source) for source in SOURCES)
    except CannotEstimate as fault:
        return ConditionResult(id=condition.id, outcome="null", reason=sentence(str(fault)))
    if not tests:
        return ConditionResult(id=condition.id, outcome="not-assessed", reason="There is no model test.")
    if not simulations:
        reason = "There is no simulation by the version under review."
        return ConditionResult(id=condition.id, outcome="null", reason=reason)
    if _differs_in_scale(context, condition):
        reason = f"Roll is over {_SLIP} times as large in one source as in the other; check its unit."
        return ConditionResult(id=condition.id, outcome="null", reason=reason)
    model, simulation = _integrity(context, tests), _integrity(context, simulations)
    tested, simulated, short = len(tests), len(simulations), _too_short(tests, simulations)
    error, tolerance = difference(simulation=simulation, model=model), context.settings.tolerance
    enough = min(tested, simulated) >= context.settings.minimum_runs
    outcome: Verdict = "pass" if at_most(abs(error.value), tolerance) and enough and not short else "null"
    if not at_most(max(error.low, -error.high), tolerance):
        outcome = "fail"
    reason = f"integrity is {simulation.value:.2f} in {counted(simulated, 'simulation')} and "
    reason += f"{model.value:.2f} in {counted(tested, 'test')}; the tolerance is {tolerance:g}"
    if outcome == "null":
        doubt = f"{short.source_name} is much shorter than the tests" if short else "the runs are too few to decide"
        reason += f", and {doubt}"
    known: dict[str, Any] = {"name": "integrity value", "unit": "", "statistic": "", "decimals": 2}
    known |= {"model": model, "simulation": simulation, "difference": error}
    value = ChannelResult(**known, margins=(-tolerance, tolerance), outcome=outcome, reason=reason)
    return ConditionResult(id=condition.id, outcome=outcome, reason=sentence(reason), channels=(value,))


def _evaluate(context: Context[Settings]) -> CheckResult:
    conditions = conditions_with(context, _KINDS)
    results = [_judge(context, condition) for condition in conditions]
    values = {result.id: value for result in results for value in result.channels}
    if not values:
        return verdict(context, results, "Integrity values")
    columns = ("Condition", "Model test", "Simulation", "Difference", "Outcome")
    rows = tuple((name, *value.shown_values(), Cell(outcome=value.outcome)) for name, value in values.items())
    table, figures = Table(title="Integrity values", columns=columns, rows=rows), []
    placed = [c for c in conditions if c.id in values and c.heading_deg is not None and c.speed_kn is not None]
    for sea, members in grouped(placed, sea_state).items():
        maps = []
        for source, title in zip(SOURCES, ("Model test", "Simulation"), strict=True):
            points = tuple((c.heading_deg or 0, c.speed_kn or 0, getattr(values[c.id], source).value) for c in members)
            maps.append(DomainMap(title=title, points=points))
        note = "Speed in knots is the radius, and 0° is following seas. A value of 1 means that no run had an event."
        figures.append(DomainFigure(title=f"Integrity values ({sea})", note=note, maps=tuple(maps)))
    return verdict(context, results, "Integrity values", tables=(table,), figures=tuple(figures))


CHECK = Check(
    name="integrity",
    elemental=True,
    in_waves=True,
    settings=Settings,
    method=plain_method("Integrity values, against a tolerance", _EXPLANATION),
    inputs=partial(run_inputs, kinds=_KINDS),
    evaluate=_evaluate,
    gaps=partial(missing_runs, kinds=_KINDS),
)
