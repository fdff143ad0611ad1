"""A form. What is typed into it is handed out at every change, so that nothing is lost however it closes."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Button, Input, RadioButton, RadioSet, Select, Static, TextArea

from vva.api.forms import Field, Values
from vva.tui.text import one_line, plain

_MOST_BUTTONS = 5


class _Choice(RadioButton):
    """Textual's own tells the chosen one from the others by colour alone."""

    @property
    def BUTTON_INNER(self) -> str:  # type: ignore[override]
        return "●" if self.value else " "


class FormDialog(ModalScreen[Values | None]):
    AUTO_FOCUS = ".field"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss(None)"),
        Binding("ctrl+s", "send", priority=True),
    ]

    def __init__(
        self, heading: str, fields: Sequence[Field], draft: Values, keep: Callable[[Values], None], send: str
    ) -> None:
        super().__init__()
        self.fields, self.keep, self.send = fields, keep, send
        values = {field.key: draft.get(field.key, field.value) for field in fields}
        self.inputs = {field.key: _input(field, values[field.key]).add_class("field") for field in fields}
        restored = any(values[field.key] != field.value for field in fields)
        self.heading = f"{heading} (with your unsent text)" if restored else heading

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Static(one_line(self.heading), classes="heading")
            with VerticalScroll(classes="body", can_focus=False):
                for field in self.fields:
                    yield Static(plain(field.label), classes="label")
                    yield self.inputs[field.key]
            with Horizontal(classes="buttons"):
                yield Button(f"{self.send} (Ctrl+S)", "primary", id="send", compact=True)
                yield Button("Later (Esc)", id="later", compact=True)
                yield Button("Discard", id="discard", compact=True)
                yield Static("Tab: next field", classes="hint")

    @property
    def values(self) -> dict[str, str]:
        return {field.key: _value(field, self.inputs[field.key]) for field in self.fields}

    @on(Input.Changed)
    @on(TextArea.Changed)
    @on(RadioSet.Changed)
    @on(Select.Changed)
    def _changed(self) -> None:
        values = self.values
        self.keep({f.key: values[f.key] for f in self.fields if values[f.key] != f.value and not f.secret})

    def action_send(self) -> None:
        values = self.values
        if unpicked := [f for f in self.fields if f.choices and values[f.key] not in dict(f.choices)]:
            self.notify("Pick one first, with the arrows and Space.", severity="warning")
            self.inputs[unpicked[0].key].focus()
        else:
            self._changed()
            self.dismiss(values)

    def on_input_submitted(self) -> None:
        if self.focused is self.inputs[self.fields[-1].key]:
            self.action_send()
        else:
            self.focus_next()

    def on_button_pressed(self, event: Button.Pressed) -> None:
        if event.button.id == "send":
            return self.action_send()
        if event.button.id == "discard":
            self.keep({})
        self.dismiss(None)


def _input(field: Field, value: str) -> Widget:
    labels = dict(field.choices)
    if len(field.choices) > _MOST_BUTTONS or "" in labels:
        options = [(one_line(label), choice) for choice, label in field.choices]
        picked = value if value in labels else Select.NULL
        return Select(options, value=picked, allow_blank="" not in labels, compact=True)
    if field.choices:
        buttons = (_Choice(one_line(label), choice == value, compact=True) for choice, label in field.choices)
        return RadioSet(*buttons, compact=True)
    if field.lines:
        return TextArea(value, compact=True, highlight_cursor_line=False)
    return Input(value, password=field.secret, compact=True, select_on_focus=False)


def _value(field: Field, widget: Widget) -> str:
    if isinstance(widget, RadioSet):
        return field.choices[widget.pressed_index][0] if widget.pressed_index >= 0 else ""
    if isinstance(widget, TextArea):
        return widget.text
    return widget.value if isinstance(widget, Input | Select) and isinstance(widget.value, str) else ""
