"""All the elemental tests of an intended use on one page, to inform the panel's vote."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, get_args

from vva.assessment.check import Check, Context, plain_method
from vva.assessment.checks import all_checks
from vva.assessment.reductions import Reductions
from vva.assessment.result import Cell, CheckResult, Outcome, Table, worst
from vva.project.fields import Entry, Keyword, OneOrMany
from vva.words import listing

Test = Literal["roll-decay", "zigzag", "turning", "turning-in-waves", "acceleration", "stopping", "rao", "integrity"]

_EXPLANATION = (
    "The checklist gathers the outcomes of the elemental tests under one intended use. It fails if any of them fails, "
    "and is not assessed while a required test has no criterion or no evidence. By default the tests required are "
    "those of Reed and Zuzick (2015). It informs the panel's judgement, and does not replace it."
)


class Settings(Entry):
    required: Annotated[tuple[Annotated[Test, Keyword], ...], OneOrMany] = tuple(
        test for test in get_args(Test) if test != "stopping"
    )


def _siblings(context: Context[Settings]) -> Iterator[tuple[str, Check[Any], Context[Any]]]:
    for placed in context.definition.criteria():
        name = placed.criterion.check or ""
        test = "rao" if name.endswith("-rao") else name
        if placed.use.id == context.placed.use.id and test in get_args(Test):
            yield test, all_checks()[name], all_checks()[name].context(context.state, placed)


def _evaluate(context: Context[Settings], reductions: Reductions) -> CheckResult:
    found = [
        (test, own.placed.criterion.id, check.evaluate(own, reductions)) for test, check, own in _siblings(context)
    ]
    absent = CheckResult(outcome="not-assessed", reason="No criterion of this intended use has this test.")
    found += [(test, "", absent) for test in context.settings.required if all(test != other for other, _, _ in found)]
    found.sort(key=lambda item: get_args(Test).index(item[0]))
    outcomes: dict[str, Outcome] = {
        test: worst(result.outcome for other, _, result in found if other == test) for test, _, _ in found
    }
    reason = f"Elemental tests passed: {list(outcomes.values()).count('pass')} of {len(outcomes)}."
    for outcome, words in (("fail", "Failed"), ("review", "For review"), ("not-assessed", "Not assessed")):
        if tests := [test for test in outcomes if outcomes[test] == outcome]:
            reason += f" {words}: {listing(tests, most=8)}."
    table = Table(
        title="Checklist of elemental tests",
        columns=("Test", "Criterion", "Outcome", "Finding"),
        rows=tuple((test, name, Cell(outcome=result.outcome), result.reason) for test, name, result in found),
    )
    return CheckResult(outcome=worst(outcomes.values()), reason=reason, tables=(table,))


CHECK = Check(
    name="elemental-checklist",
    settings=Settings,
    method=plain_method("Checklist of the elemental tests", _EXPLANATION),
    inputs=lambda context: [(own.placed.criterion.id, check.fingerprint(own)) for _, check, own in _siblings(context)],
    evaluate=_evaluate,
    elemental=True,
)
