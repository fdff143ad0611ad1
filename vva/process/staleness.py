"""Everything in force that a later change has overtaken, each with exactly the items that changed under it."""

from collections.abc import Iterator
from dataclasses import dataclass

from vva.checks.judgement.votes import criterion_poll, votes_of
from vva.process.decisions import decisions_of
from vva.process.document_order import REPORT
from vva.process.proceedings import Proceedings
from vva.process.rules import in_words
from vva.process.voting import confirmation, recommendation_poll
from vva.process.watching import decline_of
from vva.project.items import EDITION, differing


@dataclass(frozen=True)
class Stale:
    """`kind` is result, vote, submission, approval, recommendation or decision."""

    kind: str
    subject: str
    what: str
    changes: tuple[str, ...] = ()
    consequence: str = ""

    def __str__(self) -> str:
        return f"{self.what}: {in_words(self.changes) or 'its data or criteria'} changed{self.consequence}"


def stale_things(record: Proceedings) -> Iterator[Stale]:
    for name, standing in record.criteria.items():
        if standing.currency == "stale":
            yield Stale("result", name, f"result of {name}", (EDITION,) if standing.overtaken else ())
    polls = {placed.criterion.id: criterion_poll(record.state, placed) for placed in votes_of(record.definition)}
    confirmed = []
    if report := record.in_force(REPORT):
        polls |= {use: recommendation_poll(record, use, report) for use in report.issue.content["uses"]}
        confirmed = [confirmation(record, use, report) for use in report.issue.content["uses"]]
    for name, poll in polls.items():
        for ballot, changes in poll.stale:
            yield Stale("vote", name, f"vote of {ballot.participant} on {name}", changes)
    for document in record.revisions:
        for kind, revision in (("approval", record.approved(document)), ("submission", record.in_review(document))):
            if revision and (items := record.changes_since(revision)):
                yield Stale(kind, document, f"{kind} of the {revision.title}", tuple(items))
    for act in filter(None, confirmed):
        if items := differing(act.covers, record.use_covers(act.subject)):
            yield Stale("recommendation", act.subject, f"recommendation for {act.subject}", tuple(items))
    version = record.definition.simulation.version
    accredited = [decision for decision in decisions_of(record) if decision.act.choice == "accredit"]
    renewed = {decision.use for decision in accredited if decision.version == version}
    for decision in accredited:
        use, old = decision.use, decision.version
        what, decline = f"accreditation of {use} for version {old}", str(decline_of(record, decision))
        if decline:
            changes = tuple(name for name in decision.changes if name != "simulation") or decision.changes
            yield Stale("decision", use, what, changes, f"; it now {decline}, and stands until the AA revokes it")
        if decision.ended_by:
            yield Stale("decision", use, what, tuple(decision.ended_by), "; it has lapsed, and needs re-accreditation")
        elif old != version and use not in renewed:
            moved = f"; version {version} needs re-accreditation (see 'vva diff --versions {old} {version}')"
            yield Stale("decision", use, what, ("simulation",), moved)
        elif decision.changes and old == version and not decline:
            yield Stale("decision", use, what, decision.changes, "; it stands until the AA revokes it")
