"""Exactly what a signature will cover, and the passphrase that gives it."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button, Input, Static

from vva.process.signing import Pending, shown_before_signing
from vva.project.items import spoken
from vva.tui.text import facts, plain, stacked


class SigningDialog(ModalScreen[str | None]):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss(None)"),
        *(
            Binding(key, f"scroll('{way}')", priority=True)
            for key, way in (("up", "up"), ("down", "down"), ("pageup", "page_up"), ("pagedown", "page_down"))
        ),
    ]

    def __init__(self, found: Pending) -> None:
        super().__init__()
        self.found = found

    def compose(self) -> ComposeResult:
        covers = self.found.intent.covers
        items = "\n".join(f"{digest[:12]}  {spoken(name)}" for name, digest in covers.items())
        listed = (
            [plain("\nEach item that is covered, after the start of its hash", "bold"), plain(items)] if covers else []
        )
        with Vertical(classes="dialog"):
            yield Static("You are about to sign this", classes="heading")
            yield VerticalScroll(
                Static(stacked([facts(shown_before_signing(self.found)), *listed])), classes="body", can_focus=False
            )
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
