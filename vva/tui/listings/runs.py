"""The runs, each with its time history, its peaks and its notes."""

from collections.abc import Callable, Sequence
from typing import Any

from rich.text import Text
from textual.message import Message

from vva.api.shapes import SOURCE_WORDS, Plot, PlotFigure, Run
from vva.api.view import View, channel_to_show
from vva.support.words import duration, with_unit
from vva.tui.listings.base import Listing
from vva.tui.messages import ShowFigures
from vva.tui.text import bullets, facts, one_line, plain
from vva.tui.views.plots import PlotView
from vva.tui.views.record import Parts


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
        name = channel_to_show(item, self.channel)
        channel = item.channels[name]
        about = (
            f"{SOURCE_WORDS[item.source]}, {item.kind}, {duration(channel['duration_s'])}",
            f"σ of {name} is {with_unit(format(channel['std'], '.3g'), channel['unit'])}",
            "" if item.notes else "no quality notes",
            f"version {item.code_version}" if item.code_version else "",
            item.variant,
        )
        yield plain("; ".join(filter(None, about)))
        yield facts([("Set aside", item.reason), ("Ends", channel["upset"]), ("Doubt", channel.get("doubt", ""))])
        yield bullets(item.notes)

    def slow_detail(self, item: Run) -> Callable[[], list[Any]]:
        known = [("Channels", ", ".join(item.channels)), ("SHA-256", item.source_sha256)]
        return lambda: [PlotView(self._plot(item)), facts(known)]

    def key(self, item: Run) -> object:
        return item.id

    def subject(self, item: Run) -> str:
        return item.condition

    def words(self, item: Run) -> str:
        standing = self.status.state.standing(item)
        return " ".join([str(item.id), item.condition, item.source, standing, item.kind, item.source_name, *item.notes])

    def is_failing(self, item: Run) -> bool:
        return item.state == "excluded" or any(channel["upset"] for channel in item.channels.values())

    def is_stale(self, item: Run) -> bool:
        return self.status.state.standing(item) in ("superseded", "replaced")

    def open(self, item: Run) -> None:
        names = list(item.channels)
        self.channel = names[(names.index(channel_to_show(item, self.channel)) + 1) % len(names)]

    def view_outside(self, item: Run) -> Message:
        title = f"Run {item.id}"
        return ShowFigures(title, lambda: [PlotFigure(title=item.source_name, note="", plots=(self._plot(item),))])

    def _plot(self, run: Run) -> Plot:
        return self.view.run_plot(run, channel_to_show(run, self.channel))
