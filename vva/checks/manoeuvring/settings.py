"""The settings of the checks on the simulation alone."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from vva.checks.elemental.settings import Scope
from vva.project.fields import Keyword, NotNegative, Positive


class _Study(Scope):
    test: Annotated[Literal["roll-decay", "zigzag", "turning", "turning-in-waves", "acceleration", "stopping"], Keyword]
    drift_floor_deg: NotNegative = 0.0


class ConvergenceSettings(_Study):
    tolerance_percent: Positive = 1.0


class SensitivitySettings(_Study):
    limit_percent: Positive | None = None


class StepSystem(Scope):
    """Of first order with `time_constant_s`, or of second with `natural_period_s`.

    It starts from rest at the first sample.
    """

    time_constant_s: Positive | None = None
    natural_period_s: Positive | None = None
    damping_ratio: NotNegative = 0.0
    gain: Positive = 1.0
    tolerance_percent: Positive = 0.1

    @model_validator(mode="after")
    def _one_order(self) -> Self:
        if (self.time_constant_s is None) == (self.natural_period_s is None):
            raise ValueError("give either a time constant or a natural period")
        return self
