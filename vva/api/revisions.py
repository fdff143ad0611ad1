"""`vva diff`: what changed since a document was signed."""

from dataclasses import replace
from pathlib import Path

from vva.assessment.assess import evaluate_all, stored_reductions
from vva.documents.outline import own_templates, read_outline
from vva.process.changes import Comparison, snapshot_differences
from vva.process.document_order import DECISION, TITLES, WITH_RESULTS, require_document
from vva.process.impact import moved_between
from vva.process.proceedings import Proceedings, proceedings_of
from vva.process.revisions import Revision
from vva.process.snapshot import read_snapshot, take_snapshot
from vva.project.database import Project
from vva.project.state import read_state
from vva.support.errors import VvaError


def diff(
    project: Project,
    document: str | None,
    old: int | None,
    new: int | None,
    versions: tuple[str, str] | None,
    out: Path | None,
) -> list[Comparison]:
    """Between revisions, since approval, or between code versions. It records nothing."""
    if versions and (document or old or new):
        raise VvaError("--versions", "it compares outcomes, not revisions", "leave out the document, --from and --to")
    record = proceedings_of(read_state(project))
    if versions:
        moved = moved_between(record, *versions)
        found = [Comparison("Outcomes", f"version {versions[0]}", f"version {versions[1]}", moved)]
    else:
        found = compare_revisions(record, document, old, new)
    if out:
        from vva.documents.diff_page import write_diff

        write_diff(record.state, found, out)
    return found


def compare_revisions(
    record: Proceedings, document: str | None = None, old: int | None = None, new: int | None = None
) -> list[Comparison]:
    """By default from the approved revision, or else the latest, to the record as it is now."""
    if document is None:
        if old is not None or new is not None:
            raise VvaError("DOCUMENT", "revisions are numbered for each document", "name the document")
        issued = [name for name, revisions in record.revisions.items() if revisions and name != DECISION]
        record = _computed(record) if set(issued) & set(WITH_RESULTS) else record
        return [found for name in issued for found in compare_revisions(record, name)]
    require_document(document)
    if document == DECISION:
        hint = "'vva status' and 'vva log' list the decisions"
        raise VvaError(TITLES[document], "its revisions are not compared", hint)
    project, latest = record.state.project, record.latest(document)
    if latest is None:
        raise VvaError(TITLES[document], "no revision has been submitted", "'vva log' lists the changes to the project")
    if old is None and new is not None:
        old = max(1, _revision(record, document, new, "--to").number - 1)
    first = record.approved(document) or latest if old is None else _revision(record, document, old, "--from")
    if new is None:
        sections = read_outline(project.folder).document(document).narrative_keys
        record = _computed(record) if document in WITH_RESULTS else record
        after, label = take_snapshot(record, document, sections, own_templates(project.folder)), "now"
    else:
        after, label = read_snapshot(project, _revision(record, document, new, "--to")), f"revision {new}"
    before = f"revision {first.number} ({first.standing})"
    return [Comparison(TITLES[document], before, label, snapshot_differences(read_snapshot(project, first), after))]


def last_signed(record: Proceedings, name: str, document: str) -> int | None:
    """The number of the last revision that this participant signed, or signed something about."""
    theirs = (act for act in reversed(record.acts) if act.participant == name)
    seals = (act.content.get(key) for act in theirs for key in ("issue", "on"))
    return next((seal["revision"] for seal in seals if seal and seal["document"] == document), None)


def _computed(record: Proceedings) -> Proceedings:
    if all(standing.currency == "current" for standing in record.criteria.values()):
        return record
    return replace(record, criteria=evaluate_all(record.state, stored_reductions(record.state.project)))


def _revision(record: Proceedings, document: str, number: int, where: str) -> Revision:
    revisions = record.revisions[document]
    if not 1 <= number <= len(revisions):
        raise VvaError(where, f"the {TITLES[document]} has no revision {number}", f"choose from 1 to {len(revisions)}")
    return revisions[number - 1]
