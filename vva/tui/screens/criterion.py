"""One criterion: its finding, the grid of its conditions, and its tables and plots."""

from itertools import islice

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container, Vertical, VerticalScroll
from textual.widgets import Static

from vva.api.shapes import CheckResult, ConditionResult, Table, in_words
from vva.tui.messages import OpenEvidence
from vva.tui.screens.frame import ProjectScreen
from vva.tui.session import Session
from vva.tui.text import bullets, judged, one_line, plain, stacked, table_view
from vva.tui.views.plots import figure_views
from vva.tui.views.record import Parts, remarks_on
from vva.tui.widgets.conditions_grid import ConditionsGrid

_MOST_ROWS, _MOST_PLOTS = 40, 12
_GONE = CheckResult(outcome="not-assessed", reason="This criterion is no longer defined.")


class CriterionScreen(ProjectScreen):
    def __init__(self, session: Session, use: str, criterion: str) -> None:
        super().__init__(session, use, criterion)
        self.criterion, self.result = criterion, _GONE
        self.results: dict[str, ConditionResult] = {}
        self.grid = ConditionsGrid().add_class("pane")

    @property
    def about(self) -> str:  # type: ignore[override]
        if not self.results:
            return "The evidence for this criterion. o opens its figures or its attached file."
        grid = "The conditions of this criterion, by sea state and speed against heading."
        return f"{grid} Enter opens one; o opens the figures."

    @property
    def subject(self) -> str:
        return self.criterion

    def body(self) -> ComposeResult:
        with Container(id="panes"):
            with Vertical(id="conditions"):
                yield Static(id="finding")
                yield self.grid
                yield Static(id="selected")
            yield VerticalScroll(Static(id="quick"), Static(id="slow"), classes="pane", id="detail")

    def fill(self) -> None:
        status = self.session.status
        standing = status.criteria.get(self.criterion)
        self.result = standing.result if standing else _GONE
        self.results = {result.id: result for result in self.result.conditions}
        self.query_one("#finding", Static).update(judged(self.result.outcome, self.result.reason))
        self.set_class(not self.results, "no-conditions")
        kept = [status.conditions[name] for name, result in self.results.items() if self._is_kept(result)]
        self.grid.fill(kept, {name: result.outcome for name, result in self.results.items()})
        title = "Conditions" if "Outcome" in self.grid.headings else "Conditions (0° is following seas)"
        self.grid.border_title = one_line(f"Conditions: {self.narrowed()}" if self.narrowed() else title)
        self.query_one("#quick", Static).update(stacked(self._evidence()))
        # The plots lie below the fold, so the screen does not wait for them.
        plots = list(islice(figure_views(self.result.figures, condition=None), _MOST_PLOTS))
        self.set_timer(0.15, lambda: self.query_one("#slow", Static).update(stacked(plots)))
        if not self.results:
            self.query_one("#detail").focus()

    def on_row_list_moved(self) -> None:
        about = plain("Nothing matches. Esc shows all again." if self.narrowed() else "")
        if (name := self.grid.condition) in self.results and name:
            words = in_words(self.session.status.conditions[name])
            about = Text.assemble(plain(name, "bold"), plain(f"  {words}\n{self.results[name].reason}"))
        self.query_one("#selected", Static).update(about)

    def on_row_list_opened(self) -> None:
        if name := self.grid.condition:
            self.post_message(OpenEvidence(self.criterion, name))

    def _is_kept(self, result: ConditionResult) -> bool:
        if self.only and (self.only != "failures" or result.outcome != "fail"):
            return False
        if not self.sought:
            return True
        particulars = in_words(self.session.status.conditions[result.id])
        return self.is_sought(f"{result.id} {result.outcome} {result.reason} {particulars}")

    def _evidence(self) -> Parts:
        status, result = self.session.status, self.result
        if standing := status.criteria.get(self.criterion):
            yield plain(standing.placed.criterion.text, "italic")
        yield from remarks_on(status, self.criterion)
        yield bullets([*result.reservations, *result.advice, *result.warnings])
        # The long tables repeat what each condition's own screen shows.
        yield from (table_view(_shortened(table)) for table in result.tables if not (table.detail and self.results))


def _shortened(table: Table) -> Table:
    if len(table.rows) <= _MOST_ROWS:
        return table
    note = f"The first {_MOST_ROWS} of {len(table.rows):,} rows; the V&V Report has them all. {table.note}"
    return table.model_copy(update={"rows": table.rows[:_MOST_ROWS], "note": note})
