"""Tables and figures. Some checks give their numbers nowhere else."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from vva.assessment.agreement.parts import Disagreement, Found, each, limits, numbers, same, text
from vva.assessment.result import (
    AnyFigure,
    Cell,
    DomainFigure,
    Figure,
    Panel,
    Plot,
    PlotFigure,
    PolarFigure,
    Series,
    Table,
)
from vva_analysis.motions.record import Floats

# Of a plot's height or width. Where a signal is flat, rounding decides which of its samples are drawn.
_INVISIBLE = 0.005
Row = Sequence[Cell | str]


def tables(old: Sequence[Table], new: Sequence[Table], negligible: float) -> Found:
    return each("table", old, new, lambda table: table.title, _table, negligible)


def figures(old: Sequence[AnyFigure], new: Sequence[AnyFigure], negligible: float) -> Found:
    return each("figure", old, new, lambda figure: figure.title, _figure, negligible)


def _table(place: str, old: Table, new: Table, negligible: float) -> Found:
    def row(where: str, before: Row, after: Row, negligible: float) -> Found:
        cells = list(zip(old.columns, before, strict=False)), list(zip(new.columns, after, strict=False))
        return each(f"{where}, column", *cells, lambda cell: cell[0], _cell, negligible)

    yield from text(f"{place}, note", old.note, new.note, negligible)
    yield from each(f"{place}, row", old.rows, new.rows, _label, row, negligible)


def _label(row: Row) -> str:
    return _as_cell(row[0]).text if row else ""


def _cell(place: str, old: tuple[str, Cell | str], new: tuple[str, Cell | str], negligible: float) -> Found:
    before, after = _as_cell(old[1]), _as_cell(new[1])
    yield from same(place, before.outcome, after.outcome)
    yield from text(place, before.text, after.text, negligible)


def _as_cell(cell: Cell | str) -> Cell:
    return Cell(text=cell) if isinstance(cell, str) else cell


def _figure(place: str, old: AnyFigure, new: AnyFigure, negligible: float) -> Found:
    if isinstance(old, PlotFigure) and isinstance(new, PlotFigure):
        yield from each(f"{place}, plot", old.plots, new.plots, lambda plot: plot.title, _plot, negligible)
    elif isinstance(old, Figure) and isinstance(new, Figure):
        yield from each(f"{place}, panel", old.panels, new.panels, lambda panel: panel.axis, _panel, negligible)
    elif isinstance(old, DomainFigure | PolarFigure) and isinstance(new, DomainFigure | PolarFigure):
        # These hold only the ordered speeds and headings, with outcomes or shares of runs.
        yield from same(place, [drawn.points for drawn in old.maps], [drawn.points for drawn in new.maps])
    else:
        yield Disagreement("layout", place, "one kind of figure", "another")


def _panel(place: str, old: Panel, new: Panel, negligible: float) -> Found:
    def drawn(panel: Panel) -> list[float]:
        return [*(panel.band or ()), *(x for point in panel.points if point for x in limits(point.estimate))]

    yield from same(place, [point and point.outcome for point in old.points], [p and p.outcome for p in new.points])
    invisible = _INVISIBLE * max(map(abs, drawn(new)), default=0)
    yield from numbers(place, drawn(old), drawn(new), max(invisible, negligible))


def _plot(place: str, old: Plot, new: Plot, negligible: float) -> Found:
    if old.x_names != new.x_names:
        yield Disagreement("wording", place, old.x_names, new.x_names)
    else:
        compare = partial(_series, new)
        yield from each(f"{place}, series", old.series, new.series, lambda series: series.label, compare, negligible)


def _series(plot: Plot, place: str, old: Series, new: Series, negligible: float) -> Found:
    """The two must look the same: every mark of each lies on the other."""
    yield from same(f"{place}, outcome", old.mark, new.mark)
    if (old.points, old.spans) == (new.points, new.spans):
        return
    if not (old.points and new.points):
        yield Disagreement("substance", f"{place}, the number of points", len(old.points), len(new.points))
        return
    whole = _on_paper((mark for series in plot.series for mark in _marks(series)), plot)
    # A plot of one value has no height of its series.
    visible = np.maximum(_INVISIBLE * np.maximum(np.ptp(whole, axis=0), 1e-3 * np.abs(whole).max(axis=0)), negligible)
    before, after = (_on_paper(_marks(series), plot) / np.maximum(visible, 1e-300) for series in (old, new))
    if before.shape == after.shape and np.abs(before - after).max() <= 1:
        return
    joined = new.style in ("line", "dashed") and not new.spans
    if (stray := _first_stray(before, after, joined)) is not None:
        yield Disagreement("substance", f"{place}, a point", _marks(old)[stray], "absent", 1)
    elif (stray := _first_stray(after, before, joined)) is not None:
        yield Disagreement("substance", f"{place}, a point", "absent", _marks(new)[stray], 1)


def _marks(series: Series) -> list[tuple[float, float]]:
    ends = ((x, end) for (x, _), span in zip(series.points, series.spans, strict=False) for end in span)
    return [*series.points, *ends]


def _on_paper(marks: Iterable[tuple[float, float]], plot: Plot) -> Floats:
    placed = np.array(list(marks), dtype=float)
    if plot.log_y:
        placed[:, 1] = np.log10(np.maximum(placed[:, 1], 1e-300))
    return placed


def _first_stray(marks: Floats, others: Floats, joined: bool) -> int | None:
    """The first mark that is further than 1 from the others, or from the line through them."""
    steps = np.diff(others, axis=0, append=others[-1:]) if joined else np.zeros_like(others)
    lengths = np.maximum((steps**2).sum(axis=1), 1e-12)
    for index, mark in enumerate(marks):
        along = np.clip(((mark - others) * steps).sum(axis=1) / lengths, 0, 1)
        if not np.abs(others + along[:, None] * steps - mark).max(axis=1).min() <= 1:
            return index
    return None
