"""What every screen of a project has: where you are, search and filters, the work in progress, and the keys."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import Footer, Input, Static

from vva.api.view import View
from vva.tui.messages import CommentOn, OfferMenu, ShowOutside
from vva.tui.session import Session
from vva.tui.text import one_line
from vva.tui.widgets.row_list import RowList


class ProjectScreen(Screen[None]):
    """A subclass composes its `body`, and fills it in `fill`, which is called again whenever the project changes."""

    AUTO_FOCUS = "RowList"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "back", "Back"),
        Binding("a", "act", "Act"),
        Binding("c", "comment", "Comment"),
        Binding("o", "outside", "View"),
        Binding("slash", "search", "Find"),
        Binding("f", "filter('failures')", "Failures"),
        Binding("s", "filter('stale')", "Stale", show=False),
        Binding("w", "app.what_if", "What if", show=False),
        Binding("u", "app.choose_user", "User", show=False),
        *(Binding(str(number), f"app.tab({number - 1})", show=False) for number in range(1, 10)),
    ]
    about = ""

    def __init__(self, session: Session, *trail: str) -> None:
        super().__init__()
        self.session, self.trail = session, trail
        self.only = self.sought = ""
        self.shown: tuple[View, str] | None = None

    @property
    def subject(self) -> str:
        return ""

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def fill(self) -> None:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        yield Static(id="title")
        yield from self.body()
        yield Input(placeholder="Find: type, then Enter; Esc clears", id="search", compact=True)
        yield Static(id="work")
        yield Footer(compact=True, show_command_palette=False)

    def on_mount(self) -> None:
        self.catch_up()

    def on_screen_resume(self) -> None:
        self.catch_up()

    def catch_up(self) -> None:
        view, me = self.session.view, self.session.me
        if self.shown is None or self.shown[0] is not view or self.shown[1] != me:
            self.shown = view, me
            self.fill()
            self._show_title()

    def on_resize(self) -> None:
        self._show_title()

    def is_sought(self, words: str) -> bool:
        return all(word in words.casefold() for word in self.sought.casefold().split())

    def narrowed(self) -> str:
        return ", ".join(filter(None, (self.only and f"only {self.only}", self.sought and f"with '{self.sought}'")))

    def action_back(self) -> None:
        """First out of a search or a filter, and only then out of the screen."""
        if self.sought or self.only or self.query_one("#search").display:
            self.clear_filters()
            self.fill()
        elif self.trail:
            self.app.pop_screen()

    def clear_filters(self) -> None:
        search = self.query_one("#search", Input)
        with search.prevent(Input.Changed):
            search.value = self.sought = self.only = ""
        search.display = False
        self.query_one(RowList).focus()

    def action_search(self) -> None:
        search = self.query_one("#search", Input)
        search.display = True
        search.focus()

    def action_filter(self, only: str) -> None:
        self.only = "" if self.only == only else only
        self.fill()

    @property
    def own_subject(self) -> str:
        return ""

    def action_act(self) -> None:
        self.post_message(OfferMenu([self.own_subject, self.subject], general=True))

    def action_comment(self) -> None:
        self.post_message(CommentOn(self.subject))

    def action_outside(self) -> None:
        self.post_message(ShowOutside(self.subject))

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.value != self.sought:
            self.sought = event.value
            self.fill()

    def on_input_submitted(self) -> None:
        self.query_one(RowList).focus()

    def _show_title(self) -> None:
        session, definition = self.session, self.session.status.state.definition
        notes = f"Phase: {session.status.agenda.phase}", session.me[:24], "read-only" if session.read_only else ""
        right = one_line(" · ".join(filter(None, notes)))
        place = " › ".join([step for step in self.trail if step] or [definition.name])
        left = one_line(f"SYNTHETIC · {place}" if definition.synthetic else place)
        left.truncate(max(10, self.app.size.width - right.cell_len - 4), overflow="ellipsis", pad=True)
        self.query_one("#title", Static).update(Text.assemble(left, "  ", right))
