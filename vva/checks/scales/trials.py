"""Simulation against full-scale trials in a seaway, by the four boxes (Reed and Zuzick 2015, §4)."""

from collections.abc import Iterator
from dataclasses import replace

from vva.assessment.check import Check, Context, Gap
from vva.assessment.result import CheckResult, Method
from vva.checks.scales.settings import TrialContext, TrialSettings, condition_gaps, strays
from vva.checks.seaway.four_box import CHECK as FOUR_BOX
from vva.checks.wording import reworded
from vva.project.measured_evidence import TRIAL
from vva.support.words import listing

_RULE = (
    "Full-scale trials are judged apart from the model test: they enter none of its tallies, and add nothing to the "
    "scope. Each is compared with a simulation of its own condition. The criterion fails if a critical motion, or the "
    "mean speed or heading, fails in any trial. It passes only if every trial passes, and is otherwise for review."
)


def _method(context: Context[TrialSettings]) -> Method:
    method = reworded(FOUR_BOX.method(context), TRIAL)
    shared = (paragraph for paragraph in method.explanation if "code criteria" not in paragraph)
    summary = f"Four boxes on {listing(context.settings.statistics.values())}; every full-scale trial to pass"
    return method.model_copy(update={"summary": summary, "explanation": (_RULE, *shared)})


def _evaluate(context: Context[TrialSettings]) -> CheckResult:
    if not context.seaways:
        return CheckResult(outcome="not-assessed", reason="It has no condition that is a full-scale trial in a seaway.")
    result = reworded(FOUR_BOX.evaluate(context), TRIAL)
    if result.outcome == "not-assessed":
        return result
    # The tallies by part of the domain say nothing where every condition must pass.
    tables = tuple(table for table in result.tables if "Passing" not in table.columns)
    result = result.model_copy(update={"reason": f"Against full-scale trials. {result.reason}", "tables": tables})
    lacking = [c.id for c in result.conditions if c.outcome == "not-assessed"] + strays(context, context.seaways)
    if lacking and result.outcome == "pass":
        reason = f"There are no data of a trial in a seaway for {listing(lacking)}. The other trials pass."
        return result.model_copy(update={"outcome": "review", "reason": reason, "advice": (), "resampled": {}})
    return result


def _gaps(context: Context[TrialSettings]) -> Iterator[Gap]:
    yield from condition_gaps(context, context.seaways, TRIAL)
    yield from ((kind, replace(gap, why=reworded(gap.why, TRIAL))) for kind, gap in FOUR_BOX.gaps(context))


CHECK = Check(
    name="full-scale-trials",
    settings=TrialSettings,
    context_type=TrialContext,
    thresholds=FOUR_BOX.thresholds,
    method=_method,
    inputs=FOUR_BOX.inputs,
    evaluate=_evaluate,
    gaps=_gaps,
    family="validation",
)
