"""What a changed definition means for the evidence that a project holds."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from sqlmodel import Session

from vva.evidence.filing import additions, profile_changes
from vva.evidence.likeness import copies_in, described
from vva.evidence.unit_slips import overlooked
from vva.project.amendments import Amendment, apply
from vva.project.conflicts import logged_mark
from vva.project.definition import Definition
from vva.project.definition_store import Change, logged_order, read_definition, write_definition
from vva.project.judgements import with_judgements
from vva.project.state import ProjectState
from vva.project.validation import Where
from vva.support.errors import Problem, refuse
from vva.support.units import conversion_factor


@dataclass(frozen=True)
class Redefinition:
    """The `details` are for the log."""

    changes: list[Change]
    details: list[dict[str, Any]]


def redefine(
    session: Session, state: ProjectState, definition: Definition, amendments: Sequence[Amendment] = (), **origin: str
) -> Redefinition:
    """The one way in which a stored definition changes. The rows of `state` change too, so it is then of no use.

    `origin` has the `file` that it came from, and what that was `based_on`.
    """
    definition = with_judgements(session, definition, state.definition)
    changes = write_definition(session, definition)
    details = [*map(asdict, changes), *logged_order(state.definition, definition)]
    if changes:
        details.append(logged_mark(read_definition(session), **origin))
    details += apply([*profile_changes(state, definition), *amendments])
    details += apply(additions(replace(state, definition=definition)) if changes or amendments else ())
    for name in state.results.keys() - {placed.criterion.id for placed in definition.criteria()}:
        session.delete(state.results[name])
    return Redefinition(changes, details)


def stranded_evidence(state: ProjectState, definition: Definition, where: Where) -> Iterator[Problem]:
    """Dropping or re-labelling what data refer to would hide those data, or change their meaning."""
    conditions = {condition.id for condition in definition.conditions}
    for name in dict.fromkeys(row.condition for row in state.evidence if row.state == "active"):
        if name not in conditions:
            hint = "keep it, or 'vva rename' it ('vva export' writes the current definition); a use can list fewer"
            yield Problem(where(("conditions",)), f"condition '{name}' has data, and is missing from this file", hint)
    runs = [run for run in state.runs if run.state == "active"]
    held = {(name, channel["unit"]) for run in runs for name, channel in run.channels.items()}
    held |= {(row.channel, row.unit) for row in state.ready_statistics if row.state == "active"}
    held |= {(table.channel, None) for table in state.tables if table.state == "active" and table.channel}
    channels = {channel.name: (index, channel) for index, channel in enumerate(definition.channels)}
    # An elemental test brings its own channels.
    declared = {channel.name for channel in state.definition.channels}
    for name, unit in sorted(held, key=str):
        if name in channels:
            index, channel = channels[name]
            if unit is not None and (wanted := channel.stored_unit) and conversion_factor(unit, wanted) != 1:
                why = f"channel '{name}' has data in {unit or 'no stated unit'}, which would be misread as {wanted}"
                hint = "keep the unit; or exclude its runs, change the unit, and import them again"
                yield Problem(where(("channels", index, "unit")), why, hint)
        elif name in declared:
            hint = "keep it, with 'critical: false' if it should not be judged; or 'vva rename' it"
            yield Problem(where(("channels",)), f"channel '{name}' has data, and is missing from this file", hint)


def screen_again(state: ProjectState, definition: Definition, file: str) -> list[str]:
    """Importing looks only at the version and the critical channels of its day. Returns warnings."""
    before, after = ({c.name: c for c in each.channels if c.judged} for each in (state.definition, definition))
    same_version = state.definition.simulation.version == definition.simulation.version
    then = replace(state, definition=definition)
    returning = any(state.is_astray(run) and not then.is_astray(run) for run in state.runs if run.state == "active")
    if not state.runs or (same_version and after.keys() <= before.keys() and not returning):
        return []
    hint = "a run may count only once: exclude one of the two with 'vva runs exclude', and load again"
    refuse(
        Problem(file, f"{described(run)} would count, with the same data as {described(twin)}", hint)
        for run, twin in copies_in(then)
    )
    return list(overlooked(then, [channel for name, channel in after.items() if name not in before]))


def first_version(state: ProjectState, version: str) -> Iterator[Amendment]:
    """Simulations that were imported while the project had no version take its first."""
    if version and not state.definition.simulation.version:
        unversioned = (row for row in state.evidence if row.source == "simulation" and not row.code_version)
        yield from (Amendment(row, {"code_version": version}) for row in unversioned)


def change_of_version(state: ProjectState, version: str) -> list[str]:
    old = state.definition.simulation.version
    if version == old or not any(row.source == "simulation" and row.code_version == old for row in state.evidence):
        return []
    if not old:
        return [f"the simulations imported without a version are now recorded as version {version}"]
    return [f"the simulations by version {old} are kept, but no longer count: the project is now about '{version}'"]
