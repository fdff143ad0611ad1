"""Setting a run aside for a stated reason, and taking it back. Nothing is deleted."""

from collections.abc import Sequence

from vva.errors import VvaError
from vva.importing.likeness import Twins, described
from vva.project.database import Project, writing
from vva.project.state import ProjectState, state_in
from vva.project.tables import Run
from vva.units import conversion_factor
from vva.words import listing, suggest


def find_run(state: ProjectState, reference: str) -> Run:
    """By its number, or by its file's name where only one run has that."""
    found = [run for run in state.runs if reference == str(run.id)]
    found = found or [
        run for run in state.runs if run.state != "replaced" and f"/{run.source_name}".endswith(f"/{reference}")
    ]
    if len(found) > 1:
        raise VvaError(reference, f"this could be {listing(map(described, found), last='or')}", "give the run's number")
    if not found:
        hint = suggest(reference, [run.source_name for run in state.runs if not reference.isdigit()])
        raise VvaError(reference, "no such run", hint or "'vva runs' lists them")
    return found[0]


def exclude_runs(project: Project, references: Sequence[str], reason: str) -> list[Run]:
    if not reason.strip():
        raise VvaError("--reason", "a run is excluded only with a reason", "say why; the reports will print it")
    return _move(project, references, "exclude", ("active", "excluded"), reason.strip())


def restore_runs(project: Project, references: Sequence[str]) -> list[Run]:
    return _move(project, references, "restore", ("excluded", "active"), "")


def _move(project: Project, references: Sequence[str], action: str, states: tuple[str, str], reason: str) -> list[Run]:
    with writing(project) as transaction:
        state = state_in(transaction.session, project)
        runs = list({run.id: run for run in (find_run(state, reference) for reference in references)}.values())
        for run in runs:
            if run.state != states[0]:
                raise VvaError(described(run), f"cannot {action} a run that is {run.state}", "'vva runs' lists them")
            if action == "restore":
                _require_fit(state, run)
            run.state, run.reason = states[1], reason
        names = listing(f"run {run.id} ({run.source_name})" for run in runs)
        details = [{"action": action, "kind": "run", "key": str(run.id), "after": {"reason": reason}} for run in runs]
        transaction.audit(action, f"{names}: {reason}" if reason else names, details)
    return runs


def _require_fit(state: ProjectState, run: Run) -> None:
    """The project may have moved on while the run was set aside."""
    if all(condition.id != run.condition for condition in state.definition.conditions):
        raise VvaError(described(run), "its condition is no longer defined", "define it again first")
    for channel in state.definition.channels:
        stored = run.channels.get(channel.name)
        if stored and channel.stored_unit and conversion_factor(stored["unit"], channel.stored_unit) != 1:
            why = (
                f"it holds {channel.name} in {stored['unit']}, and the project now keeps that in {channel.stored_unit}"
            )
            raise VvaError(described(run), why, "import the file again")
    counting = [other for other in state.runs if state.standing(other) == "active"]
    if twin := Twins(state, counting).twin_of(run):
        raise VvaError(described(run), f"it would count twice, beside {described(twin)}", "exclude that one first")
