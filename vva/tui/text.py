"""All data reach the screen through here as `Text`, because Textual would read `roll [deg]` in a string as markup."""

from collections.abc import Iterable, Sequence

from rich.console import Group, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from vva.api.shapes import Cell, Table, outcome_label
from vva.support.words import printable

# Mid-tones, which read on a light background and on a dark one.
GOOD, BAD, OPEN = "#2f9e5f", "#e5484d", "#bf8700"
_STYLES = {"pass": GOOD, "fail": f"bold {BAD}", "null": OPEN, "review": OPEN, "not-assessed": "dim"}


def plain(text: str, style: str = "") -> Text:
    return Text(printable(text).expandtabs(4), style=style)


def one_line(text: str, style: str = "") -> Text:
    return plain(" ".join(text[:600].split()), style)


def outcome_text(outcome: str, *, stale: bool = False) -> Text:
    return Text.assemble(("! stale", f"bold {OPEN}") if stale else (outcome_label(outcome), _STYLES[outcome]))


def judged(outcome: str, text: str) -> Text:
    return Text.assemble(outcome_text(outcome), "  ", plain(text))


def cell_text(cell: Cell | str) -> Text:
    if isinstance(cell, str):
        return plain(cell)
    return outcome_text(cell.outcome) if cell.outcome else plain(cell.text)


def stacked(parts: Iterable[RenderableType | None]) -> Group:
    """A string is data, never markup."""
    return Group(*(plain(part) if isinstance(part, str) else part for part in parts if part is not None))


def facts(pairs: Iterable[tuple[str, object]]) -> RichTable:
    view = RichTable.grid(padding=(0, 2))
    view.add_column(style="dim", max_width=24, overflow="fold")
    view.add_column(overflow="fold")
    for label, value in pairs:
        if value not in ("", None):
            view.add_row(plain(label), value if isinstance(value, Text) else plain(str(value)))
    return view


def bullets(lines: Sequence[str]) -> RichTable | None:
    return facts(("•", line) for line in lines) if lines else None


def table_view(table: Table) -> RichTable:
    view = RichTable(
        box=None,
        title=plain(f"\n{table.title}", "bold") if table.title else None,
        title_justify="left",
        pad_edge=False,
        expand=True,
    )
    view.caption, view.caption_justify = plain(table.note, "dim") if table.note else None, "left"
    # Short cells stay on one line, while that leaves room for the other columns on a small screen.
    unbroken = 14 if len(table.columns) <= 5 else 9
    for index, column in enumerate(table.columns):
        longest = max((len(cell_text(row[index])) for row in table.rows), default=0)
        view.add_column(plain(column), overflow="fold", min_width=longest if longest <= unbroken else None)
    for row in table.rows:
        view.add_row(*map(cell_text, row))
    return view
