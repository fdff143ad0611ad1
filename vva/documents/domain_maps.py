"""Drawing a value over heading and speed, as a polar plot and as a surface."""

from functools import partial
from typing import Any

import matplotlib.figure
import numpy as np

from vva.assessment.result import DomainFigure, DomainMap
from vva.documents.drawing import Drawing
from vva.support.words import printable

# Its lightness rises steadily, so it reads in greyscale too.
_SHADES = {"cmap": "viridis", "vmin": 0, "vmax": 1}


def domain_drawing(figure: DomainFigure) -> Drawing:
    return Drawing(partial(_draw_all, figure), height_in=5.4)


def _draw_all(figure: DomainFigure, canvas: matplotlib.figure.Figure) -> None:
    count = len(figure.maps)
    for number, shown in enumerate(figure.maps, start=1):
        _draw_polar(canvas.add_subplot(2, count, number, projection="polar"), shown)
        _draw_surface(canvas.add_subplot(2, count, count + number, projection="3d"), shown)


def _draw_polar(axes: Any, shown: DomainMap) -> None:
    headings, speeds, values = np.array(shown.points).T
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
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
