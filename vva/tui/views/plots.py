"""A check's figures, drawn in characters."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import cycle
from typing import Any

from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.text import Text

from vva.api.shapes import SIGNS, AnyFigure, DomainFigure, Figure, Plot, PlotFigure, Series, Table
from vva.tui.text import plain, table_view

_COLOURS = {"pass": (47, 158, 95), "fail": (229, 72, 77), "null": (191, 135, 0)}
_LINE_COLOURS = ("default", (214, 110, 40), (64, 140, 220))
_MARKERS = {"points": "●◆▲■", "line": ("braille", "•", "×", "+"), "dashed": "·", "bars": "█"}
# More than a terminal has room to tell apart.
_MOST_POINTS = 600
_MOST_INTERVALS = 60


def figure_views(figures: Iterable[AnyFigure], *, condition: str | None) -> Iterator[RenderableType]:
    """Those about this condition, or with None those about the whole criterion."""
    for figure in figures:
        if isinstance(figure, PlotFigure):
            yield from (PlotView(plot) for plot in figure.plots if plot.condition == condition)
        elif isinstance(figure, Figure) and condition is None:
            yield from map(PlotView, _interval_plots(figure))
        elif isinstance(figure, DomainFigure) and condition is None:
            yield from map(table_view, _domain_tables(figure))


@dataclass
class PlotView:
    plot: Plot
    drawn: dict[int, Text] = field(default_factory=dict)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        plot, width = self.plot, max(options.max_width, 20)
        key = "   ".join(f"{'⠤' if sign == 'braille' else sign} {label}" for label, sign in _signs(plot).items())
        yield plain(f"\n{plot.title}", "bold") if plot.title else ""
        yield plain(f"{plot.y_label} against {plot.x_label}:   {key}")
        if width not in self.drawn:
            lines = 16 if console.size.height >= 40 else 10
            self.drawn[width] = _drawn(plot, width, lines) if key else plain("There is nothing to draw.")
        yield self.drawn[width]


def _drawn(plot: Plot, width: int, lines: int) -> Text:
    from textual_plotext.plot import Plot as Canvas

    canvas: Any = Canvas()
    signs, height = _signs(plot), math.log10 if plot.log_y else float
    canvas.plotsize(width, lines)
    # Without this, plotext holds the size to what it takes the terminal's to be.
    canvas._set_size(width, lines)
    canvas.theme("clear")
    colours = dict(zip(signs, cycle(_LINE_COLOURS)))
    # Points last, so that lines do not hide them.
    for series in sorted((s for s in plot.series if s.points), key=lambda series: series.style == "points"):
        points = _thinned(series)
        x, y = [point[0] for point in points], [height(point[1]) for point in points]
        colour = _COLOURS.get(series.mark) or colours[series.label]
        bars = series.style == "bars"
        spans = [(0, top) for top in y] if bars else [tuple(map(height, span)) for span in series.spans]
        for place, span in zip(x, spans if len(spans) <= 2 * _MOST_INTERVALS else (), strict=False):
            canvas.plot([place, place], list(span), marker="█" if bars else "│", color=colour)
        draw = canvas.plot if series.style in ("line", "dashed") else canvas.scatter
        draw(x, y, marker=signs[series.label], color=colour)
    if plot.x_names:
        names = [plain(name).plain[-14:] for name in plot.x_names]
        canvas.xticks([float(place) for place in range(len(names))], names)
    if plot.log_y:
        heights = [height(point[1]) for series in plot.series for point in series.points]
        heights += [height(end) for series in plot.series for span in series.spans for end in span]
        powers = range(math.floor(min(heights)), math.floor(max(heights)) + 2)
        canvas.ylim(powers[0], powers[-1])
        canvas.yticks(list(map(float, powers)), [f"1e{power}" for power in powers])
    text = Text.from_ansi(canvas.build(), no_wrap=True, overflow="crop")
    text.rstrip()
    return text


def _thinned(series: Series) -> list[tuple[float, float]]:
    """The lowest and highest point of each stretch are kept."""
    points, step = list(series.points), 2 * len(series.points) // _MOST_POINTS
    if step <= 2:
        return points
    kept = []
    for part in (points[start : start + step] for start in range(0, len(points), step)):
        extremes = min(part, key=lambda point: point[1]), max(part, key=lambda point: point[1])
        kept += [point for point in part if point in extremes]
    return kept


def _signs(plot: Plot) -> dict[str, str]:
    """A character for each series, so that none is told apart by colour alone."""
    pools = {style: cycle(signs) for style, signs in _MARKERS.items()}
    labelled = {series.label: series for series in plot.series if series.points}
    return {label: SIGNS.get(series.mark) or next(pools[series.style]) for label, series in labelled.items()}


def _interval_plots(figure: Figure) -> Iterator[Plot]:
    """With many conditions, those of the largest differences."""
    for panel in figure.panels:
        known = [(label, point) for label, point in zip(figure.labels, panel.points, strict=True) if point]
        title = figure.title
        if len(known) > _MOST_INTERVALS:
            title += f" (the {_MOST_INTERVALS} largest)"
            known = sorted(known, key=lambda pair: -abs(pair[1].estimate.value))[:_MOST_INTERVALS]
        ends = -0.5, len(known) - 0.5
        series = [Series.of("margins", [(x, edge) for x in ends], style="dashed") for edge in panel.band or ()]
        for outcome in _COLOURS:
            placed = [(x, point.estimate) for x, (_, point) in enumerate(known) if point.outcome == outcome]
            points = [(x, estimate.value) for x, estimate in placed]
            spans = tuple((estimate.low, estimate.high) for _, estimate in placed)
            series.append(Series.of(outcome, points, spans=spans, mark=outcome))
        names = tuple(label for label, _ in known)
        yield Plot(title=title, x_label="condition", y_label=panel.axis, series=tuple(series), x_names=names)


def _domain_tables(figure: DomainFigure) -> Iterator[Table]:
    for shown in figure.maps:
        values = {(heading, speed): f"{value:.2f}" for heading, speed, value in shown.points}
        headings, speeds = (sorted({place[axis] for place in values}) for axis in (0, 1))
        rows = tuple((f"{speed:g} kn", *(values.get((heading, speed), "") for heading in headings)) for speed in speeds)
        columns = ("Speed", *(f"{heading:g}°" for heading in headings))
        yield Table(title=f"{figure.title}: {shown.title}", columns=columns, rows=rows)
