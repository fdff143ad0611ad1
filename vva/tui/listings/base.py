"""What a list must say about its rows. One screen shows them all, with the same search, filters and keys."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Generic, TypeVar

from rich.text import Text
from textual.message import Message

from vva.api.view import View
from vva.tui.messages import OfferMenu, ShowOutside
from vva.tui.views.record import Parts
from vva.tui.widgets.row_list import Heading

Item = TypeVar("Item")


class Listing(Generic[Item]):
    title: ClassVar[str]
    about: ClassVar[str]
    columns: tuple[str, ...]
    empty: ClassVar[str] = "There is nothing here yet."

    def __init__(self, view: View, me: str) -> None:
        self.view, self.status, self.me = view, view.status, me

    def items(self) -> Sequence[Item | Heading]:
        raise NotImplementedError

    def cells(self, item: Item) -> Sequence[Text]:
        raise NotImplementedError

    def detail(self, item: Item) -> Parts:
        raise NotImplementedError

    def slow_detail(self, item: Item) -> Callable[[], list[Any]] | None:
        """More of the detail, which reads files or computes, and so is made in the background."""
        return None

    def key(self, item: Item) -> object:
        """By which the cursor finds its row again after the project has changed."""
        return self.subject(item)

    def subject(self, item: Item) -> str:
        """What an action or a comment on this row is about."""
        return ""

    def own_subject(self, item: Item) -> str:
        """What can be acted on though not commented on, such as a run."""
        return ""

    def words(self, item: Item) -> str:
        """What a search looks through."""
        return " ".join(cell.plain for cell in self.cells(item))

    def is_failing(self, item: Item) -> bool:
        return False

    def is_stale(self, item: Item) -> bool:
        return any(stale.subject == self.subject(item) for stale in self.status.stale)

    def start(self, items: Sequence[Item | Heading]) -> int:
        return 0

    def open(self, item: Item) -> Message | None:
        """What Enter asks of the app. None if it has only changed the row's detail."""
        return OfferMenu([self.subject(item)])

    def view_outside(self, item: Item) -> Message:
        return ShowOutside(self.subject(item))
