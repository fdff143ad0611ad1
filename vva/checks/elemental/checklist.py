"""All the elemental tests of an intended use on one page, to inform the panel's vote."""

from typing import Annotated, Literal, get_args

from vva.assessment.check import Check, Context, plain_method
from vva.assessment.result import Cell, CheckResult, Table, worst
from vva.project.fields import Entry, Keyword, OneOrMany
from vva.support.words import listing

Test = Literal["roll-decay", "zigzag", "turning", "turning-in-waves", "acceleration", "stopping", "rao", "integrity"]
_USUAL_TESTS = tuple(test for test in get_args(Test) if test != "stopping")

_EXPLANATION = (
    "The checklist gathers the outcomes of the elemental tests under one intended use. It fails if any of them fails, "
    "and is not assessed while a required test has no criterion or no evidence. By default the tests required are "
    "those of Reed and Zuzick (2015). It informs the panel's judgement, and does not replace it."
)


class Settings(Entry):
    required: Annotated[tuple[Annotated[Test, Keyword], ...], OneOrMany] = _USUAL_TESTS


def _tests(context: Context[Settings]) -> dict[str, str]:
    """The test of each elemental criterion of the same intended use."""
    siblings = (placed.criterion for placed in context.definition.criteria() if placed.use.id == context.placed.use.id)
    tests = {c.id: "rao" if c.check in ("regular-rao", "irregular-rao") else c.check or "" for c in siblings}
    return {name: test for name, test in tests.items() if test in get_args(Test)}


def _evaluate(context: Context[Settings]) -> CheckResult:
    found = [(test, name, context.results[name]) for name, test in _tests(context).items()]
    absent = CheckResult(outcome="not-assessed", reason="No criterion of this intended use has this test.")
    found += [(test, "", absent) for test in context.settings.required if all(test != other for other, _, _ in found)]
    found.sort(key=lambda item: get_args(Test).index(item[0]))
    outcomes = {test: worst(result.outcome for other, _, result in found if other == test) for test, _, _ in found}
    reason = f"Elemental tests passed: {list(outcomes.values()).count('pass')} of {len(outcomes)}."
    for outcome, words in (("fail", "Failed"), ("review", "For review"), ("not-assessed", "Not assessed")):
        if tests := [test for test in outcomes if outcomes[test] == outcome]:
            reason += f" {words}: {listing(tests, most=8)}."
    rows = tuple((test, name, Cell(outcome=result.outcome), result.reason) for test, name, result in found)
    table = Table(title="Checklist of elemental tests", columns=("Test", "Criterion", "Outcome", "Finding"), rows=rows)
    return CheckResult(outcome=worst(outcomes.values()), reason=reason, tables=(table,))


CHECK = Check(
    name="elemental-checklist",
    settings=Settings,
    method=plain_method("Checklist of the elemental tests", _EXPLANATION),
    uses=_tests,
    evaluate=_evaluate,
    elemental=True,
    reads_evidence=False,
)
