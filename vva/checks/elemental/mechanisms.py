"""The checks on how a ship is lost (Reed and Zuzick 2015, §2.2): wave groups, the roll equation, and two onsets."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from vva.assessment.check import Check, Context, plain_method
from vva.assessment.result import CheckResult, Formula
from vva.checks.elemental.mechanism_settings import (
    EquationSettings,
    GroupSettings,
    OscillationSettings,
    SurfRidingSettings,
)
from vva.checks.elemental.settings import Scope, conditions_with, missing_runs, run_inputs, runs_in, verdict
from vva.project.definition import Condition
from vva.project.run_kinds import SWEEPS

if TYPE_CHECKING:
    from vva.checks.elemental.comparing import Compared, Records

KIND_OF = {
    "wave-groups": "wave-group",
    "roll-equation": "forced-roll",
    "oscillation-onset": "oscillation-sweep",
    "surf-riding-onset": "surf-riding-sweep",
}
_RULE = (
    "A quantity passes if every difference that its limits allow is within the tolerance, fails if none is, and is "
    "otherwise null. A tolerance in percent is a share of the model test's value; none is published."
)
_GROUPS = (
    "Each model test is aligned, on the recorded wave, with every simulation of the same wave group; without one it "
    "is null. Where both ships survive, the largest roll and its timing are compared, and where both capsize, the side "
    "and the time. A simulation that survives where the model capsizes fails. The critical height lies between the "
    "highest group of a series that is survived and the lowest that is not. A simulation may capsize where the model "
    f"survives only within the tolerance on that height. {_RULE}"
)
_EQUATION = (
    "One roll equation is fitted to all the forced records of each source, by least squares on smoothed terms. Its "
    "intervals come from leaving out each tenth of the records in turn. Damping and restoring are compared at three "
    "amplitudes that both sources reach, and so is the gain of a moment. A wave's gain and phase are compared at five "
    "frequencies across the band that both were forced in. A phase beyond its tolerance is null, since it may come "
    f"from where the wave was recorded. So is too little excitation, or an equation that does not fit. {_RULE}"
)
_FORMULAS: tuple[Formula, ...] = (
    (
        "Roll equation",
        "φ″ + b₁φ′ + b₂φ′|φ′| + c₁φ + c₃φ³ = g₀u + g₁u′ + g₂u″ + g₃u‴",
        "φ is the roll in radians, and u the recorded moment or wave. Only a wave has the last three terms.",
    ),
    ("Damping at an amplitude", "b₁ + 8ωAb₂ / 3π", "A is the amplitude, and ω the model test's √c₁."),
    ("Restoring at an amplitude", "c₁ + c₃A²", "It is the restoring term over the angle."),
)
_BRACKET = "The onset is bracketed by the runs on either side of it, and an undecided run widens the bracket."
_OSCILLATION = (
    "In a sweep of one control parameter, a run is beyond the Hopf bifurcation if a regular oscillation keeps its "
    f"amplitude or grows in the second half of the record, and short of it if that dies away. {_BRACKET} {_RULE}"
)
_SURF_RIDING = (
    "In a sweep of one control parameter in regular following waves, a ship either surges as they overtake it or is "
    f"caught and settles at their celerity. The homoclinic bifurcation is where surging ends. {_BRACKET} {_RULE}"
)


def comparer_of(kind: str) -> "Callable[[Condition, Records, Any, float], Compared]":
    from vva.checks.elemental import groups, identification, onsets
    from vva.checks.elemental.heel import unlike_roll

    others: dict[str, Any] = {"wave-group": groups.compare, "forced-roll": identification.compare}

    def compare(condition: Condition, records: "Records", settings: Any, confidence: float) -> "Compared":
        found: Compared = others.get(kind, onsets.compare)(condition, records, settings, confidence)
        found.reservations += unlike_roll(records)
        return found

    return compare


def _evaluate(context: Context[Any], kind: str, subject: str) -> CheckResult:
    compare = comparer_of(kind)
    runs, confidence = runs_in(context, (kind,), variants=kind in SWEEPS), context.thresholds().confidence_percent / 100
    found = []
    for condition in conditions_with(context, (kind,)):
        records = [(run, context.histories(run)) for run in runs if run.condition == condition.id]
        found.append(compare(condition, records, context.settings, confidence))
    tables, figures = tuple(t for one in found for t in one.tables), tuple(f for one in found for f in one.figures)
    warnings = tuple(f"{warning}." for one in found for warning in one.warnings)
    result = verdict(context, [one.result for one in found], subject, tables=tables, figures=figures, warnings=warnings)
    reservations = (f"{one.result.id}: {reservation}." for one in found for reservation in one.reservations)
    return result.model_copy(update={"reservations": (*result.reservations, *reservations)})


def _check(name: str, settings: type[Scope], subject: str, explanation: str, **more: Any) -> Check[Any]:
    kind = KIND_OF[name]
    return Check(
        name=name,
        settings=settings,
        method=plain_method(f"{subject}, against tolerances", explanation, **more),
        inputs=partial(run_inputs, kinds=(kind,), variants=kind in SWEEPS),
        evaluate=partial(_evaluate, kind=kind, subject=subject),
        gaps=partial(missing_runs, kinds=(kind,)),
        # A few chosen groups are no sample of the sea that their condition states.
    )


CHECKS = [
    _check("wave-groups", GroupSettings, "Wave groups", _GROUPS),
    _check("roll-equation", EquationSettings, "Roll equation", _EQUATION, formulas=_FORMULAS),
    _check("oscillation-onset", OscillationSettings, "Onset of oscillation", _OSCILLATION),
    _check("surf-riding-onset", SurfRidingSettings, "Onset of surf-riding", _SURF_RIDING),
]
