"""Turning an intent into an act. The rule is applied again under the write lock, so nobody signs what has moved on."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sqlmodel import Session

from vva.process.proceedings import Proceedings, proceedings_of
from vva.process.revisions import Revision, issued_path
from vva.process.rules import Intent, Rule
from vva.project import audit_log
from vva.project.acts import UNSIGNED, key_fingerprint, statement
from vva.project.database import Project, discrepancies_in, reading, writing
from vva.project.items import kind_of
from vva.project.state import ProjectState, log_in, state_in
from vva.project.tables import Act
from vva.support.digests import fingerprint_of
from vva.support.errors import Problem, VvaError, refuse
from vva.support.files import write_file
from vva.support.words import counted, listing

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

_NOUNS = {"criterion": ("criterion", "criteria"), "evidence": ("set of evidence", "sets of evidence")}


@dataclass(frozen=True)
class Pending:
    """Ready to sign. If the act issues a revision, `files` are its files, and `more` is content that describes them."""

    record: Proceedings
    rule: Rule
    intent: Intent
    more: dict[str, Any] = field(default_factory=dict)
    files: Mapping[Path, bytes] = field(default_factory=dict)

    @property
    def needs_key(self) -> bool:
        return self.intent.kind not in UNSIGNED

    def as_act(self, state: ProjectState) -> Act:
        intent = self.intent
        return Act(
            id=state.acts[-1].id + 1 if state.acts else 1,
            at=audit_log.now(),
            kind=intent.kind,
            participant=intent.by.name,
            role=intent.by.office,
            subject=intent.subject,
            choice=intent.choice,
            reason=intent.reason.strip(),
            content=intent.content | self.more,
            covers=intent.covers,
            log_head=state.head.hash,
        )


def pending(record: Proceedings, rule: Rule) -> Pending:
    ready = Pending(record, rule, rule(record))
    for revision in _revisions_relied_on(ready):
        for part in ("pdf", "json"):
            revision.read(record.state.project, part)
    return ready


def shown_before_signing(ready: Pending) -> list[tuple[str, str]]:
    intent, project = ready.intent, ready.record.state.project
    lines = [
        ("Act", intent.summary),
        ("Signer", f"{intent.by.name}, as {intent.by.title}; key {key_fingerprint(intent.by.key)}"),
        ("Reason", intent.reason.strip() or "none given"),
    ]
    for seal in filter(None, ((intent.content | ready.more).get(name) for name in ("on", "issue"))):
        path = issued_path(project, seal["document"], seal["revision"], "pdf").relative_to(project.folder)
        lines += [("PDF", f"{path.as_posix()}, SHA-256 {seal['pdf']}"), ("Snapshot", f"SHA-256 {seal['json']}")]
        if seal["templates"]:
            lines.append(("Caution", f"It is laid out by the project's own templates: {listing(seal['templates'])}."))
    if intent.covers:
        kinds = Counter(map(kind_of, intent.covers))
        counts = (kind if kind in intent.covers else counted(kinds[kind], *_NOUNS.get(kind, [kind])) for kind in kinds)
        lines += [("Covers", listing(counts, most=30)), ("Their hash", fingerprint_of(intent.covers))]
    return [*lines, *(("Note", remark) for remark in intent.remarks)]


def record_act(ready: Pending, key: "Ed25519PrivateKey | None" = None) -> Act:
    """`key` is None only for a comment or its disposition."""
    project = ready.record.state.project
    with writing(project) as transaction:
        session = transaction.session
        state = state_in(session, project)
        _require_unmoved(ready, state, session)
        act = ready.as_act(state)
        if act.kind not in UNSIGNED:
            assert key
            # A signature pins the log, and so would vouch for whatever was wrong with it.
            refuse(integrity_problems(state, session))
            act.key = key.public_key().public_bytes_raw().hex()
            if act.key != ready.intent.by.key:
                why = f"this is not the enrolled key of {act.participant}"
                raise VvaError("", why, "'vva key list' shows the keys")
            act.signature = key.sign(statement(act)).hex()
        # Until the commit these belong to no revision, so a failure leaves files that the next try replaces.
        for path, content in ready.files.items():
            write_file(path, content)
        session.add(act)
        details = [{"action": act.kind, "kind": "act", "key": str(act.id), "after": {"reason": act.reason}}]
        transaction.audit(act.kind, ready.intent.summary, details, actor=act.participant)
    return act


def sound_record(project: Project) -> Proceedings:
    """For an answer that others will rely on: a record that was changed outside vva is refused."""
    with reading(project) as session:
        state = state_in(session, project)
        refuse(integrity_problems(state, session))
    return proceedings_of(state)


def integrity_problems(state: ProjectState, session: Session) -> Iterator[Problem]:
    """All that the database alone can show: the chain, the rows, the signatures, and the heads that they pin."""
    yield from discrepancies_in(session)
    for act, fault in state.roster.rejected:
        yield Problem(_named(act), fault, audit_log.RESTORE)
    details = ((detail, entry) for entry in log_in(session) for detail in entry.details)
    logged = {detail.get("key"): entry for detail, entry in details if detail.get("kind") == "act"}
    for act in state.acts:
        entry = logged.get(str(act.id))
        if entry is None or entry.previous != act.log_head:
            yield Problem(_named(act), "the log before it is no longer the one that it pinned", audit_log.RESTORE)


def _named(act: Act) -> str:
    return f"act {act.id} ({act.kind} {act.subject}, by {act.participant})"


def _revisions_relied_on(ready: Pending) -> list[Revision]:
    record, seal = ready.record, ready.intent.content.get("on")
    # Returning a damaged revision is how it gets replaced.
    if seal is None or ready.intent.kind == "return":
        return []
    behind = map(record.approved, record.revisions) if ready.intent.kind == "decide" else ()
    return [record.revisions[seal["document"]][seal["revision"] - 1], *filter(None, behind)]


def _require_unmoved(ready: Pending, state: ProjectState, session: Session) -> None:
    seen = ready.record.state.head
    if state.head == seen:
        return
    hint = "look at it again, and repeat the command if it still stands"
    try:
        if ready.rule(proceedings_of(state)) == ready.intent:
            return
        problems = [Problem("", "what you were about to sign has changed in the meantime", hint)]
    except VvaError as error:
        problems = error.problems
    since = [entry for entry in log_in(session) if entry.id > seen.id]
    raise VvaError.of([*problems, *(Problem(f"log entry {e.id}", f"{e.actor}, at {e.at}: {e.summary}") for e in since)])
