"""The quantities of an accuracy report (Reed and Zuzick 2015, §4.4), for one statistic over a set of conditions."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from vva_analysis.acceptance.edges import at_most
from vva_analysis.estimate import Estimate, rescale

CONFIDENCES = (0.9, 0.95, 0.99)
Span = tuple[float, float]


@dataclass(frozen=True)
class Accuracy:
    """The limits of `mean` and `weighted_mean` are means of the limits, at 90%; they are no interval on the mean.

    `lower_limits` and `upper_limits` give, by confidence, the range of that limit over the conditions.
    """

    count: int
    mean: Estimate
    weighted_mean: Estimate
    differences: Span
    lower_limits: dict[float, Span]
    upper_limits: dict[float, Span]


def accuracy(differences: Sequence[Estimate], *, confidence: float = 0.9) -> Accuracy:
    """A weight is the inverse of the interval's length, so differences without any uncertainty take all of it."""
    at = {wanted: [rescale(d, given=confidence, wanted=wanted) for d in differences] for wanted in CONFIDENCES}
    lengths = [d.high - d.low for d in at[0.9]]
    weights = [1 / length for length in lengths] if all(lengths) else [float(not length) for length in lengths]
    return Accuracy(
        len(differences),
        _mean(at[0.9], None),
        _mean(at[0.9], weights),
        _span([d.value for d in differences]),
        {wanted: _span([d.low for d in rescaled]) for wanted, rescaled in at.items()},
        {wanted: _span([d.high for d in rescaled]) for wanted, rescaled in at.items()},
    )


def is_within(difference: float, model: float, *, percent: float = 20) -> bool:
    """Inclusive, and as a share of the model test's value."""
    return at_most(abs(difference), abs(model) * percent / 100)


def _mean(estimates: Sequence[Estimate], weights: Sequence[float] | None) -> Estimate:
    return Estimate(*(fmean([getattr(e, part) for e in estimates], weights) for part in ("value", "low", "high")))


def _span(values: Sequence[float]) -> Span:
    return min(values), max(values)
