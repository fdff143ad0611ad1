"""Every limit and reading that a project can tailor, with its default in edition 1."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from vva.assessment.editions import defaults_of
from vva.project.definition import Tailoring
from vva.project.fields import Entry, Keyword, NotNegative, Number

Share = Annotated[Number, Field(ge=0, le=100)]
Confidence = Annotated[Number, Field(ge=50, lt=100)]


class ChannelThresholds(Entry):
    """These may differ from channel to channel. The values are those of Reed and Zuzick (2015), §4.3."""

    model_config = ConfigDict(validate_default=True)

    small_motion_percent: Share = Field(5, title="Box 1: limit on σ, % of physical limit")
    non_rare_over_margin_percent: Share = Field(3, title="Box 3: over-prediction of σ, % of physical limit")
    non_rare_under_margin_percent: Share = Field(2, title="Box 3: under-prediction of σ, % of physical limit")
    rare_over_margin_percent: Share = Field(6.5, title="Box 3: over-prediction of A90, % of physical limit")
    rare_under_margin_percent: Share = Field(4.3, title="Box 3: under-prediction of A90, % of physical limit")
    non_rare_uncertainty_percent: Share = Field(5, title="Box 4: uncertainty in σ, % of physical limit")
    rare_uncertainty_percent: Share = Field(5, title="Box 4: uncertainty in A90, % of physical limit")
    box_1_needs_box_4: bool = Field(False, title="A very small motion must also meet Box 4")
    box_1_upper_limit: Annotated[Literal["ignore", "reserve", "require"], Keyword] = Field(
        "ignore", title="Where a pass rests on Box 1, and σ's upper limit does not meet it"
    )


class SamplingThresholds(Entry):
    """How runs are reduced to statistics."""

    model_config = ConfigDict(validate_default=True)

    confidence_percent: Confidence = Field(90, title="Confidence of each statistic's interval, %")
    minimum_batches: int = Field(10, ge=2, le=1000, title="Fewest batches for an interval")
    dead_band_sigma: Annotated[Number, Field(ge=0, le=1)] = Field(0.1, title="Dead band for a crossing, in σ")
    peaks_from: Annotated[Literal["mean", "zero"], Keyword] = Field("mean", title="Level from which peaks are measured")
    a90_interval: Annotated[Literal["batch", "binomial"], Keyword] = Field("batch", title="Method for A90's interval")
    intervals: Annotated[Literal["plain", "adaptive"], Keyword] = Field(
        "plain", title="Intervals from the batches alone, or adapted to memory and bursts"
    )
    bar_repeats: bool = Field(False, title="A record that repeats itself cannot pass")


class MeanThresholds(SamplingThresholds):
    speed_tolerance_kn: NotNegative = Field(2, title="Largest difference in mean speed, kn")
    heading_tolerance_deg: NotNegative = Field(4, title="Largest difference in mean heading, °")
    minimum_exposure_percent: Share = Field(
        0, title="Least exposure of the simulation, % of the model test's, where both are known"
    )
    verify_sea: bool = Field(False, title="A recorded sea that is not the ordered one cannot pass")
    sea_tolerance_percent: Share = Field(5, title="Difference in wave height or frequency, beyond sampling, %")
    compare_spectra: bool = Field(True, title="The recorded wave spectra of test and simulation must be alike")

    def mean_tolerance(self, channel: str) -> float:
        return self.heading_tolerance_deg if channel == "heading" else self.speed_tolerance_kn


class ComparisonThresholds(MeanThresholds, ChannelThresholds):
    pass_percent: Annotated[Share, Field(gt=0)] = Field(70, title="Conditions that must pass, %")
    fail_percent: Share = Field(30, title="Conditions that may fail, %")
    difference_confidence_percent: Confidence = Field(90, title="Confidence of the interval on a difference, %")
    exposure_tolerance_percent: Share = Field(5, title="Difference in exposure time that counts as unequal, %")
    by_loading: bool = Field(False, title="The code criteria are applied to each loading too")
    reserve_conditions: bool = Field(False, title="Each condition that does not pass leaves a reservation")


class TierThresholds(Entry):
    """The values are those of ITTC 7.5-02-01-11 and, for the 2015 rule, of Smith and Zuzick."""

    model_config = ConfigDict(validate_default=True)

    extrapolation_confidence_percent: Confidence = Field(95, title="Confidence of extrapolated and counted rates, %")
    allowance_percent: Share = Field(5, title="Tier 2: allowance beyond the bounds, %")
    minimum_data_sets: int = Field(50, ge=1, title="Tier 2: fewest data sets")
    tier_3_percent: Annotated[Share, Field(gt=0)] = Field(100, title="Tier 3: conditions to be accepted, %")
    capture_percent: Annotated[Share, Field(gt=0)] = Field(90, title="2015 rule: intervals to hold the true rate, %")
    tier_3_2015_percent: Annotated[Share, Field(gt=0)] = Field(70, title="2015 rule: conditions to be accepted, %")


class Thresholds(TierThresholds, ComparisonThresholds):
    period_band_percent: Annotated[Number, Field(ge=0, le=25)] = Field(
        2, title="Modal periods that an accreditation covers beyond those tested, %"
    )


def thresholds_for(
    edition: int, tailoring: Iterable[Tailoring] = (), *, criterion: str = "", channel: str = ""
) -> Thresholds:
    """The narrowest tailoring wins: that of a channel over that of a criterion, and either over the project's."""
    applying = [entry for entry in tailoring if entry.criterion in ("", criterion) and entry.channel in ("", channel)]
    applying.sort(key=lambda entry: (bool(entry.channel), bool(entry.criterion)))
    return Thresholds.model_validate(defaults_of(edition) | {entry.setting: entry.value for entry in applying})


def setting_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)
