"""Drawing outcomes over heading and speed, a polar map to each sea state."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import matplotlib.figure
from matplotlib.lines import Line2D

from vva.assessment.result import OutcomeMap, PolarFigure
from vva.documents.drawing import MARKS, Drawing, even_slices
from vva.support.words import printable

_MARKS = MARKS | {"not-assessed": ("_", "#555", "#555")}
_IN_A_ROW = 3


def polar_drawings(figure: PolarFigure) -> Iterator[Drawing]:
    for some in even_slices(len(figure.maps), 2 * _IN_A_ROW):
        maps = figure.maps[some]
        yield Drawing(partial(_draw_all, maps), 0.3 + 2.5 * math.ceil(len(maps) / _IN_A_ROW))


def _draw_all(maps: Sequence[OutcomeMap], canvas: matplotlib.figure.Figure) -> None:
    for number, shown in enumerate(maps, start=1):
        _draw(
            canvas.add_subplot(math.ceil(len(maps) / _IN_A_ROW), min(_IN_A_ROW, len(maps)), number, projection="polar"),
            shown,
        )
    present = {outcome for shown in maps for _, _, outcome in shown.points}
    keys = [
        Line2D([], [], ls="", marker=marker, color=colour, mfc=fill, ms=5, label=name.replace("-", " "))
        for name, (marker, colour, fill) in _MARKS.items()
        if name in present
    ]
    canvas.legend(handles=keys, loc="outside lower center", ncols=len(keys))


def _draw(axes: Any, shown: OutcomeMap) -> None:
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    for outcome, (marker, colour, fill) in _MARKS.items():
        own = [(math.radians(heading), speed) for heading, speed, found in shown.points if found == outcome]
        size = (7 if outcome == "fail" else 5.5) * (1 if len(shown.points) < 25 else 0.75)
        axes.plot(*zip(*own, strict=True), ls="", marker=marker, color=colour, mfc=fill, ms=size, mew=0.8)
    speeds = sorted({speed for _, speed, _ in shown.points})
    span = max(speeds[-1], 0) - min(speeds[0], 0) or 1
    axes.set_rlim(min(speeds[0], 0) - 0.3 * span, speeds[-1] + 0.2 * span)
    axes.set_rticks(speeds[:: math.ceil(len(speeds) / 3)])
    # The speeds are written along the heading that is farthest from any mark.
    headings = [heading for heading, _, _ in shown.points]
    axes.set_rlabel_position(
        max(range(345, 0, -30), key=lambda at: min(45, *(abs((at - h + 180) % 360 - 180) for h in headings)))
    )
    axes.set_thetagrids(range(0, 360, 30))
    axes.tick_params(labelsize=6, pad=-1)
    axes.grid(lw=0.4, color="#ccc")
    axes.set_title(textwrap.fill(printable(shown.title), 32, max_lines=2), fontsize=7.5, fontweight="bold")
