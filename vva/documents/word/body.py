"""Walking a finished page, block by block, into a Word document."""

from dataclasses import dataclass
from typing import Any

from docx.shared import Mm
from lxml.html import HtmlElement

from vva.documents.finishing import parsed
from vva.documents.word.frame import new_document, saved, text_width, turn_to
from vva.documents.word.runs import BLOCKS, add_picture, add_text, close_field, open_field
from vva.documents.word.tables import add_table

_STYLES = {"kind": "Title", "name": "Subtitle", "caption": "Caption", "note": "Note", "label": "Note"}
_STYLES |= {"choice": "Heading 4", "missing": "Intense Quote", "caution": "Intense Quote"}
_LEFT_OUT = {"running", "watermark", "placeholder"}


def word_document(html: str, *, paper: str) -> bytes:
    page = parsed(html)
    writer = _Writer(new_document(page, paper))
    writer.children(page.body)
    return saved(writer.document)


@dataclass
class _Writer:
    document: Any
    new_page: bool = False
    in_appendices: bool = False

    def children(self, element: HtmlElement) -> None:
        blocks = [child for child in element if child.tag in BLOCKS]
        inline = (child.text_content() for child in element if child not in blocks and isinstance(child.tag, str))
        loose = (element.text, *(child.tail for child in element), *inline)
        if any(text and text.strip() for text in loose):
            add_text(self.paragraph(element), element)
        for child in blocks:
            if _LEFT_OUT.isdisjoint(child.classes):
                self.block(child)

    def block(self, element: HtmlElement) -> None:
        tag, classes = element.tag, set(element.classes)
        self.new_page |= tag == "nav" or "front" in classes or ("appendix" in classes and not self.in_appendices)
        self.in_appendices |= "appendix" in classes
        if tag == "table":
            self.table(element)
        elif tag == "figure":
            self.figure(element)
        elif tag == "nav":
            self.contents(element)
        elif tag in ("ul", "ol"):
            self.items(element, depth=1)
        elif tag == "pre":
            self.paragraph(element).add_run(element.text_content().rstrip()).font.name = "Consolas"
        elif tag == "p" and "logo" in classes:
            add_picture(self.paragraph(element), element[0], Mm(70), Mm(25))
        elif tag == "p":
            style = next((_STYLES[name] for name in _STYLES if name in classes), None)
            add_text(self.paragraph(element, style), element)
        elif tag[0] == "h" and tag[1].isdigit():
            add_text(self.paragraph(element, f"Heading {tag[1]}"), element)
        else:
            self.children(element)
        self.new_page |= "summary" in classes

    def paragraph(self, element: HtmlElement, style: str | None = None) -> Any:
        turned = turn_to(self.document, landscape="wide" in element.classes)
        paragraph = self.document.add_paragraph(style=style)
        if self.new_page and not turned:
            paragraph.paragraph_format.page_break_before = True
        if "caption" in element.classes:
            paragraph.paragraph_format.keep_with_next = True
        self.new_page = False
        return paragraph

    def table(self, element: HtmlElement) -> None:
        turn_to(self.document, landscape="wide" in element.classes)
        add_table(self.document, element)
        after = element.getnext()
        if after is None or "note" not in after.classes:
            # Word would join two tables that touch.
            self.paragraph(element, "Table Text")

    def figure(self, element: HtmlElement) -> None:
        for image in element.iter("img"):
            paragraph = self.paragraph(element)
            paragraph.paragraph_format.keep_with_next = True
            add_picture(paragraph, image, text_width(self.document))
        for caption in element.iter("figcaption"):
            add_text(self.paragraph(element, "Caption"), caption)

    def items(self, element: HtmlElement, depth: int) -> None:
        level = f" {min(depth, 3)}" if depth > 1 else ""
        for number, item in enumerate(element.iterchildren("li"), start=int(element.get("start") or 1)):
            # Word's own numbering would run on from one list to the next.
            paragraph = self.paragraph(item, ("List Bullet" if element.tag == "ul" else "List") + level)
            paragraph.add_run(f"{number}. " if element.tag == "ol" else "")
            add_text(paragraph, item)
            for child in (child for child in item if child.tag in BLOCKS):
                if child.tag == "p" and child is item[0]:
                    add_text(paragraph, child)
                elif child.tag in ("ul", "ol"):
                    self.items(child, depth + 1)
                else:
                    self.block(child)

    def contents(self, element: HtmlElement) -> None:
        """A field, which Word fills with page numbers when it is updated."""
        paragraph = self.paragraph(element, "Front Heading")
        paragraph.add_run("Contents")
        links = list(element.iter("a"))
        for link in links:
            paragraph = self.paragraph(link, "TOC 2" if "level-2" in link.classes else "TOC 1")
            if link is links[0]:
                open_field(paragraph, 'TOC \\o "1-2" \\h')
            add_text(paragraph, link)
        if links:
            close_field(paragraph)
