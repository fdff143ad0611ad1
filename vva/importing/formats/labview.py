"""LabVIEW measurement files (.lvm), whose header gives each channel's unit and step."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from vva.importing.data_file import DataFile
from vva.importing.formats.layout import Layout, Row
from vva.importing.formats.table import read_rows
from vva.support.errors import VvaError
from vva.support.numbers import parse_number


def read_lvm(path: Path, text: str) -> DataFile:
    separator = "," if re.search(r"^Separator.Comma", text, re.MULTILINE) else "\t"
    mark = "," if re.search(r"^Decimal_Separator.,", text, re.MULTILINE) else "."
    lines = [[cell.strip() for cell in line.split(separator)] for line in text.split("\n")]
    # Each further segment repeats the header, whose lines all start with a keyword.
    keywords = {cells[0]: cells for cells in reversed(lines) if re.match(r"(?!NaN|Inf)[A-Z*]", cells[0])}
    if "X_Value" not in keywords:
        raise VvaError(path, "this LabVIEW file has no X_Value heading", "check that the file is complete")
    names = [name for name in keywords["X_Value"] if name and name != "Comment"]
    start = lines.index(keywords["X_Value"]) + 1
    rows = [
        Row(number, cells[: len(names)])
        for number, cells in enumerate(lines[start:], start=start + 1)
        if any(cells) and cells[0] not in keywords
    ]
    notes = []
    if rows and rows[-1].line == len(lines) and len(rows[-1].filled) < len(names):
        notes.append(f"the last line, {rows.pop().line}, is cut off and is left out")
    units, steps = ([*keywords.get(key, []), *[""] * len(names)] for key in ("Y_Unit_Label", "Delta_X"))
    units = ["s" if name == "X_Value" else unit for name, unit in zip(names, units, strict=False)]
    layout = Layout(start + 1, len(names), tuple(range(len(names))), names, units, (), ())
    columns = []
    for column in read_rows(path, rows, layout, mark=mark)[0]:
        if column.label != "X_Value":
            step = steps[column.number - 1]
            # Here brackets belong to the name, as in "Response (Trigger)".
            unit, dt_s = units[column.number - 1] or None, parse_number(step, mark=mark) if step else None
            columns.append(replace(column, name=column.label, unit=unit, dt_s=dt_s))
        elif not np.isnan(column.values).all():
            columns.append(column)
    return DataFile("LabVIEW", columns, notes)
