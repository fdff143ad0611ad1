"""The settings that every comparison has, and the channels that it takes."""

from typing import Annotated, Any, Literal

from vva.assessment.check import Context
from vva.project.definition import MEAN_CHANNELS, Channel, Definition
from vva.project.fields import Entry, Keyword, OneOrMany

Partition = Literal["sea-state", "speed-heading", "vessel", "loading"]


class ComparedSettings(Entry):
    """Of any check that reduces runs to condition statistics."""

    @property
    def percentiles(self) -> tuple[float, ...]:
        return ()

    def uses(self, threshold: str) -> bool:
        """A result stands when a threshold that it does not use is tailored."""
        return True

    def motions_of(self, definition: Definition) -> list[Channel]:
        return [channel for channel in definition.channels if channel.judged]

    def compared(self, definition: Definition) -> list[Channel]:
        return [*self.motions_of(definition), *(c for c in definition.channels if c.key in MEAN_CHANNELS)]


class ComparisonSettings(ComparedSettings):
    require_each: Annotated[tuple[Annotated[Partition, Keyword], ...], OneOrMany] = ()

    @property
    def statistics(self) -> dict[str, str]:
        """The symbol of each statistic that is compared, by its key."""
        return {"std": "σ"}

    @property
    def subject(self) -> str:
        return "non-rare motions"

    @property
    def rare(self) -> bool:
        return "std" not in self.statistics

    def uses(self, threshold: str) -> bool:
        return not threshold.startswith("non_rare_" if self.rare else "rare_")


class MotionSettings(ComparisonSettings):
    motions: Annotated[Literal["non-rare", "rare"], Keyword] = "non-rare"

    @property
    def statistics(self) -> dict[str, str]:
        return {"a90": "A90"} if self.motions == "rare" else {"std": "σ"}

    @property
    def subject(self) -> str:
        return f"{self.motions} motions"


def critical_channels(context: Context[Any]) -> list[Channel]:
    return [channel for channel in context.definition.channels if channel.judged]


def mean_channels(context: Context[Any]) -> list[Channel]:
    return [channel for channel in context.definition.channels if channel.key in MEAN_CHANNELS]


def share_of_limit(channel: Channel, percent: float) -> float:
    assert channel.physical_limit is not None
    return channel.physical_limit / 100 * percent


def uncertainty_limit(context: Context[Any], channel: Channel) -> float:
    """That of Box 4."""
    limits, rare = context.thresholds(channel.name), context.settings.rare
    return share_of_limit(channel, limits.rare_uncertainty_percent if rare else limits.non_rare_uncertainty_percent)
