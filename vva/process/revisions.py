"""The numbered revisions of each document, and how each stands."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from vva.process.document_order import DECISION, LETTER, TITLES
from vva.project.audit_log import RESTORE
from vva.project.database import Project
from vva.project.items import EDITION, differing
from vva.project.tables import Act
from vva.support.digests import sha256_of_bytes
from vva.support.errors import VvaError

Part = Literal["pdf", "json"]
Stage = Literal["submitted", "returned", "approved", "issued", "superseded"]


@dataclass(frozen=True)
class Revision:
    """`issue` is the act that froze it, and `answer` the approval or return, which outlasts being superseded."""

    document: str
    number: int
    issue: Act
    standing: Stage
    answer: Act | None = None

    @property
    def title(self) -> str:
        return f"{TITLES[self.document]}, revision {self.number}"

    @property
    def sections(self) -> list[str]:
        return list(self.issue.content.get("sections", ()))

    @property
    def edition(self) -> int:
        """Of the methods, when it was submitted."""
        return int(self.issue.content.get("edition", 1))

    @property
    def seal(self) -> dict[str, object]:
        """What a later signature repeats, to cover exactly this revision."""
        return dict(self.issue.content["issue"])

    def differing(self, covers: Mapping[str, str], edition: int) -> list[str]:
        """The items in which it differs from a revision that would cover these, under this edition."""
        return differing(self.issue.covers, covers) + ([] if edition == self.edition else [EDITION])

    def path(self, project: Project, part: Part) -> Path:
        return issued_path(project, self.document, self.number, part)

    def read(self, project: Project, part: Part) -> bytes:
        path = self.path(project, part)
        content = path.read_bytes() if path.is_file() else None
        if content is None or sha256_of_bytes(content) != self.seal[part]:
            why = f"this file of the {self.title} {'is missing' if content is None else 'was altered'}"
            raise VvaError(path, why, RESTORE)
        return content


def issued_path(project: Project, document: str, number: int, part: Part) -> Path:
    return project.folder / "documents" / "issued" / f"{document}-r{number}.{part}"


def require_outside_issued(project: Project, out: Path) -> None:
    if out.resolve().is_relative_to(project.folder.resolve() / "documents" / "issued"):
        raise VvaError(out, "this folder holds only what was issued, which never changes", "choose another")


def revisions_of(acts: Iterable[Act]) -> dict[str, list[Revision]]:
    """A new revision supersedes one that awaits review. An approved one stands until the next is approved."""
    by_document: dict[str, list[Revision]] = {name: [] for name in TITLES}
    for act in acts:
        if issue := act.content.get("issue"):
            revisions = by_document[issue["document"]]
            _supersede(revisions, "submitted", "issued")
            standing: Stage = "issued" if issue["document"] in (LETTER, DECISION) else "submitted"
            revisions.append(Revision(issue["document"], issue["revision"], act, standing))
        elif act.kind in ("approve", "return"):
            revisions = by_document[act.subject]
            if revisions and revisions[-1].seal == act.content["on"]:
                if act.kind == "approve":
                    _supersede(revisions, "approved")
                standing = "approved" if act.kind == "approve" else "returned"
                revisions[-1] = replace(revisions[-1], standing=standing, answer=act)
    return by_document


def _supersede(revisions: list[Revision], *standings: str) -> None:
    revisions[:] = [replace(r, standing="superseded") if r.standing in standings else r for r in revisions]
