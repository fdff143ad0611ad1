"""Whether any manoeuvre was withheld from the tuning of a model. Agreement with what it was fitted to shows little."""

from collections.abc import Collection
from typing import Any

from vva.assessment.check import Context
from vva.assessment.identity import identity_of
from vva.checks.elemental.catalogue import MANOEUVRES
from vva.project.definition import Definition
from vva.project.fields import Entry
from vva.project.state import SOURCES, taken_from
from vva.support.digests import fingerprint_of

RESERVATIONS = {
    "unsaid": "The manoeuvring model was adjusted or identified, and does not say on which manoeuvres (tuned_on).",
    "none withheld": "No manoeuvre was withheld from the tuning of the model, so its power to predict is not shown.",
}


class ReservesTuning(Entry):
    reserve_tuning: bool = False


def tuned_on(definition: Definition) -> tuple[str, ...] | None:
    """None where it is not said. A name that is no condition leaves it unsaid, since any of them might be meant."""
    named = definition.manoeuvring_model.tuned_on if definition.manoeuvring_model else None
    return named if {condition.id for condition in definition.conditions}.issuperset(named or ()) else None


def tuning_reservations(context: Context[Any]) -> tuple[str, ...]:
    """Over all the manoeuvres of the intended use, whichever of them this criterion judges."""
    if (tuned := _reserved(context)) is None:
        return (RESERVATIONS["unsaid"],)
    return (RESERVATIONS["none withheld"],) if tuned and not _any_withheld(context, tuned) else ()


def with_tuning(context: Context[Any], inputs: object) -> object:
    """The `inputs` of a check that may leave this reservation."""
    if (tuned := _reserved(context)) is None:
        return [inputs, "unsaid"]
    return [inputs, tuned, setup_inputs(context, {*tuned, *context.concerned})] if tuned else inputs


def setup_inputs(context: Context[Any], names: Collection[str]) -> object:
    """All that tells how the manoeuvres of these conditions were run."""
    state, conditions = context.state, [c for c in context.definition.conditions if c.id in names]
    counting = (run for c in conditions for source in SOURCES for run in state.runs_of(c.id, source, kinds=MANOEUVRES))
    return [
        [identity_of(condition) for condition in conditions],
        sorted({(run.condition, run.kind) for run in state.runs if run.condition in names and not run.is_void}),
        sorted((run.condition, run.source, run.kind, fingerprint_of(taken_from(run))) for run in counting),
    ]


def _reserved(context: Context[Any]) -> tuple[str, ...] | None:
    """The tuned conditions, if this criterion minds them. None if the model ought to name them, and does not."""
    model = context.definition.manoeuvring_model
    if not (model and getattr(context.settings, "reserve_tuning", False)):
        return ()
    tuned = tuned_on(context.definition)
    return tuned if tuned is not None or model.is_fitted or model.tuned_on else ()


def _any_withheld(context: Context[Any], tuned: Collection[str]) -> bool:
    from vva.checks.elemental.withheld import repeated, setups_in

    known = list(setups_in(context, tuned))
    return any(
        all(context.state.runs_of(setup.condition.id, source, kinds=(setup.kind,)) for source in SOURCES)
        and not repeated(setup, known)
        for setup in setups_in(context, {*context.concerned} - {*tuned})
    )
