"""The cases that a criterion's evidence gives, and all that they depend on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from vva.assessment.check import Context
from vva.assessment.identity import identity_of
from vva.assessment.reductions import Reductions
from vva.assessment.thresholds import TierThresholds
from vva.checks.rare_events.settings import (
    FROM_RUNS,
    Tiers,
    campaign_runs,
    channels_of,
    higher_seas,
    is_steady,
    method_of,
    ready_tables,
    tables_of,
    validated_conditions,
)
from vva.checks.rare_events.tiers import Case, ready_case
from vva.checks.seas import verified_wave
from vva.project.definition import Channel, Condition
from vva.project.result_rows import ExtrapolationRow
from vva.project.state import findings_of
from vva.project.tables import Run

# Raised when a stored fit changes its form, so that it is made again. No fingerprint of a result depends on it.
_REDUCTION_FORM = 4
# With fewer runs or upcrossings than this, starting processes takes longer than the fits.
_WORTH_SPREADING = 200
LACKING = {
    "ready": "ready extrapolations",
    "split-time": "upcrossings",
    **dict.fromkeys(FROM_RUNS, "simulation runs"),
}
_JUDGING = {"rule", "motions", "upper_limit_within", "mean_within_percent", "reserve_level"}


def cases_of(context: Tiers) -> list[Case]:
    return list(_ready_cases(context) if method_of(context) == "ready" else _fitted_cases(context))


def _condition_inputs(context: Tiers, condition: Condition) -> list[object]:
    runs = campaign_runs(context, condition) if method_of(context) in FROM_RUNS else []
    names = [channel.name for channel in channels_of(context)]
    return [
        identity_of(condition),
        [taken_for_peaks(context, run, names) for run in runs],
        [(table.channel, table.data_sha256) for table in tables_of(context, condition)],
        [(channel.name, channel.unit) for channel in channels_of(context)],
        context.definition.vessel_of(condition).angle_of_maximum_gz_deg,
        context.thresholds().extrapolation_confidence_percent,
        *(_condition_inputs(context, sea) for sea in _drawn_on(context, condition)),
    ]


def _drawn_on(context: Tiers, condition: Condition) -> list[Condition]:
    return [] if condition.id in context.settings.conditions else higher_seas(context, condition)


def taken_for_peaks(context: Context[Any], run: Run, channels: Sequence[str]) -> object:
    """What a fit takes from a run. The stored file of a campaign holds neither duration nor decorrelation time."""
    keys = ["duration_s", "decorrelation_s"]
    keys += ["steady_decorrelation_s"] if is_steady(context) else []
    beside = [[run.channels.get(name, {}).get(key) for key in keys] for name in channels]
    if context.thresholds().bar_repeats:
        beside.append([run.channels.get(name, {}).get("repeat_s") for name in channels])
    if wave := verified_wave(context):
        held, limits = run.channels.get(wave.name, {}), context.thresholds()
        measured = [held.get(key) for key in (*keys, "std", "repeat_s")]
        beside.append([wave.name, wave.unit, limits.sea_tolerance_percent, *measured])
    return run.data_sha256, run.dt_s, findings_of(run), beside


def inputs(context: Tiers) -> object:
    return [
        identity_of(context.thresholds(), only=TierThresholds.model_fields),
        _ready_channels(context) if method_of(context) == "ready" else None,
        [(_condition_inputs(context, c), context.state.excluded_runs(c.id)) for c in context.seaways],
        *(context.state.excluded_runs(name) for name in context.settings.conditions),
        *(channel.physical_limit for channel in context.definition.channels if context.settings.reserve_level),
    ]


def _key(context: Tiers, condition: Condition, channel: Channel | None) -> object:
    fitting = context.settings.model_dump(exclude=_JUDGING)
    return ["tiers", _REDUCTION_FORM, channel.name if channel else "", fitting, _condition_inputs(context, condition)]


def _fitted(context: Tiers, condition: Condition, channel: Channel | None) -> dict[str, Any]:
    """Split-time has no channel."""
    from vva.checks.rare_events import campaigns, over_wave_height

    if channel and method_of(context) == "wave-height":
        return over_wave_height.campaigns_case(context, condition, channel).model_dump(mode="json")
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
    for condition in validated_conditions(context):
        for channel, possible in _fits(context, condition).items():
            if possible and not context.reductions.has(key := _key(context, condition, channel)):
                seas, tables = (condition, *higher_seas(context, condition)), tables_of(context, condition)
                runs = [run for sea in seas for run in campaign_runs(context, sea)] if channel else []
                narrowed = replace(context, state=context.state.only(runs, tables), reductions=Reductions())
                lacking.append((key, partial(_fitted, narrowed, condition, channel)))
                size += len(runs) + sum(table.rows for table in tables)
    context.reductions.prepare(lacking, long=size > _WORTH_SPREADING)


def _fitted_cases(context: Tiers) -> Iterator[Case]:
    _prepare(context)
    for condition in validated_conditions(context):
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
    for condition in validated_conditions(context):
        tables = {table.channel: table for table in tables_of(context, condition)}
        for name, unit in units.items():
            rows = read_rows(context.state.project, tables[name]) if name in tables else []
            typed = [ExtrapolationRow.model_validate(row) for row in rows]
            yield ready_case(condition, name, unit, typed) if typed else _absent(context, condition, name)


def _absent(context: Tiers, condition: Condition, channel: str) -> Case:
    """Evidence that is absent makes a case too, so that leaving it out cannot help."""
    return Case(condition=condition, channel=channel, obstacle=f"there are no {LACKING[method_of(context)]}")
