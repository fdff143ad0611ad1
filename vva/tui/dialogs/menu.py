"""A choice among things to do. What cannot be done stays in the list, disabled, with the reason."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from rich.text import Text
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.message import Message
from textual.screen import ModalScreen
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from vva.tui.dialogs.message import MessageDialog
from vva.tui.text import one_line


@dataclass(frozen=True)
class Entry:
    """Its `effect` is called, or posted to the app. `refusal` is asked only when it is about to be shown."""

    title: str
    effect: Message | Callable[[], object]
    subjects: tuple[str, ...] = ()
    refusal: Callable[[], str] = lambda: ""

    def choose(self, app: App[Any]) -> None:
        if why := self.refusal():
            app.push_screen(MessageDialog(self.title, f"You cannot do this now: {why}."))
        elif isinstance(self.effect, Message):
            app.post_message(self.effect)
        else:
            self.effect()


class MenuDialog(ModalScreen[Entry | None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,q", "dismiss(None)")]

    def __init__(self, heading: str, entries: Sequence[Entry]) -> None:
        super().__init__()
        self.heading = heading
        self.entries = sorted(((entry, entry.refusal()) for entry in entries), key=lambda pair: bool(pair[1]))

    def compose(self) -> ComposeResult:
        options = []
        for entry, why in self.entries:
            title = one_line(entry.title)
            prompt = Text.assemble("⊘ ", title, "\n  ", one_line(why, "italic")) if why else title
            options.append(Option(prompt, disabled=bool(why)))
        with Vertical(classes="dialog"):
            yield Static(one_line(self.heading), classes="heading")
            yield OptionList(*options, classes="body", compact=True)
            yield Static("Enter chooses · Esc closes", classes="hint")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(self.entries[event.option_index][0])
