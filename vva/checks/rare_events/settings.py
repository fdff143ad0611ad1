"""The settings of the checks of extrapolation, and the evidence that they select."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from vva.assessment.check import Context
from vva.project.definition import Channel, Condition
from vva.project.fields import Entry, Filled, Keyword, Name, Number, OneOrMany, Positive
from vva.project.tables import ResultTable, Run
from vva.support.words import plain_name

Factor = Annotated[Number, Field(gt=1)]
GpdInterval = Annotated[Literal["boundary", "logarithm", "profile"], Keyword]
Limits = Annotated[Literal["ittc", "exact"], Keyword]
TailPercent = Annotated[Number, Field(gt=0, le=100)]

_ONLY_FOR = {
    "interval": "gpd",
    "tail_percent": "gpd",
    "threshold_by": "split-time",
    "significance": "split-time",
    "conditions": "wave-height",
}
_SHORT_DATA = ("justify_short_data", "short_data_justification")
_DECORRELATION = ("decorrelation_s", "decorrelation_by")
_NOT_FOR = {
    "ready": ("target", "highest_target", "data_set_hours", *_DECORRELATION, "limits", *_SHORT_DATA),
    "gpd": ("limits",),
    "split-time": ("target", "highest_target", *_DECORRELATION, "channels", "reserve_level"),
    "wave-height": ("limits", *_SHORT_DATA),
}
# An edition sets these for every criterion, whatever its method.
_OF_EDITIONS = {"limits", "decorrelation_by", "justify_short_data", "reserve_level"}
# The methods that take the peaks of simulation runs.
FROM_RUNS = ("epot", "gpd", "wave-height")


class TierSettings(Entry):
    """Without a `method`, ready extrapolations are judged if there are any, and otherwise EPOT.

    `conditions` are the higher seas from which the wave-height method extrapolates.
    """

    method: Annotated[Literal["ready", "epot", "gpd", "split-time", "wave-height"], Keyword] | None = None
    channels: Annotated[tuple[Name, ...], OneOrMany] = ()
    conditions: Annotated[tuple[Name, ...], OneOrMany] = ()
    target: Positive | None = None
    highest_target: Positive | None = None
    data_set_hours: Positive = 40.0
    decorrelation_s: Positive | None = None
    decorrelation_by: Annotated[Literal["first-dip", "steady"], Keyword] = "first-dip"
    limits: Limits = "ittc"
    interval: GpdInterval = "profile"
    tail_percent: TailPercent = 10.0
    threshold_by: Annotated[Literal["prediction-error", "goodness-of-fit"], Keyword] = "prediction-error"
    significance: Annotated[Number, Field(gt=0, le=0.5)] = 0.1
    rule: Annotated[Literal["ittc", "2015"], Keyword] = "ittc"
    motions: Annotated[Literal["singly", "together"], Keyword] = "singly"
    upper_limit_within: Factor | None = None
    mean_within_percent: Annotated[Number, Field(ge=0, le=100)] | None = None
    justify_short_data: bool = False
    short_data_justification: Filled | None = None
    reserve_level: bool = False

    @property
    def unused(self) -> set[str]:
        for_others = {name for name, method in _ONLY_FOR.items() if method != self.method}
        return for_others | set(_NOT_FOR.get(self.method or "", ()))

    @model_validator(mode="after")
    def _all_used(self) -> Self:
        if idle := sorted(self.model_fields_set & self.unused - _OF_EDITIONS):
            raise ValueError(f"'{idle[0]}' has no effect with method '{self.method or 'epot'}'")
        if self.method == "wave-height" and len(set(self.conditions)) < 3:
            raise ValueError("method 'wave-height' needs 'conditions': three or more higher seas to extrapolate from")
        if len(self.channels) > 1 and (self.target or self.highest_target):
            raise ValueError("a target is in the unit of one channel, so give each channel a criterion of its own")
        return self


class ComparisonSettings(Entry):
    """`factor` is that by which the rates of simulation and model test may differ."""

    target: Positive
    channels: Annotated[tuple[Name, ...], OneOrMany, Field(max_length=1)] = ()
    factor: Factor = 10.0
    method: Annotated[Literal["epot", "gpd"], Keyword] = "epot"
    limits: Limits = "exact"
    interval: GpdInterval = "profile"
    tail_percent: TailPercent = 10.0
    decorrelation_s: Positive | None = None
    short_data_justification: Filled | None = None

    @property
    def unused(self) -> set[str]:
        return {"limits"} if self.method == "gpd" else {"interval", "tail_percent"}

    @model_validator(mode="after")
    def _all_used(self) -> Self:
        if idle := sorted(self.model_fields_set & self.unused):
            raise ValueError(f"'{idle[0]}' has no effect with method '{self.method}'")
        return self


Tiers = Context[TierSettings]


def ready_tables(context: Tiers) -> Iterator[ResultTable]:
    """Of extrapolations in its seaways, even those excluded or superseded."""
    tables = (t for t in context.state.tables if t.kind == "extrapolations" and not t.is_void)
    return (table for table in tables if any(table.condition == condition.id for condition in context.seaways))


def method_of(context: Tiers) -> str:
    """Excluding a table does not change it."""
    return context.settings.method or ("ready" if any(map(context.state.is_current, ready_tables(context))) else "epot")


def channels_of(context: Tiers | Context[ComparisonSettings]) -> list[Channel]:
    """Those named; otherwise the critical ones, or roll alone if there is a target, which has only one unit."""
    named, channels = {plain_name(name) for name in context.settings.channels}, context.definition.channels
    critical = [channel for channel in channels if channel.judged]
    has_target = context.settings.target or getattr(context.settings, "highest_target", None)
    if not named and len(critical) > 1 and has_target:
        named = {"roll"}
    return [channel for channel in channels if channel.key in named] if named else critical


def is_steady(context: Tiers | Context[ComparisonSettings]) -> bool:
    """Whether the decorrelation time is found so. Only the tiers ever took another."""
    return not isinstance(context.settings, TierSettings) or context.settings.decorrelation_by == "steady"


def validated_conditions(context: Tiers) -> list[Condition]:
    return [condition for condition in context.seaways if condition.id not in context.settings.conditions]


def higher_seas(context: Tiers, condition: Condition) -> list[Condition]:
    """Those of the named conditions that differ from this one only by a greater wave height, the lowest first."""
    free = {"id", "wave_height_m", "uncertainty_percent"}
    named = (other for other in context.definition.conditions if other.id in context.settings.conditions)
    alike = (other for other in named if other.model_dump(exclude=free) == condition.model_dump(exclude=free))
    higher = (other for other in alike if (other.wave_height_m or 0) > (condition.wave_height_m or math.inf))
    return sorted(higher, key=lambda other: (other.wave_height_m, other.id))


def campaign_runs(context: Tiers, condition: Condition, channel: str | None = None) -> list[Run]:
    return context.state.runs_of(condition.id, "simulation", channel, kinds=("irregular", "campaign"))


def tables_of(context: Tiers, condition: Condition) -> list[ResultTable]:
    kind = {"ready": "extrapolations", "split-time": "upcrossings"}.get(method_of(context))
    return context.state.tables_of(condition.id, kind) if kind else []
