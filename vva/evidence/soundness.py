"""Whether evidence may stand where a correction would put it. The project may have moved on since it was imported."""

from collections.abc import Iterator, Sequence

from vva.evidence.likeness import Twins, described
from vva.evidence.questions import slot_of
from vva.evidence.unit_slips import UNIT_HINT, slips_of, unlike_units
from vva.project.amendments import Amendment, amended
from vva.project.state import ProjectState
from vva.project.tables import EvidenceRow, ReadyStatistic, ResultTable, Run
from vva.support.errors import Problem, refuse, summarised
from vva.support.grouping import grouped
from vva.support.units import conversion_factor


def require_sound(state: ProjectState, changes: Sequence[Amendment], *, arriving: bool = False) -> None:
    """As an import would. Runs that are `arriving` in a condition are compared with those that are there."""
    after, labels = amended(state, changes), {change.row.label for change in changes}
    touched = [row for row in after.evidence if row.label in labels and not row.is_void]
    refuse(summarised(problem for row in touched if row.state == "active" for problem in _misfits(after, row)))
    refuse(summarised(_rivals(after, labels)))
    counting = [run for run in after.runs if after.standing(run) == "active"]
    runs = [run for run in counting if run.label in labels]
    others = [run for run in counting if run.label not in labels] if runs else []
    twins, problems = Twins(after, others), []
    for run, why in zip(runs, unlike_units(runs, [*others, *runs]), strict=True):
        if twin := twins.twin_of(run):
            problems.append(
                Problem(described(run), f"it would count twice, beside {described(twin)}", "exclude that one first")
            )
        elif why:
            problems.append(Problem(described(run), why, UNIT_HINT))
        twins.add(run)
    critical = [channel for channel in after.definition.channels if channel.judged]
    refuse(summarised([*problems, *(slips_of(runs, counting, critical) if arriving else ())]))


def _misfits(state: ProjectState, row: EvidenceRow) -> Iterator[Problem]:
    if not state.described(row.condition, row.source):
        yield Problem(_where(row), "its condition is no longer defined", "define it again first")
    units = {name: channel["unit"] for name, channel in row.channels.items()} if isinstance(row, Run) else {}
    units |= {row.channel: row.unit} if isinstance(row, ReadyStatistic) else {}
    for channel in state.definition.channels:
        unit = units.get(channel.name)
        if unit is not None and channel.stored_unit and conversion_factor(unit, channel.stored_unit) != 1:
            why = f"it holds {channel.name} in {unit}, and the project now keeps that in {channel.stored_unit}"
            yield Problem(_where(row), why, "import the file again")


def _rivals(state: ProjectState, labels: set[str]) -> Iterator[Problem]:
    """A condition has one value of each ready result."""
    ready: list[ReadyStatistic | ResultTable] = [*state.ready_statistics, *state.tables]
    for rows in grouped(
        (row for row in ready if not (row.is_void or state.is_astray(row))), lambda row: (slot_of(row), row.subject)
    ).values():
        if len(rows) > 1 and not labels.isdisjoint(row.label for row in rows):
            why = f"it would have two values of the {rows[0].subject}, {rows[0].label} and {rows[1].label}"
            yield Problem(
                f"condition {rows[0].condition}",
                why,
                "move the other first, or import a corrected table with --replace",
            )


def _where(row: EvidenceRow) -> str:
    return described(row) if isinstance(row, Run) else f"{row.source_name}, condition {row.condition}"
