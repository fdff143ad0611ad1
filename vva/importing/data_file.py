"""What every reader returns. `Column` and `DataFile` are public: a lab's own reader builds them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from vva.support.errors import Problem, VvaError
from vva_analysis.motions.record import Floats

FILE_LIMIT_MB = 4096
COLUMN_LIMIT = 10_000
VALUE_LIMIT = 500_000_000

# In order of trust: a column named T may be thrust, if there is a better candidate.
TIME_NAMES = (
    *("time", "physical_time", "simulation_time", "sim_time", "solution_time", "elapsed_time", "x_value"),
    *("timestamp", "time_stamp", "datetime", "date_time", "zeit", "temps", "tijd", "tid", "seconds", "t"),
)

_NAME_AND_UNIT = re.compile(r"(.*\S)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\))")


@dataclass(frozen=True, eq=False)
class Column:
    """One series as the file holds it, with NaN for a missing value.

    `label` is the heading as written, `number` the position in the file, and `dt_s` a step that the file states.
    `problem` says why the column cannot be used; it matters only if the column is mapped. `texts` are its cells
    if they are words.
    """

    name: str
    values: Floats
    unit: str | None = None
    dt_s: float | None = None
    label: str = ""
    number: int = 0
    is_clock: bool = False
    problem: Problem | None = None
    texts: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class DataFile:
    """`notes` tell what the reader assumed or left out. `sheet` is the one that it took from a workbook."""

    format: str
    columns: Sequence[Column]
    notes: Sequence[str] = ()
    sheet: str = ""


def name_and_unit(label: str) -> tuple[str, str | None]:
    """Splits `roll [deg]` and `roll (deg)`, and STAR-CCM+'s `Roll Monitor: Roll Monitor (deg)`."""
    found = _NAME_AND_UNIT.fullmatch(label.strip())
    name, unit = (found[1], (found[2] or found[3] or "").strip() or None) if found else (label.strip(), None)
    monitor, colon, _ = name.partition(": ")
    if colon and (monitor.endswith(" Monitor") or name == f"{monitor}: {monitor}"):
        name = monitor.removesuffix(" Monitor")
    return name, unit


def require_size(path: Path, *, columns: int = 0, values: int = 0) -> None:
    for count, limit, noun in ((columns, COLUMN_LIMIT, "columns"), (values, VALUE_LIMIT, "values")):
        if count > limit:
            why = f"the file holds more than the limit of {limit:,} {noun}"
            raise VvaError(path, why, "export only what is needed")
