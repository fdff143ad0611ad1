"""Chosen percentiles of the peaks must agree (Smith and Zuzick 2015, §4.3)."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from pydantic import Field

from vva.assessment.check import Context
from vva.assessment.comparison.as_check import comparison_check
from vva.assessment.comparison.comparer import Comparer
from vva.assessment.comparison.overlap import EXPLANATION, judge_overlap
from vva.assessment.comparison.settings import ComparisonSettings, critical_channels
from vva.assessment.result import ConditionResult, Plot, PlotFigure, Series
from vva.project.fields import Number, OneOrMany
from vva.words import with_symbol


class Settings(ComparisonSettings):
    at: Annotated[tuple[Annotated[Number, Field(ge=1, lt=100)], ...], OneOrMany, Field(min_length=1)] = (
        50.0,
        75.0,
        90.0,
    )

    @property
    def statistics(self) -> dict[str, str]:
        return {f"a{percent:g}": f"A{percent:g}" for percent in self.at}

    @property
    def percentiles(self) -> tuple[float, ...]:
        return self.at

    @property
    def subject(self) -> str:
        return "percentiles of peaks"


def _quantile_plots(context: Context[Settings], results: Sequence[ConditionResult]) -> Iterator[PlotFigure]:
    plots = []
    for channel in critical_channels(context):
        pairs = [
            (found.outcome, found.model.value, found.simulation.value)
            for result in results
            for found in result.channels
            if found.name == channel.name and found.model and found.simulation
        ]
        series = [
            Series.of(outcome, [(x, y) for o, x, y in pairs if o == outcome], mark=outcome)
            for outcome in ("pass", "fail", "null")
        ]
        largest = max((x for _, x, _ in pairs), default=1.0)
        series.append(Series.of("equal", [(0, 0), (largest, largest)], style="dashed"))
        plots.append(
            Plot(
                title=with_symbol(channel.name, channel.unit),
                x_label="Model test",
                y_label="Simulation",
                series=tuple(series),
            )
        )
    yield PlotFigure(
        title="Percentiles of the peaks against each other",
        note="Each point is one percentile in one condition.",
        plots=tuple(plots),
    )


CHECK = comparison_check(
    Comparer(
        name="percentiles",
        title="Overlap of intervals",
        settings=Settings,
        explanation=(
            "Each chosen percentile of the peaks is estimated as A90 is, and judged like a motion of its own.",
            EXPLANATION,
        ),
        judge=judge_overlap,
        figures=_quantile_plots,
    )
)
