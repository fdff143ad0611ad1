"""Correcting the record: setting evidence aside, moving it, answering a question, renaming, and undoing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from vva.assessment.assess import require_used_criteria
from vva.evidence import corrections, renaming, undoing
from vva.evidence.corrections import Target as Target
from vva.evidence.questions import TOPICS as TOPICS
from vva.evidence.selection import Only as Only
from vva.process.consequences import Consequences, consequences
from vva.process.overview import keep_overview
from vva.project.database import Project, writing
from vva.project.state import log_in, read_state, state_in
from vva.project.tables import EvidenceRow

Done = TypeVar("Done")


@dataclass(frozen=True)
class Corrected(Generic[Done]):
    """`entry` is its number in the log, by which it can be undone."""

    done: Done
    entry: int
    consequences: Consequences


def exclude(project: Project, references: Sequence[str], reason: str, only: Only) -> Corrected[list[EvidenceRow]]:
    return _correcting(project, lambda: corrections.exclude_runs(project, references, reason, only))


def restore(project: Project, references: Sequence[str], only: Only) -> Corrected[list[EvidenceRow]]:
    return _correcting(project, lambda: corrections.restore_runs(project, references, only))


def move(
    project: Project, references: Sequence[str], target: Target, reason: str, only: Only
) -> Corrected[list[EvidenceRow]]:
    return _correcting(project, lambda: corrections.move_runs(project, references, target, reason, only))


def confirm(project: Project, references: Sequence[str], reason: str, only: Only, about: str) -> Corrected[list[str]]:
    return _correcting(project, lambda: corrections.confirm_runs(project, references, reason, only, about))


def rename(project: Project, what: str, old: str, new: str, reason: str = "") -> Corrected[str]:
    return _correcting(project, lambda: str(renaming.rename(project, what.casefold(), old, new, reason)))


def undo(project: Project, entry: int, reason: str) -> Corrected[str]:
    def undone() -> str:
        with writing(project) as transaction:
            session = transaction.session
            action, summary, details = undoing.undo(session, state_in(session, project), log_in(session), entry, reason)
            require_used_criteria(state_in(session, project))
            transaction.audit(action, summary, details)
        return summary

    return _correcting(project, undone)


def _correcting(project: Project, correct: Callable[[], Done]) -> Corrected[Done]:
    before, done = read_state(project), correct()
    after = read_state(project)
    keep_overview(project)
    return Corrected(done, after.head.id, consequences(before, after))
