"""With no project named: those nearby, the recent ones, and the demo."""

from pathlib import Path

from rich.text import Text
from textual.app import ComposeResult
from textual.screen import Screen
from textual.widgets import Footer, Static

from vva.api.projects import free_folder, nearby_projects
from vva.api.shapes import Project
from vva.tui.messages import OpenFolder
from vva.tui.text import one_line
from vva.tui.widgets.row_list import Heading, RowList


class Picker(Screen[None]):
    about = "Choose a project with the arrows and Enter. To start one of your own, quit and run 'vva init DIR'."

    def __init__(self, recent: list[Path]) -> None:
        super().__init__()
        self.recent, self.demo = recent, free_folder("demo")

    def compose(self) -> ComposeResult:
        yield Static("vva · choose a project", id="title")
        yield RowList().add_class("pane")
        yield Static(id="work")
        yield Footer(compact=True, show_command_palette=False)

    def on_mount(self) -> None:
        recent = [folder for folder in self.recent if Project(folder).exists]
        nearby = [folder for folder in nearby_projects() if folder.resolve() not in recent]
        groups = {"Recent": recent, "Nearby": nearby, "New": [self.demo]}
        rows = [row for title, folders in groups.items() if folders for row in (Heading(title), *folders)]
        self.query_one(RowList).show(("", ""), rows, self._cells)

    def on_row_list_opened(self) -> None:
        folder = self.query_one(RowList).selected
        self.post_message(OpenFolder(folder, build_demo=folder is self.demo))

    def _cells(self, folder: Path) -> tuple[Text, Text]:
        if folder is self.demo:
            about = f"build a synthetic sample in ./{folder.name}; it takes a minute or two"
            return Text("The demo", "bold"), one_line(about)
        return one_line(folder.name, "bold"), one_line(str(folder.parent), "dim")
