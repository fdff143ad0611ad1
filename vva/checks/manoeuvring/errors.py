"""The error of each index, and the summary error across the manoeuvres (ITTC 7.5-02-06-03, §5.2)."""

from collections import defaultdict
from functools import partial

from vva.assessment.check import Check, Context, plain_method
from vva.assessment.result import CheckResult, Formula, Outcome, Table
from vva.checks.elemental.settings import Scope, missing_runs, run_inputs
from vva.project.definition import Water
from vva.project.fields import Positive
from vva.support.words import counted, fixed, listing
from vva_analysis.acceptance import at_most
from vva_analysis.manoeuvring.errors import summarise

_KINDS = ("zigzag", "turning", "stopping")
_EXPLANATION = (
    "Each index of each standard manoeuvre has an error, in percent of the measured value. The summary error is the "
    "root mean square of them all; the procedure names it without a formula. It must be within the tolerance in each "
    "kind of water. A manoeuvre that was tested but cannot be compared leaves the outcome for review."
)
_SUMMARY_ERROR: Formula = (
    "Summary error",
    "√( Σ eᵢ² / n )",
    "eᵢ are the n errors in percent of the measured values. The procedure gives no formula; this is a reading.",
)


class Settings(Scope):
    tolerance_percent: Positive = 20.0
    water: Water | None = None


def _evaluate(context: Context[Settings]) -> CheckResult:
    from vva.checks.elemental.trials import percent_errors
    from vva.checks.manoeuvring.manoeuvres import is_whole, manoeuvre_trials

    by_index: dict[tuple[str, str], list[float]] = defaultdict(list)
    open_conditions, compared = [], []
    for condition, trial in manoeuvre_trials(context, _KINDS):
        if context.settings.water in (None, condition.water):
            compared.append(condition.id)
            errors = {} if trial.faults else percent_errors(trial)
            open_conditions += [] if is_whole(trial) else [condition.id]
            for title, error in errors.items():
                by_index[condition.water, title].append(error)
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
        columns=("Water", "Index", "Values", "Mean error (%)", "Standard deviation (%)", "Summary error (%)"),
        rows=tuple(
            (water, title, str(s.count), fixed(s.mean, 1, signed=True), fixed(s.std, 1), fixed(s.summary, 1))
            for water, title, s in rows
        ),
    )
    within = all(at_most(found.summary, context.settings.tolerance_percent) for found in summaries.values())
    outcome: Outcome = "fail" if not within else "review" if open_conditions else "pass"
    parts = (f"{s.summary:.1f}% over {counted(s.count, 'value')} in {water} water" for water, s in summaries.items())
    reason = f"The summary error is {listing(parts)}; the tolerance is {context.settings.tolerance_percent:g}%."
    reason += f" {listing(open_conditions)} cannot be compared in full." if open_conditions else ""
    return CheckResult(outcome=outcome, reason=reason, reservations=context.exclusions(compared), tables=(table,))


CHECK = Check(
    name="manoeuvring-errors",
    settings=Settings,
    method=plain_method("Summary error of the manoeuvres", _EXPLANATION, formulas=(_SUMMARY_ERROR,)),
    inputs=partial(run_inputs, kinds=_KINDS),
    evaluate=_evaluate,
    gaps=partial(missing_runs, kinds=_KINDS),
)
