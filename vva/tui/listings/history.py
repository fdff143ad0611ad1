"""Comments and action items, and the audit log."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.text import Text

from vva.process.comments import Comment, comments_of
from vva.project.definition_store import Change
from vva.project.tables import AuditEntry
from vva.tui.listings.base import Listing
from vva.tui.text import OPEN, bullets, facts, one_line, plain
from vva.tui.views.record import Parts

if TYPE_CHECKING:
    from vva.tui.app import PanelApp

_MOST_DETAILS = 50


class Comments(Listing[Comment]):
    title, columns = "Comments", ("No.", "Standing", "On", "By", "Comment")
    about = (
        "Comments and action items, the open ones first. Enter closes one or leads to its "
        "subject; f shows only the open ones."
    )
    empty = "There are no comments. Press c on any requirement, result or document to make one."

    def items(self) -> Sequence[Comment]:
        return sorted(comments_of(self.status.record.acts), key=lambda comment: (not comment.is_open, -comment.number))

    def cells(self, item: Comment) -> Sequence[Text]:
        standing = Text("▸ action" if item.assignee else "▸ open", OPEN) if item.is_open else Text(item.standing, "dim")
        return (
            Text(str(item.number)),
            standing,
            one_line(item.act.subject),
            one_line(item.act.participant),
            one_line(item.act.reason),
        )

    def detail(self, item: Comment) -> Parts:
        yield item.act.reason
        closed = item.disposition and f"{item.standing}, by {item.disposition.participant}. {item.disposition.reason}"
        by = f"{item.act.participant}, {item.act.at[:10]}"
        yield facts(
            [
                ("On", item.act.subject),
                ("By", by),
                ("Action for", item.assignee),
                ("Due", item.due),
                ("Closed as", closed),
            ]
        )

    def key(self, item: Comment) -> object:
        return item.number

    def subject(self, item: Comment) -> str:
        return item.act.subject

    def words(self, item: Comment) -> str:
        return f"{super().words(item)} {item.act.reason} {item.assignee}"

    def is_failing(self, item: Comment) -> bool:
        return item.is_open

    def open(self, app: "PanelApp", item: Comment) -> None:
        app.offer(item.act.subject, str(item.number))


class Log(Listing[AuditEntry]):
    title, columns = "Log", ("Entry", "Time (UTC)", "By", "Change")
    about = "Every change to the project, the latest first. Press a to verify the whole record."

    def items(self) -> Sequence[AuditEntry]:
        return self.view.log[::-1]

    def cells(self, item: AuditEntry) -> Sequence[Text]:
        return [one_line(text) for text in (str(item.id), item.at[:16].replace("T", " "), item.actor, item.summary)]

    def detail(self, item: AuditEntry) -> Parts:
        yield plain(item.summary, "bold")
        yield facts([("Action", item.action), ("By", f"{item.actor}, {item.at}"), ("SHA-256", item.hash)])
        lines = [_in_words(detail) for detail in item.details[:_MOST_DETAILS] if detail.get("action") != "mark"]
        yield bullets(lines + [f"and {len(item.details) - _MOST_DETAILS:,} more"] * (len(item.details) > _MOST_DETAILS))

    def key(self, item: AuditEntry) -> object:
        return item.id

    def is_failing(self, item: AuditEntry) -> bool:
        return item.action in ("return", "exclude", "withdraw")

    def is_stale(self, item: AuditEntry) -> bool:
        return False


def _in_words(detail: dict[str, object]) -> str:
    if "before" in detail:
        return str(Change(**detail))  # type: ignore[arg-type]
    after = detail.get("after")
    said = [after[key] for key in ("source_name", "outcome", "reason") if isinstance(after, dict) and after.get(key)]
    return f"{detail.get('kind')} {detail.get('key')}" + "".join(f": {text}" for text in said)
