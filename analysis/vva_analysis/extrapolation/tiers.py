"""Validation of an extrapolation in three tiers (ITTC 7.5-02-01-11; Smith and Zuzick 2015)."""

import math
import statistics
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Literal

from vva_analysis.estimate import Estimate

Rule = Literal["ittc", "2015"]
TierOutcome = Literal["pass", "within-allowance", "fail", "not-assessed"]


@dataclass(frozen=True, kw_only=True)
class TierRule:
    """The 2015 rule asks that `capture` of the intervals hold the true value itself, with no upper bound or
    allowance.

    With `upper_within`, the upper limit is judged alone. It must not lie below the true value, and on average it may be
    at most so many times that value (Smith and Zuzick, §5).
    """

    rule: Rule = "ittc"
    confidence: float = 0.95
    allowance: float = 0.05
    capture: float = 0.9
    upper_within: float | None = None


@dataclass(frozen=True)
class Tier2:
    successes: tuple[bool, ...]
    passing_rate: float
    bounds: tuple[float, float]
    outcome: TierOutcome
    too_conservative: bool = False


@dataclass(frozen=True)
class Conservatism:
    """How the upper limits and the estimates stand to the true value, over the data sets."""

    distance_per_s: float
    distance_ratio: float
    median_ratio: float
    share_above: float


def tier_1(extrapolated: Estimate | None, true: Estimate, rule: Rule = "ittc") -> bool:
    """A data set that gave no estimate is a miss: leaving it out would flatter the method."""
    low, high = (true.low, true.high) if rule == "ittc" else (true.value, true.value)
    return extrapolated is not None and extrapolated.low <= high and extrapolated.high >= low


def passing_bounds(count: int, confidence: float, *, one_sided: bool = False) -> tuple[Fraction, Fraction]:
    """The binomial quantiles between which the passing rate of honest intervals falls (eq. 4).

    One limit of an interval claims to miss half as often as the two together.
    """
    claimed = (1 + confidence) / 2 if one_sided else confidence
    logs = (
        math.lgamma(count + 1) - math.lgamma(k + 1) - math.lgamma(count - k + 1)
        + k * math.log(claimed) + (count - k) * math.log1p(-claimed)
        for k in range(count + 1)
    )  # fmt: skip
    cumulative = list(accumulate(map(math.exp, logs)))
    low, high = (next((k for k, p in enumerate(cumulative) if p >= (1 + s * confidence) / 2), count) for s in (-1, 1))
    return Fraction(low, count), Fraction(count if one_sided else high, count)


def tier_2(extrapolated: Sequence[Estimate | None], true: Estimate, rule: TierRule) -> Tier2:
    """With no events behind the true value, any low enough interval would succeed, so nothing is assessed."""
    successes = tuple(tier_1(estimate, true, rule.rule) for estimate in extrapolated)
    if rule.upper_within:
        successes = tuple(estimate is not None and estimate.high >= true.value for estimate in extrapolated)
    if not successes:
        return Tier2((), 0.0, (0.0, 1.0), "not-assessed")
    rate = Fraction(sum(successes), len(successes))
    low, high, allowance = _exact(rule.capture), Fraction(1), Fraction(0)
    if rule.rule == "ittc":
        low, high = passing_bounds(len(successes), rule.confidence, one_sided=bool(rule.upper_within))
        allowance = _exact(rule.allowance)
    outcome: TierOutcome = (
        "pass" if low <= rate <= high else "within-allowance" if low - allowance <= rate <= high + allowance else "fail"
    )
    highs = [estimate.high for estimate in extrapolated if estimate]
    too_high = bool(rule.upper_within and highs and statistics.fmean(highs) > rule.upper_within * true.value)
    outcome = "not-assessed" if true.value <= 0 else "fail" if too_high else outcome
    return Tier2(successes, float(rate), (float(low), float(high)), outcome, too_high)


def tier_3(outcomes: Iterable[tuple[Hashable, TierOutcome]], *, together: bool = False) -> tuple[int, int, int]:
    """The numbers accepted, failed and not assessed, of motions by their conditions. `together` counts conditions."""
    units: dict[Hashable, set[TierOutcome]] = {}
    for index, (condition, outcome) in enumerate(outcomes):
        units.setdefault(condition if together else index, set()).add(outcome)
    failed = sum("fail" in unit for unit in units.values())
    unknown = sum("not-assessed" in unit and "fail" not in unit for unit in units.values())
    return len(units) - failed - unknown, failed, unknown


def conservatism(extrapolated: Sequence[Estimate], true_value: float) -> Conservatism:
    upper = statistics.fmean(estimate.high for estimate in extrapolated)
    return Conservatism(
        distance_per_s=upper - true_value,
        distance_ratio=upper / true_value,
        median_ratio=statistics.median(estimate.value for estimate in extrapolated) / true_value,
        share_above=statistics.fmean(estimate.value > true_value for estimate in extrapolated),
    )


def shooting_distance(*, level: float, threshold: float) -> float:
    """How far the extrapolation reaches, as a multiple of its mean threshold."""
    return (level - threshold) / threshold


def _exact(share: float) -> Fraction:
    return Fraction(share).limit_denominator(10**6)
