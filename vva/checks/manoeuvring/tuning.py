"""The errors of the manoeuvres that a model was tuned on, apart from those withheld (ITTC 7.5-02-06-03, §3.2, §5.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from vva.assessment.check import Check, Context, Gap, plain_method
from vva.assessment.result import (
    Cell,
    CheckResult,
    ConditionOutcome,
    ConditionResult,
    Outcome,
    Plot,
    PlotFigure,
    Series,
    Table,
)
from vva.checks.elemental.catalogue import MANOEUVRES
from vva.checks.elemental.settings import Scope, missing_runs, run_inputs
from vva.checks.elemental.tuning import RESERVATIONS, setup_inputs, tuned_on
from vva.checks.manoeuvring.errors import SUMMARY_COLUMNS, SUMMARY_ERROR, summary_cells
from vva.project.definition import Water
from vva.project.fields import NotNegative, Positive
from vva.support.errors import Problem
from vva.support.grouping import grouped
from vva.support.words import counted, listing
from vva_analysis.acceptance import at_most
from vva_analysis.manoeuvring.errors import ErrorSummary, summarise

if TYPE_CHECKING:
    from vva.checks.elemental.withheld import Setup
    from vva.checks.manoeuvring.manoeuvres import Errors

# Each manoeuvre with its role, which is tuned or withheld.
Roles = Sequence[tuple[str, "Errors"]]

_TITLE = "Errors of tuned and of withheld manoeuvres"
_EXPLANATION = (
    "A model that was tuned on a manoeuvre can be expected to reproduce it. Only manoeuvres that were withheld from "
    "the tuning show that it can predict. So the summary error is found for the two sets apart, in each kind of water, "
    "and both must be within the tolerance. If none was withheld, or a manoeuvre cannot be compared in full, the "
    "outcome is left for review. A repeat of a tuned manoeuvre counts as tuned. A condition passes only if each of its "
    "own manoeuvres is within the tolerance too."
)


class Settings(Scope):
    tolerance_percent: Positive = 20.0
    water: Water | None = None
    drift_floor_deg: NotNegative = 5.0


def without_repeats(found: Roles, tuned: "Sequence[Setup]") -> tuple[list[tuple[str, "Errors"]], list[str]]:
    """A withheld manoeuvre that only repeats a tuned one joins those. One simulated at another speed shows nothing."""
    from vva.checks.elemental.withheld import repeated

    roles, warnings = [], []
    for role, each in found:
        if twin := role == "withheld" and each.percent and repeated(each.setup, tuned):
            warnings.append(
                f"The {each.kind} test of {each.name} counts as tuned: nothing shows that it differs from that of "
                f"{twin} in rudder angle, side, speed or condition."
            )
        if not each.speeds_agree:
            warnings.append(f"The {each.kind} test of {each.name} was simulated at another approach speed.")
            each = replace(each, is_whole=False)
        roles.append(("tuned" if twin else role, each))
    return roles, warnings


def summaries_of(found: Roles) -> dict[tuple[str, str], ErrorSummary]:
    """By group and role."""
    sets = grouped((pair for pair in found if pair[1].percent), lambda pair: (pair[1].group, pair[0]))
    return {key: summarise([e for _, each in sets[key] for e in each.percent.values()]) for key in sorted(sets)}


def judged(found: Roles, tolerance_percent: float) -> CheckResult:
    if not (summaries := summaries_of(found)):
        return CheckResult(outcome="not-assessed", reason="No manoeuvre has both a model test and a simulation.")
    parts = (
        f"{summary.summary:.1f}% over {counted(summary.count, f'{role} value')}{group and f' in {group}'}"
        for (group, role), summary in summaries.items()
    )
    reason = f"The summary error is {listing(parts)}; the tolerance is {tolerance_percent:g}%."
    reservations = []
    if untried := [group for group, _ in summaries if (group, "withheld") not in summaries]:
        anywhere = any(role == "withheld" for _, role in summaries)
        in_part = f"No manoeuvre in {listing(untried)} was withheld from the tuning."
        reservations.append(in_part if anywhere else RESERVATIONS["none withheld"])
    partial = list(dict.fromkeys(each.name for _, each in found if not each.is_whole))
    reason = " ".join(
        [reason, *reservations, *([f"{listing(partial)} cannot be compared in full."] if partial else [])]
    )
    within = all(at_most(summary.summary, tolerance_percent) for summary in summaries.values())
    outcome: Outcome = "fail" if not within else "review" if untried or partial else "pass"
    exhibits = {"tables": (_table(found, summaries, tolerance_percent),), "figures": (_figure(found),)}
    return CheckResult(outcome=outcome, reason=reason, reservations=tuple(reservations)).model_copy(update=exhibits)


def _conditions(found: Roles, tolerance_percent: float) -> Iterator[ConditionResult]:
    """A good summary over the rest cannot vouch for a manoeuvre that is itself beyond the tolerance."""
    predicted = {each.group for role, each in found if role == "withheld" and each.percent}
    for name, its in grouped((each for _, each in found), lambda each: each.name).items():
        errors = {each.kind: summarise([*each.percent.values()]).summary for each in its if each.percent}
        parts = listing(f"{error:.1f}% in the {kind} test" for kind, error in errors.items())
        outcome: ConditionOutcome = "pass"
        reason = f"The summary error is {parts}; the tolerance is {tolerance_percent:g}%."
        if not all(at_most(error, tolerance_percent) for error in errors.values()):
            outcome = "fail"
        elif not all(each.is_whole for each in its):
            outcome, reason = "null", "It cannot be compared in full."
        elif not errors:
            outcome, reason = "not-assessed", "There is no model test."
        elif its[0].group not in predicted:
            outcome, reason = "null", f"No manoeuvre in {its[0].group} was withheld from the tuning."
        yield ConditionResult(id=name, outcome=outcome, reason=reason)


def _table(found: Roles, summaries: dict[tuple[str, str], ErrorSummary], tolerance_percent: float) -> Table:
    rows: list[tuple[Cell | str, ...]] = []
    for (group, role), summary in summaries.items():
        for each in (each for its, each in found if (each.group, its) == (group, role) and each.percent):
            rows.append((role, f"{each.name}, {each.kind}", *summary_cells(summarise([*each.percent.values()])), ""))
        outcome = Cell(outcome="pass" if at_most(summary.summary, tolerance_percent) else "fail")
        rows.append((role, f"all{group and f' in {group}'}", *summary_cells(summary), outcome))
    columns = ("Set", "Manoeuvre", *SUMMARY_COLUMNS, "Outcome")
    return Table(title=_TITLE, columns=columns, rows=tuple(rows))


def _figure(found: Roles) -> PlotFigure:
    ordered = sorted((pair for pair in found if pair[1].percent), key=lambda pair: pair[0])
    series = [
        Series.of(role, ((place, error) for error in each.percent.values()))
        for place, (role, each) in enumerate(ordered)
    ]
    names = tuple(each.name for _, each in ordered)
    plot = Plot.of("Tuned and withheld", "Manoeuvre", "Error (% of the measured value)", series, x_names=names)
    return PlotFigure(title=_TITLE, note="Each point is one index.", plots=(plot,))


def _evaluate(context: Context[Settings]) -> CheckResult:
    from vva.checks.elemental.withheld import setups_in
    from vva.checks.manoeuvring.manoeuvres import manoeuvre_errors

    if (tuned := tuned_on(context.definition)) is None:
        reason = "The manoeuvring_model does not say on which of the conditions it was tuned (tuned_on)."
        return CheckResult(outcome="not-assessed", reason=reason)
    found = [("tuned" if each.name in tuned else "withheld", each) for each in manoeuvre_errors(context)]
    found, repeats = without_repeats(found, list(setups_in(context, tuned)))
    result = judged(found, context.settings.tolerance_percent)
    excluded = context.exclusions(each.name for _, each in found)
    conditions = tuple(_conditions(found, context.settings.tolerance_percent))
    more = {"reservations": (*result.reservations, *excluded), "warnings": tuple(repeats), "conditions": conditions}
    return result.model_copy(update=more)


def _inputs(context: Context[Settings]) -> object:
    tuned = tuned_on(context.definition)
    return [run_inputs(context, MANOEUVRES), tuned, setup_inputs(context, tuned or ())]


def _gaps(context: Context[Settings]) -> Iterator[Gap]:
    if tuned_on(context.definition) is None:
        yield "sections", Problem("manoeuvring_model", "lacks tuned_on", "list the conditions, or write [] for none")
    yield from missing_runs(context, MANOEUVRES)


CHECK = Check(
    name="manoeuvring-tuning",
    settings=Settings,
    method=plain_method("Summary errors of tuned and of withheld manoeuvres", _EXPLANATION, formulas=(SUMMARY_ERROR,)),
    inputs=_inputs,
    evaluate=_evaluate,
    gaps=_gaps,
)
