"""The error of each index, and the summary error across the manoeuvres (ITTC 7.5-02-06-03, §5.2)."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from vva.assessment.check import Check, Context, plain_method
from vva.assessment.result import CheckResult, Formula, Outcome, Table
from vva.checks.elemental.catalogue import MANOEUVRES
from vva.checks.elemental.settings import Scope, conditions_with, missing_runs, run_inputs
from vva.checks.elemental.tuning import ReservesTuning, tuning_reservations, with_tuning
from vva.project.definition import Water
from vva.project.fields import NotNegative, Positive
from vva.project.state import SOURCES
from vva.support.words import counted, fixed, listing
from vva_analysis.acceptance import at_most
from vva_analysis.manoeuvring.errors import ErrorSummary, summarise

_EXPLANATION = (
    "Each index of each standard manoeuvre has an error, in percent of the measured value. The summary error is the "
    "root mean square of them all; the procedure names it without a formula. It must be within the tolerance in each "
    "kind of water. A manoeuvre that was tested but cannot be compared leaves the outcome for review."
)
SUMMARY_COLUMNS = ("Values", "Mean error (%)", "Standard deviation (%)", "Summary error (%)")
SUMMARY_ERROR: Formula = (
    "Summary error",
    "√( Σ eᵢ² / n )",
    "eᵢ are the n errors in percent of the measured values. The procedure gives no formula; this is a reading.",
)


class Settings(Scope, ReservesTuning):
    tolerance_percent: Positive = 20.0
    water: Water | None = None
    drift_floor_deg: NotNegative = 0.0


def summary_cells(found: ErrorSummary) -> tuple[str, ...]:
    return str(found.count), fixed(found.mean, 1, signed=True), fixed(found.std, 1), fixed(found.summary, 1)


def _evaluate(context: Context[Settings]) -> CheckResult:
    from vva.checks.manoeuvring.manoeuvres import manoeuvre_errors

    manoeuvres = manoeuvre_errors(context)
    open_conditions = [manoeuvre.name for manoeuvre in manoeuvres if not manoeuvre.is_whole]
    by_index: dict[tuple[str, str], list[float]] = defaultdict(list)
    for manoeuvre in manoeuvres:
        for title, error in manoeuvre.percent.items():
            by_index[manoeuvre.group, title].append(error)
    if not by_index:
        return CheckResult(outcome="not-assessed", reason="No manoeuvre has both a model test and a simulation.")
    by_water = defaultdict(list)
    for (water, _), of_index in by_index.items():
        by_water[water].extend(of_index)
    summaries = {water: summarise(errors) for water, errors in by_water.items()}
    rows = [(*key, summarise(errors)) for key, errors in by_index.items()]
    rows += [(water, "all indices", summary) for water, summary in summaries.items()]
    table = Table(
        title="Errors across the manoeuvres",
        columns=("Water", "Index", *SUMMARY_COLUMNS),
        rows=tuple((water.replace(" water", ""), title, *summary_cells(summary)) for water, title, summary in rows),
    )
    within = all(at_most(found.summary, context.settings.tolerance_percent) for found in summaries.values())
    outcome: Outcome = "fail" if not within else "review" if open_conditions else "pass"
    parts = (f"{s.summary:.1f}% over {counted(s.count, 'value')} in {water}" for water, s in summaries.items())
    reason = f"The summary error is {listing(parts)}; the tolerance is {context.settings.tolerance_percent:g}%."
    reason += f" {listing(open_conditions)} cannot be compared in full." if open_conditions else ""
    reservations = (*context.exclusions(manoeuvre.name for manoeuvre in manoeuvres), *tuning_reservations(context))
    return CheckResult(outcome=outcome, reason=reason, reservations=reservations, tables=(table,))


def _looks_at(context: Context[Settings]) -> Iterator[str]:
    for condition in conditions_with(context, MANOEUVRES):
        compared = any(all(context.runs(condition.id, source, kind) for source in SOURCES) for kind in MANOEUVRES)
        if compared and context.settings.water in (None, condition.water):
            yield condition.id


CHECK = Check(
    name="manoeuvring-errors",
    settings=Settings,
    method=plain_method("Summary error of the manoeuvres", _EXPLANATION, formulas=(SUMMARY_ERROR,)),
    inputs=lambda context: with_tuning(context, run_inputs(context, MANOEUVRES)),
    evaluate=_evaluate,
    looks_at=_looks_at,
    gaps=partial(missing_runs, kinds=MANOEUVRES),
)
