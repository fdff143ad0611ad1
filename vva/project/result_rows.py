"""The rows of the result tables that a project stores."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from vva.project.fields import Entry, Name, NotNegative, Number, Positive, Text
from vva_analysis.estimate import Estimate

# No ship rolls this fast, so a larger number is in degrees.
_FASTEST_RAD_S = 5


class ExtrapolationRow(Entry):
    """A row without value, low and high is a data set that gave no estimate."""

    condition: Name
    dataset: Name
    value: NotNegative | None = None
    low: Number | None = None
    high: NotNegative | None = None
    true_value: NotNegative
    true_low: Number
    true_high: NotNegative
    channel: Text = ""
    heading_deg: Annotated[Number, Field(ge=-360, le=360)] | None = None
    speed_kn: Number | None = None
    wave_height_m: NotNegative | None = None
    modal_period_s: Positive | None = None
    target: Positive | None = None
    threshold: Positive | None = None
    code_version: Text = ""

    @property
    def estimate(self) -> Estimate | None:
        if self.value is None or self.low is None or self.high is None:
            return None
        return Estimate(self.value, self.low, self.high)

    @property
    def was_counted(self) -> bool:
        return self.target is not None and self.threshold is not None and self.target <= self.threshold

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.estimate is None and (self.value, self.low, self.high) != (None, None, None):
            raise ValueError("value, low and high must all be given, or all be empty")
        for estimate in filter(None, (self.estimate, Estimate(self.true_value, self.true_low, self.true_high))):
            if not estimate.low <= estimate.value <= estimate.high:
                raise ValueError(f"{estimate.value:g} is not between its limits {estimate.low:g} and {estimate.high:g}")
        return self


class UpcrossingRow(Entry):
    """A run without upcrossings has one row, with only its duration."""

    run: Name
    duration_s: Positive
    time_s: NotNegative | None = None
    # Interpolation can make the rate slightly negative at a crossing that only grazes the level.
    rate_rad_s: Annotated[Number, Field(gt=-0.1)] | None = None
    critical_rate_rad_s: Number | None = None
    convergence_s: NotNegative | None = None
    condition: Text = ""
    code_version: Text = ""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        crossing = (self.time_s, self.rate_rad_s, self.critical_rate_rad_s, self.convergence_s)
        if None in crossing and any(value is not None for value in crossing):
            raise ValueError("time_s, both rates and convergence_s must all be given, or all be empty")
        if max(self.rate_rad_s or 0, self.critical_rate_rad_s or 0) > _FASTEST_RAD_S:
            raise ValueError("the roll rates must be in rad/s at full scale")
        if (self.time_s or 0) > self.duration_s:
            raise ValueError("time_s is counted from the start of the run, and cannot exceed duration_s")
        return self


class CountedDataSetRow(Entry):
    """The events that one data set has in one sea."""

    condition: Name
    dataset: Name
    wave_height_m: Positive
    events: Annotated[int, Field(ge=0)]
    exposure_s: Positive
    heading_deg: Annotated[Number, Field(ge=-360, le=360)] | None = None
