"""Whether test and simulation agree that the ship meets IMO resolution MSC.137(76)."""

from functools import partial
from typing import Annotated

from pydantic import Field

from vva.assessment.check import Check, Context, plain_method
from vva.assessment.result import Cell, CheckResult, ConditionResult, Table
from vva.checks.elemental.catalogue import MANOEUVRES
from vva.checks.elemental.settings import Scope, missing_runs, run_inputs, verdict
from vva.checks.wording import reworded
from vva.project.fields import Number
from vva.project.state import SOURCES
from vva.support.words import sentence, with_unit
from vva_analysis.acceptance import condition_outcome
from vva_analysis.acceptance.channel import Verdict
from vva_analysis.manoeuvring.imo import ImoItem

_EXPLANATION = (
    "The limits of IMO resolution MSC.137(76) judge the ship, in deep water, and not the simulation. They are reported "
    "apart, and the criterion asks only that test and simulation agree on them. A simulation that complies where the "
    "test does not is a fail. The reverse errs on the safe side, and is left for review."
)


class Settings(Scope):
    stopping_lengths: Annotated[Number, Field(ge=15, le=20)] = 15.0


def _agreement(model: ImoItem, simulation: ImoItem | None) -> tuple[Verdict, str]:
    if simulation is None:
        return "null", f"the simulation gives no {model.title}"
    if model.complies == simulation.complies:
        return "pass", ""
    who = "simulation" if simulation.complies else "model test"
    return "fail" if simulation.complies else "null", f"only the {who} meets the limit on the {model.title}"


def _shown(item: ImoItem | None) -> str:
    if item is None:
        return "missing"
    value = with_unit(f"{item.value:.2f}" if item.unit == "L" else f"{item.value:.1f}", item.unit)
    return f"{value}, {'complies' if item.complies else 'exceeds'}"


def _evaluate(context: Context[Settings]) -> CheckResult:
    from vva.checks.elemental.trials import imo_items_of
    from vva.checks.manoeuvring.manoeuvres import manoeuvre_trials

    if any(vessel.length_m is None for vessel in context.vessels):
        return CheckResult(outcome="not-assessed", reason="The limits need the vessel's length_m.")
    items_of = partial(imo_items_of, stopping_lengths=context.settings.stopping_lengths)
    results, rows = [], []
    for condition, trial in manoeuvre_trials(context, MANOEUVRES):
        length_m = context.definition.vessel_of(condition).length_m or 0
        model, simulation = (items_of(trial, side, length_m=length_m, speed_kn=condition.speed_kn) for side in SOURCES)
        if condition.water != "deep" or not (model or simulation or trial.faults):
            continue
        judged = {title: _agreement(item, simulation.get(title)) for title, item in model.items()}
        for title, item in (simulation | model).items():
            outcome = Cell(outcome=judged[title][0] if title in judged else "not-assessed")
            values = _shown(model.get(title)), _shown(simulation.get(title))
            name = f"{condition.id} ({condition.evidence})" if condition.is_apart else condition.id
            rows.append((name, title, with_unit(f"{item.limit:.3g}", item.unit), *values, outcome))
        if not model and not trial.faults:
            reason = f"There is no {condition.evidence}."
            results.append(ConditionResult(id=condition.id, outcome="not-assessed", reason=reason))
            continue
        reasons = [*(f"{fault}." for fault in trial.faults), *(sentence(why) for _, why in judged.values() if why)]
        agreed = "null" if trial.faults else condition_outcome(motions=[outcome for outcome, _ in judged.values()])
        reason = reworded(" ".join(reasons), condition.evidence) or "Test and simulation agree."
        results.append(ConditionResult(id=condition.id, outcome=agreed, reason=reason))
    apart = any(c.is_apart and c.id in context.settings.conditions for c in context.definition.conditions)
    table = Table(
        title="The ship against the IMO limits",
        columns=("Condition", "Index", "Limit", "Measured" if apart else "Model test", "Simulation", "Agreement"),
        rows=tuple(rows),
        note="L is the length between perpendiculars.",
    )
    return verdict(context, results, "Agreement on the IMO limits", tables=(table,) if rows else ())


CHECK = Check(
    name="imo-limits",
    settings=Settings,
    method=plain_method("Agreement on the IMO limits", _EXPLANATION),
    inputs=partial(run_inputs, kinds=MANOEUVRES),
    evaluate=_evaluate,
    gaps=partial(missing_runs, kinds=MANOEUVRES),
)
