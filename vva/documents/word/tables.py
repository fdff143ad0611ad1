"""A table as a Word table, with its widths and a heading row that repeats."""

import re
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from lxml.html import HtmlElement

from vva.documents.word.frame import text_width
from vva.documents.word.runs import add_text

_ALIGNMENTS = {"right": WD_ALIGN_PARAGRAPH.RIGHT, "center": WD_ALIGN_PARAGRAPH.CENTER}
_FILLS = {"pass": "E0F0E4", "fail": "F4C7BD", "null": "FDF0C8", "review": "FDF0C8", "not-assessed": "ECECEC"}


def add_table(document: Any, source: HtmlElement) -> None:
    widths = (re.search(r"[\d.]+", column.get("style", "")) for column in source.iter("col"))
    shares = [float(width[0]) for width in widths if width]
    rows = [(row, [cell for cell in row if cell.tag in ("td", "th")]) for row in source.iter("tr")]
    count = max((len(cells) for _, cells in rows), default=0)
    if not count:
        return
    shares = shares if len(shares) == count else [1.0] * count
    table = document.add_table(0, count, "Table Grid")
    table.autofit = False
    for column, share in zip(table.columns, shares, strict=True):
        column.width = round(text_width(document) * share / sum(shares))
    # By its id, since looking a style up by name for every cell is slow.
    style = document.styles["Table Text"].style_id
    for row, cells in rows:
        added, heading = table.add_row(), row.getparent().tag == "thead"
        if heading:
            added._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        targets = added.cells
        if len(cells) == 1 < count:
            targets[0].merge(targets[-1])
        for cell, target in zip(cells, targets, strict=False):
            paragraph = target.paragraphs[0]
            paragraph._p.style = style
            if aligned := _ALIGNMENTS.get(cell.get("style", "").removeprefix("text-align:")):
                paragraph.alignment = aligned
            add_text(paragraph, cell)
            if fill := "E6ECF2" if heading else _FILLS.get(cell.get("class", "")):
                target._tc.get_or_add_tcPr().append(OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): fill}))
