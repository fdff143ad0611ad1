"""The results as rows with numbers as numbers, for a workbook, a CSV file or a DataFrame."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from vva.assessment.assess import Standing
from vva.assessment.result import ChannelResult, CheckResult, Comparison, ConditionResult
from vva.project.definition import Condition, Definition
from vva.support.words import printable
from vva_analysis.estimate import Estimate

ESTIMATES = tuple(f"{name}{part}" for name in ("model", "simulation", "difference") for part in ("", "_low", "_high"))
PARTICULARS = ("speed_kn", "heading_deg", "wave_height_m", "modal_period_s")
CONDITION = ("vessel", "loading", *PARTICULARS, "code_version")
BOXES = ("box_1", "box_2", "box_3", "box_4")

_FLOW_DOWN = ("intended_use", "requirement", "detail", "criterion")
_CRITERIA = (*_FLOW_DOWN, "check", "outcome", "reason", "reservations", "fingerprint")
_COMPARISONS = ("criterion", "condition", "channel", "statistic", "unit", "outcome", *ESTIMATES, *BOXES, "reason")
# New columns go last, so that those which a script knows by their place stay there.
_ADDED = (*CONDITION, "measured_by", "verdict")

Row = dict[str, Any]


def verdict_of(outcome: str) -> str:
    """The outcome in a word that pandas does not read as a missing value."""
    return "inconclusive" if outcome == "null" else outcome


def condition_columns(definition: Definition, condition: Condition) -> Row:
    subject = {"vessel": definition.vessel_of(condition).label, "code_version": definition.simulation.version}
    subject["measured_by"] = condition.evidence
    return {"condition": condition.id} | subject | condition.model_dump(include={"loading", *PARTICULARS})


def estimate_columns(name: str, estimate: Estimate | None) -> Row:
    return {name: estimate.value, f"{name}_low": estimate.low, f"{name}_high": estimate.high} if estimate else {}


def result_rows(definition: Definition, found: Mapping[str, Standing]) -> Iterator[Row]:
    """The `level` of each says what it is about: a criterion, one of its conditions, or a comparison in that."""

    def judged(level: str, result: CheckResult | ConditionResult | Comparison) -> Row:
        outcome = result.outcome
        return {"level": level, "outcome": outcome, "verdict": verdict_of(outcome), "reason": result.reason}

    conditions = {condition.id: condition_columns(definition, condition) for condition in definition.conditions}
    for name, standing in found.items():
        placed, result = standing.placed, standing.result
        above: Row = {"intended_use": placed.use.id, "criterion": name}
        flow_down = {"requirement": placed.requirement.id, "detail": placed.detail.id, "check": placed.criterion.check}
        more = {"fingerprint": result.fingerprint, "reservations": " ".join(result.reservations)}
        yield above | flow_down | judged("criterion", result) | more
        for condition in result.conditions:
            place = above | conditions[condition.id]
            yield place | judged("condition", condition)
            for comparison in (*condition.channels, *condition.means):
                yield place | judged("comparison", comparison) | _comparison(comparison)


def results_workbook(rows: Sequence[Row], about: Mapping[str, object]) -> bytes:
    from vva.exchange.sheets import workbook_bytes

    sheets = {
        title: (columns, [[_rounded(row.get(name)) for name in columns] for row in rows if row["level"] == level])
        for title, level, columns in (
            ("Criteria", "criterion", (*_CRITERIA, "verdict")),
            ("Conditions", "condition", ("criterion", "condition", "outcome", "reason", *_ADDED)),
            ("Comparisons", "comparison", (*_COMPARISONS, *_ADDED)),
        )
    }
    return workbook_bytes({**sheets, "About": (("key", "value"), list(about.items()))})


def results_csv(rows: Sequence[Row], methods: Mapping[str, object]) -> bytes:
    """One table. The mark at its start tells Excel that it is UTF-8."""
    text = io.StringIO()
    columns = ("level", "intended_use", *_COMPARISONS, *methods, "reservations", *_ADDED)
    writer = csv.DictWriter(text, columns, extrasaction="ignore")
    writer.writeheader()
    whole = (row | dict(methods) if row["level"] == "criterion" else row for row in rows)
    writer.writerows({column: _as_text(_rounded(value)) for column, value in row.items()} for row in whole)
    return text.getvalue().encode("utf-8-sig")


def _comparison(found: Comparison) -> Row:
    row: Row = {"channel": found.name} | found.model_dump(include={"statistic", "unit", "key"})
    for name in ("model", "simulation", "difference"):
        row |= estimate_columns(name, getattr(found, name))
    if isinstance(found, ChannelResult) and len(found.findings) == len(found.boxes):
        row |= zip(BOXES, found.boxes, strict=True)
    return row


def _rounded(value: object) -> object:
    """To the digits that Excel keeps."""
    return float(f"{value:.15g}") if isinstance(value, float) else value


def _as_text(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if not isinstance(value, str):
        return value
    is_formula = value != "-" and value.lstrip()[:1] in ("=", "+", "-", "@")
    return f"'{printable(value)}" if is_formula else printable(value)
