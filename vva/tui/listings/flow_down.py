"""The flow-down, with an outcome on every line."""

from collections.abc import Sequence

from rich.text import Text
from textual.message import Message

from vva.api.shapes import Node
from vva.tui.listings.base import Listing
from vva.tui.messages import OfferMenu, OpenEvidence
from vva.tui.text import one_line, outcome_text
from vva.tui.views.record import Parts, about_node

_DEPTHS = {"SIU": 0, "HLR": 1, "DFR": 2, "AC": 3}


class FlowDown(Listing[Node]):
    title, columns = "Flow-down", ("Id", "Outcome", "Requirement")
    about = "Each intended use, down to its criteria. Enter on any line opens the criterion that decides its outcome."
    empty = "No intended use is defined. Press a to add one."

    def items(self) -> Sequence[Node]:
        return [node for use in self.status.uses for node in use.walk()]

    def cells(self, item: Node) -> Sequence[Text]:
        style = "bold" if item.level in ("SIU", "AC") else ""
        name = Text.assemble(" " * _DEPTHS[item.level], one_line(item.id, style))
        return name, outcome_text(item.outcome, stale=item.level == "AC" and self.is_stale(item)), one_line(item.text)

    def detail(self, item: Node) -> Parts:
        return about_node(self.status, item)

    def subject(self, item: Node) -> str:
        return item.id

    def words(self, item: Node) -> str:
        return f"{item.id} {item.outcome} {item.text} {item.reason}"

    def is_failing(self, item: Node) -> bool:
        return item.outcome == "fail"

    def is_stale(self, item: Node) -> bool:
        return any(leaf.standing and leaf.standing.currency == "stale" for leaf in item.leaves())

    def open(self, item: Node) -> Message:
        leaf = item.decisive()
        return OpenEvidence(leaf.id) if leaf.standing else OfferMenu([item.id])
