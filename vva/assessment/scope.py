"""The one scope of an intended use: the conditions in which its results let the simulation be relied on.

The proposal, the reports, the decision and `vva covers` all take it from here.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from vva.assessment.assess import Standing
from vva.assessment.registry import check_of
from vva.project.definition import Condition, IntendedUse, Vessel, VesselRange
from vva.project.state import ProjectState
from vva.support.words import listing, plain_name

OUTSIDE = "Outside the scope: "
WORST_FIRST = ("fail", "null", "not-assessed", "pass")
# Why a condition lies outside, by its outcome.
WHY_OUTSIDE = {"fail": "failed", "null": "too uncertain to judge", "not-assessed": "not tested"}


@dataclass(frozen=True)
class Scope:
    """`outcomes` has the worst of each condition over the use's criteria.

    The `elemental` ones were judged by elemental tests alone, and so speak for no seaway. `misfits` say which tested
    hulls lie outside the use's range. `unjudged` are its trials and other models that no criterion looks at.
    """

    outcomes: dict[str, str] = field(default_factory=dict)
    elemental: tuple[str, ...] = ()
    misfits: tuple[str, ...] = ()
    unjudged: tuple[str, ...] = ()

    @property
    def inside(self) -> list[str]:
        return [name for name, outcome in self.outcomes.items() if outcome == "pass"]

    @property
    def outside(self) -> dict[str, str]:
        return {name: outcome for name, outcome in self.outcomes.items() if outcome != "pass"}

    @property
    def reservations(self) -> tuple[str, ...]:
        outside = [f"{OUTSIDE}{outside_words(self.outside)}."] if self.outside else []
        unjudged = f"No criterion judges {listing(self.unjudged, most=12)}, so a failure there would not show."
        return (*outside, *self.misfits, *([unjudged] if self.unjudged else []))


def outside_words(outside: dict[str, str], *, most: int = 12) -> str:
    named = {why: [name for name in outside if outside[name] == outcome] for outcome, why in WHY_OUTSIDE.items()}
    return "; ".join(f"{listing(names, most=most)} ({why})" for why, names in named.items() if names)


def scope_of(state: ProjectState, use: IntendedUse, standings: Sequence[Standing]) -> Scope:
    """`standings` are those of its criteria."""
    definition = state.definition
    conditions, calm = definition.conditions_of(use), state.elemental_conditions
    apart = {condition.id: condition for condition in definition.apart_from(use)}
    looked_at = {name for standing in standings for name in _judged_by(standing)}
    unjudged = tuple(f"{name} ({condition.evidence})" for name, condition in apart.items() if name not in looked_at)
    # A criterion on evidence kept apart can fail the use, but has no say in its scope.
    elsewhere = {condition.id for condition in definition.conditions if condition.is_apart}
    own = [standing for standing in standings if not (judged := _judged_by(standing)) or judged - elsewhere]
    standings, only_apart = own, bool(standings) and not own
    given: dict[str, set[str]] = {condition.id: set() for condition in conditions}
    in_waves: set[str] = set()
    checks = [check_of(standing.placed) for standing in standings]
    for check, standing in zip(checks, standings, strict=True):
        for result in (result for result in standing.result.conditions if result.id in given):
            # A comparison that is only reported neither vouches for a condition nor stands against it.
            if result.outcome != "not-assessed" or not result.channels or check.family == "elemental":
                given[result.id].add(result.outcome)
                in_waves.update([result.id] if check.family != "elemental" or check.in_waves else [])
        if standing.currency != "current" and check.reads_evidence:
            for outcomes in given.values():
                outcomes.add("not-assessed")
    by_condition = only_apart or any(standing.result.conditions for standing in standings)
    as_a_whole = {} if by_condition else _as_a_whole(state, conditions, standings)
    seaways = any(check.reads_evidence and check.family != "elemental" for check in checks)

    def outcome_of(condition: Condition) -> str:
        outcomes = given[condition.id]
        if condition.id in as_a_whole and not outcomes:
            vouched = use.accreditation == "qualitative" or not condition.wave_height_m
            return as_a_whole[condition.id] if vouched else "not-assessed"
        worst = next((outcome for outcome in WORST_FIRST if outcome in outcomes), "not-assessed")
        return "not-assessed" if worst == "pass" and condition.wave_height_m and condition.id not in in_waves else worst

    elemental = (c.id for c in conditions if given[c.id] and (c.id not in in_waves or (seaways and c.id in calm)))
    misfits = tuple(misfits_of(use, definition.vessels_in(conditions), by_type=False))
    return Scope({condition.id: outcome_of(condition) for condition in conditions}, tuple(elemental), misfits, unjudged)


def _as_a_whole(state: ProjectState, conditions: Sequence[Condition], standings: Sequence[Standing]) -> dict[str, str]:
    """Where no criterion has a result for each condition. A judgement of an attached file speaks for them all.

    A computed check speaks for those that it looked at, and a vote on such checks for no more than they do.
    """
    checks = [(check_of(standing.placed), standing) for standing in standings]
    computed = [(check, standing) for check, standing in checks if check.reads_evidence or check.looks_at]
    attached = any("file" in c.settings.model_fields and not (c.reads_evidence or c.looks_at) for c, _ in checks)
    if attached or not computed:
        return {condition.id: "pass" for condition in conditions}
    given: dict[str, list[str]] = {}
    for check, standing in computed:
        for name in check.looks_at(check.context(state, standing.placed)) if check.looks_at else ():
            given.setdefault(name, []).append(standing.result.outcome.replace("review", "null"))
    return {name: min(outcomes, key=WORST_FIRST.index) for name, outcomes in given.items()}


def _judged_by(standing: Standing) -> set[str]:
    """Its result's conditions, or else those that it names."""
    named = standing.placed.criterion.settings.get("conditions", ())
    return {result.id for result in standing.result.conditions} or set(named if isinstance(named, list | tuple) else ())


def misfits_of(use: IntendedUse, vessels: Iterable[Vessel], *, by_type: bool = True) -> Iterator[str]:
    """A type is free text, so one that has no word of the range's is worth a warning, and no more."""
    for vessel in vessels:
        outside = list(_beyond(vessel, use.vessel_range))
        ours, theirs = ({word[:4] for word in plain_name(t).split("_")} for t in (vessel.type, use.vessel_range.type))
        if by_type and vessel.type and use.vessel_range.type and not ours & theirs:
            outside.append(f"its type is '{vessel.type}', not '{use.vessel_range.type}'")
        if outside:
            hull = " ".join(filter(None, ("The tested hull", vessel.label)))
            yield f"{hull} lies outside the range of {use.id}: {listing(outside)}."


def _beyond(vessel: Vessel, limits: VesselRange) -> Iterator[str]:
    ratio = vessel.beam_m / vessel.draught_m if vessel.beam_m and vessel.draught_m else None
    for name, value, span, unit in (
        ("length", vessel.length_m, limits.length_m, " m"),
        ("displacement", vessel.displacement_t, limits.displacement_t, " t"),
        ("beam to draught", ratio, limits.beam_to_draught, ""),
    ):
        if value and span and not span[0] <= round(value, 9) <= span[1]:
            yield f"its {name} is {value:,.6g}{unit}, not {span[0]:,g} to {span[1]:,g}{unit}"
