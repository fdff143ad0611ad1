"""The runs, each with its time history, its peaks and its notes, and the ready results."""

from collections.abc import Callable, Sequence
from typing import Any

from rich.text import Text
from textual.message import Message

from vva.api.shapes import SOURCE_WORDS, EvidenceRow, Plot, PlotFigure, ReadyStatistic, ResultTable, Run
from vva.api.view import View, channel_to_show
from vva.support.words import duration, with_unit
from vva.tui.listings.base import Listing
from vva.tui.messages import RUN, ShowFigures
from vva.tui.text import bullets, facts, one_line, plain
from vva.tui.views.plots import PlotView
from vva.tui.views.record import Parts
from vva.tui.widgets.row_list import Heading


class Runs(Listing[EvidenceRow]):
    title, columns = "Runs", ("Run", "Condition", "Source", "Standing", "Notes", "File")
    about = (
        "Each run with its time history and largest peaks, and what was repaired on import. "
        "Enter shows its next channel. Ready results come last. Press a to move, exclude or restore one."
    )
    empty = "There are no runs or results here. Press a to import some."

    def __init__(self, view: View, me: str, condition: str = "", channel: str = "") -> None:
        super().__init__(view, me)
        self.condition, self.channel = condition, channel

    def items(self) -> Sequence[EvidenceRow | Heading]:
        rows, unlisted = self.view.evidence_of(self.condition)
        return (
            [Heading(f"{unlisted:,} earlier runs are listed only under their conditions"), *rows] if unlisted else rows
        )

    def cells(self, item: EvidenceRow) -> Sequence[Text]:
        standing = self.status.state.standing(item)
        notes = str(len(item.notes) or "") if isinstance(item, Run) else ""
        texts = (item.label, item.condition, item.source, standing, notes, item.source_name)
        return [one_line(text, "" if standing == "active" else "dim") for text in texts]

    def detail(self, item: EvidenceRow) -> Parts:
        if isinstance(item, Run):
            yield from self._run_detail(item)
        else:
            yield facts([("Holds", _held_by(item)), ("Version", item.code_version), ("Set aside", item.reason)])
            yield facts([("SHA-256", item.source_sha256)])

    def _run_detail(self, item: Run) -> Parts:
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

    def slow_detail(self, item: EvidenceRow) -> Callable[[], list[Any]] | None:
        if not isinstance(item, Run):
            return None
        known = [("Channels", ", ".join(item.channels)), ("SHA-256", item.source_sha256)]
        return lambda: [PlotView(self._plot(item)), facts(known)]

    def key(self, item: EvidenceRow) -> object:
        return item.label

    def own_subject(self, item: EvidenceRow) -> str:
        return RUN + item.label

    def subject(self, item: EvidenceRow) -> str:
        return item.condition

    def words(self, item: EvidenceRow) -> str:
        standing = self.status.state.standing(item)
        more = [item.kind, *item.notes] if isinstance(item, Run) else [_held_by(item)]
        return " ".join([item.label, item.condition, item.source, standing, item.source_name, *more])

    def is_failing(self, item: EvidenceRow) -> bool:
        upset = isinstance(item, Run) and any(channel["upset"] for channel in item.channels.values())
        return upset or self.status.state.standing(item) in ("excluded", "unconfirmed")

    def is_stale(self, item: EvidenceRow) -> bool:
        return self.status.state.standing(item) not in ("active", "excluded")

    def open(self, item: EvidenceRow) -> None:
        if isinstance(item, Run):
            names = list(item.channels)
            self.channel = names[(names.index(channel_to_show(item, self.channel)) + 1) % len(names)]

    def view_outside(self, item: EvidenceRow) -> Message:
        if not isinstance(item, Run):
            return super().view_outside(item)
        title = f"Run {item.id}"
        return ShowFigures(title, lambda: [PlotFigure(title=item.source_name, note="", plots=(self._plot(item),))])

    def _plot(self, run: Run) -> Plot:
        return self.view.run_plot(run, channel_to_show(run, self.channel))


def _held_by(row: EvidenceRow) -> str:
    if isinstance(row, ReadyStatistic):
        return f"{row.subject}: {with_unit(f'{row.value:.4g}', row.unit)} ({row.low:.4g} to {row.high:.4g})"
    return f"{row.rows:,} rows of {row.subject}" if isinstance(row, ResultTable) else ""
