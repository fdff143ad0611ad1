"""A sample's notional participants take it through the process, as far as the ARP's vote on the recommendations."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from vva.assessment.votes import informing, votes_of
from vva.process import comments, control, enrolment, keys, voting
from vva.process.controlled import CM_PLAN, PLAN, REPORT, REQUEST, VV_PLAN, VV_REPORT
from vva.process.motion import Rule
from vva.project.acts import offices_for
from vva.project.database import Project
from vva.project.state import read_state
from vva.words import listing
from vva.workflows import acting

PASSPHRASE = "throwaway"


def take_through_process(project: Project, key_folder: Path, progress: Callable[[str], None]) -> None:
    progress("Making and enrolling throwaway keys")
    people = sorted(
        (p for p in read_state(project).definition.participants if p.role != "other"), key=lambda p: p.role != "aa"
    )
    held = {person.name: keys.new_key(person.name, PASSPHRASE, key_folder) for person in people}

    def act(rule: Rule) -> None:
        found = acting.prepare(acting.read_record(project), rule, lambda title: progress(f"Issuing the {title}"))
        acting.sign(found, held[found.motion.by.name].private)

    for person in people:
        act(partial(enrolment.enrol, by=people[0].name, name=person.name, key=held[person.name].public))
    record = acting.read_record(project)

    def holder(kind: str, subject: str = "") -> str:
        return record.holders(offices_for(kind, subject, scp=record.has_scp)[:1])[0]

    for document in (REQUEST, PLAN, CM_PLAN, VV_PLAN, VV_REPORT):
        if document == VV_REPORT:
            act(partial(control.hold_review, by=holder("review"), reason="The work follows the V&V Plan."))
            _vote_on_criteria(project, act)
            chair, proponent = holder("approve", VV_REPORT), holder("submit", VV_REPORT)
            act(acting.remark(project, chair, "test_information", "Say how each run starts.", assignee=proponent))
            act(
                partial(
                    comments.resolve, by=proponent, number=1, disposition="done", reason="See the Test Information."
                )
            )
        act(acting.submission(project, holder("submit", document), document))
        act(partial(control.approve, by=holder("approve", document), document=document))
    act(acting.submission(project, holder("submit", REPORT), REPORT))


def _vote_on_criteria(project: Project, act: Callable[[Rule], None]) -> None:
    """Each member votes as the computed outcomes suggest."""
    record = acting.read_record(project)
    for placed in votes_of(record.definition):
        others = [other.criterion.id for other in informing(record.definition, placed)]
        short = [name for name in others if record.criteria[name].result.outcome != "pass"]
        choice, reason = ("no", f"{listing(short)} did not pass.") if short else ("yes", "")
        for member in record.holders(["arp"]):
            act(partial(voting.vote, by=member, subject=placed.criterion.id, choice=choice, reason=reason))
