"""The command palette: every place and every action, by name."""

from collections.abc import Callable
from typing import TYPE_CHECKING, cast

from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.content import Content

from vva.tui.dialogs.menu import Entry
from vva.tui.text import one_line

if TYPE_CHECKING:
    from vva.tui.app import PanelApp

_MOST_HITS = 25


class Everything(Provider):
    async def startup(self) -> None:
        self.panel = cast("PanelApp", self.app)
        self.entries = self.panel.entries()

    async def discover(self) -> Hits:
        for entry in (entry for entry in self.entries if not entry.subjects):
            yield DiscoveryHit(*self._shown(entry), text=entry.title)

    async def search(self, query: str) -> Hits:
        words = query.casefold().split()
        found = sorted(
            (e for e in self.entries if all(word in e.title.casefold() for word in words)), key=lambda e: len(e.title)
        )
        for entry in found[:_MOST_HITS]:
            yield Hit(1 / (len(entry.title) + 1000 * bool(entry.refusal())), *self._shown(entry), text=entry.title)

    def _shown(self, entry: Entry) -> tuple[Content, Callable[[], None]]:
        why = entry.refusal()
        text = (
            Content(f"⊘ {one_line(entry.title)}: {one_line(why)}").stylize("dim")
            if why
            else Content(one_line(entry.title).plain)
        )
        return text, lambda: self.panel.run_entry(entry)
