"""Whether a document is a draft or a numbered revision, with its history and its signatures."""

from collections.abc import Sequence
from dataclasses import dataclass

from vva.assessment.result import MadeWith
from vva.documents.outline import Document
from vva.documents.plan_data import Data, table
from vva.process.document_order import DECISION, LETTER, TITLES
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.rules import in_words
from vva.project.acts import ROLE_NAMES, key_fingerprint, offices_for
from vva.project.items import EDITION
from vva.project.tables import Act, AuditEntry
from vva.support.words import listing

_MOST_ENTRIES = 30
_ACTIONS = {
    "init": "Start",
    "load": "Definition",
    "import": "Import",
    "assess": "Assessment",
    "exclude": "Exclusion",
    "restore": "Restoration",
    "adopt": "Methods",
    **dict.fromkeys(("refile", "reaffirm", "rename", "undo"), "Correction"),
}
_CHANGES_OF_A_PLAN = ("init", "load", "adopt", "rename", "undo")


@dataclass(frozen=True)
class Issue:
    """The act, not yet signed, that will freeze this revision, and the key that will sign it."""

    act: Act
    key: str


def issue_data(
    record: Proceedings, document: Document, fingerprint: str, log: Sequence[AuditEntry], issue: Issue | None
) -> Data:
    head = record.state.head
    # A draft is dated by the record, so that one record always gives the same file.
    at = issue.act.at if issue else head.at
    revisions = record.revisions.get(document.name, [])
    return {
        "draft": issue is None,
        "label": f"Revision {issue.act.content['revision']}" if issue else "Draft",
        "at": at,
        "date": at[:10],
        "fingerprint": fingerprint,
        "log_head": head.hash,
        "log_entry": head.id,
        "made_with": str(MadeWith.here(record.state.edition)),
        "changes": _revisions(record, revisions, issue) if revisions or issue else _entries(document, log),
        "signatures": _signatures(record, document.name, issue) if document.name in TITLES else [],
    }


def office_title(office: str) -> str:
    role = office.removesuffix(" chair")
    return f"Chair of the {ROLE_NAMES[role]}" if role != office else ROLE_NAMES[role].replace("other", "Other")


def standing_words(revision: Revision) -> str:
    answer = revision.answer
    if answer is None:
        return {"submitted": "In review", "issued": "Issued"}.get(revision.standing, "Superseded")
    done = f"{'Approved' if answer.kind == 'approve' else 'Returned'} by {answer.participant} on {answer.at[:10]}"
    if revision.standing == "superseded":
        done += ", and since superseded"
    return f"{done}: {answer.reason}" if answer.reason else done


def _revisions(record: Proceedings, revisions: Sequence[Revision], issue: Issue | None) -> Data:
    def row(act: Act, standing: str) -> tuple[str, ...]:
        changes = act.content.get("changes") or f"Decision on {act.subject}"
        note = f" {act.reason}" if act.reason and act.kind == "submit" else ""
        return str(act.content["revision"]), act.at[:10], act.participant, f"{changes}.{note}", standing

    rows = [row(revision.issue, standing_words(revision)) for revision in revisions]
    if issue:
        rows.append(row(issue.act, "This revision"))
    else:
        last = revisions[-1]
        changes = record.changes_since(last) + ([] if last.edition == record.state.edition else [EDITION])
        since = f"Changed: {in_words(changes, 12)}." if changes else "No change of substance."
        rows.append(("Draft", record.state.head.at[:10], "", since, "Not submitted"))
    return table("Record of changes", ("Revision", "Date (UTC)", "Signed by", "Changes", "Standing"), rows)


def _entries(document: Document, log: Sequence[AuditEntry]) -> Data:
    """Until a first revision is submitted, the project's own history stands in."""
    entries = [entry for entry in log if entry.action in (_ACTIONS if document.report else _CHANGES_OF_A_PLAN)]
    note = "No revision has been submitted, so these are the changes to the project."
    if len(entries) > _MOST_ENTRIES:
        note += f" They are the last {_MOST_ENTRIES} of {len(entries):,}; 'vva log' lists them all."
    rows = [(str(e.id), e.at[:10], _ACTIONS[e.action], e.summary) for e in entries[-_MOST_ENTRIES:]]
    return table("Record of changes", ("Entry", "Date (UTC)", "Action", "Change"), rows, note)


def _signatures(record: Proceedings, document: str, issue: Issue | None) -> list[Data]:
    def awaited(doing: str, kind: str, note: str) -> Data:
        offices = offices_for(kind, document, scp=record.has_scp)
        office = listing(map(office_title, offices), last="or")
        return {"doing": doing, "office": office, "name": listing(record.holders(offices), last="or"), "note": note}

    doing = {DECISION: "Decided by", LETTER: "For the panel"}.get(document, "Submitted by")
    first = awaited(doing, "decide" if document == DECISION else "submit", "A draft is not signed.")
    if issue:
        note = f"Signed electronically on {issue.act.at[:10]}, with key {key_fingerprint(issue.key)}."
        first |= {"office": office_title(issue.act.role), "name": issue.act.participant, "note": note}
    if document in (DECISION, LETTER):
        return [first]
    later = "The approval signs this very file, and so is kept in the project: 'vva documents' shows it."
    return [first, awaited("For approval by", "approve", later if issue else "")]
