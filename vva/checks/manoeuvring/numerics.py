"""Checks on the simulation alone: convergence, sensitivity, and its integrator (ITTC 7.5-02-06-03, §4.3 and §5.4)."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from vva.assessment.check import Check, Context, Gap, plain_method
from vva.assessment.result import CheckResult, ConditionResult, Formula
from vva.checks.elemental.catalogue import TESTS
from vva.checks.elemental.settings import conditions_with, ever_held, missing_runs, run_inputs, runs_in, verdict
from vva.checks.manoeuvring.settings import ConvergenceSettings, SensitivitySettings, StepSystem
from vva.project.definition import Condition
from vva.project.run_kinds import STEP, parse_variant
from vva.support.errors import Problem
from vva_analysis.estimate import CannotEstimate

_EXPLANATIONS = {
    "convergence": (
        "A manoeuvre is simulated at three time steps or more. For each index, Richardson extrapolation from the "
        "three finest gives the observed order and the error left at the finest step, which must be within the "
        "tolerance. Where the values do not close in steadily there is no order, and their whole spread is the error."
    ),
    "sensitivity": "A manoeuvre is simulated with its parameters changed, one at a time or at random. A sensitivity is "
    "the share by which an index changes, over the share by which the parameter did, from a linear fit. If a limit is "
    "set, no variant may move an index by more; without one, the result is for the panel to review.",
}


CONVERGENCE: tuple[Formula, ...] = (
    (
        "Error left",
        "(f₂ − f₁) / ((h₂ / h₁)ᵖ − 1)",
        "f₁ and f₂ are the results at the two finest steps h₁ and h₂, and p is the order observed over three steps.",
    ),
)


def _studied(name: str, context: Context[Any]) -> list[Condition]:
    kinds = (context.settings.test,)
    runs = (run for run in ever_held(context, kinds) if run.variant)
    held = {run.condition for run in runs if (STEP in parse_variant(run.variant)) == (name == "convergence")}
    return [
        condition
        for condition in conditions_with(context, kinds)
        if condition.id in held or context.settings.conditions
    ]


def _evaluate(name: str, context: Context[Any]) -> CheckResult:
    from vva.checks.manoeuvring import studies
    from vva.checks.manoeuvring.manoeuvres import variants_of

    test, settings = TESTS[context.settings.test], context.settings
    study: Callable[..., studies.Study] = (
        studies.convergence_study if name == "convergence" else studies.sensitivity_study
    )
    limit = settings.tolerance_percent if name == "convergence" else settings.limit_percent
    results, found = [], []
    for condition in _studied(name, context):
        try:
            found.append(study(test, variants_of(context, test, condition), limit, condition.id))
            results.append(found[-1].result)
        except CannotEstimate as error:
            results.append(ConditionResult(id=condition.id, outcome="null", reason=f"{error}."))
    subject = "Time-step convergence" if name == "convergence" else "Sensitivity"
    return verdict(
        context, results, subject, tables=tuple(own.table for own in found), figures=tuple(own.figure for own in found)
    )


def _gaps(name: str, context: Context[Any]) -> Iterator[Gap]:
    if not _studied(name, context):
        example = "step=2" if name == "convergence" else "Nr=+10%"
        yield (
            "evidence",
            Problem(
                context.placed.criterion.id,
                "has no variant runs",
                f"import simulations with a variant such as {example}",
            ),
        )


_STUDIES: list[Check[Any]] = [
    Check(
        name=name,
        settings=settings,
        method=plain_method(
            f"Study of {name}", _EXPLANATIONS[name], formulas=CONVERGENCE if name == "convergence" else ()
        ),
        inputs=lambda context: run_inputs(context, (context.settings.test,), variants=True),
        evaluate=partial(_evaluate, name),
        gaps=partial(_gaps, name),
    )
    for name, settings in (("convergence", ConvergenceSettings), ("sensitivity", SensitivitySettings))
]


_KINDS = ("step-response",)
_INTEGRATOR = (
    "The simulation's integrator computes the step response of a first- or second-order system, whose time scale is "
    "like that of the ship. At the finest time step it must stay within the tolerance of the analytic solution. Runs "
    "at several steps give the observed order."
)


def _evaluate_integrator(context: Context[StepSystem]) -> CheckResult:
    from vva.checks.elemental.signals import sound_signals
    from vva.checks.manoeuvring.studies import integrator_study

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
                (parse_variant(run.variant).get(STEP), sound_signals(run, context.histories(run), ["response"]))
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


_INTEGRATOR_CHECK = Check(
    name="integrator",
    settings=StepSystem,
    method=plain_method("Step response against its analytic solution", _INTEGRATOR),
    inputs=partial(run_inputs, kinds=_KINDS, variants=True),
    evaluate=_evaluate_integrator,
    gaps=partial(missing_runs, kinds=_KINDS, sources=()),
)
CHECKS = [*_STUDIES, _INTEGRATOR_CHECK]
