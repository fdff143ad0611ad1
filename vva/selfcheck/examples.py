"""Figures that the sources print, and answers known by analysis, each beside what vva computes here."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from vva.assessment.result import Outcome
from vva.support.words import scientific
from vva_analysis.acceptance import BoxLimits, Tally, code_outcome, four_box
from vva_analysis.elemental.decay import free_swings, roll_decay
from vva_analysis.estimate import Estimate
from vva_analysis.extrapolation.epot import pareto_rate
from vva_analysis.extrapolation.exponential import exponential_rate
from vva_analysis.extrapolation.rates import count_variance, factor_quantile
from vva_analysis.extrapolation.tiers import TierRule, passing_bounds, shooting_distance, tier_2
from vva_analysis.motions import Record, condition_statistics

_EXTRAPOLATION, _TIERS = "ITTC 7.5-02-07-04.6, Appendix A", "ITTC 7.5-02-01-11"
_EXPOSURE = {"exposure_s": 141_600, "dt_s": 0.5}
# Threshold, size, scale and rate in Table A2.
_SPLIT_TIME = (
    (0.616, 13, 0.058, 1.27e-7),
    (0.515, 49, 0.062, 1.34e-7),
    (0.518, 45, 0.064, 1.63e-7),
    (0.604, 13, 0.070, 3.19e-7),
)
# Passing percentages of the logarithm interval, in Table 1 of Smith and Zuzick (2015).
_LOGARITHM = (84, 94, 86, 91, 97, 98, 96, 94, 98, 94, 90, 100, 91, 97, 86, 99, 94, 86, 96, 92, 94, 88, 96)


@dataclass(frozen=True)
class Finding:
    subject: str
    source: str
    expected: str
    found: str
    outcome: Outcome


def worked_examples() -> Iterator[Finding]:
    yield from _analytic()
    yield from _criteria()
    yield from _extrapolation()
    yield from _tiers()


def _near(subject: str, source: str, expected: float, found: float, within: float) -> Finding:
    shown = f"{scientific(expected, digits=6)} ± {scientific(within, digits=1)}"
    outcome: Outcome = "pass" if abs(found - expected) <= within else "fail"
    return Finding(subject, source, shown, scientific(found, digits=6), outcome)


def _same(subject: str, source: str, expected: str, found: str) -> Finding:
    return Finding(subject, source, expected, found, "pass" if found == expected else "fail")


def _analytic() -> Iterator[Finding]:
    time = np.arange(0, 1200, 0.05)
    sine = condition_statistics([Record(2 + 3 * np.sin(2 * np.pi * time / 12), 0.05)])
    yield _near("σ of a sine of amplitude 3", "analytic", 3 / math.sqrt(2), sine.std.value, 1e-6)
    yield _near("A90 of the same sine", "analytic", 3, sine.a90.value if sine.a90 else 0, 1e-6)
    time, ratio, frequency = time[time < 150], 0.05, 2 * math.pi / 12
    damped = frequency * math.sqrt(1 - ratio**2)
    decay = roll_decay(free_swings(10 * np.exp(-ratio * frequency * time) * np.cos(damped * time), 0.05))
    yield _near("Period of a linear roll decay (s)", "analytic", 2 * math.pi / damped, decay.period_s, 0.01)
    yield _near("Its damping ratio", "analytic", ratio, decay.damping_ratio, 5e-4)


def _criteria() -> Iterator[Finding]:
    source = "Reed and Zuzick (2015), §4.3"
    limits = BoxLimits(small_motion=5, over_margin=3, under_margin=2, uncertainty=5)
    for subject, model, simulation, within, expected in (
        ("very small motions", 1, 4.5, 0.1, "pass"),
        ("2.5% of the limit over", 20, 22.5, 0.1, "pass"),
        ("2.5% of the limit under", 20, 17.5, 0.1, "fail"),
        ("equal, but ±4% on each side", 20, 20, 4, "null"),
    ):
        first, second = (Estimate(value, value - within, value + within) for value in (model, simulation))
        found = four_box(model=first, simulation=second, standard_deviations=(model, simulation), limits=limits)
        yield _same(f"Four boxes: {subject}", source, expected, found.outcome)
    for tally, expected in ((Tally(7, 3, 0), "pass"), (Tally(6, 4, 0), "fail"), (Tally(6, 2, 2), "review")):
        subject = f"Code criteria: {tally.passed} pass, {tally.failed} fail, {tally.null} null"
        yield _same(subject, "Reed and Zuzick (2015), Table 3", expected, code_outcome(tally))


def _extrapolation() -> Iterator[Finding]:
    def epot(target: float) -> float:
        return pareto_rate(target, threshold=15.68, shape=0.121, size=112, exposure_s=141_600, dt_s=0.5).value

    yield _near("EPOT: quantile for √0.95", _EXTRAPOLATION, 2.236, factor_quantile(0.95), 5e-4)
    yield _near("EPOT: rate at the threshold (1/s)", _EXTRAPOLATION, 7.91e-4, epot(15.68), 5e-7)
    yield _near("EPOT: variance of the count", _EXTRAPOLATION, 111.956, count_variance(112, **_EXPOSURE), 5e-4)
    yield _near("EPOT: rate at 50° (1/s)", _EXTRAPOLATION, 5.46e-8, epot(50), 3e-10)
    for threshold, size, scale, rate in _SPLIT_TIME:
        # The scale is printed to two figures: the printed rate must lie between those of the values that round to it.
        low, high = (
            exponential_rate(1, threshold=threshold, scale=scale + half, scale_variance=0, size=size, **_EXPOSURE).value
            for half in (-5e-4, 5e-4)
        )
        subject = f"Split-time: rate from threshold {threshold} (1/s)"
        found = f"{scientific(low)} to {scientific(high)}"
        yield Finding(subject, _EXTRAPOLATION, scientific(rate), found, "pass" if low < rate < high else "fail")


def _tiers() -> Iterator[Finding]:
    def judged(successes: int, count: int, rule: TierRule) -> str:
        estimates = [Estimate(1, 0.5, 2)] * successes + [None] * (count - successes)
        return tier_2(estimates, Estimate(1, 0.9, 1.1), rule).outcome

    for count, bounds in ((50, "0.88 to 1.00"), (100, "0.90 to 0.99"), (200, "0.92 to 0.98")):
        found = " to ".join(f"{float(bound):.2f}" for bound in passing_bounds(count, 0.95))
        yield _same(f"Tier 2: bounds for {count} data sets", _TIERS, bounds, found)
    for successes, expected in ((43, "within-allowance"), (47, "pass")):
        yield _same(f"Tier 2: {successes} of 50 succeed", _TIERS, expected, judged(successes, 50, TierRule()))
    accepted = sum(judged(percent, 100, TierRule(rule="2015")) == "pass" for percent in _LOGARITHM)
    source = "Smith and Zuzick (2015), Table 1"
    yield _same("Motions accepted by the logarithm interval", source, "18 of 23", f"{accepted} of {len(_LOGARITHM)}")
    yield _near("Shooting distance to 15° of roll", source, 1.159, shooting_distance(level=15, threshold=6.947), 5e-4)
