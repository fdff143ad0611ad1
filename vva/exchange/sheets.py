"""Writing workbooks in which text stays text, and reading their cells back."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from vva.support.errors import VvaError
from vva.support.files import require_file

LONGEST_CELL = 32_767
_LIMIT_MB, _UNPACKED_LIMIT_MB = 20, 200
# Office's own escape, for what XML cannot hold and for text that looks like the escape.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")

Rows = Iterable[Sequence[object]]


def workbook_bytes(sheets: Mapping[str, tuple[Sequence[str], Rows]]) -> bytes:
    book = Workbook()
    book.remove(book.active)
    top = Alignment(wrap_text=True, vertical="top")
    for title, (columns, rows) in sheets.items():
        sheet, widths = book.create_sheet(title), [0] * len(columns)
        for number, row in enumerate([columns, *rows], start=1):
            for index, value in enumerate(row):
                cell = sheet.cell(number, index + 1)
                cell.alignment = top
                _fill(cell, value)
                widths[index] = max(widths[index], *map(len, str("" if value is None else value).split("\n")))
        for index, cell in enumerate(sheet[1]):
            cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E6ECF2")
            column = sheet.column_dimensions[get_column_letter(index + 1)]
            column.width = min(max(widths[index] + 3, 10), 55)
            # So that Excel does not turn a new id such as 1.10 or 1-2 into a number or a date.
            if all(entry.data_type == "s" or entry.value is None for entry in sheet[get_column_letter(index + 1)]):
                column.number_format = "@"
        sheet.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def read_sheets(path: Path) -> dict[str, list[list[str | None]]]:
    """Every cell as text, as if it had been typed into the definition."""
    require_file(path, limit_mb=_LIMIT_MB)
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(part.file_size for part in archive.infolist()) > _UNPACKED_LIMIT_MB * 2**20:
                hint = "remove what is not the definition"
                raise VvaError(path, f"it unpacks to more than {_UNPACKED_LIMIT_MB} MB", hint)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values, formulas = (load_workbook(io.BytesIO(path.read_bytes()), data_only=only) for only in (True, False))
    except (zipfile.BadZipFile, KeyError, ValueError, TypeError, SyntaxError, OSError, EOFError) as error:
        hint = "save it from Excel as .xlsx, with no password"
        raise VvaError(path, f"this is no workbook that can be read ({error})", hint) from None
    return {sheet.title: _rows(path, sheet, formulas[sheet.title]) for sheet in values.worksheets}


def _fill(cell: Any, value: object) -> None:
    # Excel keeps 15 digits, so a number that needs more goes as text.
    if isinstance(value, bool | int) or (isinstance(value, float) and float(f"{value:.15g}") == value):
        cell.value = value
    elif value not in (None, ""):
        text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", str(value))
        if len(text) > LONGEST_CELL:
            where = f"sheet '{cell.parent.title}', cell {cell.coordinate}"
            hint = "shorten the text, or export as YAML"
            raise VvaError(where, f"a cell holds at most {LONGEST_CELL:,} characters", hint)
        cell.value = text
        cell.data_type, cell.number_format, cell.quotePrefix = "s", "@", text[0] in "=+-@"


def _rows(path: Path, sheet: Any, formulas: Any) -> list[list[str | None]]:
    # Only the cells that exist: formatting can stretch a sheet to its last row.
    found: dict[tuple[int, int], str] = {}
    for (row, column), cell in sheet._cells.items():
        where, value = f"{path}, sheet '{sheet.title}', cell {cell.coordinate}", cell.value
        is_formula = getattr(formulas._cells.get((row, column)), "data_type", "") == "f"
        if cell.data_type == "e" or (value is None and is_formula):
            raise VvaError(where, "this formula has no value", "if it is meant as text, start it with an apostrophe")
        if isinstance(value, date | time | timedelta):
            hint = "format the cell as text, and type it again"
            raise VvaError(where, f"the spreadsheet has made a date of this: {value}", hint)
        if isinstance(value, int | float) and "%" in cell.number_format:
            raise VvaError(where, f"this is formatted as a percentage, and so holds {value:g}", "type the plain number")
        if isinstance(value, str):
            value = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
        if value is not None and str(value).strip():
            found[row, column] = str(value).lower() if isinstance(value, bool) else str(value)
    # A cell merged downward speaks for each of its rows that holds anything.
    used = {row for row, _ in found}
    for merged in sheet.merged_cells.ranges:
        if text := found.get((merged.min_row, merged.min_col)):
            found |= {(row, merged.min_col): text for row in used if merged.min_row < row <= merged.max_row}
    height, width = (max((place[axis] for place in found), default=0) for axis in (0, 1))
    return [[found.get((row, column)) for column in range(1, width + 1)] for row in range(1, height + 1)]
