"""The first screen: what is waiting for me, the intended uses, and what others must do."""

from collections.abc import Sequence

from rich.text import Text
from textual.message import Message

from vva.api.shapes import Node, Problem, Stale, Task
from vva.support.words import counted
from vva.tui.listings.base import Listing
from vva.tui.messages import GoTo, OfferMenu, RunAction
from vva.tui.text import OPEN, facts, one_line, outcome_text, plain
from vva.tui.views.record import Parts, about_node, remarks_on
from vva.tui.widgets.row_list import Heading

Item = Task | Node | Stale | Problem | str
_WHO, _ASSESS = "Say who you are, to see what is waiting for you", "Assess"
_EDITION = "See what a later edition of the methods would change"


class Home(Listing[Item]):
    title, columns = "Home", ("", "", "")
    about = (
        "What is waiting for you comes first: Enter on it shows what you can do. Enter on an "
        "intended use opens its flow-down."
    )

    def items(self) -> Sequence[Item | Heading]:
        status = self.status
        mine = status.agenda.waiting_for(self.me)
        others = [task for task in status.agenda.tasks if task not in mine]
        waiting = "Waiting for you" if mine or not self.me else "Nothing is waiting for you"
        uses = "Intended uses" if status.uses else "No intended use is defined: press a to add one"
        rows: list[Item | Heading] = [Heading(waiting), *mine]
        rows += [_WHO] if not self.me and status.record.people else []
        rows += [_ASSESS] if status.due else []
        rows += [_EDITION] if status.later_edition else []
        rows += [Heading(uses), *status.uses]
        rows += [Heading("Open questions"), *status.questions] if status.questions else []
        rows += [Heading("Stale"), *status.stale] if status.stale else []
        rows += [Heading("Waiting for others"), *others] if others else []
        return rows

    def cells(self, item: Item) -> Sequence[Text]:
        if isinstance(item, Node):
            standing = self.status.standing_of(item)[-1].replace(", for the panel to confirm", "")
            return one_line(item.id, "bold"), outcome_text(item.outcome), one_line(standing)
        if isinstance(item, Stale):
            return Text(), outcome_text("", stale=True), one_line(str(item))
        if isinstance(item, Problem):
            return Text(), Text("▸ answer", OPEN), one_line(f"{item.where}: {item.why}")
        if item == _EDITION:
            return Text(), Text("▹ may", OPEN), one_line(_EDITION)
        if isinstance(item, str):
            due = f"Assess: {counted(len(self.status.due), 'criterion has', 'criteria have')} no current result"
            return Text(), Text("▸ to do", OPEN), one_line(due if item == _ASSESS else item)
        mark, what = "▹ may" if item.optional else "▸ to do", f"{item.what[:1].upper()}{item.what[1:]}"
        if self.me in item.people:
            return Text(), Text(mark, OPEN), one_line(what)
        return Text(), Text(mark), one_line(f"{what} · {item.who}")

    def detail(self, item: Item) -> Parts:
        if isinstance(item, Node):
            yield from about_node(self.status, item)
        elif isinstance(item, Problem):
            yield facts([("On", item.where), ("Question", item.why), ("To answer it", item.hint)])
            yield plain("Enter shows the same corrections as forms.", "dim")
        elif isinstance(item, Task):
            yield facts([("What", item.what), ("Who", item.who)])
            yield plain("Enter shows what you can read and do.\n", "dim")
            node = self.status.node(item.subject)
            yield from about_node(self.status, node) if node else remarks_on(self.status, item.subject)
        else:
            yield self.cells(item)[-1].plain if isinstance(item, str) else str(item)

    def key(self, item: Item) -> object:
        return item.id if isinstance(item, Node) else item

    def subject(self, item: Item) -> str:
        return item.id if isinstance(item, Node) else "" if isinstance(item, str | Problem) else item.subject

    def is_failing(self, item: Item) -> bool:
        return isinstance(item, Node) and item.outcome == "fail"

    def is_stale(self, item: Item) -> bool:
        return isinstance(item, Stale)

    def open(self, item: Item) -> Message:
        if isinstance(item, str):
            return RunAction({_WHO: "choose_user", _ASSESS: "assess", _EDITION: "compare_editions"}[item])
        return GoTo(item.id) if isinstance(item, Node) else OfferMenu([self.subject(item)])
