"""What the reports and letters say of the process: changed criteria, reviews, votes, recommendations and decisions."""

from collections.abc import Iterator, Sequence

from vva.assessment.editions import new_defaults
from vva.assessment.result import Cell, Table
from vva.assessment.rollup import WORDING, roll_up
from vva.documents.issues import standing_words
from vva.documents.plan_data import Data, table, vessel_words
from vva.process.changes import Difference
from vva.process.comments import comments_of
from vva.process.decisions import Decision, decisions_of
from vva.process.document_order import DECISION, LETTER, PLAN, REPORT
from vva.process.impact import AsApproved, moved_between
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.rules import in_words
from vva.process.signed_scope import reservations_of
from vva.process.voting import recommendation_poll, standing_confirmation, tally_words
from vva.project.definition import VesselRange
from vva.project.items import EDITION, differing
from vva.support.words import listing

# A letter is the scope, so it names every condition.
_EVERY = 10**6
_DECISIONS = {
    "accredited": "Accredited",
    "lapsed": "Accreditation lapsed",
    "denied": "Accreditation denied",
    "more-requested": "More information is requested",
    "revoked": "Accreditation revoked",
}


def process_data(record: Proceedings, approved: AsApproved | None, *, new_report: bool) -> Data:
    """The votes on one revision of the Accreditation Report have no place in the next: a `new_report`."""
    report = None if new_report else record.in_review(REPORT) or record.approved(REPORT)
    plan = record.approved(PLAN)
    reviews = [(act.subject, act.at[:10], act.participant, act.reason) for act in record.acts_of("review")]
    uses = record.definition.intended_uses
    return {
        "plan": plan.title if plan else "",
        "changed_criteria": _changed_criteria(record, approved) if approved else None,
        "versions": list(_versions(record)),
        "reviews": table("In-progress reviews", ("Review", "Date (UTC)", "Signed by", "Findings"), reviews),
        "comments": _comments(record),
        "dissent": _dissent(record),
        "recommendations": {use.id: report and _recommendation(record, use.id, report) for use in uses},
    }


def letter_data(record: Proceedings) -> Data:
    """Only signed acts go in here, so that an accreditation can be revoked whatever the state of the evidence."""
    rows = []
    for name in record.revisions:
        revision = record.approved(name) or (record.in_review(name) if name == LETTER else None)
        if revision and name != DECISION:
            signed = f"Signed by {revision.issue.participant} on {revision.issue.at[:10]}"
            standing = standing_words(revision) if revision.answer else signed
            rows.append((revision.title, standing, str(revision.seal["pdf"])[:16]))
    latest_first = sorted(decisions_of(record), key=lambda decision: -decision.act.id)
    return {
        "relied_on": table("Documents relied on", ("Document", "Standing", "SHA-256 of the PDF begins"), rows),
        "decisions": [_decision(record, decision) for decision in latest_first],
    }


def _differences_table(title: str, differences: Sequence[Difference], before: str, after: str) -> Data:
    rows = [(d.what, d.before or "none", d.after or "none") for d in differences]
    return table(title, ("What", before, after), rows)


def _changed_criteria(record: Proceedings, approved: AsApproved) -> Data:
    now = {use.id: use.outcome for use in roll_up(record.state, record.criteria)}
    now |= {name: standing.result.outcome for name, standing in record.criteria.items()}
    then = approved.uses | {name: standing.result.outcome for name, standing in approved.criteria.items()}
    before = {name: Cell(outcome=outcome) for name, outcome in then.items()}
    after = {name: Cell(outcome=outcome) for name, outcome in now.items()}
    rows = tuple((name, before.get(name, "not in the plan"), after.get(name, "removed")) for name in now | then)
    kinds = {"methods" if difference.item == EDITION else "criteria" for difference in approved.differences}
    what = " and ".join(sorted(kinds)) or "criteria"
    outcomes = Table(
        title=f"Outcomes under the approved {what} and under the present ones",
        columns=("Intended use or criterion", f"Under the approved {what}", f"Under the present {what}"),
        rows=rows,
        note="Both columns judge the same evidence.",
    )
    old, new = approved.plan.edition, record.state.edition
    title = f"Changes to the {what} since their approval"
    changes = _differences_table(title, approved.differences, "As approved", "Now")
    latest = record.approved(PLAN)
    return {
        "what": what,
        "adopted": f"Edition {new} was adopted in place of edition {old}." if old != new else "",
        "differences": changes | {"note": " ".join(dict.fromkeys(d.why for d in new_defaults(after=old, until=new)))},
        "outcomes": outcomes.model_dump(),
        "plan": approved.plan.title,
        "approved_since": latest.title if latest and latest.number != approved.plan.number else "",
        "moved": listing(differing(then, now), most=12),
        "then": {name: then.get(name) for name in now if then.get(name) != now[name]},
    }


def _versions(record: Proceedings) -> Iterator[Data]:
    version = record.definition.simulation.version
    simulated = {row.code_version for row in record.state.evidence if row.source == "simulation"}
    decided = dict.fromkeys(decision.version for decision in decisions_of(record))
    for old in (old for old in decided if old != version and old in simulated):
        moved = moved_between(record, old, version)
        title = f"Outcomes that moved from version {old} to version {version}"
        yield {"old": old, "table": _differences_table(title, moved, f"Version {old}", f"Version {version}")}


def _comments(record: Proceedings) -> Data:
    rows = []
    for comment in comments_of(record.acts):
        act, answer = comment.act, comment.disposition
        action = ", due ".join(filter(None, (comment.assignee, comment.due)))
        disposition = f"{comment.standing.capitalize()} ({answer.participant}). {answer.reason}" if answer else "Open"
        rows.append((str(comment.number), act.subject, f"{act.participant}: {act.reason}", action, disposition))
    return table("Comments and action items", ("No.", "On", "Comment", "Action for", "Disposition"), rows)


def _dissent(record: Proceedings) -> Data:
    """It stays, whatever has changed since. Only a member's own later ballot takes its place."""
    rows = []
    for ballot in {(act.subject, act.participant): act for act in record.acts_of("vote")}.values():
        member = record.state.roster.members.get(ballot.participant)
        left = member is None or member.role != ballot.role.removesuffix(" chair")
        if left and ballot.choice not in ("yes", "abstain", "use-as-is"):
            vote = WORDING.get(ballot.choice, ballot.choice.capitalize())
            rows.append((ballot.subject, ballot.participant, ballot.at[:10], vote, ballot.reason))
    columns = ("On", "Former member", "Date (UTC)", "Vote", "Reason")
    return table("Dissent by those who have left the panel", columns, rows)


def _recommendation(record: Proceedings, use: str, report: Revision) -> Data | None:
    if (act := standing_confirmation(record, use)) is None:
        return None
    poll = recommendation_poll(record, use, report)
    rows = []
    for ballot in poll.ballots:
        dissent = "" if ballot.choice in (act.choice, "abstain") else " (dissent)"
        rows.append((ballot.participant, WORDING.get(ballot.choice, "Abstains") + dissent, ballot.reason))
    rows += [(f"{b.participant} (has left)", WORDING.get(b.choice, "Abstains"), b.reason) for b in poll.departed]
    rows += [(name, "Did not vote", "") for name in poll.waiting]
    return {
        "wording": WORDING[act.choice],
        "by": act.participant,
        "date": act.at[:10],
        "reason": act.reason,
        "departs": act.choice != act.content["proposed"],
        "ballots": table(f"The panel's vote on {use}", ("Member", "Vote", "Reason"), rows, tally_words(poll)),
    }


def _decision(record: Proceedings, decision: Decision) -> Data:
    act, scope = decision.act, decision.act.content.get("scope")
    terms = [("Simulation", f"{act.content['simulation']['name']}, version {decision.version}".removeprefix(", "))]
    if scope and decision.scope:
        band = decision.scope.period_band_percent
        periods = band and any(condition.modal_period_s for condition in decision.scope.conditions)
        terms += [
            ("Intended use", scope["statement"]),
            ("Accreditation", scope["accreditation"].capitalize()),
            ("Failure mode", scope["failure_mode"]),
            ("Vessels", vessel_words(VesselRange(**scope["vessel_range"]))),
            *decision.scope.terms(most=_EVERY),
            ("Modal periods", f"Those tested, and {band:g}% beyond" if periods else ""),
            ("Warning", decision.scope.warning),
        ]
    reservations: list[str] = []
    if "recommendation" in act.content:
        confirmed = [other for other in record.acts_of("confirm", decision.use) if other.id < act.id][-1]
        terms.append(("The panel recommended", WORDING[act.content["recommendation"]]))
        if confirmed.choice != confirmed.content["proposed"]:
            terms.append(("The results supported", WORDING[confirmed.content["proposed"]]))
        if (then := confirmed.content["as_approved"]) not in (None, confirmed.content["outcome"]):
            terms.append(("Outcome under the approved criteria", then.replace("-", " ")))
        terms.append(("The panel's reason", confirmed.reason))
        reservations = reservations_of(record, confirmed) if scope else []
    terms.append(("Lapsed, since this changed", in_words(decision.ended_by) if decision.standing == "lapsed" else ""))
    return {
        "use": decision.use,
        "wording": _DECISIONS[decision.standing],
        "by": act.participant,
        "date": act.at[:10],
        "reason": act.reason,
        "terms": [(term, value) for term, value in terms if value],
        "reservations": reservations,
    }
