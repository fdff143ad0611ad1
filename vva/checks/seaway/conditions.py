"""Judging one condition: its critical motions, and its mean speed and heading."""

from dataclasses import replace
from typing import Any

from vva.assessment.check import Context
from vva.assessment.result import Advice, ChannelResult, Comparison, ConditionResult
from vva.checks.seaway.comparer import Comparer, Pair
from vva.checks.seaway.estimates import Side, both_sides, described, inputs, prepare, warned
from vva.checks.seaway.settings import critical_channels, mean_channels
from vva.project.definition import Channel, Condition
from vva.support.digests import fingerprint_of
from vva.support.installation import software
from vva.support.words import fixed_apart, significant, with_unit
from vva_analysis.acceptance import at_most, condition_outcome
from vva_analysis.acceptance.channel import Verdict
from vva_analysis.estimate import Estimate, difference, heading_difference


def judge_conditions(comparer: Comparer[Any], context: Context[Any]) -> tuple[ConditionResult, ...]:
    """One that these programs have judged already, on the same evidence and by the same rules, is taken as it was."""
    shared, each = inputs(context)
    rules = fingerprint_of([comparer.name, context.settings.model_dump(mode="json"), shared, software()])
    marked = dict(zip((fingerprint_of([rules, evidence]) for evidence in each), context.seaways, strict=True))
    prepare(context, (condition for mark, condition in marked.items() if mark not in context.reductions.judged))
    return tuple(
        ConditionResult.model_validate(context.reductions.judged[mark])
        if mark in context.reductions.judged
        else _judge_condition(comparer, context, condition).model_copy(update={"fingerprint": mark})
        for mark, condition in marked.items()
    )


def _judge_condition(comparer: Comparer[Any], context: Context[Any], condition: Condition) -> ConditionResult:
    if not context.state.has_data(condition.id, "model"):
        return ConditionResult(id=condition.id, outcome="not-assessed", reason="There are no model-test data.")
    model, simulation = both_sides(context, condition)
    channels = tuple(
        _judge_motion(comparer, Pair(context, channel, statistic, model[channel.name], simulation[channel.name]))
        for channel in critical_channels(context)
        for statistic in context.settings.statistics
    )
    means = tuple(_judge_mean(context, c, model[c.name], simulation[c.name]) for c in mean_channels(context))
    outcome = condition_outcome(motions=(c.outcome for c in channels), means=(mean.outcome for mean in means))
    if not context.state.has_data(condition.id, "simulation"):
        reason = "There is no simulation of this condition by the version under review."
    elif outcome == "pass":
        reason = "Every critical motion passes."
    else:
        reason = " ".join(f"{found.reason}." for found in (*channels, *means) if found.outcome == outcome)
    result = ConditionResult(id=condition.id, outcome=outcome, reason=reason, channels=channels, means=means)
    return result.model_copy(update={"drawn": comparer.resample(context, result, (model, simulation))})


def _judge_motion(comparer: Comparer[Any], pair: Pair) -> ChannelResult:
    context, channel, symbols = pair.context, pair.channel, pair.context.settings.statistics
    symbol = symbols[pair.statistic]
    model, simulation = (side.estimates.get(pair.statistic) for side in (pair.model_side, pair.simulation_side))
    known: dict[str, Any] = {
        "name": channel.name,
        "unit": channel.unit,
        "statistic": symbol,
        "decimals": pair.decimals,
        "model": model,
        "simulation": simulation,
        "margins": comparer.margins and comparer.margins(context, channel),
        "evidence": described(pair.model_side, pair.simulation_side),
        "warnings": warned(pair.model_side, pair.simulation_side, symbol),
    }
    if model is None or simulation is None:
        return ChannelResult(**known, outcome="null", reason=_missing(channel, symbol, model, simulation))
    found = comparer.judge(context, pair)
    for label, side in (("model test", pair.model_side), ("simulation", pair.simulation_side)):
        # Advice on Box 4 would promise a pass that the shortfall forbids.
        reason = f"{channel.name} cannot be judged from the {label}: {side.bar}"
        if (side.bar and found.outcome == "pass") or (side.shortfall and found.outcome == "null" and found.advice):
            found = replace(found, outcome="null", advice=None, reason=reason)
        elif side.doubt and found.outcome == "null" and side.doubt not in found.reason:
            found = replace(found, reason=f"{found.reason}. Also, in the {label}, {side.doubt}")
    return ChannelResult(
        **known,
        outcome=found.outcome,
        reason=found.reason if len(symbols) == 1 else f"{symbol} of {found.reason}",
        difference=pair.difference,
        findings=found.findings,
        cells=found.cells,
        advice=found.advice,
        boxes=found.boxes or (False,) * 4,
        barely_small=found.barely_small,
    )


def _judge_mean(context: Context[Any], channel: Channel, model: Side, simulation: Side) -> Comparison:
    measured, simulated = model.estimates.get("mean"), simulation.estimates.get("mean")
    known: dict[str, Any] = {"name": channel.name, "unit": channel.stored_unit, "statistic": "mean", "decimals": 2}
    known |= {"model": measured, "simulation": simulated}
    if measured is None or simulated is None:
        return Comparison(**known, outcome="null", reason=_missing(channel, "mean", measured, simulated))
    error, tolerance = mean_difference(channel, measured, simulated), context.thresholds().mean_tolerance(channel.key)
    outcome: Verdict = "pass" if at_most(abs(error.value), tolerance) else "fail"
    size, limit = (with_unit(text, channel.stored_unit) for text in fixed_apart(abs(error.value), tolerance, 1))
    direction = "higher" if error.value > 0 else "lower"
    reason = f"mean {channel.name} is {size} {direction} in the simulation; the limit is {limit}"
    slack = abs(tolerance - abs(error.value))
    moved = with_unit(significant(slack), channel.stored_unit)
    flip = f"it would {'fail' if outcome == 'pass' else 'pass'} if the difference moved by {moved}"
    advice = Advice(flip=flip, flip_share=slack / tolerance if tolerance else None)
    return Comparison(**known, outcome=outcome, reason=reason, difference=error, advice=advice)


def mean_difference(channel: Channel, measured: Estimate, simulated: Estimate) -> Estimate:
    error = difference(simulation=simulated, model=measured)
    if channel.key != "heading":
        return error
    value = heading_difference(simulation_deg=simulated.value, model_deg=measured.value)
    return Estimate(value, value - error.below, value + error.above)


def _missing(channel: Channel, statistic: str, model: Estimate | None, simulation: Estimate | None) -> str:
    lacking = [name for name, estimate in (("model test", model), ("simulation", simulation)) if estimate is None]
    return f"{channel.name} cannot be compared: its {statistic} is missing from the {' and the '.join(lacking)}"
