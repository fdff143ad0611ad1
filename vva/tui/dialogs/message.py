"""A dialog for help, errors and previews."""

from typing import ClassVar

from rich.console import RenderableType
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button, Static

from vva.tui.text import one_line, stacked


class MessageDialog(ModalScreen[bool]):
    """With a `confirm` button, it returns whether that was pressed."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,question_mark,q", "dismiss(False)"),
        Binding("enter", "accept"),
    ]

    def __init__(self, heading: str, body: RenderableType, confirm: str = "") -> None:
        super().__init__()
        self.heading, self.body, self.confirm = heading, body, confirm

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Static(one_line(self.heading), classes="heading")
            yield VerticalScroll(Static(stacked([self.body])), classes="body")
            with Horizontal(classes="buttons"):
                if self.confirm:
                    yield Button(f"{self.confirm} (Enter)", "primary", id="confirm", compact=True)
                yield Button("Cancel (Esc)" if self.confirm else "Close (Esc)", compact=True)

    def action_accept(self) -> None:
        self.dismiss(bool(self.confirm))

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.dismiss(event.button.id == "confirm")
