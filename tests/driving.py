"""Playing key presses to the TUI, and reading what it shows."""

import asyncio
from contextlib import asynccontextmanager

from vva.project.database import open_project
from vva.tui.app import PanelApp
from vva.tui.dialogs.menu import MenuDialog


class Driver:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    @property
    def text(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    @property
    def words(self):
        """Without frames and line breaks."""
        return " ".join(self.text.translate(dict.fromkeys(map(ord, "│╭╮╰╯─▁▂▃▄▅▆▇"), " ")).split())

    async def keys(self, keys):
        await self.pilot.press(*keys.split())
        await self.pilot.pause()

    async def type(self, text):
        """As a paste, since a key press takes a tenth of a second."""
        field = self.app.focused
        insert = field.insert if hasattr(field, "document") else field.insert_text_at_cursor
        insert(text)
        await self.pilot.pause()

    async def sees(self, words):
        await self.until(lambda: words in self.words)

    async def until(self, condition):
        for _ in range(2000):
            if condition():
                return await self.pilot.pause()
            await asyncio.sleep(0.02)
        raise AssertionError(self.text)

    async def choose(self, title):
        await self.until(lambda: isinstance(self.app.screen, MenuDialog))
        entries = enumerate(self.app.screen.entries)
        index, why = next((n, why) for n, (entry, why) in entries if entry.title.startswith(title))
        assert not why
        self.app.focused.highlighted = index
        await self.keys("enter")

    async def sign(self, passphrase):
        await self.sees("You are about to sign this")
        await self.type(passphrase)
        await self.keys("enter")

    async def done(self):
        workers = self.app.workers
        await self.until(lambda: all(worker.is_finished for worker in workers if worker.group == "flows"))


@asynccontextmanager
async def driving(size=(80, 24), project=".", **options):
    app = PanelApp(project and open_project(project), **options)
    async with app.run_test(size=size) as pilot:
        await pilot.pause()
        yield Driver(app, pilot)


def play(story, **options):
    async def run():
        async with driving(**options) as tui:
            await story(tui)

    asyncio.run(run())
