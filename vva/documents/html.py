"""One document as HTML. Templates run in a sandbox, on plain data, with everything escaped."""

import traceback
from pathlib import Path
from string import ascii_uppercase

from jinja2 import FileSystemLoader, StrictUndefined, TemplateError, TemplateSyntaxError
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from vva import __version__
from vva.assessment.result import outcome_label
from vva.documents.markdown import narrative_html
from vva.documents.outline import Document, Outline, Section, template_folders
from vva.documents.plan_data import Data
from vva.errors import VvaError
from vva.words import counted, printable


def document_html(folder: Path, outline: Outline, document: Document, data: Data) -> str:
    sections = [_numbered(s, str(number), document, outline) for number, s in enumerate(document.sections, start=1)]
    filled = data.get("results", {}).get("appendices", {})
    appendices = (section for section in document.appendices if not section.tables or section.tables in filled)
    for letter, section in zip(ascii_uppercase, appendices, strict=False):
        sections.append(
            _numbered(section, letter, document, outline) | {"label": f"Appendix {letter}", "appendix": True}
        )
    own = {
        "document": document.model_dump(exclude={"sections", "appendices"}) | {"sections": sections},
        "unwritten": sum(key not in data["narrative"] for key in document.narrative_keys),
    }
    return rendered(folder, "document.html", data | own)


def rendered(folder: Path, template: str, data: Data) -> str:
    try:
        return _environment(folder).get_template(template).render(data | {"vva_version": __version__})
    except (TemplateError, TypeError, UnicodeError) as error:
        raise VvaError(
            _place(error), f"error in a template: {error}", "correct it, or remove the project's own copy"
        ) from error


def _numbered(section: Section, label: str, document: Document, outline: Outline) -> Data:
    return section.model_dump(exclude={"sections"}) | {
        "label": label,
        "anchor": f"{document.name}-{label}",
        "appendix": False,
        "prompt": outline.prompts.get(section.narrative, ""),
        "sections": [_numbered(s, f"{label}.{n}", document, outline) for n, s in enumerate(section.sections, start=1)],
    }


def _environment(folder: Path) -> SandboxedEnvironment:
    environment = SandboxedEnvironment(
        loader=FileSystemLoader(template_folders(folder)),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value,
    )
    environment.filters |= {"markdown": narrative_html, "outcome_label": outcome_label, "counted": counted}
    return environment


def _place(error: Exception) -> str:
    if isinstance(error, TemplateSyntaxError):
        return f"{error.filename}, line {error.lineno}"
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith((".html", ".css"))
    ]
    return f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else "templates"
