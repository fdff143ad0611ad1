"""The phase that the process is in, and who must do what next."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass

from vva.checks.judgement.votes import criterion_poll, gates_of, vote_settings, votes_of
from vva.process import document_order
from vva.process.comments import comments_of
from vva.process.decisions import decisions_of
from vva.process.document_order import CM_PLAN, LETTER, PLAN, REPORT, REQUEST, TITLES, VV_PLAN, VV_REPORT
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.rules import in_words
from vva.process.submissions import unfit_to_accredit
from vva.process.voting import closing_report, confirmation, recommendation_poll
from vva.project.acts import office_words, offices_for
from vva.support.words import listing

_PHASES = {REQUEST: "request", PLAN: "designation", VV_PLAN: "execution", VV_REPORT: "execution", REPORT: "execution"}


@dataclass(frozen=True)
class Task:
    """Any of `people` can do it, except that each must cast their own vote. An `optional` one holds nothing up."""

    offices: tuple[str, ...]
    people: tuple[str, ...]
    what: str
    kind: str
    subject: str = ""
    optional: bool = False

    @property
    def who(self) -> str:
        if not self.offices:
            return listing(self.people)
        offices = listing(map(office_words, self.offices), last="or")
        return f"{offices} ({listing(self.people, last='and' if self.kind == 'vote' else 'or') or 'nobody yet'})"

    @property
    def command(self) -> str:
        subject = shlex.quote(self.subject)
        return {
            "enrol": "vva key new NAME, then vva key enrol FILE.pub",
            "load": "vva load FILE",
            "vote": f"vva vote {subject} CHOICE",
            "decide": f"vva decide {subject} accredit|deny|more",
            "revoke": f"vva revoke {subject} --reason TEXT",
            "resolve": f"vva resolve {subject} done --reason TEXT",
        }.get(self.kind, f"vva {self.kind} {subject}")


@dataclass(frozen=True)
class Agenda:
    """The phases are request, designation, execution, accreditation and decided."""

    phase: str
    tasks: tuple[Task, ...]

    def waiting_for(self, name: str) -> list[Task]:
        return [task for task in self.tasks if name in task.people]


def agenda_of(record: Proceedings) -> Agenda:
    phase, tasks = ("decided", []) if _is_decided(record) else _main_line(record)
    if phase == "decided":
        revised = (name for name in (REQUEST, PLAN, VV_PLAN) if record.in_review(name))
        tasks += (task for name in revised for task in _document_tasks(record, name, optional=True))
    if (record.approved(REQUEST) and not record.approved(CM_PLAN)) or record.in_review(CM_PLAN):
        tasks += _document_tasks(record, CM_PLAN, optional=True)
    actions = (
        Task(
            (),
            (c.assignee,),
            f"close action item {c.number}{f', due {c.due}' * bool(c.due)}: {c.act.reason}",
            "resolve",
            str(c.number),
            True,
        )
        for c in comments_of(record.acts)
        if c.is_open and c.assignee
    )
    return Agenda(
        phase,
        tuple(sorted([*_enrolments(record), *_revocations(record), *tasks, *actions], key=lambda task: task.optional)),
    )


def _task(record: Proceedings, kind: str, subject: str, what: str, optional: bool = False) -> Task:
    offices = offices_for(kind, subject, scp=record.has_scp) or ("msp",)
    return Task(offices, record.holders(offices), what, kind, subject, optional)


def _enrolments(record: Proceedings) -> Iterator[Task]:
    needed = ["aa", "arp chair", *(["scp chair"] if record.has_scp else []), "msp"]
    if vacant := [office for office in needed if not record.holders([office])]:
        yield _task(record, "load", "", f"list {listing(map(office_words, vacant))} under 'participants'")
    waiting = [member.name for member in record.people.values() if not member.key and member.role != "other"]
    if not record.state.roster.ever:
        yield _task(record, "enrol", "", "make a key and enrol it, and then enrol those of the others")
    elif waiting:
        yield _task(record, "enrol", "", f"enrol the keys of {listing(waiting)}")


def _revocations(record: Proceedings) -> Iterator[Task]:
    version, aa = record.definition.simulation.version, ("aa",)
    for decision in decisions_of(record):
        if (decision.version, decision.standing) == (version, "accredited") and decision.changes:
            own = (name for name, standing in record.criteria.items() if standing.placed.use.id == decision.use)
            if failing := [name for name in own if record.criteria[name].result.outcome == "fail"]:
                what = f"revoke the accreditation of {decision.use}, which now fails {listing(failing)}"
                yield Task(aa, record.holders(aa), what, "revoke", decision.use, optional=True)


def _is_decided(record: Proceedings) -> bool:
    version = record.definition.simulation.version
    final = {
        d.use: d.act.id
        for d in decisions_of(record)
        if d.version == version and d.standing not in ("lapsed", "more-requested")
    }
    later = (r for own in record.revisions.values() for r in own if r.issue.id > max(final.values(), default=0))
    reopened = any(
        r.document in document_order.WITH_RESULTS and r.standing not in ("returned", "superseded") for r in later
    )
    return bool(final) and not reopened and all(use.id in final for use in record.definition.intended_uses)


def _main_line(record: Proceedings) -> tuple[str, list[Task]]:
    tasks: list[Task] = []
    for document, phase in _PHASES.items():
        approved, reporting = record.approved(document), document in document_order.WITH_RESULTS
        done = approved is not None and not (
            reporting and (record.changes_since(approved) or record.in_review(document))
        )
        if document == VV_REPORT:
            tasks += _criterion_votes(record)
        if not done:
            own = list(_document_tasks(record, document))
            in_review = document == REPORT and any(task.kind in ("vote", "confirm", "approve") for task in own)
            return "accreditation" if in_review else phase, tasks + own
        if document in (PLAN, VV_PLAN) or record.in_review(document):
            tasks += _document_tasks(record, document, optional=True)
    return "accreditation", [*tasks, *_document_tasks(record, LETTER)]


def _document_tasks(record: Proceedings, document: str, *, optional: bool = False) -> Iterator[Task]:
    title, latest = TITLES[document], record.latest(document)
    standing = record.in_review(document) or record.approved(document)
    changes = record.changes_since(standing) if standing else []
    if standing and not changes:
        if standing.standing != "approved":
            yield from _review_tasks(record, standing, optional)
        return
    if document in (PLAN, REPORT) and (unfit := [f"{p.where} {p.why}" for p in unfit_to_accredit(record.definition)]):
        yield _task(record, "load", "", f"complete the definition for the {title}: {'; '.join(unfit)}", optional)
        return
    if document == REPORT:
        gates = (gate for use in record.definition.intended_uses for gate in gates_of(record.definition, use.id))
        if not all(criterion_poll(record.state, gate).quorate for gate in gates):
            return
    what = f"submit the {title}"
    if latest and latest.standing == "returned" and latest.answer:
        what += f" again; revision {latest.number} was returned: {latest.answer.reason}"
    elif standing:
        what += f" again, since {in_words(changes, 3)} changed"
    yield _task(record, "submit", document, what, optional)


def _review_tasks(record: Proceedings, revision: Revision, optional: bool) -> Iterator[Task]:
    uses = [use.id for use in record.definition.intended_uses]
    if revision.document == LETTER:
        for use in uses:
            last = next((act for act in reversed(record.acts_of("decide", use)) if act.id > revision.issue.id), None)
            if last is None:
                yield _task(record, "decide", use, f"decide on {use}")
            elif last.choice == "more":
                yield _task(
                    record, "submit", LETTER, f"answer the AA's request on {use} with a new letter: {last.reason}"
                )
        return
    unconfirmed = [use for use in uses if revision.document == REPORT and not confirmation(record, use, revision)]
    for use in unconfirmed:
        poll = recommendation_poll(record, use, revision)
        if poll.quorum > len(poll.members):
            yield _task(record, "enrol", "", f"make the vote on {use} possible: {poll.remedy}")
            continue
        if poll.carried:
            yield _task(record, "confirm", use, f"confirm the panel's recommendation for {use}: {poll.carried}")
        if voters := poll.waiting or ([] if poll.carried else list(poll.members)):
            again = "" if poll.waiting else " again, since none has a majority"
            yield Task(
                ("arp",), tuple(voters), f"vote on the recommendation for {use}{again}", "vote", use, bool(poll.carried)
            )
    if not unconfirmed:
        yield _task(record, "approve", revision.document, f"approve or return the {revision.title}", optional)


def _criterion_votes(record: Proceedings) -> Iterator[Task]:
    for placed in [] if closing_report(record) else votes_of(record.definition):
        poll, settings, name = criterion_poll(record.state, placed), vote_settings(placed), placed.criterion.id
        if poll.quorum > len(poll.members):
            yield _task(record, "load", "", f"make the vote on {name} possible: {poll.remedy}", not settings.gate)
        elif poll.waiting:
            what = (
                f"vote{' again' * bool(poll.stale)} on {name}"
                + f", the elemental tests of {placed.use.id}" * settings.gate
            )
            yield Task((settings.panel,), tuple(poll.waiting), what, "vote", name, poll.quorate)
