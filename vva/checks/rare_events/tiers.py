"""A case, which is one motion in one condition, and what tier 2 makes of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from vva.assessment.result import Plot, Shape
from vva.project.definition import Condition
from vva.project.result_rows import ExtrapolationRow
from vva.support.words import counted, scientific
from vva_analysis.estimate import Estimate
from vva_analysis.extrapolation.tiers import Conservatism, Tier2, TierRule, conservatism, shooting_distance, tier_2

ACCEPTED = ("pass", "within-allowance")
METRIC = "capsize metric"


class Case(Shape):
    """An estimate is None for a data set that gave none. `obstacle` says why there is nothing to judge at all.

    `shortfalls` are unmet requirements on the data, which limit what a pass means. Where the estimates have exact upper
    limits, `printed` has them with the limits that the ITTC prints. `upcrossings` are those in 30 minutes. With a `bar`
    the case can fail, but not be accepted.
    """

    condition: Condition
    channel: str = ""
    unit: str = ""
    estimates: tuple[Estimate | None, ...] = ()
    printed: tuple[Estimate | None, ...] = ()
    true: Estimate = Estimate(0.0, 0.0, 0.0)
    target: float | None = None
    threshold: float | None = None
    events: int | None = None
    exposure_s: float | None = None
    decorrelation_s: float | None = None
    nonlinear_share: float | None = None
    upcrossings: float | None = None
    obstacle: str = ""
    bar: str = ""
    shortfalls: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    plots: tuple[Plot, ...] = ()


def ready_case(condition: Condition, channel: str, unit: str, rows: Sequence[ExtrapolationRow]) -> Case:
    thresholds = [row.threshold for row in rows if row.threshold is not None]
    return Case(
        condition=condition,
        channel=channel,
        unit=unit,
        estimates=tuple(row.estimate for row in rows if not row.was_counted),
        true=Estimate(rows[0].true_value, rows[0].true_low, rows[0].true_high),
        target=rows[0].target,
        threshold=sum(thresholds) / len(thresholds) if thresholds else None,
        warnings=counted_note(sum(row.was_counted for row in rows)),
    )


def counted_note(count: int) -> tuple[str, ...]:
    why = "the target is not above the threshold; they are no extrapolations, and are left out"
    return (f"in {count} of the data sets {why}",) if count else ()


@dataclass(frozen=True)
class Judged:
    case: Case
    rule: TierRule
    name: str

    @cached_property
    def tier_2(self) -> Tier2:
        found = tier_2(self.case.estimates, self.case.true, self.rule)
        return replace(found, outcome="not-assessed") if self.case.bar and found.outcome in ACCEPTED else found

    @cached_property
    def as_printed(self) -> "Judged | None":
        case = self.case.model_copy(update={"estimates": self.case.printed, "printed": ()})
        return Judged(case, self.rule, self.name) if self.case.printed else None

    @property
    def share_below(self) -> float | None:
        """Of the data sets whose interval lies wholly below the true value, which is the unsafe kind of miss."""
        below = [estimate is not None and estimate.high < self.case.true.value for estimate in self.case.estimates]
        return sum(below) / len(below) if below and self.case.true.value else None

    @property
    def conservatism(self) -> Conservatism | None:
        estimates = [estimate for estimate in self.case.estimates if estimate]
        return conservatism(estimates, self.case.true.value) if estimates and self.case.true.value else None

    @property
    def shooting_distance(self) -> float | None:
        level, threshold = self.case.target, self.case.threshold
        return shooting_distance(level=level, threshold=threshold) if level and threshold else None

    @property
    def reason(self) -> str:
        tier, case = self.tier_2, self.case
        if tier.outcome == "not-assessed":
            why = "the true value rests on no events" if case.estimates else "no data set was extrapolated"
            return case.obstacle or (f"it cannot be judged, since {case.bar}" if case.bar else why)
        low, high = tier.bounds
        captures = f"{sum(tier.successes)} of {counted(len(tier.successes), 'interval')}"
        finding = f"{captures} ({tier.passing_rate:.2f}) capture the true value"
        if (within := self.rule.upper_within) and (bias := self.conservatism):
            reach = f"on average at {scientific(bias.distance_ratio)} times it"
            finding = f"{captures} ({tier.passing_rate:.2f}) end at or above the true value, {reach}"
            if tier.too_conservative:
                return f"{finding}, where {within:g} times is allowed"
        if tier.outcome == "pass":
            return f"{finding}, within the bounds of {low:.2f} to {high:.2f}"
        too_wide = tier.passing_rate > high
        side = f"above the bound of {high:.2f}, so they are too wide" if too_wide else f"below the bound of {low:.2f}"
        if tier.outcome == "within-allowance":
            return f"{finding}, {side}, but within the allowance"
        if bias := self.conservatism:
            return f"{finding}, {side}; the median estimate is {bias.median_ratio:.2g} times the true value"
        return f"{finding}, {side}"
