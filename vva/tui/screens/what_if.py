"""Move limits and margins, and see the outcomes change. Nothing is recorded."""

from functools import partial
from typing import ClassVar

from rich.text import Text
from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, VerticalScroll
from textual.widgets import Static

from vva.api.forms import Field, Values
from vva.api.shapes import Cell, Dial, Difference, Node, Reductions, Table
from vva.api.status import Status, supposed_status
from vva.support.errors import VvaError
from vva.support.words import counted
from vva.tui.dialogs.form import FormDialog
from vva.tui.jobs import in_background
from vva.tui.screens.frame import ProjectScreen
from vva.tui.session import Session
from vva.tui.text import OPEN, bullets, one_line, plain, stacked, table_view
from vva.tui.views.record import Parts
from vva.tui.widgets.row_list import RowList

_MOST_MOVED = 60


class WhatIfScreen(ProjectScreen):
    about = "← and → move the selected limit, Enter types a value, and r puts all back. Nothing here is recorded."
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left,minus", "nudge(-1)", "Lower", priority=True, key_display="←"),
        Binding("right,plus", "nudge(1)", "Raise", priority=True, key_display="→"),
        Binding("r", "reset", "Reset"),
        *(Binding(key, "nothing", show=False) for key in "acofsw"),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__(session, "What if (nothing is recorded)")
        self.rows = RowList().add_class("pane")
        self.supposed: dict[str, str] = {}
        self.reductions: Reductions | None = None
        self.wanted = self.computing = False

    def body(self) -> ComposeResult:
        with Container(id="panes"):
            yield self.rows
            yield VerticalScroll(Static(id="quick"), classes="pane", id="detail")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "nudge" or self.focused is self.rows

    def fill(self) -> None:
        dials = [dial for dial in self.session.view.dials() if self.is_sought(f"{dial.key} {dial.title}")]
        self.rows.show(("Recorded", "What if", "Limit"), dials, self._cells, self.rows.cursor)
        self._recompute()

    def action_nothing(self) -> None:
        pass

    def action_nudge(self, direction: int) -> None:
        if dial := self.rows.selected:
            self._set(dial, dial.nudged(self.supposed.get(dial.key), direction))

    def action_reset(self) -> None:
        self.supposed.clear()
        self.fill()

    def on_row_list_opened(self) -> None:
        dial = self.rows.selected

        def typed(values: Values | None) -> None:
            if values:
                self._set(dial, values["value"].strip())

        self.app.push_screen(FormDialog("What if", [Field("value", dial.title)], {}, lambda values: None, "Try"), typed)

    def _set(self, dial: Dial, value: str) -> None:
        if value in ("", f"{dial.value:g}"):
            self.supposed.pop(dial.key, None)
        else:
            self.supposed[dial.key] = value
        self.rows.refresh()
        self._recompute()

    def _cells(self, dial: Dial) -> tuple[Text, ...]:
        return Text(f"{dial.value:g}"), one_line(self.supposed.get(dial.key, ""), f"bold {OPEN}"), one_line(dial.title)

    def _recompute(self) -> None:
        self.wanted = True
        self.query_one("#detail").border_title = "Computing…"
        if not self.computing:
            self.computing = True
            self._compute()

    @work
    async def _compute(self) -> None:
        """One at a time; keys pressed meanwhile are taken together in the next."""
        while self.wanted:
            self.wanted, view = False, self.session.view
            suppositions = [f"{key}={value}" for key, value in self.supposed.items()]
            try:
                self.reductions = self.reductions or await in_background(view.reductions)
                suppose = partial(supposed_status, self.session.project, suppositions, self.reductions)
                shown = stacked(_outcomes(view.status, *await in_background(suppose)))
            except Exception as error:
                shown = stacked([str(error).replace("--what-if ", "") if isinstance(error, VvaError) else repr(error)])
            self.query_one("#quick", Static).update(shown)
        self.computing = False
        self.query_one("#detail").border_title = ""


def _passing(node: Node | None) -> list[bool]:
    return [result.outcome == "pass" for result in node.standing.result.conditions] if node and node.standing else []


def _outcomes(recorded: Status, supposed: Status, moved: list[Difference]) -> Parts:
    if not supposed.criteria:
        yield "No criterion is defined, so there is no limit to move."
        return
    rows = []
    for node in (node for use in supposed.uses for node in (use, *use.leaves())):
        then = recorded.node(node.id)
        passing, before = _passing(node), _passing(then)
        changed = "◀ changed" if then and then.outcome != node.outcome else ""
        tally = f"{sum(passing)} of {len(passing)}" if any(passing) or any(before) else ""
        if sum(before) != sum(passing):
            tally = f"{sum(before)} → {tally}"
        rows.append((node.id, Cell(outcome=then.outcome if then else None), Cell(outcome=node.outcome), tally, changed))
    columns = ("", "Recorded", "What if", "Passing", "")
    yield table_view(Table(title="", columns=columns, rows=tuple(dict.fromkeys(rows))))
    conditions = (move for move in moved if move.field != "outcome")
    lines = [f"{move.what.removeprefix('result of ')}: {move.before} → {move.after}" for move in conditions]
    yield plain(f"\n{counted(len(lines), 'condition changes', 'conditions change')}", "bold") if lines else None
    yield bullets(lines[:_MOST_MOVED])
