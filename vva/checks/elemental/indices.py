"""The elemental tests of Reed and Zuzick (2015), §4.1, that reduce a run to indices: one check for each."""

from functools import partial
from typing import Annotated, Any

from vva.assessment.check import Check, Context, settings_table
from vva.assessment.result import CheckResult, Formula, Method, Table
from vva.checks.elemental.catalogue import MANOEUVRES, TESTS, ElementalTest, size_of
from vva.checks.elemental.settings import Tolerances, conditions_with, missing_runs, run_inputs, verdict
from vva.checks.elemental.tuning import ReservesTuning, tuning_reservations, with_tuning
from vva.checks.wording import reworded
from vva.project.fields import Name, NotNegative, OneOrMany, Positive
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


class _ManoeuvreSettings(Tolerances, ReservesTuning):
    pass


class _TurnSettings(Tolerances):
    """A tolerance in percent on the drift angle is a share of at least `drift_floor_deg`."""

    drift_floor_deg: NotNegative = 0.0

    def tolerance(self, key: str, model_value: float) -> float:
        return super().tolerance(key, size_of(key, model_value, self.drift_floor_deg))


class _CalmTurnSettings(_TurnSettings, ReservesTuning):
    pass


_SETTINGS: dict[str, type[Tolerances]] = dict.fromkeys(MANOEUVRES, _ManoeuvreSettings)
_SETTINGS |= {"roll-decay": _DecaySettings, "regular-rao": _RaoSettings, "irregular-rao": _RaoSettings}
_SETTINGS |= {"turning": _CalmTurnSettings, "turning-in-waves": _TurnSettings}


def settings_of(test: ElementalTest) -> type[Tolerances]:
    return _SETTINGS.get(test.name, Tolerances).for_test(test)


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
        results.append(reworded(result, condition.evidence))
        if result.channels:
            table = exhibits.index_table(trial, result, f" in {condition.id}, {condition.water} water")
            tables.append(reworded(table, condition.evidence))
        tables += exhibits.state_tables(trial, condition)
        if any(trial.runs.values()):
            figures.append(reworded(exhibits.curves_figure(trial, condition), condition.evidence))
        warnings += (f"{warning}." for runs in trial.runs.values() for _, found in runs for warning in found.warnings)
    whole = verdict(
        context, results, test.title, tables=tuple(tables), figures=tuple(figures), warnings=tuple(warnings)
    )
    tuning = () if whole.outcome == "not-assessed" else tuning_reservations(context)
    return whole.model_copy(update={"reservations": (*whole.reservations, *tuning)})


def _check(test: ElementalTest) -> Check[Any]:
    return Check(
        name=test.name,
        settings=settings_of(test),
        method=_method,
        inputs=lambda context: with_tuning(context, run_inputs(context, (test.kind,))),
        evaluate=_evaluate,
        gaps=partial(missing_runs, kinds=(test.kind,)),
        elemental=True,
        in_waves=test.kind in IN_WAVES,
    )


CHECKS = [_check(test) for test in TESTS.values()]
