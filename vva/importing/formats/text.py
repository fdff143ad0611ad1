"""Text tables with any separator: CSV, FAST and OpenFAST, SHIPFLOW, STAR-CCM+ and basin exports."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from vva.importing.data_file import Column, DataFile, require_size
from vva.importing.formats import labview, openfoam
from vva.importing.formats.cells import is_missing, is_value
from vva.importing.formats.compiled import columns_of
from vva.importing.formats.layout import HEAD_ROWS, Layout, Row, find_layout
from vva.importing.formats.table import headed_column, read_rows
from vva.project.reading import Reading
from vva.support.decoding import read_text
from vva.support.errors import VvaError
from vva.support.numbers import decimal_mark

# In order of preference. A space stands for any run of white space.
_SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}
_COMMENT = re.compile(r"\s*(?:#(?!N/A|DIV/0|VALUE|NUM|REF)|%|!|//)+\s?")
_DATE_SPACE_TIME = re.compile(r"(\d[-/.]\d+[-/.]\d+) +(\d\d?:\d\d)")
_LONGEST_LINE = 1_000_000
_GLANCES = (20, 100)
_SAMPLE_ROWS = 12


def read(path: Path, reading: Reading) -> DataFile:
    decoded = read_text(path, encoding=reading.encoding or None)
    text, notes = decoded.text, [decoded.note] if decoded.note else []
    if text.startswith("LabVIEW Measurement"):
        data = labview.read_lvm(path, text)
    elif openfoam.has_vectors(text):
        data = replace(read_table(path, openfoam.flattened(text)), format="OpenFOAM")
    else:
        data = read_table(path, text)
    return replace(data, notes=[*notes, *data.notes])


def read_table(path: Path, text: str) -> DataFile:
    """A short look at the head is enough where the compiled parser then takes every row without complaint."""
    refused = None
    for rows in _GLANCES:
        _, separator, layout, body = _head(path, text, rows)
        # With two columns or fewer, a comma may be a decimal mark.
        if layout and layout.width > 2 and len(body) >= _SAMPLE_ROWS + 4 and text.endswith("\n"):
            mark = decimal_mark(cell for row in body[:50] for cell in row.cells)
            if columns := _read_quickly(text, layout, separator, mark):
                return DataFile(_description(separator, mark), columns, list(layout.notes))
            refused = layout, separator, mark
            break
    return _read_closely(path, text, refused)


def _read_closely(path: Path, text: str, refused: tuple[Layout, str, str | None] | None) -> DataFile:
    """`refused` is how the compiled parser has been asked already."""
    lines, separator, layout, body = _head(path, text, HEAD_ROWS)
    if layout is None:
        raise VvaError(path, "the file holds no rows of numbers", "check that this is the right file")
    if separator == " " and not any(layout.labels) and _DATE_SPACE_TIME.search(lines[layout.first_line - 1]):
        return read_table(path, _DATE_SPACE_TIME.sub(r"\1T\2", text))
    mark = decimal_mark(cell for row in body[:50] for cell in row.cells)
    text, notes = _without_cut_line(text, separator, body)
    columns = None if (layout, separator, mark) == refused else _read_quickly(text, layout, separator, mark)
    if columns is None:
        columns, left_out = read_rows(path, _split_rows(text.split("\n"), separator), layout, mark=mark)
        notes += left_out
    return DataFile(_description(separator, mark), columns, [*layout.notes, *notes])


def _head(path: Path, text: str, rows: int) -> tuple[list[str], str, Layout | None, list[Row]]:
    """The first lines, their separator and layout, and the rows of data among them."""
    lines = _head_lines(path, text, rows)
    separator = _separator([line for line in lines if line.strip() and not _COMMENT.match(line)])
    head = list(_split_rows(lines, separator))
    require_size(path, columns=max((len(row.filled) for row in head), default=0))
    layout = find_layout(head)
    return lines, separator, layout, [r for r in head if layout and r.line >= layout.first_line and not r.is_comment]


def _description(separator: str, mark: str | None) -> str:
    return f"{_SEPARATORS[separator]}-separated text" + (" with decimal commas" if mark == "," else "")


def _split_rows(lines: list[str], separator: str) -> Iterator[Row]:
    for number, line in enumerate(lines, start=1):
        comment = _COMMENT.match(line)
        text = line[comment.end() :] if comment else line
        cells = _split(text, separator)
        if any(cells):
            yield Row(number, cells, text, is_comment=bool(comment))


def _split(line: str, separator: str) -> list[str]:
    if '"' in line:
        spaced = " ".join(line.split()) if separator == " " else line
        return [cell.strip() for cell in next(csv.reader([spaced], delimiter=separator, skipinitialspace=True))]
    return line.split() if separator == " " else [cell.strip() for cell in line.split(separator)]


def _head_lines(path: Path, text: str, most: int) -> list[str]:
    lines: list[str] = []
    start = rows = 0
    while rows < most and start <= len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        if end - start > _LONGEST_LINE:
            why = f"the line is longer than the limit of {_LONGEST_LINE:,} characters"
            raise VvaError(f"{path}, line {len(lines) + 1}", why, "write one row for each time step")
        lines.append(text[start:end])
        rows += bool(lines[-1].strip(" \t,;")) and not _COMMENT.match(lines[-1])
        start = end + 1
    return lines


def _separator(lines: list[str]) -> str:
    """The one that leaves the most digits inside cells that are numbers."""
    sample = lines[-_SAMPLE_ROWS:]

    def digits(separator: str) -> int:
        rows = (_split(line[:5000], separator) for line in sample if separator in line or separator == " ")
        return sum(sum(map(str.isdigit, cell)) for cells in rows for cell in cells if is_value(cell))

    best = max(_SEPARATORS, key=digits)
    pairs = [line.strip().split(",") for line in lines if re.fullmatch(r"\s*-?\d+(,\d+)?\s*", line)]
    if best == "," and len(pairs) > len(lines) / 2:
        # 1,5 is one number, unless a heading names two columns or the first of the two counts upward.
        heading = [line for line in lines if re.search("[A-Za-z]{2}|^[A-Za-z]", line)][-1:]
        counts = [int(pair[0]) for pair in pairs]
        return "," if ("," in heading[0] if heading else counts == sorted(set(counts))) else ";"
    return best


def _without_cut_line(text: str, separator: str, body: list[Row]) -> tuple[str, list[str]]:
    """A last line with no line end was cut off if it is shorter, in cells or digits, than all those before it."""
    whole, _, last = text.rpartition("\n")
    cells = _split(last, separator)
    before = body[:-1][-50:]
    if not before or not re.match(r"\s*[-+.\d]", last):
        return text, []
    shapes = {_shape(row.cells[-1]) for row in before}
    unfinished = not (is_value(cells[-1]) or is_missing(cells[-1])) and all(is_value(r.cells[-1]) for r in before)
    shorter = len(before) >= 5 and len(shapes) == 1 and len(_shape(cells[-1])) < len(shapes.pop())
    if len(cells) < min(len(row.filled) for row in before) or unfinished or shorter:
        return f"{whole}\n", [f"the last line, {text.count(chr(10)) + 1}, is cut off and is left out"]
    return text, []


def _shape(cell: str) -> str:
    return re.sub(r"[\d+-]", "0", re.sub(r"^[+-]?\d*", "", cell)) if is_value(cell) else ""


def _read_quickly(text: str, layout: Layout, separator: str, mark: str | None) -> list[Column] | None:
    """A clean table in one call to a compiled parser. None if any row needs a closer look."""
    if len(layout.numeric) != layout.width:
        return None
    start = 0
    for _ in range(layout.first_line - 1):
        start = text.index("\n", start) + 1
    arrays = columns_of(text, start, separator, mark, layout.width)
    return [headed_column(layout, position, values) for position, values in enumerate(arrays)] if arrays else None
