"""Ballots on a criterion or on a recommendation, and the chair's confirmation of what the panel carried."""

from vva.assessment.rollup import WORDING
from vva.checks.judgement.ballots import ABSTAIN, Poll, panel_members, poll_of
from vva.checks.judgement.votes import ballot_covers, criterion_poll, gates_of, informing, vote_settings, votes_of
from vva.process.document_order import REPORT, VV_PLAN
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.rules import Intent, entitled, require_approved, require_current, require_reason
from vva.process.submissions import require_in_review
from vva.project.definition import PlacedCriterion
from vva.project.items import differing
from vva.project.tables import Act
from vva.support.errors import VvaError
from vva.support.words import listing, suggest

FAVOURABLE = ("use-as-is", "use-with-modifications")
CRITERION_CHOICES = ("yes", "no", ABSTAIN)
USE_CHOICES = (*WORDING, ABSTAIN)


def vote(record: Proceedings, by: str, subject: str, choice: str, reason: str = "") -> Intent:
    """`subject` is a `panel-vote` criterion, or an intended use in the Accreditation Report under review."""
    criteria = {placed.criterion.id: placed for placed in votes_of(record.definition)}
    uses = [use.id for use in record.definition.intended_uses]
    if subject in criteria:
        return _on_criterion(record, by, criteria[subject], choice, reason)
    if subject not in uses:
        hint = f"the panel votes on {listing([*criteria, *uses], most=20)}" if uses else "define an intended use first"
        raise VvaError("SUBJECT", f"there is no vote on '{subject}'", hint)
    return _on_recommendation(record, by, subject, choice, reason)


def confirm(record: Proceedings, by: str, use: str, reason: str = "") -> Intent:
    who = entitled(record, by, "confirm", use, "confirm a recommendation")
    report = _open_report(record, record.use(use).id)
    poll = recommendation_poll(record, use, report)
    if not poll.quorate:
        why = f"there is no quorum: {len(poll.ballots)} of the {poll.quorum} ballots needed"
        raise VvaError(use, why, poll.remedy)
    if poll.carried is None:
        hint = "members may vote again; the last ballot of each counts"
        why = "no recommendation has a majority" + (", with the ballots of those who left" if poll.departed else "")
        raise VvaError(use, why, hint)
    _require_grounds(record, report, use, poll.carried, reason)
    if poll.owes_quorum_to_departures:
        require_reason(
            reason, f"the vote has its quorum only since {listing(poll.former)} left, so this needs a reason"
        )
    content = {"on": report.seal, "ballots": [b.id for b in poll.ballots], "panels": {"arp": list(poll.members)}}
    content |= report.issue.content["uses"][use]
    remarks = (tally_words(poll), *(f"{name} has not voted, and this closes the vote." for name in poll.waiting))
    summary = f"recommendation for {use} confirmed: {poll.carried}"
    return Intent(who, "confirm", use, summary, poll.carried, reason, content, record.use_covers(use), remarks)


def recommendation_poll(record: Proceedings, use: str, report: Revision) -> Poll:
    """Its quorum is that of the vote on the elemental tests."""
    quorum = max((vote_settings(gate).quorum or 0 for gate in gates_of(record.definition, use)), default=0)
    ballots, closings = record.acts_of("vote", use, on=report), record.acts_of("confirm", use, on=report)
    return poll_of(record.state, ballots, record.use_covers(use), closings=closings, panel="arp", quorum=quorum)


def confirmation(record: Proceedings, use: str, report: Revision) -> Act | None:
    return next(reversed(record.acts_of("confirm", use, on=report)), None)


def standing_confirmation(record: Proceedings, use: str) -> Act | None:
    """That on the latest Accreditation Report in force, unless what it covered has changed."""
    report = record.in_force(REPORT)
    act = confirmation(record, use, report) if report else None
    return act if act and not differing(act.covers, record.use_covers(use)) else None


def tally_words(poll: Poll) -> str:
    counts = listing((f"{count} {choice}" for choice, count in poll.counts.most_common()), most=9) or "no ballots"
    return f"Vote: {counts}; {len(poll.ballots)} of {len(poll.members)} took part, and the quorum is {poll.quorum}."


def require_gate(record: Proceedings, use: str) -> None:
    gates = gates_of(record.definition, use)
    shut = [gate.criterion.id for gate in gates if criterion_poll(record.state, gate).carried != "yes"]
    if shut or not gates:
        names = listing(shut) or "there is none"
        why = f"the vote on its elemental tests ({names}) has not passed, and no reason overrides that"
        raise VvaError(use, why, "choose additional-vv or do-not-use")


def closing_report(record: Proceedings) -> Revision | None:
    """The Accreditation Report that rests on the votes as they stand, until it is returned or the AA has answered."""
    report = record.in_force(REPORT)
    return report if report and not record.decided_since(report) and not record.changes_since(report) else None


def _on_criterion(record: Proceedings, by: str, placed: PlacedCriterion, choice: str, reason: str) -> Intent:
    name, panel = placed.criterion.id, vote_settings(placed).panel
    who = entitled(record, by, "vote", name, f"vote on {name}", (panel,))
    _require_choice(choice, CRITERION_CHOICES)
    require_approved(record, VV_PLAN, f"vote on {name}")
    if report := closing_report(record):
        hint = "it reopens if that is returned, or the evidence changes"
        raise VvaError(name, f"the vote is closed: the {report.title} rests on it", hint)
    before = [record.criteria[other.criterion.id] for other in informing(record.definition, placed)]
    if due := [standing.placed.criterion.id for standing in before if standing.currency != "current"]:
        raise VvaError(name, f"the results of {listing(due)} are not up to date", "run 'vva assess' first")
    seen = {standing.placed.criterion.id: standing.result.outcome for standing in before}
    if choice == "no":
        require_reason(reason, "a vote against needs a reason")
    if choice == "yes" and (short := [other for other, outcome in seen.items() if outcome != "pass"]):
        why = f"{listing(short)} did not pass, so a yes departs from the computed outcome and needs a reason"
        require_reason(reason, why)
    if choice == "yes" and not seen:
        require_reason(reason, "no criterion informs this vote, so a yes needs a reason")
    outcomes = (f"{other}: {outcome.replace('-', ' ')}" for other, outcome in seen.items())
    remarks = tuple(filter(None, (placed.criterion.text, *outcomes)))
    covers, version = ballot_covers(record.state, placed), record.definition.simulation.version
    content = {"seen": seen, "panel": list(panel_members(record.state, panel)), "version": version}
    return Intent(who, "vote", name, f"vote on {name}: {choice}", choice, reason, content, covers, remarks)


def _on_recommendation(record: Proceedings, by: str, use: str, choice: str, reason: str) -> Intent:
    who = entitled(record, by, "vote", use, f"vote on the recommendation for {use}", ("arp",))
    report = _open_report(record, use)
    proposed = report.issue.content["uses"][use]["proposed"]
    if choice == "no":
        hint = suggest("", [other for other in WORDING if other != proposed])
        raise VvaError("CHOICE", "a vote against names the recommendation that you prefer", hint)
    choice = proposed if choice == "yes" else choice
    _require_choice(choice, USE_CHOICES)
    if choice != ABSTAIN:
        _require_grounds(record, report, use, choice, reason)
    remarks = (f"Computed from the results: {WORDING[proposed]}.",)
    covers, content = record.use_covers(use), {"on": report.seal, "panel": list(panel_members(record.state, "arp"))}
    return Intent(who, "vote", use, f"vote on {use}: {choice}", choice, reason, content, covers, remarks)


def _open_report(record: Proceedings, use: str) -> Revision:
    report = require_in_review(record, REPORT)
    require_current(record, report)
    if done := confirmation(record, use, report):
        why = f"the vote is closed: {done.participant} confirmed {done.choice} at {done.at}"
        raise VvaError(use, why, "to reopen it, the chair returns the Accreditation Report")
    return report


def _require_grounds(record: Proceedings, report: Revision, use: str, choice: str, reason: str) -> None:
    computed = report.issue.content["uses"][use]
    if choice in FAVOURABLE:
        require_gate(record, use)
    if choice != computed["proposed"]:
        why = f"the results support {computed['proposed']}, and the panel departs from them only with a reason"
        require_reason(reason, why)
    if choice in FAVOURABLE and (outcome := computed["as_approved"]) not in (None, "pass"):
        why = f"under the criteria that the AA approved, the outcome of {use} is '{outcome}', so this needs a reason"
        require_reason(reason, why)


def _require_choice(choice: str, choices: tuple[str, ...]) -> None:
    if choice not in choices:
        hint = f"choose from {listing(choices, last='or')}"
        raise VvaError("CHOICE", f"'{choice}' is not a choice in this vote", hint)
