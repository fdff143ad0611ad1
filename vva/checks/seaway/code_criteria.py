"""The code criteria: across the whole domain, by sea state, by speed and heading, by vessel and by loading."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from vva.assessment.check import Context
from vva.assessment.domain import grouped, sea_state, speed_and_heading
from vva.assessment.result import Comparison, ConditionResult, Outcome
from vva.checks.seas import sea_reservations
from vva.checks.seaway.settings import Partition
from vva.project.definition import Condition
from vva.support.words import counted, listing, plain_name
from vva_analysis.acceptance import Tally, code_outcome
from vva_analysis.estimate import heading_difference

PARTITIONS: dict[Partition, str] = {
    "sea-state": "sea state",
    "speed-heading": "speed and heading",
    "vessel": "vessel",
    "loading": "loading",
}
_PLACES = {
    "sea-state": "in these seas",
    "speed-heading": "at these speeds and headings",
    "vessel": "for these vessels",
    "loading": "in these loadings",
}


@dataclass(frozen=True)
class Domain:
    """`partition` is None for the whole domain."""

    partition: Partition | None
    label: str
    tally: Tally
    outcome: Outcome


def partitioned(context: Context[Any]) -> Iterator[tuple[Partition | None, str, list[Condition]]]:
    """Each kind of domain. The whole comes first."""
    yield None, "Whole domain", list(context.seaways)
    labels: dict[Partition, Callable[[Condition], str]] = {"sea-state": sea_state, "speed-heading": speed_and_heading}
    required = getattr(context.settings, "require_each", ())
    if len({condition.vessel for condition in context.seaways}) > 1 or "vessel" in required:
        labels["vessel"] = lambda condition: context.definition.vessel_of(condition).label or "the vessel"
    several = len({condition.loading for condition in context.seaways}) > 1
    # A check that has no code criteria does not hash the threshold.
    if "loading" in required or (
        several and hasattr(context.settings, "require_each") and context.thresholds().by_loading
    ):
        labels["loading"] = lambda condition: condition.loading or "loading not given"
    for partition, label in labels.items():
        yield from ((partition, name, members) for name, members in grouped(context.seaways, label).items())


def judge_domains(context: Context[Any], results: Sequence[ConditionResult]) -> list[Domain]:
    outcomes, limits = {result.id: result.outcome for result in results}, context.thresholds()
    domains = []
    for partition, label, members in partitioned(context):
        tally = Tally.of(outcomes[condition.id] for condition in members)
        outcome = code_outcome(tally, pass_percent=limits.pass_percent, fail_percent=limits.fail_percent)
        domains.append(Domain(partition, label, tally, outcome))
    return domains


def overall(whole: Outcome, required: Sequence[Outcome]) -> Outcome:
    """A required part with no model data cannot be said to pass."""
    if all(outcome == "pass" for outcome in required):
        return whole
    return "fail" if "fail" in (whole, *required) else "review"


def conclusion(
    context: Context[Any], domains: Sequence[Domain], results: Sequence[ConditionResult]
) -> tuple[Outcome, str]:
    whole, limits = domains[0], context.thresholds()
    tally, outcome = whole.tally, whole.outcome
    if outcome == "not-assessed":
        return outcome, "No condition has model-test data; import some."
    passing = f"{counted(tally.total, 'condition')} ({share(tally.passed, tally, limits.pass_percent)})"
    parts = [f"For {context.settings.subject}, {tally.passed} of {passing} {_verb(tally.passed, 'passes', 'pass')}"]
    if tally.failed:
        failing = share(tally.failed, tally, limits.fail_percent)
        parts.append(f"{tally.failed} ({failing}) {_verb(tally.failed, 'fails', 'fail')}")
    if tally.null:
        parts.append(f"{tally.null} {_verb(tally.null, 'is', 'are')} null")
    rule = f"at least {limits.pass_percent:g}% must pass"
    if outcome == "fail":
        rule = f"at most {limits.fail_percent:g}% may fail"
    reason = [f"{listing(parts)}; {rule}."]
    required = [domain for domain in domains if domain.partition in context.settings.require_each]
    outcome = overall(outcome, [domain.outcome for domain in required])
    if short := [domain for domain in required if domain.outcome != "pass"]:
        each = listing(PARTITIONS[partition] for partition in context.settings.require_each)
        reason.append(f"Each {each} must pass too, and these do not: {'; '.join(_labels(short))}.")
    if outcome != "pass" and (example := _example(results, "fail" if outcome == "fail" or not tally.null else "null")):
        reason.append(example)
    return outcome, " ".join(reason)


def reservations(context: Context[Any], domains: Sequence[Domain], results: Sequence[ConditionResult]) -> Iterator[str]:
    motions = context.settings.subject.capitalize()
    for outcome, verdict in (("fail", "fail the code criteria"), ("review", "are inconclusive")):
        for partition, place in _PLACES.items():
            if found := [domain for domain in domains if (domain.partition, domain.outcome) == (partition, outcome)]:
                yield f"{motions} {verdict} {place}: {'; '.join(_labels(found, tallied=True))}."
    parts = zip(domains, partitioned(context), strict=True)
    reserved = {c.id for domain, (*_, members) in parts if domain.outcome in ("fail", "review") for c in members}
    for outcome, verdict in (("fail", "fail"), ("null", "cannot be judged")):
        short = [result.id for result in results if result.outcome == outcome and result.id not in reserved]
        if short and context.thresholds().reserve_conditions:
            yield f"{motions} {verdict} in {listing(short, most=12)}."
    ordered = {condition.id: condition for condition in context.seaways}
    if astray := [result.id for result in results if _is_astray(context, ordered[result.id], result)]:
        yield f"The model test is far from the ordered speed or heading in {listing(astray, most=12)}."
    if untested := [result.id for result in results if result.outcome == "not-assessed"]:
        yield f"No model test covers {listing(untested, most=12)}."
    passed = (result for result in results if result.outcome == "pass")
    if thin := [f"{c.name} in {result.id}" for result in passed for c in result.channels if c.barely_small]:
        yield f"{motions} pass only as very small, though σ's upper limit is not, for {listing(thin, most=12)}."
    yield from sea_reservations(context)
    yield from context.exclusions(result.id for result in results)


def share(count: int, tally: Tally, limit: float) -> str:
    """Never rounded on to the limit that it is compared with."""
    percent = 100 * count / tally.total
    decimals = next((d for d in range(4) if round(percent, d) != limit), 0)
    return f"{percent:.{decimals}f}%"


def _is_astray(context: Context[Any], condition: Condition, result: ConditionResult) -> bool:
    """Three times the limits between test and simulation, which leaves room for speed lost in waves."""
    limits = context.thresholds()
    means = {plain_name(mean.name): mean.model.value for mean in result.means if mean.model}
    speed = heading = 0.0
    if "speed" in means and condition.speed_kn is not None:
        speed = means["speed"] - condition.speed_kn
    if "heading" in means and condition.heading_deg is not None:
        heading = heading_difference(simulation_deg=means["heading"], model_deg=condition.heading_deg)
    return abs(speed) > 3 * limits.speed_tolerance_kn or abs(heading) > 3 * limits.heading_tolerance_deg


def _labels(domains: Sequence[Domain], most: int = 12, *, tallied: bool = False) -> list[str]:
    """Without its tally, a part that fails would read as failing throughout."""
    labels = [
        f"{d.label} ({d.tally.passed} of {d.tally.total} passing)" if tallied and d.tally.total > 1 else d.label
        for d in domains
    ]
    return labels if len(labels) <= most else [*labels[: most - 1], f"and {len(labels) - most + 1} more"]


def _verb(count: int, singular: str, plural: str) -> str:
    return singular if count == 1 else plural


def _example(results: Sequence[ConditionResult], outcome: str) -> str:
    """The channel that most often causes this outcome, at its worst."""
    cases = [(result.id, cause) for result in results if result.outcome == outcome for cause in result.causes]
    if not cases:
        return ""
    name = Counter(cause.name for _, cause in cases).most_common(1)[0][0]
    condition, cause = max((case for case in cases if case[1].name == name), key=lambda case: _severity(case[1]))
    return f"In {condition}, for example, {cause.reason}." if len(cases) > 1 else f"In {condition}, {cause.reason}."


def _severity(found: Comparison) -> float:
    if found.difference is None:
        return 0.0
    return found.difference.half_width if found.outcome == "null" else abs(found.difference.value)
