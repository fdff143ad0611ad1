"""Whether models of different scales agree in like conditions (Reed and Zuzick 2015, §4)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from vva.assessment.check import Check, Context, Gap, settings_table
from vva.assessment.result import Cell, CheckResult, ConditionResult, Method, Outcome, Plot, PlotFigure, Series, Table
from vva.assessment.thresholds import ComparisonThresholds
from vva.checks.scales.effects import Effect, judge_scale, limit_on, scales_as_read
from vva.checks.scales.settings import ScaleContext, ScaleSettings, condition_gaps, strays
from vva.checks.seas import Evidence, sea_reservations, sea_warnings
from vva.checks.seaway.estimates import inputs
from vva.checks.seaway.settings import critical_channels, uncertainty_limit
from vva.support.errors import Problem
from vva.support.grouping import grouped
from vva.support.words import counted, fixed, listing, with_symbol, with_unit
from vva_analysis.estimate import Estimate

_MODELS = Evidence(("model",), ("irregular",), ready=True)
_EXPLANATION = (
    "Validation against a model takes Froude's law to hold. To test that, each model at another scale is compared with "
    "the model test in the condition of the same vessel, loading, water, speed, heading and sea. No simulation takes "
    "part. The scale effect is the other model's statistic minus the model test's, both at full scale, and its "
    "interval combines those of the two.",
    "A motion passes if the effect is within its limit and the combined uncertainty meets Box 4. It fails if the whole "
    "interval lies beyond the limit, and is otherwise null. It cannot pass if the two models differ in mean speed or "
    "heading by more than test and simulation may. No limit is published; by default it is the narrower margin of "
    "Box 3. The criterion fails if any motion fails, and passes only if all do.",
)


def _scales(context: Context[ScaleSettings]) -> ScaleContext:
    assert isinstance(context, ScaleContext)
    return context


def _method(context: Context[ScaleSettings]) -> Method:
    rows = []
    for channel in critical_channels(context):
        limits = limit_on(_scales(context), channel), uncertainty_limit(context, channel)
        rows.append((channel.name, *(with_unit(f"{limit:.6g}", channel.unit) for limit in limits)))
    columns = ("Critical channel", "Scale effect: within", "Uncertainty: below")
    tables = (
        settings_table(context.settings, omit=("motions", "require_each")),
        Table(title=f"Limits on the scale effect, {context.settings.subject}", columns=columns, rows=tuple(rows)),
    )
    summary = f"Scale effect on {listing(context.settings.statistics.values())}, between models"
    return Method(summary=summary, explanation=_EXPLANATION, tables=tuple(table for table in tables if table.rows))


def _evaluate(context: Context[ScaleSettings]) -> CheckResult:
    return judged_scales(_scales(context))[0]


def judged_scales(context: ScaleContext) -> tuple[CheckResult, list[Effect]]:
    if not critical_channels(context):
        return CheckResult(outcome="not-assessed", reason="No channel is critical; give one a physical limit."), []
    judged = [judge_scale(context, other) for other in context.others]
    results, effects = [result for result, _ in judged], [effect for _, found in judged for effect in found]
    if all(result.outcome == "not-assessed" for result in results):
        reason = "It has no data of a model at another scale in a seaway."
        return CheckResult(outcome="not-assessed", reason=reason, conditions=tuple(results)), []
    outcome, reason = _conclusion(results, strays(context, context.others), context.settings.subject)
    (symbol,) = context.settings.statistics.values()
    warnings = (
        f"For {effect.pair.channel.name} in {condition.id}, {warning}."
        for effect in effects
        for condition, side in ((effect.tested, effect.pair.model_side), (effect.other, effect.pair.simulation_side))
        for warning in side.warnings_for(symbol)
    )
    result = CheckResult(
        outcome=outcome,
        reason=reason,
        reservations=(*context.exclusions(c.id for c in context.conditions), *sea_reservations(context, _MODELS)),
        warnings=(*dict.fromkeys(warnings), *sea_warnings(context, _MODELS)),
        tables=tuple(_tables(effects, symbol)),
        figures=(_figure(context, effects, symbol),) if effects else (),
        conditions=tuple(results),
    )
    return result, effects


def _conclusion(results: Sequence[ConditionResult], unfit: Sequence[str], subject: str) -> tuple[Outcome, str]:
    short = sorted((r for r in results if r.outcome != "pass"), key=lambda result: result.outcome != "fail")
    passing = f"{len(results) - len(short)} of {counted(len(results), 'condition')}"
    reason = f"For {subject}, the models agree in {passing}."
    reason += "".join(f" {result.id}: {result.reason}" for result in short[:2])
    reason += f" There is no model at another scale in a seaway in {listing(unfit)}." if unfit else ""
    return "fail" if short and short[0].outcome == "fail" else "review" if short or unfit else "pass", reason


def _tables(effects: Sequence[Effect], symbol: str) -> Iterator[Table]:
    def shown(estimate: Estimate, decimals: int, *, signed: bool = False) -> str:
        numbers = estimate.value, estimate.low, estimate.high
        return "{} ({} to {})".format(*(fixed(number, decimals, signed=signed) for number in numbers))

    for channel, found in grouped(effects, lambda effect: effect.pair.channel).items():
        rows = []
        for effect in found:
            pair = effect.pair
            values = shown(pair.model, pair.decimals), shown(pair.simulation, pair.decimals)
            cells = *values, shown(pair.difference, pair.decimals, signed=True), Cell(outcome=effect.outcome)
            rows.append((effect.other.id, f"1:{effect.scale:g}", effect.tested.id, *cells))
        yield Table(
            title=f"Scale effect on {symbol} of {with_symbol(channel.name, channel.unit)}",
            columns=("Condition", "Scale", "Like", "Model test", "Other model", "Scale effect", "Outcome"),
            rows=tuple(rows),
            note="Values are at full scale, with their intervals in brackets.",
        )


def _figure(context: ScaleContext, effects: Sequence[Effect], symbol: str) -> PlotFigure:
    plots = []
    for channel, found in grouped(effects, lambda effect: effect.pair.channel).items():
        series = []
        for name, alike in grouped(found, lambda effect: effect.tested.id).items():
            points = [(effect.scale, effect.pair.difference) for effect in alike]
            points += [(alike[0].tested_scale, Estimate(0, 0, 0))] if alike[0].tested_scale else []
            spans = tuple((estimate.low, estimate.high) for _, estimate in points)
            series.append(Series.of(name, ((scale, estimate.value) for scale, estimate in points), spans=spans))
        smallest, limit = max(x for each in series for x, _ in each.points), limit_on(context, channel)
        series += [Series.of("limit", [(1, y), (1.05 * smallest, y)], style="dashed") for y in (-limit, limit)]
        y_label = with_symbol(f"Effect on {symbol}", channel.unit)
        plots.append(Plot.of(channel.name, "Scale factor (ship over model)", y_label, series))
    note = (
        f"Each other model minus the model test, with {context.thresholds().difference_confidence_percent:g}% "
        "intervals. Where its runs tell its scale, the model test is the point at zero. The ship is at 1."
    )
    names = listing(dict.fromkeys(effect.pair.channel.name for effect in effects))
    return PlotFigure(title=f"Scale effect on {symbol} of {names}, against scale", note=note, plots=tuple(plots))


def _gaps(context: Context[ScaleSettings]) -> Iterator[Gap]:
    scales = _scales(context)
    yield from condition_gaps(context, scales.others, "model at 1:25")
    for condition in scales.conditions:
        gap = Problem(f"condition {condition.id}", f"has no data of the {condition.evidence}", "import them")
        if not context.state.has_data(condition.id, "model"):
            yield "evidence", gap
        if condition.is_apart and len(scales.like(condition)) != 1:
            why = "is not like just one condition of the model test"
            yield "evidence", replace(gap, why=why, hint="give the two the same particulars")


CHECK = Check(
    name="scale-effect",
    settings=ScaleSettings,
    context_type=ScaleContext,
    thresholds=ComparisonThresholds,
    method=_method,
    inputs=lambda context: [inputs(context), [scales_as_read(_scales(context), c) for c in context.conditions]],
    evaluate=_evaluate,
    gaps=_gaps,
    family="validation",
)
