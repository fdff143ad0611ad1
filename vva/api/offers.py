"""Every act of the process that can be offered now, with its form. Trying its rule shows whether it is allowed."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from vva.api.acts import rule_of
from vva.api.forms import Field, Values
from vva.assessment.rollup import WORDING, roll_up
from vva.checks.judgement.votes import votes_of
from vva.process.comments import DISPOSITIONS, comments_of
from vva.process.decisions import decisions_of
from vva.process.document_order import DECISION, LETTER, REPORT, TITLES
from vva.process.proceedings import Proceedings
from vva.process.rules import Rule, entitled
from vva.support.errors import VvaError

_REASON = Field("reason", "Reason", lines=True)
_BALLOT = (("yes", "Yes"), ("no", "No"), ("abstain", "Abstain"))
_DECISIONS = (("accredit", "Accredit"), ("deny", "Deny"), ("more", "Ask for more"))


@dataclass(frozen=True)
class Offer:
    """The `fields` and what is `fixed` are named as the parameters of its rule.

    `probe` raises if nothing that could be filled in would be allowed; without one, the rule itself is tried.
    """

    kind: str
    subject: str
    title: str
    fields: tuple[Field, ...]
    fixed: Mapping[str, object] = field(default_factory=dict)
    probe: Callable[[], object] | None = None

    def rule(self, me: str, values: Values) -> Rule:
        typed = {key: _TYPED.get(key, str)(text) for key, text in values.items()}
        return rule_of(self.kind, me, **self.fixed, **typed)

    def refusal(self, record: Proceedings, me: str) -> str:
        """Why it cannot be done, or nothing if it can."""
        trial = {asked.key: "trial" if asked.key == "reason" else "" for asked in self.fields}
        choices = next((asked.choices for asked in self.fields if asked.key == "choice"), ())
        problems = []
        for values in [trial | {"choice": choice} for choice, _ in choices] or [trial]:
            try:
                if self.probe:
                    self.probe()
                else:
                    self.rule(me, values)(record)
                return ""
            except VvaError as error:
                problems.append(error.problems[0])
        where, why = problems[0].where, problems[0].why
        return f"{where}: {why}" if where and where not in self.title else why


_TYPED: dict[str, Callable[[str], object]] = {
    "target": str.strip,
    "file": lambda text: Path(text.strip()).expanduser(),
    **dict.fromkeys(("excepted", "included"), lambda text: [name.strip() for name in text.split(",") if name.strip()]),
}


def offers_to(record: Proceedings, me: str) -> Iterator[Offer]:
    yield from _on_documents()
    yield Offer("review", "", "Record an in-progress review", (Field("reason", "Findings", lines=True),))
    for criterion in (placed.criterion for placed in votes_of(record.definition)):
        ballot = Field("choice", criterion.text or "Vote", choices=_BALLOT)
        yield Offer("vote", criterion.id, f"Vote on {criterion.id}", (ballot, _REASON), {"subject": criterion.id})
    for use in record.definition.intended_uses:
        yield from _on_use(record, use.id)
    disposition = Field("choice", "Disposition", choices=tuple((name, name.capitalize()) for name in DISPOSITIONS))
    for number in (comment.number for comment in comments_of(record.acts) if comment.is_open):
        yield Offer("resolve", str(number), f"Close comment {number}", (disposition, _REASON), {"number": number})
    fields = Field("file", "The public key's .pub file"), _REASON
    yield Offer("enrol", "", "Enrol a key", fields, probe=partial(_may_enrol, record, me))
    others = tuple((name, name) for name in record.state.roster.members if name != me)
    may = partial(entitled, record, me, "withdraw", "", "withdraw a participant")
    fields = Field("name", "Participant", choices=others), _REASON
    yield Offer("withdraw", "", "Withdraw a participant", fields, probe=may)


def comment_on(record: Proceedings, me: str, target: str) -> Offer:
    people = (("", "Nobody: it is a comment"), *((name, name) for name in record.people))
    fields = (
        Field("text", "Comment", lines=True),
        Field("target", "On (an id, CRITERION/CONDITION, or DOCUMENT/SECTION)", target),
        Field("assignee", "Action for", choices=people),
        Field("due", "Due (YYYY-MM-DD)"),
    )
    title = f"Comment on {target}" if target else "Comment"
    return Offer("comment", target, title, fields, probe=partial(record.person, me))


def _on_documents() -> Iterator[Offer]:
    for name, title in TITLES.items():
        if name != DECISION:
            fixed = {"document": name}
            yield Offer("submit", name, f"Submit the {title}", (replace(_REASON, label="Note, if any"),), fixed)
            if name != LETTER:
                yield Offer("approve", name, f"Approve the {title}", (_REASON,), fixed)
            yield Offer("return", name, f"Return the {title}", (replace(_REASON, label="Comments"),), fixed)


def _on_use(record: Proceedings, use: str) -> Iterator[Offer]:
    report = record.latest(REPORT)
    proposed = report.issue.content["uses"].get(use, {}).get("proposed") if report else None
    wordings = ((choice, f"{words} (computed)" if choice == proposed else words) for choice, words in WORDING.items())
    ballot = Field("choice", "Recommendation", choices=(*wordings, _BALLOT[-1]))
    yield Offer("vote", use, f"Vote on the recommendation for {use}", (ballot, _REASON), {"subject": use})
    yield Offer("confirm", use, f"Confirm the recommendation for {use}", (_REASON,), {"use": use})
    decision = Field("choice", "Decision", choices=_DECISIONS)
    excepted = Field("excepted", "Conditions to leave out, with commas between")
    included = Field("included", "Conditions outside the scope to take in, for that reason")
    outside = any(node.scope.outside for node in roll_up(record.state, record.criteria) if node.id == use)
    fields = (decision, _REASON, excepted, *([included] if outside else []))
    yield Offer("decide", use, f"Decide on {use}", fields, {"use": use})
    for made in decisions_of(record):
        if made.use == use and made.act.choice == "accredit":
            title = f"Revoke the accreditation of {use} for version {made.version}"
            yield Offer("revoke", use, title, (_REASON,), {"use": use, "version": made.version})


def _may_enrol(record: Proceedings, me: str) -> None:
    if record.state.roster.ever or record.person(me).role != "aa":
        entitled(record, me, "enrol", "", "enrol a key", ("aa", "arp chair"))
