"""Editing one part of the definition through a form. It is checked and logged as a loaded file would be."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vva.api.definitions import LoadReport, apply_definition
from vva.api.forms import Field, Values
from vva.exchange.definition_file import checked, plain_data
from vva.project.conflicts import mark_of
from vva.project.database import Project
from vva.project.definition import Criterion, Definition, shared_id
from vva.project.state import read_state
from vva.project.yaml_file import YamlFile, parse_yaml, yaml_text
from vva.support.errors import Problem, VvaError, refuse
from vva.support.words import printable

Data = dict[str, Any]

_LISTS = ("intended_uses", "requirements", "details")
_NOUNS = ("intended use", "high-level requirement", "detailed requirement")
_LABELS: tuple[dict[str, str], ...] = (
    {
        "id": "Id",
        "statement": "Statement",
        "accreditation": "Accreditation (quantitative or qualitative)",
        "failure_mode": "Failure mode",
        "vessel_range": "Vessels, a line each: 'type: RO/PAX', 'length_m: [130, 150]'",
        "conditions": "Conditions, as [C1, C2]; empty for all",
    },
    {"id": "Id", "text": "Requirement"},
    {
        "id": "Id",
        "text": "Requirement",
        "metric": "Metric",
        "criterion.id": "Id of its criterion",
        "criterion.text": "Criterion",
        "criterion.check": "Check, such as four-box",
        "criterion.settings": "Settings, a line each: 'motions: rare'",
    },
)
_YAML = ("vessel_range", "conditions", "criterion.settings")
_LINES = ("statement", "text", "criterion.text", *_YAML)


@dataclass(frozen=True)
class Edit:
    """`subjects` are the ids that it belongs with. `read` and `write` go between the definition and the fields."""

    title: str
    subjects: tuple[str, ...]
    labels: dict[str, str]
    read: Callable[[Data], dict[str, str]]
    write: Callable[[Data, Values], None]

    def fields(self, definition: Definition) -> tuple[Field, ...]:
        values = self.read(plain_data(definition))
        return tuple(
            Field(key, label, printable(values.get(key, "")), lines=key in _LINES) for key, label in self.labels.items()
        )


def edits_of(prompts: Mapping[str, str], definition: Definition) -> Iterator[Edit]:
    yield _node_edit("Add an intended use", (), (), adding=True)
    for use in definition.intended_uses:
        yield _node_edit(f"Edit {use.id}", (use.id,), (use.id,))
        yield _node_edit(f"Add a requirement under {use.id}", (use.id,), (use.id,), adding=True)
        # What is shared is edited where it is written.
        for requirement in (r for r in use.requirements if r.id == shared_id(r.id, use.id)):
            path = (use.id, requirement.id)
            yield _node_edit(f"Edit {requirement.id}", path[1:], path)
            yield _node_edit(f"Add a detailed requirement under {requirement.id}", path[1:], path, adding=True)
            for detail in (d for d in requirement.details if d.id == shared_id(d.id, use.id)):
                names = (detail.id, *([detail.criterion.id] if detail.criterion else []))
                yield _node_edit(f"Edit {' and '.join(names)}", names, (*path, detail.id))
    for key, prompt in prompts.items():
        yield _section_edit(key, prompt)


def apply_edit(project: Project, edit: Edit, shown: tuple[Field, ...], values: Values) -> LoadReport:
    """Only the fields that were changed are written, and not over what someone else has put there since they
    were `shown`.
    """
    definition = read_state(project).definition
    data = plain_data(definition)
    now = edit.read(data)
    changed = {field.key: values[field.key] for field in shown if values[field.key] != field.value}
    hint = "your text is kept; save it again to replace theirs"
    refuse(
        Problem(field.label, f"someone changed this while you were editing; it now reads: {theirs or 'nothing'}", hint)
        for field in shown
        if field.key in changed
        and (theirs := printable(now.get(field.key, ""))) not in (field.value, changed[field.key])
    )
    edit.write(data, changed)
    file = YamlFile(Path("form"), data | {"based_on": mark_of(definition)}, whole=edit.title)
    return apply_definition(project, checked(file, project))


def _section_edit(key: str, prompt: str) -> Edit:
    def read(data: Data) -> dict[str, str]:
        return {"text": data.get("narrative", {}).get(key, "")}

    def write(data: Data, values: Values) -> None:
        if "text" in values:
            data.setdefault("narrative", {})[key] = values["text"]

    return Edit(f"Write the section {key}", (key,), {"text": f"In Markdown: {prompt}"}, read, write)


def _node_edit(title: str, subjects: tuple[str, ...], path: tuple[str, ...], *, adding: bool = False) -> Edit:
    level = len(path) if adding else len(path) - 1

    def read(data: Data) -> dict[str, str]:
        node = {} if adding else _node_at(data, path)
        criterion = dict(node.get("criterion", {}))
        flat = node | {f"criterion.{key}": criterion.pop(key, "") for key in Criterion.model_fields}
        flat["criterion.settings"] = criterion
        filled = (key for key in _LABELS[level] if flat.get(key))
        return {key: yaml_text(flat[key]).rstrip("\n") if key in _YAML else flat[key] for key in filled}

    def write(data: Data, values: Values) -> None:
        node = _node_at(data, path)
        if adding:
            siblings, node = node.setdefault(_LISTS[level], []), {}
            siblings.append(node)
        for key, text in values.items():
            value = parse_yaml(text, _LABELS[level][key]) if key in _YAML else text.strip() or None
            holder = node.setdefault("criterion", {}) if "." in key else node
            if key != "criterion.settings":
                holder[key.rpartition(".")[2]] = value
            elif isinstance(value, dict | None):
                kept = {name: holder[name] for name in Criterion.model_fields if name in holder}
                node["criterion"] = (value or {}) | kept
            else:
                raise VvaError("Settings", "these are not settings", "write one 'key: value' to a line")
        if not any(node.get("criterion", {}).values()):
            node.pop("criterion", None)

    return Edit(title, subjects, _LABELS[level], read, write)


def _node_at(data: Data, path: tuple[str, ...]) -> Data:
    for key, noun, name in zip(_LISTS, _NOUNS, path, strict=False):
        child = next((node for node in data.get(key, ()) if node["id"] == name), None)
        if child is None:
            raise VvaError(name, f"someone has removed or renamed this {noun}", "copy your text from the form")
        data = child
    return data
