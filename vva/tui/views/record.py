"""Criteria, intended uses, revisions and differences, for the pane that explains the selected row."""

from collections.abc import Iterator, Sequence

from rich.console import RenderableType
from rich.text import Text

from vva.api.revisions import Comparison
from vva.api.shapes import Node, tally_words
from vva.api.status import Status
from vva.tui.text import BAD, GOOD, OPEN, bullets, facts, judged, plain

Parts = Iterator[RenderableType | None]
_MOST_DIFFERENCES = 200


def about_node(status: Status, node: Node) -> Parts:
    yield plain(f"{node.id}  {node.text}", "bold")
    yield judged(node.outcome, node.reason)
    if node.standing:
        placed, result = node.standing.placed, node.standing.result
        yield facts([("Metric", placed.detail.metric), ("Check", placed.criterion.check)])
        yield bullets([*result.reservations, *result.advice])
    if node.level == "SIU":
        yield from _about_use(status, node)
    yield from remarks_on(status, node.id)


def remarks_on(status: Status, subject: str) -> Parts:
    """What has gone stale here, and the open comments."""
    for stale in (stale for stale in status.stale if stale.subject == subject):
        yield plain(f"! Stale {stale}", OPEN)
    comments = (comment for comment in status.comments if comment.is_open and comment.concerns(subject))
    yield bullets([f"Comment {c.number}, by {c.act.participant}: {c.act.reason}" for c in comments])


def differences(comparisons: Sequence[Comparison], heading: str = "") -> Parts:
    for comparison in comparisons:
        yield plain(f"\n{heading or comparison.title}: from {comparison.before} to {comparison.after}", "bold")
        for difference in comparison.differences[:_MOST_DIFFERENCES]:
            yield plain(f"{difference.action} {difference.what}")
            sides = (("  −", difference.before, BAD), ("  +", difference.after, GOOD))
            yield facts((sign, Text.assemble(plain(text, style))) for sign, text, style in sides if text is not None)
        if (more := len(comparison.differences) - _MOST_DIFFERENCES) > 0:
            yield f"And {more:,} more: 'vva diff' lists them all."
        if not comparison.differences:
            yield "Nothing has changed."


def _about_use(status: Status, node: Node) -> Parts:
    yield from status.standing_of(node)
    if poll := status.poll_on(node):
        yield tally_words(poll)
        yield facts((ballot.participant, f"{ballot.choice}  {ballot.reason}") for ballot in poll.ballots)
    yield bullets(status.reservations_on(node))
    if domain := status.passing_domain(node):
        yield facts([("Proposed limitation", domain.limitation), ("No test covers", "; ".join(domain.untested))])
