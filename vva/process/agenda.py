"""The phase that the process is in, and who must do what next."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass

from vva.checks.judgement.votes import criterion_poll, gates_of, vote_settings, votes_of
from vva.process.comments import comments_of
from vva.process.decisions import decisions_of
from vva.process.document_order import CM_PLAN, LETTER, PLAN, REPORT, REQUEST, TITLES, VV_PLAN, VV_REPORT, WITH_RESULTS
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.rules import in_words
from vva.process.submissions import unfit_to_accredit
from vva.process.voting import closing_report, confirmation, recommendation_poll
from vva.process.watching import decline_of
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
    version: str = ""

    @property
    def who(self) -> str:
        if not self.offices:
            return listing(self.people)
        offices = listing(map(office_words, self.offices), last="or")
        return f"{offices} ({listing(self.people, last='and' if self.kind == 'vote' else 'or') or 'nobody yet'})"

    @property
    def command(self) -> str:
        subject, version = shlex.quote(self.subject), self.version and f" --code-version {shlex.quote(self.version)}"
        return {
            "enrol": "vva key new NAME, then vva key enrol FILE.pub",
            "load": "vva load FILE",
            "vote": f"vva vote {subject} CHOICE",
            "decide": f"vva decide {subject} accredit|deny|more",
            "revoke": f"vva revoke {subject}{version} --reason TEXT",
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
    tasks = [*_enrolments(record), *_revocations(record), *tasks, *_action_items(record)]
    return Agenda(phase, tuple(sorted(tasks, key=lambda task: task.optional)))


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
    for decision in decisions_of(record):
        decline, version = decline_of(record, decision), decision.version
        if failing := decline.failing or [f"in {name}" for name in decline.failing_in]:
            older = "" if version == record.definition.simulation.version else version
            which = f"{decision.use} for version {older}" if older else decision.use
            what = f"revoke the accreditation of {which}, which now fails {listing(failing)}"
            yield Task(("aa",), record.holders(["aa"]), what, "revoke", decision.use, optional=True, version=older)


def _action_items(record: Proceedings) -> Iterator[Task]:
    for comment in comments_of(record.acts):
        if comment.is_open and comment.assignee:
            due = f", due {comment.due}" if comment.due else ""
            what = f"close action item {comment.number}{due}: {comment.act.reason}"
            yield Task((), (comment.assignee,), what, "resolve", str(comment.number), optional=True)


def _is_decided(record: Proceedings) -> bool:
    decisions = (d for d in decisions_of(record) if d.version == record.definition.simulation.version)
    final = {d.use: d.act.id for d in decisions if d.standing not in ("lapsed", "more-requested")}
    later = (r for name in WITH_RESULTS for r in record.revisions[name] if r.issue.id > max(final.values(), default=0))
    reopened = any(revision.standing not in ("returned", "superseded") for revision in later)
    return bool(final) and not reopened and all(use.id in final for use in record.definition.intended_uses)


def _main_line(record: Proceedings) -> tuple[str, list[Task]]:
    tasks: list[Task] = []
    for document, phase in _PHASES.items():
        if document == VV_REPORT:
            tasks += _criterion_votes(record)
        approved, reporting = record.approved(document), document in WITH_RESULTS
        if approved is None or (reporting and (record.changes_since(approved) or record.in_review(document))):
            due = list(_document_tasks(record, document))
            in_review = document == REPORT and any(task.kind in ("vote", "confirm", "approve") for task in due)
            return "accreditation" if in_review else phase, tasks + due
        if document in (PLAN, VV_PLAN) or record.in_review(document):
            tasks += _document_tasks(record, document, optional=True)
    return "accreditation", [*tasks, *_document_tasks(record, LETTER)]


def _document_tasks(record: Proceedings, document: str, *, optional: bool = False) -> Iterator[Task]:
    title, latest, in_force = TITLES[document], record.latest(document), record.in_force(document)
    changes = record.changes_since(in_force) if in_force else []
    if in_force and not changes:
        if in_force.standing != "approved":
            yield from _review_tasks(record, in_force, optional)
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
    elif in_force:
        what += f" again, since {in_words(changes, 3)} changed"
    yield _task(record, "submit", document, what, optional)


def _review_tasks(record: Proceedings, revision: Revision, optional: bool) -> Iterator[Task]:
    uses = [use.id for use in record.definition.intended_uses]
    if revision.document == LETTER:
        for use in uses:
            decided = record.decided_since(revision, use)
            if not decided:
                yield _task(record, "decide", use, f"decide on {use}")
            elif decided[-1].choice == "more":
                what = f"answer the AA's request on {use} with a new letter: {decided[-1].reason}"
                yield _task(record, "submit", LETTER, what)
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
            what = f"vote on the recommendation for {use}{again}"
            yield Task(("arp",), tuple(voters), what, "vote", use, optional=bool(poll.carried))
    if not unconfirmed:
        yield _task(record, "approve", revision.document, f"approve or return the {revision.title}", optional)


def _criterion_votes(record: Proceedings) -> Iterator[Task]:
    for placed in [] if closing_report(record) else votes_of(record.definition):
        poll, settings, name = criterion_poll(record.state, placed), vote_settings(placed), placed.criterion.id
        if poll.quorum > len(poll.members):
            yield _task(record, "load", "", f"make the vote on {name} possible: {poll.remedy}", not settings.gate)
        elif poll.waiting:
            what = f"vote again on {name}" if poll.stale else f"vote on {name}"
            if settings.gate:
                what += f", the elemental tests of {placed.use.id}"
            yield Task((settings.panel,), tuple(poll.waiting), what, "vote", name, optional=poll.quorate)
