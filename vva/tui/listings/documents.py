"""The documents with their revisions, and the text that people write for them."""

from collections.abc import Callable, Sequence
from typing import Any

from rich.text import Text
from textual.message import Message

from vva.api.revisions import compare_revisions, last_signed
from vva.api.shapes import DECISION, TITLES, Revision, standing_words
from vva.tui.listings.base import Listing
from vva.tui.messages import ShowOutside
from vva.tui.text import OPEN, facts, one_line, plain
from vva.tui.views.record import Parts, differences, remarks_on
from vva.tui.widgets.row_list import Heading

# A revision; the name of a document that has none; or the key of a section.
Item = Revision | str


class Documents(Listing[Item]):
    title, columns = "Docs", ("Document", "Rev.", "Standing")
    about = (
        "Every revision, with what has changed since you last signed that document. Press o to "
        "read one, and Enter to act on it."
    )

    def items(self) -> Sequence[Item | Heading]:
        documents: list[Item] = []
        for name, revisions in self.status.record.revisions.items():
            documents += revisions[::-1] or [name]
        return [*documents, Heading("The text of the sections"), *self.view.prompts]

    def cells(self, item: Item) -> Sequence[Text]:
        if isinstance(item, Revision):
            stale = Text("! stale  ", f"bold {OPEN}") if self.is_stale(item) else Text()
            return one_line(TITLES[item.document]), Text(str(item.number)), stale + one_line(standing_words(item))
        if item in TITLES:
            return one_line(TITLES[item]), Text(), Text("Not submitted", "dim")
        text = self.status.state.definition.narrative.get(item)
        return one_line(item), Text(), one_line(text) if text else Text("! not written", OPEN)

    def detail(self, item: Item) -> Parts:
        if isinstance(item, Revision):
            issue = item.issue
            yield plain(item.title, "bold")
            signed = f"{issue.participant}, {issue.at[:16].replace('T', ' ')} UTC. {issue.reason}"
            changes = issue.content.get("changes")
            yield facts([("Signed by", signed), ("Standing", standing_words(item)), ("Changes", changes)])
        elif item in TITLES:
            yield f"The {TITLES[item]} has no revision yet. Press o to write a draft and read it."
        else:
            yield plain(f"This section gives {self.view.prompts[item]}.\n", "dim")
            yield self.status.state.definition.narrative.get(item, "It has not been written. Press Enter to write it.")
        yield from remarks_on(self.status, self.subject(item))

    def slow_detail(self, item: Item) -> Callable[[], list[Any]] | None:
        if not isinstance(item, Revision) or item.document == DECISION:
            return None
        record = self.status.record
        signed = last_signed(record, self.me, item.document)
        heading = "Since you last signed" if signed else "Changes (you have not signed this document)"
        return lambda: list(differences(compare_revisions(record, item.document, signed or item.number), heading))

    def key(self, item: Item) -> object:
        return (item.document, item.number) if isinstance(item, Revision) else item

    def subject(self, item: Item) -> str:
        return item.document if isinstance(item, Revision) else item

    def is_failing(self, item: Item) -> bool:
        if isinstance(item, Revision):
            return item.standing == "returned"
        return item not in TITLES and item not in self.status.state.definition.narrative

    def is_stale(self, item: Item) -> bool:
        in_force = isinstance(item, Revision) and item.standing not in ("superseded", "returned")
        return in_force and isinstance(item, Revision) and bool(self.status.record.changes_since(item))

    def view_outside(self, item: Item) -> Message:
        return ShowOutside(item)
