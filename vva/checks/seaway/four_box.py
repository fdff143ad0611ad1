"""Quantitative validation by the four boxes of Reed and Zuzick (2015), §4.3."""

from collections.abc import Iterator
from dataclasses import replace

from vva.assessment.check import Context
from vva.assessment.result import ConditionResult, Finding, Table
from vva.checks.seaway import formulas
from vva.checks.seaway.advice import advised, channel_advice
from vva.checks.seaway.comparer import Comparer, Judgement, Pair
from vva.checks.seaway.comparison import comparison_check
from vva.checks.seaway.estimates import BothSides
from vva.checks.seaway.settings import MotionSettings, critical_channels, share_of_limit, uncertainty_limit
from vva.project.definition import Channel
from vva.support.words import fixed, with_unit
from vva_analysis.acceptance import BoxLimits, ChannelComparison, four_box, less_than
from vva_analysis.acceptance.channel import outcome_of_boxes
from vva_analysis.estimate import Estimate

FourBox = Context[MotionSettings]

_EXPLANATION = (
    "The four boxes are those of Reed and Zuzick (2015). Box 1 asks whether σ is very small in both, for rare motions "
    "too. Box 2 asks whether the interval on the difference reaches zero. Box 3 asks whether the difference is inside "
    "the margins. Box 4 asks whether the two intervals of the compared statistic, combined, are narrow enough to "
    "conclude anything. The limits of Boxes 1, 3 and 4 are strict. A motion passes on Box 1, or on Box 2 or 3 together "
    "with Box 4. With Box 2 or 3 but without Box 4 it is null: the data are too uncertain, which is no fault of the "
    "simulation. With none of the first three it fails."
)
_TITLES = ("Box 1 very small", "Box 2 spans zero", "Box 3 in margin", "Box 4 certain")


def _box_limits(context: FourBox, channel: Channel) -> BoxLimits:
    limits, rare = context.thresholds(channel.name), context.settings.rare
    over = limits.rare_over_margin_percent if rare else limits.non_rare_over_margin_percent
    under = limits.rare_under_margin_percent if rare else limits.non_rare_under_margin_percent
    return BoxLimits(
        small_motion=share_of_limit(channel, limits.small_motion_percent),
        over_margin=share_of_limit(channel, over),
        under_margin=share_of_limit(channel, under),
        uncertainty=uncertainty_limit(context, channel),
    )


def _margins(context: FourBox, channel: Channel) -> tuple[float, float]:
    limits = _box_limits(context, channel)
    return -limits.under_margin, limits.over_margin


def _judge(context: FourBox, pair: Pair) -> Judgement:
    limits, thresholds = _box_limits(context, pair.channel), context.thresholds(pair.channel.name)
    model, simulation = (side.estimates.get("std") for side in (pair.model_side, pair.simulation_side))
    deviations = (model.value, simulation.value) if model and simulation else None

    def judge(model: Estimate, simulation: Estimate) -> ChannelComparison:
        return four_box(
            model=model,
            simulation=simulation,
            standard_deviations=deviations,
            limits=limits,
            confidence=thresholds.confidence_percent / 100,
            difference_confidence=thresholds.difference_confidence_percent / 100,
            box_1_needs_box_4=thresholds.box_1_needs_box_4,
        )

    found = judge(pair.model, pair.simulation)
    allowed = limits.over_margin if pair.direction == "over" else limits.under_margin
    size, margin = pair.against(abs(pair.difference.value), allowed)
    if found.outcome == "fail":
        reason = f"{pair.off_by(size)}; the margin is {margin}"
    elif found.outcome == "null":
        reason = pair.too_uncertain(limits.uncertainty)
    elif found.boxes[0]:
        small = pair.amount(limits.small_motion)
        reason = f"{pair.channel.name} is very small in test and simulation: σ is below {small}"
    elif found.boxes[2]:
        reason = f"{pair.off_by(size)}, inside the margin of {margin}"
    else:
        reason = f"{pair.off_by(size)}, beyond the margin of {margin} but inside the uncertainty of the comparison"
    larger_std = max(deviations) if deviations else None
    sigma = "σ is not known for both"
    if larger_std is not None:
        sigma = "larger σ {}; limit {}".format(*pair.against(larger_std, limits.small_motion))
    texts = (
        sigma,
        f"difference {pair.span()}",
        f"{pair.direction} by {size}; margin {margin}",
        "uncertainty {}; limit {}".format(*pair.against(pair.uncertainty, limits.uncertainty)),
    )
    boxes = zip(_TITLES, found.boxes, texts, strict=True)
    findings = tuple(Finding(title=title, met=met, text=text) for title, met, text in boxes)
    met = " ".join(str(box) if met else "·" for box, met in enumerate(found.boxes, start=1))
    cells = (fixed(pair.uncertainty, pair.decimals), met)
    advice = channel_advice(pair, found, limits, larger_std, judge)
    judged = Judgement(found.outcome, reason, findings, cells, found.boxes, advice)
    on_box_1 = found.outcome == "pass" and outcome_of_boxes((False, *found.boxes[1:])) != "pass"
    if not (on_box_1 and model and simulation):
        return judged
    return _by_upper_limit(pair, judged, max(model.high, simulation.high), limits.small_motion)


def _by_upper_limit(pair: Pair, judged: Judgement, highest: float, small: float) -> Judgement:
    """Of a pass on Box 1 alone. A record that happens to be calm, as between bursts of parametric roll, earns one."""
    rule = pair.context.thresholds(pair.channel.name).box_1_upper_limit
    if rule == "ignore" or less_than(highest, small):
        return judged
    reason = f"{judged.reason}, but its upper limit is {pair.against(highest, small)[0]}"
    if rule == "require":
        return replace(judged, outcome="null", reason=reason, advice=None)
    return replace(judged, reason=reason, barely_small=True)


def _resample(context: FourBox, result: ConditionResult, both: BothSides) -> str:
    from vva.checks.seaway.resampling import drawn_outcomes

    return drawn_outcomes(context, result, both, _box_limits)


def _limits(context: FourBox) -> Iterator[Table]:
    rows = []
    for channel in critical_channels(context):
        box = _box_limits(context, channel)
        values = channel.physical_limit, box.small_motion, box.under_margin, box.over_margin, box.uncertainty
        rows.append((channel.name, *(with_unit(f"{value:.6g}", channel.unit) for value in values)))
    columns = ("Critical channel", "Physical limit", "Box 1: σ below", "Box 3: under", "Box 3: over", "Box 4: below")
    yield Table(title=f"Limits of the boxes for {context.settings.subject}", columns=columns, rows=tuple(rows))


_COMPARER = Comparer(
    name="four-box",
    title="Four boxes",
    settings=MotionSettings,
    explanation=(_EXPLANATION,),
    judge=_judge,
    columns=("Uncertainty", "Boxes met"),
    note="Uncertainty is the combined value that Box 4 tests.",
    margins=_margins,
    limits=_limits,
    resample=_resample,
    advise=advised,
    formulas=formulas.FOUR_BOX,
)
CHECK = comparison_check(_COMPARER)
