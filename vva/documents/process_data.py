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
from vva.process.voting import recommendation_poll, standing_confirmation, tally_words
from vva.project.definition import VesselRange
from vva.project.items import EDITION, differing
from vva.support.words import listing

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
    return {
        "plan": plan.title if plan else "",
        "changed_criteria": _changed_criteria(record, approved) if approved else None,
        "versions": list(_versions(record)),
        "reviews": table("In-progress reviews", ("Review", "Date (UTC)", "Signed by", "Findings"), reviews),
        "comments": _comments(record),
        "recommendations": {
            use.id: report and _recommendation(record, use.id, report) for use in record.definition.intended_uses
        },
    }


def letter_data(record: Proceedings) -> Data:
    """Only signed acts go in here, so that an accreditation can be revoked whatever the state of the evidence."""
    standing = (
        record.approved(name) or (record.in_review(name) if name == LETTER else None)
        for name in record.revisions
        if name != DECISION
    )
    rows = [
        (
            r.title,
            standing_words(r) if r.answer else f"Signed by {r.issue.participant} on {r.issue.at[:10]}",
            str(r.seal["pdf"])[:16],
        )
        for r in standing
        if r
    ]
    return {
        "relied_on": table("Documents relied on", ("Document", "Standing", "SHA-256 of the PDF begins"), rows),
        "decisions": [
            _decision(record, decision) for decision in sorted(decisions_of(record), key=lambda d: -d.act.id)
        ],
    }


def differences_table(title: str, differences: Sequence[Difference], before: str, after: str) -> Data:
    rows = [(d.what, d.before or "none", d.after or "none") for d in differences]
    return table(title, ("What", before, after), rows)


def _changed_criteria(record: Proceedings, approved: AsApproved) -> Data:
    now = {use.id: use.outcome for use in roll_up(record.definition, record.criteria)}
    now |= {name: standing.result.outcome for name, standing in record.criteria.items()}
    then = approved.uses | {name: standing.result.outcome for name, standing in approved.criteria.items()}
    rows = tuple(
        (
            name,
            Cell(outcome=then[name]) if name in then else "not in the plan",
            Cell(outcome=now[name]) if name in now else "removed",
        )
        for name in {**now, **then}
    )
    kinds = {"methods" if difference.item == EDITION else "criteria" for difference in approved.differences}
    what = " and ".join(sorted(kinds)) or "criteria"
    outcomes = Table(
        title=f"Outcomes under the approved {what} and under the present ones",
        columns=("Intended use or criterion", f"Under the approved {what}", f"Under the present {what}"),
        rows=rows,
        note="Both columns judge the same evidence.",
    )
    old, new = approved.plan.edition, record.state.edition
    changes = differences_table(
        f"Changes to the {what} since their approval", approved.differences, "As approved", "Now"
    )
    return {
        "what": what,
        "adopted": f"Edition {new} was adopted in place of edition {old}." if old != new else "",
        "differences": changes | {"note": " ".join(own.why for own in new_defaults(after=old, until=new))},
        "outcomes": outcomes.model_dump(),
        "plan": approved.plan.title,
        "approved_since": later.title
        if (later := record.approved(PLAN)) and later.number != approved.plan.number
        else "",
        "moved": listing(differing(then, now), most=12),
        "then": {name: then.get(name) for name in now if then.get(name) != now[name]},
    }


def _versions(record: Proceedings) -> Iterator[Data]:
    version = record.definition.simulation.version
    simulated = {row.code_version for row in record.state.evidence if row.source == "simulation"}
    for old in dict.fromkeys(
        d.version for d in decisions_of(record) if d.version != version and d.version in simulated
    ):
        moved = moved_between(record, old, version)
        title = f"Outcomes that moved from version {old} to version {version}"
        yield {"old": old, "table": differences_table(title, moved, f"Version {old}", f"Version {version}")}


def _comments(record: Proceedings) -> Data:
    rows = [
        (
            str(c.number),
            c.act.subject,
            f"{c.act.participant}: {c.act.reason}",
            ", due ".join(filter(None, (c.assignee, c.due))),
            f"{c.standing.capitalize()} ({c.disposition.participant}). {c.disposition.reason}"
            if c.disposition
            else "Open",
        )
        for c in comments_of(record.acts)
    ]
    return table("Comments and action items", ("No.", "On", "Comment", "Action for", "Disposition"), rows)


def _recommendation(record: Proceedings, use: str, report: Revision) -> Data | None:
    if (act := standing_confirmation(record, use)) is None:
        return None
    poll = recommendation_poll(record, use, report)
    rows = [
        (
            b.participant,
            WORDING.get(b.choice, "Abstains") + " (dissent)" * (b.choice not in (act.choice, "abstain")),
            b.reason,
        )
        for b in poll.ballots
    ]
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
    if scope:
        covered = [condition["id"] for condition in scope["conditions"] if condition["id"] not in scope["excepted"]]
        terms += [
            ("Intended use", scope["statement"]),
            ("Accreditation", scope["accreditation"].capitalize()),
            ("Failure mode", scope["failure_mode"]),
            ("Vessels", vessel_words(VesselRange(**scope["vessel_range"]))),
            ("Conditions", ", ".join(covered)),
            ("Left out", ", ".join(scope["excepted"])),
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
        reservations = confirmed.content["reservations"] if scope else []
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
