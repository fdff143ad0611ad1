"""One way of judging a statistic of the simulation against that of the model test."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from vva.assessment.check import Context
from vva.assessment.result import Advice, CheckResult, ConditionResult, Finding, Formula, PlotFigure, Table
from vva.checks.seaway.estimates import BothSides, Side
from vva.checks.seaway.settings import ComparisonSettings, share_of_limit
from vva.project.definition import Channel
from vva.support.words import decimals_for, fixed, fixed_apart, with_unit
from vva_analysis.acceptance.channel import Verdict
from vva_analysis.estimate import Estimate, combined_uncertainty, difference, rescale

Settings = TypeVar("Settings", bound=ComparisonSettings)


@dataclass(frozen=True)
class Pair:
    """One statistic of one channel, known on both sides."""

    context: Context[Any]
    channel: Channel
    statistic: str
    model_side: Side
    simulation_side: Side

    @property
    def model(self) -> Estimate:
        return self.model_side.estimates[self.statistic]

    @property
    def simulation(self) -> Estimate:
        return self.simulation_side.estimates[self.statistic]

    @cached_property
    def difference(self) -> Estimate:
        limits = self.context.thresholds()
        given, wanted = limits.confidence_percent / 100, limits.difference_confidence_percent / 100
        return rescale(difference(simulation=self.simulation, model=self.model), given=given, wanted=wanted)

    @cached_property
    def uncertainty(self) -> float:
        return combined_uncertainty(self.model, self.simulation)

    @property
    def direction(self) -> str:
        return "over" if self.difference.value > 0 else "under"

    @cached_property
    def decimals(self) -> int:
        """Enough for two digits of the usual margin."""
        return decimals_for(share_of_limit(self.channel, 2))

    def off_by(self, size: str = "") -> str:
        return f"{self.channel.name} is {self.direction}-predicted by {size or self.amount(abs(self.difference.value))}"

    def too_uncertain(self, limit: float) -> str:
        uncertainty, allowed = self.against(self.uncertainty, limit)
        wider = "model test" if self.model.half_width >= self.simulation.half_width else "simulation"
        size = f"±{uncertainty}, more from the {wider}"
        return f"{self.channel.name} is too uncertain to judge: {size}; the limit is {allowed}"

    def amount(self, value: float) -> str:
        return with_unit(fixed(value, self.decimals), self.channel.unit)

    def against(self, value: float, limit: float) -> tuple[str, str]:
        first, second = fixed_apart(value, limit, self.decimals)
        return with_unit(first, self.channel.unit), with_unit(second, self.channel.unit)

    def span(self) -> str:
        """The interval on the difference, with enough decimals to show on which side of zero each limit lies."""
        ends = self.difference.low, self.difference.high
        low, high = (("+" if end > 0 else "") + self.against(end, 0)[0] for end in ends)
        return f"from {low} to {high}"


@dataclass(frozen=True)
class Judgement:
    """`cells` fill the comparer's own `columns` in the table of results."""

    outcome: Verdict
    reason: str
    findings: tuple[Finding, ...] = ()
    cells: tuple[str, ...] = ()
    boxes: tuple[bool, ...] = ()
    advice: Advice | None = None
    barely_small: bool = False


@dataclass(frozen=True, kw_only=True)
class Comparer(Generic[Settings]):
    """`margins` are the differences that it tolerates, the lower first. `limits` are its tables for the plans."""

    name: str
    title: str
    settings: type[Settings]
    explanation: tuple[str, ...]
    judge: Callable[[Context[Settings], Pair], Judgement]
    columns: tuple[str, ...] = ()
    note: str = ""
    margins: Callable[[Context[Settings], Channel], tuple[float, float]] | None = None
    limits: Callable[[Context[Settings]], Iterable[Table]] = lambda context: ()
    figures: Callable[[Context[Settings], Sequence[ConditionResult]], Iterable[PlotFigure]] = lambda *_: ()
    resample: Callable[[Context[Settings], ConditionResult, BothSides], str] = lambda *_: ""
    advise: Callable[[Context[Settings], CheckResult], CheckResult] = lambda context, result: result
    formulas: tuple[Formula, ...] = ()
