"""The elemental tests of Reed and Zuzick (2015), §4.1, that reduce a run to indices: one check for each."""

from functools import partial
from typing import Annotated, Any

from vva.assessment.check import Check, Context, settings_table
from vva.assessment.result import CheckResult, Formula, Method, Table
from vva.checks.elemental.catalogue import TESTS, ElementalTest
from vva.checks.elemental.settings import Tolerances, conditions_with, missing_runs, run_inputs, verdict
from vva.project.fields import Name, OneOrMany, Positive
from vva.project.run_kinds import IN_WAVES
from vva.support.words import plain_name, with_symbol

_RULE = (
    "In an elemental test, model test and simulation go through the same analysis, which finds its own events in each "
    "record. Repeat runs give an index its interval, by Student's t. An index passes if the difference and its "
    "uncertainty are both within the tolerance, fails if the difference is beyond it even allowing for the "
    "uncertainty, and is otherwise null. A tolerance in percent is a share of the model test's value; none is "
    "published. Every judged index must pass in every condition. A record that is not the test it claims to be makes "
    "its condition null."
)
_INTERVAL: Formula = (
    "Interval on an index",
    "± t s / √n",
    "s is the standard deviation of n repeats, and t is Student's quantile. One run has no interval.",
)
_DECAY: tuple[Formula, ...] = (
    ("Damping ratio", "ζ = δ / √(4π² + δ²)", "δ is the logarithm of the ratio of amplitudes one period apart."),
    (
        "Linear and quadratic damping",
        "φ″ + 2ζωφ′ + βφ′|φ′| + ω²φ = 0",
        "φ is the roll in radians, ω its natural frequency, and β the quadratic coefficient.",
    ),
)


class _DecaySettings(Tolerances):
    between: tuple[Positive, Positive] | None = None


class _RaoSettings(Tolerances):
    channels: Annotated[tuple[Name, ...], OneOrMany] = ()


def _method(context: Context[Tolerances]) -> Method:
    settings, test = context.settings, context.settings.test
    judged = {key: index for key, index in test.indices.items() if settings.is_judged(key)}
    rows = tuple((with_symbol(index.title, index.unit), settings.stated(key, index)) for key, index in judged.items())
    tables = (
        Table(title=f"Tolerances: {test.title.lower()}", columns=("Index", "Tolerance"), rows=rows),
        settings_table(settings, omit=("tolerance_percent", "tolerances", "indices")),
    )
    return Method(
        summary=f"{test.title}, against tolerances",
        explanation=(_RULE, test.explanation),
        tables=tuple(t for t in tables if t.rows),
        formulas=(_INTERVAL, *_DECAY) if test.name == "roll-decay" else (_INTERVAL,),
    )


def _evaluate(context: Context[Any]) -> CheckResult:
    from vva.checks.elemental import exhibits
    from vva.checks.elemental.judging import judge_trial
    from vva.checks.elemental.measuring import Options
    from vva.checks.elemental.trials import stored_trial

    settings, test = context.settings, context.settings.test
    options = Options(between_deg=getattr(settings, "between", None))
    if isinstance(settings, _RaoSettings):
        names = settings.channels or [channel.name for channel in context.definition.channels if channel.judged]
        options = Options(responses=tuple(name for name in map(plain_name, names) if name != "wave"))
        if not options.responses:
            reason = "There is no response to compare; name one under 'channels'."
            return CheckResult(outcome="not-assessed", reason=reason)
    results, tables, figures = [], [], []
    warnings: list[str] = []
    for condition in conditions_with(context, (test.kind,)):
        trial = stored_trial(context, test, condition, options)
        result = judge_trial(condition.id, trial, settings, context.thresholds().confidence_percent / 100)
        results.append(result)
        if result.channels:
            tables.append(exhibits.index_table(trial, result, f" in {condition.id}, {condition.water} water"))
        tables += exhibits.state_tables(trial, condition)
        figures += [exhibits.curves_figure(trial, condition)] if any(trial.runs.values()) else []
        warnings += (f"{warning}." for runs in trial.runs.values() for _, found in runs for warning in found.warnings)
    return verdict(context, results, test.title, tables=tuple(tables), figures=tuple(figures), warnings=tuple(warnings))


def _check(test: ElementalTest) -> Check[Any]:
    base = _DecaySettings if test.name == "roll-decay" else _RaoSettings if "rao" in test.indices else Tolerances
    return Check(
        name=test.name,
        settings=base.for_test(test),
        method=_method,
        inputs=partial(run_inputs, kinds=(test.kind,)),
        evaluate=_evaluate,
        gaps=partial(missing_runs, kinds=(test.kind,)),
        elemental=True,
        in_waves=test.kind in IN_WAVES,
    )


CHECKS = [_check(test) for test in TESTS.values()]
