"""Drawing plots of one quantity against another, two to a row."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import cycle
from typing import Any

import matplotlib.figure
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullFormatter

from vva.assessment.result import Plot, PlotFigure, Series
from vva.documents.drawing import MARKS, Drawing
from vva.support.words import printable

_MOST_PLOTS = 6
_COLOURS = ("#14375a", "#c23b00", "#2a7f62", "#7a4fa3", "#7a6400")
_MARKERS = "osD^v"
_DASHES = ("-", (0, (5, 2)), "-.", ":")
_TIGHT: dict[str, Any] = {"borderpad": 0, "borderaxespad": 0.3, "columnspacing": 1, "handletextpad": 0.3}


def plot_drawings(figure: PlotFigure) -> Iterator[Drawing]:
    for first in range(0, len(figure.plots), _MOST_PLOTS):
        plots = figure.plots[first : first + _MOST_PLOTS]
        yield Drawing(partial(_draw_all, plots), height_in=2.7 if len(plots) == 1 else 2.1 * math.ceil(len(plots) / 2))


def _draw_all(plots: Sequence[Plot], canvas: matplotlib.figure.Figure) -> None:
    for number, plot in enumerate(plots, start=1):
        axes = canvas.add_subplot(math.ceil(len(plots) / 2), min(2, len(plots)), number)
        _draw(axes, plot)
        if len(plots) > 1:
            title = textwrap.shorten(printable(plot.title), 60)
            axes.set_title(title, fontsize=7.5, fontweight="bold", loc="left", pad=14)


def _draw_headings(axes: Axes, track: Series, colour: str) -> None:
    every = max(1, len(track.points) // 12)
    headings = [math.radians(heading) for heading in track.headings_deg[::every]]
    across, along = list(map(math.sin, headings)), list(map(math.cos, headings))
    x, y = zip(*track.points[::every], strict=True)
    axes.quiver(x, y, across, along, color=colour, pivot="middle", units="inches", scale=6, width=0.01, headwidth=5)
    axes.set_aspect("equal", adjustable="datalim")
    axes.locator_params(nbins=5)


def _draw(axes: Axes, plot: Plot) -> None:
    labels = list(dict.fromkeys(series.label for series in plot.series if series.points and series.style != "dashed"))
    colours, markers = dict(zip(labels, cycle(_COLOURS))), dict(zip(labels, cycle(_MARKERS)))
    dashes = dict(zip(dict.fromkeys(series.label for series in plot.series if series.style == "line"), cycle(_DASHES)))
    keys = {}
    for series in (series for series in plot.series if series.points):
        x, y = zip(*series.points, strict=True)
        if series.style == "points":
            marker, colour, fill = MARKS.get(series.mark) or (markers[series.label], colours[series.label], "none")
            if series.spans:
                axes.vlines(x, *zip(*series.spans, strict=True), color=colour, lw=0.6)
            size = 4.5 if series.mark == "fail" or len(x) < 20 else 2.5 if len(x) < 400 else 0.8
            (key,) = axes.plot(x, y, ls="", marker=marker, color=colour, mfc=fill, ms=size, mew=0.7)
        elif series.style == "bars":
            axes.bar(x, y, width=2 * x[0], color="#dde6ee", edgecolor=_COLOURS[0], lw=0.6)
            axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
            continue
        elif series.style == "line":
            colour = "#333" if any(other.mark for other in plot.series) else colours[series.label]
            (key,) = axes.plot(x, y, ls=dashes[series.label], color=colour, lw=1)
            if series.headings_deg:
                _draw_headings(axes, series, colour)
        else:
            (key,) = axes.plot(x, y, ls=(0, (2, 2)), color="#555", lw=0.8)
        keys[printable(series.label)] = key
    if plot.x_names:
        rotation = 90 if len(plot.x_names) > 12 else 0
        axes.set_xticks(range(len(plot.x_names)), map(printable, plot.x_names), rotation=rotation)
        axes.axhline(0, color="#555", lw=0.5)
    if not plot.log_y:
        # A common factor would be printed where the legend is.
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:z.7g}".replace("-", "−")))
    else:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"1e{math.log10(value):.0f}".replace("-", "−")))
        axes.yaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel=printable(plot.x_label), ylabel=printable(plot.y_label))
    if keys:
        axes.legend(keys.values(), keys, loc="lower left", bbox_to_anchor=(0, 1), ncols=4, fontsize=6.5, **_TIGHT)
