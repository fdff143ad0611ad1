"""The text inside one paragraph of a Word document."""

import base64
import io
import re
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm
from lxml.html import HtmlElement

_TAGS = {"bold": ("strong", "b", "th"), "italic": ("em", "i"), "strike": ("del",), "underline": ("ins",)}
_EMPHASIS = {tag: emphasis for emphasis, tags in _TAGS.items() for tag in tags}
_LABEL = re.compile(r"(Table|Figure) (\d+)\.")
_PICTURE = re.compile(r"data:image/(?:png|jpeg);base64,")
BLOCKS = {"p", "div", "section", "header", "nav", "figure", "table", "ul", "ol", "pre", "blockquote", "hr"}
BLOCKS |= {f"h{level}" for level in range(1, 7)}


def add_text(paragraph: Any, element: HtmlElement, emphasis: frozenset[str] = frozenset()) -> None:
    """All but the blocks inside it, which the caller adds."""
    if element.tag in _EMPHASIS or "outcome" in element.classes:
        emphasis |= {_EMPHASIS.get(element.tag, "bold")}
    _add_run(paragraph, element.text, emphasis)
    for child in element:
        label = _LABEL.fullmatch(child.text or "") if child.get("class") == "label" else None
        if child.tag == "br":
            paragraph.add_run().add_break()
        elif child.tag == "img":
            add_picture(paragraph, child, Mm(150))
        elif label:
            paragraph.add_run(f"{label[1]} ")
            add_field(paragraph, f"SEQ {label[1]} \\* ARABIC", label[2])
            paragraph.add_run(".")
        elif isinstance(child.tag, str) and child.tag not in BLOCKS:
            add_text(paragraph, child, emphasis)
        _add_run(paragraph, child.tail, emphasis)


def add_picture(paragraph: Any, image: HtmlElement, widest: int, tallest: int = Mm(200)) -> None:
    """Only what the page itself holds: no address is ever followed."""
    if found := _PICTURE.match(image.get("src", "")):
        shape = paragraph.add_run().add_picture(io.BytesIO(base64.b64decode(image.get("src")[found.end() :])))
        scale = min(1, widest / shape.width, tallest / shape.height)
        shape.width, shape.height = round(shape.width * scale), round(shape.height * scale)
        shape._inline.docPr.set("descr", image.get("alt", ""))


def add_field(paragraph: Any, instruction: str, shown: str) -> None:
    open_field(paragraph, instruction)
    paragraph.add_run(shown)
    close_field(paragraph)


def open_field(paragraph: Any, instruction: str) -> None:
    code = OxmlElement("w:instrText", {qn("xml:space"): "preserve"})
    code.text = f" {instruction} "
    for part in (_mark("begin"), code, _mark("separate")):
        paragraph.add_run().element.append(part)


def close_field(paragraph: Any) -> None:
    paragraph.add_run().element.append(_mark("end"))


def _mark(kind: str) -> Any:
    return OxmlElement("w:fldChar", {qn("w:fldCharType"): kind})


def _add_run(paragraph: Any, text: str | None, emphasis: frozenset[str]) -> None:
    text = re.sub(r"[ \t\r\n]+", " ", text or "")
    if text.startswith(" ") and paragraph.text[-1:] in ("", " ", "\n"):
        text = text[1:]
    if text:
        font = paragraph.add_run(text).font
        for name in emphasis:
            setattr(font, name, True)
