"""The command palette: every place and every action, by name."""

from collections.abc import Callable

from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.content import Content

from vva.tui import catalogue
from vva.tui.dialogs.menu import Entry
from vva.tui.screens.frame import ProjectScreen
from vva.tui.text import one_line

_MOST_HITS = 25


class Everything(Provider):
    async def startup(self) -> None:
        self.entries = catalogue.everything(self.screen.session) if isinstance(self.screen, ProjectScreen) else []
        self.entries.append(Entry("Quit", self.app.exit))

    async def discover(self) -> Hits:
        for entry in (entry for entry in self.entries if not entry.subjects):
            yield DiscoveryHit(*self._shown(entry), text=entry.title)

    async def search(self, query: str) -> Hits:
        words = query.casefold().split()
        matching = (entry for entry in self.entries if all(word in entry.title.casefold() for word in words))
        for entry in sorted(matching, key=lambda entry: len(entry.title))[:_MOST_HITS]:
            yield Hit(1 / (len(entry.title) + (1000 if entry.refusal() else 0)), *self._shown(entry), text=entry.title)

    def _shown(self, entry: Entry) -> tuple[Content, Callable[[], None]]:
        title, why = one_line(entry.title).plain, entry.refusal()
        text = Content(f"⊘ {title}: {one_line(why)}").stylize("dim") if why else Content(title)
        return text, lambda: entry.choose(self.app)
