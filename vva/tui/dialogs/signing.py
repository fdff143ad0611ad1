"""Exactly what a signature will cover, and the passphrase that gives it."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button, Input, Static

from vva.api.acts import shown_before_signing
from vva.api.shapes import Pending, spoken
from vva.tui.text import facts, plain, stacked

_WAYS = ("up", "down", "page_up", "page_down")


class SigningDialog(ModalScreen[str | None]):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss(None)"),
        *(Binding(way.replace("_", ""), f"scroll('{way}')", priority=True) for way in _WAYS),
    ]

    def __init__(self, pending: Pending) -> None:
        super().__init__()
        self.pending = pending

    def compose(self) -> ComposeResult:
        covers = self.pending.intent.covers
        items = "\n".join(f"{digest[:12]}  {spoken(name)}" for name, digest in covers.items())
        listed = [plain("\nEach item that is covered, after the start of its hash", "bold"), plain(items)]
        shown = stacked([facts(shown_before_signing(self.pending)), *(listed if covers else [])])
        with Vertical(classes="dialog"):
            yield Static("You are about to sign this", classes="heading")
            yield VerticalScroll(Static(shown), classes="body", can_focus=False)
            yield Input(placeholder="Your passphrase", password=True, compact=True, classes="field")
            with Horizontal(classes="buttons"):
                yield Button("Sign (Enter)", "primary", id="sign", compact=True)
                yield Button("Back (Esc)", compact=True)
                yield Static("↑ ↓ scroll", classes="hint")

    def action_scroll(self, way: str) -> None:
        getattr(self.query_one(VerticalScroll), f"scroll_{way}")(animate=False)

    def on_input_submitted(self) -> None:
        self.dismiss(self.query_one(Input).value)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.dismiss(self.query_one(Input).value if event.button.id == "sign" else None)
