"""A check from a lab's own package. vva keeps the rules for it that a slip of its author's could otherwise break."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from vva.assessment.check import Check, Context
from vva.assessment.identity import identity_of
from vva.assessment.result import CheckResult, Method
from vva.project.consistency import unknown
from vva.project.state import taken_from
from vva.project.tables import ReadyStatistic, ResultTable
from vva.support.digests import fingerprint_of
from vva.support.errors import VvaError, refuse
from vva.support.words import listing

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

# The parts of a definition that no check should read, and those that are hashed as they apply to its criterion.
_APART = ("name", "documents", "participants", "profiles", "narrative", "images", "intended_uses", "tailoring")


def lab_check(entry: "EntryPoint") -> Check[Any]:
    """Its result goes stale with any change of the evidence, and the documents say that it is not vva's."""
    origin = f"the check '{entry.name}', from the package {entry.dist.name if entry.dist else entry.module}"
    with _explained(origin):
        check = entry.load()
    if not isinstance(check, Check) or check.name != entry.name:
        raise VvaError(origin, f"{entry.value} is no vva.Check of that name", "correct the package's entry point")
    disclosure = f"This is {origin}. It is no part of vva, and 'vva selfcheck' does not test it."

    def method(context: Context[Any]) -> Method:
        with _explained(origin):
            stated: Method = check.method(context)
            return stated.model_copy(update={"explanation": (*stated.explanation, disclosure)})

    def evaluate(context: Context[Any]) -> CheckResult:
        with _explained(origin):
            # A copy of a model is not validated by itself.
            result = CheckResult.model_validate(CheckResult.model_validate(check.evaluate(context)).model_dump())
            known = [condition.id for condition in context.conditions]
            refuse(problem for c in result.conditions for problem in unknown("condition", c.id, known, origin))
        reservations = [*result.reservations, *context.exclusions(known)]
        passing = {condition.id for condition in result.conditions if condition.outcome == "pass"}
        if (
            result.outcome == "pass"
            and result.conditions
            and (short := [name for name in known if name not in passing])
        ):
            reservations.append(f"The check {entry.name} does not pass in {listing(short, most=12)}.")
        return result.model_copy(update={"reservations": tuple(reservations)})

    def looks_at(context: Context[Any]) -> list[str]:
        with _explained(origin):
            held = (row.condition for row in context.state.evidence if context.state.standing(row) == "active")
            if check.looks_at or not check.uses:
                return list(check.looks_at(context) if check.looks_at else held)
            # It may only pass on the outcome of another, which can have failed in some of them.
            return []

    def inputs(context: Context[Any]) -> object:
        with _explained(origin):
            own = check.inputs(context)
            # It fails here, and is explained, if that is no JSON data.
            fingerprint_of(own)
        return [_all_that_decides(context), own]

    return replace(
        check,
        method=method,
        evaluate=evaluate,
        inputs=inputs,
        # A new release of the package may change a default.
        hashed_keys=list(check.settings.model_fields),
        family="elemental" if check.elemental else "validation",
        reads_evidence=True,
        looks_at=looks_at,
    )


def _all_that_decides(context: Context[Any]) -> object:
    state, definition = context.state, context.definition
    runs = (run for run in state.runs if state.standing(run) == "active")
    results: list[ReadyStatistic | ResultTable] = [*state.ready_statistics, *state.tables]
    ready = (row for row in results if state.standing(row) == "active")
    return [
        identity_of(definition, without=_APART),
        identity_of(context.placed.use, without=["requirements"]),
        identity_of(context.placed.criterion),
        [(condition.id, state.excluded_runs(condition.id)) for condition in context.conditions],
        [identity_of(context.thresholds(name)) for name in ("", *(channel.name for channel in definition.channels))],
        sorted(fingerprint_of([r.condition, r.source, r.kind, r.variant, r.attributes, taken_from(r)]) for r in runs),
        sorted(fingerprint_of([row.condition, row.source, row.subject, row.content]) for row in ready),
    ]


@contextmanager
def _explained(origin: str) -> Iterator[None]:
    try:
        yield
    except VvaError:
        raise
    except (Exception, SystemExit) as error:  # Other people's code can raise anything at all.
        raise VvaError(origin, f"it failed: {type(error).__name__}: {error}", "report this to its authors") from error
