"""Setting evidence aside for a stated reason, and taking it back. Nothing is deleted."""

from collections.abc import Sequence
from dataclasses import dataclass

from vva.evidence.likeness import Twins, described
from vva.evidence.unit_slips import UNIT_HINT, unlike_units
from vva.project.database import Project, writing
from vva.project.state import ProjectState, state_in
from vva.project.tables import EvidenceRow, ReadyStatistic, Run
from vva.support.errors import VvaError
from vva.support.units import conversion_factor
from vva.support.words import listing, suggest


@dataclass(frozen=True)
class Only:
    """The condition and the source that are meant, where they are given."""

    condition: str = ""
    source: str = ""

    def holds(self, row: EvidenceRow) -> bool:
        of_condition = self.condition.casefold() in ("", row.condition.casefold())
        return of_condition and self.source.casefold() in ("", row.source)

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.condition, self.source)))


def find_run(state: ProjectState, reference: str) -> Run:
    """By its number, or by its file's name where only one run has that."""
    found = [run for run in state.runs if reference == str(run.id)]
    found = found or [run for run in state.runs if run.state != "replaced" and _is_from(run, reference)]
    if len(found) > 1:
        raise VvaError(reference, f"this could be {listing(map(described, found), last='or')}", "give the run's number")
    if not found:
        hint = suggest(reference, [run.source_name for run in state.runs if not reference.isdigit()])
        raise VvaError(reference, "no such run", hint or "'vva runs' lists them")
    return found[0]


def exclude_runs(project: Project, references: Sequence[str], reason: str, only: Only) -> list[EvidenceRow]:
    """The name of a file of ready results stands for all of them, or `only` for some."""
    if not reason.strip():
        raise VvaError("--reason", "a run is excluded only with a reason", "say why; the reports will print it")
    return _move(project, references, only, "exclude", reason.strip())


def restore_runs(project: Project, references: Sequence[str], only: Only) -> list[EvidenceRow]:
    return _move(project, references, only, "restore", "")


def _move(project: Project, references: Sequence[str], only: Only, action: str, reason: str) -> list[EvidenceRow]:
    before, after = ("active", "excluded") if action == "exclude" else ("excluded", "active")
    with writing(project) as transaction:
        state = state_in(transaction.session, project)
        named = (row for reference in references for row in _named(state, reference, only, before, action))
        rows = list({(row.noun, row.id): row for row in named}.values())
        for row in rows:
            if action == "restore":
                _require_fit(state, row)
            row.state, row.reason = after, reason
        names = listing(f"{row.noun} {row.id} ({row.source_name})" for row in rows)
        details = [{"action": action, "kind": r.noun, "key": str(r.id), "after": {"reason": reason}} for r in rows]
        transaction.audit(action, f"{names}: {reason}" if reason else names, details)
    return rows


def _is_from(row: EvidenceRow, file: str) -> bool:
    return f"/{row.source_name}".endswith(f"/{file}")


def _named(state: ProjectState, reference: str, only: Only, standing: str, action: str) -> list[EvidenceRow]:
    ready: list[EvidenceRow] = [*state.ready_statistics, *state.tables]
    if ready := [row for row in ready if _is_from(row, reference)]:
        fitting = [row for row in ready if row.state == standing and only.holds(row)]
        if not fitting:
            why = f"none of its results{f' for {only}' if str(only) else ''} is {standing}"
            raise VvaError(reference, why, "check the name, the condition and the source")
        return fitting
    run = find_run(state, reference)
    if run.state != standing:
        raise VvaError(described(run), f"cannot {action} a run that is {run.state}", "'vva runs' lists them")
    if not only.holds(run):
        hint = "leave out --condition and --source, or name another run"
        raise VvaError(described(run), f"it is no run of {only}", hint)
    return [run]


def _require_fit(state: ProjectState, row: EvidenceRow) -> None:
    """The project may have moved on while it was set aside."""
    where = described(row) if isinstance(row, Run) else f"{row.source_name}, condition {row.condition}"
    if all(condition.id != row.condition for condition in state.definition.conditions):
        raise VvaError(where, "its condition is no longer defined", "define it again first")
    units = {name: channel["unit"] for name, channel in row.channels.items()} if isinstance(row, Run) else {}
    units |= {row.channel: row.unit} if isinstance(row, ReadyStatistic) else {}
    for channel in state.definition.channels:
        unit = units.get(channel.name)
        if unit is not None and channel.stored_unit and conversion_factor(unit, channel.stored_unit) != 1:
            why = f"it holds {channel.name} in {unit}, and the project now keeps that in {channel.stored_unit}"
            raise VvaError(where, why, "import the file again")
    if isinstance(row, Run):
        counting = [other for other in state.runs if state.standing(other) == "active"]
        if twin := Twins(state, counting).twin_of(row):
            raise VvaError(where, f"it would count twice, beside {described(twin)}", "exclude that one first")
        if why := next(unlike_units([row], counting)):
            raise VvaError(where, why, UNIT_HINT)
