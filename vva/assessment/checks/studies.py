"""Checks on variants of a simulation: time-step convergence and sensitivity (ITTC 7.5-02-06-03, §4.3 and §5.4)."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Annotated, Any, Literal

from vva.assessment import formulas
from vva.assessment.check import Check, Context, Gap, plain_method
from vva.assessment.elemental.catalogue import TESTS
from vva.assessment.elemental.settings import Scope, conditions_with, ever_held, run_inputs
from vva.assessment.elemental.verdict import verdict
from vva.assessment.reductions import Reductions
from vva.assessment.result import CheckResult, ConditionResult
from vva.errors import Problem
from vva.project.definition import Condition
from vva.project.fields import Keyword, Positive
from vva.project.variants import STEP, parse_variant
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


class _Study(Scope):
    test: Annotated[Literal["roll-decay", "zigzag", "turning", "turning-in-waves", "acceleration", "stopping"], Keyword]


class ConvergenceSettings(_Study):
    tolerance_percent: Positive = 1.0


class SensitivitySettings(_Study):
    limit_percent: Positive | None = None


def _studied(name: str, context: Context[Any]) -> list[Condition]:
    kinds = (context.settings.test,)
    runs = (run for run in ever_held(context, kinds) if run.variant)
    held = {run.condition for run in runs if (STEP in parse_variant(run.variant)) == (name == "convergence")}
    return [
        condition
        for condition in conditions_with(context, kinds)
        if condition.id in held or context.settings.conditions
    ]


def _evaluate(name: str, context: Context[Any], reductions: Reductions) -> CheckResult:
    from vva.assessment.elemental import studies
    from vva.assessment.elemental.manoeuvres import variants_of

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


CHECKS: list[Check[Any]] = [
    Check(
        name=name,
        settings=settings,
        method=plain_method(
            f"Study of {name}", _EXPLANATIONS[name], formulas=formulas.CONVERGENCE if name == "convergence" else ()
        ),
        inputs=lambda context: run_inputs(context, (context.settings.test,), variants=True),
        evaluate=partial(_evaluate, name),
        gaps=partial(_gaps, name),
    )
    for name, settings in (("convergence", ConvergenceSettings), ("sensitivity", SensitivitySettings))
]
