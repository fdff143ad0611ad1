"""Statistical validation of an extrapolation method (ITTC 7.5-02-01-11; Smith and Zuzick 2015)."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from vva.assessment.check import Check, Gap
from vva.assessment.identity import identity_of
from vva.assessment.reductions import Reductions
from vva.assessment.result import CheckResult, ConditionOutcome, ConditionResult
from vva.assessment.thresholds import TierThresholds
from vva.checks.rare_events import exhibits
from vva.checks.rare_events.method import method
from vva.checks.rare_events.settings import (
    Tiers,
    TierSettings,
    campaign_runs,
    channels_of,
    method_of,
    ready_tables,
    tables_of,
)
from vva.checks.rare_events.tiers import Case, Judged, Validation, ready_case, validate
from vva.project.definition import Channel, Condition
from vva.project.result_rows import ExtrapolationRow
from vva.project.state import findings_of
from vva.project.tables import Run
from vva.support.errors import Problem
from vva.support.words import listing, sentence

# Raised when a stored fit changes its form, so that it is made again. No fingerprint of a result depends on it.
_REDUCTION_FORM = 2
# With fewer runs or upcrossings than this, starting processes takes longer than the fits.
_WORTH_SPREADING = 200
_LACKING = {
    "ready": "ready extrapolations",
    "split-time": "upcrossings",
    "epot": "simulation runs",
    "gpd": "simulation runs",
}


def _condition_inputs(context: Tiers, condition: Condition) -> list[object]:
    runs = campaign_runs(context, condition) if method_of(context) in ("epot", "gpd") else []
    names = [channel.name for channel in channels_of(context)]
    return [
        identity_of(condition),
        [(run.data_sha256, run.dt_s, findings_of(run), [_beside_peaks(run, name) for name in names]) for run in runs],
        [(table.channel, table.data_sha256) for table in tables_of(context, condition)],
        [(channel.name, channel.unit) for channel in channels_of(context)],
        context.definition.vessel_of(condition).angle_of_maximum_gz_deg,
        context.thresholds().extrapolation_confidence_percent,
    ]


def _beside_peaks(run: Run, channel: str) -> list[object]:
    """What a fit takes from a run's record. The stored file of a campaign holds none of it."""
    return [run.channels.get(channel, {}).get(key) for key in ("duration_s", "decorrelation_s")]


def _inputs(context: Tiers) -> object:
    return [
        identity_of(context.thresholds(), only=TierThresholds.model_fields),
        _ready_channels(context) if method_of(context) == "ready" else None,
        [(_condition_inputs(context, c), context.state.excluded_runs(c.id)) for c in context.seaways],
    ]


def _key(context: Tiers, condition: Condition, channel: Channel | None) -> object:
    fitting = context.settings.model_dump(exclude={"rule", "motions"})
    return ["tiers", _REDUCTION_FORM, channel.name if channel else "", fitting, _condition_inputs(context, condition)]


def _fitted(context: Tiers, condition: Condition, channel: Channel | None) -> dict[str, Any]:
    """Split-time has no channel."""
    from vva.checks.rare_events import campaigns

    if channel:
        return campaigns.peaks_case(context, condition, channel).model_dump(mode="json")
    return campaigns.split_time_case(context, condition, tables_of(context, condition)[-1]).model_dump(mode="json")


def _fits(context: Tiers, condition: Condition) -> dict[Channel | None, bool]:
    """Each fit that the method makes in this condition, and whether there is evidence for it."""
    if method_of(context) == "split-time":
        return {None: bool(tables_of(context, condition))}
    return {channel: bool(campaign_runs(context, condition, channel.name)) for channel in channels_of(context)}


def _prepare(context: Tiers) -> None:
    """Fits the conditions side by side. Each task is sent only the evidence of its own."""
    lacking, size = [], 0
    for condition in context.seaways:
        for channel, possible in _fits(context, condition).items():
            if possible and not context.reductions.has(key := _key(context, condition, channel)):
                runs, tables = campaign_runs(context, condition) if channel else [], tables_of(context, condition)
                narrowed = replace(context, state=context.state.only(runs, tables), reductions=Reductions())
                lacking.append((key, partial(_fitted, narrowed, condition, channel)))
                size += len(runs) + sum(table.rows for table in tables)
    context.reductions.prepare(lacking, long=size > _WORTH_SPREADING)


def _fitted_cases(context: Tiers) -> Iterator[Case]:
    _prepare(context)
    for condition in context.seaways:
        for channel, possible in _fits(context, condition).items():
            if possible:
                fitted = partial(_fitted, context, condition, channel)
                yield Case.model_validate(context.reductions.get(_key(context, condition, channel), fitted))
            else:
                yield _absent(context, condition, channel.name if channel else "")


def _ready_channels(context: Tiers) -> dict[str, str]:
    """With their units. Unless they are named, all that a table has ever been given for, so that none can drop out."""
    units = {channel.name: channel.unit for channel in context.definition.channels}
    held = sorted({table.channel for table in ready_tables(context)})
    names = [channel.name for channel in channels_of(context)] if context.settings.channels else held or [""]
    return {name: units.get(name, "") for name in names}


def _ready_cases(context: Tiers) -> Iterator[Case]:
    from vva.project.run_store import read_rows

    units = _ready_channels(context)
    for condition in context.seaways:
        tables = {table.channel: table for table in tables_of(context, condition)}
        for name, unit in units.items():
            rows = read_rows(context.state.project, tables[name]) if name in tables else []
            typed = [ExtrapolationRow.model_validate(row) for row in rows]
            yield ready_case(condition, name, unit, typed) if typed else _absent(context, condition, name)


def _absent(context: Tiers, condition: Condition, channel: str) -> Case:
    """Evidence that is absent makes a case too, so that leaving it out cannot help."""
    return Case(condition=condition, channel=channel, obstacle=f"there are no {_LACKING[method_of(context)]}")


def _evaluate(context: Tiers) -> CheckResult:
    settings = context.settings
    if method_of(context) in ("epot", "gpd") and not channels_of(context):
        reason = "There is no channel to extrapolate; name one under 'channels'."
        return CheckResult(outcome="not-assessed", reason=reason)
    cases = list(_ready_cases(context) if method_of(context) == "ready" else _fitted_cases(context))
    validation = validate(cases, context.thresholds(), rule=settings.rule, together=settings.motions == "together")
    conditions = tuple(_condition_result(condition, validation) for condition in context.seaways)
    if validation.outcome == "not-assessed":
        return CheckResult(outcome=validation.outcome, reason=validation.reason, conditions=conditions)
    reservations = [*(words for words in validation.domain if "not " in words), *validation.shortfalls]
    reservations += _grouped(validation.judged, lambda case: case.shortfalls)
    validated = {case.channel for case in cases}
    others = [channel.name for channel in channels_of(context) if channel.name not in validated]
    if others and method_of(context) == "ready" and "" not in validated:
        reservations.append(f"No extrapolation of {listing(others, last='or')} has been validated.")
    reservations += context.exclusions(condition.id for condition in context.seaways)
    return CheckResult(
        outcome=validation.outcome,
        reason=validation.reason,
        reservations=tuple(reservations),
        warnings=tuple(_grouped(validation.judged, lambda case: case.warnings)),
        tables=tuple(exhibits.tables(validation)),
        figures=tuple(exhibits.figures(validation)),
        conditions=conditions,
    )


def _condition_result(condition: Condition, validation: Validation) -> ConditionResult:
    judged = [j for j in validation.judged if j.case.condition.id == condition.id]
    given = {j.tier_2.outcome for j in judged}
    outcome: ConditionOutcome = "fail" if "fail" in given else "not-assessed" if "not-assessed" in given else "pass"
    reasons = (sentence(f"for {j.case.channel}, {j.reason}" if len(judged) > 1 else j.reason) for j in judged)
    return ConditionResult(id=condition.id, outcome=outcome, reason=" ".join(reasons))


def _grouped(judged: Sequence[Judged], notes: Callable[[Case], Sequence[str]]) -> list[str]:
    names = defaultdict(list)
    for found in judged:
        for note in notes(found.case):
            names[note].append(found.name)
    return [f"For {listing(cases)}, {note}." for note, cases in names.items()]


def _gaps(context: Tiers) -> Iterator[Gap]:
    chosen = method_of(context)
    for condition in context.seaways:
        if not (campaign_runs(context, condition) if chosen in ("epot", "gpd") else tables_of(context, condition)):
            why = f"has no {_LACKING[chosen]} to validate with"
            yield "evidence", Problem(f"condition {condition.id}", why, "import them")


CHECK = Check(
    name="extrapolation-tiers",
    family="extrapolation",
    # A rate may be as small as it likes.
    negligible=0.0,
    settings=TierSettings,
    thresholds=TierThresholds,
    method=method,
    inputs=_inputs,
    evaluate=_evaluate,
    gaps=_gaps,
)
