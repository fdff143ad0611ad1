"""Extrapolated rates of simulation and model test, side by side: their outcome, table and figure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from vva.assessment.result import (
    Cell,
    CheckResult,
    ConditionOutcome,
    ConditionResult,
    Outcome,
    Plot,
    PlotFigure,
    Series,
    Table,
)
from vva.checks.rare_events.short_data import UNJUSTIFIED, justified
from vva.support.words import counted, duration, listing, scientific, sentence
from vva_analysis.estimate import Estimate
from vva_analysis.extrapolation.comparison import RateComparison, compare_rates

SIDES = ("model test", "simulation")
_DECADES_SHOWN = 6


@dataclass(frozen=True)
class Side:
    """`obstacle` says why there is no rate. `faults` bar a pass, and `shortfalls` limit what one means."""

    rate: Estimate | None = None
    printed: Estimate | None = None
    exposure_s: float = 0.0
    threshold: float | None = None
    is_short: bool = False
    obstacle: str = ""
    faults: tuple[str, ...] = ()
    shortfalls: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Pair:
    """`factor` is that by which the two rates may differ. Loose files have no `name`."""

    name: str
    model: Side
    simulation: Side
    factor: float

    @property
    def sides(self) -> list[tuple[str, Side]]:
        return list(zip(SIDES, (self.model, self.simulation), strict=True))

    @property
    def comparison(self) -> RateComparison | None:
        model, simulation = self.model.rate, self.simulation.rate
        return compare_rates(simulation=simulation, model=model, factor=self.factor) if model and simulation else None

    @property
    def verdict(self) -> tuple[ConditionOutcome, str]:
        found, allowed = self.comparison, f"a factor of {self.factor:g}"
        if not found:
            why = "; ".join(f"in the {name}, {side.obstacle}" for name, side in self.sides if side.obstacle)
            return "null" if self.model.exposure_s else "not-assessed", why
        finding = "an interval reaches down to zero, so the ratio of the rates has no bounds"
        if found.ratio:
            finding = f"the simulation's rate is {with_limits(found.ratio, digits=2)} times the model test's"
        if found.outcome == "fail":
            return "fail", f"{finding}; the intervals do not overlap, and the rates differ by more than {allowed}"
        if found.outcome == "null":
            overlap = "overlap, but are" if found.overlap else "do not overlap, and are"
            return "null", f"{finding}; the intervals {overlap} too wide to show agreement within {allowed}"
        if faults := [f"in the {name}, {fault}" for name, side in self.sides for fault in side.faults]:
            return "null", f"{finding}, but {'; '.join(faults)}"
        return "pass", f"{finding}, within {allowed}"


def with_limits(estimate: Estimate, *, digits: int = 3) -> str:
    return "{} ({} to {})".format(
        *(scientific(x, digits=digits) for x in (estimate.value, estimate.low, estimate.high))
    )


def result_of(pairs: Sequence[Pair], *, level: str, justification: str | None) -> CheckResult:
    """Every condition must pass, so that leaving one out cannot help. `level` is the target, in words."""
    conditions = tuple(ConditionResult(id=p.name, outcome=p.verdict[0], reason=sentence(p.verdict[1])) for p in pairs)
    if all(condition.outcome == "not-assessed" for condition in conditions):
        reason = conditions[0].reason if conditions else "There is no condition."
        return CheckResult(outcome="not-assessed", reason=reason, conditions=conditions)
    named = {o: [c.id for c in conditions if c.outcome == o] for o in ("pass", "fail", "null", "not-assessed")}
    outcome: Outcome = "fail" if named["fail"] else "pass" if len(named["pass"]) == len(pairs) else "review"
    reason = f"The rates of reaching {level} agree within a factor of {pairs[0].factor:g} in {len(named['pass'])} of "
    reason += f"{counted(len(pairs), 'condition')}; all must. Nothing is shown beyond that level."
    for key, words in (("fail", "They differ in"), ("null", "Undecided:"), ("not-assessed", "No model test:")):
        reason += f" {words} {listing(named[key])}." if named[key] else ""
    reservations = list(_notes(pairs, "shortfalls"))
    if any(side.is_short for pair in pairs for _, side in pair.sides):
        if justification:
            reservations.append(justified(justification))
        elif outcome == "pass":
            outcome, reason = "review", f"{UNJUSTIFIED} {reason}"
    return CheckResult(
        outcome=outcome,
        reason=reason,
        reservations=tuple(reservations),
        warnings=tuple(_notes(pairs, "warnings")),
        tables=tuple(_tables(pairs, level)),
        figures=tuple(_figures(pairs, level)),
        conditions=conditions,
    )


def _notes(pairs: Sequence[Pair], kind: str) -> Iterator[str]:
    names: dict[tuple[str, str], list[str]] = {}
    for pair in pairs:
        for source, side in pair.sides:
            for note in getattr(side, kind):
                names.setdefault((source, note), []).append(pair.name)
    for (source, note), these in names.items():
        yield f"In the {source}{f' of {listing(these)}' if any(these) else ''}, {note}."


def _tables(pairs: Sequence[Pair], level: str) -> Iterator[Table]:
    def row(pair: Pair) -> tuple[str | Cell, ...]:
        found = pair.comparison
        rates = (with_limits(side.rate, digits=2) if side.rate else "" for _, side in pair.sides)
        ratio = with_limits(found.ratio, digits=2) if found and found.ratio else ""
        overlap = "" if not found else "yes" if found.overlap else "no"
        return pair.name, *rates, ratio, overlap, Cell(outcome=pair.verdict[0])

    yield Table(
        title=f"Extrapolated rates of reaching {level}",
        columns=("Condition", "Model test (1/s)", "Simulation (1/s)", "Ratio", "Overlap", "Outcome"),
        rows=tuple(map(row, pairs)),
        note="The ratio is simulation over model test, so below 1 the simulation errs on the unsafe side.",
    )
    rows = tuple(
        (
            ", ".join(filter(None, (p.name, name))),
            duration(side.exposure_s),
            f"{side.threshold:.3g}",
            with_limits(side.printed, digits=2),
        )
        for p in pairs
        for name, side in p.sides
        if side.printed
    )
    if rows:
        columns = ("Data", "Exposure", "Threshold", "With the published limits (1/s)")
        note = "Before any uncertainty of the instrument or the condition is added."
        yield Table(title="The fitted tails", columns=columns, rows=rows, note=note, detail=len(pairs) > 6)


def _figures(pairs: Sequence[Pair], level: str) -> Iterator[PlotFigure]:
    rates = [(n, name, side.rate) for n, pair in enumerate(pairs) for name, side in pair.sides if side.rate]
    if not (floor := max((rate.high for _, _, rate in rates), default=0) / 10**_DECADES_SHOWN):
        return
    series = []
    for source, shift in zip(SIDES, (-0.1, 0.1), strict=True):
        own = {n + shift: rate for n, name, rate in rates if name == source}
        spans = tuple((max(rate.low, floor), max(rate.high, floor)) for rate in own.values())
        series.append(Series.of(source, [(x, max(rate.value, floor)) for x, rate in own.items()], spans=spans))
    names = tuple(pair.name for pair in pairs)
    plot = Plot.of("Extrapolated rates", "Condition", "Rate (1/s)", series, log_y=True, x_names=names)
    note = f"Values more than {_DECADES_SHOWN} powers of ten below the highest are drawn at the edge."
    yield PlotFigure(title=f"Rates of reaching {level}, in model test and simulation", note=note, plots=(plot,))
