"""Starting a project from a definition, and applying a changed one."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from vva.assessment.editions import latest_edition
from vva.documents.outline import read_outline
from vva.errors import Problem, VvaError, refuse
from vva.files import write_file
from vva.project.audit_log import current_user
from vva.project.conflicts import conflicts, logged_mark
from vva.project.database import Project, Transaction, creating, writing
from vva.project.definition_store import Change, read_definition, write_definition
from vva.project.judgements import with_judged_versions
from vva.project.state import ProjectState, log_in, state_in
from vva.project.stored_files import keeping
from vva.project.tables import EditionRow
from vva.resources import resource_folder
from vva.units import conversion_factor
from vva.words import counted, listing
from vva.workflows.definition_file import DefinitionFile, read_definition_file

STARTER_NAME = "project.yaml"


@dataclass(frozen=True)
class LoadReport:
    changes: list[Change]
    warnings: list[str]


def init_project(folder: Path, definition: Path | None = None) -> LoadReport:
    """Without a definition, a commented starter is written into the folder and loaded."""
    project = Project(folder)
    if project.exists:
        raise VvaError(folder, "there is a project here already", "change it with 'vva load', or choose another folder")
    if folder.exists() and not folder.is_dir():
        raise VvaError(
            folder, "this is a file, not a folder", "to start from a definition, use 'vva init DIR --from FILE'"
        )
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
        transaction.audit("init", f"project created from {definition.name}", details)
    return LoadReport(changes, _file_warnings(file))


def load_definition(project: Project, path: Path, *, dry_run: bool = False, overwrite: bool = False) -> LoadReport:
    """Make the project say what the file says. Evidence is never lost by it, nor another's work unless `overwrite`."""
    return apply_definition(project, read_definition_file(path, project), dry_run=dry_run, overwrite=overwrite)


def apply_definition(
    project: Project, file: DefinitionFile, *, dry_run: bool = False, overwrite: bool = False
) -> LoadReport:
    path = file.yaml.path
    with keeping([] if dry_run else file.attachments), writing(project, dry_run=dry_run) as transaction:
        state = state_in(transaction.session, project)
        refuse(_stranded_evidence(state, file))
        changes = write_definition(transaction.session, with_judged_versions(file.definition, state.definition))
        if not overwrite:
            log = log_in(transaction.session)
            refuse(conflicts(log, changes, actor=current_user(), file=path.name, based_on=file.based_on))
        warnings = [*_file_warnings(file), *_change_version(state, file.definition.simulation.version)]
        warnings += _screen_again(state, file)
        for name in state.results.keys() - {placed.criterion.id for placed in file.definition.criteria()}:
            transaction.session.delete(state.results[name])
        if changes and not dry_run:
            subjects = listing((f"{change.kind} {change.key}".strip() for change in changes), most=4)
            summary = f"{path.name}: {counted(len(changes), 'change')}, to {subjects}"
            transaction.audit("load", summary, [*map(asdict, changes), _mark(transaction, file)])
    return LoadReport(changes, warnings)


def starter_text(folder: Path) -> str:
    prompts = read_outline(folder).prompts
    sections = "".join(f"  {key}:  # {prompt}\n" for key, prompt in prompts.items())
    return (resource_folder("templates") / "starter.yaml").read_text(encoding="utf-8") + sections


def _mark(transaction: Transaction, file: DefinitionFile) -> dict[str, Any]:
    return logged_mark(read_definition(transaction.session), file=file.yaml.path.name, based_on=file.based_on)


def _file_warnings(file: DefinitionFile) -> list[str]:
    return [f"{file.yaml.path.name}: {warning}" for warning in file.yaml.warnings]


def _stranded_evidence(state: ProjectState, file: DefinitionFile) -> Iterator[Problem]:
    """Dropping or re-labelling what data refer to would hide those data, or change their meaning."""
    conditions = {condition.id for condition in file.definition.conditions}
    for name in dict.fromkeys(row.condition for row in state.evidence if row.state == "active"):
        if name not in conditions:
            yield Problem(
                file.yaml.where(("conditions",)),
                f"condition '{name}' has data, and is missing from this file",
                "keep it ('vva export' writes the current definition); an intended use can list fewer conditions",
            )
    held: set[tuple[str, str | None]]
    held = {(name, own["unit"]) for run in state.runs if run.state == "active" for name, own in run.channels.items()}
    held |= {(row.channel, row.unit) for row in state.ready_statistics if row.state == "active"}
    held |= {(table.channel, None) for table in state.tables if table.state == "active" and table.channel}
    channels = {channel.name: (index, channel) for index, channel in enumerate(file.definition.channels)}
    # An elemental test brings its own channels.
    declared = {channel.name for channel in state.definition.channels}
    for name, unit in sorted(held, key=str):
        if name not in channels and name not in declared:
            continue
        if name not in channels:
            hint = "keep it, with 'critical: false' if it should not be judged"
            yield Problem(
                file.yaml.where(("channels",)), f"channel '{name}' has data, and is missing from this file", hint
            )
        elif unit is not None and (wanted := channels[name][1].stored_unit) and conversion_factor(unit, wanted) != 1:
            yield Problem(
                file.yaml.where(("channels", channels[name][0], "unit")),
                f"channel '{name}' has data in {unit or 'no stated unit'}, which would be misread as {wanted}",
                "keep the unit; or exclude its runs, change the unit, and import them again",
            )


def _screen_again(state: ProjectState, file: DefinitionFile) -> list[str]:
    """Importing looks only at the version and the critical channels of its day. Returns warnings."""
    before, after = ({c.name: c for c in own.channels if c.judged} for own in (state.definition, file.definition))
    same_version = state.definition.simulation.version == file.definition.simulation.version
    if not state.runs or (same_version and after.keys() <= before.keys()):
        return []
    from vva.importing.likeness import copies_in, described
    from vva.importing.slips import overlooked

    then = replace(state, definition=file.definition)
    hint = "a run may count only once: exclude one of the two with 'vva runs exclude', and load again"
    refuse(
        Problem(file.yaml.path.name, f"{described(run)} would count, with the same data as {described(twin)}", hint)
        for run, twin in copies_in(then)
    )
    return list(overlooked(then, [channel for name, channel in after.items() if name not in before]))


def _change_version(state: ProjectState, version: str) -> list[str]:
    old = state.definition.simulation.version
    simulated = [row for row in state.evidence if row.source == "simulation" and row.code_version == old]
    if version == old or not simulated:
        return []
    if not old:
        for row in simulated:
            row.code_version = version
        return [f"the simulations imported without a version are now recorded as version {version}"]
    return [f"the simulations by version {old} are kept, but no longer count: the project is now about '{version}'"]
