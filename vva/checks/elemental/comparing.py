"""What wave groups, the roll equation and the onsets share: one rule, one table, and the outcome of a condition."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from vva.assessment.result import Cell, ChannelResult, ConditionResult, PlotFigure, Series, Table
from vva.project.run_store import Histories
from vva.project.tables import Run
from vva.support.words import decimals_for, fixed, fixed_apart, sentence, with_symbol, with_unit
from vva_analysis.acceptance import at_most, condition_outcome
from vva_analysis.acceptance.channel import Verdict
from vva_analysis.estimate import Estimate, difference
from vva_analysis.motions.record import Floats
from vva_analysis.nonlinear.brackets import Bracket, Point, bracket, bracket_difference

Records = Sequence[tuple[Run, Histories]]


@dataclass
class Compared:
    """What was found in the runs of one condition. Each of the `doubts` bars a pass, and leaves a fail a fail.

    `data` is for JSON, and `findings` says the chief part of it in words. Both are by source.
    """

    name: str
    sources: set[str]
    quantities: list[ChannelResult] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    reservations: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    figures: list[PlotFigure] = field(default_factory=list)
    data: dict[str, dict[str, Any]] = field(default_factory=dict)
    findings: dict[str, str] = field(default_factory=dict)

    @property
    def place(self) -> str:
        return f" in {self.name}" if self.name else ""

    @property
    def has_both(self) -> bool:
        return len(self.sources) == 2

    @property
    def result(self) -> ConditionResult:
        if "model" not in self.sources:
            return ConditionResult(id=self.name, outcome="not-assessed", reason="There is no model test.")
        doubts = self.doubts if self.has_both else ["there is no simulation by the version under review"]
        outcome = condition_outcome(motions=[*(one.outcome for one in self.quantities), *["null"] * len(doubts)])
        reasons = [sentence(one.reason) for one in self.quantities if one.outcome == outcome]
        # A doubt may begin with a file's name, which keeps its case.
        named = [f"{doubt}." if ": " in doubt else sentence(doubt) for doubt in doubts if outcome == "null"]
        reason = " ".join([*named, *reasons][:4])
        if outcome == "pass" and len(reasons) > 1:
            reason = "Every quantity is within its tolerance."
        return ConditionResult(id=self.name, outcome=outcome, reason=reason, channels=tuple(self.quantities))

    def tabulate(self, title: str, note: str = "") -> None:
        if self.quantities:
            columns = ("Quantity", "Model test", "Simulation", "Difference", "Tolerance", "Outcome")
            rows = tuple(map(_row, self.quantities))
            self.tables.append(Table(title=f"{title}{self.place}", columns=columns, rows=rows, note=note))


def _row(one: ChannelResult) -> tuple[Cell | str, ...]:
    tolerance = fixed(one.margins[1], one.decimals) if one.margins and one.margins[1] else ""
    return with_symbol(one.name, one.unit), *(one.cells or one.shown_values()), tolerance, Cell(outcome=one.outcome)


def stated(name: str, outcome: Verdict, reason: str, model: str, simulation: str) -> ChannelResult:
    """A finding in words, with no number."""
    known: dict[str, Any] = {"unit": "", "statistic": "", "decimals": 0, "margins": (0, 0)}
    return ChannelResult(name=name, outcome=outcome, reason=reason, cells=(model, simulation, ""), **known)


def judged(name: str, unit: str, model: Estimate, simulation: Estimate, tolerance: float) -> ChannelResult:
    error = difference(simulation=simulation, model=model)
    decimals = _decimals(tolerance)
    outcome = _outcome(error.low, error.high, tolerance)
    size, allowed = (with_unit(text, unit) for text in fixed_apart(abs(error.value), tolerance, decimals))
    reason = f"{name} is {'over' if error.value > 0 else 'under'}-predicted by {size}; the tolerance is {allowed}"
    if outcome == "null":
        reason += f", but that is uncertain by ±{with_unit(fixed(error.half_width, decimals), unit)}"
    known: dict[str, Any] = {"model": model, "simulation": simulation, "difference": error, "decimals": decimals}
    known |= {"margins": (-tolerance, tolerance), "statistic": ""}
    return ChannelResult(name=name, unit=unit, outcome=outcome, reason=reason, **known)


def judged_onset(
    name: str, unit: str, points: dict[str, list[Point]], percent: float, tolerance: float | None = None, **how: bool
) -> ChannelResult:
    """An undecided run widens a bracket for a pass, but cannot save it from a fail."""
    model, simulation = (bracket(points[source], **how) for source in ("model", "simulation"))
    sure = {source: bracket([p for p in of_side if p[1] is not None], **how) for source, of_side in points.items()}
    limits = [limit for limit in (sure["model"].low, sure["model"].high) if math.isfinite(limit)]
    tolerance = tolerance or percent / 100 * abs(sum(limits)) / max(1, len(limits))
    error, least = bracket_difference(simulation=simulation, model=model), bracket_difference(**sure)
    failed = _outcome(least.low, least.high, tolerance) == "fail"
    outcome: Verdict = "fail" if failed else _outcome(error.low, error.high, tolerance)
    if failed:
        model, simulation, error = sure["model"], sure["simulation"], least
    reason = (
        f"the {name} is {in_words(model, unit)} in the model test and {in_words(simulation, unit)} in the simulation"
    )
    reason += f"; the tolerance is {with_unit(f'{tolerance:.3g}', unit)}" if limits else ""
    if outcome == "null":
        reason += ", and closer runs are needed" if error.is_closed else ", and runs on both sides of it are needed"
    known: dict[str, Any] = dict(
        zip(("model", "simulation", "difference"), _estimates(model, simulation, error), strict=True)
    )
    known |= {"margins": (-tolerance, tolerance), "decimals": _decimals(tolerance), "statistic": ""}
    rounded = Bracket(*(round(limit, _decimals(tolerance)) for limit in (error.low, error.high)))
    cells = tuple(in_words(found).replace("not bracketed", "unknown") for found in (model, simulation, rounded))
    return ChannelResult(name=name, unit=unit, outcome=outcome, reason=reason, cells=cells, **known)


def in_words(found: Bracket, unit: str = "") -> str:
    low, high = (f"{limit:z.4g}".replace("-", "−") for limit in (found.low, found.high))
    if found.is_closed:
        return f"{low} to {with_unit(high, unit)}"
    if math.isfinite(found.low):
        return f"above {with_unit(low, unit)}"
    return f"below {with_unit(high, unit)}" if math.isfinite(found.high) else "not bracketed"


def limits_of(found: Bracket) -> list[float | None]:
    return [limit if math.isfinite(limit) else None for limit in (found.low, found.high)]


def history_series(label: str, time_s: Floats, values: Floats) -> Series:
    """The highest and lowest sample of each short stretch, since an even stride would shave the peaks."""
    parts = np.array_split(np.arange(len(values)), min(len(values), 300))
    kept = np.unique([part[pick(values[part])] for part in parts for pick in (np.argmin, np.argmax)])
    return Series.of(label, zip(time_s[kept].tolist(), values[kept].tolist(), strict=True), style="line")


def _estimates(*brackets: Bracket) -> Iterator[Estimate | None]:
    return (Estimate((b.low + b.high) / 2, b.low, b.high) if b.is_closed else None for b in brackets)


def _decimals(tolerance: float) -> int:
    return min(12, decimals_for(tolerance)) if tolerance else 2


def _outcome(low: float, high: float, tolerance: float) -> Verdict:
    if math.isfinite(high - low) and at_most(max(-low, high), tolerance):
        return "pass"
    nearest = max(low, -high, 0)
    return "null" if at_most(nearest, tolerance) else "fail"
