"""The simulation's integrator against an analytic solution (ITTC 7.5-02-06-03, §4.3)."""

from functools import partial

from vva.assessment.check import Check, Context, plain_method
from vva.assessment.elemental.settings import conditions_with, missing_runs, run_inputs, runs_in
from vva.assessment.elemental.step_settings import StepSystem
from vva.assessment.elemental.verdict import verdict
from vva.assessment.reductions import Reductions
from vva.assessment.result import CheckResult, ConditionResult
from vva.project.variants import STEP, parse_variant
from vva_analysis.estimate import CannotEstimate

_KINDS = ("step-response",)
_EXPLANATION = (
    "The simulation's integrator computes the step response of a first- or second-order system, whose time scale is "
    "like that of the ship. At the finest time step it must stay within the tolerance of the analytic solution. Runs "
    "at several steps give the observed order."
)


def _evaluate(context: Context[StepSystem], reductions: Reductions) -> CheckResult:
    from vva.assessment.elemental.signals import sound_signals
    from vva.assessment.elemental.studies import integrator_study

    results, found = [], []
    for condition in conditions_with(context, _KINDS):
        runs = [
            run
            for run in runs_in(context, _KINDS, variants=True)
            if (run.condition, run.source) == (condition.id, "simulation")
        ]
        if not runs:
            results.append(ConditionResult(id=condition.id, outcome="not-assessed", reason="There is no simulation."))
            continue
        try:
            steps = [
                (parse_variant(run.variant).get(STEP), sound_signals(context.state.project, run, ["response"]))
                for run in runs
            ]
            found.append(integrator_study(steps, context.settings, condition.id))
            results.append(found[-1].result)
        except CannotEstimate as error:
            results.append(ConditionResult(id=condition.id, outcome="null", reason=f"{error}."))
    return verdict(
        context,
        results,
        "The integrator",
        tables=tuple(own.table for own in found),
        figures=tuple(own.figure for own in found),
    )


CHECK = Check(
    name="integrator",
    settings=StepSystem,
    method=plain_method("Step response against its analytic solution", _EXPLANATION),
    inputs=partial(run_inputs, kinds=_KINDS, variants=True),
    evaluate=_evaluate,
    gaps=partial(missing_runs, kinds=_KINDS, sources=()),
)
