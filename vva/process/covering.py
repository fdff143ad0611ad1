"""Whether a use of the simulation falls inside a standing accreditation. What is not stated is not covered."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from vva.assessment.domain import WIDEST_GAP_DEG
from vva.assessment.scope import misfits_of, outside_words
from vva.process.bridging import bridged
from vva.process.decisions import Decision, decisions_of
from vva.process.document_order import REPORT
from vva.process.known_faults import fault_of
from vva.process.proceedings import Proceedings
from vva.process.rules import in_words
from vva.process.signed_scope import SignedScope, reservations_of
from vva.process.watching import decline_of
from vva.project.definition import Condition
from vva.support.grouping import grouped
from vva.support.words import listing, plain_name

_AXES = {
    "speed_kn": "speed",
    "heading_deg": "heading",
    "wave_height_m": "wave height",
    "modal_period_s": "modal period",
}
_UNITS = {"speed_kn": " kn", "heading_deg": "°", "wave_height_m": " m", "modal_period_s": " s"}
_SHORT_OF_A_PASS = {"fail": "failed", "null": "was too uncertain to judge", "not-assessed": "was not assessed"}


@dataclass(frozen=True)
class Query:
    """The condition is one of the project's, by its `id`, or else is given by its values."""

    code_version: str
    failure_mode: str
    condition: Condition
    by_id: bool = False
    vessel_type: str = ""
    length_m: float | None = None
    displacement_t: float | None = None
    beam_to_draught: float | None = None


@dataclass(frozen=True)
class Answer:
    """For one intended use: covered if there are no `reasons`. `cautions` do not change that."""

    use: str
    reasons: tuple[str, ...]
    cautions: tuple[str, ...] = ()


def coverage(record: Proceedings, query: Query) -> list[Answer]:
    decisions = decisions_of(record)
    answers = []
    for use in dict.fromkeys([*(use.id for use in record.definition.intended_uses), *(d.use for d in decisions)]):
        by_version = {decision.version: decision for decision in decisions if decision.use == use}
        if decision := by_version.get(query.code_version):
            answers.append(_answer(record, decision, query))
        else:
            why = f"the AA has made no decision on version {query.code_version}"
            if others := [version for version, other in by_version.items() if other.standing == "accredited"]:
                why += f"; it has accredited {listing(others)}"
            answers.append(Answer(use, (why,)))
    return answers


def _answer(record: Proceedings, decision: Decision, query: Query) -> Answer:
    act = decision.act
    if decision.standing == "lapsed":
        return Answer(decision.use, (f"the accreditation has lapsed: {in_words(decision.ended_by)} changed since",))
    if decision.standing != "accredited":
        done = {"deny": "denied accreditation", "more": "asked for more", "revoke": "revoked the accreditation"}
        return Answer(decision.use, (f"on {act.at[:10]} the AA {done[act.choice]}: {act.reason}",))
    stated, scope = act.content["scope"], decision.scope
    assert scope
    near, outside = placed(scope, query)
    reasons = [*_vessel(stated, query), *outside]
    if plain_name(query.failure_mode) != plain_name(stated["failure_mode"]):
        reasons.insert(0, f"its failure mode is '{stated['failure_mode']}'")
    if excepted := [name for name in near if name in scope.excepted]:
        reasons.append(f"the AA left out {listing(excepted)}")
    if short := {name: scope.outside[name] for name in near if name in scope.outside}:
        reasons.append(f"outside its scope: {outside_words(short)}")
    if reasons:
        return Answer(decision.use, tuple(reasons))
    among = bridged(record, decision, near, any_hull=not (query.by_id or query.condition.vessel))
    lead = "at or between the conditions around it"
    if among.failing:
        return Answer(decision.use, (f"{lead}, this version fails in {listing(among.failing)}",))
    if among.in_question:
        return Answer(decision.use, (f"{lead}, there is an open question on {listing(among.in_question)}",))
    cautions = list(_cautions(record, decision, scope, near))
    if among.failed_trials:
        cautions.insert(0, f"This version FAILS against the full-scale trial in {listing(among.failed_trials)}.")
    if among.undecided:
        nearby = f"Nearby, and outside this use, {listing(among.undecided)}"
        cautions.append(f"{nearby} is null or had evidence excluded or withdrawn.")
    return Answer(decision.use, (), tuple(cautions))


def _cautions(record: Proceedings, decision: Decision, scope: SignedScope, near: Sequence[str]) -> Iterator[str]:
    act = decision.act
    confirmed = [other for other in record.acts_of("confirm", decision.use) if other.id < act.id][-1]
    decline, lead = decline_of(record, decision), f"On the record as it is now, version {decision.version}"
    if failing := decline.failing or [f"in {name}" for name in decline.failing_in if name in near]:
        yield f"{lead} FAILS {listing(failing)}. The AA has not revoked."
    if undecided := decline.undecided or [f"in {name}" for name in decline.undecided_in if name in near]:
        yield f"{lead} no longer passes {listing(undecided)}."
    if "vessel" in decision.changes:
        uses = (use for use in record.definition.intended_uses if use.id == decision.use)
        yield from (said for use in uses for said in misfits_of(use, record.definition.vessels_in(scope.conditions)))
    if scope.warning:
        yield scope.warning
    if fault := fault_of(record, decision):
        yield str(fault)
    if record.definition.synthetic:
        yield "The project's data are synthetic."
    if act.reason:
        yield f"The AA's terms: {act.reason}"
    if len(near) > len({c.vessel for c in scope.conditions if c.id in near}):
        yield f"This very condition was not assessed; it lies between {listing(near, most=16)}."
    for outcome, words in _SHORT_OF_A_PASS.items():
        if short := [name for name in near if scope.included.get(name) == outcome]:
            yield f"The comparison {words} in {listing(short, most=16)}."
    if elemental := [name for name in near if name in scope.elemental]:
        yield f"Only elemental tests were made in {listing(elemental)}, and they speak for no seaway."
    if confirmed.choice != (proposed := confirmed.content["proposed"]):
        yield f"The results supported {proposed}, and the ARP departed from them: {confirmed.reason}"
    yield from reservations_of(record, confirmed)
    if decision.changes:
        yield f"Since the decision, {in_words(decision.changes)} changed; see 'vva diff {REPORT}'."


def _vessel(scope: dict[str, Any], query: Query) -> Iterator[str]:
    limits = scope["vessel_range"]
    if limits["type"] and plain_name(query.vessel_type) != plain_name(limits["type"]):
        yield f"it is for the vessel type '{limits['type']}'" + ("" if query.vessel_type else " (give --type)")
    for key, name, unit, flag in (
        ("length_m", "length", " m", "--length"),
        ("displacement_t", "displacement", " t", "--displacement"),
        ("beam_to_draught", "beam to draught", "", "--beam and --draught"),
    ):
        if limits[key]:
            (low, high), value = limits[key], getattr(query, key)
            if value is None:
                yield f"it is for a {name} of {low:,g} to {high:,g}{unit} (give {flag})"
            elif not low <= round(value, 9) <= high:
                yield f"{name} {value:,.10g}{unit} is outside {low:,g} to {high:,g}{unit}"


def placed(scope: SignedScope, query: Query) -> tuple[list[str], list[str]]:
    """The conditions of the use at or around that of the query, or why there are none.

    One hull's conditions say nothing of another's, so each must have its own.
    """
    hulls = grouped(scope.conditions, lambda condition: condition.vessel)
    if len(hulls) < 2 or query.by_id or query.condition.vessel:
        return _placed(scope, query)
    near, reasons = [], []
    for hull in hulls:
        its_near, its_reasons = _placed(
            scope, replace(query, condition=query.condition.model_copy(update={"vessel": hull}))
        )
        near += its_near
        reasons += [f"for {hull}, {reason} (or name one hull with --vessel)" for reason in its_reasons]
    return near, reasons


def _placed(scope: SignedScope, query: Query) -> tuple[list[str], list[str]]:
    wanted = query.condition
    conditions = [c for c in scope.conditions if not c.vessel or wanted.vessel.casefold() in ("", c.vessel.casefold())]
    if scope.conditions and not conditions:
        return [], [f"it has no condition of the vessel '{wanted.vessel}'"]
    if query.by_id:
        if any(c.id == wanted.id for c in conditions):
            return [wanted.id], []
        return [], [f"it has no condition '{wanted.id}'"]
    if wanted.wave_height_m and not scope.unexamined:
        conditions = [c for c in conditions if c.id not in scope.elemental and c.wave_height_m != 0]
        if scope.conditions and not conditions:
            return [], ["it rests on calm water and elemental tests alone, which cover no seaway"]
    alike = [c for c in conditions if (plain_name(c.loading), c.water) == (plain_name(wanted.loading), wanted.water)]
    if not alike:
        stated_as = (f"{c.water} water" + (f" and loading '{c.loading}'" if c.loading else "") for c in conditions)
        held = dict.fromkeys(stated_as)
        return [], [f"its conditions are for {listing(held, last='or')}" if held else "it has no conditions"]
    stated = [c for c in alike if all((getattr(c, key) is None) == (getattr(wanted, key) is None) for key in _AXES)]
    if not stated:
        keys = [words for key, words in _AXES.items() if getattr(alike[0], key) is not None]
        return [], [f"its conditions state {listing(keys) or 'no values'}: give exactly those, or --condition"]
    return _around(stated, wanted, scope.period_band_percent / 100)


def _around(conditions: Sequence[Condition], wanted: Condition, band: float) -> tuple[list[str], list[str]]:
    """Every corner of the cell around it must be accredited. Port and starboard are not taken to be alike."""
    axes = ("speed_kn", "heading_deg", "wave_height_m")
    sides = {key: _either_side(key, conditions, getattr(wanted, key)) for key in axes}
    if outside := [key for key in axes if not sides[key]]:
        return [], [_outside(key, conditions, wanted) for key in outside]
    near: list[Condition] = []
    for corner in product(*sides.values()):
        at_corner = [c for c in conditions if (c.speed_kn, _turned(c.heading_deg), c.wave_height_m) == corner]
        if not at_corner:
            place = (f"{value:g}{_UNITS[key]}" for key, value in zip(axes, corner, strict=True) if value is not None)
            return [], [f"its conditions do not surround this one: there is none at {', '.join(place)}"]
        near += at_corner
    if wanted.modal_period_s is not None:
        return _by_period(near, wanted, band)
    return [c.id for c in near], []


def _by_period(near: Sequence[Condition], wanted: Condition, band: float) -> tuple[list[str], list[str]]:
    """Between two wave heights the limits on the period are interpolated, so that no steeper sea slips in."""
    periods: dict[tuple[Any, ...], list[float]] = {}
    for c in near:
        periods.setdefault((c.wave_height_m, c.speed_kn, _turned(c.heading_deg)), []).append(c.modal_period_s or 0)
    heights = sorted({key[0] for key in periods}, key=lambda height: height or 0)
    at_heights = ([held for key, held in periods.items() if key[0] == height] for height in heights)
    spans = [(max(map(min, corners)), min(map(max, corners))) for corners in at_heights]
    share = (wanted.wave_height_m - heights[0]) / (heights[1] - heights[0]) if len(heights) > 1 else 0
    low, high = (first + share * (last - first) for first, last in zip(spans[0], spans[-1], strict=True))
    period = wanted.modal_period_s or 0
    if not low - max(0.05, band * low) <= period <= high + max(0.05, band * high) + 1e-9:
        span = f"{low:.1f} to {high:.1f} s" if low < high else "no one value"
        held = f"{low:.1f} s" if abs(high - low) < 0.05 else span
        held += f", give or take {100 * band:g}%" if band else ""
        return [], [f"at this wave height it is for a modal period of {held}, not {period:g} s"]
    if len(heights) > 1 and not all(period in held for held in periods.values()):
        return [c.id for c in near], []
    beside = {corner: _beside(period, held) for corner, held in periods.items()}
    return [c.id for c in near if c.modal_period_s in beside[c.wave_height_m, c.speed_kn, _turned(c.heading_deg)]], []


def _beside(value: float, held: Sequence[float]) -> tuple[float, float]:
    below, above = [x for x in held if x <= value], [x for x in held if x >= value]
    return max(below, default=min(held)), min(above, default=max(held))


def _either_side(key: str, conditions: Sequence[Condition], value: float | None) -> list[float | None]:
    if value is None:
        return [None]
    held = [getattr(condition, key) for condition in conditions]
    if key != "heading_deg":
        below, above = [x for x in held if x <= value], [x for x in held if x >= value]
        return list(dict.fromkeys([max(below), min(above)])) if below and above else []
    before, after = (min(held, key=lambda x: sign * (value - x) % 360) for sign in (1, -1))
    gap = (value - before) % 360 + (after - value) % 360
    return list(dict.fromkeys([_turned(before), _turned(after)])) if gap <= WIDEST_GAP_DEG else []


def _turned(heading: float | None) -> float | None:
    return None if heading is None else heading % 360


def _outside(key: str, conditions: Sequence[Condition], wanted: Condition) -> str:
    held, unit = sorted({getattr(condition, key) for condition in conditions}), _UNITS[key]
    given = f"{_AXES[key]} {getattr(wanted, key):g}{unit}"
    if key == "heading_deg":
        headings = listing((f"{heading:g}°" for heading in held), most=24)
        return f"{given} is not between two of {headings} that are at most {WIDEST_GAP_DEG}° apart"
    return f"{given} is outside {held[0]:g} to {held[-1]:g}{unit}"
