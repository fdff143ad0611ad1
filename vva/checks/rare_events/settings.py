"""The settings of the extrapolation-tiers check, and the evidence that they select."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from vva.assessment.check import Context
from vva.project.definition import Channel, Condition
from vva.project.fields import Entry, Keyword, Name, Number, OneOrMany, Positive
from vva.project.tables import ResultTable, Run
from vva.support.words import plain_name

_ONLY_FOR = {"interval": "gpd", "tail_percent": "gpd", "threshold_by": "split-time", "significance": "split-time"}
_NOT_FOR = {
    "ready": ("target", "highest_target", "data_set_hours", "decorrelation_s"),
    "split-time": ("target", "highest_target", "decorrelation_s", "channels"),
}


class TierSettings(Entry):
    """Without a `method`, ready extrapolations are judged if there are any, and otherwise EPOT."""

    method: Annotated[Literal["ready", "epot", "gpd", "split-time"], Keyword] | None = None
    channels: Annotated[tuple[Name, ...], OneOrMany] = ()
    target: Positive | None = None
    highest_target: Positive | None = None
    data_set_hours: Positive = 40.0
    decorrelation_s: Positive | None = None
    interval: Annotated[Literal["boundary", "logarithm", "profile"], Keyword] = "profile"
    tail_percent: Annotated[Number, Field(gt=0, le=100)] = 10.0
    threshold_by: Annotated[Literal["prediction-error", "goodness-of-fit"], Keyword] = "prediction-error"
    significance: Annotated[Number, Field(gt=0, le=0.5)] = 0.1
    rule: Annotated[Literal["ittc", "2015"], Keyword] = "ittc"
    motions: Annotated[Literal["singly", "together"], Keyword] = "singly"

    @property
    def unused(self) -> set[str]:
        for_others = {name for name, method in _ONLY_FOR.items() if method != self.method}
        return for_others | set(_NOT_FOR.get(self.method or "", ()))

    @model_validator(mode="after")
    def _all_used(self) -> Self:
        if idle := sorted(self.model_fields_set & self.unused):
            raise ValueError(f"'{idle[0]}' has no effect with method '{self.method or 'epot'}'")
        if len(self.channels) > 1 and (self.target or self.highest_target):
            raise ValueError("a target is in the unit of one channel, so give each channel a criterion of its own")
        return self


Tiers = Context[TierSettings]


def ready_tables(context: Tiers) -> Iterator[ResultTable]:
    """Of extrapolations in its seaways, even those excluded or superseded."""
    tables = (t for t in context.state.tables if t.kind == "extrapolations" and not t.is_void)
    return (table for table in tables if any(table.condition == condition.id for condition in context.seaways))


def method_of(context: Tiers) -> str:
    """Excluding a table does not change it."""
    return context.settings.method or ("ready" if any(map(context.state.is_current, ready_tables(context))) else "epot")


def channels_of(context: Tiers) -> list[Channel]:
    """Those named; otherwise the critical ones, or roll alone if there is a target, which has only one unit."""
    named, channels = {plain_name(name) for name in context.settings.channels}, context.definition.channels
    critical = [channel for channel in channels if channel.judged]
    if not named and len(critical) > 1 and (context.settings.target or context.settings.highest_target):
        named = {"roll"}
    return [channel for channel in channels if channel.key in named] if named else critical


def campaign_runs(context: Tiers, condition: Condition, channel: str | None = None) -> list[Run]:
    return context.state.runs_of(condition.id, "simulation", channel, kinds=("irregular", "campaign"))


def tables_of(context: Tiers, condition: Condition) -> list[ResultTable]:
    kind = {"ready": "extrapolations", "split-time": "upcrossings"}.get(method_of(context))
    return context.state.tables_of(condition.id, kind) if kind else []
