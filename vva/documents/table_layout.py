"""The widths of a table's columns, and whether it needs a landscape page.

Fixed widths cannot overflow the page, serve Word as well as PDF, and spare WeasyPrint its slowest step.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache

from lxml.html import HtmlElement

from vva.documents.fonts import font_folder

# The width of the text, in points: upright and on its side.
TEXT_WIDTHS = {"a4": (482, 728), "letter": (499, 679)}
_FONT_PT, _PADDING_PT, _BOLD = 7.5, 9.5, 1.14
# A cell up to this wide, such as a value with its interval, should stay on one line; a longer word may be broken.
_WHOLE_PT, _WORD_PT = 125, 110
_TERMS = (24.0, 76.0)


def lay_out_table(table: HtmlElement, paper: str) -> None:
    rows = [[cell for cell in row if cell.tag in ("td", "th")] for row in table.iter("tr")]
    count = max(map(len, rows), default=0)
    _lift_caption(table)
    if len(rows) <= 13 and len(table.text_content()) < 2500:
        table.classes.add("short")
    if not count or table.find("colgroup") is not None:
        return
    widths: Sequence[float] = _TERMS
    if "terms" not in table.classes or count != len(_TERMS):
        # The names under the outcomes of a grid can break at their hyphens.
        longest = _WORD_PT / 2 if "grid" in table.classes else _WORD_PT
        needs = [_needs([row[column] for row in rows if len(row) == count], longest) for column in range(count)]
        upright, sideways = TEXT_WIDTHS[paper]
        least, whole = sum(need[0] for need in needs), sum(need[1] for need in needs)
        wide = least > upright or (count > 7 and whole > 1.2 * upright)
        widths = _shared(needs, sideways if wide else upright)
        if wide:
            _turn(table)
        if least > sideways:
            table.classes.add("dense")
    group = table.makeelement("colgroup")
    group.extend(table.makeelement("col", {"style": f"width: {100 * width / sum(widths):.1f}%"}) for width in widths)
    table.insert(0, group)


def _lift_caption(table: HtmlElement) -> None:
    """WeasyPrint does not count a caption's height, and so would let the table run into the footer."""
    if (caption := table.find("caption")) is not None:
        caption.tag, caption.tail = "p", None
        caption.set("class", "caption")
        table.addprevious(caption)


def _needs(cells: Sequence[HtmlElement], longest: float) -> tuple[float, float, float]:
    """The least width, that at which short cells are not broken, and that at which none is."""
    least = whole = full = 0.0
    for cell in cells:
        factor = _BOLD if cell.tag == "th" or cell.find("span") is not None or cell.find("strong") is not None else 1
        for line in _lines(cell):
            width = factor * _width(line)
            is_outcome = cell.find("span") is not None and line[:1] in "✓✗○?–"
            unbroken = width if is_outcome else factor * max(map(_width, line.split(" ")))
            least, full = max(least, min(unbroken, longest)), max(full, width)
            whole = max(whole, min(width, longest + _WHOLE_PT - _WORD_PT) if cell.tag == "td" else 0)
    return least + _PADDING_PT, max(least, whole) + _PADDING_PT, full + _PADDING_PT


def _lines(cell: HtmlElement) -> list[str]:
    lines = [cell.text or ""]
    for child in cell:
        if child.tag == "br":
            lines.append("")
        lines[-1] += child.text_content() + (child.tail or "")
    return [" ".join(line.split()) for line in lines]


def _shared(needs: Sequence[tuple[float, float, float]], available: float) -> list[float]:
    """Each column gets the most that all can have; what is left goes to those that would like more."""
    levels = list(zip(*needs, strict=True))
    fitting = [index for index, level in enumerate(levels) if sum(level) <= available]
    if not fitting or fitting[-1] == 2:
        return list(levels[2 if fitting else 0])
    widths, wished = list(levels[fitting[-1]]), levels[fitting[-1] + 1]
    for _ in range(4):
        # By the square root, so that one long text does not starve its neighbours.
        weights = [math.sqrt(max(wish - width, 0)) for wish, width in zip(wished, widths, strict=True)]
        spare = (available - sum(widths)) / (sum(weights) or 1)
        columns = zip(wished, widths, weights, strict=True)
        widths = [min(wish, width + spare * weight) for wish, width, weight in columns]
    return widths


def _turn(table: HtmlElement) -> None:
    """Its note goes with it, and so does a heading that would otherwise be left alone at the foot of a page."""
    table.classes.add("wide")
    after, before = table.getnext(), table.getprevious()
    if after is not None and "note" in after.classes:
        after.classes.add("wide")
    while before is not None and (before.tag in ("h1", "h2", "h3", "h4") or {"lead", "caption"} & set(before.classes)):
        before.classes.add("wide")
        before = before.getprevious()


@lru_cache(maxsize=2**16)
def _width(text: str) -> float:
    advances = _advances()
    return _FONT_PT * sum(advances.get(ord(character), 1.0) for character in text[:400])


@cache
def _advances() -> dict[int, float]:
    from fontTools.ttLib import TTFont

    with TTFont(font_folder() / "DejaVuSans.ttf", lazy=True) as font:
        metrics, size = font["hmtx"], font["head"].unitsPerEm
        return {code: metrics[glyph][0] / size for code, glyph in font.getBestCmap().items()}
