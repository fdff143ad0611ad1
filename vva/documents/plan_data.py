"""What every document may say: the definition as plain data. Nothing here comes from a run or a result."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from markupsafe import Markup

from vva.assessment.assess import method_of
from vva.assessment.registry import check_of
from vva.assessment.result import Method, Table
from vva.assessment.rollup import RULES, WORDING
from vva.assessment.thresholds import Thresholds, setting_text, thresholds_for
from vva.documents.assets import narrative_image
from vva.documents.markdown import narrative_html
from vva.project.definition import MEAN_CHANNELS, Definition, IntendedUse, VesselRange
from vva.project.state import ProjectState
from vva.support.words import counted, listing, unit_symbol

Data = dict[str, Any]

_SOURCE_OF_DEFAULTS = (
    "The limits of the boxes, of speed and heading and of the shares of conditions, and the confidence, default to "
    "the values of Reed and Zuzick (2015). The other defaults are readings of what that paper leaves open, with "
    "one departure: it takes A90's interval from the binomial distribution, which is too narrow for correlated peaks."
)


def table(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]], note: str = "") -> Data:
    return Table(title=title, columns=tuple(columns), rows=tuple(map(tuple, rows)), note=note).model_dump()


def plan_data(state: ProjectState) -> Data:
    definition = state.definition
    simulation = definition.simulation
    methods = {placed.criterion.id: method_of(state, placed) for placed in definition.criteria()}
    rules = [(WORDING[choice], rule) for choice, rule in RULES.items()]
    project = definition.model_dump(include={"name", "synthetic", "simulation", "vessel", "documents", "participants"})
    project["vessel"]["name"] = listing(filter(None, (vessel.name or vessel.label for vessel in definition.fleet)))
    project["vessels"] = [vessel.model_dump() for vessel in definition.vessels]
    version = f", version {simulation.version}" if simulation.version else ""
    return {
        "project": project,
        "subject": (simulation.name or "an unnamed simulation") + version,
        "narrative": _narrative(state),
        "acronyms": {acronym.term: acronym.meaning for acronym in definition.documents.acronyms},
        "uses": [_use(definition, use) for use in definition.intended_uses],
        "criteria_count": len(methods),
        "critical_channels": listing((channel.name for channel in definition.channels if channel.judged), most=20),
        "methods": list(_methods(definition, methods)),
        "means": _means(methods),
        "traces": list(_traces(definition, methods)),
        "decision_rules": table("The four recommendations", ("Recommendation", "Proposed when"), rules),
        "methods_edition": state.edition,
        "tailoring": _tailoring(definition, state.edition),
        "thresholds": _thresholds(definition, state.edition),
        "particulars": _particulars(definition),
        "channels": _channels(definition),
        "conditions": _conditions(definition),
    }


def vessel_words(limits: VesselRange) -> str:
    ranges = (
        ("length {:,g} to {:,g} m", limits.length_m),
        ("displacement {:,g} to {:,g} t", limits.displacement_t),
        ("beam to draught {:g} to {:g}", limits.beam_to_draught),
    )
    return "; ".join(filter(None, [limits.type, *(form.format(*span) for form, span in ranges if span)]))


def _use(definition: Definition, use: IntendedUse) -> Data:
    count = len(definition.conditions_of(use))
    others = {condition.id for condition in definition.conditions if condition.is_apart}
    own = tuple(name for name in use.conditions if name not in others)
    listed = own if count < len(definition.conditions) - len(others) or count <= 30 else ()
    whole = f"All of the {'model test' if others else 'project'}'s ({counted(count, 'condition')})"
    apart = (f"{condition.id} ({condition.evidence})" for condition in definition.apart_from(use))
    return use.model_dump() | {
        "apart": listing(apart, most=30),
        "conditions": listed,
        "vessels": vessel_words(use.vessel_range),
        "scope": ", ".join(listed) or (whole if count or not others else "None of the model test's"),
        "condition_count": count,
    }


def _narrative(state: ProjectState) -> dict[str, Markup]:
    def images(section: str) -> dict[str, str]:
        return {i.file: narrative_image(state, i) for i in state.definition.images if i.section == section}

    return {key: narrative_html(text, images(key)) for key, text in state.definition.narrative.items()}


def _means(methods: dict[str, Method]) -> Data:
    criteria: dict[str, list[str]] = {}
    for name, method in methods.items():
        criteria.setdefault(method.summary or "No check is named", []).append(name)
    rows = [(", ".join(names), means) for means, names in criteria.items()]
    return table("Means of assessment", ("Criteria", "Assessed by"), rows)


def _methods(definition: Definition, methods: dict[str, Method]) -> Iterator[Data]:
    """Each paragraph and formula stands once, under the first check that needs it. A table names its criteria."""
    criteria: dict[str, list[str]] = {}
    for criterion in (placed.criterion for placed in definition.criteria()):
        if criterion.check:
            criteria.setdefault(criterion.check, []).append(criterion.id)
    said: dict[object, str] = {}
    for check, names in criteria.items():
        paragraphs = dict.fromkeys(paragraph for name in names for paragraph in methods[name].explanation)
        formulas = dict.fromkeys(formula for name in names for formula in methods[name].formulas)
        shared = [said[paragraph] for paragraph in paragraphs if paragraph in said]
        new_paragraphs = [paragraph for paragraph in paragraphs if said.setdefault(paragraph, check) == check]
        new_formulas = [formula for formula in formulas if said.setdefault(formula, check) == check]
        served: dict[Table, list[str]] = {}
        for name in names:
            for filled in (t for t in methods[name].tables if t.rows):
                served.setdefault(filled, []).append(name)
        titled = {t: t.model_dump() | {"title": f"{t.title} ({listing(ids, most=50)})"} for t, ids in served.items()}
        yield {
            "check": check,
            "criteria": listing(names, most=12),
            "explanation": new_paragraphs,
            "shares_with": shared[0] if shared else "",
            "formulas": table(f"Formulas of the {check} check", ("Quantity", "Formula", "Symbols"), new_formulas),
            "limits": [data for t, data in titled.items() if t.title != "Settings"],
            "settings": [data for t, data in titled.items() if t.title == "Settings"],
        }


def _traces(definition: Definition, methods: dict[str, Method]) -> Iterator[Data]:
    """A row for each way down the flow-down, however far it gets."""

    def trace(*path: str) -> Data:
        return {"path": [*path, "", "", ""][:4], "means": methods[path[3]].summary if len(path) == 4 else ""}

    for use in definition.intended_uses:
        if not use.requirements:
            yield trace(use.id)
        for requirement in use.requirements:
            if not requirement.details:
                yield trace(use.id, requirement.id)
            for detail in requirement.details:
                yield trace(use.id, requirement.id, detail.id, *([detail.criterion.id] if detail.criterion else []))


def _tailoring(definition: Definition, edition: int) -> Data:
    defaults, rows = thresholds_for(edition), []
    for entry in definition.tailoring:
        title = str(Thresholds.model_fields[entry.setting].title)
        applies_to = ", ".join(filter(None, (entry.criterion, entry.channel))) or "all"
        default = setting_text(getattr(defaults, entry.setting))
        rows.append((title, applies_to, default, setting_text(entry.value), entry.rationale))
    columns = ("Limit or reading", "Applies to", "Default", "Used", "Rationale")
    return table("Departures from the defaults", columns, rows)


def _thresholds(definition: Definition, edition: int) -> Data:
    defaults, used = thresholds_for(edition), thresholds_for(edition, definition.tailoring)
    checks = [check_of(p) for p in definition.criteria() if p.criterion.check]
    in_force = {name: field for check in checks for name, field in check.thresholds.model_fields.items()}
    narrowed = {entry.setting for entry in definition.tailoring if entry.criterion or entry.channel}
    rows = []
    for name, field in in_force.items():
        default, value = setting_text(getattr(defaults, name)), setting_text(getattr(used, name))
        rows.append((str(field.title), default, f"{value}, except as tailored" if name in narrowed else value))
    note = _SOURCE_OF_DEFAULTS if "peaks_from" in in_force else ""
    return table("Limits and readings in force", ("Limit or reading", "Default", "Used"), rows, note)


def _particulars(definition: Definition) -> Data:
    rows = []
    for v in definition.fleet:
        numbers = v.length_m, v.beam_m, v.draught_m, v.angle_of_maximum_gz_deg, v.displacement_t
        names = (v.label, v.name) if definition.vessels else ("", "")
        rows.append((*names, v.type, *map(_number, numbers)))
    sizes = ("Length (m)", "Beam (m)", "Draught (m)", "Angle of maximum GZ (°)", "Displacement (t)")
    title = f"Particulars of the vessel{'s' if len(rows) > 1 else ''}"
    return _without_empty_columns(title, ("Vessel", "Name", "Type", *sizes), list(filter(any, rows)), "")


def _channels(definition: Definition) -> Data:
    rows = []
    for channel in definition.channels:
        role = "critical" if channel.judged else "condition criterion" if channel.key in MEAN_CHANNELS else "not judged"
        limit, uncertainty = _number(channel.physical_limit), _number(channel.instrument_uncertainty or None) or "none"
        rows.append((channel.name, channel.description, unit_symbol(channel.stored_unit), role, limit, uncertainty))
    columns = ("Channel", "Description", "Unit", "Role", "Physical limit", "Instrument uncertainty")
    note = "Limits and uncertainties are in the channel's unit. Uncertainties are half-widths at 90% confidence."
    return _without_empty_columns("Channels", columns, rows, note)


def _conditions(definition: Definition) -> Data:
    all_deep = all(condition.water == "deep" for condition in definition.conditions)
    any_apart = any(condition.is_apart for condition in definition.conditions)
    rows = []
    for c in definition.conditions:
        numbers = map(_number, (c.speed_kn, c.heading_deg, c.wave_height_m, c.modal_period_s))
        labels = c.loading, "" if all_deep else c.water, c.evidence if any_apart else ""
        rows.append((c.id, c.vessel, *numbers, *labels, _number(c.uncertainty_percent or None)))
    columns = (
        "Condition",
        "Vessel",
        "Speed (kn)",
        "Heading (°)",
        "Hs (m)",
        "Tp (s)",
        "Loading",
        "Water",
        "Evidence",
        "Uncertainty (%)",
    )
    note = "Values are at full scale. Heading 0° is following seas and 180° head seas."
    return _without_empty_columns("Conditions", columns, rows, note)


def _without_empty_columns(title: str, columns: Sequence[str], rows: Sequence[Sequence[str]], note: str) -> Data:
    kept = [index for index in range(len(columns)) if any(row[index] for row in rows)]
    return table(title, [columns[index] for index in kept], ([row[index] for index in kept] for row in rows), note)


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:,.10g}"
