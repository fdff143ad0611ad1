"""Advice under the four boxes: the time that a null needs, and how firm an outcome is. It decides nothing."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from vva.assessment.check import Context
from vva.assessment.result import Advice, Cell, CheckResult, Comparison, ConditionResult, Table
from vva.checks.seaway.comparer import Pair
from vva.support.words import counted, duration, listing, significant, with_unit
from vva_analysis.acceptance import BoxLimits, ChannelComparison, Tally, code_outcome
from vva_analysis.acceptance.slack import nearest_flip, times_needed, with_more_time
from vva_analysis.estimate import Estimate, widen

Judge = Callable[[Estimate, Estimate], ChannelComparison]

_CAUSES = {"difference": "the difference", "uncertainty": "the uncertainty", "sigma": "the larger σ"}
_BECOMES = {"pass": "pass", "fail": "fail", "null": "be null"}
_OUTCOMES = {"pass": "passes", "fail": "fails", "review": "is left for review"}
_NAMED = 3
_ROWS_IN_THE_BODY = 12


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
        sizes = {"instrument": instrument, "condition": condition}
        parts = [f"{name} uncertainty of ±{_amount(pair, size)}" for name, size in sizes.items() if size]
        causes = parts[:1] if instrument >= limit else parts
        verb = "exceed" if len(causes) > 1 else "exceeds"
        why = f"the {listing(causes)} alone {verb}" if causes else "nothing can be below"
        return f"No amount of time would help: {why} the limit of {_amount(pair, limit)}.", None
    added = [
        f"{duration((both - 1) * side.exposure_s)} more {name}"
        for side, name in zip(sides, ("testing", "simulation"), strict=True)
        if side.exposure_s
    ]
    words = f"{both:g} times the exposure on both sides" + (f" ({listing(added)})" if added else "")
    alone = {"model test": needed(more_simulation=False), "simulation": needed(more_model=False)}
    for side, (name, times) in zip(sides, alone.items(), strict=True):
        if times and times <= 100:
            words += f", or {times:g} times in the {name} alone"
            words += f" ({duration((times - 1) * side.exposure_s)} more)" if side.exposure_s else ""
    then = judge(widen(with_more_time(model, both), fixed), with_more_time(pair.simulation, both)).outcome
    return f"{words}. If the difference stayed, it would then {_BECOMES[then]}.", both


def _amount(pair: Pair, value: float) -> str:
    return with_unit(significant(value), pair.channel.unit)


def advised(context: Context[Any], result: CheckResult) -> CheckResult:
    from vva.checks.seaway.resampling import DRAWS, outcome_shares

    assessed = [condition for condition in result.conditions if condition.channels]
    shares = outcome_shares(context, result.conditions)
    held = _percent(shares.get(result.outcome, 0))
    firmness = f"With the data drawn again at random {DRAWS:,} times, this outcome holds in {held} of the draws"
    others = [f"{_OUTCOMES[other]} in {_percent(share)}" for other, share in shares.items() if other != result.outcome]
    firmness += f"; the code {listing(others)}." if others else "."
    advice = (_margin(context, assessed), firmness, *_nulls(assessed))
    tables = (*result.tables, *_remedies(context, assessed), _nearness(context, assessed))
    return result.model_copy(update={"advice": advice, "resampled": shares, "tables": tables})


def _percent(share: float) -> str:
    """Never rounded to certainty."""
    return f"{share:.1%}" if 0 < min(share, 1 - share) < 0.01 else f"{share:.0%}"


def _share(found: Comparison) -> float:
    return found.advice.flip_share if found.advice and found.advice.flip_share is not None else math.inf


def _deciding(result: ConditionResult) -> Comparison:
    """One comparison is enough to lose a pass; to gain one, all that stand in the way must move."""
    return (min if result.outcome == "pass" else max)(result.causes, key=_share)


def _margin(context: Context[Any], results: Sequence[ConditionResult]) -> str:
    limits, tally = context.thresholds(), Tally.of(result.outcome for result in results)

    def passes(count: int) -> bool:
        outcome = code_outcome(Tally(count, 0, tally.total - count), pass_percent=limits.pass_percent, fail_percent=100)
        return outcome == "pass"

    needed = next(count for count in range(tally.total + 1) if passes(count))
    passing = tally.passed >= needed
    candidates = sorted((r for r in results if (r.outcome == "pass") == passing), key=lambda r: _share(_deciding(r)))
    nearest = [
        f"{r.id} ({_deciding(r).name}, by {share:.0%} of its limit)"
        for r in candidates[:_NAMED]
        if math.isfinite(share := _share(_deciding(r)))
    ]
    if passing:
        words = f"The whole domain would cease to pass if {counted(tally.passed - needed + 1, 'condition')} did."
    else:
        words = f"The whole domain would pass if {counted(needed - tally.passed, 'more condition')} did."
    verb = "is" if len(nearest) == 1 else "are"
    return f"{words} Nearest to changing {verb} {listing(nearest)}." if nearest else words


def _nulls(results: Sequence[ConditionResult]) -> Iterator[str]:
    times, hopeless, lacking = {}, [], []
    for result in (result for result in results if result.outcome == "null"):
        advice = [cause.advice for cause in result.causes if cause.advice and cause.advice.remedy]
        factors = [given.times for given in advice if given.times]
        if len(advice) < len(result.causes):
            lacking.append(result.id)
        elif len(factors) == len(advice):
            times[result.id] = max(factors)
        else:
            hopeless.append(result.id)
    if times:
        span = " to ".join(dict.fromkeys(f"{value:g}" for value in (min(times.values()), max(times.values()))))
        nulls = counted(len(times), "null condition")
        yield f"{nulls} would meet Box 4 with {span} times the exposure, in test and simulation alike."
    if hopeless:
        why = "instrument or condition uncertainty alone prevents Box 4"
        yield f"In {listing(hopeless)}, {why}: more time would not help."
    if lacking:
        yield f"In {listing(lacking)}, data are missing, too short or doubtful: supply or mend them first."


def _remedies(context: Context[Any], results: Sequence[ConditionResult]) -> Iterator[Table]:
    compared = ((result.id, found) for result in results for found in (*result.channels, *result.means))
    rows = tuple((name, found.name, _need(found)) for name, found in compared if found.outcome == "null")
    if rows:
        yield Table(
            title=f"What would meet Box 4, {context.settings.subject}",
            columns=("Condition", "Channel", "What it needs"),
            rows=rows,
            note="Times are at full scale. Sampling intervals are taken to narrow as the square root of the exposure.",
            advice=True,
            detail=len(rows) > _ROWS_IN_THE_BODY,
        )


def _need(comparison: Comparison) -> str:
    remedy = comparison.advice.remedy if comparison.advice else ""
    return remedy or f"This must be mended first: {comparison.reason}."


def _nearness(context: Context[Any], results: Sequence[ConditionResult]) -> Table:
    rows = []
    for result in sorted(results, key=lambda result: _share(_deciding(result))):
        deciding = _deciding(result)
        change = deciding.advice.flip if deciding.advice else "more or better data"
        share = f"{_share(deciding):.0%}" if math.isfinite(_share(deciding)) else ""
        rows.append((result.id, Cell(outcome=result.outcome), deciding.name, change, share))
    return Table(
        title=f"How near each condition is to another outcome, {context.settings.subject}",
        columns=("Condition", "Outcome", "Deciding channel", "What would change it", "Share of its limit"),
        rows=tuple(rows),
        note="The nearest come first. All else is held as it is.",
        advice=True,
        detail=True,
    )
