"""Statistical validation of an extrapolation method (ITTC 7.5-02-01-11; Smith and Zuzick 2015)."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from vva.assessment.check import Check, Gap
from vva.assessment.result import CheckResult, ConditionOutcome, ConditionResult
from vva.assessment.thresholds import TierThresholds
from vva.checks.rare_events import exhibits
from vva.checks.rare_events.cases import LACKING, cases_of, inputs
from vva.checks.rare_events.method import method
from vva.checks.rare_events.settings import (
    FROM_RUNS,
    Tiers,
    TierSettings,
    campaign_runs,
    channels_of,
    higher_seas,
    method_of,
    tables_of,
    validated_conditions,
)
from vva.checks.rare_events.short_data import UNJUSTIFIED, justified
from vva.checks.rare_events.tiers import ACCEPTED, Case, Judged
from vva.checks.rare_events.validation import Validation, level_reached, validate
from vva.checks.seas import Evidence, sea_reservations, sea_warnings
from vva.project.run_kinds import STATISTICAL
from vva.support.errors import Problem
from vva.support.words import listing, sentence, with_unit


def _evaluate(context: Tiers) -> CheckResult:
    settings = context.settings
    if method_of(context) in FROM_RUNS and not channels_of(context):
        reason = "There is no channel to extrapolate; name one under 'channels'."
        return CheckResult(outcome="not-assessed", reason=reason)
    cases = cases_of(context)
    validation = validate(cases, context.thresholds(), settings)
    names = dict.fromkeys([*(condition.id for condition in context.seaways), *settings.conditions])
    conditions = tuple(_condition_result(name, validation) for name in names)
    if validation.outcome == "not-assessed":
        is_null = any(condition.outcome == "null" for condition in conditions)
        return CheckResult(
            outcome="review" if is_null else "not-assessed", reason=validation.reason, conditions=conditions
        )
    reservations = [*(words for words in validation.domain if "not " in words), *validation.shortfalls]
    reservations += _grouped(validation.judged, lambda case: case.shortfalls)
    validated = {case.channel for case in cases}
    others = [channel.name for channel in channels_of(context) if channel.name not in validated]
    if others and method_of(context) == "ready" and "" not in validated:
        reservations.append(f"No extrapolation of {listing(others, last='or')} has been validated.")
    reservations += [*context.exclusions(names), *_only_with_exact_limits(validation.judged)]
    reservations += _short_of_the_limit(context, validation.judged) if settings.reserve_level else []
    evidence = Evidence(("simulation",), STATISTICAL if method_of(context) in FROM_RUNS else ())
    reservations += sea_reservations(context, evidence)
    outcome, reason = validation.outcome, validation.reason
    if _has_short_data(context):
        if settings.short_data_justification:
            reservations.append(justified(settings.short_data_justification))
        elif settings.justify_short_data and outcome == "pass":
            outcome, reason = "review", f"{UNJUSTIFIED} {reason}"
    return CheckResult(
        outcome=outcome,
        reason=reason,
        reservations=tuple(reservations),
        warnings=(*_grouped(validation.judged, lambda case: case.warnings), *sea_warnings(context, evidence)),
        tables=tuple(exhibits.tables(validation)),
        figures=tuple(exhibits.figures(validation)),
        conditions=conditions,
    )


def _has_short_data(context: Tiers) -> bool:
    """Ready extrapolations do not state their length, and the 40 hours are not asked of counting in higher seas."""
    if method_of(context) in ("ready", "wave-height"):
        return False
    from vva_analysis.extrapolation.epot import exposure_shortfall

    return bool(exposure_shortfall(3600 * context.settings.data_set_hours))


def _only_with_exact_limits(judged: Sequence[Judged]) -> Iterator[str]:
    """Wider limits make tier 1 easier, so their pass must not be taken for one of the published interval."""
    accepted = (found for found in judged if found.tier_2.outcome in ACCEPTED)
    if names := [j.name for j in accepted if j.as_printed and j.as_printed.tier_2.outcome == "fail"]:
        yield f"For {listing(names)}, the method is valid only with exact upper limits, and not with the ITTC's own."


def _short_of_the_limit(context: Tiers, judged: Sequence[Judged]) -> Iterator[str]:
    for channel in context.definition.channels:
        limit = channel.physical_limit or 0
        accepted = (j for j in judged if j.case.channel == channel.name and j.tier_2.outcome in ACCEPTED)
        if short := {j.name: j.case.target for j in accepted if j.case.target and j.case.target < limit}:
            levels = (f"{with_unit(f'{target:g}', channel.unit)} for {name}" for name, target in short.items())
            reached = f"The extrapolation of {channel.name} is validated only up to {listing(levels, most=12)}"
            yield f"{reached}, short of its physical limit of {with_unit(f'{limit:g}', channel.unit)}."


def _condition_result(name: str, validation: Validation) -> ConditionResult:
    judged = [j for j in validation.judged if j.case.condition.id == name]
    if not judged:
        why = "This is one of the higher seas from which rates are extrapolated; none is extrapolated to it."
        return ConditionResult(id=name, outcome="not-assessed", reason=why)
    given = {j.tier_2.outcome for j in judged}
    outcome: ConditionOutcome = "fail" if "fail" in given else "not-assessed" if "not-assessed" in given else "pass"
    outcome = "null" if outcome == "not-assessed" and any(j.case.bar and j.case.estimates for j in judged) else outcome
    reasons = (sentence(f"for {j.case.channel}, {j.reason}" if len(judged) > 1 else j.reason) for j in judged)
    return ConditionResult(id=name, outcome=outcome, reason=" ".join([*reasons, level_reached(judged)]).strip())


def _grouped(judged: Sequence[Judged], notes: Callable[[Case], Sequence[str]]) -> list[str]:
    names = defaultdict(list)
    for found in judged:
        for note in notes(found.case):
            names[note].append(found.name)
    return [f"For {listing(cases)}, {note}." for note, cases in names.items()]


def _gaps(context: Tiers) -> Iterator[Gap]:
    chosen = method_of(context)
    for condition in validated_conditions(context) if chosen == "wave-height" else ():
        if len({sea.wave_height_m for sea in higher_seas(context, condition)}) < 3:
            hint = (
                f"name three that differ from it only in wave height, under 'conditions' of {context.placed.shared_id}"
            )
            yield "evidence", Problem(f"condition {condition.id}", "has too few higher seas to extrapolate from", hint)
    for condition in context.seaways:
        if not (campaign_runs(context, condition) if chosen in FROM_RUNS else tables_of(context, condition)):
            why = f"has no {LACKING[chosen]} to validate with"
            yield "evidence", Problem(f"condition {condition.id}", why, "import them")


CHECK = Check(
    name="extrapolation-tiers",
    family="extrapolation",
    # A rate may be as small as it likes.
    negligible=0.0,
    settings=TierSettings,
    thresholds=TierThresholds,
    method=method,
    inputs=inputs,
    evaluate=_evaluate,
    gaps=_gaps,
)
