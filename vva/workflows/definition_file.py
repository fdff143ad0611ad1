"""A definition file, read and checked in full, or written back from the project."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from vva.assessment.settings import with_typed_settings
from vva.documents.outline import read_outline
from vva.errors import Problem, VvaError, refuse
from vva.files import copy_file, sha256_of, write_file
from vva.project.conflicts import mark_of
from vva.project.consistency import inconsistencies, unknown
from vva.project.database import Project
from vva.project.definition import Definition
from vva.project.judgements import with_settings
from vva.project.state import read_state
from vva.project.stored_files import attachment_path, is_intact
from vva.project.validation import validated
from vva.project.yaml_file import YamlFile, read_yaml, yaml_text


@dataclass(frozen=True)
class DefinitionFile:
    """`attachments` pairs each evidence file with its place in the project."""

    yaml: YamlFile
    definition: Definition
    attachments: list[tuple[Path, Path]]
    based_on: str = ""


def read_definition_file(path: Path, project: Project) -> DefinitionFile:
    file = read_yaml(path)
    if not isinstance(file.data, dict):
        raise VvaError(file.where(()), "this is not a project definition", "'vva init DIR' writes an example")
    based_on = str(file.data.pop("based_on", None) or "").strip()
    definition = validated(Definition, file.data, file.where)
    sections = read_outline(project.folder).prompts
    problems = list(inconsistencies(definition, file.where))
    for key in definition.narrative:
        problems += unknown("section", key, sections, file.where(("narrative", key)))
    refuse(problems)
    return replace(_with_attachments(file, with_typed_settings(definition, file.where), project), based_on=based_on)


def export_definition(project: Project, out: Path) -> list[Path]:
    """Write the definition, and its attachments in a folder beside it. Returns the files written."""
    if out.suffix.lower() not in (".yaml", ".yml"):
        raise VvaError(out, "a definition is written as YAML", "give the file the ending .yaml")
    definition = read_state(project).definition
    settings, copies = {}, {}
    for criterion in (placed.criterion for placed in definition.criteria()):
        if name := criterion.settings.get("file"):
            sha256 = criterion.settings["sha256"]
            relative = f"{out.stem}-attachments/{sha256[:12]}/{name}"
            settings[criterion.id] = criterion.settings | {"file": relative}
            copies[out.parent / relative] = attachment_path(project, sha256, name)
    hint = "restore it from a backup, or load a definition that names the original"
    refuse(
        Problem(str(kept), "this attachment is missing or was altered", hint)
        for kept in copies.values()
        if not is_intact(kept)
    )
    for target, kept in copies.items():
        copy_file(kept, target)
    data = with_settings(definition, settings).model_dump(mode="json", exclude_defaults=True)
    write_file(out, yaml_text(_names_first(data) | {"based_on": mark_of(definition)}).encode())
    return [out, *copies]


def _with_attachments(file: YamlFile, definition: Definition, project: Project) -> DefinitionFile:
    """The project keeps an attachment's bare name and its hash, never a path."""
    settings, copies, problems = {}, [], []
    for placed in definition.criteria():
        own = placed.criterion.settings
        if not own.get("file"):
            continue
        source, pinned = file.path.parent / own["file"].replace("\\", "/"), own.get("sha256", "").lower()
        where = file.where((*placed.path, "file"))
        if source.is_file():
            sha256 = sha256_of(source)
            copies.append((source, attachment_path(project, sha256, source.name)))
        elif pinned.isalnum() and is_intact(attachment_path(project, pinned, source.name)):
            sha256 = sha256_of(attachment_path(project, pinned, source.name))
        else:
            problems.append(Problem(where, f"no file '{own['file']}'", "name it relative to the definition's folder"))
            continue
        if pinned and pinned != sha256:
            hint = "if the new content has been judged, remove 'sha256'; if not, restore the file"
            problems.append(
                Problem(where, f"'{own['file']}' is not the file that was judged: its SHA-256 differs", hint)
            )
        settings[placed.criterion.id] = own | {"file": source.name, "sha256": sha256}
    refuse(problems)
    return DefinitionFile(file, with_settings(definition, settings), copies)


def _names_first(data: dict[str, Any]) -> dict[str, Any]:
    if "profiles" in data:
        data["profiles"] = [{"name": profile["name"]} | profile for profile in data["profiles"]]
    return data
