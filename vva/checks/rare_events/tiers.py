"""Tiers 1 to 3 of a set of cases, each one motion in one condition, and the domain in which the method is valid."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from vva.assessment.domain import sea_state
from vva.assessment.result import Outcome, Plot, Shape
from vva.assessment.thresholds import TierThresholds
from vva.project.definition import Condition
from vva.project.result_rows import ExtrapolationRow
from vva.support.words import counted, listing, sentence
from vva_analysis.estimate import Estimate
from vva_analysis.extrapolation.tiers import (
    Conservatism,
    Rule,
    Tier2,
    TierRule,
    conservatism,
    shooting_distance,
    tier_2,
    tier_3,
)


class Case(Shape):
    """An estimate is None for a data set that gave none. `obstacle` says why there is nothing to judge at all.

    `shortfalls` are unmet requirements on the data, which limit what a pass means.
    """

    condition: Condition
    channel: str = ""
    unit: str = ""
    estimates: tuple[Estimate | None, ...] = ()
    true: Estimate = Estimate(0.0, 0.0, 0.0)
    target: float | None = None
    threshold: float | None = None
    events: int | None = None
    exposure_s: float | None = None
    decorrelation_s: float | None = None
    nonlinear_share: float | None = None
    obstacle: str = ""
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
    tier_2: Tier2
    name: str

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
            return case.obstacle or why
        low, high = tier.bounds
        captures = f"{sum(tier.successes)} of {counted(len(tier.successes), 'interval')}"
        finding = f"{captures} ({tier.passing_rate:.2f}) capture the true value"
        if tier.outcome == "pass":
            return f"{finding}, within the bounds of {low:.2f} to {high:.2f}"
        too_wide = tier.passing_rate > high
        side = f"above the bound of {high:.2f}, so they are too wide" if too_wide else f"below the bound of {low:.2f}"
        if tier.outcome == "within-allowance":
            return f"{finding}, {side}, but within the allowance"
        if bias := self.conservatism:
            return f"{finding}, {side}; the median estimate is {bias.median_ratio:.2g} times the true value"
        return f"{finding}, {side}"


@dataclass(frozen=True)
class Validation:
    """`accepted`, `failed` and `unknown` count motions, or conditions where motions are judged together."""

    judged: list[Judged]
    rule: TierRule
    accepted: int
    failed: int
    unknown: int
    outcome: Outcome
    reason: str
    domain: list[str]
    shortfalls: list[str]


def validate(cases: Sequence[Case], limits: TierThresholds, *, rule: Rule, together: bool) -> Validation:
    tier_rule = TierRule(
        rule=rule,
        confidence=limits.extrapolation_confidence_percent / 100,
        allowance=limits.allowance_percent / 100,
        capture=limits.capture_percent / 100,
    )
    several = len({case.channel for case in cases}) > 1
    judged = []
    for case in cases:
        name = f"{case.condition.id} {case.channel}" if several else case.condition.id
        judged.append(Judged(case, tier_2(case.estimates, case.true, tier_rule), name))
    accepted, failed, unknown = tier_3(((j.case.condition.id, j.tier_2.outcome) for j in judged), together=together)
    total = accepted + failed + unknown
    needed = limits.tier_3_percent if rule == "ittc" else limits.tier_3_2015_percent
    assessed = (j for j in judged if j.tier_2.outcome != "not-assessed")
    thin = [j.name for j in assessed if len(j.case.estimates) < limits.minimum_data_sets]
    shortfalls = [f"There are fewer than {limits.minimum_data_sets} data sets for {listing(thin)}."] if thin else []
    outcome: Outcome = "pass" if 100 * accepted >= needed * total and not thin else "review"
    if 100 * (accepted + unknown) < needed * total:
        outcome = "fail"
    by_channel = several and not together
    domain = list(_domain(judged, by_channel=by_channel))
    nouns = ("motion and condition", "motions and conditions") if by_channel else ("condition", "conditions")
    tally = f"Tier 2 accepts {accepted} of {counted(total, *nouns)}"
    tally += f", and {unknown} cannot be assessed" if unknown else ""
    tally += f"; {'all' if needed == 100 else f'{needed:g}%'} must be accepted."
    if not accepted + failed:
        outcome, tally, domain = "not-assessed", sentence(judged[0].reason if judged else "there is no condition"), []
    reason = " ".join([tally, *domain[:4], *shortfalls])
    return Validation(judged, tier_rule, accepted, failed, unknown, outcome, reason, domain, shortfalls)


def _domain(judged: Sequence[Judged], *, by_channel: bool) -> Iterator[str]:
    """A sentence for each speed and sea state. A span of headings holds only accepted ones."""
    groups: dict[str, dict[float | str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for found in sorted(judged, key=lambda found: found.case.condition.heading_deg or 0):
        condition = found.case.condition
        place = [f"at {condition.speed_kn:g} kn"] if condition.speed_kn is not None else []
        place += [f"in {sea_state(condition)}"] if condition.wave_height_m or condition.modal_period_s else []
        place += [f"with loading {condition.loading}"] if condition.loading else []
        place += [f"for {found.case.channel}"] if by_channel else []
        heading = condition.id if condition.heading_deg is None else condition.heading_deg
        groups[" ".join(place)][heading].add(found.tier_2.outcome)
    for where, outcomes in groups.items():
        verdicts = {
            h: "not valid" if "fail" in o else "not assessed" if "not-assessed" in o else "valid"
            for h, o in outcomes.items()
        }
        spans = defaultdict(list)
        for verdict, members in groupby(verdicts, key=verdicts.__getitem__):
            headings = list(members)
            if verdict == "valid" and len(headings) > 1 and all(isinstance(heading, float) for heading in headings):
                spans[verdict].append(f"from {headings[0]:g}° to {headings[-1]:g}°")
            else:
                spans[verdict] += [f"in {h}" if isinstance(h, str) else f"at {h:g}°" for h in headings]
        given = (verdict for verdict in ("valid", "not valid", "not assessed") if verdict in spans)
        first, *others = (f"{verdict} {listing(spans[verdict], most=12)}" for verdict in given)
        yield "; ".join([f"The method is {first} {where}".rstrip(), *others]) + "."
