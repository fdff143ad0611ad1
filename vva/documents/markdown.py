"""Users' narrative as HTML. Any HTML in it stays text, and it can embed only the images that the project holds."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePosixPath
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from vva.words import printable

_PARSER = MarkdownIt("commonmark", {"html": False}).enable("table")
_CAPTION = re.compile(r"Table:\s+(?P<text>.+?)(\s*\{#(?P<label>[\w-]+)\})?", re.DOTALL)


def image_names(text: str) -> list[str]:
    images = (
        child for token in _PARSER.parse(printable(text)) for child in token.children or () if child.type == "image"
    )
    return list(dict.fromkeys(map(_name, images)))


def narrative_html(text: str, images: Mapping[str, str]) -> Markup:
    """`images` holds the data address of each picture, by the name that the text gives it."""
    tokens = list(_with_exhibits(_PARSER.parse(printable(text)), images))
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):
            # Below the outline's own levels, and so out of the contents and bookmarks.
            token.tag = f"h{min(6, int(token.tag[1]) + 3)}"
        if token.children:
            token.children = [_inline(child, images) for child in token.children]
    return Markup(_PARSER.renderer.render(tokens, _PARSER.options, {}))


def _with_exhibits(tokens: Sequence[Token], images: Mapping[str, str]) -> Iterator[Token]:
    """A picture on a line of its own is a figure. 'Table: caption' just before a table is its caption."""
    index = 0
    while index < len(tokens):
        token, inside = (
            tokens[index],
            (tokens[index + 1].children or []) if tokens[index].type == "paragraph_open" else [],
        )
        caption = _CAPTION.fullmatch(tokens[index + 1].content) if inside else None
        if len(inside) == 1 and inside[0].type == "image" and (name := _name(inside[0])) in images:
            figure = Markup(
                '<figure id="own-{}" class="own"><img src="{}" alt="{}"><figcaption>{}</figcaption></figure>'
            )
            title = inside[0].content or name
            yield _html(figure.format(_label(PurePosixPath(name).stem), images[name], title, title))
            index += 3
        elif caption and [later.type for later in tokens[index + 3 : index + 4]] == ["table_open"]:
            anchor = Markup(' id="own-{}"').format(_label(caption["label"])) if caption["label"] else ""
            yield _html(Markup("<table{}><caption>{}</caption>").format(anchor, caption["text"]))
            index += 4
        else:
            yield token
            index += 1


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
