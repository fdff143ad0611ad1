"""From rows of cells to columns, for text files and workbooks alike."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from vva.importing.data_file import Column, name_and_unit
from vva.importing.formats.cells import BadCell, is_missing, is_moment, is_value, numbers_of, seconds_of
from vva.importing.formats.layout import Layout, Row
from vva.support.errors import Problem, VvaError
from vva.support.words import counted
from vva_analysis.motions.record import Floats


def headed_column(layout: Layout, position: int, values: Floats) -> Column:
    label = layout.labels[position]
    name, unit = name_and_unit(label)
    return Column(name, values, unit or layout.units[position] or None, label=label, number=position + 1)


def read_rows(
    path: Path, rows: Iterable[Row], layout: Layout, *, mark: str | None, place: str = "line"
) -> tuple[list[Column], list[str]]:
    """The columns, and notes on what was left out. `mark` is the file's decimal mark."""
    lines, table, notes = _body(path, rows, layout, place)
    columns = []
    for position, cells in enumerate(zip(*table, strict=True)):
        if not layout.labels[position] and not any(cells):
            continue
        column = headed_column(layout, position, np.full(len(cells), np.nan))
        try:
            if is_moment(next((cell for cell in cells if not is_missing(cell)), "")):
                column = replace(column, values=seconds_of(cells), unit="s", is_clock=True)
            else:
                column = replace(column, values=numbers_of(cells, mark=mark))
        except BadCell as error:
            where = f"{path}, {place} {lines[error.index]}, column {column.name or column.number}"
            column = replace(column, problem=Problem(where, str(error), "correct it, or write NaN if it is unknown"))
            column = column if any(map(is_value, cells)) else replace(column, texts=cells)
        columns.append(column)
    return columns, notes


def _body(path: Path, rows: Iterable[Row], layout: Layout, place: str) -> tuple[list[int], list[list[str]], list[str]]:
    lines, table, headings = [], [], 0
    footer: list[Row] = []
    first, fewest = layout.numeric[0], layout.numeric[-1] + 1
    named = max((i + 1 for i, label in enumerate(layout.labels) if label), default=0)
    for row in rows:
        cells = row.cells
        if row.is_comment or row.line < layout.first_line:
            continue
        lead = cells[first] if first < len(cells) else cells[0]
        if not (lead[:1].isdigit() or is_value(lead) or is_missing(lead)):
            if row.filled in layout.heading_rows:
                headings += 1
            else:
                footer.append(row)
            continue
        if footer:
            why = f"'{' '.join(footer[0].filled)[:60]}' stands among the data, and is not a row of numbers"
            hint = "correct or remove it, or start it with # to make it a comment"
            raise VvaError(f"{path}, {place} {footer[0].line}", why, hint)
        if len(cells) < fewest or (len(cells) > layout.width and len(row.filled) > max(layout.width, named)):
            why = f"the row has {counted(len(row.filled), 'value')}, where the others have {layout.width}"
            hint = "complete or remove the row; a missing value is written NaN"
            raise VvaError(f"{path}, {place} {row.line}", why, hint)
        lines.append(row.line)
        table.append(cells if len(cells) == layout.width else [*cells, *[""] * layout.width][: layout.width])
    notes = [f"{counted(headings, 'repeated heading')} left out"] if headings else []
    if footer:
        notes.append(f"the text after the data, from {place} {footer[0].line} on, is left out")
    return lines, table, notes
