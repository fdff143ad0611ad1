"""Workbooks: xlsx, xls and ods. Cells hold their last calculated values; nothing is run."""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from vva.importing.data_file import DataFile, require_size
from vva.importing.formats.layout import HEAD_ROWS, Row, find_layout
from vva.importing.formats.table import read_rows
from vva.project.reading import Reading
from vva.support.errors import VvaError
from vva.support.numbers import decimal_mark
from vva.support.words import listing, plain_name, suggest

EXPANDED_LIMIT_MB = 1024
_CELL_LIMIT = 50_000_000


def read(path: Path, reading: Reading) -> DataFile:
    sheets = dict(read_sheets(path))
    if reading.sheet:
        chosen = {name: rows for name, rows in sheets.items() if plain_name(name) == plain_name(reading.sheet)}
        if not chosen:
            raise VvaError(path, f"no sheet '{reading.sheet}'", suggest(reading.sheet, sheets))
        sheets = chosen
    # A cover sheet may hold a few numbers too, so only sheets of some length compete.
    longest = max(map(len, sheets.values()), default=0)
    layouts = {name: find_layout(rows[:HEAD_ROWS]) for name, rows in sheets.items() if len(rows) >= min(longest, 50)}
    tables = {name: layout for name, layout in layouts.items() if layout}
    if not tables:
        raise VvaError(path, "the workbook holds no rows of numbers", "check that this is the right file")
    if len(tables) > 1:
        raise VvaError(path, f"the sheets {listing(tables)} all hold data", "say which with 'sheet' (--sheet)")
    ((name, layout),) = tables.items()
    mark = decimal_mark(cell for row in sheets[name][-50:] for cell in row.cells)
    columns, notes = read_rows(path, sheets[name], layout, mark=mark, place=f"sheet {name}, row")
    return DataFile(f"workbook, sheet {name}", columns, [*layout.notes, *notes], name)


def read_sheets(path: Path) -> Iterator[tuple[str, list[Row]]]:
    try:
        if zipfile.is_zipfile(path):
            _require_modest(path)
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
            for name in workbook.sheet_names:
                table = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
                rows = [Row(number, [_text(cell) for cell in cells]) for number, cells in enumerate(table, start=1)]
                require_size(path, columns=len(rows[0].cells) if rows else 0)
                yield name, [row for row in rows if any(row.cells)]
    except (CalamineError, zipfile.BadZipFile) as error:
        raise VvaError(path, f"cannot be read as a workbook: {error}", "save it again, without a password") from None


def _require_modest(path: Path) -> None:
    """A sheet is held as a full grid, so one stray cell far from the rest can ask for all memory."""
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > EXPANDED_LIMIT_MB * 2**20:
            why = f"the workbook expands to more than the limit of {EXPANDED_LIMIT_MB:,} MB"
            raise VvaError(path, why, "export the data as CSV")
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                content = archive.read(name)
                letters = max(set(re.findall(rb'<c r="([A-Z]+)', content)), key=_number, default=b"")
                rows = max(map(int, re.findall(rb'<row r="(\d+)"', content)), default=0)
                if _number(letters) * rows > _CELL_LIMIT:
                    why = f"a sheet spans more than the limit of {_CELL_LIMIT:,} cells"
                    raise VvaError(path, why, "delete stray cells beyond the data, or export the data as CSV")


def _number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:09.6f}"
    if isinstance(cell, datetime | time):
        return cell.isoformat()
    # A date-time that falls on midnight arrives as a bare date.
    return f"{cell}T00:00:00" if hasattr(cell, "isoformat") else str(cell).strip()
