"""A list in columns that draws only the rows in view, so that ten thousand cost no more than ten."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

_MEASURED = 40
_WIDEST = 34
_STEPS = {"up": -1, "down": 1, "home": -(10**9), "end": 10**9}


@dataclass(frozen=True)
class Heading:
    """A row that only introduces those under it."""

    text: str


class RowList(ScrollView, can_focus=True):
    COMPONENT_CLASSES: ClassVar[set[str]] = {"row-list--cursor", "row-list--heading"}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "open", "Open"),
        *(Binding(key, f"move({step})", show=False) for key, step in _STEPS.items()),
        *(Binding(key, f"page({step})", show=False) for key, step in (("pageup", -1), ("pagedown", 1))),
    ]

    class Moved(Message):
        pass

    class Opened(Message):
        pass

    def __init__(self) -> None:
        super().__init__()
        self.items: Sequence[Any] = ()
        self.columns: Sequence[str] = ()
        self.cells: Callable[[Any], Sequence[Text]] = lambda item: ()
        self.widths: list[int] = []
        self.cursor = 0

    @property
    def selected(self) -> Any:
        item = self.items[self.cursor] if self.items else None
        return None if isinstance(item, Heading) else item

    def show(
        self, columns: Sequence[str], items: Sequence[Any], cells: Callable[[Any], Sequence[Text]], cursor: int = 0
    ) -> None:
        self.columns, self.items, self.cells = columns, items, cells
        measured = [cells(item) for item in (*items[:_MEASURED], *items[-3:]) if not isinstance(item, Heading)]
        self.widths = [
            min(_WIDEST, max([len(title), *(row[index].cell_len for row in measured)]))
            for index, title in enumerate(columns[:-1])
        ]
        self.virtual_size = Size(0, len(items) + self._top)
        self.scroll_to(y=0, animate=False, immediate=True)
        self._go(cursor, 1)
        self.refresh(layout=True)

    def action_move(self, step: int) -> None:
        self._go(self.cursor + step, step)

    def action_page(self, step: int) -> None:
        self.action_move(step * max(1, self.size.height - 2))

    def action_open(self) -> None:
        if self.selected is not None:
            self.post_message(self.Opened())

    def on_click(self, event: events.Click) -> None:
        """A click selects a row, and a click on the selected row opens it."""
        offset = event.get_content_offset(self)
        row = offset.y - self._top + self.scroll_offset.y if offset and offset.y >= self._top else -1
        if row == self.cursor:
            self.action_open()
        elif 0 <= row < len(self.items):
            self._go(row, 1)

    def on_resize(self) -> None:
        self._reveal()

    def render_line(self, y: int) -> Strip:
        row, style = y - self._top + self.scroll_offset.y, self.rich_style
        heading = self.get_component_rich_style("row-list--heading", partial=True)
        if y < self._top:
            line, style = self._joined([Text(title) for title in self.columns]), style + heading
        elif row >= len(self.items):
            line = Text()
        elif isinstance(item := self.items[row], Heading):
            line, style = Text(item.text), style + heading
        else:
            line = self._joined(self.cells(item), "›" if row == self.cursor else " ")
            style += self.get_component_rich_style("row-list--cursor") if row == self.cursor else None
        line.truncate(self.scrollable_content_region.width, overflow="ellipsis", pad=True)
        return Strip(line.render(self.app.console)).apply_style(style)

    @property
    def _top(self) -> int:
        return int(any(self.columns))

    def _joined(self, cells: Sequence[Text], mark: str = " ") -> Text:
        line = Text(mark, end="")
        for cell, width in zip(cells, (*self.widths, None), strict=True):
            fitted = cell.copy()
            if width is not None:
                fitted.truncate(width, overflow="ellipsis", pad=True)
            line.append_text(fitted)
            line.append("  " if width else "")
        return line

    def _go(self, row: int, direction: int) -> None:
        row = max(0, min(row, len(self.items) - 1))
        onward, back = range(row, len(self.items)), range(row, -1, -1)
        nearest_first = chain(onward, back) if direction > 0 else chain(back, onward)
        self.cursor = next((n for n in nearest_first if self.items and not isinstance(self.items[n], Heading)), row)
        self._reveal()
        self.refresh()
        self.post_message(self.Moved())

    def _reveal(self) -> None:
        if (room := self.size.height - self._top) > 0:
            first = min(max(self.scroll_offset.y, self.cursor - room + 1), max(0, self.cursor - (room > 1)))
            self.scroll_to(y=first, animate=False, immediate=True, force=True)
