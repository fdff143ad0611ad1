"""The settings of a check on elemental runs, the runs that they select, and its verdict over the conditions."""

from collections.abc import Collection, Iterator, Sequence
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, Field, model_validator

from vva.assessment.check import Context, Gap
from vva.assessment.identity import identity_of
from vva.assessment.result import CheckResult, ConditionResult, Outcome
from vva.checks.elemental.catalogue import ElementalTest, Index
from vva.project.definition import Condition
from vva.project.fields import Entry, Name, OneOrMany, Positive, Text
from vva.project.run_kinds import KINDS, SWEEPS
from vva.project.state import SOURCES, taken_from
from vva.project.tables import Run
from vva.support.errors import Problem
from vva.support.numbers import parse_number
from vva.support.words import plain_name, suggest


def _tolerance(text: str) -> str:
    if parse_number(text.rstrip("% ")) <= 0:
        raise ValueError("a tolerance must be above zero")
    return text


class Scope(Entry):
    """Without `conditions`, those of the intended use that have runs of the right kind."""

    conditions: Annotated[tuple[Name, ...], OneOrMany] = ()


class Tolerances(Scope):
    """`tolerances` are by index, in its unit or as `10%`. Naming an index there makes it judged."""

    test: ClassVar[ElementalTest]

    tolerance_percent: Positive = 20.0
    tolerances: dict[str, Annotated[Text, AfterValidator(_tolerance)]] = Field(default_factory=dict)
    indices: Annotated[tuple[Annotated[Name, AfterValidator(plain_name)], ...], OneOrMany] = ()

    @model_validator(mode="after")
    def _known(self) -> Self:
        for key in (*self.tolerances, *self.indices):
            if key not in self.test.indices:
                raise ValueError(f"unknown index '{key}': {suggest(key, self.test.indices)}")
        return self

    @classmethod
    def for_test(cls, test: ElementalTest) -> type[Self]:
        return type("Settings", (cls,), {"test": test, "__module__": __name__})

    def is_judged(self, key: str) -> bool:
        name = key.rpartition(" ")[2]
        return name in self.tolerances or (name in self.indices if self.indices else self.test.indices[name].judged)

    def stated(self, name: str, index: Index) -> str:
        default = f"{index.tolerance:g}" if index.tolerance else f"{self.tolerance_percent:g}%"
        return self.tolerances.get(name) or default

    def tolerance(self, key: str, model_value: float) -> float:
        stated = self.stated(key.rpartition(" ")[2], self.test.index(key))
        return parse_number(stated.rstrip("% ")) * (abs(model_value) / 100 if stated.endswith("%") else 1)


def ever_held(context: Context[Any], kinds: Collection[str]) -> list[Run]:
    """Those excluded or superseded too. They say what must be shown, so that losing a run cannot help.

    One that was excluded to be imported under another condition is not lost.
    """
    held = [run for run in context.state.runs if run.kind in kinds and not run.is_void]
    kept = {(run.source, run.code_version, run.data_sha256) for run in held if run.state == "active"}
    return [run for run in held if run.state == "active" or (run.source, run.code_version, run.data_sha256) not in kept]


def conditions_with(context: Context[Any], kinds: Collection[str]) -> list[Condition]:
    named = context.settings.conditions
    held = {run.condition for run in ever_held(context, kinds)}
    pool = context.definition.conditions if named else context.conditions
    return [condition for condition in pool if condition.id in (named or held)]


def runs_in(context: Context[Any], kinds: Collection[str], *, variants: bool = False) -> list[Run]:
    wanted = {condition.id for condition in conditions_with(context, kinds)}
    of_kind = (run for run in context.state.runs if run.kind in kinds and (variants or not run.variant))
    counting = (run for run in of_kind if run.condition in wanted and context.state.standing(run) == "active")
    return sorted(counting, key=lambda run: run.data_sha256)


def run_inputs(context: Context[Any], kinds: Collection[str], *, variants: bool = False) -> object:
    """All that a check on runs of these kinds can depend on, besides its settings."""
    conditions = {condition.id: condition for condition in conditions_with(context, kinds)}
    held = (run for run in ever_held(context, kinds) if run.condition in conditions and (variants or not run.variant))
    counting = runs_in(context, kinds, variants=variants)
    return [
        [(identity_of(c), context.state.excluded_runs(c.id)) for c in conditions.values()],
        sorted({(run.condition, run.source, run.kind, run.variant) for run in held}),
        [(run.condition, run.source, run.kind, run.variant, run.source_name, taken_from(run)) for run in counting],
        [(channel.name, channel.unit, channel.judged) for channel in context.definition.channels],
        context.vessels_identity,
        context.thresholds().confidence_percent,
    ]


def missing_runs(context: Context[Any], kinds: Collection[str], sources: Collection[str] = SOURCES) -> Iterator[Gap]:
    conditions, words = conditions_with(context, kinds), " or ".join(kind for kind in KINDS if kind in kinds)
    if not conditions:
        why = f"has no runs of kind {words}"
        yield "evidence", Problem(context.placed.criterion.id, why, "import them, with that kind")
    swept = {(run.condition, run.source) for run in runs_in(context, {*kinds} & {*SWEEPS}, variants=True)}
    for condition in conditions:
        for source in sources:
            if (condition.id, source) not in swept and not context.state.runs_of(condition.id, source, kinds=kinds):
                why = f"has no {source} run of kind {words}"
                yield "evidence", Problem(f"condition {condition.id}", why, "import one")


def verdict(context: Context[Any], results: Sequence[ConditionResult], subject: str, **exhibits: Any) -> CheckResult:
    outcomes = [result.outcome for result in results]
    if set(outcomes) <= {"not-assessed"}:
        reason = results[0].reason if results else f"There are no runs for this test ({subject.lower()})."
        return CheckResult(outcome="not-assessed", reason=reason, conditions=tuple(results), **exhibits)
    outcome: Outcome = "fail" if "fail" in outcomes else "pass" if set(outcomes) == {"pass"} else "review"
    reason = f"{subject}, {results[0].id}: {results[0].reason}"
    if len(results) > 1:
        passed = outcomes.count("pass")
        reason = f"{subject}: {passed} of {len(results)} conditions {'passes' if passed == 1 else 'pass'}."
        others = sorted((r for r in results if r.outcome != "pass"), key=lambda result: result.outcome != "fail")
        reason += "".join(f" {result.id}: {result.reason}" for result in others[:2])
    reservations = context.exclusions(result.id for result in results)
    return CheckResult(outcome=outcome, reason=reason, conditions=tuple(results), reservations=reservations, **exhibits)
