"""Every act of the process that can be offered now. Whether it is allowed is found by trying its rule."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from vva.assessment.recommendation import WORDING
from vva.assessment.votes import votes_of
from vva.errors import VvaError
from vva.process import comments, control, decisions, enrolment, keys, voting
from vva.process.controlled import DECISION, LETTER, REPORT, TITLES
from vva.process.motion import Rule, entitled
from vva.process.proceedings import Proceedings
from vva.workflows import acting
from vva.workflows.forms import Field, Values

_REASON = Field("reason", "Reason", lines=True)
_BALLOT = (("yes", "Yes"), ("no", "No"), ("abstain", "Abstain"))
_DECISIONS = (("accredit", "Accredit"), ("deny", "Deny"), ("more", "Ask for more"))


@dataclass(frozen=True)
class Action:
    """`probe` raises if nothing that could be filled in would be allowed; without one, the rule itself is tried."""

    kind: str
    subject: str
    title: str
    fields: tuple[Field, ...]
    rule: Callable[[Values], Rule]
    probe: Callable[[Proceedings], object] | None = None

    def refusal(self, record: Proceedings) -> str:
        """Why it cannot be done, or nothing if it can."""
        choices = next((field.choices for field in self.fields if field.key == "choice"), (("", ""),))
        why = ""
        for choice, _ in choices:
            try:
                values = dict.fromkeys((field.key for field in self.fields), "") | {"choice": choice, "reason": "trial"}
                (self.probe or self.rule(values))(record)
            except VvaError as error:
                problem = error.problems[0]
                why = why or (
                    f"{problem.where}: {problem.why}"
                    if problem.where and problem.where not in self.title
                    else problem.why
                )
            else:
                return ""
        return why


def actions_of(record: Proceedings, me: str) -> Iterator[Action]:
    yield from _on_documents(record, me)
    yield Action(
        "review",
        "",
        "Record an in-progress review",
        (Field("reason", "Findings", lines=True),),
        _with(control.hold_review, me),
    )
    for placed in votes_of(record.definition):
        name = placed.criterion.id
        yield Action(
            "vote",
            name,
            f"Vote on {name}",
            (Field("choice", placed.criterion.text or "Vote", choices=_BALLOT), _REASON),
            _with(voting.vote, me, subject=name),
        )
    for use in record.definition.intended_uses:
        yield from _on_use(record, me, use.id)
    for found in (found for found in comments.comments_of(record.acts) if found.is_open):
        yield _resolution(me, found)
    yield _enrolment(record, me)
    enrolled = tuple((name, name) for name in record.state.roster.members if name != me)
    yield Action(
        "withdraw",
        "",
        "Withdraw a participant",
        (Field("name", "Participant", choices=enrolled), _REASON),
        _with(enrolment.withdraw, me),
        lambda record: entitled(record, me, "withdraw", "", "withdraw a participant"),
    )


def comment_on(record: Proceedings, me: str, target: str) -> Action:
    people = (("", "Nobody: it is a comment"), *((name, name) for name in record.people))
    fields = (
        Field("reason", "Comment", lines=True),
        Field("target", "On (an id, CRITERION/CONDITION, or DOCUMENT/SECTION)", target),
        Field("assignee", "Action for", choices=people),
        Field("due", "Due (YYYY-MM-DD)"),
    )

    def rule(values: Values) -> Rule:
        project = record.state.project
        return acting.remark(
            project, me, values["target"].strip(), values["reason"], assignee=values["assignee"], due=values["due"]
        )

    return Action(
        "comment",
        target,
        f"Comment on {target}" if target else "Comment",
        fields,
        rule,
        lambda record: record.person(me),
    )


def _with(rule: Callable[..., object], me: str, **fixed: object) -> Callable[[Values], Rule]:
    """For a rule whose parameters are named as the fields are."""
    names = rule.__code__.co_varnames[: rule.__code__.co_argcount]
    return lambda values: partial(rule, by=me, **fixed, **{key: value for key, value in values.items() if key in names})  # type: ignore[return-value]


def _on_documents(record: Proceedings, me: str) -> Iterator[Action]:
    def submission(document: str, values: Values) -> Rule:
        return acting.submission(record.state.project, me, document, values["reason"])

    for name, title in TITLES.items():
        if name != DECISION:
            yield Action(
                "submit",
                name,
                f"Submit the {title}",
                (Field("reason", "Note, if any", lines=True),),
                partial(submission, name),
            )
            if name != LETTER:
                yield Action(
                    "approve", name, f"Approve the {title}", (_REASON,), _with(control.approve, me, document=name)
                )
            yield Action(
                "return",
                name,
                f"Return the {title}",
                (Field("reason", "Comments", lines=True),),
                _with(control.send_back, me, document=name),
            )


def _on_use(record: Proceedings, me: str, use: str) -> Iterator[Action]:
    report = record.latest(REPORT)
    proposed = report.issue.content["uses"].get(use, {}).get("proposed") if report else None
    wordings = tuple((choice, wording + " (computed)" * (choice == proposed)) for choice, wording in WORDING.items())
    ballot = Field("choice", "Recommendation", choices=(*wordings, _BALLOT[-1]))
    yield Action(
        "vote", use, f"Vote on the recommendation for {use}", (ballot, _REASON), _with(voting.vote, me, subject=use)
    )
    yield Action(
        "confirm", use, f"Confirm the recommendation for {use}", (_REASON,), _with(voting.confirm, me, use=use)
    )

    def decision(values: Values) -> Rule:
        excepted = [name.strip() for name in values["except"].split(",") if name.strip()]
        return partial(
            decisions.decide, by=me, use=use, choice=values["choice"], reason=values["reason"], excepted=excepted
        )

    fields = (
        Field("choice", "Decision", choices=_DECISIONS),
        _REASON,
        Field("except", "Conditions to leave out, with commas between"),
    )
    yield Action("decide", use, f"Decide on {use}", fields, decision)
    for found in decisions.decisions_of(record):
        if found.use == use and found.act.choice == "accredit":
            title = f"Revoke the accreditation of {use} for version {found.version}"
            yield Action("revoke", use, title, (_REASON,), _with(decisions.revoke, me, use=use, version=found.version))


def _resolution(me: str, found: comments.Comment) -> Action:
    def rule(values: Values) -> Rule:
        return partial(
            comments.resolve, by=me, number=found.number, disposition=values["choice"], reason=values["reason"]
        )

    choices = tuple((name, name.capitalize()) for name in comments.DISPOSITIONS)
    return Action(
        "resolve",
        str(found.number),
        f"Close comment {found.number}",
        (Field("choice", "Disposition", choices=choices), _REASON),
        rule,
    )


def _enrolment(record: Proceedings, me: str) -> Action:
    def rule(values: Values) -> Rule:
        name, key = keys.read_public(Path(values["file"].strip()).expanduser())
        return partial(enrolment.enrol, by=me, name=name, key=key, reason=values["reason"])

    def probe(record: Proceedings) -> None:
        if record.state.roster.ever or record.person(me).role != "aa":
            entitled(record, me, "enrol", "", "enrol a key", ("aa", "arp chair"))

    return Action("enrol", "", "Enrol a key", (Field("file", "The public key's .pub file"), _REASON), rule, probe)
