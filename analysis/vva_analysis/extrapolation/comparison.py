"""An extrapolated rate of a simulation against that of a model test (Smith and Zuzick 2015, §4.1)."""

import math
from dataclasses import dataclass
from typing import Literal

from vva_analysis.estimate import Estimate, difference


@dataclass(frozen=True)
class RateComparison:
    """`ratio` is simulation over model. There is none if either interval reaches down to zero."""

    ratio: Estimate | None
    overlap: bool
    outcome: Literal["pass", "fail", "null"]


def compare_rates(*, simulation: Estimate, model: Estimate, factor: float) -> RateComparison:
    """Overlap gets easier as the data get fewer, so a pass needs the ratio's whole interval within `factor` of 1.

    Intervals that lie apart are a fail only if the estimates differ by more than that factor too.
    """
    ratio = None
    if min(simulation.low, model.low) > 0:
        logs = difference(simulation=_logarithm(simulation), model=_logarithm(model))
        ratio = Estimate(*(math.exp(min(700, log)) for log in (logs.value, logs.low, logs.high)))
    overlap = simulation.low <= model.high and model.low <= simulation.high
    if ratio and 1 / factor < ratio.low and ratio.high < factor:
        return RateComparison(ratio, overlap, "pass")
    smaller, larger = sorted((simulation.value, model.value))
    return RateComparison(ratio, overlap, "fail" if not overlap and larger > factor * smaller else "null")


def _logarithm(rate: Estimate) -> Estimate:
    return Estimate(math.log(rate.value), math.log(rate.low), math.log(rate.high))
