"""The record as DataFrames. Nothing else in the api imports pandas."""

from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd

from vva.api.runs import run_json
from vva.api.status import Status
from vva.assessment.assess import stored_reductions
from vva.assessment.result import Table, cell_words
from vva.assessment.rollup import recommend
from vva.assessment.thresholds import thresholds_for
from vva.evidence.selection import find_run
from vva.exchange.results import BOXES, CONDITION, ESTIMATES, PARTICULARS, Row, condition_columns, result_rows
from vva.project.definition import MEAN_CHANNELS
from vva.project.run_store import read_run
from vva.project.state import ProjectState
from vva.support.errors import VvaError

_NUMBERS = {*ESTIMATES, *PARTICULARS, "value", "low", "high", "confidence", "exposure_s", "dt_s", "duration_s"}


def outcomes(status: Status) -> pd.DataFrame:
    rows = []
    for use in status.uses:
        whole = {"intended_use": use.id, "use_outcome": use.outcome, "recommendation": recommend(use).choice}
        for leaf in use.leaves():
            row = {"criterion": leaf.id, "text": leaf.text, "outcome": leaf.outcome, "reason": leaf.reason}
            if leaf.standing:
                row |= {"check": leaf.standing.placed.criterion.check or ""}
                row |= {"reservations": " ".join(leaf.standing.result.reservations)}
            rows.append(whole | row)
    columns = ("criterion", "check", "outcome", "reason", "reservations", "text")
    return _frame(rows, (*columns, "intended_use", "use_outcome", "recommendation"))


def comparisons(status: Status) -> pd.DataFrame:
    """What could not be compared has a row too, or `(frame.outcome == "pass").all()` would overlook it."""
    every = list(result_rows(status.state.definition, status.criteria))
    compared = {(row["criterion"], row["condition"], row["outcome"]) for row in every if row["level"] == "comparison"}
    rows, due = [], set(status.due)
    for row in every:
        if row["level"] == "comparison":
            rows.append(row | {"statistic": row.get("key") or row["statistic"].replace("σ", "std").lower()})
        elif row["level"] == "condition":
            shown = (row["criterion"], row["condition"], row["outcome"]) in compared
            rows += [] if shown or row["outcome"] == "pass" else [row]
        elif row["criterion"] in due:
            rows.append(row)
    leading = ("criterion", "condition", "channel", "statistic", "outcome", "verdict", *CONDITION, "unit")
    return _frame(rows, (*leading, *ESTIMATES, *BOXES, "reason", "measured_by"))


def statistics(state: ProjectState) -> pd.DataFrame:
    from vva.checks.seaway.accuracy_series import all_estimates

    rows, confidence = [], thresholds_for(state.edition, state.definition.tailoring).confidence_percent / 100
    for condition, channel, source, side in all_estimates(state, stored_reductions(state.project)):
        held = [run.channels[channel.name]["unit"] for run in state.runs_of(condition.id, source, channel.name)]
        held += [ready.unit for ready in state.ready_of(condition.id, source, channel.name)]
        about = condition_columns(state.definition, condition) | {"source": source, "channel": channel.name}
        about |= {"exposure_s": side.exposure_s or side.stated_s or None, "evidence": side.evidence, "doubt": side.bar}
        about |= {"confidence": confidence}
        for name in ("mean",) if channel.key in MEAN_CHANNELS else ("mean", "std", "a90"):
            if estimate := side.sampled.get(name):
                rows.append(about | {"statistic": name, "unit": held[0]} | asdict(estimate))
    columns = ("condition", "source", "channel", "statistic", "value", "low", "high", "confidence", "unit")
    return _frame(rows, (*columns, "exposure_s", "evidence", "doubt", *CONDITION, "measured_by"))


def runs(state: ProjectState) -> pd.DataFrame:
    conditions = {c.id: condition_columns(state.definition, c) for c in state.definition.conditions}
    rows = [
        conditions.get(run.condition, {})
        | run_json(run, state.standing(run))
        | {"run": run.id, "channels": ", ".join(run.channels), "notes": "; ".join(run.notes)}
        for run in state.runs
    ]
    columns = ("run", "file", "source", "condition", "kind", "variant", "standing", "reason", "dt_s", "duration_s")
    return _frame(rows, (*columns, "channels", "notes", "sha256", *CONDITION, "measured_by"))


def history(state: ProjectState, reference: int | str) -> pd.DataFrame:
    run = find_run(state, str(reference), name_first=isinstance(reference, str))
    if run.kind == "campaign":
        raise VvaError(f"run {run.id}", "of a campaign's run only the peaks are kept", "read its source file")
    frame = pd.DataFrame(read_run(state.project, run), copy=True)
    frame.attrs["units"] = {"time": "s"} | {name: channel["unit"] for name, channel in run.channels.items()}
    return frame


def table(exhibit: Table) -> pd.DataFrame:
    return pd.DataFrame([list(map(cell_words, row)) for row in exhibit.rows], columns=list(exhibit.columns))


def _frame(rows: Sequence[Row], columns: Sequence[str]) -> pd.DataFrame:
    """A column has its type even where it is empty."""
    types = {name: "float64" if name in _NUMBERS else "boolean" for name in columns if name in (*_NUMBERS, *BOXES)}
    cells = [[row.get(name, None if name in types else "") for name in columns] for row in rows]
    return pd.DataFrame(cells, columns=list(columns)).astype(types)
