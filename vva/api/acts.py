"""Taking part in the process, for any front end: prepare an act, show what it covers, and sign it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from vva.api.problems import altered_files
from vva.assessment.assess import assess
from vva.assessment.rollup import Node, recommend, roll_up
from vva.documents.outline import own_templates, read_outline
from vva.process import comments, decisions, enrolment, keys, submissions, voting
from vva.process.document_order import DECISION, REPORT, WITH_RESULTS, require_document
from vva.process.known_faults import under_the_latest
from vva.process.proceedings import Proceedings, proceedings_of
from vva.process.revisions import issued_path
from vva.process.rules import Intent, Rule
from vva.process.signing import Pending, pending, record_act
from vva.process.signing import shown_before_signing as shown_before_signing
from vva.project.audit_log import ACTING_USER, current_user
from vva.project.database import Project
from vva.project.state import read_state
from vva.project.tables import Act
from vva.support.digests import sha256_of_bytes
from vva.support.errors import VvaError, refuse
from vva.support.words import listing

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey


def read_record(project: Project) -> Proceedings:
    return proceedings_of(read_state(project))


def read_comments(project: Project) -> list[comments.Comment]:
    return comments.comments_of(read_state(project).roster.acts)


def who_am_i(record: Proceedings, keys_folder: Path | None) -> str | None:
    """The participant named by $VVA_USER or the login, or else the only one whose key is at hand."""
    named = [name for name in record.people if name.casefold() == current_user().casefold()]
    held = keys.held_keys(keys.key_folders(record.state.project, keys_folder))
    found = named or [member.name for member in record.people.values() if member.key in held]
    return found[0] if len(found) == 1 else None


def acting_as(record: Proceedings, name: str | None, keys_folder: Path | None, kind: str = "") -> str:
    """The first key of a project is enrolled by its owner, who need not be named."""
    if kind == "enrol" and not record.state.roster.ever:
        return name or ""
    if found := name or who_am_i(record, keys_folder):
        return found
    hint = f"name yourself with --as or $VVA_USER: {listing(record.people, most=12, last='or')}"
    hint = hint if record.people else "list the participants first"
    raise VvaError("", "vva cannot tell which participant you are", hint)


def rule_of(kind: str, by: str, **given: Any) -> Rule:
    """`given` is named as the parameters of the rule are."""
    if "choice" in given:
        given["choice"] = given["choice"].lower()
    return partial(_RULES[kind], by=by, **given)


def prepare(
    record: Proceedings, rule: Rule, progress: Callable[[str], None] = lambda title: None, *, dry_run: bool = False
) -> Pending:
    """A submission or a decision is rendered here, so that the signer can see the PDF's hash."""
    found = pending(record, rule)
    if dry_run or found.intent.kind not in ("submit", "decide"):
        return _with_later_edition(found)
    document = found.intent.subject if found.intent.kind == "submit" else DECISION
    if document in WITH_RESULTS:
        refuse(altered_files(record.state))
        if any(standing.currency != "current" for standing in record.criteria.values()):
            found = pending(proceedings_of(assess(record.state.project)), rule)
    return _with_revision(_with_later_edition(found), document, progress)


def sign(found: Pending, key: "Ed25519PrivateKey | None" = None) -> Act:
    act = record_act(found, key)
    # So that a ballot shows in the outcome at once. Anything else that is due is left to 'vva assess'.
    if act.kind == "vote" and act.subject in found.record.criteria:
        earlier = ACTING_USER.set(act.participant)
        try:
            assess(found.record.state.project, only=[act.subject])
        finally:
            ACTING_USER.reset(earlier)
    return act


def _submit(record: Proceedings, by: str, document: str, reason: str = "") -> Intent:
    require_document(document)
    folder = record.state.project.folder
    sections = read_outline(folder).document(document).narrative_keys
    return submissions.submit(record, by, document, sections, own_templates(folder), reason)


def _comment(record: Proceedings, by: str, target: str, text: str, assignee: str = "", due: str = "") -> Intent:
    outline = read_outline(record.state.project.folder)
    sections = [*outline.prompts, *(f"{d.name}/{label}" for d in outline.documents for label in d.labels)]
    return comments.comment(record, by, target, text, sections=sections, assignee=assignee, due=due)


def _enrol(record: Proceedings, by: str, file: Path, reason: str = "") -> Intent:
    return enrolment.enrol(record, by, *keys.read_public(file), reason)


_RULES: dict[str, Callable[..., Intent]] = {
    "submit": _submit,
    "approve": submissions.approve,
    "return": submissions.send_back,
    "review": submissions.hold_review,
    "vote": voting.vote,
    "confirm": voting.confirm,
    "decide": decisions.decide,
    "revoke": decisions.revoke,
    "comment": _comment,
    "resolve": comments.resolve,
    "enrol": _enrol,
    "withdraw": enrolment.withdraw,
}


def _with_later_edition(found: Pending) -> Pending:
    """A report that was issued before the later edition existed cannot warn those who sign on the strength of it."""
    intent = found.intent
    on_results = intent.kind in ("vote", "confirm", "decide", "review") or intent.subject in WITH_RESULTS
    if on_results and found.needs_key and (notes := under_the_latest(found.record)):
        return replace(found, intent=replace(intent, remarks=(*intent.remarks, *notes)))
    return found


def _with_revision(found: Pending, name: str, progress: Callable[[str], None]) -> Pending:
    from vva.documents.issues import Issue
    from vva.documents.rendering import Renderer

    record, project, number = found.record, found.record.state.project, found.intent.content["revision"]
    renderer = Renderer(record, read_outline(project.folder), progress)
    document = renderer.outline.document(name)
    if document.report != (name in WITH_RESULTS):
        why = f"{name} must have 'report: {str(not document.report).lower()}'"
        raise VvaError("templates/outline.yaml", why, "correct it")
    parts = {
        "pdf": renderer.revision(document, Issue(found.as_act(record.state), found.intent.by.key)),
        "json": renderer.snapshot(document),
    }
    seal = {"document": name, "revision": number, "templates": sorted(renderer.templates)}
    more: dict[str, Any] = {"issue": seal | {part: sha256_of_bytes(content) for part, content in parts.items()}}
    if name == REPORT:
        approved = renderer.as_approved
        more["uses"] = {
            use.id: _computed(use) | {"as_approved": approved and approved.uses.get(use.id, "not-assessed")}
            for use in roll_up(record.state, record.criteria)
        }
    files = {
        issued_path(project, name, number, "pdf"): parts["pdf"],
        issued_path(project, name, number, "json"): parts["json"],
    }
    return replace(found, more=more, files=files)


def _computed(use: Node) -> dict[str, Any]:
    """`short` has the worst outcome of each condition that does not pass."""
    proposal = recommend(use)
    return {
        "outcome": use.outcome,
        "proposed": proposal.choice,
        "reservations": list(proposal.reservations),
        "short": use.scope.outside,
    }
