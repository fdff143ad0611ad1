"""Drawing over heading and speed: outcomes as a polar map to each sea state, and values as a map and a surface."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib.lines import Line2D

from vva.assessment.result import DomainFigure, DomainMap, OutcomeMap, PolarFigure
from vva.documents.drawing import MARKS, Drawing, even_slices
from vva.support.words import printable

_MARKS = MARKS | {"not-assessed": ("_", "#555", "#555")}
_IN_A_ROW = 3
# Its lightness rises steadily, so it reads in greyscale too.
_SHADES = {"cmap": "viridis", "vmin": 0, "vmax": 1}


def polar_drawings(figure: PolarFigure) -> Iterator[Drawing]:
    for some in even_slices(len(figure.maps), 2 * _IN_A_ROW):
        maps = figure.maps[some]
        yield Drawing(partial(_draw_outcome_maps, maps), 0.3 + 2.5 * math.ceil(len(maps) / _IN_A_ROW))


def domain_drawing(figure: DomainFigure) -> Drawing:
    return Drawing(partial(_draw_value_maps, figure.maps), height_in=5.4)


def _polar_axes(canvas: matplotlib.figure.Figure, rows: int, columns: int, number: int) -> Any:
    """Headings run clockwise from the top."""
    axes: Any = canvas.add_subplot(rows, columns, number, projection="polar")
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    return axes


def _draw_outcome_maps(maps: Sequence[OutcomeMap], canvas: matplotlib.figure.Figure) -> None:
    for number, shown in enumerate(maps, start=1):
        _draw_outcomes(_polar_axes(canvas, math.ceil(len(maps) / _IN_A_ROW), min(_IN_A_ROW, len(maps)), number), shown)
    present = {outcome for shown in maps for _, _, outcome in shown.points}
    keys = [
        Line2D([], [], ls="", marker=marker, color=colour, mfc=fill, ms=5, label=name.replace("-", " "))
        for name, (marker, colour, fill) in _MARKS.items()
        if name in present
    ]
    canvas.legend(handles=keys, loc="outside lower center", ncols=len(keys))


def _draw_outcomes(axes: Any, shown: OutcomeMap) -> None:
    for outcome, (marker, colour, fill) in _MARKS.items():
        points = [(math.radians(heading), speed) for heading, speed, found in shown.points if found == outcome]
        size = (7 if outcome == "fail" else 5.5) * (1 if len(shown.points) < 25 else 0.75)
        axes.plot(*zip(*points, strict=True), ls="", marker=marker, color=colour, mfc=fill, ms=size, mew=0.8)
    speeds = sorted({speed for _, speed, _ in shown.points})
    span = max(speeds[-1], 0) - min(speeds[0], 0) or 1
    axes.set_rlim(min(speeds[0], 0) - 0.3 * span, speeds[-1] + 0.2 * span)
    axes.set_rticks(speeds[:: math.ceil(len(speeds) / 3)])
    # The speeds are written along the heading that is farthest from any mark.
    headings = [heading for heading, _, _ in shown.points]
    clearest = max(range(345, 0, -30), key=lambda at: min(45, *(abs((at - h + 180) % 360 - 180) for h in headings)))
    axes.set_rlabel_position(clearest)
    axes.set_thetagrids(range(0, 360, 30))
    axes.tick_params(labelsize=6, pad=-1)
    axes.grid(lw=0.4, color="#ccc")
    axes.set_title(textwrap.fill(printable(shown.title), 32, max_lines=2), fontsize=7.5, fontweight="bold")


def _draw_value_maps(maps: Sequence[DomainMap], canvas: matplotlib.figure.Figure) -> None:
    for number, shown in enumerate(maps, start=1):
        _draw_values(_polar_axes(canvas, 2, len(maps), number), shown)
        _draw_surface(canvas.add_subplot(2, len(maps), len(maps) + number, projection="3d"), shown)


def _draw_values(axes: Any, shown: DomainMap) -> None:
    headings, speeds, values = np.array(shown.points).T
    axes.scatter(np.radians(headings), speeds, c=values, s=110, edgecolors="#333", linewidths=0.4, zorder=3, **_SHADES)
    for heading, speed, value in shown.points:
        colour = "black" if value > 0.6 else "white"
        axes.text(np.radians(heading), speed, f"{value:.1f}", ha="center", va="center", size=5.5, color=colour)
    axes.set_rlim(-0.3 * speeds.max() if speeds.min() <= 0 < speeds.max() else 0, 1.2 * speeds.max() or 1)
    axes.set_rticks(np.unique(speeds))
    axes.set_rlabel_position(292)
    axes.set_title(printable(shown.title), fontsize=7.5, fontweight="bold")


def _draw_surface(axes: Any, shown: DomainMap) -> None:
    """Points with no area between them are drawn without a surface."""
    headings, speeds, values = np.array(shown.points).T
    if np.linalg.matrix_rank(np.column_stack([headings - headings[0], speeds - speeds[0]])) == 2:
        axes.plot_trisurf(headings, speeds, values, edgecolor="#333", linewidth=0.2, alpha=0.85, **_SHADES)
    axes.scatter(headings, speeds, values, color="#333", s=5, depthshade=False)
    axes.set(xlabel="Heading (°)", ylabel="Speed (kn)", zlim=(0, 1))
    axes.set_box_aspect(None, zoom=0.8)
