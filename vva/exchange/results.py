"""The results as a workbook or a CSV file, with numbers as numbers."""

import csv
import io
from collections.abc import Iterator, Mapping

from vva.assessment.assess import Standing
from vva.assessment.result import ChannelResult, Comparison
from vva.words import printable

_ESTIMATES = ("model", "simulation", "difference")
_CRITERIA = (
    "intended_use",
    "requirement",
    "detail",
    "criterion",
    "check",
    "outcome",
    "reason",
    "reservations",
    "fingerprint",
)
_CONDITIONS = ("criterion", "condition", "outcome", "reason")
_COMPARISONS = (
    *("criterion", "condition", "channel", "statistic", "unit", "outcome"),
    *(f"{name}{part}" for name in _ESTIMATES for part in ("", "_low", "_high")),
    *("box_1", "box_2", "box_3", "box_4", "reason"),
)
Row = dict[str, object]


def results_workbook(found: Mapping[str, Standing], about: Mapping[str, object]) -> bytes:
    from vva.exchange.sheets import workbook_bytes

    rows = list(_rows(found))
    sheets = {
        title: (columns, [[row.get(column) for column in columns] for row in rows if row["level"] == level])
        for title, level, columns in (
            ("Criteria", "criterion", _CRITERIA),
            ("Conditions", "condition", _CONDITIONS),
            ("Comparisons", "comparison", _COMPARISONS),
        )
    }
    return workbook_bytes({**sheets, "About": (("key", "value"), list(about.items()))})


def results_csv(found: Mapping[str, Standing], methods: Mapping[str, object]) -> bytes:
    """One table, whose `level` says what each row is about. The mark at its start tells Excel that it is UTF-8."""
    text = io.StringIO()
    writer = csv.DictWriter(text, ("level", "intended_use", *_COMPARISONS, *methods), extrasaction="ignore")
    writer.writeheader()
    rows = (row | dict(methods) if row["level"] == "criterion" else row for row in _rows(found))
    writer.writerows({column: _as_text(value) for column, value in row.items()} for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _rows(found: Mapping[str, Standing]) -> Iterator[Row]:
    for name, standing in found.items():
        placed, result = standing.placed, standing.result
        above: Row = {"intended_use": placed.use.id, "criterion": name}
        own = {"requirement": placed.requirement.id, "detail": placed.detail.id, "check": placed.criterion.check}
        yield (
            above
            | own
            | result.model_dump(include={"outcome", "reason", "fingerprint"})
            | {"level": "criterion", "reservations": " ".join(result.reservations)}
        )
        for condition in result.conditions:
            yield above | {
                "level": "condition",
                "condition": condition.id,
                "outcome": condition.outcome,
                "reason": condition.reason,
            }
            for comparison in (*condition.channels, *condition.means):
                yield above | {"level": "comparison", "condition": condition.id} | _comparison(comparison)


def _comparison(found: Comparison) -> Row:
    row: Row = {"channel": found.name} | found.model_dump(include={"statistic", "unit", "outcome", "reason"})
    for name in _ESTIMATES:
        if estimate := getattr(found, name):
            values = (float(f"{value:.15g}") for value in (estimate.value, estimate.low, estimate.high))
            row |= dict(zip((name, f"{name}_low", f"{name}_high"), values, strict=True))
    if isinstance(found, ChannelResult) and len(found.findings) == len(found.boxes):
        row |= {f"box_{number}": met for number, met in enumerate(found.boxes, start=1)}
    return row


def _as_text(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if not isinstance(value, str):
        return value
    return "'" * (value != "-" and value.lstrip()[:1] in ("=", "+", "-", "@")) + printable(value)
