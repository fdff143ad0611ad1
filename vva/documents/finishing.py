"""What can be settled only once a whole page is written: numbers, cross-references, and the terms that it uses."""

import re
from collections.abc import Sequence

import lxml.html
from lxml.html import HtmlElement

from vva.documents.table_layout import lay_out_table

_PARSER = lxml.html.HTMLParser(huge_tree=True)
_KINDS = {"caption": "Table", "figcaption": "Figure"}


def parsed(html: str) -> HtmlElement:
    return lxml.html.document_fromstring(html, parser=_PARSER)


def finished(html: str, *, paper: str, cautions: Sequence[str] = ()) -> str:
    """The `cautions` are added here, so that a project's own outline and templates need not know of them."""
    page = parsed(html)
    for caution in reversed(cautions):
        _add_caution(page, caution)
    _drop_unused_terms(page)
    numbers = _number_exhibits(page)
    _resolve_references(page, numbers)
    for table in page.iter("table"):
        _drop_empty_columns(table)
        lay_out_table(table, paper)
    return str(lxml.html.tostring(page, encoding="unicode", doctype="<!DOCTYPE html>"))


def _add_caution(page: HtmlElement, text: str) -> None:
    """After the first paragraph of the summary or the letter, or else before everything."""
    caution = page.makeelement("p", {"class": "caution", "style": "display: block !important"})
    lead = page.makeelement("strong")
    lead.text, colon, rest = text.partition(":")
    lead.tail = colon + rest
    caution.append(lead)
    if opening := page.xpath("//section[contains(@class, 'summary')]/p | //body[contains(@class, 'letter')]/p"):
        opening[0].addnext(caution)
    else:
        page.body.insert(0, caution)


def _drop_unused_terms(page: HtmlElement) -> None:
    """A row of a list of terms stays only if its term is in the text, or in the explanation of one that is."""
    rows = page.xpath("//table[contains(@class, 'if-used')]//tr")
    text = " ".join(page.xpath("//body//text()[not(ancestor::table[contains(@class, 'if-used')])]"))

    def is_used(row: HtmlElement) -> bool:
        term = row[0].text_content()
        flags = re.IGNORECASE if len(term) > 3 and term[1:].islower() else 0
        return bool(re.search(rf"(?<![^\W\d]|&){re.escape(term)}s?(?![^\W\d]|&)", text, flags))

    text += " ".join(row[-1].text_content() for row in rows if is_used(row))
    for row in [row for row in rows if not is_used(row)]:
        row.drop_tree()


def _drop_empty_columns(table: HtmlElement) -> None:
    """Such as reasons that nobody gave. A user's own table stays as it is."""
    headings, rows = table.findall("thead/tr/th"), table.findall("tbody/tr")
    if table.xpath("ancestor::*[@class='narrative']") or not rows or any(len(row) != len(headings) for row in rows):
        return
    for column in list(zip(headings, *rows, strict=True)):
        if not any(cell.text_content().strip() for cell in column[1:]):
            for cell in column:
                cell.drop_tree()


def _number_exhibits(page: HtmlElement) -> dict[HtmlElement, int]:
    numbers: dict[HtmlElement, int] = {}
    for tag, kind in _KINDS.items():
        number = 0
        for caption in list(page.iter(tag)):
            if "uncaptioned" in caption.getparent().classes:
                caption.drop_tree()
                continue
            number += 1
            label = caption.makeelement("span", {"class": "label"})
            label.text, label.tail, caption.text = f"{kind} {number}.", f" {caption.text or ''}", None
            caption.insert(0, label)
            numbers[caption] = number
    return numbers


def _resolve_references(page: HtmlElement, numbers: dict[HtmlElement, int]) -> None:
    """A link of class `ref` names the section that it leads to, or the exhibits there. Its own text is the fallback."""
    targets = {element.get("id"): element for element in reversed(page.xpath("//*[@id]"))}
    for link in page.xpath("//a[contains(@class, 'ref')]"):
        name = link.get("href", "")[1:]
        target = targets.get(name)
        if target is None:
            link.text = link.text or ("" if len(link) else f"[{name.removeprefix('own-')}: not in this document]")
            link.drop_tag()
        elif not (name.startswith("own-") and link.text_content()):
            inside = {kind: [numbers[c] for c in target.iter(tag) if c in numbers] for tag, kind in _KINDS.items()}
            exhibits = " and ".join(_span(kind, found) for kind, found in inside.items() if found)
            link.text = target.get("data-name") or exhibits or link.text


def _span(kind: str, numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return f"{kind}\xa0{numbers[0]}"
    return f"{kind}s\xa0{numbers[0]} {'and' if len(numbers) == 2 else 'to'} {numbers[-1]}"
