"""Writing a project's definition or its results, in the format that the file's ending names."""

from collections.abc import Callable
from pathlib import Path

from vva.assessment.assess import assess, standings
from vva.documents.outline import read_outline
from vva.errors import Problem, VvaError, refuse
from vva.files import copy_file, write_file
from vva.process.known_faults import under_the_latest
from vva.process.proceedings import proceedings_of
from vva.process.revisions import require_outside_issued
from vva.project.conflicts import mark_of
from vva.project.database import Project
from vva.project.judgements import with_settings
from vva.project.state import read_state
from vva.project.stored_files import attachment_path, is_intact
from vva.project.yaml_file import yaml_text
from vva.workflows.definition_file import exported_name, plain_data


def export_definition(project: Project, out: Path) -> list[Path]:
    """With its attachments and images in a folder beside it. Returns the files written."""
    require_outside_issued(project, out)
    ending = out.suffix.lower()
    if ending not in (".yaml", ".yml", ".xlsx", ".reqif"):
        hint = "give the file the ending .yaml, .xlsx or .reqif" + "; or add --results" * (ending == ".csv")
        raise VvaError(out, "a definition is written as YAML, Excel or ReqIF", hint)
    state = read_state(project)
    definition, settings = state.definition, {}
    files = [] if ending == ".reqif" else [(image.sha256, image.file) for image in definition.images]
    for criterion in (placed.criterion for placed in definition.criteria()):
        if name := criterion.settings.get("file"):
            files.append((criterion.settings["sha256"], name))
            settings[criterion.id] = criterion.settings | {"file": exported_name(out, *files[-1])}
    copies = {out.parent / exported_name(out, *own): attachment_path(project, *own) for own in files}
    hint = "restore it from a backup, or load a definition that names the original"
    refuse(
        Problem(str(kept), "this attachment is missing or was altered", hint)
        for kept in copies.values()
        if not is_intact(kept)
    )
    data = plain_data(with_settings(definition, settings)) | {"based_on": mark_of(definition)}
    order = [*read_outline(project.folder).prompts, *definition.narrative]
    data |= (
        {"narrative": {key: definition.narrative[key] for key in order if key in definition.narrative}}
        if definition.narrative
        else {}
    )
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


def export_results(
    project: Project, out: Path, warn: Callable[[list[str]], None] = lambda warnings: None
) -> list[Path]:
    """Assesses first, if that is needed."""
    from vva.exchange.results import results_csv, results_workbook

    require_outside_issued(project, out)
    if out.suffix.lower() not in (".xlsx", ".csv"):
        raise VvaError(out, "results are written as Excel or CSV", "give the file the ending .xlsx or .csv")
    state = assess(project)
    definition, found = state.definition, standings(state)
    about = {
        "project": definition.name,
        "synthetic data": definition.synthetic,
        "marking": definition.documents.marking,
    }
    about |= {
        "simulation": definition.simulation.name,
        "version": definition.simulation.version,
        "head of the log": state.head.hash,
    }
    warn(later := under_the_latest(proceedings_of(state, found)))
    methods = {"edition": state.edition, "later_edition": " ".join(later)}
    write_file(
        out, results_csv(found, methods) if out.suffix.lower() == ".csv" else results_workbook(found, about | methods)
    )
    return [out]
