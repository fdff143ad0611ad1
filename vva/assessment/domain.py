"""The validation domain: conditions in words, in groups, and as a grid of speed against heading."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from vva.assessment.result import Cell, Table
from vva.project.definition import Condition

# Motions change too much over a wider gap for the headings on either side to speak for it.
WIDEST_GAP_DEG = 45


def sea_state(condition: Condition, otherwise: str = "sea state not given") -> str:
    return _joined(otherwise, _part("Hs {:g} m", condition.wave_height_m), _part("Tp {:g} s", condition.modal_period_s))


def speed_and_heading(condition: Condition, otherwise: str = "speed and heading not given") -> str:
    return _joined(otherwise, _part("{:g} kn", condition.speed_kn), _part("{:g}°", condition.heading_deg))


def in_words(condition: Condition) -> str:
    return _joined("", speed_and_heading(condition, ""), sea_state(condition, ""), condition.vessel, condition.loading)


def grouped(conditions: Iterable[Condition], label: Callable[[Condition], str]) -> dict[str, list[Condition]]:
    """In rising order of the numbers that make up the label."""
    fields = ("wave_height_m", "modal_period_s") if label is sea_state else ("speed_kn", "heading_deg")
    groups = defaultdict(list)
    for condition in sorted(conditions, key=lambda condition: [getattr(condition, name) or 0 for name in fields]):
        groups[label(condition)].append(condition)
    return groups


def outcome_grids(
    conditions: Sequence[Condition], outcomes: Mapping[str, str], *, most_columns: int = 1000
) -> list[Table]:
    """A row for each sea state and speed, and a column for each heading. Too many headings go on to further tables."""
    headings = sorted({condition.heading_deg for condition in conditions}, key=lambda heading: heading or 0)
    tables = []
    for start in range(0, len(headings), most_columns):
        shown = headings[start : start + most_columns]
        rows: list[tuple[Cell | str, ...]] = []
        for state, members in grouped((c for c in conditions if c.heading_deg in shown), sea_state).items():
            for speed in sorted({c.speed_kn for c in members}, key=lambda speed: speed or 0):
                stacks = [[c for c in members if (c.speed_kn, c.heading_deg) == (speed, h)] for h in shown]
                # Conditions that differ only in loading share a place, and take a row each.
                for layer in range(max(map(len, stacks))):
                    cells = [_cell(stack[layer], outcomes) if layer < len(stack) else Cell() for stack in stacks]
                    rows.append((state, _part("{:g} kn", speed) or "not given", *cells))
        columns = ("Sea state", "Speed", *(_part("{:g}°", heading) or "Heading not given" for heading in shown))
        note = "Columns are wave headings: 0° is following seas and 180° head seas."
        tables.append(Table(title="Outcome of each condition", columns=columns, rows=tuple(rows), note=note))
    return tables


def _cell(condition: Condition, outcomes: Mapping[str, str]) -> Cell:
    return Cell(text=condition.id, outcome=outcomes[condition.id], condition=condition.id)


def _part(form: str, value: float | None) -> str:
    return "" if value is None else form.format(value)


def _joined(otherwise: str, *parts: str) -> str:
    return ", ".join(filter(None, parts)) or otherwise
