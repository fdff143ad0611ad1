"""The differences in one statistic of one channel, over the conditions of a criterion."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import Annotated, Literal, Self

from pydantic import Field

from vva.assessment.check import Context
from vva.assessment.reductions import Reductions
from vva.assessment.thresholds import Share
from vva.checks.seaway.conditions import mean_difference
from vva.checks.seaway.estimates import BothSides, Side, both_sides, prepare
from vva.checks.seaway.settings import ComparedSettings
from vva.project.definition import (
    MEAN_CHANNELS,
    Channel,
    Condition,
    Criterion,
    Definition,
    DetailedRequirement,
    IntendedUse,
    PlacedCriterion,
    Requirement,
)
from vva.project.fields import Keyword, Name, OneOrMany, Positive
from vva.project.state import SOURCES, ProjectState
from vva.support.words import decimals_for, fixed, with_symbol, with_unit
from vva_analysis.acceptance import at_most
from vva_analysis.acceptance.accuracy import Accuracy, accuracy, is_within
from vva_analysis.acceptance.channel import Verdict
from vva_analysis.estimate import Estimate, difference

_SYMBOLS = {"std": "σ", "a90": "A90", "mean": "mean"}
Motions = Annotated[Literal["non-rare", "rare"], Keyword]


class AccuracySettings(ComparedSettings):
    motions: Annotated[tuple[Motions, ...], OneOrMany, Field(min_length=1)] = ("non-rare", "rare")
    channels: Annotated[tuple[Name, ...], OneOrMany] = ()
    tolerance_percent: Positive = 20.0
    minimum_share_percent: Annotated[Share, Field(gt=0)] | None = None

    @property
    def percentiles(self) -> tuple[float, ...]:
        return (10, 30, 50, 70, 80, 90, 95)

    def motions_of(self, definition: Definition) -> list[Channel]:
        motions = (channel for channel in definition.channels if channel.key not in MEAN_CHANNELS)
        return [channel for channel in motions if channel.name in self.channels or not self.channels]


Accuracies = Context[AccuracySettings]


@dataclass(frozen=True)
class Case:
    """One condition that has a model test."""

    condition: str
    model_side: Side
    simulation_side: Side
    difference: Estimate | None

    @property
    def doubt(self) -> str:
        return self.model_side.doubt or self.simulation_side.doubt

    @property
    def shortfall(self) -> str:
        sides = {"model test": self.model_side, "simulation": self.simulation_side}
        return next((f"the {name} falls short: {side.shortfall}" for name, side in sides.items() if side.shortfall), "")


@dataclass(frozen=True)
class Differences:
    channel: Channel
    statistic: str
    cases: tuple[Case, ...]
    confidence: float
    tolerance_percent: float
    decimals: int

    @property
    def is_motion(self) -> bool:
        return self.statistic != "mean"

    @property
    def symbol(self) -> str:
        return _SYMBOLS[self.statistic]

    @property
    def name(self) -> str:
        return f"{self.symbol} of {self.channel.name}" if self.is_motion else f"mean {self.channel.name}"

    @property
    def label(self) -> str:
        return with_symbol(self.name, self.channel.stored_unit)

    @property
    def differences(self) -> list[Estimate]:
        return [case.difference for case in self.cases if case.difference]

    @property
    def report(self) -> Accuracy | None:
        return accuracy(self.differences, confidence=self.confidence) if self.differences else None

    @property
    def within(self) -> int:
        return sum(map(self.is_close, self.cases))

    def is_close(self, case: Case) -> bool:
        """A comparison that is missing or doubtful is not, so that leaving one out cannot help."""
        return not (case.doubt or (self.is_motion and case.shortfall)) and self._is_within(case)

    def _is_within(self, case: Case) -> bool:
        if case.difference is None:
            return False
        measured = case.model_side.estimates[self.statistic].value
        return is_within(case.difference.value, measured, percent=self.tolerance_percent)

    def doubt_on(self, case: Case) -> str:
        """Why a comparison that was made can be called neither within the tolerance nor outside it."""
        if case.doubt or case.difference is None or not self.is_motion:
            return case.doubt
        if case.shortfall and self._is_within(case):
            return case.shortfall
        margin = abs(case.model_side.estimates[self.statistic].value) * self.tolerance_percent / 100
        reaches_in = case.difference.low <= margin and case.difference.high >= -margin
        wide = reaches_in and not at_most(case.difference.half_width, margin)
        return f"its uncertainty of ±{self.amount(case.difference.half_width)} exceeds the tolerance" if wide else ""

    def outcome_of(self, case: Case) -> Verdict:
        if case.difference is None or self.doubt_on(case):
            return "null"
        return "pass" if self.is_close(case) else "fail"

    def over(self, conditions: Collection[str]) -> Self:
        return replace(self, cases=tuple(case for case in self.cases if case.condition in conditions))

    def number(self, value: float) -> str:
        return fixed(value, self.decimals, signed=True)

    def amount(self, value: float) -> str:
        return with_unit(fixed(abs(value), self.decimals), self.channel.stored_unit)


def series_of(context: Accuracies) -> list[Differences]:
    settings, confidence = context.settings, context.thresholds().confidence_percent / 100
    prepare(context, context.seaways)
    tested = {c.id: both_sides(context, c) for c in context.seaways if context.state.has_data(c.id, "model")}
    statistics = [key for key, motions in (("std", "non-rare"), ("a90", "rare")) if motions in settings.motions]
    found = []
    for channel in settings.compared(context.definition):
        for statistic in ["mean"] if channel.key in MEAN_CHANNELS else statistics:
            cases = tuple(_case(name, channel, statistic, sides) for name, sides in tested.items())
            decimals = 2 if statistic == "mean" else _decimals(cases)
            found.append(Differences(channel, statistic, cases, confidence, settings.tolerance_percent, decimals))
    return found


def _case(condition: str, channel: Channel, statistic: str, both: BothSides) -> Case:
    model, simulation = (sides[channel.name] for sides in both)
    measured, simulated = model.estimates.get(statistic), simulation.estimates.get(statistic)
    if not (measured and simulated):
        return Case(condition, model, simulation, None)
    if statistic == "mean":
        return Case(condition, model, simulation, mean_difference(channel, measured, simulated))
    return Case(condition, model, simulation, difference(simulation=simulated, model=measured))


def _decimals(cases: Sequence[Case]) -> int:
    """Two digits of the usual uncertainty."""
    differences = (case.difference for case in cases if case.difference)
    sizes = [size for error in differences if (size := error.half_width or abs(error.value))]
    return min(decimals_for(median(sizes)), 9) if sizes else 2


class _EveryCondition(Accuracies):
    """Trials and other models too."""

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return self.definition.conditions


def all_estimates(state: ProjectState, reductions: Reductions) -> Iterator[tuple[Condition, Channel, str, Side]]:
    """Of every channel in every seaway and source, under the thresholds of the project as a whole."""
    unnamed = Criterion.model_construct(id="")
    placed = PlacedCriterion(IntendedUse(id="all"), Requirement(id="all"), DetailedRequirement(id="all"), unnamed, ())
    context = _EveryCondition(state, placed, AccuracySettings(), reductions)
    prepare(context, context.seaways)
    for condition in context.seaways:
        for source, sides in zip(SOURCES, both_sides(context, condition), strict=True):
            yield from ((condition, channel, source, sides[channel.name]) for channel in state.definition.channels)
