"""Tier 3 of a set of cases: where, and to what level, the method is valid."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from vva.assessment.domain import sea_state
from vva.assessment.result import Outcome
from vva.assessment.thresholds import TierThresholds
from vva.checks.rare_events.settings import TierSettings
from vva.checks.rare_events.tiers import ACCEPTED, METRIC, Case, Judged
from vva.support.words import counted, listing, scientific, sentence, with_unit
from vva_analysis.extrapolation.tiers import TierRule, tier_3


@dataclass(frozen=True)
class Validation:
    """`accepted`, `failed` and `unknown` count motions, or conditions where motions are judged together."""

    judged: list[Judged]
    rule: TierRule
    accepted: int
    failed: int
    unknown: int
    mean_passing_rate: float | None
    outcome: Outcome
    reason: str
    level: str
    domain: list[str]
    shortfalls: list[str]


def validate(cases: Sequence[Case], limits: TierThresholds, settings: TierSettings) -> Validation:
    rule = TierRule(
        rule=settings.rule,
        confidence=limits.extrapolation_confidence_percent / 100,
        allowance=limits.allowance_percent / 100,
        capture=limits.capture_percent / 100,
        upper_within=settings.upper_limit_within,
    )
    several, together = len({case.channel for case in cases}) > 1, settings.motions == "together"
    judged = [Judged(c, rule, f"{c.condition.id} {c.channel}" if several else c.condition.id) for c in cases]
    accepted, failed, unknown = tier_3(((j.case.condition.id, j.tier_2.outcome) for j in judged), together=together)
    total = accepted + failed + unknown
    needed = limits.tier_3_percent if rule.rule == "ittc" else limits.tier_3_2015_percent
    assessed = [j for j in judged if j.tier_2.outcome != "not-assessed"]
    thin = [j.name for j in assessed if len(j.case.estimates) < limits.minimum_data_sets]
    shortfalls = [f"There are fewer than {limits.minimum_data_sets} data sets for {listing(thin)}."] if thin else []
    mean = statistics.fmean(j.tier_2.passing_rate for j in assessed) if assessed else None
    of_mean, about_mean = _judged_mean(mean, rule, settings.mean_within_percent, lacking=len(judged) > len(assessed))
    outcome: Outcome = of_mean if 100 * accepted >= needed * total and not thin else "review"
    if 100 * (accepted + unknown) < needed * total or of_mean == "fail":
        outcome = "fail"
    by_channel = several and not together
    domain = list(_domain(judged, by_channel=by_channel))
    nouns = ("motion and condition", "motions and conditions") if by_channel else ("condition", "conditions")
    tally = f"Tier 2 accepts {'the upper limit alone in ' if rule.upper_within else ''}"
    tally += f"{accepted} of {counted(total, *nouns)}"
    tally += f", and {unknown} cannot be assessed" if unknown else ""
    tally += f"; {'all' if needed == 100 else f'{needed:g}%'} must be accepted."
    level = level_reached(judged)
    if not accepted + failed:
        outcome, tally = "not-assessed", sentence(judged[0].reason if judged else "there is no condition")
        domain, level, about_mean = [], "", ""
    elif len(assessed) == 1 and settings.mean_within_percent is None:
        about_mean = ""
    reason = " ".join(filter(None, [tally, level, *domain[:4], about_mean, *shortfalls]))
    return Validation(judged, rule, accepted, failed, unknown, mean, outcome, reason, level, domain, shortfalls)


def _judged_mean(mean: float | None, rule: TierRule, within: float | None, *, lacking: bool) -> tuple[Outcome, str]:
    """Smith and Zuzick (§5) expect it to be close to the confidence, and do not say how close."""
    if mean is None:
        return "pass", ""
    claimed = (1 + rule.confidence) / 2 if rule.upper_within else rule.confidence
    words = f"The mean passing rate is {mean:.3f}, for a nominal {claimed:g}"
    if within is None:
        return "pass", f"{words}."
    off = claimed - mean if rule.upper_within else abs(claimed - mean)
    if round(100 * off, 9) > within:
        return "fail", f"{words}, which is further off than the {within / 100:g} allowed."
    # The case that is left out might have been the one to spoil the mean.
    if lacking:
        return "review", f"{words}, but it lacks the cases that cannot be assessed."
    return "pass", f"{words}, as close as is asked."


def level_reached(judged: Iterable[Judged]) -> str:
    """A method that holds at the target may fail further out, where no true rate can be counted."""
    cases = [found.case for found in judged if found.tier_2.outcome in ACCEPTED]
    if not cases:
        return ""
    levels = []
    for channel, unit in dict.fromkeys((case.channel, case.unit) for case in cases):
        if targets := [case.target for case in cases if case.channel == channel and case.target]:
            span = _span(targets, lambda target, unit=unit: with_unit(f"{target:g}", unit))
            levels.append("capsize" if channel == METRIC else f"{channel or 'a level'} of {span}")
    reach = f"up to {listing(levels)}" if levels else "up to a level that is not stated"
    rates = _span([case.true.value for case in cases], lambda rate: scientific(rate, digits=2))
    return f"The validation goes {reach}, at a true rate of {rates} per second; nothing is shown beyond that."


def _span(values: Sequence[float], shown: Callable[..., str]) -> str:
    return " to ".join(dict.fromkeys((shown(min(values)), shown(max(values)))))


def _domain(judged: Sequence[Judged], *, by_channel: bool) -> Iterator[str]:
    """A sentence for each speed and sea state. A span of headings holds only accepted ones."""
    groups: dict[str, dict[float | str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for found in sorted(judged, key=lambda found: found.case.condition.heading_deg or 0):
        condition = found.case.condition
        place = [f"at {condition.speed_kn:g} kn"] if condition.speed_kn is not None else []
        place += [f"in {sea_state(condition)}"] if condition.wave_height_m or condition.modal_period_s else []
        place += [f"with loading {condition.loading}"] if condition.loading else []
        place += [f"for {found.case.channel}"] if by_channel and found.case.channel else []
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
