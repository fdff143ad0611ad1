"""The tables and the figure of a comparison."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from vva.assessment.check import Context
from vva.assessment.result import Cell, ChannelResult, Comparison, ConditionResult, Figure, Panel, Point, Table
from vva.checks.seas import sea_warnings, verified_wave
from vva.checks.seaway.code_criteria import PARTITIONS, Domain, share
from vva.checks.seaway.comparer import Comparer
from vva.checks.seaway.estimates import seas_in
from vva.checks.seaway.settings import mean_channels
from vva.support.words import fixed, listing, sentence, with_symbol


def tables(
    comparer: Comparer[Any], context: Context[Any], domains: Sequence[Domain], results: Sequence[ConditionResult]
) -> Iterator[Table]:
    motions, pass_percent = context.settings.subject, context.thresholds().pass_percent
    for partition, words in PARTITIONS.items():
        shown = [domain for domain in domains if domain.partition in (partition, None)]
        # One part, or a part for each condition, would only repeat the grid.
        if len(shown) == 1 or (partition == "speed-heading" and len(shown) - 1 in (1, len(results))):
            continue
        yield Table(
            title=f"Code criteria for {motions}, by {words}",
            columns=(words.capitalize(), "Conditions", "Pass", "Fail", "Null", "Passing", "Outcome"),
            rows=tuple(_tally_row(domain, pass_percent) for domain in [*shown[1:], shown[0]]),
            detail=len(shown) > 20,
        )
    if open_results := [result for result in results if result.outcome != "pass"]:
        yield Table(
            title=f"Conditions that do not pass, {motions}",
            columns=("Condition", "Outcome", "Why"),
            rows=tuple((result.id, Cell(outcome=result.outcome), result.reason) for result in open_results),
            detail=len(open_results) > 20,
        )
    yield from _channel_tables(comparer, results)
    if mean_channels(context):
        yield _means_table(context, results)
    yield from sea_tables(context)


def sea_tables(context: Context[Any]) -> Iterator[Table]:
    rows = []
    for condition in context.seaways if verified_wave(context) else ():
        if context.state.has_data(condition.id, "model"):
            seas, ordered = seas_in(context, condition), condition.wave_height_m
            sides = seas.model, seas.simulation
            heights = (f"{sea.height:.2f}" if sea else "not recorded" for sea in sides)
            periods = (f"{sea.median_period_s:.1f}" if sea and sea.frequencies_hz else "" for sea in sides)
            rows.append((condition.id, "" if ordered is None else f"{ordered:g}", *heights, *periods))
    if rows:
        yield Table(
            title="Seas achieved",
            columns=("Condition", "Ordered Hs (m)", "Test", "Simulation", "Test's median period (s)", "Simulation's"),
            rows=tuple(rows),
            note="Half the energy of the recorded wave lies at periods below the median.",
            detail=True,
        )


def difference_figure(context: Context[Any], results: Sequence[ConditionResult]) -> Figure:
    symbols, panels = context.settings.statistics.values(), []
    for found in _by_channel(results):
        first = found[0][1]
        points = [Point(estimate=c.difference, outcome=c.outcome) if c.difference else None for _, c in found]
        axis = with_symbol(f"{first.statistic} of {first.name}" if len(symbols) > 1 else first.name, first.unit)
        panels.append(Panel(axis=axis, points=tuple(points), band=first.margins))
    band = ", and the shaded band is the difference that is tolerated" if panels[0].band else ""
    return Figure(
        title=f"Difference in {listing(symbols)}, simulation minus model test",
        note=f"Bars are {context.thresholds().difference_confidence_percent:g}% intervals{band}. "
        "Below zero, the simulation under-predicts.",
        labels=tuple(result.id for result in results if result.channels),
        panels=tuple(panels),
        detail=len(results) > 50,
    )


def warnings(context: Context[Any], results: Sequence[ConditionResult]) -> Iterator[str]:
    """Warnings of one kind are given once, in the words of their first case."""
    cases = defaultdict(list)
    for result in results:
        for channel in result.channels:
            for warning in channel.warnings:
                kind = "".join(filter(str.isalpha, warning.partition(": ")[2]))
                cases[kind].append((result.id, f"{channel.name} in {result.id}, {warning}"))
    for found in cases.values():
        others = [name for name in dict(found) if name != found[0][0]]
        yield sentence(f"for {found[0][1]}") + (f" Likewise in {listing(others)}." if others else "")
    yield from sea_warnings(context)


def _tally_row(domain: Domain, pass_percent: float) -> tuple[str | Cell, ...]:
    tally = domain.tally
    counts = map(str, (tally.total, tally.passed, tally.failed, tally.null))
    passing = share(tally.passed, tally, pass_percent) if tally.total else ""
    return domain.label, *counts, passing, Cell(outcome=domain.outcome)


def _by_channel(results: Sequence[ConditionResult]) -> Iterator[tuple[tuple[str, ChannelResult], ...]]:
    """For each statistic of each channel, its result in every condition that was assessed."""
    assessed = (result for result in results if result.channels)
    return zip(*([(result.id, channel) for channel in result.channels] for result in assessed), strict=True)


def _channel_tables(comparer: Comparer[Any], results: Sequence[ConditionResult]) -> Iterator[Table]:
    blank = ("",) * len(comparer.columns)
    for found in _by_channel(results):
        first = found[0][1]
        yield Table(
            title=f"{first.statistic} of {with_symbol(first.name, first.unit)}",
            columns=("Condition", "Model test", "Simulation", "Difference", *comparer.columns, "Outcome"),
            rows=tuple((name, *c.shown_values(), *(c.cells or blank), Cell(outcome=c.outcome)) for name, c in found),
            note=f"Intervals are in brackets. {comparer.note}".strip(),
            detail=True,
        )


def _means_table(context: Context[Any], results: Sequence[ConditionResult]) -> Table:
    def cells(mean: Comparison) -> Iterator[str | Cell]:
        for estimate, signed in ((mean.model, False), (mean.simulation, False), (mean.difference, True)):
            yield fixed(estimate.value, mean.decimals, signed=signed) if estimate else "missing"
        yield Cell(outcome=mean.outcome)

    columns = ["Condition"]
    for channel in mean_channels(context):
        columns += [f"Model {with_symbol(channel.name, channel.stored_unit)}", "Simulation", "Difference", "Outcome"]
    rows = [(result.id, *(cell for mean in result.means for cell in cells(mean))) for result in results if result.means]
    return Table(title="Means achieved", columns=tuple(columns), rows=tuple(rows), detail=True)
