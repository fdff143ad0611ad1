"""A definition as a YAML, Excel or ReqIF file: read and checked in full, or written with its attachments."""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vva.assessment.settings import with_typed_settings
from vva.documents.assets import picture
from vva.documents.markdown import image_names, slips
from vva.documents.outline import read_outline
from vva.exchange.sharing import as_written, expand_shared
from vva.exchange.shorthand import expand_conditions
from vva.project.conflicts import mark_of
from vva.project.consistency import inconsistencies, unknown
from vva.project.database import Project
from vva.project.definition import Definition, Image
from vva.project.judgements import with_settings
from vva.project.state import read_state, stored_definition
from vva.project.stored_files import attachment_path, is_intact
from vva.project.validation import validated
from vva.project.yaml_file import YamlFile, read_yaml, yaml_text
from vva.support.errors import Problem, VvaError, refuse
from vva.support.files import copy_file, sha256_of, write_file

WORKBOOK, REQIF = (".xlsx", ".xlsm"), (".reqif",)
# A file, or what one would hold. Then attachments are named from the current folder.
Source = Path | Mapping[str, Any]
Copies = list[tuple[Path, Path]]


@dataclass(frozen=True)
class DefinitionFile:
    """`attachments` pairs each evidence file and image with its place in the project."""

    yaml: YamlFile
    definition: Definition
    attachments: Copies
    based_on: str = ""


def read_definition_file(path: Source, project: Project) -> DefinitionFile:
    if not isinstance(path, Path):
        return checked(YamlFile(Path("Python"), deepcopy(dict(path)), whole="the definition"), project)
    if path.suffix.lower() in (".xls", ".ods", ".reqifz"):
        raise VvaError(path, "a definition is not read in this format", "save it as .xlsx, or unzip it to a .reqif")
    if path.suffix.lower() not in (*WORKBOOK, *REQIF):
        return checked(read_yaml(path), project)
    current = plain_data(stored_definition(project)) if project.exists else {"name": path.stem}
    if path.suffix.lower() in WORKBOOK:
        from vva.exchange.workbook_reading import read_workbook

        return checked(read_workbook(path, current), project)
    from vva.exchange.requirements import read_reqif

    return checked(read_reqif(path, current), project)


def checked(file: YamlFile, project: Project) -> DefinitionFile:
    if not isinstance(file.data, dict):
        raise VvaError(file.where(()), "this is not a project definition", "'vva init DIR' writes an example")
    based_on = str(file.data.pop("based_on", None) or "").strip()
    expand_conditions(file)
    expand_shared(
        file, stored_definition(project).model_dump(include={"intended_uses"}, mode="json") if project.exists else {}
    )
    definition = validated(Definition, file.data, file.where)
    sections = read_outline(project.folder).prompts
    problems = list(inconsistencies(definition, file.where))
    tuned, known = (
        definition.manoeuvring_model and definition.manoeuvring_model.tuned_on,
        [c.id for c in definition.conditions],
    )
    for name in tuned or ():
        problems += unknown("condition", name, known, file.where(("manoeuvring_model", "tuned_on")))
    for key in definition.narrative:
        problems += unknown("section", key, sections, file.where(("narrative", key)))
    refuse(problems)
    copies: Copies = []
    definition = _with_attachments(file, with_typed_settings(definition, file.where), project, copies)
    definition = definition.model_copy(update={"images": tuple(_images(file, definition, project, copies))})
    file.warnings.extend(slips(definition.narrative))
    return DefinitionFile(file, definition, copies, based_on)


def plain_data(definition: Definition) -> dict[str, Any]:
    data = definition.model_dump(mode="json", exclude_defaults=True)
    if "profiles" in data:
        data["profiles"] = [{"name": profile["name"]} | profile for profile in data["profiles"]]
    return as_written(data)


def _exported_name(definition: Path, sha256: str, name: str) -> str:
    """Where export puts an attachment, relative to the definition."""
    return f"{definition.stem}-attachments/{sha256[:12]}/{Path(name).name}"


def _with_attachments(file: YamlFile, definition: Definition, project: Project, copies: Copies) -> Definition:
    """The project keeps an attachment's bare name and its hash, never a path."""
    settings, problems = {}, []
    for placed in definition.criteria():
        given = placed.criterion.settings
        if not (name := given.get("file")):
            continue
        source, pinned = file.path.parent / name.replace("\\", "/"), given.get("sha256", "").lower()
        where = file.where((*placed.path, "file"))
        if source.is_file():
            sha256 = sha256_of(source)
            copies.append((source, attachment_path(project, sha256, source.name)))
        elif pinned.isalnum() and is_intact(attachment_path(project, pinned, source.name)):
            sha256 = sha256_of(attachment_path(project, pinned, source.name))
        else:
            problems.append(Problem(where, f"no file '{name}'", "name it relative to the definition's folder"))
            continue
        if pinned and pinned != sha256:
            hint = f"if the new content has been judged, write 'sha256: {sha256}'; if not, restore the file"
            problems.append(Problem(where, f"'{name}' is not the file that was judged: its SHA-256 differs", hint))
        # To name a file by its hash is to say that it is the one that was judged.
        vouched = {"judged_sha256": pinned} if pinned and given.get("judgement") else {}
        settings[placed.criterion.id] = vouched | given | {"file": source.name, "sha256": sha256}
    refuse(problems)
    return with_settings(definition, settings)


def _images(file: YamlFile, definition: Definition, project: Project, copies: Copies) -> Iterator[Image]:
    """From the definition's own folder, or else as export recorded them. One that cannot be had is only named."""
    folder, pinned = file.path.parent, {image.file: image.sha256 for image in definition.images}
    for section, text in sorted(definition.narrative.items()):
        for name in image_names(text) if "![" in text else ():
            places = [folder / name]
            if name in pinned:
                places.append(folder / _exported_name(file.path, pinned[name], name))
            present = (path for path in places if len(name) < 250 and path.is_file())
            inside = (path for path in present if path.resolve().is_relative_to(folder.resolve()))
            try:
                if source := next(inside, None):
                    picture(source)
                    image = Image(section=section, file=name, sha256=sha256_of(source))
                    copies.append((source, attachment_path(project, image.sha256, name)))
                    yield image
                elif name in pinned and is_intact(attachment_path(project, pinned[name], name)):
                    yield Image(section=section, file=name, sha256=pinned[name])
                else:
                    raise VvaError("", "there is no such file in the definition's folder", "put it there")
            except VvaError as error:
                why = f"{error.problems[0].why}; {error.problems[0].hint}"
                file.warnings.append(f"the image '{name[:80]}' in {section} is not included: {why}")


def write_definition_file(project: Project, out: Path) -> list[Path]:
    """With its attachments and images in a folder beside it. Returns the files written."""
    ending = out.suffix.lower()
    if ending not in (".yaml", ".yml", ".xlsx", ".reqif"):
        hint = "give the file the ending .yaml, .xlsx or .reqif" + ("; or add --results" if ending == ".csv" else "")
        raise VvaError(out, "a definition is written as YAML, Excel or ReqIF", hint)
    state = read_state(project)
    definition, settings = state.definition, {}
    files = [] if ending == ".reqif" else [(image.sha256, image.file) for image in definition.images]
    for criterion in (placed.criterion for placed in definition.criteria()):
        if name := criterion.settings.get("file"):
            files.append((criterion.settings["sha256"], name))
            settings[criterion.id] = criterion.settings | {"file": _exported_name(out, *files[-1])}
    copies = {out.parent / _exported_name(out, *file): attachment_path(project, *file) for file in files}
    hint = "restore it from a backup, or load a definition that names the original"
    why = "this attachment is missing or was altered"
    refuse(Problem(str(kept), why, hint) for kept in copies.values() if not is_intact(kept))
    data = plain_data(with_settings(definition, settings)) | {"based_on": mark_of(definition)}
    order = [*read_outline(project.folder).prompts, *definition.narrative]
    if definition.narrative:
        data["narrative"] = {key: definition.narrative[key] for key in order if key in definition.narrative}
    if ending == ".xlsx":
        from vva.exchange.workbook import definition_workbook

        content = definition_workbook(data)
    elif ending == ".reqif":
        from vva.exchange.requirements import reqif_bytes

        content = reqif_bytes(data, state.head.at)
    else:
        content = yaml_text(data).encode()
    for target, kept in copies.items():
        copy_file(kept, target)
    write_file(out, content)
    return [out, *copies]
