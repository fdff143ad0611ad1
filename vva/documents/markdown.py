"""Users' narrative as HTML. Any HTML in it stays text, and it can embed only the images that the project holds."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import PurePosixPath
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.rules_block.table import escapedSplit
from markdown_it.token import Token
from markupsafe import Markup

from vva.support.words import printable

_PARSER = MarkdownIt("commonmark", {"html": False}).enable("table")
_CAPTION = re.compile(r"Table:\s+(?P<text>.+?)(\s*\{#(?P<label>[\w-]+)\})?", re.DOTALL)
_FIGURE = Markup('<figure id="own-{}" class="own"><img src="{}" alt="{}"><figcaption>{}</figcaption></figure>')


def image_names(text: str) -> list[str]:
    children = (child for token in _PARSER.parse(printable(text)) for child in token.children or ())
    return list(dict.fromkeys(_name(child) for child in children if child.type == "image"))


def slips(narrative: Mapping[str, str]) -> Iterator[str]:
    """What Markdown would drop or could not resolve, in any section."""
    parsed = {section: _PARSER.parse(printable(text)) for section, text in narrative.items()}
    inline = {section: [t for t in tokens if t.type == "inline"] for section, tokens in parsed.items()}
    every = [token for tokens in inline.values() for token in tokens]
    labels = [found["label"] or "" for token in every if (found := _CAPTION.fullmatch(token.content))]
    labels += [PurePosixPath(name).stem for text in narrative.values() for name in image_names(text)]
    for section, tokens in parsed.items():
        lines, columns = printable(narrative[section]).split("\n"), 0
        for before, token in pairwise(tokens):
            if token.type == "tr_open" and token.map:
                row = lines[token.map[0]].strip()
                cells = len(escapedSplit(row.removeprefix("|").removesuffix("|")))
                columns = cells if before.type == "thead_open" else columns
                if cells > columns:
                    why = f"a table in {section} has {columns} columns, so the end of the row '{row[:80]}' is not shown"
                    yield f"{why}; write \\| for a bar inside a cell"
        for link in (child for token in inline[section] for child in token.children or () if child.type == "link_open"):
            target = unquote(str(link.attrGet("href")))
            if target.startswith("#") and _label(target[1:]) not in map(_label, labels):
                yield f"{section} refers to '{target[:80]}', and no figure or table has that label"


def narrative_html(text: str, images: Mapping[str, str]) -> Markup:
    """`images` holds the data address of each picture, by the name that the text gives it."""
    tokens = list(_with_exhibits(_PARSER.parse(printable(text)), images))
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):
            # Below the outline's own levels, and so out of the contents and bookmarks.
            token.tag = f"h{min(6, int(token.tag[1]) + 3)}"
        if token.children:
            token.children = [_inline(child, images) for child in _with_products(token.children)]
    return Markup(_PARSER.renderer.render(tokens, _PARSER.options, {}))


def _with_exhibits(tokens: Sequence[Token], images: Mapping[str, str]) -> Iterator[Token]:
    """A picture on a line of its own is a figure. 'Table: caption' just before a table is its caption."""
    index = 0
    while index < len(tokens):
        token = tokens[index]
        inside = (tokens[index + 1].children or []) if token.type == "paragraph_open" else []
        caption = _CAPTION.fullmatch(tokens[index + 1].content) if inside else None
        if len(inside) == 1 and inside[0].type == "image" and (name := _name(inside[0])) in images:
            title = inside[0].content or name
            yield _html(_FIGURE.format(_label(PurePosixPath(name).stem), images[name], title, title))
            index += 3
        elif caption and [later.type for later in tokens[index + 3 : index + 4]] == ["table_open"]:
            anchor = Markup(' id="own-{}"').format(_label(caption["label"])) if caption["label"] else ""
            yield _html(Markup("<table{}><caption>{}</caption>").format(anchor, caption["text"]))
            index += 4
        else:
            yield token
            index += 1


def _with_products(tokens: list[Token]) -> list[Token]:
    """The stars of 2*3*4 or x**2 + y**2 are arithmetic, not emphasis."""
    opened, stars = [], set()
    for index, token in enumerate(tokens):
        if token.markup.startswith("*") and token.nesting == 1:
            opened.append(index)
        elif token.markup.startswith("*") and token.nesting == -1:
            start = opened.pop()
            if start and re.search(r"[\w)]$", tokens[start - 1].content):
                stars |= {start, index}
    return [Token("text", "", 0, content=token.markup) if n in stars else token for n, token in enumerate(tokens)]


def _inline(token: Token, images: Mapping[str, str]) -> Token:
    if token.type == "image":
        if (name := _name(token)) not in images:
            return Token("text", "", 0, content=f"[image not included: {token.content or name}]")
        token.attrSet("src", images[name])
    elif token.type == "link_open" and (target := unquote(str(token.attrGet("href")))).startswith("#"):
        token.attrs = {"href": f"#own-{_label(target[1:])}", "class": "ref"}
    return token


def _name(image: Token) -> str:
    return unquote(str(image.attrGet("src"))).replace("\\", "/")


def _label(text: str) -> str:
    return re.sub(r"\W+", "-", text.casefold())


def _html(markup: Markup) -> Token:
    return Token("html_block", "", 0, content=str(markup))
