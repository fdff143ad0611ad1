"""The documents' outline, which is data: `templates/outline.yaml`, or a project's own."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from string import ascii_uppercase
from typing import Annotated

from pydantic import Field, StringConstraints

from vva.documents.assets import own_file
from vva.project.consistency import unknown
from vva.project.fields import Entry, Filled, Text
from vva.project.validation import validated
from vva.project.yaml_file import YamlFile, read_yaml
from vva.support.errors import VvaError, refuse
from vva.support.files import sha256_of
from vva.support.installation import resource_folder


class Section(Entry):
    title: Filled
    narrative: Text = ""
    template: Text = ""
    encloses: Text = ""
    tables: Text = ""
    when: Text = ""
    sections: tuple["Section", ...] = ()

    def walk(self) -> Iterator["Section"]:
        yield self
        for section in self.sections:
            yield from section.walk()


class Document(Entry):
    name: Annotated[str, StringConstraints(pattern=r"^[a-z0-9-]+$")]
    title: Filled
    purpose: Filled
    summary: Text = ""
    report: bool = False
    letter: bool = False
    to: Text = ""
    sections: tuple[Section, ...]
    appendices: tuple[Section, ...] = ()

    def walk(self) -> Iterator[Section]:
        for section in (*self.sections, *self.appendices):
            yield from section.walk()

    def with_sections(self, change: Callable[[tuple[Section, ...]], tuple[Section, ...]]) -> "Document":
        return self.model_copy(update={"sections": change(self.sections), "appendices": change(self.appendices)})

    @property
    def narrative_keys(self) -> list[str]:
        return [section.narrative for section in self.walk() if section.narrative]

    @property
    def labels(self) -> list[str]:
        """The number of each section and the letter of each appendix, with those of their subsections."""

        def under(label: str, section: Section) -> Iterator[str]:
            yield label
            for number, inner in enumerate(section.sections, start=1):
                yield from under(f"{label}.{number}", inner)

        tops = [*enumerate(self.sections, start=1), *zip(ascii_uppercase, self.appendices, strict=False)]
        return [label for top, section in tops for label in under(str(top), section)]

    @property
    def enclosures(self) -> list[str]:
        return [section.encloses for section in self.walk() if section.encloses]


class Amendment(Entry):
    """Changes the section with this title, in one `document` or in all that have it."""

    section: Filled
    document: Text = ""
    omit: bool = False
    becomes: Section | None = None
    followed_by: Section | None = None

    def applied(self, sections: tuple[Section, ...]) -> tuple[Section, ...]:
        amended: list[Section] = []
        for section in sections:
            if section.title.casefold() == self.section.casefold():
                amended += filter(None, (None if self.omit else self.becomes or section, self.followed_by))
            else:
                amended.append(section.model_copy(update={"sections": self.applied(section.sections)}))
        return tuple(amended)


class Outline(Entry):
    """`prompts` says what belongs under each narrative key. `shared` only holds YAML anchors."""

    prompts: dict[str, Text] = Field(default_factory=dict)
    shared: tuple[Section, ...] = ()
    documents: tuple[Document, ...] = ()
    amend: tuple[Amendment, ...] = ()

    def document(self, name: str) -> Document:
        known = {document.name: document for document in self.documents}
        refuse(unknown("document", name, known, "DOCUMENT"))
        return known[name]


def own_templates(project_folder: Path) -> dict[str, str]:
    """The hash of each file with which the project overrides what ships."""
    folder = project_folder / "templates"
    # In a checkout, the folder that ships may be the project's own.
    files = [] if folder.resolve() == resource_folder("templates") else sorted(folder.rglob("[!.]*"))
    return {
        path.relative_to(folder).as_posix(): sha256_of(path)
        for path in files
        if path.is_file() and path.resolve().is_relative_to(project_folder.resolve())
    }


def read_outline(project_folder: Path) -> Outline:
    """A project's own prompts and documents take the place of those of the same name, and the rest are kept."""
    prompts: dict[str, str] = {}
    documents: dict[str, tuple[Document, str]] = {}
    for path in filter(None, (resource_folder("templates") / "outline.yaml", own_file(project_folder, "outline.yaml"))):
        file, given = _shipped(path) if path.parent == resource_folder("templates") else _read(path)
        prompts |= given.prompts
        documents |= {d.name: (d, file.where(("documents", index))) for index, d in enumerate(given.documents)}
        for index, amendment in enumerate(given.amend):
            so_far = {name: document for name, (document, _) in documents.items()}
            documents |= _amended(so_far, amendment, file.where(("amend", index)))
    outline = Outline(prompts=prompts, documents=tuple(document for document, _ in documents.values()))
    for index, (document, where) in enumerate(documents.values()):
        refuse(problem for key in document.narrative_keys for problem in unknown("prompt", key, outline.prompts, where))
        earlier = {other.name for other in outline.documents[:index] if document.report or not other.report}
        for name in (section.template for section in document.walk() if section.template):
            if not (name in _shipped_sections() or own_file(project_folder, f"sections/{name}.html")):
                raise VvaError(where, f"there is no template '{name}'", f"write templates/sections/{name}.html")
        if later := set(document.enclosures) - earlier:
            hint = "a document encloses only one listed before it, and a plan encloses no report"
            raise VvaError(where, f"{document.name} cannot enclose '{later.pop()}'", hint)
    return outline


def _amended(documents: dict[str, Document], amendment: Amendment, where: str) -> dict[str, tuple[Document, str]]:
    if amendment.document:
        refuse(unknown("document", amendment.document, documents, where))
    chosen = [document for name, document in documents.items() if amendment.document in ("", name)]
    titles = {section.title.casefold(): section.title for document in chosen for section in document.walk()}
    if amendment.section.casefold() not in titles:
        refuse(unknown("section", amendment.section, list(titles.values()), where))
    return {document.name: (document.with_sections(amendment.applied), where) for document in chosen}


def _read(path: Path) -> tuple[YamlFile, Outline]:
    file = read_yaml(path)
    return file, validated(Outline, file.data or {}, file.where)


_shipped = cache(_read)


@cache
def _shipped_sections() -> set[str]:
    folder = resource_folder("templates") / "sections"
    return {path.relative_to(folder).with_suffix("").as_posix() for path in folder.rglob("*.html")}
