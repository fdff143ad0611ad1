"""The scale effect in one condition: another model's statistics minus those of the model test."""

from dataclasses import dataclass

from vva.assessment.result import ConditionResult
from vva.checks.scales.settings import ScaleContext
from vva.checks.seas import Seas, sea_faults
from vva.checks.seaway.comparer import Pair
from vva.checks.seaway.estimates import Side, both_sides, seas_in
from vva.checks.seaway.settings import critical_channels, mean_channels, share_of_limit, uncertainty_limit
from vva.project.definition import Channel, Condition
from vva.project.measured_evidence import is_same_scale, scale_of
from vva.support.words import listing, sentence
from vva_analysis.acceptance import at_most, condition_outcome, less_than
from vva_analysis.acceptance.channel import Verdict
from vva_analysis.estimate import heading_difference


@dataclass(frozen=True)
class Effect:
    """In its `pair`, the `other` model has the simulation's place. `tested_scale` is known only from runs."""

    other: Condition
    tested: Condition
    tested_scale: float | None
    pair: Pair
    outcome: Verdict
    reason: str

    @property
    def scale(self) -> float:
        return scale_of(self.other.evidence) or 1


def limit_on(context: ScaleContext, channel: Channel) -> float:
    """By default the narrower margin of Box 3: a scale effect beyond that could decide the simulation's outcome."""
    limits, prefix = context.thresholds(channel.name), "rare" if context.settings.rare else "non_rare"
    margin = min(getattr(limits, f"{prefix}_{side}_margin_percent") for side in ("under", "over"))
    return share_of_limit(channel, context.settings.limit_percent or margin)


def judge_scale(context: ScaleContext, other: Condition) -> tuple[ConditionResult, list[Effect]]:
    if not context.state.has_data(other.id, "model"):
        return ConditionResult(id=other.id, outcome="not-assessed", reason=f"The {other.evidence} has no data."), []
    if len(like := context.like(other)) != 1:
        why = f"It is like {listing(c.id for c in like)}" if like else "The model test has no condition like it"
        return ConditionResult(id=other.id, outcome="null", reason=f"{why}, and it needs just one."), []
    tested, effects = like[0], []
    first, second = (both_sides(context, condition)[0] for condition in (tested, other))
    scale, (statistic,) = _scale_as_read(context, tested), context.settings.statistics
    seas = Seas(other, seas_in(context, tested).model, seas_in(context, other).model)
    other_sea = sea_faults(context, seas)[1]
    unlike = _unlike(context, first, second) or (other_sea and f"in the {other.evidence}, {other_sea}")
    if scale and is_same_scale(scale, scale_of(other.evidence) or 1):
        unlike = f"the model test is at 1:{scale:g} too"
    found: list[tuple[Verdict, str]] = []
    for channel in critical_channels(context):
        pair = Pair(context, channel, statistic, first[channel.name], second[channel.name])
        sides = ((tested, pair.model_side), (other, pair.simulation_side))
        if lacking := [condition.id for condition, side in sides if statistic not in side.estimates]:
            found.append(("null", f"{channel.name} is missing from {listing(lacking)}"))
            continue
        outcome, reason = _judged(context, pair, other.evidence)
        doubts = [f"{channel.name} cannot be judged from {c.id}: {side.bar}" for c, side in sides if side.bar]
        if outcome == "pass" and (unlike or doubts):
            outcome, reason = "null", unlike or doubts[0]
        elif unlike:
            reason += f", but {unlike}"
        found.append((outcome, reason))
        effects.append(Effect(other, tested, scale, pair, outcome, reason))
    worst = condition_outcome(motions=[outcome for outcome, _ in found])
    reason = " ".join(dict.fromkeys(sentence(why) for outcome, why in found if outcome == worst))
    return ConditionResult(id=other.id, outcome=worst, reason=reason), effects


def scales_as_read(context: ScaleContext, condition: Condition) -> list[float]:
    return sorted({run.reading.get("scale", 1) for run in context.state.runs_of(condition.id, "model")})


def _scale_as_read(context: ScaleContext, tested: Condition) -> float | None:
    """Files that came at full scale do not tell it."""
    scales = scales_as_read(context, tested)
    return scales[-1] if scales and scales[-1] > 1 else None


def _judged(context: ScaleContext, pair: Pair, evidence: str) -> tuple[Verdict, str]:
    effect, limit = pair.difference, limit_on(context, pair.channel)
    size, allowed = pair.against(abs(effect.value), limit)
    said = f"{pair.channel.name} is {size} {'larger' if effect.value > 0 else 'smaller'} in the {evidence}"
    if not (at_most(effect.low, limit) and at_most(-effect.high, limit)):
        return "fail", f"{said}; the limit is {allowed}"
    if not at_most(abs(effect.value), limit):
        return "null", f"{said}, beyond the limit of {allowed} but within its uncertainty of that"
    if not less_than(pair.uncertainty, widest := uncertainty_limit(context, pair.channel)):
        return "null", "{}, but uncertain by ±{}; the limit on that is {}".format(
            said, *pair.against(pair.uncertainty, widest)
        )
    return "pass", f"{said}, within the limit of {allowed}"


def _unlike(context: ScaleContext, first: dict[str, Side], second: dict[str, Side]) -> str:
    """Why the two models did not sail alike, by the limits that hold between test and simulation."""
    for channel in mean_channels(context):
        tested, other = (sides[channel.name].estimates.get("mean") for sides in (first, second))
        if not (tested and other):
            return f"the mean {channel.name} of one model is missing"
        off = other.value - tested.value
        if channel.key == "heading":
            off = heading_difference(simulation_deg=other.value, model_deg=tested.value)
        if not at_most(abs(off), context.thresholds().mean_tolerance(channel.key)):
            return f"the two models differ in mean {channel.name} by {abs(off):.1f} {channel.stored_unit}"
    return ""
