"""The tables and figures of a trial."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from vva.assessment.result import Cell, ChannelResult, ConditionResult, Plot, PlotFigure, Series, Table
from vva.checks.elemental.measuring import Curve
from vva.checks.elemental.trials import Trial
from vva.project.definition import Condition
from vva.project.state import SOURCE_WORDS
from vva.support.units import KNOT
from vva.support.words import fixed, with_symbol
from vva_analysis.manoeuvring.states import kinematics
from vva_analysis.motions.record import Indices

_MOST_POINTS = 600
_MOST_RUNS_DRAWN = 3


def percent_error(index: ChannelResult) -> float | None:
    """None where the test's value shows as zero: a share of rounding error says nothing."""
    if not (index.difference and index.model and round(index.model.value, index.decimals)):
        return None
    return 100 * index.difference.value / abs(index.model.value)


def index_table(trial: Trial, result: ConditionResult, place: str) -> Table:
    columns = ("Index", "Model test", "Simulation", "Difference", "Error", "Tolerance", "Outcome")
    rows = tuple(_index_row(trial, index) for index in result.channels)
    note = "With no repeat runs, the uncertainty is unknown."
    if any(len(runs) > 1 for runs in trial.runs.values()):
        note = "Intervals in brackets come from the repeat runs."
    if band := trial.options.between_deg:
        note += f" Amplitudes from {band[1]:.1f}° to {band[0]:.1f}°."
    return Table(title=f"{trial.test.title}{place}", columns=columns, rows=rows, note=note)


def _index_row(trial: Trial, index: ChannelResult) -> tuple[Cell | str, ...]:
    error = None if trial.test.index(index.key).tolerance else percent_error(index)
    return (
        with_symbol(index.name, index.unit),
        *index.shown_values(),
        "" if error is None else f"{fixed(error, 0, signed=True)}%",
        fixed(index.margins[1], index.decimals) if index.margins and index.difference else "",
        Cell(outcome=index.outcome) if index.margins else "not judged",
    )


def curves_figure(trial: Trial, condition: Condition) -> PlotFigure:
    by_title: dict[str, list[tuple[str, Curve]]] = defaultdict(list)
    for source, runs in trial.runs.items():
        for curve in (curve for _, found in runs[:_MOST_RUNS_DRAWN] for curve in found.curves):
            by_title[curve.title].append((SOURCE_WORDS[source], curve))
    plots = []
    for title, curves in by_title.items():
        first, series = curves[0][1], [_series(label, curve) for label, curve in curves]
        plots.append(Plot.of(f"{condition.id}: {title}", first.x_label, first.y_label, series, condition=condition.id))
    note = "Arrows on a track show the heading." if "track" in by_title else ""
    return PlotFigure(title=f"{trial.test.title} in {condition.id}", note=note, plots=tuple(plots))


def state_tables(trial: Trial, condition: Condition) -> Iterator[Table]:
    """The time series that ITTC 7.5-02-06-03 asks for each simulated manoeuvre."""
    for run, measured in trial.runs["simulation"][:1]:
        if "heading" not in run or "rudder" not in run:
            continue
        columns = {with_symbol(name, run.units[name]): run[name] for name in run.channels if name != "speed"}
        if "x" in run and "y" in run:
            states = kinematics(run["x"], run["y"], run["heading"], run.dt_s)
            columns["surge (kn)"] = states["surge_m_s"] / KNOT
            columns |= {"drift (°)": states["drift_deg"], "yaw rate (°/s)": states["yaw_rate_deg_s"]}
        samples = np.linspace(measured.start_s / run.dt_s, len(run.time_s) - 1, 16).round().astype(int)
        rows = []
        for sample in np.unique(samples).tolist():
            cells = (fixed(values[sample], 3 if "rate" in name else 1) for name, values in columns.items())
            rows.append((fixed(run.time_s[sample] - measured.start_s, 1), *cells))
        yield Table(
            title=f"Simulated states in {condition.id}",
            columns=("time (s)", *columns),
            rows=tuple(rows),
            note="Time runs from the order. The project holds every time step.",
            detail=True,
            appendix="manoeuvring",
        )


def _series(label: str, curve: Curve) -> Series:
    evenly = slice(None, None, max(1, len(curve.x) // _MOST_POINTS))
    kept = _with_extremes(curve) if curve.headings_deg is None else evenly
    points = zip(curve.x[kept].tolist(), curve.y[kept].tolist(), strict=True)
    headings = () if curve.headings_deg is None else tuple(curve.headings_deg[kept].tolist())
    return Series.of(label, points, style="points" if curve.as_points else "line", headings_deg=headings)


def _with_extremes(curve: Curve) -> Indices:
    """The highest and lowest sample of each short stretch, since an even stride would shave the peaks."""
    size = max(1, 2 * len(curve.y) // _MOST_POINTS)
    blocks = curve.y[: len(curve.y) // size * size].reshape(-1, size)
    starts = size * np.arange(len(blocks))
    return np.unique(np.concatenate([starts + blocks.argmin(axis=1), starts + blocks.argmax(axis=1)]))
