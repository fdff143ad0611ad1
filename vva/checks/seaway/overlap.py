"""Checks on the overlap of two intervals, of σ, A90 or chosen percentiles (Smith and Zuzick 2015, §4.1, §4.3)."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

from pydantic import Field

from vva.assessment.check import Context
from vva.assessment.result import ConditionResult, Finding, Plot, PlotFigure, Series
from vva.checks.seaway.comparer import Comparer, Judgement, Pair
from vva.checks.seaway.comparison import comparison_check
from vva.checks.seaway.settings import ComparisonSettings, MotionSettings, critical_channels, uncertainty_limit
from vva.project.fields import Number, OneOrMany
from vva.support.words import with_symbol
from vva_analysis.acceptance import less_than
from vva_analysis.acceptance.comparisons import intervals_overlap

_EXPLANATION = (
    "A motion passes if the intervals of simulation and model test overlap (Smith and Zuzick 2015, §4.1), and fails "
    "if they do not. Poor data would make that easier, so in a departure from the paper an overlap is null unless the "
    "combined uncertainty is below the limit of Box 4."
)
_EACH_PERCENTILE = "Each chosen percentile of the peaks is estimated as A90 is, and judged like a motion of its own."

Percentile = Annotated[Number, Field(ge=1, lt=100)]


class PercentileSettings(ComparisonSettings):
    at: Annotated[tuple[Percentile, ...], OneOrMany, Field(min_length=1)] = (50.0, 75.0, 90.0)

    @property
    def statistics(self) -> dict[str, str]:
        return {f"a{percent:g}": f"A{percent:g}" for percent in self.at}

    @property
    def percentiles(self) -> tuple[float, ...]:
        return self.at

    @property
    def subject(self) -> str:
        return "percentiles of peaks"


def _judge(context: Context[Any], pair: Pair) -> Judgement:
    limit = uncertainty_limit(context, pair.channel)
    overlap, certain = intervals_overlap(pair.model, pair.simulation), less_than(pair.uncertainty, limit)
    uncertainty, allowed = pair.against(pair.uncertainty, limit)
    findings = (
        Finding(title="Overlap", met=overlap, text=f"the intervals {'do' if overlap else 'do not'} overlap"),
        Finding(title="Certain", met=certain, text=f"uncertainty {uncertainty}; limit {allowed}"),
    )
    if overlap and not certain:
        return Judgement("null", pair.too_uncertain(limit), findings)
    return Judgement("pass" if overlap else "fail", f"{pair.off_by()}, and {findings[0].text}", findings)


def _quantile_plots(context: Context[PercentileSettings], results: Sequence[ConditionResult]) -> Iterator[PlotFigure]:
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
        plots.append(Plot.of(with_symbol(channel.name, channel.unit), "Model test", "Simulation", series))
    note = "Each point is one percentile in one condition."
    yield PlotFigure(title="Percentiles of the peaks against each other", note=note, plots=tuple(plots))


_INTERVAL_OVERLAP = Comparer(
    name="interval-overlap",
    title="Overlap of intervals",
    settings=MotionSettings,
    explanation=(_EXPLANATION,),
    judge=_judge,
)
_PERCENTILES = Comparer(
    name="percentiles",
    title="Overlap of intervals",
    settings=PercentileSettings,
    explanation=(_EACH_PERCENTILE, _EXPLANATION),
    judge=_judge,
    figures=_quantile_plots,
)
CHECKS = [comparison_check(_INTERVAL_OVERLAP), comparison_check(_PERCENTILES)]
