"""Qualitative accreditation: how accurate the simulation is, for the panel to judge (Reed and Zuzick 2015, §4.4)."""

from collections.abc import Iterator, Sequence

from vva.assessment.check import Check, settings_table
from vva.assessment.result import ChannelResult, CheckResult, ConditionOutcome, ConditionResult, Method, Outcome
from vva.assessment.thresholds import MeanThresholds
from vva.checks.seas import sea_reservations
from vva.checks.seaway import accuracy_exhibits, estimates, formulas
from vva.checks.seaway.accuracy_series import Accuracies, AccuracySettings, Differences, series_of
from vva.checks.seaway.comparison import statistics_in_words
from vva.checks.seaway.exhibits import sea_tables, warnings
from vva.checks.seaway.gaps import data_gaps
from vva.support.words import counted, listing
from vva_analysis.acceptance import at_most
from vva_analysis.acceptance.channel import Verdict

_EXPLANATION = (
    "An accuracy report says how far the simulation is from the model test, for critical and non-critical motions "
    "and for mean speed and heading: across the domain, in each sea state, and at each speed and heading. Whether "
    "that is good enough is for the panel, so the outcome is review, unless the criterion states the share of "
    "conditions in which each motion must be within the tolerance. A comparison that is missing, doubtful, or "
    "more uncertain than the tolerance does not count towards that share."
)
_MOST_STATEMENTS = 6


def _method(context: Accuracies) -> Method:
    settings = context.settings
    rule = "for the panel to judge"
    if settings.minimum_share_percent:
        rule = f"{settings.minimum_share_percent:g}% of conditions to be within {settings.tolerance_percent:g}%"
    return Method(
        summary=f"Accuracy report; {rule}",
        explanation=(*statistics_in_words(context), _EXPLANATION),
        tables=(settings_table(settings),),
        formulas=(*formulas.of_statistics(context.thresholds()), *formulas.ACCURACY),
    )


def _evaluate(context: Accuracies) -> CheckResult:
    found = series_of(context)
    motions = [series for series in found if series.is_motion]
    if not any(series.differences for series in motions):
        reason = "No motion has both model-test and simulation data; import some."
        return CheckResult(outcome="not-assessed", reason=reason)
    outcome, verdict = _verdict(context, motions)
    said = listing((accuracy_exhibits.statement(series) for series in motions), most=_MOST_STATEMENTS + 1)
    conditions = tuple(_conditions(context, found))
    return CheckResult(
        outcome=outcome,
        reason=f"Across the domain the simulation {said}. {verdict}",
        reservations=tuple(_reservations(context, found, conditions)),
        warnings=tuple(warnings(context, conditions)),
        tables=(*accuracy_exhibits.tables(context, found), *sea_tables(context)),
        figures=tuple(accuracy_exhibits.figures(context, found)),
        conditions=conditions,
    )


def _verdict(context: Accuracies, motions: Sequence[Differences]) -> tuple[Outcome, str]:
    settings = context.settings
    within, count = sum(series.within for series in motions), sum(len(series.differences) for series in motions)
    share = f"{within:,} of {counted(count, 'comparison')} ({100 * within // count}%)"
    tally = f"{share} {'is' if within == 1 else 'are'} within {settings.tolerance_percent:g}%"
    if missing := sum(len(series.cases) for series in motions) - count:
        tally += f", and {missing:,} could not be made for lack of data"
    if unsure := sum(bool(s.doubt_on(case)) for s in motions for case in s.cases if case.difference):
        tally += f"; {unsure:,} {'is' if unsure == 1 else 'are'} too uncertain or doubtful to judge"
    least = settings.minimum_share_percent
    if least is None:
        return "review", f"{tally}. Whether that is good enough is for the panel to judge."

    def short_of_it(*counting: Verdict) -> str:
        shares = ((s, 100 * sum(s.outcome_of(case) in counting for case in s.cases) / len(s.cases)) for s in motions)
        return listing(series.name for series, share in shares if not at_most(least, share))

    rule = f"{tally}. Each motion must be within it in {least:g}% of the tested conditions"
    # What cannot be judged might yet make up the share.
    if failing := short_of_it("pass", "null"):
        return "fail", f"{rule}, and these are not: {failing}."
    if unproven := short_of_it("pass"):
        return "review", f"{rule}, and the data do not show that for {unproven}."
    return "pass", f"{rule}, and is."


def _reservations(
    context: Accuracies, found: Sequence[Differences], conditions: Sequence[ConditionResult]
) -> Iterator[str]:
    differs = f"A motion differs by more than {context.settings.tolerance_percent:g}% in"
    for outcome, words in (("fail", differs), ("null", "Accuracy cannot be judged in")):
        if names := [result.id for result in conditions if result.outcome == outcome]:
            yield f"{words} {listing(names, most=12)}."
    for series in (series for series in found if not series.is_motion):
        limit = context.thresholds().mean_tolerance(series.channel.key)
        if names := [c.condition for c in series.cases if c.difference and not at_most(abs(c.difference.value), limit)]:
            yield f"The {series.name} differs by more than {series.amount(limit)} in {listing(names, most=12)}."
    if names := [result.id for result in conditions if not result.channels]:
        yield f"No model test covers {listing(names, most=12)}."
    yield from sea_reservations(context)
    yield from context.exclusions(result.id for result in conditions)


def _conditions(context: Accuracies, found: Sequence[Differences]) -> Iterator[ConditionResult]:
    """Without a stated share nothing is judged, and so nothing is said to pass."""
    judged = context.settings.minimum_share_percent is not None
    index = {case.condition: number for number, case in enumerate(found[0].cases)}
    for condition in context.seaways:
        if condition.id not in index:
            yield ConditionResult(id=condition.id, outcome="not-assessed", reason="There are no model-test data.")
            continue
        channels = tuple(_channel(s, index[condition.id], judged) for s in found if s.is_motion)
        means = tuple(_channel(s, index[condition.id], False) for s in found if not s.is_motion)
        order: tuple[ConditionOutcome, ...] = ("fail", "null", "pass", "not-assessed")
        outcome = next(outcome for outcome in order if any(channel.outcome == outcome for channel in channels))
        close = sum(s.is_close(s.cases[index[condition.id]]) for s in found if s.is_motion)
        reason = f"{close} of {counted(len(channels), 'comparison')} within {context.settings.tolerance_percent:g}%."
        yield ConditionResult(id=condition.id, outcome=outcome, reason=reason, channels=channels, means=means)


def _channel(series: Differences, index: int, judged: bool) -> ChannelResult:
    case = series.cases[index]
    sides = case.model_side, case.simulation_side
    model, simulation = (side.estimates.get(series.statistic) for side in sides)
    doubt = series.doubt_on(case)
    reason = f"{series.name} cannot be compared: data are missing"
    if case.difference and model:
        percent = f" ({abs(case.difference.value / model.value):.0%})" if model.value and series.is_motion else ""
        direction = "over" if case.difference.value > 0 else "under"
        reason = f"{series.name} is {direction}-predicted by {series.amount(case.difference.value)}{percent}"
    margin = abs(model.value) * series.tolerance_percent / 100 if model and series.is_motion else None
    return ChannelResult(
        name=series.channel.name,
        key=series.statistic,
        unit=series.channel.stored_unit,
        statistic=series.symbol,
        outcome=series.outcome_of(case) if judged else "not-assessed",
        reason=f"{reason}, but {doubt}" if doubt else reason,
        decimals=series.decimals,
        model=model,
        simulation=simulation,
        difference=case.difference,
        margins=None if margin is None else (-margin, margin),
        evidence=estimates.described(*sides),
        warnings=tuple(estimates.warned(*sides, series.symbol)) if series.is_motion else (),
    )


CHECK = Check(
    name="accuracy",
    settings=AccuracySettings,
    thresholds=MeanThresholds,
    method=_method,
    inputs=lambda context: estimates.inputs(context, MeanThresholds),
    evaluate=_evaluate,
    gaps=data_gaps,
    family="validation",
)
