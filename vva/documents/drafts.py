"""Writing drafts of a project's documents."""

from collections.abc import Callable, Sequence
from pathlib import Path

from vva.assessment.assess import assess
from vva.documents.outline import read_outline
from vva.documents.pdf import require_weasyprint
from vva.documents.rendering import Format, Renderer
from vva.documents.unchanged import remember, unchanged
from vva.process.proceedings import proceedings_of
from vva.process.revisions import require_outside_issued
from vva.project.database import Project
from vva.project.state import read_state
from vva.support.files import write_file


def write_documents(
    project: Project,
    *,
    out: Path | None = None,
    names: Sequence[str] = (),
    format: Format = "pdf",
    progress: Callable[[str], None] = lambda title: None,
) -> list[Path]:
    """By default all but the letters.

    Assesses first if a report needs it, and writes nothing until all are rendered.
    """
    outline, out = read_outline(project.folder), out or project.folder / "documents"
    require_outside_issued(project, out)
    named = [outline.document(name).name for name in names]
    wanted = [document for document in outline.documents if (document.name in named if named else not document.letter)]
    state = assess(project) if any(document.report for document in wanted) else read_state(project)
    renderer = Renderer(proceedings_of(state), outline, progress, format)
    paths = {document.name: out / f"{document.name}.{format}" for document in wanted}
    inputs = {document.name: renderer.inputs(document) for document in wanted}
    renderer.done = {name: content for name, path in paths.items() if (content := unchanged(path, inputs[name]))}
    if due := [document for document in wanted if document.name not in renderer.done]:
        if format == "pdf":
            require_weasyprint()
        for document, content in zip(due, renderer.drafts(due), strict=True):
            write_file(paths[document.name], content)
            remember(inputs[document.name], content)
    return list(paths.values())
