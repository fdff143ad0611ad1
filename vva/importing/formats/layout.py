"""Finding the table among a file's titles and comments: where the data start, and the names and units above them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from vva.importing.data_file import TIME_NAMES, name_and_unit
from vva.importing.formats.cells import is_missing, is_value
from vva.support.units import conversion_factor, parse_unit
from vva.support.words import plain_name

HEAD_ROWS = 1000
_BRACKETED = re.compile(r"\[.*\]|\(.*\)")
_SPACED_NAME = re.compile(r'"[^"]*"|[^\s\[(]+(?:\s*(?:\[[^\]]*\]|\([^)]*\)))?')


@dataclass(frozen=True)
class Row:
    """A line that is not blank. `text` is the line before it was split, where there is one."""

    line: int
    cells: list[str]
    text: str = ""
    is_comment: bool = False

    @property
    def filled(self) -> list[str]:
        """The cells up to the last that is not empty."""
        end = len(self.cells)
        while end and not self.cells[end - 1]:
            end -= 1
        return self.cells[:end]


@dataclass(frozen=True)
class Layout:
    """`numeric` lists the columns of numbers or times. `labels` and `units` are as wide as the data."""

    first_line: int
    width: int
    numeric: tuple[int, ...]
    labels: list[str]
    units: list[str]
    heading_rows: tuple[list[str], ...]
    notes: tuple[str, ...]


def find_layout(head: Sequence[Row]) -> Layout | None:
    """From the first rows of a file; None if they hold no numbers."""
    rows = [row for row in head if not row.is_comment]
    sample = [row for row in rows[-50:] if any(map(is_value, row.cells))]
    if not sample:
        return None
    width = Counter(len(row.cells) for row in reversed(sample)).most_common(1)[0][0]
    sample = [row for row in sample if len(row.cells) == width]
    numeric = tuple(i for i in range(width) if 2 * sum(is_value(row.cells[i]) for row in sample) >= len(sample))
    if not numeric:
        return None

    def is_data(row: Row) -> bool:
        cells = [row.cells[i] for i in numeric if i < len(row.cells)]
        whole = len(cells) == len(numeric) and len(row.filled) <= width
        return whole and any(map(is_value, cells)) and all(is_value(cell) or is_missing(cell) for cell in cells)

    starts = (i for i in range(len(rows)) if all(map(is_data, rows[i : i + 3])))
    start = next(starts, rows.index(sample[0]))
    # A faulty row among the first must be reported as data, not skipped as a title.
    while start and _is_faulty_data(rows[start - 1], numeric[0], width):
        start -= 1
    above = [row for row in reversed(head) if row.line < rows[start].line and re.search(r"[^\s\-=_+|,;]", _text(row))]
    return _with_heading(above[:8], rows[start].line, width, numeric)


def _is_faulty_data(row: Row, first: int, width: int) -> bool:
    if all(map(is_missing, row.cells)):
        return not all(re.fullmatch("-*", cell) for cell in row.cells)
    lead = row.cells[first] if len(row.cells) > first else ""
    mostly_values = 2 * sum(is_value(cell) or is_missing(cell) for cell in row.cells) >= len(row.cells)
    if len(row.cells) != width:
        return is_value(lead) and mostly_values
    return is_value(lead) or (mostly_values and any(map(str.isdigit, lead)) and not is_units(row.filled))


def _with_heading(above: list[Row], first_line: int, width: int, numeric: tuple[int, ...]) -> Layout:
    ranked = sorted(above, key=lambda row: row.is_comment)
    named = [(row, names) for row in ranked if (names := _names(row, numeric[-1] + 1, width))]
    if not named:
        notes: tuple[str, ...] = ()
        if above and not above[0].is_comment and first_line - above[0].line == 1:
            notes = (f"line {above[0].line} is not read as names: it does not have one for each of {width} columns",)
        return Layout(first_line, width, numeric, [""] * width, [""] * width, (), notes)
    # A row that names the time is the heading, however many rows of units and remarks stand under it.
    timed = [(row, names) for row, names in named if any(plain_name(name_and_unit(n)[0]) in TIME_NAMES for n in names)]
    worded = [(row, names) for row, names in named if not is_units(row.filled)]
    row, names = next(iter([pair for pair in timed if pair in worded] or worded or named))
    below = [_unlabelled(other) for other in above if other.line > row.line]
    below = [other for other in below if is_units(other.filled) or (timed and _has_unit_of_time(other))]
    units_row = below[-1] if below else None
    # With spaces for separators, a unit that is left out would shift all the others.
    if units_row and len(units_row.cells) < width and units_row.cells == units_row.text.split():
        note = f"the units on line {units_row.line} are not used: there is not one for each column"
        return Layout(first_line, width, numeric, _padded(names, width), [""] * width, (row.filled,), (note,))
    cells = units_row.cells if units_row else []
    units = [cell[1:-1].strip() if _BRACKETED.fullmatch(cell) else cell for cell in cells]
    heading_rows = (row.filled, units_row.filled) if units_row else (row.filled,)
    return Layout(first_line, width, numeric, _padded(names, width), _padded(units, width), heading_rows, ())


def _unlabelled(row: Row) -> Row:
    """Without the label that a row such as `units: s rad` starts with."""
    label = re.match(r"(?i)units?\s*[:=]\s*", row.cells[0])
    if not label:
        return row
    cells = [row.cells[0][label.end() :], *row.cells[1:]]
    return Row(row.line, cells if cells[0] else cells[1:], row.text.strip()[label.end() :])


def _has_unit_of_time(row: Row) -> bool:
    return any(conversion_factor(cell.strip("[]()"), "s") for cell in row.cells)


def _names(row: Row, fewest: int, width: int) -> list[str] | None:
    spaced = row.cells == row.text.split()
    splits = [row.filled]
    if row.text:
        splits += [re.split(pattern, row.text.strip()) for pattern in (r"\s*\t\s*", r"\s{2,}", r"\s*[,;]\s*")]
        splits.append(_SPACED_NAME.findall(row.text))
    for names in splits:
        if fewest <= len(names) <= width and 2 * sum(map(is_value, names)) <= len(names):
            return [name.strip('"') for name in names]
    # Rows may leave out an empty last field, such as a remark.
    if not spaced and len(row.filled) > width > 1 and not any(map(is_value, row.cells)):
        return row.filled[:width] if row.filled[width:] in (["Comment"], ["comment"]) else None
    return None


def is_units(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell]
    if not words or words[0].casefold() in ("t", "time"):
        return False
    known = sum(bool(_BRACKETED.fullmatch(w) or parse_unit(w) or re.fullmatch("m?V(olts?)?", w)) for w in words)
    return 2 * known >= len(words)


def _padded(cells: list[str], width: int) -> list[str]:
    return [*cells, *[""] * width][:width]


def _text(row: Row) -> str:
    return row.text or "".join(row.cells)
