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


def percent_error(found: ChannelResult) -> float | None:
    """None where the test's value shows as zero: a share of rounding error says nothing."""
    if not (found.difference and found.model and round(found.model.value, found.decimals)):
        return None
    return 100 * found.difference.value / abs(found.model.value)


def index_table(trial: Trial, result: ConditionResult, place: str) -> Table:
    rows = []
    for found in result.channels:
        error = None if trial.test.index(found.key).tolerance else percent_error(found)
        rows.append(
            (
                with_symbol(found.name, found.unit),
                found.shown(found.model),
                found.shown(found.simulation),
                found.shown(found.difference, signed=True),
                "" if error is None else f"{fixed(error, 0, signed=True)}%",
                fixed(found.margins[1], found.decimals) if found.margins and found.difference else "",
                Cell(outcome=found.outcome) if found.margins else "not judged",
            )
        )
    repeats = any(len(runs) > 1 for runs in trial.runs.values())
    note = (
        "Intervals in brackets come from the repeat runs."
        if repeats
        else "With no repeat runs, the uncertainty is unknown."
    )
    if band := trial.options.between_deg:
        note += f" Amplitudes from {band[1]:.1f}° to {band[0]:.1f}°."
    return Table(
        title=f"{trial.test.title}{place}",
        columns=("Index", "Model test", "Simulation", "Difference", "Error", "Tolerance", "Outcome"),
        rows=tuple(rows),
        note=note,
    )


def curves_figure(trial: Trial, condition: Condition) -> PlotFigure:
    by_title: dict[str, list[tuple[str, Curve]]] = defaultdict(list)
    for source, runs in trial.runs.items():
        for curve in (curve for _, found in runs[:_MOST_RUNS_DRAWN] for curve in found.curves):
            by_title[curve.title].append((SOURCE_WORDS[source], curve))
    plots = (
        Plot(
            title=f"{condition.id}: {title}",
            x_label=curves[0][1].x_label,
            y_label=curves[0][1].y_label,
            series=tuple(_series(label, curve) for label, curve in curves),
            condition=condition.id,
        )
        for title, curves in by_title.items()
    )
    return PlotFigure(
        title=f"{trial.test.title} in {condition.id}",
        note="Arrows on a track show the heading." * ("track" in by_title),
        plots=tuple(plots),
    )


def state_tables(trial: Trial, condition: Condition) -> Iterator[Table]:
    """The time series that ITTC 7.5-02-06-03 asks for each simulated manoeuvre."""
    for run, found in trial.runs["simulation"][:1]:
        if "heading" in run and "rudder" in run:
            columns = {
                with_symbol(name, run.units[name]): values for name, values in run.channels.items() if name != "speed"
            }
            if "x" in run and "y" in run:
                states = kinematics(run["x"], run["y"], run["heading"], run.dt_s)
                columns |= {
                    "surge (kn)": states["surge_m_s"] / KNOT,
                    "drift (°)": states["drift_deg"],
                    "yaw rate (°/s)": states["yaw_rate_deg_s"],
                }
            rows = np.unique(
                np.linspace(found.start_s / run.dt_s, len(run.time_s) - 1, 16).round().astype(int)
            ).tolist()
            yield Table(
                title=f"Simulated states in {condition.id}",
                columns=("time (s)", *columns),
                rows=tuple(
                    (
                        fixed(run.time_s[row] - found.start_s, 1),
                        *(fixed(values[row], 3 if "rate" in name else 1) for name, values in columns.items()),
                    )
                    for row in rows
                ),
                note="Time runs from the order. The project holds every time step.",
                detail=True,
                appendix="manoeuvring",
            )


def _series(label: str, curve: Curve) -> Series:
    kept = (
        slice(None, None, max(1, len(curve.x) // _MOST_POINTS))
        if curve.headings_deg is not None
        else _with_extremes(curve)
    )
    points = zip(curve.x[kept].tolist(), curve.y[kept].tolist(), strict=True)
    headings = () if curve.headings_deg is None else tuple(curve.headings_deg[kept].tolist())
    return Series.of(label, points, style="points" if curve.as_points else "line", headings_deg=headings)


def _with_extremes(curve: Curve) -> Indices:
    """The highest and lowest sample of each short stretch, since an even stride would shave the peaks."""
    size = max(1, 2 * len(curve.y) // _MOST_POINTS)
    blocks = curve.y[: len(curve.y) // size * size].reshape(-1, size)
    starts = size * np.arange(len(blocks))
    return np.unique(np.concatenate([starts + blocks.argmin(axis=1), starts + blocks.argmax(axis=1)]))
