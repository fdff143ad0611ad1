"""The runs, each with its time history, its peaks and its notes."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from rich.text import Text

from vva.assessment.result import Plot, PlotFigure
from vva.project.run_kinds import KINDS
from vva.project.state import SOURCE_WORDS
from vva.project.tables import Run
from vva.support.words import duration, with_unit
from vva.tui.listings.base import Listing, View
from vva.tui.text import bullets, facts, one_line, plain
from vva.tui.views.plots import PlotView
from vva.tui.views.record import Parts

if TYPE_CHECKING:
    from vva.tui.app import PanelApp


class Runs(Listing[Run]):
    title, columns = "Runs", ("Run", "Condition", "Source", "Standing", "Notes", "File")
    about = (
        "Each run with its time history and largest peaks, and what was repaired on import. "
        "Enter shows its next channel."
    )
    empty = "There are no runs here. Ready statistics and tables have none; press a to import some."

    def __init__(self, view: View, me: str, condition: str = "", channel: str = "") -> None:
        super().__init__(view, me)
        self.condition, self.channel = condition, channel

    def items(self) -> Sequence[Run]:
        return self.status.runs_by_condition.get(self.condition, []) if self.condition else self.status.state.runs

    def cells(self, item: Run) -> Sequence[Text]:
        standing = self.status.state.standing(item)
        texts = (str(item.id), item.condition, item.source, standing, str(len(item.notes) or ""), item.source_name)
        return [one_line(text, "" if standing == "active" else "dim") for text in texts]

    def detail(self, item: Run) -> Parts:
        channel = self._channel(item)
        own = item.channels[channel]
        deviation = with_unit(format(own["std"], ".3g"), own["unit"])
        about = (
            f"{SOURCE_WORDS[item.source]}, {item.kind}, {duration(own['duration_s'])}; σ of {channel} is {deviation}"
        )
        yield plain(
            about
            + "; no quality notes" * (not item.notes)
            + f"; version {item.code_version}" * bool(item.code_version)
            + f"; {item.variant}" * bool(item.variant)
        )
        yield facts([("Set aside", item.reason), ("Ends", own["upset"]), ("Doubt", own.get("doubt", ""))])
        yield bullets(item.notes)

    def slow_detail(self, item: Run) -> Callable[[], list[Any]]:
        return lambda: [
            PlotView(self._plot(item)),
            facts([("Channels", ", ".join(item.channels)), ("SHA-256", item.source_sha256)]),
        ]

    def key(self, item: Run) -> object:
        return item.id

    def subject(self, item: Run) -> str:
        return item.condition

    def words(self, item: Run) -> str:
        own = (
            item.id,
            item.condition,
            item.source,
            self.status.state.standing(item),
            item.kind,
            item.source_name,
            *item.notes,
        )
        return " ".join(map(str, own))

    def is_failing(self, item: Run) -> bool:
        return item.state == "excluded" or any(own["upset"] for own in item.channels.values())

    def is_stale(self, item: Run) -> bool:
        return self.status.state.standing(item) in ("superseded", "replaced")

    def open(self, app: "PanelApp", item: Run) -> None:
        names = list(item.channels)
        self.channel = names[(names.index(self._channel(item)) + 1) % len(names)]
        app.show_detail_again()

    def view_outside(self, app: "PanelApp", item: Run) -> None:
        app.show_figures(
            f"Run {item.id}", lambda: [PlotFigure(title=item.source_name, note="", plots=(self._plot(item),))]
        )

    def _channel(self, run: Run) -> str:
        return next(name for name in (self.channel, *KINDS[run.kind].required, *run.channels) if name in run.channels)

    def _plot(self, run: Run) -> Plot:
        from vva.documents.run_plots import run_plot

        return run_plot(self.status.state, run, self._channel(run))
