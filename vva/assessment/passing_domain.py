"""For one intended use: the part of its domain where the code passes, and the part that no test covers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, product

from vva.assessment.domain import WIDEST_GAP_DEG, grouped, sea_state
from vva.assessment.result import OutcomeMap, PolarFigure
from vva.assessment.rollup import Node
from vva.project.definition import Condition, IntendedUse
from vva.project.state import ProjectState
from vva.support.words import counted, listing

_MOST_NAMED = 8


@dataclass(frozen=True)
class PassingDomain:
    """`outcomes` has the worst of each seaway over the use's criteria. `limitation` is empty where all of them pass."""

    use: IntendedUse
    conditions: tuple[Condition, ...]
    outcomes: dict[str, str]
    limitation: str
    untested: tuple[str, ...]

    @property
    def figure(self) -> PolarFigure | None:
        placed = [c for c in self.conditions if c.heading_deg is not None and c.speed_kn is not None]
        if len({(c.heading_deg, c.speed_kn) for c in placed}) < 2:
            return None
        maps = []
        for label, members in _seas(placed).items():
            points = tuple((c.heading_deg or 0, c.speed_kn or 0, self.outcomes[c.id]) for c in members)
            maps.append(OutcomeMap(title=label, points=points))
        note = (
            "The angle is the wave heading, with 0° following seas, and the radius is the speed in knots. "
            "A condition passes here only if it passes in every criterion that judges it."
        )
        return PolarFigure(title=f"Where the code passes, for {self.use.id}", note=note, maps=tuple(maps))


def passing_domain(state: ProjectState, node: Node) -> PassingDomain | None:
    """None where no criterion has judged a condition in a seaway."""
    use = next(use for use in state.definition.intended_uses if use.id == node.id)
    conditions = tuple(c for c in state.definition.conditions_of(use) if c.id not in state.elemental_conditions)
    standings = [leaf.standing for leaf in node.leaves() if leaf.standing]
    outcomes = {condition.id: node.scope.outcomes[condition.id] for condition in conditions}
    judged = (c for standing in standings for c in standing.result.conditions if c.outcome != "not-assessed")
    if any(standing.currency != "current" for standing in standings) or not any(c.id in outcomes for c in judged):
        return None
    untested = tuple(_untested(state, use, conditions, outcomes))
    return PassingDomain(use, conditions, outcomes, _limitation(conditions, outcomes), untested)


def _seas(conditions: Sequence[Condition]) -> dict[str, list[Condition]]:
    seas: dict[str, list[Condition]] = {}
    for label, members in grouped(conditions, sea_state).items():
        for condition in members:
            seas.setdefault(", ".join(filter(None, (label, condition.vessel, condition.loading))), []).append(condition)
    return seas


def _limitation(conditions: Sequence[Condition], outcomes: dict[str, str]) -> str:
    short = [condition.id for condition in conditions if outcomes[condition.id] != "pass"]
    if not short:
        return ""
    if len(short) == len(conditions):
        return "No condition passes in every criterion, so no part of the domain can be proposed."
    if any(c.heading_deg is None or c.speed_kn is None for c in conditions):
        return f"Do not rely on the simulation in {listing(short, most=_MOST_NAMED)}."
    parts = []
    for sea, members in _seas(conditions).items():
        if all(outcomes[c.id] != "pass" for c in members):
            parts.append(f"in {sea}, anywhere")
        elif places := list(_places(members, outcomes)):
            parts.append(f"in {sea}, at {listing(places, most=20)}")
    words = f"Do not rely on the simulation {'; '.join(parts)}."
    if len(words) < 400:
        return words
    share = f"{len(short):,} of {len(conditions):,}"
    return f"Do not rely on the simulation in the {share} conditions that do not pass in every criterion."


def _places(members: Sequence[Condition], outcomes: dict[str, str]) -> Iterator[str]:
    for speed in sorted({c.speed_kn or 0 for c in members}):
        row = sorted((c for c in members if c.speed_kn == speed), key=lambda c: c.heading_deg or 0)
        stretches = groupby(row, key=lambda c: outcomes[c.id] == "pass")
        spans = ([c.heading_deg or 0 for c in stretch] for passes, stretch in stretches if not passes)
        if words := [f"{span[0]:g}°" if span[0] == span[-1] else f"{span[0]:g}° to {span[-1]:g}°" for span in spans]:
            yield f"{speed:g} kn ({', '.join(words)})"


def _untested(
    state: ProjectState, use: IntendedUse, conditions: Sequence[Condition], outcomes: dict[str, str]
) -> Iterator[str]:
    tested = [c for c in conditions if outcomes[c.id] != "not-assessed"]
    if absent := [c.id for c in conditions if outcomes[c.id] == "not-assessed"]:
        yield f"{counted(len(absent), 'condition')} of the intended use: {listing(absent, most=_MOST_NAMED)}"
    if headings := sorted({c.heading_deg % 360 for c in tested if c.heading_deg is not None}):
        wide = ((a, b) for a, b in pairwise([*headings, headings[0] + 360]) if b - a > WIDEST_GAP_DEG)
        gaps = [f"between {a:g}° and {b if b == 360 else b % 360:g}°" for a, b in wide]
        if len(headings) == 1:
            yield f"headings other than {headings[0]:g}°"
        elif len(gaps) == 1 and headings[0] > 0 and headings[-1] < 180:
            yield f"headings outside {headings[0]:g}° to {headings[-1]:g}°"
        elif gaps:
            yield f"headings {listing(gaps)}"
    for name, key, unit in (("speeds", "speed_kn", "kn"), ("significant wave heights", "wave_height_m", "m")):
        if values := [value for c in tested if (value := getattr(c, key)) is not None]:
            low, high = min(values), max(values)
            yield f"{name} outside {low:g} to {high:g} {unit}" if low < high else f"{name} other than {low:g} {unit}"
    cells = {(label, c.speed_kn, c.heading_deg) for label, members in _seas(conditions).items() for c in members}
    if missing := len(set(product(*map(set, zip(*cells, strict=True))))) - len(cells):
        yield f"{counted(missing, 'combination')} of its seas, speeds and headings for which no condition is defined"
    lengths = sorted({vessel.length_m for vessel in state.definition.vessels_in(conditions) if vessel.length_m})
    if lengths and (allowed := use.vessel_range.length_m) and allowed != (lengths[0], lengths[-1]):
        inside = all(allowed[0] <= length <= allowed[1] for length in lengths)
        held = f"{'one' if len(lengths) == 1 else 'those'} of {listing(f'{length:g}' for length in lengths)} m"
        outside = "" if inside else ", which is outside that range"
        wanted = f"lengths of {allowed[0]:g} to {allowed[1]:g} m"
        yield f"other vessels: the use is for {wanted}, and the evidence is for {held}{outside}"
