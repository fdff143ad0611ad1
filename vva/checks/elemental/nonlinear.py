"""Nonlinear time-series and bifurcation analysis, side by side for the panel (Reed and Zuzick 2015, §2.2)."""

from functools import partial
from typing import Annotated, Any, Literal

from pydantic import Field

from vva.assessment.check import Check, Context, plain_method
from vva.assessment.result import CheckResult, ConditionResult
from vva.checks.elemental.settings import Scope, conditions_with, missing_runs, run_inputs
from vva.project.fields import Keyword, Name
from vva.project.state import SOURCES
from vva.support.words import counted, plain_name
from vva_analysis.estimate import CannotEstimate

_FOR_THE_PANEL = "This is evidence for the panel to weigh, and never a pass."
_DYNAMICS = (
    "The longest run of the model test and of the simulation are reconstructed from delayed copies of one "
    "channel, with the same delay, dimension and length. Their attractors, recurrence plots and Poincaré sections "
    "are shown side by side, with the correlation dimension, the largest Lyapunov exponent and the correlation "
    f"entropy. In a random sea these describe the waves as much as the ship. {_FOR_THE_PANEL}"
)
_SWEEP = (
    "Each run in regular waves gives a steady amplitude, and the number of wave periods after which the motion "
    "repeats. A fold is a jump in amplitude, or the end of a range with two amplitudes; period doubling is a "
    f"doubling of that number. {_FOR_THE_PANEL}"
)


class SweepSettings(Scope):
    channel: Name = "roll"


class DynamicsSettings(SweepSettings):
    kind: Annotated[Literal["irregular", "regular-waves", "integrity"], Keyword] = "irregular"
    dimension: int = Field(4, ge=2, le=10)


def _evaluate_dynamics(context: Context[DynamicsSettings]) -> CheckResult:
    from vva.checks.elemental import dynamics
    from vva.checks.elemental.signals import signals_of

    settings, channel = context.settings, plain_name(context.settings.channel)
    optional = [] if settings.kind == "irregular" else ["wave"]
    results, rows, figures = [], [], []
    for condition in conditions_with(context, (settings.kind,)):
        sides = (context.runs(condition.id, source, settings.kind) for source in SOURCES)
        longest = [max(runs, key=lambda run: run.duration_s) for runs in sides if runs]
        try:
            signals = [signals_of(run, context.histories(run), [channel], optional) for run in longest]
            if len(signals) < 2:
                raise CannotEstimate("a model test and a simulation are both needed")
            portraits = dynamics.portraits(signals, channel, dimension=settings.dimension)
        except CannotEstimate as error:
            reason = f"It cannot be analysed: {error}."
            results.append(ConditionResult(id=condition.id, outcome="not-assessed", reason=reason))
            continue
        results.append(ConditionResult(id=condition.id, outcome="null", reason=_FOR_THE_PANEL))
        rows += dynamics.invariant_rows(condition.id, portraits)
        figures.append(dynamics.side_by_side(condition.id, portraits))
    if not rows:
        reason = results[0].reason if results else "There are no runs."
        return CheckResult(outcome="not-assessed", reason=reason, conditions=tuple(results))
    shown = counted(len(figures), "condition")
    return CheckResult(
        outcome="review",
        reason=f"The dynamics of {settings.channel} are shown side by side in {shown}. {_FOR_THE_PANEL}",
        conditions=tuple(results),
        tables=(dynamics.invariant_table(rows),),
        figures=tuple(figures),
    )


def _evaluate_sweep(context: Context[SweepSettings]) -> CheckResult:
    from vva.checks.elemental import dynamics
    from vva.checks.elemental.signals import signals_of

    channel, sweeps = plain_name(context.settings.channel), {}
    conditions = conditions_with(context, ("regular-waves",))
    for source in SOURCES:
        runs = [run for condition in conditions for run in context.runs(condition.id, source, "regular-waves")]
        try:
            signals = [signals_of(run, context.histories(run), ["wave", channel]) for run in runs]
            sweeps[source] = dynamics.sweep_of(signals, channel)
        except CannotEstimate as error:
            return CheckResult(outcome="not-assessed", reason=f"The {source} runs make no sweep: {error}.")
    reason, table, figure = dynamics.sweep_exhibits(sweeps["model"], sweeps["simulation"], channel)
    return CheckResult(outcome="review", reason=f"{reason} {_FOR_THE_PANEL}", tables=(table,), figures=(figure,))


CHECKS: list[Check[Any]] = [
    Check(
        name="nonlinear",
        settings=DynamicsSettings,
        method=plain_method("Nonlinear dynamics, side by side", _DYNAMICS),
        inputs=lambda context: run_inputs(context, (context.settings.kind,)),
        evaluate=_evaluate_dynamics,
        gaps=lambda context: missing_runs(context, (context.settings.kind,)),
    ),
    Check(
        name="response-sweep",
        settings=SweepSettings,
        method=plain_method("Folds and period doubling, side by side", _SWEEP),
        inputs=partial(run_inputs, kinds=("regular-waves",)),
        evaluate=_evaluate_sweep,
        gaps=partial(missing_runs, kinds=("regular-waves",)),
    ),
]
