"""A workbook as the plain data of a definition, with the cell that each value came from."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from openpyxl.utils import get_column_letter

from vva.exchange import workbook
from vva.exchange.sheets import read_sheets
from vva.exchange.workbook import FLOW_COLUMNS, FLOW_DOWN, LISTS, NARRATIVE, PROJECT, USES, Data
from vva.project.consistency import unknown
from vva.project.fields import Location
from vva.project.yaml_file import YamlFile, parse_yaml
from vva.support.errors import VvaError, refuse
from vva.support.words import listing, plain_name

_CHILDREN = ("intended_uses", "requirements", "details")


@dataclass(frozen=True)
class _Cell:
    text: str
    place: str


Row = dict[str, _Cell]


def read_workbook(path: Path, current: Data) -> YamlFile:
    """Where a sheet is absent, the `current` definition stands."""
    file = YamlFile(path, dict(current), whole=str(path))
    sheets = {plain_name(title): (title, rows) for title, rows in read_sheets(path).items()}
    known = (FLOW_DOWN, *LISTS, NARRATIVE, PROJECT)
    if not any(plain_name(title) in sheets for title in known):
        hint = "'vva export --out FILE.xlsx' writes an example"
        raise VvaError(path, f"it has none of the sheets {listing(known, most=9, last='or')}", hint)
    if strays := [title for name, (title, rows) in sheets.items() if rows and name not in map(plain_name, known)]:
        file.warnings.append(f"these sheets were not read: {listing(strays)}")

    def rows(title: str, columns: Collection[str]) -> list[Row] | None:
        sheet = sheets.get(plain_name(title))
        return None if sheet is None else list(_rows(f"{path}, sheet '{sheet[0]}'", sheet[1], columns))

    for title, (key, model) in LISTS.items():
        if (entries := rows(title, [name for name in model.model_fields if name != "requirements"])) is not None:
            file.data[key] = [_entry(file, (key, index), row) for index, row in enumerate(entries)]
    flow = rows(FLOW_DOWN, FLOW_COLUMNS)
    # Without a sheet of the flow-down, each use keeps its requirements.
    held = {use["id"]: use.get("requirements", []) for use in current.get("intended_uses", []) if flow is None}
    uses = file.data.get("intended_uses", [])
    file.data["intended_uses"] = [use | {"requirements": held.get(use.get("id"), [])} for use in uses]
    if flow is not None:
        _read_flow_down(file, flow, may_add=plain_name(USES) not in sheets)
    if (narrative := rows(NARRATIVE, ("section", "text"))) is not None:
        _read_narrative(file, narrative)
    if (project := rows(PROJECT, ("key", "value"))) is not None:
        _read_project(file, project)
    return file


def _rows(sheet: str, cells: list[list[str | None]], columns: Collection[str]) -> Iterator[Row]:
    """The headings are the first row that starts a known column, so a title may stand above them."""
    spelt = {plain_name(column): column for column in columns}
    headed = (sum(plain_name(text or "") in spelt for text in row) >= min(2, len(row)) for row in cells)
    top = next((number for number, is_headed in enumerate(headed) if is_headed), None)
    if top is None:
        if cells:
            raise VvaError(sheet, "it has no row of headings", f"the headings are {listing(columns, most=12)}")
        return
    headings = [spelt.get(plain_name(text or ""), text or "") for text in cells[top]]
    for number, row in enumerate(cells[top + 1 :], start=top + 2):
        found: Row = {}
        for index, (heading, text) in enumerate(zip(headings, row, strict=True), start=1):
            if text is not None:
                refuse(unknown("column", heading, columns, f"{sheet}, cell {get_column_letter(index)}{top + 1}"))
                if heading in found:
                    raise VvaError(sheet, f"there are two columns '{heading}'", "keep one")
                found[heading] = _Cell(text, f"{sheet}, cell {get_column_letter(index)}{number}")
        if found:
            yield found


def _value(file: YamlFile, location: Location, key: str, cell: _Cell) -> Any:
    file.places[location] = cell.place
    file.places.setdefault(location[:-1], cell.place)
    return parse_yaml(cell.text, cell.place) if key in workbook.STRUCTURED else cell.text


def _entry(file: YamlFile, location: Location, row: Row) -> Data:
    return {key: _value(file, (*location, key), key, cell) for key, cell in row.items()}


def _read_flow_down(file: YamlFile, rows: list[Row], *, may_add: bool) -> None:
    """An empty SIU or HLR is that of the row above, as merged cells leave it."""
    above: list[_Cell | None] = [None, None]
    for row in rows:
        levels: list[Row] = [{}, {}, {}, {}]
        for name, (level, key) in FLOW_COLUMNS.items():
            if name in row:
                levels[level][key] = row[name]
        use = levels[0].get("id") or above[0]
        same_use = use is not None and above[0] is not None and use.text.strip() == above[0].text.strip()
        above = [use, levels[1].get("id") or (above[1] if same_use and "text" not in levels[1] else None)]
        depth = max(level for level, cells in enumerate(levels) if cells)
        holder, location = file.data, tuple[str | int, ...]()
        for level, name in enumerate(_CHILDREN[: depth + 1]):
            id_cell = levels[level].get("id") if level == 2 else above[level]
            if id_cell is None:
                why = f"this row has no {('SIU', 'HLR', 'DFR')[level]}"
                raise VvaError(next(iter(row.values())).place, why, "give its id")
            siblings = holder.setdefault(name, [])
            ids = [str(sibling.get("id", "")).strip() for sibling in siblings]
            if level == 2 or id_cell.text.strip() not in ids:
                if level == 0 and not may_add:
                    refuse(unknown("intended use", id_cell.text.strip(), ids, id_cell.place))
                siblings.append({"id": id_cell.text})
            index = len(siblings) - 1 if len(siblings) > len(ids) else ids.index(id_cell.text.strip())
            holder, location = siblings[index], (*location, name, index)
            for key, value in _entry(file, location, levels[level]).items():
                if holder.setdefault(key, value).strip() != value.strip():
                    why = f"{id_cell.text} has another text in a row above"
                    raise VvaError(levels[level][key].place, why, "keep one of the two")
        if levels[3]:
            criterion = _entry(file, (*location, "criterion"), levels[3])
            settings = criterion.pop("settings", None) or {}
            if not isinstance(settings, dict):
                hint = "write one 'key: value' to a line"
                raise VvaError(levels[3]["settings"].place, "these are not settings", hint)
            file.places |= {(*location, "criterion", key): levels[3]["settings"].place for key in settings}
            holder["criterion"] = settings | criterion


def _read_narrative(file: YamlFile, rows: list[Row]) -> None:
    narrative: dict[str, str] = {}
    joints: dict[str, str] = {}
    for row in (row for row in rows if "text" in row):
        if "section" not in row:
            raise VvaError(row["text"].place, "this text has no section", "give its key in the first column")
        key = plain_name(row["section"].text)
        text = _value(file, ("narrative", key), "text", row["text"])
        narrative[key] = narrative.get(key, "") + joints.get(key, "") + text
        joints[key] = "" if len(text) == workbook.NARRATIVE_CELL else "\n\n"
    file.data["narrative"] = narrative


def _read_project(file: YamlFile, rows: list[Row]) -> None:
    file.data = {key: value for key, value in file.data.items() if key in workbook.ON_OTHER_SHEETS}
    for row in (row for row in rows if "value" in row):
        if "key" not in row:
            raise VvaError(row["value"].place, "this value has no key", "give it in the first column")
        key = plain_name(row["key"].text)
        group, _, name = key.partition(".")
        grouped = name and group in workbook.GROUPS
        holder, location = (file.data.setdefault(group, {}), (group, name)) if grouped else (file.data, (key,))
        if not isinstance(holder, dict) or location[-1] in holder:
            raise VvaError(row["key"].place, f"'{key}' is given twice", "keep one of the two")
        holder[location[-1]] = _value(file, location, key, row["value"])
