"""Tables of records, such as manifests and ready statistics, from text or a workbook."""

import csv
import io
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from vva.importing.formats import file_kind
from vva.importing.formats.layout import Row, is_units
from vva.support.decoding import read_text
from vva.support.errors import VvaError
from vva.support.files import require_file
from vva.support.numbers import decimal_mark, is_number, parse_number
from vva.support.units import conversion_factor
from vva.support.words import counted, listing, near, plain_name

LIMIT_MB = 100
_HEADING_WITHIN = 50
_NUMERIC = (
    *("dt_s", "scale", "skip_s", "lowpass_hz", "density_ratio"),
    *("value", "low", "high", "confidence", "capsize_deg", "true_value", "true_low", "true_high"),
    *("heading_deg", "speed_kn", "wave_height_m", "modal_period_s"),
    *("target", "threshold", "events", "exposure_s"),
    *("duration_s", "time_s", "rate_rad_s", "critical_rate_rad_s", "convergence_s"),
)


@dataclass(frozen=True)
class RecordTable:
    """Each record is its place and its cells by plain column name, without the empty ones."""

    heading: str
    names: list[str]
    records: list[tuple[str, dict[str, str]]]
    mark: str | None
    note: str | None

    def with_numbers(self, where: str, cells: dict[str, str]) -> dict[str, object]:
        """The record with its numbers read by the table's decimal mark. Other text is left for validation."""
        try:
            numbers = {n: parse_number(cells[n], mark=self.mark) for n in _NUMERIC if is_number(cells.get(n, ""))}
        except ValueError as error:
            raise VvaError(where, str(error), "use one decimal mark throughout, and group no thousands") from None
        return {**cells, **numbers}


def read_records(path: Path, *, keywords: Collection[str]) -> RecordTable:
    """The heading is the row that holds the most `keywords`, under whatever titles there are."""
    require_file(path, limit_mb=LIMIT_MB)
    kind, note = file_kind(path), None
    if kind == "workbook":
        from vva.importing.formats.workbook import read_sheets

        tables = [(f"{path}, sheet {name}, row", rows) for name, rows in read_sheets(path)]
    elif kind == "text":
        decoded = read_text(path)
        note = decoded.note
        tables = [(f"{path}, line", list(_rows(path, decoded.text, separator))) for separator in ",;\t| "]
    else:
        tables = []

    def score(row: Row) -> int:
        return len({_name(cell) for cell in row.cells} & set(keywords))

    headings = [(place, rows, row) for place, rows in tables for row in rows[:_HEADING_WITHIN] if score(row) >= 2]
    if not headings:
        why = f"no heading was found with columns such as {listing(keywords, most=9, last='or')}"
        hint = "add the heading; to import a file as one run, give --source and --condition"
        raise VvaError(f"{path}, line 1", why, hint)
    place, rows, heading = max(headings, key=lambda found: (score(found[2]), not found[2].is_comment))
    names = [_name(cell) for cell in heading.cells]
    if repeated := next((name for name in names if name and names.count(name) > 1), None):
        raise VvaError(f"{place} {heading.line}", f"column '{repeated}' is given twice", "keep one of the two")
    body = [row for row in rows if row.line > heading.line and not row.is_comment and row.filled != heading.filled]
    if body and _is_units_row(body[0]):
        _require_known_units(f"{place} {body[0].line}", names, body.pop(0))
    records = [(f"{place} {row.line}", _cells(f"{place} {row.line}", names, row)) for row in body]
    if not records:
        raise VvaError(f"{place} {heading.line}", "the table has no rows under its heading", "add them")
    mark = decimal_mark(cells[name] for _, cells in records for name in _NUMERIC if name in cells)
    return RecordTable(f"{place} {heading.line}", [name for name in names if name], records, mark, note)


def require_columns(table: RecordTable, required: Collection[str]) -> None:
    for name in required:
        if name not in table.names:
            match = near(name, set(table.names) - set(required))
            hint = f"is '{match}' meant for it?" if match else f"the heading needs {','.join(required)}"
            raise VvaError(table.heading, f"column '{name}' is missing", hint)


def _name(cell: str) -> str:
    return plain_name(cell.lstrip("#").replace("[s]", "s").replace("(s)", "s"))


def _rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    lines = text.split("\n")
    # A comment is split on its own, so that a stray quotation mark in it cannot swallow the rows below.
    for number, line in enumerate(lines[:_HEADING_WITHIN], start=1):
        if line.lstrip().startswith("#"):
            yield Row(number, [cell.strip() for cell in line.split(separator)], is_comment=True)
    body = "\n".join("" if line.lstrip().startswith("#") else line for line in lines)
    if separator == " ":
        body = "\n".join(" ".join(line.split()) for line in body.split("\n"))
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True)
    line_number = 1
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(line_number, stripped)
            line_number = reader.line_num + 1
    except csv.Error as error:
        raise VvaError(f"{path}, line {line_number}", str(error), "look for a quotation mark left open") from None


def _cells(where: str, names: list[str], row: Row) -> dict[str, str]:
    cells = row.filled
    if any("\n" in cell for name, cell in zip(names, cells, strict=False) if name in ("file", "columns", "condition")):
        raise VvaError(where, "a cell runs over several lines", "look for a quotation mark left open")
    width = len(Row(0, names).filled)
    if len(cells) > width:
        why = f"the row has {counted(len(cells), 'cell')}, and the heading {width}"
        raise VvaError(where, why, "put quotation marks round a cell that holds the separator")
    return {name: cell for name, cell in zip(names, cells, strict=False) if name and cell and not _is_blank(name, cell)}


def _is_units_row(row: Row) -> bool:
    return all(is_units([cell]) and not is_number(cell) for cell in row.cells if cell)


def _is_blank(name: str, cell: str) -> bool:
    return cell.casefold() in ("-", "n/a") and name != "unit"


def _require_known_units(where: str, names: list[str], units: Row) -> None:
    """A row of units is passed over, unless it says that numbers are not in the units that they will be read in."""
    for name, cell in zip(names, units.cells, strict=False):
        unit, wanted = cell.strip("[]() "), {"dt_s": "s", "skip_s": "s", "lowpass_hz": "Hz"}.get(name)
        if unit in ("", "-"):
            continue
        if name in ("value", "low", "high") or (wanted and conversion_factor(unit, wanted) != 1):
            hint = f"give it in {wanted}" if wanted else "give units in a column named 'unit', and remove this row"
            raise VvaError(where, f"a row of units gives {name} in {unit}", hint)
