"""Whether any manoeuvre was withheld from the tuning of a model. Agreement with what it was fitted to shows little."""

from typing import Any

from vva.assessment.check import Context
from vva.checks.elemental.catalogue import MANOEUVRES
from vva.project.definition import Definition
from vva.project.fields import Entry
from vva.project.state import SOURCES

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
    return (RESERVATIONS[doubt],) if (doubt := _doubt(context)) else ()


def with_tuning(context: Context[Any], inputs: object) -> object:
    """The `inputs` of a check that may leave this reservation."""
    return [inputs, doubt] if (doubt := _doubt(context)) else inputs


def _doubt(context: Context[Any]) -> str:
    """Over all the manoeuvres of the intended use, whichever of them this criterion judges."""
    model = context.definition.manoeuvring_model
    if not (model and getattr(context.settings, "reserve_tuning", False)):
        return ""
    if (tuned := tuned_on(context.definition)) is None:
        return "unsaid" if model.is_fitted or model.tuned_on else ""
    withheld = (name for name in context.concerned if name not in tuned)
    held = (
        all(context.state.runs_of(name, source, kinds=(kind,)) for source in SOURCES)
        for name in withheld
        for kind in MANOEUVRES
    )
    return "none withheld" if tuned and not any(held) else ""
