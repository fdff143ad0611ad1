"""A check's plot, drawn in characters."""

import math
from collections.abc import Iterable, Iterator
from itertools import cycle

from rich.text import Text
from textual.widget import Widget
from textual.widgets import Static
from textual_plotext import PlotextPlot

from vva.assessment.result import SIGNS, AnyFigure, Plot, PlotFigure
from vva.tui.text import plain

_COLOURS = {"pass": "green", "fail": "red", "null": "orange"}


def plot_widgets(figures: Iterable[AnyFigure], *, condition: str | None) -> Iterator[Widget]:
    """The plots about this condition, or with None those about the whole criterion."""
    for plot in (plot for figure in figures if isinstance(figure, PlotFigure) for plot in figure.plots):
        if plot.condition == condition:
            key = "   ".join(f"{sign} {label}" for label, sign in _signs(plot).items())
            yield Static(
                Text("\n").join([plain(plot.title, "bold"), plain(f"{plot.y_label} against {plot.x_label}:   {key}")]),
                classes="key",
            )
            yield PlotView(plot)


class PlotView(PlotextPlot):
    def __init__(self, plot: Plot) -> None:
        super().__init__()
        self.plot = plot

    def on_mount(self) -> None:
        signs, height = _signs(self.plot), math.log10 if self.plot.log_y else float
        # Points last, so that lines do not hide them.
        for series in sorted((s for s in self.plot.series if s.points), key=lambda series: series.style == "points"):
            x, y = [point[0] for point in series.points], [height(point[1]) for point in series.points]
            colour = _COLOURS.get(series.mark, "default")
            for place, span in zip(x, series.spans, strict=False):
                self.plt.plot([place, place], list(map(height, span)), marker="│", color=colour)
            (self.plt.scatter if series.style == "points" else self.plt.plot)(
                x, y, marker=signs[series.label], color=colour
            )
        if names := self.plot.x_names:
            self.plt.xticks([float(place) for place in range(len(names))], [plain(name).plain for name in names])
        if self.plot.log_y:
            heights = [
                height(y)
                for s in self.plot.series
                for y in (*(p[1] for p in s.points), *(y for span in s.spans for y in span))
            ]
            powers = range(math.floor(min(heights)), math.ceil(max(heights)) + 1)
            self.plt.ylim(powers[0], powers[-1])
            self.plt.yticks(list(map(float, powers)), [f"1e{power}" for power in powers])


def _signs(plot: Plot) -> dict[str, str]:
    """A character for each series, so that none is told apart by colour alone."""
    pools = {"points": cycle("●◆▲■"), "line": cycle("─•×+"), "dashed": cycle("·"), "bars": cycle("█")}
    labelled = {series.label: series for series in plot.series if series.points}
    return {label: SIGNS.get(series.mark) or next(pools[series.style]) for label, series in labelled.items()}
