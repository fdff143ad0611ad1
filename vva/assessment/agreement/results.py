"""A result, down to the estimates of each comparison."""

from collections.abc import Sequence

from vva.assessment.agreement.exhibits import figures, tables
from vva.assessment.agreement.parts import Disagreement, Found, limits, near, numbers, same, text, texts, tolerance_of
from vva.assessment.result import ChannelResult, CheckResult, Comparison, ConditionResult

# numpy may change its random streams. The shares of two sets of 1,000 draws differ by 0.022 at most, as one σ.
_CHANCE = 0.1


def disagreements(old: CheckResult, new: CheckResult, *, negligible: float) -> Found:
    """A difference below `negligible` is rounding, whatever the size of the numbers."""
    yield from same("outcome", old.outcome, new.outcome)
    yield from same("fingerprint", old.fingerprint, new.fingerprint)
    yield from same("the number of reservations", len(old.reservations), len(new.reservations))
    yield from same("the list of conditions", [c.id for c in old.conditions], [c.id for c in new.conditions])
    for before, after in zip(old.conditions, new.conditions, strict=False):
        yield from _condition(before, after, negligible)
    for outcome in sorted({*old.resampled, *new.resampled}):
        shares = old.resampled.get(outcome, 0), new.resampled.get(outcome, 0)
        yield from near(f"the resampled share of {outcome}", *shares, _CHANCE)
    yield from text("reason", old.reason, new.reason, negligible)
    yield from texts("reservations", old.reservations, new.reservations, negligible)
    yield from texts("warnings", old.warnings, new.warnings, negligible)
    # Advice quotes the shares.
    if old.resampled == new.resampled:
        yield from texts("advice", old.advice, new.advice, negligible)
    yield from tables(old.tables, new.tables, negligible)
    yield from figures(old.figures, new.figures, negligible)


def _condition(old: ConditionResult, new: ConditionResult, negligible: float) -> Found:
    yield from same(f"{old.id} outcome", old.outcome, new.outcome)
    before, after = ({_name(c): c for c in (*result.channels, *result.means)} for result in (old, new))
    for name in after | before:
        place = f"{old.id} {name}"
        if name not in after:
            yield Disagreement("substance", place, "given", "absent")
        elif name not in before:
            # A later release may report an index that it does not judge.
            unjudged = after[name].outcome == "not-assessed"
            yield Disagreement("layout" if unjudged else "substance", place, "absent", "given")
        else:
            yield from _comparison(place, before[name], after[name], negligible)
    for code in sorted({*old.drawn, *new.drawn}):
        recorded, now = (result.drawn.count(code) / max(1, len(result.drawn)) for result in (old, new))
        yield from near(f"{old.id} resampled share", recorded, now, _CHANCE)
    yield from text(f"{old.id} reason", old.reason, new.reason, negligible)


def _name(comparison: Comparison) -> str:
    return getattr(comparison, "key", "") or f"{comparison.statistic} of {comparison.name}"


def _comparison(place: str, old: Comparison, new: Comparison, negligible: float) -> Found:
    yield from same(f"{place} outcome", old.outcome, new.outcome)
    yield from same(f"{place} unit", old.unit, new.unit)
    # A channel whose limit is tiny has more decimals.
    negligible = min(negligible, 10.0 ** (-3 - new.decimals))
    # A difference is as exact as the two sides are, however small it is itself.
    tolerance = tolerance_of([*limits(new.model), *limits(new.simulation), *_margins(new)], negligible)
    for side in ("model", "simulation", "difference"):
        yield from numbers(f"{place} {side}", limits(getattr(old, side)), limits(getattr(new, side)), tolerance)
    yield from numbers(f"{place} margins", _margins(old), _margins(new), tolerance)
    yield from text(f"{place} reason", old.reason, new.reason, negligible)
    yield from texts(f"{place} advice", _advice(old), _advice(new), negligible)
    if isinstance(old, ChannelResult) and isinstance(new, ChannelResult):
        yield from same(f"{place} boxes", old.boxes, new.boxes)
        yield from text(f"{place} evidence", old.evidence, new.evidence, negligible)
        yield from texts(f"{place} warnings", old.warnings, new.warnings, negligible)
        yield from texts(f"{place} cells", old.cells, new.cells, negligible)
        # Whether repeats that agree have an uncertainty to test at all is a matter of rounding.
        for before, after in zip(old.findings, new.findings, strict=False):
            yield from same(f"{place} '{before.title}'", before.met, after.met)
            yield from text(f"{place} '{before.title}'", before.text, after.text, negligible)


def _advice(comparison: Comparison) -> list[str]:
    advice = comparison.advice
    return [advice.flip, advice.remedy, f"{advice.flip_share or 0:.3f} {advice.times or 0:.1f}"] if advice else []


def _margins(comparison: Comparison) -> Sequence[float]:
    return getattr(comparison, "margins", None) or ()
