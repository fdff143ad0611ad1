"""The statements, tables and plots of an accuracy report."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from vva.assessment.result import Plot, PlotFigure, Series, Table
from vva.checks.seaway.accuracy_series import Accuracies, Differences
from vva.checks.seaway.code_criteria import partitioned
from vva.support.words import with_symbol
from vva_analysis.acceptance.accuracy import CONFIDENCES, Span
from vva_analysis.estimate import rescale

_MEANS = (
    "Differences are simulation minus model test. In brackets are the means of their 90% limits, which describe one "
    "comparison and are no interval on the mean. A weight is the inverse of an interval's length."
)
_RANGES = "Under each confidence stand the range of the lower limits and the range of the upper limits."


def statement(series: Differences) -> str:
    """Such as: over-predicts σ of roll by 1.5° (range +1.0 to +3.0). The range shows errors that cancel in the mean."""
    report = series.report
    if report is None:
        return f"cannot be compared on {series.name}"
    spread = f" (range {_span(series, report.differences)})" if report.count > 1 else ""
    if round(report.mean.value, series.decimals) == 0:
        return f"shows no mean difference in {series.name}{spread}"
    direction = "over" if report.mean.value > 0 else "under"
    return f"{direction}-predicts {series.name} by {series.amount(report.mean.value)}{spread}"


def tables(context: Accuracies, found: Sequence[Differences]) -> Iterator[Table]:
    within = f"Within {context.settings.tolerance_percent:g}%"
    summary = ("Conditions", "Mean difference", "Weighted mean", "Range", within)
    labels = (f"{s.label}, non-critical" if s.is_motion and not s.channel.judged else s.label for s in found)
    rows = tuple((label, *_summary(series)) for label, series in zip(labels, found, strict=True))
    yield Table(title="Accuracy across the domain", columns=("Statistic", *summary), rows=rows, note=_MEANS)
    domains = [(label, {c.id for c in members}) for _, label, members in partitioned(context)]
    for series in (series for series in found if series.differences):
        parts = [(label, part) for label, members in domains if (part := series.over(members)).cases]
        yield Table(
            title=f"Accuracy in {series.label}, by sea state and by speed and heading",
            columns=("Domain", *summary, *(f"Limits at {confidence:.0%}" for confidence in CONFIDENCES)),
            rows=tuple((label, *_summary(part), *_ranges(part)) for label, part in parts),
            note=_RANGES,
            detail=True,
        )


def figures(context: Accuracies, found: Sequence[Differences]) -> Iterator[PlotFigure]:
    compared = [series for series in found if series.differences]
    yield PlotFigure(
        title="Differences in rising order, and their histograms",
        note="Bars are 90% intervals. Below zero, the simulation under-predicts.",
        plots=tuple(plot for series in compared for plot in (_sorted(series), _histogram(series))),
        detail=len(compared) > 3,
    )
    motions = {series.channel.name: series for series in found if series.is_motion}
    if plots := tuple(filter(None, (_quantiles(series, context.settings.percentiles) for series in motions.values()))):
        note = "Each point is one percentile of the peaks, from the 10th to the 95th, in one condition."
        title = "Quantile-quantile plots of peak amplitudes"
        yield PlotFigure(title=title, note=note, plots=plots, detail=len(plots) > 6)


def _summary(series: Differences) -> tuple[str, ...]:
    report, made = series.report, len(series.differences)
    count = f"{made} of {len(series.cases)}" if made < len(series.cases) else str(made)
    if report is None:
        return count, *["missing"] * 4
    share = f"{series.within} of {report.count} ({100 * series.within // report.count}%)" if series.is_motion else "n/a"
    means = (report.mean, report.weighted_mean)
    shown = (f"{series.number(mean.value)} ({_span(series, (mean.low, mean.high))})" for mean in means)
    return count, *shown, _span(series, report.differences), share


def _ranges(series: Differences) -> list[str]:
    report = series.report
    return [
        f"{_span(series, report.lower_limits[c])}; {_span(series, report.upper_limits[c])}" if report else "missing"
        for c in CONFIDENCES
    ]


def _span(series: Differences, span: Span) -> str:
    return " to ".join(map(series.number, span))


def _sorted(series: Differences) -> Plot:
    rescaled = (rescale(d, given=series.confidence, wanted=0.9) for d in series.differences)
    ordered = sorted(rescaled, key=lambda d: d.value)
    ranked = [(rank, d.value) for rank, d in enumerate(ordered, start=1)]
    points = Series.of("difference", ranked, spans=tuple((d.low, d.high) for d in ordered))
    zero = Series.of("zero", [(0.5, 0), (len(ordered) + 0.5, 0)], style="dashed")
    y_label = with_symbol("Difference", series.channel.stored_unit)
    return Plot.of(series.name, "Conditions, by rank", y_label, [points, zero])


def _histogram(series: Differences) -> Plot:
    """Of magnitudes, in bins of a round width."""
    sizes = [abs(d.value) for d in series.differences]
    rough = max(sizes) / max(4, math.sqrt(len(sizes))) or 1
    power = 10 ** math.floor(math.log10(rough))
    width = next(step * power for step in (1, 2, 5, 10) if step * power >= rough)
    counts = Counter(int(size / width) for size in sizes)
    bars = Series.of("conditions", [((n + 0.5) * width, counts[n]) for n in range(max(counts) + 1)], style="bars")
    return Plot.of(series.name, with_symbol("Size of the difference", series.channel.stored_unit), "Conditions", [bars])


def _quantiles(series: Differences, percentiles: Sequence[float]) -> Plot | None:
    both = (
        (case.model_side.estimates.get(key), case.simulation_side.estimates.get(key))
        for case in series.cases
        for key in (f"a{percent:g}" for percent in percentiles)
    )
    points = [(model.value, simulation.value) for model, simulation in both if model and simulation]
    if not points:
        return None
    largest, unit = max(map(max, points)), series.channel.stored_unit
    drawn = Series.of("percentile", points), Series.of("equal", [(0, 0), (largest, largest)], style="dashed")
    return Plot.of(series.channel.name, with_symbol("Model test", unit), with_symbol("Simulation", unit), drawn)
