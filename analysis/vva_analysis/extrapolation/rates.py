"""What every extrapolation shares: the rate at its threshold, and its result."""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Literal

from scipy.special import gammaincinv

from vva_analysis.estimate import Estimate

Limits = Literal["ittc", "exact"]


@dataclass(frozen=True, kw_only=True)
class Extrapolation:
    """`counted` means that the target was not above the threshold, so that the rate was counted, not extrapolated.

    `rate_per_s` has the published limits. Only EPOT and split-time have an `exact_high` beside them.
    """

    rate_per_s: Estimate
    threshold: float
    tail_size: int
    counted: bool = False
    warnings: tuple[str, ...] = ()
    exact_high: float = 0.0

    def rate_with(self, limits: Limits) -> Estimate:
        """The lower limit stays as published, and the upper never falls, so no estimate that errs high is forgiven."""
        rate = self.rate_per_s
        return replace(rate, high=max(rate.high, self.exact_high)) if limits == "exact" else rate


def factor_quantile(confidence: float) -> float:
    """For each of two factors whose product is to have `confidence`: 2.236 at 95% (ITTC eq. 20)."""
    return NormalDist().inv_cdf((1 + math.sqrt(confidence)) / 2)


def count_variance(count: int, *, exposure_s: float, dt_s: float) -> float:
    """Binomial, with one trial for each time step. ITTC eq. 17 prints the number of trials upside down."""
    return count * (1 - count * dt_s / exposure_s)


def rate_beyond(share: Estimate, *, count: int, exposure_s: float, dt_s: float, confidence: float) -> Estimate:
    """The rate of `count` crossings of a threshold, times the `share` of them that reach the target (eqs. 18,
    19, 36).
    """
    spread = factor_quantile(confidence) * math.sqrt(max(0, count_variance(count, exposure_s=exposure_s, dt_s=dt_s)))
    return Estimate(
        count / exposure_s * share.value,
        max(0, count - spread) / exposure_s * share.low,
        (count + spread) / exposure_s * share.high,
    )


def exact_upper_limit(distance: float, *, mean_excess: float, size: int, exposure_s: float, confidence: float) -> float:
    """Of the rate at `distance` beyond the threshold of an exponential tail.

    As eqs. 19 and 36, but with the chi-square limit on the scale and the Poisson limit on the count in place of normal
    ones, which are too low in a small tail. One of the `size` values may be the threshold, and so no excess.
    """
    tail = (1 - math.sqrt(confidence)) / 2
    scale = size * mean_excess / float(gammaincinv(size - 1, tail))
    return float(gammaincinv(size + 1, 1 - tail)) / exposure_s * math.exp(-distance / scale)


def probability_within(rate_per_s: Estimate, *, exposure_s: float) -> Estimate:
    """Of at least one event, if events are a Poisson process."""
    return Estimate(*(-math.expm1(-rate * exposure_s) for rate in (rate_per_s.value, rate_per_s.low, rate_per_s.high)))
