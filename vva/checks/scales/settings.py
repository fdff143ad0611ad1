"""The settings of the checks on evidence kept apart, and the conditions that each of them takes."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field

from vva.assessment.check import Context, Gap
from vva.assessment.thresholds import Thresholds
from vva.checks.seaway.settings import MotionSettings
from vva.project.definition import Condition
from vva.project.descriptions import description_of
from vva.project.fields import Name, Number, OneOrMany
from vva.project.measured_evidence import MODEL_TEST
from vva.support.errors import Problem


class TrialSettings(MotionSettings):
    conditions: Annotated[tuple[Name, ...], OneOrMany] = ()


class ScaleSettings(TrialSettings):
    """`limit_percent` is a share of each channel's physical limit."""

    limit_percent: Annotated[Number, Field(gt=0, le=100)] | None = None

    def uses(self, threshold: str) -> bool:
        return threshold not in ("pass_percent", "fail_percent") and super().uses(threshold)


class TrialContext(Context[TrialSettings]):
    """Its conditions are the trials. They are too few for a share of them to mean anything, so each must pass."""

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        return _chosen(self, lambda condition: condition.is_trial)

    def thresholds(self, channel: str = "") -> Thresholds:
        return super().thresholds(channel).model_copy(update={"pass_percent": 100.0, "fail_percent": 0.0})


class ScaleContext(Context[ScaleSettings]):
    """Its conditions are those of the other models, and those of the model test that are like them."""

    @cached_property
    def others(self) -> tuple[Condition, ...]:
        chosen = _chosen(self, lambda condition: condition.is_apart and not condition.is_trial)
        return tuple(condition for condition in chosen if condition.id not in self.state.elemental_conditions)

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        return tuple(dict.fromkeys([*self.others, *(like for other in self.others for like in self.like(other))]))

    def like(self, other: Condition) -> list[Condition]:
        """The seaways of the model test that are described as this one is, in all but the evidence."""

        def described(condition: Condition) -> dict[str, object]:
            stated = description_of(self.definition, condition.model_copy(update={"evidence": MODEL_TEST}), "model")
            return {key: value.casefold() if isinstance(value, str) else value for key, value in stated.items()}

        tested = (c for c in self.definition.conditions if not (c.is_apart or c.id in self.state.elemental_conditions))
        wanted = described(other)
        return [c for c in tested if c.speed_kn == other.speed_kn and described(c) == wanted]


def _chosen(context: Context[Any], fits: Callable[[Condition], bool]) -> tuple[Condition, ...]:
    named, definition = context.settings.conditions, context.definition
    pool = (c for c in definition.conditions if c.id in named) if named else definition.apart_from(context.placed.use)
    return tuple(filter(fits, pool))


def strays(context: Context[Any], taken: tuple[Condition, ...]) -> list[str]:
    """The conditions that a criterion names, and that its check cannot take."""
    return [name for name in context.settings.conditions if all(condition.id != name for condition in taken)]


def condition_gaps(context: Context[Any], taken: tuple[Condition, ...], evidence: str) -> Iterator[Gap]:
    where, hint = context.placed.criterion.id, f"it takes conditions in a seaway with 'evidence: {evidence}'"
    for name in strays(context, taken):
        yield "evidence", Problem(where, f"cannot judge {name}", hint)
    if not (taken or context.settings.conditions):
        yield "evidence", Problem(where, "has no condition to judge", hint)
