"""Nonlinear portraits and response sweeps of runs, and their exhibits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import CubicSpline

from vva.assessment.result import Plot, PlotFigure, Series, Table
from vva.checks.elemental.signals import Signals
from vva.project.state import SOURCE_WORDS
from vva.support.words import counted, fixed
from vva_analysis.elemental.rao import regular_response
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats
from vva_analysis.nonlinear import attractor, invariants
from vva_analysis.nonlinear.bifurcations import SteadyResponse, bifurcations, steady_response

_SIDES = tuple(SOURCE_WORDS.values())
# Irrational, so that samples of a periodic motion fill its orbit rather than repeat.
_SAMPLES_A_PERIOD = 19 + 5**0.5 / 2
_DELAY = 5
_MOST_SAMPLES = 20_000


@dataclass(frozen=True, eq=False)
class Portrait:
    """`pictures` holds the axes and points of each, by title."""

    delay_s: float
    correlation_dimension: float
    lyapunov_per_s: float
    entropy_per_s: float
    pictures: dict[str, tuple[str, str, Floats, Floats]]


def portraits(runs: Sequence[Signals], channel: str, *, dimension: int) -> list[Portrait]:
    """All are resampled to the same step and length, which the first run's period sets; the measures depend on both."""
    runs = [_in_motion(run, channel) for run in runs]
    dt_s = attractor.mean_period(runs[0][channel]) * runs[0].dt_s / _SAMPLES_A_PERIOD
    time_s = np.arange(0, min(run.time_s[-1] for run in runs), dt_s)[:_MOST_SAMPLES]
    return [_portrait(run, channel, time_s, dt_s, dimension) for run in runs]


def _portrait(run: Signals, channel: str, time_s: Floats, dt_s: float, dimension: int) -> Portrait:
    signal, delay_s = CubicSpline(run.time_s, run[channel])(time_s), _DELAY * dt_s
    attractor.mean_period(signal)
    points, exclusion = attractor.embed(signal, dimension=dimension, delay=_DELAY), round(_SAMPLES_A_PERIOD)
    period = regular_response(run["wave"], [run[channel]], run.dt_s).period_s / dt_s if "wave" in run else None
    first, second = attractor.recurrences(points[:480:4])
    across, up = attractor.poincare_section(signal, period=period)
    axes = (channel, "its rate") if period else ("Crest", "Next crest")
    pictures = {
        "attractor": (channel, f"{delay_s:.2g} s later", points[:800, 0], points[:800, 1]),
        "recurrences": ("Time (s)", "Time (s)", 4 * dt_s * first.astype(float), 4 * dt_s * second.astype(float)),
        "Poincaré section": (*axes, across[:500], up[:500] / (dt_s if period else 1)),
    }
    correlation_dimension = invariants.correlation_dimension(points, exclusion=exclusion)
    lyapunov = invariants.lyapunov_exponent(points, exclusion=exclusion, horizon=5 * exclusion)
    one_higher = attractor.embed(signal, dimension=dimension + 1, delay=_DELAY)
    entropy = invariants.correlation_entropy(one_higher, exclusion=exclusion)
    return Portrait(delay_s, correlation_dimension, lyapunov / dt_s, entropy / delay_s, pictures)


def _in_motion(run: Signals, channel: str) -> Signals:
    """A quiet lead-in or tail would be the densest part of the attractor."""
    away = np.abs(run[channel] - np.median(run[channel]))
    moving = np.flatnonzero(away >= 0.2 * away.max())
    return replace(run, channels={name: values[moving[0] : moving[-1] + 1] for name, values in run.channels.items()})


def invariant_rows(name: str, found: Sequence[Portrait], sides: Sequence[str] = _SIDES) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for side, portrait in zip(sides, found, strict=True):
        rates = fixed(portrait.lyapunov_per_s, 4), fixed(portrait.entropy_per_s, 4)
        rows.append((name, side, fixed(portrait.correlation_dimension, 2), *rates, f"{portrait.delay_s:.3g}"))
    return rows


def invariant_table(rows: Sequence[tuple[str, ...]]) -> Table:
    columns = ("Condition", "Source", "Correlation dimension", "Lyapunov exponent (1/s)", "Entropy (1/s)", "Delay (s)")
    return Table(title="Measures of the dynamics", columns=columns, rows=tuple(rows))


def side_by_side(name: str, found: Sequence[Portrait]) -> PlotFigure:
    plots = []
    for title in found[0].pictures:
        for side, portrait in zip(_SIDES, found, strict=True):
            x_label, y_label, x, y = portrait.pictures[title]
            points = zip(x.tolist(), y.tolist(), strict=True)
            series = Series.of(side, points, style="line" if title == "attractor" else "points")
            plots.append(Plot.of(f"{name}: {title}", x_label, y_label, [series], condition=name))
    return PlotFigure(title=f"Nonlinear dynamics in {name}", note="The model test is on the left.", plots=tuple(plots))


def sweep_of(runs: Sequence[Signals], channel: str) -> list[SteadyResponse]:
    if len(runs) < 4:
        raise CannotEstimate(f"a sweep needs four runs or more, and there are {len(runs)}")
    sweep = []
    for run in runs:
        try:
            # Half the record, because a stroboscope needs the period more exactly than six cycles give it.
            waves = regular_response(run["wave"], [], run.dt_s, window_s=(run.time_s[-1] / 2, run.time_s[-1]))
            sweep.append(steady_response(run[channel], run.dt_s, period_s=waves.period_s))
        except CannotEstimate as error:
            raise CannotEstimate(f"{run.name}: {error}") from None
    if len({f"{point.frequency:.3g}" for point in sweep}) < 4:
        raise CannotEstimate("a sweep needs waves of four frequencies or more")
    return sorted(sweep)


def sweep_exhibits(
    model: Sequence[SteadyResponse], simulation: Sequence[SteadyResponse], channel: str
) -> tuple[str, Table, PlotFigure]:
    rows, findings, series = [], [], []
    for side, sweep in zip(_SIDES, (model, simulation), strict=True):
        found = bifurcations(sweep)
        folds, doublings = counted(len(found.folds), "fold"), counted(len(found.doublings), "period doubling")
        findings.append(f"The {side} shows {folds} and {doublings}.")
        for kind, spans in (("fold", found.folds), ("period doubling", found.doublings)):
            rows.append((side, kind, "; ".join("{:.3g} to {:.3g}".format(*span) for span in spans) or "none"))
        for label, plain in ((side, True), (f"{side}, not at the wave's period", False)):
            points = [(point.frequency, point.amplitude) for point in sweep if (point.multiple == 1) == plain]
            series.append(Series.of(label, points))
    plot = Plot.of("Response sweep", "Wave frequency (rad/s)", f"Steady amplitude of {channel}", series)
    table = Table(title="Bifurcations", columns=("Source", "Kind", "Between (rad/s)"), rows=tuple(rows))
    return " ".join(findings), table, PlotFigure(title="The response sweep", note="", plots=(plot,))
