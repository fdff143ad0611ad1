"""A simulation's extrapolated rate against the model test's (Smith and Zuzick 2015, §4)."""

import math
from collections.abc import Iterator

from pydantic import Field

from vva.assessment.check import Check, Context, Gap, settings_table
from vva.assessment.identity import identity_of
from vva.assessment.result import CheckResult, Method
from vva.assessment.thresholds import Confidence, TierThresholds
from vva.checks.rare_events.cases import taken_for_peaks
from vva.checks.rare_events.check import CHECK as TIERS
from vva.checks.rare_events.compared_rates import Pair, Side, result_of
from vva.checks.rare_events.method import EXACT, METHODS, TAILS
from vva.checks.rare_events.settings import ComparisonSettings, channels_of, method_of
from vva.checks.seas import Evidence, sea_reservations, sea_warnings
from vva.project.definition import MEAN_CHANNELS, Channel, Condition
from vva.project.fields import Entry
from vva.project.run_kinds import STATISTICAL
from vva.project.state import SOURCES
from vva.project.tables import Run
from vva.support.errors import Problem
from vva.support.units import conversion_factor
from vva.support.words import with_unit

Rates = Context[ComparisonSettings]

_EXPLANATION = (
    "In each condition the runs of the model test, and those of the simulation, are extrapolated to the target by the "
    "same method. Smith and Zuzick (2015) note that intervals overlap more easily the less is known, so overlap alone "
    "is no pass. A condition passes if the whole interval on the ratio of the two rates lies within the factor. It "
    "fails if the two intervals lie apart and the rates differ by more than that factor. Otherwise it is null. Every "
    "condition must pass. Data of under 40 hours leave a pass for review, unless a justification is stated."
)
_RATIO = (
    "Ratio of the rates",
    "λ(simulation) / λ(model)",
    "In the logarithm, each side of its interval is the root sum of squares of the two sides that move it that way.",
)


class _Thresholds(Entry):
    extrapolation_confidence_percent: Confidence = Field(
        95, title=TierThresholds.model_fields["extrapolation_confidence_percent"].title
    )


def _method(context: Rates) -> Method:
    settings = context.settings
    title, *explanation = METHODS[settings.method]
    exact = [EXACT] if settings.method == "epot" and settings.limits == "exact" else []
    return Method(
        summary=f"Rates by {title}, of the simulation against the model test",
        explanation=(_EXPLANATION, *explanation, *exact),
        tables=(settings_table(settings, omit=settings.unused),),
        formulas=(TAILS[settings.method], _RATIO),
    )


_EVIDENCE = Evidence(SOURCES, STATISTICAL)


def _runs(context: Rates, condition: Condition, source: str, channel: str | None = None) -> list[Run]:
    return context.state.runs_of(condition.id, source, channel, kinds=STATISTICAL)


def _all_runs(context: Rates) -> list[Run]:
    return [run for condition in context.seaways for source in SOURCES for run in _runs(context, condition, source)]


def _inputs(context: Rates) -> object:
    names = [channel.name for channel in channels_of(context)]
    means = [channel.name for channel in context.definition.channels if channel.key in MEAN_CHANNELS]
    return [
        context.thresholds().extrapolation_confidence_percent,
        identity_of(context.thresholds(), only=("bar_repeats", "speed_tolerance_kn", "heading_tolerance_deg")),
        [(name, [run.channels.get(name, {}).get("mean") for run in _all_runs(context)]) for name in means],
        list(map(identity_of, channels_of(context))),
        [
            (
                identity_of(condition),
                context.definition.vessel_of(condition).angle_of_maximum_gz_deg,
                context.state.excluded_runs(condition.id),
                [
                    [taken_for_peaks(context, run, names) for run in _runs(context, condition, source)]
                    for source in SOURCES
                ],
            )
            for condition in context.seaways
        ],
    ]


def _validations(context: Rates) -> Iterator[str]:
    """The criteria of the same use that validate this very interval, at least as far as the target."""
    ours = context.settings
    for placed in context.definition.criteria():
        if placed.use.id == context.placed.use.id and placed.criterion.check == TIERS.name:
            tiers = TIERS.context(context.state, placed)
            keys = {"limits", "interval", "tail_percent"} - ours.unused
            alike = method_of(tiers) == ours.method and all(
                getattr(tiers.settings, k) == getattr(ours, k) for k in keys
            )
            # The upper limit alone says nothing of the lower, on which a ratio rests too.
            whole = (tiers.settings.target or 0) >= ours.target and not tiers.settings.upper_limit_within
            if alike and whole and channels_of(tiers) == channels_of(context):
                yield placed.criterion.id


def _side(context: Rates, condition: Condition, channel: Channel, source: str) -> Side:
    from vva.checks.rare_events.campaigns import faults_in, median_decorrelation_s
    from vva.checks.rare_events.guards import bar_on, unlike_the_test
    from vva.checks.rare_events.sides import side_of, with_nonlinearity
    from vva.project.run_store import read_peaks

    settings, project, runs = context.settings, context.state.project, _runs(context, condition, source, channel.name)
    if not runs:
        return Side(obstacle=f"there are no runs with {channel.name}")
    envelopes = [read_peaks(project, run, channel.name) for run in runs]
    bars = [bar_on(context, condition, runs, channel.name)]
    if source == "simulation" and (tested := _runs(context, condition, "model", channel.name)):
        bars += unlike_the_test(context, tested, runs)
    side = side_of(
        envelopes,
        settings,
        decorrelation_s=settings.decorrelation_s or median_decorrelation_s(context, runs, channel.name),
        dt_s=runs[0].dt_s,
        confidence=context.thresholds().extrapolation_confidence_percent / 100,
        faults=[*faults_in(_runs(context, condition, source), channel.name), *filter(None, bars)],
        uncertainty=math.hypot(channel.instrument_uncertainty, condition.uncertainty_percent / 100 * settings.target),
    )
    if settings.method != "epot" or channel.key != "roll":
        return side
    angle = context.definition.vessel_of(condition).angle_of_maximum_gz_deg
    return with_nonlinearity(side, envelopes, angle and angle * (conversion_factor("deg", channel.unit) or 1))


def _evaluate(context: Rates) -> CheckResult:
    settings = context.settings
    if not channels_of(context):
        return CheckResult(outcome="not-assessed", reason="There is no channel to compare; name one under 'channels'.")
    channel = channels_of(context)[0]
    pairs = [
        Pair(c.id, _side(context, c, channel, "model"), _side(context, c, channel, "simulation"), settings.factor)
        for c in context.seaways
    ]
    level = f"{channel.name} of {with_unit(f'{settings.target:g}', channel.unit)}"
    result = result_of(pairs, level=level, justification=settings.short_data_justification)
    if result.outcome == "not-assessed":
        return result
    reservations = [*result.reservations, *context.exclusions(condition.id for condition in context.seaways)]
    reservations += sea_reservations(context, _EVIDENCE)
    result = result.model_copy(update={"warnings": (*result.warnings, *sea_warnings(context, _EVIDENCE))})
    if not any(context.results[name].outcome == "pass" for name in _validations(context)):
        reservations.append(f"No criterion of this use has validated these intervals in three tiers, up to {level}.")
    return result.model_copy(update={"reservations": tuple(reservations)})


def _gaps(context: Rates) -> Iterator[Gap]:
    for condition in context.seaways:
        for source in (source for source in SOURCES if not _runs(context, condition, source)):
            yield (
                "evidence",
                Problem(f"condition {condition.id}", f"has no {source} runs to extrapolate", "import them"),
            )


CHECK = Check(
    name="extrapolation-comparison",
    family="validation",
    negligible=0.0,
    settings=ComparisonSettings,
    thresholds=_Thresholds,
    method=_method,
    inputs=_inputs,
    evaluate=_evaluate,
    uses=_validations,
    gaps=_gaps,
)
