"""Conditions by sea state and speed against heading, each with its outcome. Only the rows in view are drawn."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType

from vva.api.shapes import SIGNS, Cell, Condition, outcome_grids
from vva.tui.text import one_line, outcome_text
from vva.tui.widgets.row_list import RowList

Row = tuple[str, tuple[Cell, ...]]


class ConditionsGrid(RowList):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "across(-1)", show=False),
        Binding("right", "across(1)", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.headings: Sequence[str] = ()
        self.column = self.first = 0
        self.cell_width = 8

    @property
    def condition(self) -> str | None:
        return self.selected[1][self.column].condition if self.selected else None

    def fill(self, conditions: Sequence[Condition], outcomes: Mapping[str, str]) -> None:
        """The cursor stays on its condition, or else starts on one that wants attention."""
        was, rows = self.condition, list[Row]()
        self.headings = ["Outcome"]
        if any(condition.heading_deg is not None for condition in conditions):
            (grid,) = outcome_grids(conditions, outcomes, most_columns=len(conditions))
            self.headings = grid.columns[2:]
            rows = [(f"{row[0]}, {row[1]}", tuple(cell for cell in row if isinstance(cell, Cell))) for row in grid.rows]
        else:
            # Without headings, as in a manoeuvre, only its name tells a condition from the next.
            rows = [(c.id, (Cell(outcome=outcomes[c.id], condition=c.id),)) for c in conditions]
        ranks = {
            (n, column): (cell.condition != was, cell.outcome != "fail", cell.outcome != "null")
            for n, row in enumerate(rows)
            for column, cell in enumerate(row[1])
            if cell.condition
        }
        row, self.column = min(ranks, key=ranks.__getitem__, default=(0, 0))
        labels = (outcome_text(outcome).plain for outcome in set(outcomes.values()))
        self.cell_width = 2 + max(map(len, (*self.headings, *labels)))
        self.show(("", ""), rows, self._cells, row)
        self.action_across(0)

    def action_across(self, step: int) -> None:
        self.column = max(0, min(self.column + step, len(self.headings) - 1))
        self.first = min(max(self.first, self.column - self._room + 1), self.column)
        shown = self.headings[self.first : self.first + self._room]
        more = "…" if self.first + self._room < len(self.headings) else ""
        self.columns = ("", "".join(f" {heading:<{self._width - 1}}" for heading in shown) + more)
        self.virtual_size = self.virtual_size.with_height(len(self.items) + 1)
        self.refresh(layout=True)
        self.post_message(self.Moved())

    def on_resize(self) -> None:
        self.first = 0
        self.action_across(0)

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) and self.widths:
            column = self.first + max(0, offset.x - self.widths[0] - 3) // self._width
            if column != self.column:
                event.prevent_default()
                self.action_move(offset.y - 1 + self.scroll_offset.y - self.cursor)
                self.action_across(column - self.column)

    @property
    def _free(self) -> int:
        return (self.size.width or 200) - sum(self.widths) - 5

    @property
    def _width(self) -> int:
        """Where the words do not fit, the signs alone do."""
        fits = self.cell_width * len(self.headings) <= self._free
        return self.cell_width if fits else 1 + max(map(len, self.headings), default=0)

    @property
    def _room(self) -> int:
        return max(1, self._free // self._width)

    def _cells(self, row: Row) -> tuple[Text, Text]:
        line = Text()
        for column, cell in list(enumerate(row[1]))[self.first : self.first + self._room]:
            text = outcome_text(cell.outcome) if cell.outcome else Text("·", "dim")
            if cell.outcome and self._width < self.cell_width:
                text.plain = SIGNS[cell.outcome]
            here = row is self.selected and column == self.column
            marked = Text.assemble("[", text, "]", style="reverse") if here else Text.assemble(" ", text)
            line.append_text(marked)
            line.append(" " * (self._width - marked.cell_len))
        return one_line(row[0]), line
