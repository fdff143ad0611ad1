"""One moment of the record as documents. What several of them share is worked out once."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from vva.digests import sha256_of_bytes
from vva.documents.edition import Issue, edition_data, standing_words
from vva.documents.html import document_html
from vva.documents.outline import Document, Outline, own_templates
from vva.documents.pdf import Pdf, lay_out, read_pdf
from vva.documents.plan_data import Data, plan_data
from vva.documents.process_data import letter_data, process_data
from vva.process.controlled import REPORT, TITLES, VV_PLAN, VV_REPORT
from vva.process.impact import AsApproved, as_approved
from vva.process.motion import in_words
from vva.process.proceedings import Proceedings
from vva.process.snapshot import snapshot_bytes, take_snapshot
from vva.project.state import read_log
from vva.project.tables import AuditEntry


@dataclass
class Renderer:
    record: Proceedings
    outline: Outline
    progress: Callable[[str], None] = lambda title: None
    _drafts: dict[str, Pdf] = field(default_factory=dict)

    def snapshot(self, document: Document) -> bytes:
        # A document that a project adds to the outline rests on what the nearest of ours does.
        kind = document.name if document.name in TITLES else VV_REPORT if document.report else VV_PLAN
        return snapshot_bytes(take_snapshot(self.record, kind, document.narrative_keys, self.templates))

    def html(self, document: Document, issue: Issue | None = None, bound: dict[str, Pdf] | None = None) -> str:
        """An enclosure that is not `bound` in is linked."""
        record, fingerprint = self.record, sha256_of_bytes(self.snapshot(document))
        data = self._plan | {
            "edition": edition_data(record, document, fingerprint, self._log, issue),
            "enclosed": {name: self._enclosed(name, (bound or {}).get(name)) for name in document.enclosures},
        }
        if document.report:
            new_report = issue is not None and document.name == REPORT
            data |= {"results": self._results, "process": process_data(record, self.as_approved, new_report=new_report)}
        if document.letter:
            deciding = issue is not None and issue.act.kind == "decide"
            data["letter"] = letter_data(
                replace(record, acts=[*record.acts, issue.act]) if issue and deciding else record
            )
        return document_html(record.state.project.folder, self.outline, document, data)

    def pdf(self, document: Document, issue: Issue | None = None) -> Pdf:
        if issue is None and document.name in self._drafts:
            return self._drafts[document.name]
        bound = {name: self._enclosure(name) for name in document.enclosures}
        self.progress(document.title)
        pdf = lay_out(self.html(document, issue, bound), bound)
        if issue is None:
            self._drafts[document.name] = pdf
        return pdf

    @cached_property
    def templates(self) -> dict[str, str]:
        return own_templates(self.record.state.project.folder)

    @cached_property
    def as_approved(self) -> AsApproved | None:
        return as_approved(self.record)

    @cached_property
    def _plan(self) -> Data:
        return plan_data(self.record.state)

    @cached_property
    def _results(self) -> Data:
        from vva.documents.result_data import result_data

        return result_data(self.record.state, self.record.criteria)

    @cached_property
    def _log(self) -> list[AuditEntry]:
        return [entry for entry in read_log(self.record.state.project) if entry.id <= self.record.state.head.id]

    def _enclosure(self, name: str) -> Pdf:
        if name in TITLES and (revision := self.record.approved(name)):
            return read_pdf(revision.read(self.record.state.project, "pdf"))
        return self.pdf(self.outline.document(name))

    def _enclosed(self, name: str, pdf: Pdf | None) -> Data:
        revision = self.record.approved(name) if name in TITLES else None
        found: Data = {"pages": pdf.pages if pdf else 0, "revision": None}
        if revision:
            found["revision"] = {
                "number": revision.number,
                "standing": standing_words(revision),
                "sha256": revision.seal["pdf"],
                "file": f"issued/{revision.path(self.record.state.project, 'pdf').name}",
                "changes": in_words(self.record.changes_since(revision), 12),
            }
        return found
