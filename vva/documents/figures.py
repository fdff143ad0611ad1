"""Drawing a figure that a check has described as data."""

import textwrap
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

import matplotlib.figure
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from vva.assessment.result import AnyFigure, DomainFigure, Figure, Panel, PlotFigure, PolarFigure
from vva.documents.drawing import MARKS, Drawing, even_slices
from vva.documents.plots import plot_drawings
from vva.documents.polar_maps import domain_drawing, polar_drawings
from vva.support.words import printable

_MOST_LABELS = 50
_MOST_PANELS = 5


def drawn(figure: AnyFigure) -> Iterator[tuple[str, Drawing]]:
    """Title and drawing of each part of the figure. A large one is drawn in several."""
    if isinstance(figure, DomainFigure):
        parts = [domain_drawing(figure)]
    elif isinstance(figure, PolarFigure):
        parts = list(polar_drawings(figure))
    else:
        parts = list(plot_drawings(figure) if isinstance(figure, PlotFigure) else _interval_drawings(figure))
    for number, part in enumerate(parts, start=1):
        yield figure.title if len(parts) == 1 else f"{figure.title} (part {number} of {len(parts)})", part


def _interval_drawings(figure: Figure) -> Iterator[Drawing]:
    panel_slices = even_slices(len(figure.panels), _MOST_PANELS)
    names = [printable(label if len(label) <= 30 else f"{label[:14]}…{label[-15:]}") for label in figure.labels]
    for some, shown in product(panel_slices, even_slices(len(names), _MOST_LABELS)):
        panels, labels = figure.panels[some], names[shown]
        longest = max(map(len, labels))
        upright = longest * len(labels) > 80
        height = 0.6 + max(1.05 * len(panels), 1.6) + (0.06 * longest if upright else 0)
        yield Drawing(partial(_draw_all, panels, labels, shown, upright), height_in=height)


def _draw_all(
    panels: Sequence[Panel], labels: list[str], shown: slice, upright: bool, canvas: matplotlib.figure.Figure
) -> None:
    rows = canvas.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, panel in zip(rows, panels, strict=True):
        _draw(axes, panel, shown)
    rows[-1].set_xticks(range(len(labels)), labels, rotation=90 if upright else 0)
    rows[-1].set_xlim(-0.7, len(labels) - 0.3)
    canvas.align_ylabels()
    keys = [
        Line2D([], [], ls="", marker=m, color=colour, mfc=fill, ms=4.5, label=name)
        for name, (m, colour, fill) in MARKS.items()
    ]
    canvas.legend(handles=keys, loc="outside upper right", ncols=len(keys))


def _draw(axes: Axes, panel: Panel, shown: slice) -> None:
    if panel.band:
        axes.axhspan(*panel.band, color="#dde6ee", lw=0)
    axes.axhline(0, color="#555", lw=0.5)
    axes.use_sticky_edges = False
    axes.margins(y=0.1)
    for outcome, (marker, colour, fill) in MARKS.items():
        points = {x: p.estimate for x, p in enumerate(panel.points[shown]) if p and p.outcome == outcome}
        if points:
            lows, values, highs = zip(*((e.low, e.value, e.high) for e in points.values()), strict=True)
            axes.vlines(list(points), lows, highs, color=colour, lw=0.8)
            size = 5 if outcome == "fail" else 3.5
            axes.plot(list(points), values, ls="", marker=marker, color=colour, mfc=fill, ms=size, mew=0.6)
    axes.set_ylabel(textwrap.fill(printable(panel.axis), 20, max_lines=3))
