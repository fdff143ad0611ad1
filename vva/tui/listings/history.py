"""Comments and action items, and the audit log."""

from collections.abc import Callable, Sequence
from typing import Any

from rich.text import Text
from textual.message import Message

from vva.api.shapes import AuditEntry, Comment
from vva.api.view import change_in_words
from vva.tui.listings.base import Listing
from vva.tui.messages import ENTRY, OfferMenu
from vva.tui.text import OPEN, bullets, facts, one_line, plain
from vva.tui.views.record import Parts

_MOST_DETAILS = 50


class Comments(Listing[Comment]):
    title, columns = "Comments", ("No.", "Standing", "On", "By", "Comment")
    about = (
        "Comments and action items, the open ones first. Enter closes one or leads to its "
        "subject; f shows only the open ones."
    )
    empty = "There are no comments. Press c on any requirement, result or document to make one."

    def items(self) -> Sequence[Comment]:
        return sorted(self.status.comments, key=lambda comment: (not comment.is_open, -comment.number))

    def cells(self, item: Comment) -> Sequence[Text]:
        standing = Text("▸ action" if item.assignee else "▸ open", OPEN) if item.is_open else Text(item.standing, "dim")
        texts = item.act.subject, item.act.participant, item.act.reason
        return Text(str(item.number)), standing, *map(one_line, texts)

    def detail(self, item: Comment) -> Parts:
        yield item.act.reason
        closed = item.disposition and f"{item.standing}, by {item.disposition.participant}. {item.disposition.reason}"
        made = [("On", item.act.subject), ("By", f"{item.act.participant}, {item.act.at[:10]}")]
        yield facts([*made, ("Action for", item.assignee), ("Due", item.due), ("Closed as", closed)])

    def key(self, item: Comment) -> object:
        return item.number

    def subject(self, item: Comment) -> str:
        return item.act.subject

    def words(self, item: Comment) -> str:
        return f"{super().words(item)} {item.act.reason} {item.assignee}"

    def is_failing(self, item: Comment) -> bool:
        return item.is_open

    def open(self, item: Comment) -> Message:
        return OfferMenu([item.act.subject, str(item.number)])


class Log(Listing[AuditEntry]):
    title, columns = "Log", ("Entry", "Time (UTC)", "By", "Change")
    about = "Every change to the project, the latest first. Press a to undo one, or to verify the whole record."

    def items(self) -> Sequence[AuditEntry]:
        return self.view.log[::-1]

    def cells(self, item: AuditEntry) -> Sequence[Text]:
        return [one_line(text) for text in (str(item.id), item.at[:16].replace("T", " "), item.actor, item.summary)]

    def detail(self, item: AuditEntry) -> Parts:
        yield plain(item.summary, "bold")
        yield facts([("Action", item.action), ("By", f"{item.actor}, {item.at}"), ("SHA-256", item.hash)])

    def slow_detail(self, item: AuditEntry) -> Callable[[], list[Any]]:
        def read() -> list[Any]:
            details = [detail for detail in self.view.details_of(item) if detail.get("action") != "mark"]
            more = [f"and {len(details) - _MOST_DETAILS:,} more"] if len(details) > _MOST_DETAILS else []
            return [bullets([*map(change_in_words, details[:_MOST_DETAILS]), *more])]

        return read

    def own_subject(self, item: AuditEntry) -> str:
        return f"{ENTRY}{item.id}"

    def open(self, item: AuditEntry) -> Message:
        return OfferMenu([self.own_subject(item)])

    def key(self, item: AuditEntry) -> object:
        return item.id

    def is_failing(self, item: AuditEntry) -> bool:
        return item.action in ("return", "exclude", "withdraw")

    def is_stale(self, item: AuditEntry) -> bool:
        return False
