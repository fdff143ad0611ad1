"""Document control: submitting, approving and returning a revision, and in-progress reviews."""

from collections.abc import Iterator, Mapping, Sequence

from vva.checks.judgement.ballots import sitting_panels
from vva.checks.judgement.votes import criterion_poll, gates_of
from vva.process import document_order
from vva.process.comments import comments_of
from vva.process.document_order import DECISION, LETTER, PLAN, REPORT, TITLES, VV_PLAN, WITH_RESULTS, require_document
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.rules import (
    Intent,
    entitled,
    in_words,
    require_approved,
    require_current,
    require_reason,
    require_settled,
)
from vva.project.definition import Definition
from vva.project.items import criteria_among, kind_of
from vva.support.digests import fingerprint_of
from vva.support.errors import Problem, VvaError, refuse
from vva.support.words import counted, listing, sentence


def submit(
    record: Proceedings, by: str, document: str, sections: Sequence[str], templates: Mapping[str, str], reason: str = ""
) -> Intent:
    """`sections` are the narrative keys that it prints, and `templates` the hashes of the project's own."""
    require_document(document)
    title = TITLES[document]
    if document == DECISION:
        raise VvaError(title, "it is not submitted: each decision issues one", "use 'vva decide'")
    who = entitled(record, by, "submit", document, f"submit the {title}")
    if earlier := document_order.FOLLOWS.get(document):
        require = require_settled if earlier in WITH_RESULTS else require_approved
        require(record, earlier, f"submit the {title}")
    if document in (PLAN, REPORT):
        refuse(unfit_to_accredit(record.definition))
    if document == REPORT:
        refuse(_open_gates(record))
    covers, latest = record.covers(document, sections), record.latest(document)
    printed = {name: digest for name, digest in record.digests.items() if kind_of(name) in document_order.EDITORIAL}
    editorial = fingerprint_of([printed, dict(templates)])
    changes = "First issue"
    if latest:
        substance = latest.differing(covers, record.state.edition)
        edited = latest.issue.content["editorial"] != editorial
        if substance:
            changes = f"Changed: {in_words(substance, 12)}"
        elif edited or latest.standing == "returned" or record.decided_since(latest):
            changes = "Editorial changes only" if edited else "No change"
        else:
            hint = f"it is {latest.standing}; see 'vva status'"
            raise VvaError(latest.title, "nothing in it has changed since", hint)
    number = latest.number + 1 if latest else 1
    content: dict[str, object] = {
        "revision": number,
        "sections": list(sections),
        "editorial": editorial,
        "changes": changes,
        "edition": record.state.edition,
    }
    if document == REPORT:
        content["panels"] = sitting_panels(record.state)
    if document == PLAN:
        content["results_known"] = any(row.source == "simulation" for row in record.state.evidence)
    remarks = [f"{changes}."]
    if unwritten := [key for key in sections if key not in record.definition.narrative]:
        remarks.append(f"Not written, and marked so: {listing(unwritten)}.")
    summary = f"{title}, revision {number}, submitted"
    return Intent(who, "submit", document, summary, "", reason, content, covers, tuple(remarks))


def approve(record: Proceedings, by: str, document: str, reason: str = "") -> Intent:
    require_document(document)
    if document in (LETTER, DECISION):
        raise VvaError(TITLES[document], "it is not approved", "the AA answers the recommendation with 'vva decide'")
    who = entitled(record, by, "approve", document, f"approve the {TITLES[document]}")
    revision = require_in_review(record, document)
    require_current(record, revision)
    if document == REPORT:
        confirmed = {act.subject for act in record.acts_of("confirm", on=revision)}
        if unconfirmed := [use.id for use in record.definition.intended_uses if use.id not in confirmed]:
            why = f"the panel has confirmed no recommendation for {listing(unconfirmed)}"
            hint = "the members vote with 'vva vote', and the chair then uses 'vva confirm'"
            raise VvaError(revision.title, why, hint)
    unresolved = [c for c in comments_of(record.acts) if c.is_open and c.bears_on(document)]
    if actions := [str(comment.number) for comment in unresolved if comment.assignee]:
        require_reason(reason, f"action items on it are open ({listing(actions)}), so approving it needs a reason")
    remarks = [f"{revision.issue.content['changes']}."]
    if unresolved:
        remarks.append(f"{counted(len(unresolved), 'comment')} on it still open.")
    earlier = record.approved(PLAN) if revision.issue.content.get("results_known") else None
    if earlier and (changed := criteria_among(earlier.differing(revision.issue.covers, revision.edition))):
        why = f"it changes {in_words(changed)} now that simulations have been imported"
        require_reason(reason, f"{why}, so approving it needs a reason; a draft of the V&V Report shows the effect")
        remarks.append(f"{sentence(why)} The reports will go on giving the outcomes under the earlier criteria too.")
    summary, content = f"{revision.title}, approved", {"on": revision.seal}
    return Intent(who, "approve", document, summary, "", reason, content, revision.issue.covers, tuple(remarks))


def send_back(record: Proceedings, by: str, document: str, reason: str = "") -> Intent:
    require_document(document, [name for name in TITLES if name != DECISION])
    who = entitled(record, by, "return", document, f"return the {TITLES[document]}")
    revision = require_in_review(record, document)
    if record.acts_of("decide", on=revision):
        raise VvaError(revision.title, "a decision rests on it", "ask for more with 'vva decide SIU more'")
    require_reason(reason, "a document is returned only with comments")
    summary, content = f"{revision.title}, returned", {"on": revision.seal}
    return Intent(who, "return", document, summary, reason=reason, content=content, covers=revision.issue.covers)


def hold_review(record: Proceedings, by: str, reason: str = "") -> Intent:
    """It covers the results as they stand, and is a record of that day: it never goes stale."""
    who = entitled(record, by, "review", "", "record an in-progress review")
    require_approved(record, VV_PLAN, "hold an in-progress review")
    require_reason(reason, "an in-progress review needs its findings")
    number = len(record.acts_of("review")) + 1
    covers = {name: digest for name, digest in record.digests.items() if kind_of(name) in ("simulation", "result")}
    return Intent(who, "review", str(number), f"in-progress review {number} held", reason=reason, covers=covers)


def require_in_review(record: Proceedings, document: str) -> Revision:
    revision, latest = record.in_review(document), record.latest(document)
    if revision is None:
        how = f"revision {latest.number} is {latest.standing} already" if latest else "none has been submitted"
        raise VvaError(TITLES[document], f"no revision is in review: {how}", "'vva status' says who must do what next")
    return revision


def unfit_to_accredit(definition: Definition) -> Iterator[Problem]:
    """Without these, a decision could not say what it covers, or would rest on no vote."""
    if not definition.simulation.version:
        yield Problem("simulation.version", "is empty", "an accreditation holds for one version")
    if not definition.intended_uses:
        yield Problem("intended_uses", "is empty", "define what the simulation is to be accredited for")
    for use in definition.intended_uses:
        hint = "an accreditation holds for stated vessels and failure modes"
        if not use.failure_mode:
            yield Problem(use.id, "failure_mode is empty", hint)
        if not use.vessel_range.model_dump(exclude_defaults=True):
            yield Problem(use.id, "vessel_range is empty", hint)
        if not gates_of(definition, use.id):
            yield Problem(use.id, "has no vote on its elemental tests", "add a criterion with 'check: panel-vote'")


def _open_gates(record: Proceedings) -> Iterator[Problem]:
    for use in record.definition.intended_uses:
        for gate in gates_of(record.definition, use.id):
            if not (poll := criterion_poll(record.state, gate)).quorate:
                count = f"{len(poll.ballots)} of the {poll.quorum} ballots"
                why = f"the ARP's vote on the elemental tests has {count} that it needs"
                yield Problem(gate.criterion.id, why, poll.remedy)
