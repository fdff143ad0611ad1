"""Runs and tables as a facility delivers them, sound or spoilt, and what an import makes of them."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest

from builders import criterion, import_run, record, roll, stored, write, write_run

LONG = {"duration_s": 7200}
PITCH = {"name": "pitch", "unit": "deg"}
CRITICAL_PITCH = PITCH | {"physical_limit": 100}
VERSION_2 = {"name": "Code", "version": "2"}
ROLLS = roll(1, std=3), roll(2, std=3)
PITCHES = roll(3, std=3), roll(4, std=3)


def run_of(name, **channels):
    return write_run(name, np.column_stack(list(channels.values())), heading=",".join(["time", *channels]))


def outcome(vva):
    return criterion(vva)["conditions"][0]["outcome"]


def std(vva, source):
    estimate = criterion(vva)["conditions"][0]["channels"][0][source]
    return estimate and estimate["value"]


def pooled(*seeds):
    return pytest.approx(np.concatenate([roll(seed, std=5 * seed) for seed in seeds]).std())


def imported(vva, values, *options, time=None, source="model"):
    """The stored roll and the notes of the run, without the one on its missing heave."""
    import_run(vva, write_run("run.csv", values, time=time), *options, source=source)
    return stored()["roll"], " | ".join(vva("runs", "show", 1, "--json").json["notes"][:-1])


def refused(vva, values, *options, time=None):
    before = record()
    error = import_run(vva, write_run("run.csv", values, time=time), *options, status=2).err
    assert record() == before
    return error


def workbook(text):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Runs")
    for line in ["Delivery 3", "", *text.splitlines()]:
        sheet.append([float(cell) if cell.replace(".", "").isdigit() else cell or None for cell in line.split(",")])
    book.save("book.xlsx")
    return Path("book.xlsx").read_bytes()


SAVED = {
    "plain": lambda text: text,
    "german excel": lambda text: text.replace(",", ";").replace("0.5", "0,5").replace("\n", "\r\n").encode("utf-8-sig"),
    "unicode text": lambda text: text.replace(",", "\t").encode("utf-16"),
    "titles and padding": lambda text: (
        'Campaign 7\n# a "note\n\n' + text.replace(",", " , ").replace("\n", ",,\n,,,\n")
    ),
    "capitals": lambda text: text.upper().replace("/", "\\"),
    "units row": lambda text: text.replace("\n", "\n,,,[s]\n" if "dt_s" in text else "\n-,-\n", 1),
    "dashes": lambda text: text.replace(",,\n", ",n/a,-\n"),
    "workbook": workbook,
}


def manifest(*rows, name="list.csv"):
    return write(name, "\n".join(["file,source,condition", *rows, ""]))


def questions(vva):
    return "; ".join(question["why"] for question in vva("status", "--json").json["questions"])


def table(vva, name, rows, *options, column="", cell=""):
    """Imports ready statistics, with one more `column` that has the same `cell` in every row."""
    lines = ["condition,source,channel,statistic,value,low,high" + column, *(row + cell for row in rows)]
    return vva("import", write(name, "\n".join(lines)), *options)


def outcomes(vva):
    """Those of the first criterion's conditions."""
    return [condition["outcome"] for condition in criterion(vva)["conditions"]]
