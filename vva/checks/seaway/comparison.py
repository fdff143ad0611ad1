"""A comparer as a check."""

from functools import partial
from typing import Any

from vva.assessment.check import Check, Context, settings_table
from vva.assessment.result import CheckResult, Method
from vva.assessment.thresholds import ComparisonThresholds
from vva.checks import seas
from vva.checks.seaway import code_criteria, estimates, exhibits, formulas
from vva.checks.seaway.comparer import Comparer
from vva.checks.seaway.conditions import judge_conditions
from vva.checks.seaway.gaps import gaps
from vva.checks.seaway.settings import critical_channels
from vva.support.words import listing

_STATISTICS = (
    "In each condition, model test and simulation are reduced in the same way to statistics of each motion: "
    "the standard deviation σ for non-rare motions, and A90, the 90th percentile of peak amplitudes, for rare ones. "
    "The runs of a condition are pooled by duration about their common mean. A peak is the largest excursion in one "
    "complete half-cycle, on either side; a crossing counts only once the signal has left a dead band.",
    "Successive samples and peaks are correlated, so intervals come from the scatter between long batches of the "
    "record, through Student's t. The instrument and condition uncertainties of the model test are added to both "
    "sides of its interval by root sum of squares. The difference is simulation minus model test. Its upper interval "
    "combines the simulation's upper with the model test's lower, and its lower interval the reverse.",
)
_ADAPTIVE = (
    "Batches understate the scatter of a motion that has a long memory or comes in bursts, as in following seas or "
    "parametric roll. So the intervals are widened by how far the autocovariance reaches beyond a batch, and by the "
    "kurtosis, and more upward than downward."
)
_REPEATS = "A record that repeats itself cannot pass."
_CRITERIA = (
    "A condition fails if a critical motion fails, or if mean speed or heading, where the project records them, "
    "differs by more than its limit. Otherwise it is null if a motion is null or anything needed is missing, and "
    "passes if not. Every condition with model-test data counts towards the code criteria, so leaving out a "
    "simulation cannot help. The code passes if enough conditions pass, fails if too many fail, and is otherwise "
    "left for review. A share exactly on its limit is acceptable."
)


def statistics_in_words(context: Context[Any]) -> tuple[str, ...]:
    limits = context.thresholds()
    added = {
        _ADAPTIVE: limits.intervals == "adaptive",
        _REPEATS: limits.bar_repeats,
        seas.EXPLANATION: limits.verify_sea,
    }
    return *_STATISTICS, *filter(None, [" ".join(words for words, applies in added.items() if applies)])


def comparison_check(comparer: Comparer[Any]) -> Check[Any]:
    return Check(
        name=comparer.name,
        settings=comparer.settings,
        thresholds=ComparisonThresholds,
        method=partial(_method, comparer),
        inputs=estimates.inputs,
        evaluate=partial(_evaluate, comparer),
        gaps=gaps,
        family="validation",
    )


def _method(comparer: Comparer[Any], context: Context[Any]) -> Method:
    settings, share = context.settings, context.thresholds().pass_percent
    parts = (f"each {code_criteria.PARTITIONS[partition]}" for partition in settings.require_each)
    rule = f"{share:g}% of conditions to pass in {listing(['the whole domain', *parts])}"
    tables = (settings_table(settings, omit=("motions", "require_each")), *comparer.limits(context))
    return Method(
        summary=f"{comparer.title} on {listing(settings.statistics.values())}; {rule}",
        explanation=(*statistics_in_words(context), *comparer.explanation, _CRITERIA),
        tables=tuple(table for table in tables if table.rows),
        formulas=(*formulas.of_statistics(context.thresholds()), *comparer.formulas),
    )


def _evaluate(comparer: Comparer[Any], context: Context[Any]) -> CheckResult:
    if not critical_channels(context):
        return CheckResult(outcome="not-assessed", reason="No channel is critical; give one a physical limit.")
    results = judge_conditions(comparer, context)
    domains = code_criteria.judge_domains(context, results)
    outcome, reason = code_criteria.conclusion(context, domains, results)
    if outcome == "not-assessed":
        return CheckResult(outcome=outcome, reason=reason, conditions=results)
    result = CheckResult(
        outcome=outcome,
        reason=reason,
        reservations=tuple(code_criteria.reservations(context, domains, results)),
        warnings=tuple(exhibits.warnings(context, results)),
        tables=tuple(exhibits.tables(comparer, context, domains, results)),
        figures=(exhibits.difference_figure(context, results), *comparer.figures(context, results)),
        conditions=results,
    )
    return comparer.advise(context, result)
