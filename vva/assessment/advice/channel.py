"""Advice on one motion in one condition, under the four boxes."""

import math
from collections.abc import Callable

from vva.assessment.comparison.comparer import Pair
from vva.assessment.result import Advice
from vva.words import duration, listing, significant, with_unit
from vva_analysis.acceptance import BoxLimits, ChannelComparison
from vva_analysis.acceptance.slack import nearest_flip, times_needed, with_more_time
from vva_analysis.estimate import Estimate, widen

Judge = Callable[[Estimate, Estimate], ChannelComparison]

_CAUSES = {"difference": "the difference", "uncertainty": "the uncertainty", "sigma": "the larger σ"}
_BECOMES = {"pass": "pass", "fail": "fail", "null": "be null"}


def channel_advice(
    pair: Pair, found: ChannelComparison, limits: BoxLimits, larger_std: float | None, judge: Judge
) -> Advice:
    needs_4 = pair.context.thresholds(pair.channel.name).box_1_needs_box_4
    flip = nearest_flip(
        found, uncertainty=pair.uncertainty, larger_std=larger_std, limits=limits, box_1_needs_box_4=needs_4
    )
    words = f"it would {_BECOMES[flip.becomes]} if {_CAUSES[flip.cause]} moved by {_amount(pair, flip.distance)}"
    remedy, times = _remedy(pair, limits.uncertainty, judge) if found.outcome == "null" else ("", None)
    return Advice(flip=words, flip_share=flip.share if math.isfinite(flip.share) else None, remedy=remedy, times=times)


def _remedy(pair: Pair, limit: float, judge: Judge) -> tuple[str, float | None]:
    sides = (pair.model_side, pair.simulation_side)
    model, instrument, condition = sides[0].sampled[pair.statistic], *sides[0].fixed[pair.statistic]
    fixed = math.hypot(instrument, condition)

    def needed(**more: bool) -> float | None:
        times = times_needed(model=model, fixed=fixed, simulation=pair.simulation, limit=limit, **more)
        # Rounded up, so that what is advised is enough.
        return times and math.ceil(10 * times) / 10

    both = needed()
    if both is None:
        parts = [
            f"{name} uncertainty of ±{_amount(pair, size)}"
            for name, size in (("instrument", instrument), ("condition", condition))
            if size
        ]
        causes = parts[:1] if instrument >= limit else parts
        why = (
            f"the {listing(causes)} alone {'exceed' if len(causes) > 1 else 'exceeds'}"
            if causes
            else "nothing can be below"
        )
        return f"No amount of time would help: {why} the limit of {_amount(pair, limit)}.", None
    added = [
        f"{duration((both - 1) * side.exposure_s)} more {name}"
        for side, name in zip(sides, ("testing", "simulation"), strict=True)
        if side.exposure_s
    ]
    words = f"{both:g} times the exposure on both sides" + f" ({listing(added)})" * bool(added)
    for name, side, times in (
        ("model test", sides[0], needed(more_simulation=False)),
        ("simulation", sides[1], needed(more_model=False)),
    ):
        if times and times <= 100:
            words += (
                f", or {times:g} times in the {name} alone"
                + f" ({duration((times - 1) * side.exposure_s)} more)" * bool(side.exposure_s)
            )
    then = judge(widen(with_more_time(model, both), fixed), with_more_time(pair.simulation, both)).outcome
    return f"{words}. If the difference stayed, it would then {_BECOMES[then]}.", both


def _amount(pair: Pair, value: float) -> str:
    return with_unit(significant(value), pair.channel.unit)
