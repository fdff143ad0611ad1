"""Comments and action items, with their disposition. They are logged under a name, but not signed."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date

from vva.process.document_order import TITLES
from vva.process.proceedings import Proceedings
from vva.process.rules import Intent, require_reason
from vva.project.tables import Act
from vva.support.errors import VvaError
from vva.support.words import near, suggest

DISPOSITIONS = ("accepted", "rejected", "noted", "done")


@dataclass(frozen=True)
class Comment:
    """With an `assignee` it is an action item."""

    number: int
    act: Act
    disposition: Act | None = None

    @property
    def assignee(self) -> str:
        return str(self.act.content.get("for", ""))

    @property
    def due(self) -> str:
        return str(self.act.content.get("due", ""))

    @property
    def is_open(self) -> bool:
        return self.disposition is None

    @property
    def standing(self) -> str:
        return self.disposition.choice if self.disposition else "open"

    def bears_on(self, document: str) -> bool:
        """Every document prints the requirements, so only a comment on another document does not."""
        return self.concerns(document) or self.act.subject.partition("/")[0] not in TITLES

    def concerns(self, target: str) -> bool:
        return f"{self.act.subject}/".startswith(f"{target}/")


def comments_of(acts: Iterable[Act]) -> list[Comment]:
    comments: dict[str, Comment] = {}
    for act in acts:
        if act.kind == "comment":
            comments[str(len(comments) + 1)] = Comment(len(comments) + 1, act)
        elif act.kind == "resolve" and act.subject in comments:
            comments[act.subject] = replace(comments[act.subject], disposition=act)
    return list(comments.values())


def comment(
    record: Proceedings,
    by: str,
    target: str,
    text: str,
    sections: Collection[str],
    *,
    assignee: str = "",
    due: str = "",
) -> Intent:
    """`sections` are the targets that the outline offers: its narrative keys, and DOCUMENT/NUMBER."""
    who = record.person(by)
    _require_target(record, target, sections)
    if not text.strip():
        raise VvaError("TEXT", "the comment is empty", "write it, in quotes")
    content: dict[str, object] = {}
    if assignee:
        content["for"] = record.person(assignee, "--action-for").name
    if due:
        content["due"] = _date(due, assignee)
    if (document := target.partition("/")[0]) in TITLES and (latest := record.latest(document)):
        content["revision"] = latest.number
    summary = f"action item for {content['for']} on {target}" if assignee else f"comment on {target}"
    return Intent(who, "comment", target, summary, reason=text.strip(), content=content)


def resolve(record: Proceedings, by: str, number: int, choice: str, reason: str = "") -> Intent:
    """For its author, a chair or the AA. Whoever has an action item may also report it done."""
    who, comments = record.person(by), comments_of(record.acts)
    if choice not in DISPOSITIONS:
        raise VvaError("DISPOSITION", f"unknown choice '{choice}'", suggest(choice, DISPOSITIONS))
    if not 1 <= number <= len(comments):
        raise VvaError("NUMBER", f"there is no comment {number}", "'vva comments' lists them")
    raised = comments[number - 1]
    if answer := raised.disposition:
        why = f"{answer.participant} closed it as {answer.choice} at {answer.at}"
        raise VvaError(f"comment {number}", why, "make a new comment if the matter is not settled")
    author, assignee = raised.act.participant, raised.assignee
    done = choice == "done" and who.name == assignee
    if not (done or who.name == author or who.holds(("aa", "arp chair", "scp chair"))):
        hint = f"{assignee} may report it 'done'" if assignee else f"answer with a comment on {raised.act.subject}"
        raise VvaError(f"comment {number}", f"only its author ({author}), a chair or the AA may close it", hint)
    if choice in ("rejected", "done"):
        require_reason(reason, f"closing a comment as {choice} needs a reason")
    return Intent(who, "resolve", str(number), f"comment {number} closed as {choice}", choice, reason)


def _require_target(record: Proceedings, target: str, sections: Collection[str]) -> None:
    definition = record.definition
    known = [*TITLES, *sections, *(condition.id for condition in definition.conditions)]
    for use in definition.intended_uses:
        known += [use.id, *(r.id for r in use.requirements), *(d.id for r in use.requirements for d in r.details)]
    for placed in definition.criteria():
        known.append(placed.criterion.id)
        if target.startswith(placed.criterion.id):
            known += [f"{placed.criterion.id}/{condition.id}" for condition in definition.conditions_of(placed.use)]
    if target not in known:
        forms = "name a requirement, CRITERION/CONDITION, a document, DOCUMENT/SECTION or a narrative key"
        match = near(target, known)
        raise VvaError("", f"there is no '{target}' to comment on", f"did you mean '{match}'?" if match else forms)


def _date(text: str, assignee: str) -> str:
    if not assignee:
        raise VvaError("--due", "only an action item is due", "say whose it is with --action-for")
    try:
        return date.fromisoformat(text.strip()).isoformat()
    except ValueError:
        raise VvaError("--due", f"'{text}' is not a date", "write it as 2027-03-31") from None
