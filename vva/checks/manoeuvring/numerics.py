"""Checks on the simulation alone: convergence, sensitivity, and its integrator (ITTC 7.5-02-06-03, §4.3 and §5.4)."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from vva.assessment.check import Check, Context, Gap, plain_method
from vva.assessment.result import CheckResult, ConditionResult, Formula
from vva.checks.elemental.catalogue import TESTS
from vva.checks.elemental.settings import conditions_with, ever_held, missing_runs, run_inputs, runs_in, verdict
from vva.checks.manoeuvring.settings import ConvergenceSettings, SensitivitySettings, StepSystem
from vva.project.definition import Condition
from vva.project.run_kinds import STEP, parse_variant
from vva.support.errors import Problem
from vva_analysis.estimate import CannotEstimate

if TYPE_CHECKING:
    from vva.checks.manoeuvring.studies import Study

_STEP_RESPONSE = ("step-response",)
_CONVERGENCE = (
    "A manoeuvre is simulated at three time steps or more. For each index, Richardson extrapolation from the "
    "three finest gives the observed order and the error left at the finest step, which must be within the "
    "tolerance. Where the values do not close in steadily there is no order, and their whole spread is the error."
)
_ERROR_LEFT: Formula = (
    "Error left",
    "(f₂ − f₁) / ((h₂ / h₁)ᵖ − 1)",
    "f₁ and f₂ are the results at the two finest steps h₁ and h₂, and p is the order observed over three steps.",
)
_SENSITIVITY = (
    "A manoeuvre is simulated with its parameters changed, one at a time or at random. A sensitivity is "
    "the share by which an index changes, over the share by which the parameter did, from a linear fit. If a limit is "
    "set, no variant may move an index by more; without one, the result is for the panel to review."
)
_INTEGRATOR = (
    "The simulation's integrator computes the step response of a first- or second-order system, whose time scale is "
    "like that of the ship. At the finest time step it must stay within the tolerance of the analytic solution. Runs "
    "at several steps give the observed order."
)


def _studied(name: str, context: Context[Any]) -> list[Condition]:
    kinds = (context.settings.test,)
    runs = (run for run in ever_held(context, kinds) if run.variant)
    held = {run.condition for run in runs if (STEP in parse_variant(run.variant)) == (name == "convergence")}
    conditions = conditions_with(context, kinds)
    return [condition for condition in conditions if condition.id in held or context.settings.conditions]


def _variant_inputs(context: Context[Any]) -> object:
    return run_inputs(context, (context.settings.test,), variants=True)


def _variant_gaps(name: str, context: Context[Any]) -> Iterator[Gap]:
    if not _studied(name, context):
        hint = f"import simulations with a variant such as {'step=2' if name == 'convergence' else 'Nr=+10%'}"
        yield "evidence", Problem(context.placed.criterion.id, "has no variant runs", hint)


def _evaluate_variants(name: str, context: Context[Any]) -> CheckResult:
    from vva.checks.manoeuvring.manoeuvres import variants_of
    from vva.checks.manoeuvring.studies import convergence_study, sensitivity_study

    test, settings = TESTS[context.settings.test], context.settings
    study = convergence_study if name == "convergence" else sensitivity_study
    limit = settings.tolerance_percent if name == "convergence" else settings.limit_percent
    results, studies = [], []
    for condition in _studied(name, context):
        try:
            variants = variants_of(context, test, condition)
            studies.append(study(test, variants, limit, condition.id, settings.drift_floor_deg))
            results.append(studies[-1].result)
        except CannotEstimate as error:
            results.append(ConditionResult(id=condition.id, outcome="null", reason=f"{error}."))
    return _verdict(context, results, "Time-step convergence" if name == "convergence" else "Sensitivity", studies)


def _evaluate_integrator(context: Context[StepSystem]) -> CheckResult:
    from vva.checks.elemental.signals import sound_signals
    from vva.checks.manoeuvring.studies import integrator_study

    results, studies = [], []
    simulated = [run for run in runs_in(context, _STEP_RESPONSE, variants=True) if run.source == "simulation"]
    for condition in conditions_with(context, _STEP_RESPONSE):
        runs = [run for run in simulated if run.condition == condition.id]
        if not runs:
            results.append(ConditionResult(id=condition.id, outcome="not-assessed", reason="There is no simulation."))
            continue
        try:
            steps = [
                (parse_variant(run.variant).get(STEP), sound_signals(run, context.histories(run), ["response"]))
                for run in runs
            ]
            studies.append(integrator_study(steps, context.settings, condition.id))
            results.append(studies[-1].result)
        except CannotEstimate as error:
            results.append(ConditionResult(id=condition.id, outcome="null", reason=f"{error}."))
    return _verdict(context, results, "The integrator", studies)


def _verdict(
    context: Context[Any], results: list[ConditionResult], subject: str, studies: "list[Study]"
) -> CheckResult:
    tables, figures = tuple(study.table for study in studies), tuple(study.figure for study in studies)
    return verdict(context, results, subject, tables=tables, figures=figures)


CHECKS: list[Check[Any]] = [
    Check(
        name="convergence",
        settings=ConvergenceSettings,
        method=plain_method("Study of convergence", _CONVERGENCE, formulas=(_ERROR_LEFT,)),
        inputs=_variant_inputs,
        evaluate=partial(_evaluate_variants, "convergence"),
        gaps=partial(_variant_gaps, "convergence"),
    ),
    Check(
        name="sensitivity",
        settings=SensitivitySettings,
        method=plain_method("Study of sensitivity", _SENSITIVITY),
        inputs=_variant_inputs,
        evaluate=partial(_evaluate_variants, "sensitivity"),
        gaps=partial(_variant_gaps, "sensitivity"),
    ),
    Check(
        name="integrator",
        settings=StepSystem,
        method=plain_method("Step response against its analytic solution", _INTEGRATOR),
        inputs=partial(run_inputs, kinds=_STEP_RESPONSE, variants=True),
        evaluate=_evaluate_integrator,
        gaps=partial(missing_runs, kinds=_STEP_RESPONSE, sources=()),
    ),
]
