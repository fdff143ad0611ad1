"""A list beside the detail of its selected row: the tabs of the workspace, and the deeper lists."""

import asyncio
from collections.abc import Callable, Sequence
from typing import Any

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Container, VerticalScroll
from textual.widgets import Static

from vva.api.view import View
from vva.support.errors import VvaError
from vva.support.words import counted
from vva.tui.jobs import in_background
from vva.tui.listings.base import Listing
from vva.tui.listings.documents import Documents
from vva.tui.listings.flow_down import FlowDown
from vva.tui.listings.history import Comments, Log
from vva.tui.listings.home import Home
from vva.tui.listings.results import Elemental, Tiers, Validation
from vva.tui.listings.runs import Runs
from vva.tui.screens.frame import ProjectScreen
from vva.tui.session import Session
from vva.tui.text import one_line, plain, stacked
from vva.tui.widgets.row_list import Heading, RowList

TABS: tuple[type[Listing[Any]], ...] = (Home, FlowDown, Validation, Tiers, Elemental, Runs, Documents, Comments, Log)
# So that holding an arrow key down starts no work for the rows that it passes.
_SETTLE_S = 0.08


class Browser(ProjectScreen):
    def __init__(self, session: Session, make: Callable[[View, str], Listing[Any]], *trail: str) -> None:
        super().__init__(session, *trail)
        self.make = make
        self.rows = RowList().add_class("pane")
        self.listing: Listing[Any] | None = None

    @property
    def about(self) -> str:  # type: ignore[override]
        return self.listing.about if self.listing else ""

    @property
    def subject(self) -> str:
        return self.listing.subject(self.rows.selected) if self.listing and self.rows.selected is not None else ""

    @property
    def own_subject(self) -> str:
        return self.listing.own_subject(self.rows.selected) if self.listing and self.rows.selected is not None else ""

    def body(self) -> ComposeResult:
        with Container(id="panes"):
            yield self.rows
            with VerticalScroll(classes="pane", id="detail"):
                yield Static(id="quick")
                yield Static(id="slow")

    def fill(self, key: object = None) -> None:
        """The cursor goes to the row with `key`, or stays on its own."""
        if key is None and self.listing and self.rows.selected is not None:
            key = self.listing.key(self.rows.selected)
        self.listing = listing = self.make(self.session.view, self.session.me)
        every = listing.items()
        items = self._kept(listing, every) if self.only or self.sought else every
        places = (n for n, item in enumerate(items) if not isinstance(item, Heading) and listing.key(item) == key)
        cursor = None if key is None else next(places, None)
        self.rows.show(listing.columns, items, listing.cells, listing.start(items) if cursor is None else cursor)
        self.rows.border_title = one_line(f"{counted(len(items), 'row')}: {self.narrowed()}" if self.narrowed() else "")

    def on_row_list_moved(self) -> None:
        item, listing = self.rows.selected, self.listing
        assert listing
        nothing = "Nothing matches. Esc shows all again." if self.narrowed() else listing.empty
        self.query_one("#quick", Static).update(plain(nothing) if item is None else stacked(listing.detail(item)))
        self.query_one("#detail").scroll_home(animate=False, immediate=True)
        work = None if item is None else listing.slow_detail(item)
        self.query_one("#slow", Static).update(plain("Reading…" if work else "", "dim"))
        self.workers.cancel_group(self, "detail")
        if work:
            self.run_worker(self._show_slowly(work), group="detail")

    def on_row_list_opened(self) -> None:
        assert self.listing
        if message := self.listing.open(self.rows.selected):
            self.post_message(message)
        else:
            self.on_row_list_moved()

    def action_outside(self) -> None:
        if self.listing and self.rows.selected is not None:
            self.post_message(self.listing.view_outside(self.rows.selected))

    def _kept(self, listing: Listing[Any], items: Sequence[Any]) -> list[Any]:
        passes = {"failures": listing.is_failing, "stale": listing.is_stale}.get(self.only, lambda item: True)
        rows = (item for item in items if not isinstance(item, Heading) and passes(item))
        return [item for item in rows if not self.sought or self.is_sought(listing.words(item))]

    async def _show_slowly(self, work: Callable[[], list[Any]]) -> None:
        await asyncio.sleep(_SETTLE_S)
        try:
            parts = await in_background(work)
        except Exception as error:
            parts = [str(error) if isinstance(error, VvaError) else f"This could not be shown: {error!r}"]
        for pane in self.query("#slow").results(Static):
            pane.update(stacked(parts))


class TabBar(Static):
    def show(self, active: int) -> None:
        labels = [
            Text.assemble((f"{n}", "dim"), f" {tab.title}", style="bold reverse" if n == active + 1 else "")
            for n, tab in enumerate(TABS, start=1)
        ]
        self.gap = 3 if self.app.size.width >= 110 else 1
        if self.app.size.width < 90:
            labels = [Text.assemble(label[:1], label[2:]) for label in labels]
        self.ends = [sum(len(label) + self.gap for label in labels[: n + 1]) for n in range(len(labels))]
        self.update(Text(" " * self.gap).join(labels))

    async def on_click(self, event: events.Click) -> None:
        if (number := next((n for n, end in enumerate(self.ends) if event.x - 1 < end), None)) is not None:
            await self.run_action(f"app.tab({number})")


class Workspace(Browser):
    def __init__(self, session: Session) -> None:
        super().__init__(session, Home)
        self.tab = 0
        self.places: dict[int, object] = {}

    def body(self) -> ComposeResult:
        yield TabBar()
        yield from super().body()

    def on_resize(self) -> None:
        self.query_one(TabBar).show(self.tab)

    def turn_to(self, tab: int, key: object = None) -> None:
        if self.listing and self.rows.selected is not None:
            self.places[self.tab] = self.listing.key(self.rows.selected)
        self.tab, self.make, self.listing = tab, TABS[tab], None
        self.clear_filters()
        self.fill(self.places.get(tab) if key is None else key)
        self.query_one(TabBar).show(tab)

    def action_back(self) -> None:
        if self.narrowed() or self.query_one("#search").display:
            super().action_back()
        else:
            self.turn_to(0)
