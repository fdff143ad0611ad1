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


def table(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]], note: str = "") -> Data:
    return Table(title=title, columns=tuple(columns), rows=tuple(map(tuple, rows)), note=note).model_dump()


def plan_data(state: ProjectState) -> Data:
    definition = state.definition
    simulation = definition.simulation
    methods = {placed.criterion.id: method_of(state, placed) for placed in definition.criteria()}
    rules = [(WORDING[choice], rule) for choice, rule in RULES.items()]
    return {
        "project": definition.model_dump(
            include={"name", "synthetic", "simulation", "vessel", "documents", "participants"}
        ),
        "subject": (simulation.name or "an unnamed simulation")
        + (f", version {simulation.version}" if simulation.version else ""),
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
    listed = use.conditions if count < len(definition.conditions) or count <= 30 else ()
    return use.model_dump() | {
        "conditions": listed,
        "vessels": vessel_words(use.vessel_range),
        "scope": ", ".join(listed) or f"All of the project's ({counted(count, 'condition')})",
        "condition_count": count,
    }


def _narrative(state: ProjectState) -> dict[str, Markup]:
    images = state.definition.images
    return {
        key: narrative_html(
            text, {image.file: narrative_image(state, image) for image in images if image.section == key}
        )
        for key, text in state.definition.narrative.items()
    }


def _means(methods: dict[str, Method]) -> Data:
    criteria: dict[str, list[str]] = {}
    for name, method in methods.items():
        criteria.setdefault(method.summary or "No check is named", []).append(name)
    return table(
        "Means of assessment", ("Criteria", "Assessed by"), ((", ".join(ids), means) for means, ids in criteria.items())
    )


def _methods(definition: Definition, methods: dict[str, Method]) -> Iterator[Data]:
    """Each paragraph and formula stands once, under the first check that needs it; a table names the criteria it
    serves.
    """
    criteria: dict[str, list[str]] = {}
    for criterion in (placed.criterion for placed in definition.criteria()):
        if criterion.check:
            criteria.setdefault(criterion.check, []).append(criterion.id)
    said: dict[object, str] = {}
    for check, names in criteria.items():
        paragraphs = dict.fromkeys(paragraph for name in names for paragraph in methods[name].explanation)
        formulas = dict.fromkeys(formula for name in names for formula in methods[name].formulas)
        shared = [said[paragraph] for paragraph in paragraphs if paragraph in said]
        tables: dict[Table, list[str]] = {}
        for name in names:
            for own in (own for own in methods[name].tables if own.rows):
                tables.setdefault(own, []).append(name)
        titled = [
            (t.title == "Settings", t.model_dump() | {"title": f"{t.title} ({listing(ids, most=50)})"})
            for t, ids in tables.items()
        ]
        yield {
            "check": check,
            "criteria": listing(names, most=12),
            "explanation": [paragraph for paragraph in paragraphs if said.setdefault(paragraph, check) == check],
            "shares_with": shared[0] if shared else "",
            "formulas": table(
                f"Formulas of the {check} check",
                ("Quantity", "Formula", "Symbols"),
                (f for f in formulas if said.setdefault(f, check) == check),
            ),
            "limits": [data for is_settings, data in titled if not is_settings],
            "settings": [data for is_settings, data in titled if is_settings],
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
    defaults = thresholds_for(edition)
    rows = [
        (
            str(Thresholds.model_fields[entry.setting].title),
            ", ".join(filter(None, (entry.criterion, entry.channel))) or "all",
            setting_text(getattr(defaults, entry.setting)),
            setting_text(entry.value),
            entry.rationale,
        )
        for entry in definition.tailoring
    ]
    return table(
        "Departures from the defaults", ("Limit or reading", "Applies to", "Default", "Used", "Rationale"), rows
    )


def _thresholds(definition: Definition, edition: int) -> Data:
    defaults, used = thresholds_for(edition), thresholds_for(edition, definition.tailoring)
    checks = [check_of(p) for p in definition.criteria() if p.criterion.check]
    in_force = {name: field for check in checks for name, field in check.thresholds.model_fields.items()}
    narrowed = {entry.setting for entry in definition.tailoring if entry.criterion or entry.channel}
    rows = [
        (
            str(field.title),
            setting_text(getattr(defaults, name)),
            setting_text(getattr(used, name)) + ", except as tailored" * (name in narrowed),
        )
        for name, field in in_force.items()
    ]
    note = ("peaks_from" in in_force) * (
        "The limits of the boxes, of speed and heading and of the shares of conditions, and the confidence, default to "
        "the values of Reed and Zuzick (2015). The other defaults are readings of what that paper leaves open, with "
        "one departure: it takes A90's interval from the binomial distribution, which is too narrow for "
        "correlated peaks."
    )
    return table("Limits and readings in force", ("Limit or reading", "Default", "Used"), rows, note)


def _particulars(definition: Definition) -> Data:
    vessel = definition.vessel
    particulars = {
        "Type": vessel.type,
        "Length (m)": _number(vessel.length_m),
        "Beam (m)": _number(vessel.beam_m),
        "Draught (m)": _number(vessel.draught_m),
        "Angle of maximum GZ (°)": _number(vessel.angle_of_maximum_gz_deg),
        "Displacement (t)": _number(vessel.displacement_t),
    }
    given = {label: value for label, value in particulars.items() if value}
    return table("Particulars of the vessel", list(given), [list(given.values())] if given else [])


def _channels(definition: Definition) -> Data:
    rows = [
        (
            channel.name,
            channel.description,
            unit_symbol(channel.stored_unit),
            "critical" if channel.judged else "condition criterion" if channel.key in MEAN_CHANNELS else "not judged",
            _number(channel.physical_limit),
            _number(channel.instrument_uncertainty or None) or "none",
        )
        for channel in definition.channels
    ]
    columns = ("Channel", "Description", "Unit", "Role", "Physical limit", "Instrument uncertainty")
    return _without_empty_columns(
        "Channels",
        columns,
        rows,
        "Limits and uncertainties are in the channel's unit. Uncertainties are half-widths at 90% confidence.",
    )


def _conditions(definition: Definition) -> Data:
    rows = [
        (
            c.id,
            *map(_number, (c.speed_kn, c.heading_deg, c.wave_height_m, c.modal_period_s)),
            c.loading,
            c.water if any(other.water != "deep" for other in definition.conditions) else "",
            _number(c.uncertainty_percent or None),
        )
        for c in definition.conditions
    ]
    columns = ("Condition", "Speed (kn)", "Heading (°)", "Hs (m)", "Tp (s)", "Loading", "Water", "Uncertainty (%)")
    note = "Values are at full scale. Heading 0° is following seas and 180° head seas."
    return _without_empty_columns("Conditions", columns, rows, note)


def _without_empty_columns(title: str, columns: Sequence[str], rows: Sequence[Sequence[str]], note: str) -> Data:
    kept = [index for index in range(len(columns)) if any(row[index] for row in rows)]
    return table(title, [columns[index] for index in kept], ([row[index] for index in kept] for row in rows), note)


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:,.10g}"
