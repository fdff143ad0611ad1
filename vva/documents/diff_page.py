"""What changed, as a page to print."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from pathlib import Path

from vva.documents.html import rendered
from vva.documents.pdf import lay_out
from vva.process.changes import Comparison
from vva.process.revisions import require_outside_issued
from vva.project.state import ProjectState
from vva.support.errors import VvaError
from vva.support.files import write_file


def write_diff(state: ProjectState, comparisons: Sequence[Comparison], out: Path) -> None:
    if out.suffix.lower() not in (".pdf", ".html"):
        raise VvaError(out, "the page is written as PDF or HTML", "give the file the ending .pdf or .html")
    require_outside_issued(state.project, out)
    project = state.definition.model_dump(include={"name", "synthetic", "documents"})
    data = {"project": project, "comparisons": list(map(_shown, comparisons)), "date": state.head.at[:10]}
    html = rendered(state.project.folder, "diff.html", data)
    write_file(out, lay_out(html, {}).content if out.suffix.lower() == ".pdf" else html.encode())


def _shown(comparison: Comparison) -> dict[str, object]:
    rows = [{"what": d.what, "parts": list(_marked(d.before or "", d.after or ""))} for d in comparison.differences]
    return {"title": comparison.title, "before": comparison.before, "after": comparison.after, "rows": rows}


def _marked(before: str, after: str) -> Iterator[tuple[bool, str, str]]:
    """Stretch by stretch: whether it is the same, and its text on each side."""
    old, new = (re.findall(r"\S+\s*|\s+", text) for text in (before, after))
    for tag, i, j, k, m in SequenceMatcher(None, old, new).get_opcodes():
        yield tag == "equal", "".join(old[i:j]), "".join(new[k:m])
