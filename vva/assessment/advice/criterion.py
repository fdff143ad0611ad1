"""Advice on a whole four-box criterion, gathered from that on its channels."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from vva.assessment.check import Context
from vva.assessment.result import Cell, CheckResult, Comparison, ConditionResult, Table
from vva.words import counted, listing
from vva_analysis.acceptance import Tally, code_outcome

_NAMED = 3
_ROWS_IN_THE_BODY = 12
_OUTCOMES = {"pass": "passes", "fail": "fails", "review": "is left for review"}


def advised(context: Context[Any], result: CheckResult) -> CheckResult:
    from vva.assessment.advice.resampling import DRAWS, outcome_shares

    assessed = [found for found in result.conditions if found.channels]
    shares = outcome_shares(context, result.conditions)
    others = [
        f"{_OUTCOMES[outcome]} in {_percent(share)}" for outcome, share in shares.items() if outcome != result.outcome
    ]
    held = (
        f"With the data drawn again at random {DRAWS:,} times, this outcome holds in "
        f"{_percent(shares.get(result.outcome, 0))} of the draws"
    )
    sentences = [
        _margin(context, assessed),
        held + f"; the code {listing(others)}" * bool(others) + ".",
        *_nulls(assessed),
    ]
    tables = (*_remedies(context, assessed), _nearness(context, assessed))
    return result.model_copy(
        update={"advice": tuple(sentences), "resampled": shares, "tables": (*result.tables, *tables)}
    )


def _percent(share: float) -> str:
    """Never rounded to certainty."""
    return f"{share:.1%}" if 0 < min(share, 1 - share) < 0.01 else f"{share:.0%}"


def _share(found: Comparison) -> float:
    return found.advice.flip_share if found.advice and found.advice.flip_share is not None else math.inf


def _deciding(result: ConditionResult) -> Comparison:
    """One comparison is enough to lose a pass; to gain one, all that stand in the way must move."""
    own = [found for found in (*result.channels, *result.means) if found.outcome == result.outcome]
    return (min if result.outcome == "pass" else max)(own, key=_share)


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
    words = (
        f"The whole domain would cease to pass if {counted(tally.passed - needed + 1, 'condition')} did."
        if passing
        else f"The whole domain would pass if {counted(needed - tally.passed, 'more condition')} did."
    )
    return words + f" Nearest to changing {'is' if len(nearest) == 1 else 'are'} {listing(nearest)}." * bool(nearest)


def _nulls(results: Sequence[ConditionResult]) -> Iterator[str]:
    times, hopeless, lacking = {}, [], []
    for result in (result for result in results if result.outcome == "null"):
        advice = [found.advice for found in (*result.channels, *result.means) if found.outcome == "null"]
        if not all(own and own.remedy for own in advice):
            lacking.append(result.id)
        elif all(own and own.times for own in advice):
            times[result.id] = max(own.times for own in advice if own and own.times)
        else:
            hopeless.append(result.id)
    if times:
        span = " to ".join(dict.fromkeys(f"{value:g}" for value in (min(times.values()), max(times.values()))))
        yield (
            f"{counted(len(times), 'null condition')} would meet Box 4 with {span} times the "
            "exposure, in test and simulation alike."
        )
    if hopeless:
        yield (
            f"In {listing(hopeless)}, instrument or condition uncertainty alone prevents Box "
            "4: more time would not help."
        )
    if lacking:
        yield f"In {listing(lacking)}, data are missing, too short or doubtful: supply or mend them first."


def _remedies(context: Context[Any], results: Sequence[ConditionResult]) -> Iterator[Table]:
    rows = tuple(
        (
            result.id,
            found.name,
            found.advice.remedy
            if found.advice and found.advice.remedy
            else f"This must be mended first: {found.reason}.",
        )
        for result in results
        for found in (*result.channels, *result.means)
        if found.outcome == "null"
    )
    if rows:
        yield Table(
            title=f"What would meet Box 4, {context.settings.subject}",
            columns=("Condition", "Channel", "What it needs"),
            rows=rows,
            note="Times are at full scale. Sampling intervals are taken to narrow as the square root of the exposure.",
            advice=True,
            detail=len(rows) > _ROWS_IN_THE_BODY,
        )


def _nearness(context: Context[Any], results: Sequence[ConditionResult]) -> Table:
    ranked = sorted(((result, _deciding(result)) for result in results), key=lambda pair: _share(pair[1]))
    return Table(
        title=f"How near each condition is to another outcome, {context.settings.subject}",
        columns=("Condition", "Outcome", "Deciding channel", "What would change it", "Share of its limit"),
        rows=tuple(
            (
                r.id,
                Cell(outcome=r.outcome),
                c.name,
                c.advice.flip if c.advice else "more or better data",
                f"{_share(c):.0%}" * math.isfinite(_share(c)),
            )
            for r, c in ranked
        ),
        note="The nearest come first. All else is held as it is.",
        advice=True,
        detail=True,
    )
