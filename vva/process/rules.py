"""The intent that a rule returns, and the refusals that every rule shares."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from vva.process.document_order import TITLES
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.project.acts import Member, office_words, offices_for
from vva.project.items import spoken
from vva.support.errors import VvaError
from vva.support.words import listing


@dataclass(frozen=True)
class Intent:
    """An act before it is signed.

    `summary` goes in the log. `remarks` are shown to the signer, and may change without voiding the intent.
    """

    by: Member
    kind: str
    subject: str
    summary: str
    choice: str = ""
    reason: str = ""
    content: dict[str, Any] = field(default_factory=dict)
    covers: dict[str, str] = field(default_factory=dict)
    remarks: tuple[str, ...] = field(default=(), compare=False)


Rule = Callable[[Proceedings], Intent]


class ReasonNeeded(VvaError):
    """The action is allowed, once a reason is given."""


def require_reason(reason: str, why: str) -> None:
    if not reason.strip():
        raise ReasonNeeded("--reason", why, "give one; it is signed, and printed in the documents")


def entitled(
    record: Proceedings, name: str, kind: str, subject: str, doing: str, offices: Sequence[str] = ()
) -> Member:
    """The participant, if they hold an office with this right, and a key."""
    who, offices = record.person(name), offices or offices_for(kind, subject, scp=record.has_scp)
    if not who.holds(offices):
        why = f"only {listing(map(office_words, offices), last='or')} may {doing}, and {who.name} is {who.title}"
        if who.role == "msp" and kind not in ("submit", "enrol", "withdraw"):
            why += ": the MSP never judges its own work"
        holders = record.holders(offices)
        hint = f"ask {listing(holders, last='or')}" if holders else "list one under 'participants', for the AA to enrol"
        raise VvaError("", why, hint)
    if not who.key:
        raise VvaError("", f"{who.name} has no enrolled key", "make one with 'vva key new', and have the AA enrol it")
    return who


def require_current(record: Proceedings, revision: Revision) -> None:
    if changes := record.changes_since(revision):
        why = f"it is stale: {in_words(changes)} changed after it was submitted"
        raise VvaError(revision.title, why, f"see 'vva diff {revision.document}'; a new revision must be submitted")


def require_approved(record: Proceedings, document: str, doing: str) -> Revision:
    revision = record.approved(document)
    if revision is None:
        how = "it has not been submitted"
        if latest := record.latest(document):
            standing = "still in review" if latest.standing == "submitted" else latest.standing
            how = f"revision {latest.number} is {standing}"
        why = f"nobody can {doing} before the {TITLES[document]} is approved; {how}"
        raise VvaError("", why, "'vva status' says who must do what next")
    return revision


def require_settled(record: Proceedings, document: str, doing: str) -> Revision:
    """Approved, up to date, and with no newer revision in review."""
    revision = require_approved(record, document, doing)
    if newer := record.in_review(document):
        raise VvaError("", f"nobody can {doing} while the {newer.title} is in review", "have it approved or returned")
    require_current(record, revision)
    return revision


def in_words(changes: Sequence[str], most: int = 5) -> str:
    return listing(map(spoken, changes), most=most)
