"""Starting a project from a definition, applying a changed one, and writing it out."""

from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from vva.assessment.assess import require_used_criteria
from vva.assessment.editions import latest_edition
from vva.documents.outline import read_outline
from vva.evidence.redefinition import change_of_version, first_version, redefine, screen_again, stranded_evidence
from vva.exchange.definition_file import DefinitionFile, Source, read_definition_file, write_definition_file
from vva.process.consequences import consequences, misfit_hulls
from vva.process.overview import keep_overview
from vva.process.revisions import require_outside_issued
from vva.project.amendments import amended
from vva.project.audit_log import current_user
from vva.project.conflicts import conflicts, logged_mark, with_imported
from vva.project.database import Project, creating, writing
from vva.project.definition_store import Change, read_definition, write_definition
from vva.project.judgements import with_judgements
from vva.project.state import log_in, read_state, state_in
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
    stale: list[str] = field(default_factory=list)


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
        session, name = transaction.session, file.yaml.path.name
        changes = write_definition(session, with_judgements(session, file.definition))
        session.add(EditionRow(number=latest_edition()))
        mark = logged_mark(read_definition(session), file=name, based_on=file.based_on)
        transaction.audit("init", f"project created from {name}", [*map(asdict, changes), mark])
    return LoadReport(changes, [*_file_warnings(file), *misfit_hulls(file.definition)])


def load_definition(project: Project, path: Source, *, dry_run: bool = False, overwrite: bool = False) -> LoadReport:
    """Make the project say what the file says. Evidence is never lost by it, nor another's work unless `overwrite`."""
    return apply_definition(project, read_definition_file(path, project), dry_run=dry_run, overwrite=overwrite)


def apply_definition(
    project: Project, file: DefinitionFile, *, dry_run: bool = False, overwrite: bool = False
) -> LoadReport:
    path, before = file.yaml.path, read_state(project)
    with keeping([] if dry_run else file.attachments), writing(project, dry_run=dry_run) as transaction:
        session = transaction.session
        state, log = state_in(session, project), log_in(session)
        require_used_criteria(replace(state, definition=file.definition))
        refuse(stranded_evidence(state, file.definition, file.yaml.where))
        definition, kept = (
            (file.definition, []) if overwrite else with_imported(file.definition, state.definition, log, file.based_on)
        )
        version = definition.simulation.version
        warnings = [*_file_warnings(file), *kept, *change_of_version(state, version)]
        firsts = list(first_version(state, version))
        warnings += screen_again(amended(state, firsts), definition, path.name)
        done = redefine(session, state, definition, firsts, file=path.name, based_on=file.based_on)
        if not overwrite:
            refuse(conflicts(log, done.changes, actor=current_user(), file=path.name, based_on=file.based_on))
        if not done.changes:
            return LoadReport([], warnings)
        after = state_in(session, project)
        if not dry_run:
            subjects = listing((f"{change.kind} {change.key}".strip() for change in done.changes), most=4)
            transaction.audit(
                "load", f"{path.name}: {counted(len(done.changes), 'change')}, to {subjects}", done.details
            )
    if not dry_run:
        keep_overview(project)
    found = consequences(before, after)
    return LoadReport(done.changes, [*warnings, *found.warnings], found.stale)


def export_definition(project: Project, out: Path) -> list[Path]:
    require_outside_issued(project, out)
    return write_definition_file(project, out)


def starter_text(folder: Path) -> str:
    prompts = read_outline(folder).prompts
    sections = "".join(f"  {key}:  # {prompt}\n" for key, prompt in prompts.items())
    return (resource_folder("templates") / "starter.yaml").read_text(encoding="utf-8") + sections


def _file_warnings(file: DefinitionFile) -> list[str]:
    return [f"{file.yaml.path.name}: {warning}" for warning in file.yaml.warnings]
