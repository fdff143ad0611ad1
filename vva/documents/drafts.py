"""Writing drafts of a project's documents, but for those on disk that are exactly what would be written again."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from vva.assessment.assess import assess
from vva.documents.outline import read_outline
from vva.documents.pdf import require_weasyprint
from vva.documents.rendering import Format, Renderer
from vva.process.proceedings import proceedings_of
from vva.process.revisions import require_outside_issued
from vva.project.database import Project
from vva.project.state import read_state
from vva.support.digests import sha256_of_bytes
from vva.support.files import write_file


def write_documents(
    project: Project,
    *,
    out: Path | None = None,
    names: Sequence[str] = (),
    format: Format = "pdf",
    progress: Callable[[str], None] = lambda title: None,
) -> list[Path]:
    """By default all but the letters. Assesses first if a report needs it; writes nothing until all are rendered."""
    outline, out = read_outline(project.folder), out or project.folder / "documents"
    require_outside_issued(project, out)
    named = [outline.document(name).name for name in names]
    wanted = [document for document in outline.documents if (document.name in named if named else not document.letter)]
    state = assess(project) if any(document.report for document in wanted) else read_state(project)
    renderer = Renderer(proceedings_of(state), outline, progress, format)
    paths = {document.name: out / f"{document.name}.{format}" for document in wanted}
    inputs = {document.name: renderer.inputs(document) for document in wanted}
    renderer.done = {name: content for name, path in paths.items() if (content := _unchanged(path, inputs[name]))}
    if due := [document for document in wanted if document.name not in renderer.done]:
        if format == "pdf":
            require_weasyprint()
        for document, content in zip(due, renderer.drafts(due), strict=True):
            write_file(paths[document.name], content)
            _remember(inputs[document.name], content)
    return list(paths.values())


def _unchanged(path: Path, inputs: str) -> bytes | None:
    """The file's content, if it was made from these `inputs` and has not been touched since."""
    with suppress(OSError, ValueError):
        remembered, content = _note(inputs).read_text(), path.read_bytes()
        return content if sha256_of_bytes(content) == remembered else None
    return None


def _remember(inputs: str, content: bytes) -> None:
    """Only its hash, in the user's cache."""
    with suppress(OSError):
        _note(inputs).parent.mkdir(parents=True, exist_ok=True)
        _note(inputs).write_text(sha256_of_bytes(content))


def _note(inputs: str) -> Path:
    return user_cache_path("vva", appauthor=False) / "drafts" / inputs
