"""What surrounds the text of a Word document: styles, paper, running heads, and the file itself."""

import io
import zipfile
from datetime import datetime
from typing import Any

import docx
from docx.enum.section import WD_ORIENT, WD_SECTION
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from lxml.html import HtmlElement

from vva.documents.word.runs import add_field

_PAPER_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
_NAVY = RGBColor(0x14, 0x37, 0x5A)
_HEADINGS = {"Heading 1": 14, "Heading 2": 11.5, "Heading 3": 10.5, "Heading 4": 10}
_SIZES = {"Title": 26, "Subtitle": 14, **_HEADINGS, "Caption": 8.5}
_OWN_STYLES = {"Table Text": 7, "Note": 8, "Header": 8, "Footer": 8, "TOC 1": 9.5, "TOC 2": 9.5, "Front Heading": 14}


def new_document(page: HtmlElement, paper: str) -> Any:
    document = docx.Document()
    _style(document.styles)
    section = document.sections[0]
    section.page_width, section.page_height = map(Mm, _PAPER_MM[paper])
    section.left_margin = section.right_margin = Mm(20)
    section.top_margin = section.bottom_margin = Mm(26)

    def running(name: str) -> str:
        return " ".join(" ".join(found.text_content() for found in page.find_class(name)[:1]).split())

    header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
    header.add_run(" · ".join(filter(None, (running("watermark"), running("banner"))))).bold = True
    header.add_run(f"\n{running('document-title')} · {running('header')}")
    footer.add_run(f"{running('footer')} · Page ")
    add_field(footer, "PAGE", "1")
    footer.add_run(f"\n{running('marking')}").bold = True
    header.alignment = footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    named = {meta.get("name"): meta.get("content") for meta in page.iter("meta")}
    properties = document.core_properties
    properties.title, properties.author = (page.findtext(".//title") or "")[:255], (named.get("author") or "")[:255]
    properties.comments = properties.last_modified_by = ""
    if dated := named.get("dcterms.created"):
        properties.created = properties.modified = datetime.fromisoformat(dated)
    return document


def turn_to(document: Any, *, landscape: bool) -> bool:
    """Starts a new section if the page must turn, and says whether it did."""
    last = document.sections[-1]
    if (last.orientation == WD_ORIENT.LANDSCAPE) == landscape:
        return False
    width, height = last.page_height, last.page_width
    section = document.add_section(WD_SECTION.NEW_PAGE)
    section.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = width, height
    return True


def text_width(document: Any) -> int:
    section = document.sections[-1]
    return int(section.page_width - section.left_margin - section.right_margin)


def saved(document: Any) -> bytes:
    """Without the clock's time on its parts, so that one record gives one file."""
    written, content = io.BytesIO(), io.BytesIO()
    document.save(written)
    with zipfile.ZipFile(written) as parts, zipfile.ZipFile(content, "w") as archive:
        for name in parts.namelist():
            archive.writestr(zipfile.ZipInfo(name), parts.read(name), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _style(styles: Any) -> None:
    styles["Normal"].font.name, styles["Normal"].font.size = "Calibri", Pt(10.5)
    styles["Normal"].paragraph_format.space_after = Pt(6)
    language = OxmlElement("w:lang", {qn("w:val"): "en-GB"})
    styles["Normal"].element.get_or_add_rPr().append(language)
    for name, size in (_SIZES | _OWN_STYLES).items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        styles[name].font.size = Pt(size)
        if name in _SIZES or name == "Front Heading":
            styles[name].font.color.rgb, styles[name].font.italic = _NAVY, False
    for name in ("Table Text", "TOC 1", "TOC 2"):
        styles[name].paragraph_format.space_after = Pt(1)
    styles["Front Heading"].font.bold = styles["TOC 1"].font.bold = True
    styles["TOC 2"].paragraph_format.left_indent = Mm(6)
    styles["Caption"].paragraph_format.space_before = Pt(8)
