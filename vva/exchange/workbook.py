"""A definition as a workbook: the flow-down on one sheet, and everything else on others."""

from collections.abc import Iterator
from typing import Any

from vva.exchange.sheets import workbook_bytes
from vva.project import definition
from vva.project.fields import Entry
from vva.project.yaml_file import yaml_text

Data = dict[str, Any]

FLOW_DOWN, USES, PROJECT, NARRATIVE = "Flow-down", "Intended uses", "Project", "Narrative"
# Each column of the flow-down: its level, and its key there.
FLOW_COLUMNS = {
    "SIU": (0, "id"),
    "HLR": (1, "id"),
    "High-level requirement": (1, "text"),
    "DFR": (2, "id"),
    "Detailed requirement": (2, "text"),
    "Metric": (2, "metric"),
    "AC": (3, "id"),
    "Acceptance criterion": (3, "text"),
    "Check": (3, "check"),
    "Settings": (3, "settings"),
}
LISTS: dict[str, tuple[str, type[Entry]]] = {
    USES: ("intended_uses", definition.IntendedUse),
    "Vessels": ("vessels", definition.ListedVessel),
    "Channels": ("channels", definition.Channel),
    "Conditions": ("conditions", definition.Condition),
    "Tailoring": ("tailoring", definition.Tailoring),
    "Participants": ("participants", definition.Participant),
}
# The keys of a definition that are not on the sheet of the project.
ON_OTHER_SHEETS = {"narrative", *(key for key, _ in LISTS.values())}
GROUPS = ("simulation", "vessel", "documents")
# These cells hold YAML.
STRUCTURED = ("settings", "vessel_range", "conditions", "profiles", "manoeuvring_model", "images", "documents.acronyms")
# Escapes can make a character seven.
NARRATIVE_CELL = 4000


def definition_workbook(data: Data) -> bytes:
    sheets: dict[str, Any] = {FLOW_DOWN: (list(FLOW_COLUMNS), _flow_down(data.get("intended_uses", [])))}
    for title, (key, model) in LISTS.items():
        columns = sorted((name for name in model.model_fields if name != "requirements"), key=lambda name: name != "id")
        if key == "vessels" and key not in data:
            continue
        sheets[title] = (columns, [[cell_of(name, entry.get(name)) for name in columns] for entry in data.get(key, [])])
    narrative = [(key, part) for key, text in data.get("narrative", {}).items() for part in _parts(text)]
    sheets[NARRATIVE] = (("section", "text"), narrative)
    rest = {key: value for key, value in data.items() if key not in ON_OTHER_SHEETS}
    flat = {f"{key}.{name}": value for key in GROUPS for name, value in rest.pop(key, {}).items()}
    sheets[PROJECT] = (("key", "value"), [(key, cell_of(key, value)) for key, value in (rest | flat).items()])
    return workbook_bytes(sheets)


def cell_of(key: str, value: object) -> object:
    return (yaml_text(value).rstrip("\n") if value else None) if key in STRUCTURED else value


def _flow_down(uses: list[Data]) -> Iterator[list[object]]:
    for use in uses:
        for requirement in use.get("requirements", []):
            for number, detail in enumerate(requirement.get("details") or [{}]):
                criterion = detail.get("criterion", {})
                settings = {key: criterion[key] for key in criterion if key not in definition.Criterion.model_fields}
                # The text stands once, so that there is one place to edit it.
                shown = {"id": requirement["id"]} if number else requirement
                levels = (use, shown, detail, criterion | {"settings": settings})
                yield [cell_of(key, levels[level].get(key)) for level, key in FLOW_COLUMNS.values()]


def _parts(text: str) -> Iterator[str]:
    """A row that is full runs on into the next."""
    fits = len(text) <= 7 * NARRATIVE_CELL and "_x" not in text and text.replace("\n", "").isprintable()
    size = len(text) if fits else NARRATIVE_CELL
    return (text[start : start + size] for start in range(0, len(text), size))
