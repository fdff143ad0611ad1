"""How often the code outcome of the four boxes holds when the runs are drawn again at random."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from statistics import NormalDist
from typing import Any

import numpy as np

from vva.assessment.check import Context
from vva.assessment.result import ChannelResult, Comparison, ConditionResult, Outcome
from vva.checks.seaway.code_criteria import overall, partitioned
from vva.checks.seaway.estimates import BothSides, Side
from vva.checks.seaway.settings import critical_channels, mean_channels
from vva.project.definition import Channel
from vva.support.digests import fingerprint_of
from vva_analysis.acceptance import BoxLimits, ChannelComparison, Tally, code_outcome
from vva_analysis.acceptance.many import CODES, FAIL, NULL, PASS, Codes, shifted_outcomes
from vva_analysis.motions.record import Floats
from vva_analysis.motions.resampling import RunSummaries, drawn_runs, resampled_shifts

DRAWS = 1000
_ZERO = ord("0")
Limits = Callable[[Context[Any], Channel], BoxLimits]


def outcome_shares(context: Context[Any], results: Sequence[ConditionResult]) -> dict[str, float]:
    digits = {result.id: np.frombuffer(result.drawn.encode(), np.uint8) for result in results if result.drawn}
    drawn = {name: np.broadcast_to(codes - _ZERO, DRAWS) for name, codes in digits.items()}
    limits = context.thresholds()

    @cache
    def judged(*counts: int) -> Outcome:
        return code_outcome(Tally(*counts), pass_percent=limits.pass_percent, fail_percent=limits.fail_percent)

    domains = []
    for partition, _, members in partitioned(context):
        if partition is None or partition in context.settings.require_each:
            codes = np.array([drawn[c.id] for c in members if c.id in drawn]).reshape(-1, DRAWS)
            domains.append(list(map(judged, *((codes == code).sum(axis=0).tolist() for code in (PASS, FAIL, NULL)))))
    counts = Counter(overall(whole, parts) for whole, *parts in zip(*domains, strict=True))
    return {outcome: count / DRAWS for outcome, count in counts.most_common()}


def drawn_outcomes(context: Context[Any], result: ConditionResult, both: BothSides, limits_of: Limits) -> str:
    """The code of a condition's outcome in each draw, as a digit; or just one digit, if all draws agree."""
    confidence, rare = context.thresholds().confidence_percent / 100, context.settings.rare
    motions, means = critical_channels(context), mean_channels(context)
    # The same seed for every channel draws the same runs for them all.
    moved = [_shifts(sides, (result.id, number), confidence, rare) for number, sides in enumerate(both)]
    codes = []
    for channel, motion in zip(motions, result.channels, strict=True):
        sides, shifts = [source[channel.name] for source in both], [source[channel.name] for source in moved]
        codes.append(_motion(context, channel, motion, sides, shifts, limits_of(context, channel)))
    for channel, mean in zip(means, result.means, strict=True):
        codes.append(_mean(context, channel, mean, [source[channel.name] for source in moved]))
    digits = bytes((np.max(codes, axis=0) + _ZERO).astype(np.uint8)).decode()
    return digits if len(set(digits)) > 1 else digits[0]


def _shifts(
    sides: Mapping[str, Side], seed: tuple[str, int], confidence: float, rare: bool
) -> dict[str, dict[str, Floats]]:
    """By channel. Where there is one run or a ready statistic, the draws come from its sampling interval instead."""
    shifts = {}
    by_count: dict[int, dict[str, RunSummaries]] = defaultdict(dict)
    for name, side in sides.items():
        if side.by_run and len(side.by_run["rows"]) > 1:
            by_count[len(side.by_run["rows"])][name] = RunSummaries(**side.by_run)
        else:
            normal = _generator(seed).standard_normal(DRAWS) / NormalDist().inv_cdf((1 + confidence) / 2)
            shifts[name] = {key: normal * np.where(normal > 0, e.above, e.below) for key, e in side.sampled.items()}
    for count, channels in by_count.items():
        taken = drawn_runs(count, draws=DRAWS, rng=_generator(seed))
        shifts |= zip(channels, resampled_shifts(list(channels.values()), taken, with_a90=rare), strict=True)
    return shifts


def _generator(seed: tuple[str, int]) -> np.random.Generator:
    return np.random.default_rng(int(fingerprint_of(seed)[:16], 16))


def _motion(
    context: Context[Any],
    channel: Channel,
    found: ChannelResult,
    sides: Sequence[Side],
    shifts: Sequence[dict[str, Floats]],
    limits: BoxLimits,
) -> Codes:
    if found.difference is None:
        return np.full(DRAWS, CODES[found.outcome])
    (statistic,), (model, simulation) = context.settings.statistics, shifts
    known = all("std" in side.estimates for side in sides)
    deviations = [side.estimates["std"].value + by["std"] for side, by in zip(sides, shifts, strict=True) if known]
    if context.thresholds(channel.name).box_1_upper_limit == "require":
        deviations = [std + side.estimates["std"].above for std, side in zip(deviations, sides, strict=False)]
    codes = shifted_outcomes(
        ChannelComparison("null", (False, False, False, found.boxes[3]), found.difference),
        shifts=simulation[statistic] - model[statistic],
        larger_std=np.maximum(*deviations) if known else None,
        limits=limits,
        box_1_needs_box_4=context.thresholds(channel.name).box_1_needs_box_4,
    )
    return np.maximum(codes, NULL) if any(side.bar for side in sides) else codes


def _mean(context: Context[Any], channel: Channel, found: Comparison, shifts: Sequence[dict[str, Floats]]) -> Codes:
    if found.difference is None:
        return np.full(DRAWS, CODES[found.outcome])
    tolerance = context.thresholds().mean_tolerance(channel.key)
    differences = found.difference.value + shifts[1]["mean"] - shifts[0]["mean"]
    return np.where(np.abs(differences) <= tolerance * (1 + 1e-9), PASS, FAIL)
