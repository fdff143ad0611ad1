"""One criterion: its finding, the grid of its conditions, and its tables and plots."""

from itertools import islice

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container, Vertical, VerticalScroll
from textual.widgets import Static

from vva.assessment.domain import in_words
from vva.assessment.result import CheckResult, ConditionResult, Table
from vva.tui.screens.frame import ProjectScreen
from vva.tui.text import bullets, judged, one_line, plain, stacked, table_view
from vva.tui.views.plots import figure_views
from vva.tui.views.record import Parts, remarks_on
from vva.tui.widgets.conditions_grid import ConditionsGrid

_MOST_ROWS, _MOST_PLOTS = 40, 12
_GONE = CheckResult(outcome="not-assessed", reason="This criterion is no longer defined.")


class CriterionScreen(ProjectScreen):
    def __init__(self, criterion: str, *trail: str) -> None:
        super().__init__(*trail)
        self.criterion, self.result = criterion, _GONE
        self.results: dict[str, ConditionResult] = {}
        self.grid = ConditionsGrid().add_class("pane")

    @property
    def about(self) -> str:  # type: ignore[override]
        if not self.results:
            return "The evidence for this criterion. o opens its figures or its attached file."
        return (
            "The conditions of this criterion, by sea state and speed against heading. Enter "
            "opens one; o opens the figures."
        )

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
        status = self.panel.view.status
        standing = status.criteria.get(self.criterion)
        self.result = standing.result if standing else _GONE
        self.results = {found.id: found for found in self.result.conditions}
        self.query_one("#finding", Static).update(judged(self.result.outcome, self.result.reason))
        self.set_class(not self.results, "no-conditions")
        kept = [status.conditions[name] for name, found in self.results.items() if self._is_kept(found)]
        self.grid.fill(kept, {name: found.outcome for name, found in self.results.items()})
        self.grid.border_title = one_line(
            f"Conditions: {self.narrowed()}"
            if self.narrowed()
            else "Conditions" + " (0° is following seas)" * ("Outcome" not in self.grid.headings)
        )
        self.query_one("#quick", Static).update(stacked(self._evidence()))
        # The plots lie below the fold, so the screen does not wait for them.
        plots = list(islice(figure_views(self.result.figures, condition=None), _MOST_PLOTS))
        self.set_timer(0.15, lambda: self.query_one("#slow", Static).update(stacked(plots)))
        if not self.results:
            self.query_one("#detail").focus()

    def on_row_list_moved(self) -> None:
        about = plain("Nothing matches. Esc shows all again." * bool(self.narrowed()))
        if (name := self.grid.condition) in self.results and name:
            words = in_words(self.panel.view.status.conditions[name])
            about = Text.assemble(plain(name, "bold"), plain(f"  {words}\n{self.results[name].reason}"))
        self.query_one("#selected", Static).update(about)

    def on_row_list_opened(self) -> None:
        if name := self.grid.condition:
            self.panel.open_evidence(self.criterion, name)

    def _is_kept(self, found: ConditionResult) -> bool:
        if self.only and (self.only != "failures" or found.outcome != "fail"):
            return False
        return not self.sought or self.is_sought(
            f"{found.id} {found.outcome} {found.reason} {in_words(self.panel.view.status.conditions[found.id])}"
        )

    def _evidence(self) -> Parts:
        status, result = self.panel.view.status, self.result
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
