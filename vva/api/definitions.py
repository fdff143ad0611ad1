"""Starting a project from a definition, applying a changed one, and writing it out."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from vva.assessment.assess import require_used_criteria
from vva.assessment.editions import latest_edition
from vva.documents.outline import read_outline
from vva.evidence.redefinition import change_version, screen_again, stranded_evidence
from vva.exchange.definition_file import DefinitionFile, Source, read_definition_file, write_definition_file
from vva.process.revisions import require_outside_issued
from vva.project.audit_log import current_user
from vva.project.conflicts import conflicts, logged_mark
from vva.project.database import Project, Transaction, creating, writing
from vva.project.definition_store import Change, read_definition, write_definition
from vva.project.judgements import with_judged_versions
from vva.project.state import log_in, state_in
from vva.project.stored_files import keeping
from vva.project.tables import EditionRow
from vva.support.errors import VvaError, refuse
from vva.support.files import write_file
from vva.support.installation import resource_folder
from vva.support.words import counted, listing

STARTER_NAME = "project.yaml"


@dataclass(frozen=True)
class LoadReport:
    changes: list[Change]
    warnings: list[str]


def init_project(folder: Path, definition: Source | None = None) -> LoadReport:
    """Without a definition, a commented starter is written into the folder and loaded."""
    project = Project(folder)
    if project.exists:
        raise VvaError(folder, "there is a project here already", "change it with 'vva load', or choose another folder")
    if folder.exists() and not folder.is_dir():
        hint = "to start from a definition, use 'vva init DIR --from FILE'"
        raise VvaError(folder, "this is a file, not a folder", hint)
    if definition is None:
        definition = folder / STARTER_NAME
        if definition.exists():
            raise VvaError(definition, "the starter would overwrite this file", f"use it with '--from {definition}'")
        write_file(definition, starter_text(folder).encode())
    file = read_definition_file(definition, project)
    with keeping(file.attachments), creating(project) as transaction:
        changes = write_definition(transaction.session, with_judged_versions(file.definition))
        transaction.session.add(EditionRow(number=latest_edition()))
        details = [*map(asdict, changes), _mark(transaction, file)]
        transaction.audit("init", f"project created from {file.yaml.path.name}", details)
    return LoadReport(changes, _file_warnings(file))


def load_definition(project: Project, path: Source, *, dry_run: bool = False, overwrite: bool = False) -> LoadReport:
    """Make the project say what the file says. Evidence is never lost by it, nor another's work unless `overwrite`."""
    return apply_definition(project, read_definition_file(path, project), dry_run=dry_run, overwrite=overwrite)


def apply_definition(
    project: Project, file: DefinitionFile, *, dry_run: bool = False, overwrite: bool = False
) -> LoadReport:
    path = file.yaml.path
    with keeping([] if dry_run else file.attachments), writing(project, dry_run=dry_run) as transaction:
        state = state_in(transaction.session, project)
        require_used_criteria(replace(state, definition=file.definition))
        refuse(stranded_evidence(state, file.definition, file.yaml.where))
        changes = write_definition(transaction.session, with_judged_versions(file.definition, state.definition))
        if not overwrite:
            log = log_in(transaction.session)
            refuse(conflicts(log, changes, actor=current_user(), file=path.name, based_on=file.based_on))
        warnings = [*_file_warnings(file), *change_version(state, file.definition.simulation.version)]
        warnings += screen_again(state, file.definition, path.name)
        for name in state.results.keys() - {placed.criterion.id for placed in file.definition.criteria()}:
            transaction.session.delete(state.results[name])
        if changes and not dry_run:
            subjects = listing((f"{change.kind} {change.key}".strip() for change in changes), most=4)
            summary = f"{path.name}: {counted(len(changes), 'change')}, to {subjects}"
            transaction.audit("load", summary, [*map(asdict, changes), _mark(transaction, file)])
    return LoadReport(changes, warnings)


def export_definition(project: Project, out: Path) -> list[Path]:
    require_outside_issued(project, out)
    return write_definition_file(project, out)


def starter_text(folder: Path) -> str:
    prompts = read_outline(folder).prompts
    sections = "".join(f"  {key}:  # {prompt}\n" for key, prompt in prompts.items())
    return (resource_folder("templates") / "starter.yaml").read_text(encoding="utf-8") + sections


def _mark(transaction: Transaction, file: DefinitionFile) -> dict[str, Any]:
    return logged_mark(read_definition(transaction.session), file=file.yaml.path.name, based_on=file.based_on)


def _file_warnings(file: DefinitionFile) -> list[str]:
    return [f"{file.yaml.path.name}: {warning}" for warning in file.yaml.warnings]
