"""What a cell of a text file or workbook holds, and a column of cells as numbers."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import lru_cache
from itertools import pairwise

import numpy as np

from vva.support.numbers import decimal_mark, is_number, parse_number
from vva_analysis.motions.record import Floats

_MISSING = re.compile(
    r"|-+|—|\?|\*+|[+-]?(nan(\(\w*\))?|inf(inity)?|1\.#\w+)|n/?a|n\.a\.|null|none|nat|#[\w/]+[!?]?", re.IGNORECASE
)
# With a fraction, as in a spreadsheet's 07:30.5, two parts are minutes and seconds.
_CLOCK = r"(?P<h>\d{1,3}):(?P<m>\d\d)(:(?P<s>\d\d([.,]\d+)?)|(?P<fraction>[.,]\d+))?\s*(?P<half>[AP]M)?"
_MOMENT = re.compile(
    rf"((?P<a>\d{{1,4}})[-/.](?P<b>\d\d?)[-/.](?P<c>\d{{2,4}}|\d),?[T ]+)?{_CLOCK}\s*(?P<zone>Z|UTC|[+-]\d\d:?\d\d)?",
    re.IGNORECASE,
)


class BadCell(ValueError):
    def __init__(self, index: int, why: str) -> None:
        super().__init__(why)
        self.index = index


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_moment(cell: str) -> bool:
    return bool(_MOMENT.fullmatch(cell))


# Finding the layout asks about each cell of the head several times.
@lru_cache(maxsize=1024)
def is_value(cell: str) -> bool:
    return is_number(cell) or is_moment(cell)


def numbers_of(cells: Sequence[str], *, mark: str | None) -> Floats:
    """`mark` is the file's decimal mark, for a column that does not show its own."""
    mark = decimal_mark(cells[:: max(1, len(cells) // 200)]) or mark
    if mark != ",":
        try:
            return np.array(cells, float)
        except ValueError:
            pass
    values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        try:
            values[index] = np.nan if is_missing(cell) else parse_number(cell, mark=mark)
        except ValueError as error:
            raise BadCell(index, str(error)) from None
    return values


def seconds_of(cells: Sequence[str]) -> Floats:
    """Date-times or clock times as seconds since the first.

    Only differences matter, so 01/02/2024 is read in whichever order makes the record shortest.
    """
    found = {index: _MOMENT.fullmatch(cell) for index, cell in enumerate(cells) if not is_missing(cell)}
    moments = {index: moment for index, moment in found.items() if moment}
    if bad := found.keys() - moments.keys():
        raise BadCell(min(bad), f"'{cells[min(bad)][:40]}' is not a date and time")
    readings, failure = [], None
    for day_first in (True, False):
        try:
            readings.append([_day(index, moment, day_first) for index, moment in moments.items()])
        except BadCell as error:
            failure = error
    if failure and not readings:
        raise failure
    days = np.array(min(readings, key=lambda days: sum(abs(b - a) for a, b in pairwise(days))))
    seconds = (days - days[0]) * 86400.0 + [_time_of_day(moment) for moment in moments.values()]
    if not days.any():
        turn = 3600 if next(iter(moments.values()))["fraction"] else 86400
        seconds[1:] += turn * np.cumsum(np.diff(seconds) < -turn / 2)
    values = np.full(len(cells), np.nan)
    values[list(moments)] = np.round(seconds - seconds[0], 9)
    return values


def _day(index: int, moment: re.Match[str], day_first: bool) -> int:
    if not moment["a"]:
        return 0
    a, b, c = (int(moment[part]) for part in "abc")
    year, month, day = (a, b, c) if len(moment["a"]) == 4 else (c, b, a) if day_first else (c, a, b)
    try:
        return datetime(year + 2000 if year < 100 else year, month, day, tzinfo=UTC).toordinal()
    except ValueError:
        raise BadCell(index, f"'{moment.string}' is not a date") from None


def _time_of_day(moment: re.Match[str]) -> float:
    hours = int(moment["h"])
    if moment["fraction"]:
        return 60 * hours + float(moment["m"] + moment["fraction"].replace(",", "."))
    if moment["half"]:
        hours = hours % 12 + (12 if moment["half"].upper() == "PM" else 0)
    zone = (moment["zone"] or "").replace(":", "")
    offset = int(f"{zone[0]}1") * (3600 * int(zone[1:3]) + 60 * int(zone[3:])) if zone[-1:].isdigit() else 0
    return 3600 * hours + 60 * int(moment["m"]) + float((moment["s"] or "0").replace(",", ".")) - offset
