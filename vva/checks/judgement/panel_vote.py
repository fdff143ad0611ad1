"""A criterion that a panel decides by signed ballots."""

from collections.abc import Iterator

from vva.assessment.check import Check, Context, Gap
from vva.assessment.result import Cell, CheckResult, Method, Outcome, Table
from vva.checks.judgement.ballots import ABSTAIN, Poll, panel_members
from vva.checks.judgement.votes import PANEL_VOTE, VoteSettings, criterion_poll, informing
from vva.support.errors import Problem
from vva.support.words import counted, listing

Vote = Context[VoteSettings]

_EXPLANATION = (
    "Each member of the panel signs a ballot: yes, no or abstain. The vote counts once a quorum, at least a majority "
    "of the members, has taken part; an abstention counts towards it. It passes with more yes than no, fails with "
    "more no than yes, and is otherwise left for review. A no needs a reason, and so does a yes where a criterion "
    "before the panel does not pass. A ballot lapses when anything that it covered changes. No intended use is "
    "accredited unless the vote on its elemental tests has passed."
)


def _method(context: Vote) -> Method:
    settings, about = context.settings, [p.criterion.id for p in informing(context.definition, context.placed)]
    summary = f"Vote of the {settings.panel.upper()}{' on the elemental tests' if settings.gate else ''}"
    summary += f", informed by {listing(about, most=30)}" if about else ""
    summary += f"; quorum {settings.quorum}" if settings.quorum else ""
    return Method(summary=summary, explanation=(_EXPLANATION,))


def _inputs(context: Vote) -> object:
    poll = criterion_poll(context.state, context.placed)
    counted_ballots = [ballot.signature for ballot in poll.ballots]
    gone = [ballot.signature for ballot in (*poll.departed, *poll.objectors)]
    left = [gone, poll.former] if gone or poll.former else []
    return [
        counted_ballots,
        [ballot.signature for ballot, _ in poll.stale],
        poll.members if poll.ballots else (),
        *left,
    ]


def _evaluate(context: Vote) -> CheckResult:
    poll, panel = criterion_poll(context.state, context.placed), context.settings.panel.upper()
    stale = counted(len(poll.stale), "ballot")
    lapsed = f" {stale} lapsed, because the evidence or the criteria changed." if poll.stale else ""
    if not poll.ballots:
        return CheckResult(outcome="not-assessed", reason=f"The {panel} has yet to vote.{lapsed}")
    counts, tables = poll.counts, (_ballots(poll), *_evidence(poll))
    reason = (
        f"The {panel} voted {counts['yes']} for and {counts['no']} against, with "
        f"{counted(counts[ABSTAIN], 'abstention')}; {len(poll.ballots)} of {counted(len(poll.members), 'member')} "
        f"took part, and the quorum is {poll.quorum}."
    )
    if poll.departed:
        cast = listing((f"{ballot.participant} ({ballot.choice})" for ballot in poll.departed), most=12)
        reason += f" These voted and have since left, which cannot carry the vote: {cast}."
    if not poll.quorate:
        return CheckResult(outcome="not-assessed", reason=f"No quorum yet. {reason}{lapsed}", tables=tables)
    outcomes: dict[str | None, Outcome] = {"yes": "pass", "no": "fail", None: "review"}
    for ballot in poll.ballots:
        if poll.carried and ballot.choice not in (poll.carried, ABSTAIN):
            reason += f" {ballot.participant} dissents" + (f": “{ballot.reason}”" if ballot.reason else ".")
    overruled = [name for name, outcome in poll.ballots[-1].content["seen"].items() if outcome != "pass"]
    note = f"The {panel} voted for {context.placed.criterion.id} although these do not pass: {listing(overruled)}."
    notes = [note] if overruled else []
    if poll.owes_quorum_to_departures:
        notes.append(
            f"The vote on {context.placed.criterion.id} has its quorum only since {listing(poll.former)} left."
        )
    for ballot in poll.objectors:
        since = "has not voted again" if ballot.participant in poll.members else "then left"
        notes.append(
            f"{ballot.participant} voted against {ballot.subject} for this version, and {since}: “{ballot.reason}”"
        )
    reservations = tuple(notes) if poll.carried == "yes" else ()
    return CheckResult(outcome=outcomes[poll.carried], reason=reason, reservations=reservations, tables=tables)


def _ballots(poll: Poll) -> Table:
    rows = [(b.participant, b.choice, b.at[:10], b.reason) for b in poll.ballots]
    rows += [(f"{b.participant} (has left)", b.choice, b.at[:10], b.reason) for b in poll.departed]
    rows += [(name, "has not voted", "", "") for name in poll.waiting]
    return Table(title="Signed ballots", columns=("Member", "Vote", "Date (UTC)", "Reason"), rows=tuple(rows))


def _evidence(poll: Poll) -> Iterator[Table]:
    if seen := poll.ballots[-1].content["seen"]:
        rows = tuple((name, Cell(outcome=outcome)) for name, outcome in sorted(seen.items()))
        yield Table(title="What the panel had before it", columns=("Criterion", "Outcome"), rows=rows)


def _gaps(context: Vote) -> Iterator[Gap]:
    settings, name = context.settings, context.placed.criterion.id
    if (members := len(panel_members(context.state, settings.panel))) < (settings.quorum or 1):
        why = f"the {settings.panel.upper()} has {counted(members, 'member')}, too few to decide this vote"
        yield "sections", Problem(name, why, "add them under 'participants'")


CHECK = Check(
    name=PANEL_VOTE,
    settings=VoteSettings,
    method=_method,
    inputs=_inputs,
    evaluate=_evaluate,
    gaps=_gaps,
    reads_evidence=False,
    family="validation",
)
