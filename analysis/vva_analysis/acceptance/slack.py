"""How far a four-box outcome is from changing, and how much more time would meet Box 4."""

import math
from dataclasses import dataclass
from typing import Literal

from vva_analysis.acceptance.channel import BoxLimits, ChannelComparison, Verdict
from vva_analysis.estimate import Estimate, combined_uncertainty, widen

_MOST_TIMES = 1e9


@dataclass(frozen=True)
class Flip:
    """The outcome `becomes` another if `cause` moves by `distance`, all else staying.

    `share` is of the limit crossed.
    """

    cause: Literal["difference", "uncertainty", "sigma"]
    distance: float
    share: float
    becomes: Verdict


def nearest_flip(
    found: ChannelComparison,
    *,
    uncertainty: float,
    larger_std: float | None,
    limits: BoxLimits,
    box_1_needs_box_4: bool = False,
) -> Flip:
    small, spans_zero, inside, certain = found.boxes
    agrees, error = spans_zero or inside, found.difference
    edges = (max(limits.over_margin, error.below), -max(limits.under_margin, error.above))
    edge = min(edges, key=lambda edge: abs(edge - error.value))
    if_agreeing: Verdict = "pass" if certain else "null"
    by_difference = _flip("difference", error.value, edge, "fail" if agrees else if_agreeing)
    by_uncertainty = _flip("uncertainty", uncertainty, limits.uncertainty, "null" if certain else "pass")
    if_small: Verdict = if_agreeing if box_1_needs_box_4 else "pass"
    by_sigma = _flip("sigma", math.inf if larger_std is None else larger_std, limits.small_motion, if_small)
    if not small:
        flips = [by_difference, *([by_uncertainty] if agrees else []), by_sigma]
        return _nearest([flip for flip in flips if flip.becomes != found.outcome])
    # Box 1 holds the outcome up, and the other boxes may do so as well: both must then give way.
    without: Verdict = if_agreeing if agrees else "fail"
    lost = Flip("sigma", by_sigma.distance, by_sigma.share, without)
    if without == found.outcome:
        other = by_difference if box_1_needs_box_4 else _nearest([by_difference, by_uncertainty])
        lost = max(Flip("sigma", lost.distance, lost.share, other.becomes), other, key=lambda flip: flip.distance)
    return _nearest([lost, by_uncertainty]) if box_1_needs_box_4 else lost


def with_more_time(sampled: Estimate, times: float) -> Estimate:
    """Sampling intervals narrow as the square root of the exposure."""
    narrowing = math.sqrt(times)
    return Estimate(sampled.value, sampled.value - sampled.below / narrowing, sampled.value + sampled.above / narrowing)


def times_needed(
    *,
    model: Estimate,
    fixed: float,
    simulation: Estimate,
    limit: float,
    more_model: bool = True,
    more_simulation: bool = True,
) -> float | None:
    """By what factor the exposure must grow to meet Box 4, or None if no exposure would.

    `model` has its sampling interval alone; `fixed` is its instrument and condition uncertainty, which time leaves as
    it is.
    """

    def is_met(times: float) -> bool:
        measured = widen(with_more_time(model, times if more_model else 1), fixed)
        return combined_uncertainty(measured, with_more_time(simulation, times if more_simulation else 1)) < limit

    low, high = 1.0, _MOST_TIMES
    if not is_met(high):
        return None
    while high / low > 1 + 1e-6:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if is_met(middle) else (middle, high)
    return high


def _flip(cause: Literal["difference", "uncertainty", "sigma"], value: float, limit: float, becomes: Verdict) -> Flip:
    distance = abs(value - limit)
    return Flip(cause, distance, distance / abs(limit) if limit else math.inf, becomes)


def _nearest(flips: list[Flip]) -> Flip:
    return min(flips, key=lambda flip: flip.distance)
