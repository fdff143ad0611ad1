"""A choice among things to do. What cannot be done stays in the list, disabled, with the reason."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from vva.tui.text import one_line


@dataclass(frozen=True)
class Entry:
    """`refusal` is asked only when the entry is about to be shown."""

    title: str
    run: Callable[[], object]
    subjects: tuple[str, ...] = ()
    refusal: Callable[[], str] = lambda: ""


class MenuDialog(ModalScreen[Entry | None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,q", "dismiss(None)")]

    def __init__(self, heading: str, entries: Sequence[Entry]) -> None:
        super().__init__()
        self.heading = heading
        self.entries = sorted(((entry, entry.refusal()) for entry in entries), key=lambda pair: bool(pair[1]))

    def compose(self) -> ComposeResult:
        options = [
            Option(
                Text.assemble("⊘ ", one_line(entry.title), "\n  ", one_line(why, "italic"))
                if why
                else one_line(entry.title),
                disabled=bool(why),
            )
            for entry, why in self.entries
        ]
        with Vertical(classes="dialog"):
            yield Static(one_line(self.heading), classes="heading")
            yield OptionList(*options, classes="body", compact=True)
            yield Static("Enter chooses · Esc closes", classes="hint")

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(self.entries[event.option_index][0])
