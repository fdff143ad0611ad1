"""One document as HTML. Templates run in a sandbox, on plain data, with everything escaped."""

import traceback
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from string import ascii_uppercase

from jinja2 import BaseLoader, BytecodeCache, Environment, StrictUndefined, TemplateNotFound, TemplateSyntaxError
from jinja2.bccache import Bucket
from jinja2.loaders import split_template_path
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from vva import __version__
from vva.assessment.result import outcome_label
from vva.documents import assets
from vva.documents.finishing import finished
from vva.documents.outline import Document, Outline, Section
from vva.documents.plan_data import Data
from vva.support.decoding import read_text
from vva.support.errors import VvaError
from vva.support.installation import resource_folder
from vva.support.words import counted, listing, printable


def document_html(folder: Path, outline: Outline, document: Document, data: Data) -> str:
    filled = data.get("results", {}).get("offers", ())
    document = document.with_sections(lambda sections: _wanted(sections, filled))
    sections = [_numbered(s, str(number), document, outline) for number, s in enumerate(document.sections, start=1)]
    for letter, section in zip(ascii_uppercase, document.appendices, strict=False):
        named = dict.fromkeys(("label", "name"), f"Appendix {letter}")
        sections.append(_numbered(section, letter, document, outline) | named | {"appendix": True})
    outlined = document.model_dump(exclude={"sections", "appendices"}) | {"sections": sections}
    unwritten = sum(key not in data["narrative"] for key in document.narrative_keys)
    return rendered(folder, "document.html", data | {"document": outlined, "unwritten": unwritten})


def rendered(folder: Path | None, template: str, data: Data) -> str:
    """`folder` is the project whose house style applies, if there is one."""
    paper = data.get("project", {}).get("documents", {}).get("paper", "a4")
    house = {"style": Markup(assets.style_sheet(folder)), "logo": assets.logo(folder), "paper": paper}
    try:
        html = _environment(folder).get_template(template).render(data | house | {"vva_version": __version__})
    except VvaError:
        raise
    except Exception as error:
        # A template can divide by zero as well as misspell a name.
        why = f"error in a template: {error}"
        if isinstance(error, TemplateNotFound):
            why = f"there is no template '{error.name}'"
        raise VvaError(_place(error), why, "correct it, or remove the project's own copy") from error
    return finished(html, paper=paper, cautions=data.get("later_edition", ()))


def _wanted(sections: Sequence[Section], filled: Collection[str]) -> tuple[Section, ...]:
    """Without those that the results leave empty."""
    kept = (section for section in sections if (section.when or section.tables) in ("", *filled))
    return tuple(section.model_copy(update={"sections": _wanted(section.sections, filled)}) for section in kept)


def _numbered(section: Section, label: str, document: Document, outline: Outline) -> Data:
    return section.model_dump(exclude={"sections"}) | {
        "label": label,
        "name": f"section {label}",
        "anchor": f"{document.name}-{label}",
        "appendix": False,
        "prompt": outline.prompts.get(section.narrative, ""),
        "sections": [_numbered(s, f"{label}.{n}", document, outline) for n, s in enumerate(section.sections, start=1)],
    }


class _Loader(BaseLoader):
    def __init__(self, folder: Path | None) -> None:
        self.folder = folder

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        name = "/".join(split_template_path(template))
        path = assets.own_file(self.folder, name) or resource_folder("templates") / name
        if not path.is_file():
            raise TemplateNotFound(template)
        return read_text(path).text, str(path), lambda: True


class _Compiled(BytecodeCache):
    """Jinja checks each against its source, so documents can share them."""

    def __init__(self) -> None:
        self.held: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self.held.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.held[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _Compiled()


def _environment(folder: Path | None) -> SandboxedEnvironment:
    environment = SandboxedEnvironment(
        loader=_Loader(folder),
        bytecode_cache=_COMPILED,
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value,
    )
    environment.filters |= {"outcome_label": outcome_label, "counted": counted, "listing": listing}
    return environment


def _place(error: Exception) -> str:
    if isinstance(error, TemplateSyntaxError):
        return f"{error.filename}, line {error.lineno}"
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".html")]
    # An error inside one of our macros is that of the project's template that called it.
    blamed = [f for f in frames if not Path(f.filename).is_relative_to(resource_folder("templates"))] or frames
    return f"{blamed[-1].filename}, line {blamed[-1].lineno}" if blamed else "templates"
