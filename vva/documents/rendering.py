"""One moment of the record as documents. What several of them share is worked out once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from vva.documents.assets import data_address
from vva.documents.evidence_data import corrections_in
from vva.documents.html import document_html
from vva.documents.issues import Issue, issue_data, standing_words
from vva.documents.outline import Document, Outline, own_templates
from vva.documents.pdf import Pdf, lay_out, read_pdf
from vva.documents.pictures import Pictures
from vva.documents.plan_data import Data, plan_data
from vva.documents.process_data import letter_data, process_data
from vva.documents.result_data import result_data
from vva.process.document_order import DECISION, REPORT, TITLES, VV_PLAN, VV_REPORT
from vva.process.impact import AsApproved, as_approved
from vva.process.known_faults import under_the_latest
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.rules import in_words
from vva.process.snapshot import snapshot_bytes, take_snapshot
from vva.project.state import read_log
from vva.project.tables import AuditEntry
from vva.support.digests import fingerprint_of, sha256_of_bytes
from vva.support.installation import installation_stamp
from vva.support.workers import spread

Format = Literal["pdf", "html", "docx"]


@dataclass(frozen=True)
class _Page:
    """All that is needed to finish a document, in this process or another."""

    html: str
    pictures: Pictures
    format: Format
    paper: str
    bound: dict[str, Pdf]
    attached: tuple[str, bytes]

    def content(self) -> bytes:
        html = self.pictures.embedded(self.html)
        if self.format == "pdf":
            return lay_out(html, self.bound, self.attached).content
        if self.format == "html":
            return html.encode()
        from vva.documents.word.body import word_document

        return word_document(html, paper=self.paper)


@dataclass
class Renderer:
    """`done` holds the drafts that have been made."""

    record: Proceedings
    outline: Outline
    progress: Callable[[str], None] = lambda title: None
    format: Format = "pdf"
    done: dict[str, bytes] = field(default_factory=dict)

    def drafts(self, documents: Sequence[Document]) -> list[bytes]:
        """Side by side, except that one waits for the drafts that it encloses."""
        needed = [d for d in self.outline.documents if d.name not in self.done and self._is_needed(d, documents)]
        due = {document.name: document for document in reversed(needed)}
        while due:
            ready = [d for d in due.values() if not any(name in due for name in self._enclosed_drafts(d))]
            pages = [self._page(document, None) for document in ready]
            order = sorted(range(len(ready)), key=lambda n: -len(pages[n].html))
            made = spread([pages[n].content for n in order], worth_it=self.format != "html", local=True)
            for n in order:
                self.progress(ready[n].title)
                self.done[due.pop(ready[n].name).name] = next(made)
        return [self.done[document.name] for document in documents]

    def inputs(self, document: Document) -> str:
        """The hash of all that its draft is made from. The snapshot holds that of the log, and so of the record."""
        for revision in filter(None, map(self._approved, document.enclosures)):
            revision.read(self.record.state.project, "pdf")
        snapshot = sha256_of_bytes(self.snapshot(document))
        return fingerprint_of([installation_stamp(), document.name, self.format, snapshot])

    def revision(self, document: Document, issue: Issue) -> bytes:
        self.progress(document.title)
        return self._page(document, issue).content()

    def snapshot(self, document: Document) -> bytes:
        # A document that a project adds to the outline rests on what the nearest of ours does.
        kind = document.name if document.name in TITLES else VV_REPORT if document.report else VV_PLAN
        return snapshot_bytes(take_snapshot(self.record, kind, document.narrative_keys, self.templates))

    def _enclosed_drafts(self, document: Document) -> list[str]:
        return [name for name in document.enclosures if self.format != "docx" and not self._approved(name)]

    def _is_needed(self, document: Document, wanted: Sequence[Document]) -> bool:
        due = (outer for outer in wanted if outer.name not in self.done)
        inner = [self.outline.document(name) for outer in due for name in self._enclosed_drafts(outer)]
        return document in wanted or (bool(inner) and self._is_needed(document, inner))

    def _page(self, document: Document, issue: Issue | None) -> _Page:
        enclosures = {} if self.format == "docx" else {name: self._enclosure(name) for name in document.enclosures}
        bound = {name: read_pdf(content) for name, content in enclosures.items() if self.format == "pdf"}
        snapshot = self.snapshot(document)
        enclosed = {name: self._enclosed(name, enclosures.get(name), bound.get(name)) for name in document.enclosures}
        html = self._html(document, issue, sha256_of_bytes(snapshot), enclosed)
        attached = ("results.json" if document.report else "snapshot.json", snapshot)
        return _Page(html, self._pictures, self.format, self.record.definition.documents.paper, bound, attached)

    def _html(self, document: Document, issue: Issue | None, fingerprint: str, enclosed: Data) -> str:
        record = self.record
        issued = issue_data(record, document, fingerprint, self._log, issue)
        data = self._plan | {"edition": issued, "enclosed": enclosed}
        if document.report:
            new_report = issue is not None and document.name == REPORT
            data |= {"results": self._results, "process": process_data(record, self.as_approved, new_report=new_report)}
        if document.report or document.name == DECISION:
            data["later_edition"] = self.later_edition
        if document.letter:
            if issue and issue.act.kind == "decide":
                record = replace(record, acts=[*record.acts, issue.act])
            data["letter"] = letter_data(record)
        return document_html(record.state.project.folder, self.outline, document, data)

    @cached_property
    def templates(self) -> dict[str, str]:
        return own_templates(self.record.state.project.folder)

    @cached_property
    def as_approved(self) -> AsApproved | None:
        return as_approved(self.record)

    @cached_property
    def later_edition(self) -> list[str]:
        return under_the_latest(self.record)

    @cached_property
    def _plan(self) -> Data:
        return plan_data(self.record.state)

    @cached_property
    def _results(self) -> Data:
        return result_data(self.record.state, self.record.criteria, self._pictures) | {
            "corrections": corrections_in(self._log)
        }

    @cached_property
    def _log(self) -> list[AuditEntry]:
        return [entry for entry in read_log(self.record.state.project) if entry.id <= self.record.state.head.id]

    @cached_property
    def _pictures(self) -> Pictures:
        return Pictures("png" if self.format == "docx" else "svg")

    def _approved(self, name: str) -> Revision | None:
        return self.record.approved(name) if name in TITLES else None

    def _enclosure(self, name: str) -> bytes:
        if revision := self._approved(name):
            return revision.read(self.record.state.project, "pdf")
        return self.drafts([self.outline.document(name)])[0]

    def _enclosed(self, name: str, content: bytes | None, pdf: Pdf | None) -> Data:
        revision = self._approved(name)
        kind = "application/pdf" if revision else "text/html"
        address = data_address(content, kind) if content and not pdf else ""
        file = revision.path(self.record.state.project, "pdf").name if revision else f"{name}.{self.format}"
        approved = revision and {
            "number": revision.number,
            "standing": standing_words(revision),
            "sha256": revision.seal["pdf"],
            "changes": in_words(self.record.changes_since(revision), 12),
        }
        return {"pages": pdf.pages if pdf else 0, "file": file, "address": address, "revision": approved}
