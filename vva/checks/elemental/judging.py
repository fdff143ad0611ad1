"""Comparing the indices of a trial against their tolerances."""

from collections.abc import Iterator
from typing import Any

from vva.assessment.result import ChannelResult, ConditionResult, Finding
from vva.checks.elemental.measuring import is_coherent
from vva.checks.elemental.settings import Tolerances
from vva.checks.elemental.trials import Trial
from vva.support.words import counted, decimals_for, fixed_apart, listing, sentence, with_unit
from vva_analysis.acceptance import at_most, condition_outcome
from vva_analysis.acceptance.channel import Verdict
from vva_analysis.estimate import Estimate, difference, heading_difference


def judge_trial(name: str, trial: Trial, settings: Tolerances, confidence: float) -> ConditionResult:
    """A run that is not what it claims to be makes the trial null, rather than dropping out of it."""
    indices = tuple(_compare_indices(trial, settings, confidence))
    judged = [index for index in indices if index.margins]
    if not trial.runs["model"] and not trial.faults:
        return ConditionResult(id=name, outcome="not-assessed", reason="There is no model test.", channels=indices)
    if trial.faults or not trial.runs["simulation"]:
        faults = trial.faults or ["There is no simulation by the version under review"]
        return ConditionResult(id=name, outcome="null", reason=" ".join(f"{fault}." for fault in faults))
    silent = [name for name in trial.options.responses if not any(i.key.startswith(f"{name} ") for i in judged)]
    outcome = condition_outcome(motions=[*(index.outcome for index in judged), *["null"] * len(silent)])
    reasons = [sentence(index.reason) for index in judged if index.outcome == outcome != "pass"]
    if silent:
        reasons.append(f"In the model test, {listing(silent)} does not follow the wave closely enough to be judged.")
    if outcome == "pass":
        lacking = [index.name for index in indices if not index.model and settings.is_judged(index.key)]
        reasons = ["Every index is within its tolerance."]
        reasons += [f"The model test gives no {listing(lacking, last='or')}."] if lacking else []
    reason = " ".join(reasons) or "No index can be judged."
    return ConditionResult(id=name, outcome=outcome, reason=reason, channels=indices)


def _compare_indices(trial: Trial, settings: Tolerances, confidence: float) -> Iterator[ChannelResult]:
    """An index that is only reported has no margins, and is not assessed."""
    model, simulation = (trial.estimates(source, confidence) for source in ("model", "simulation"))
    values = {key: estimate.value for key, estimate in model.items()}
    evidence = "; ".join(f"{source}: {counted(len(runs), 'run')}" for source, runs in trial.runs.items())
    named = (*settings.indices, *settings.tolerances)
    absent = [key for key in named if not any(f" {given}".endswith(f" {key}") for given in model)]
    for key in dict.fromkeys([*model, *simulation, *(absent if model else [])]):
        index, measured, simulated = trial.test.index(key), model.get(key), simulation.get(key)
        size = max((abs(estimate.value) for estimate in (measured, simulated) if estimate), default=1)
        decimals = 0 if index.tolerance else min(6, decimals_for(size, digits=3))
        known: dict[str, Any] = {"name": index.title, "key": key, "unit": index.unit, "statistic": ""}
        known |= {"model": measured, "simulation": simulated, "decimals": decimals, "evidence": evidence}
        error = measured and simulated and _difference(simulated, measured, circular=bool(index.tolerance))
        # What the model test does not give cannot be asked of the simulation, unless the criterion names it.
        if not (settings.is_judged(key) and is_coherent(key, values) and (measured or key in absent)):
            reason = f"{index.title} is reported, not judged"
            yield ChannelResult(**known, difference=error, outcome="not-assessed", reason=reason)
        elif not measured or not error:
            reason = f"the {'simulation' if measured else 'model test'} gives no {index.title}"
            yield ChannelResult(**known, margins=(0, 0), outcome="null", reason=reason)
        else:
            yield _judged(known, error, settings.tolerance(key, measured.value))


def _difference(simulation: Estimate, model: Estimate, *, circular: bool) -> Estimate:
    error = difference(simulation=simulation, model=model)
    shift = heading_difference(simulation_deg=simulation.value, model_deg=model.value) - error.value if circular else 0
    return Estimate(error.value + shift, error.low + shift, error.high + shift)


def _judged(known: dict[str, Any], error: Estimate, tolerance: float) -> ChannelResult:
    def against(value: float) -> list[str]:
        return [with_unit(text, known["unit"]) for text in fixed_apart(value, tolerance, known["decimals"])]

    within, certain = at_most(abs(error.value), tolerance), at_most(error.half_width, tolerance)
    (size, allowed), (spread, _) = against(abs(error.value)), against(error.half_width)
    direction = "over" if error.value > 0 else "under"
    reason = f"{known['name']} is {direction}-predicted by {size}; the tolerance is {allowed}"
    findings = [Finding(title="Within tolerance", met=within, text=f"difference {size}; tolerance {allowed}")]
    if error.half_width:
        findings.append(Finding(title="Repeatable", met=certain, text=f"uncertainty ±{spread}; tolerance {allowed}"))
    outcome: Verdict = "pass" if within and certain else "null"
    if not at_most(abs(error.value) - error.half_width, tolerance):
        outcome = "fail"
    reason += f", but the repeats leave it uncertain by ±{spread}" if outcome == "null" else ""
    known = known | {"difference": error, "margins": (-tolerance, tolerance)}
    return ChannelResult(**known, outcome=outcome, reason=reason, findings=tuple(findings))
