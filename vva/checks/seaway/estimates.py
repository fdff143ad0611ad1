"""The estimates on one side of a comparison, from runs or ready statistics, with all their uncertainty."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from vva.assessment.caveats import doubt_from
from vva.assessment.check import Context
from vva.assessment.identity import identity_of
from vva.assessment.thresholds import ComparisonThresholds, SamplingThresholds
from vva.checks.seas import Seas, sea_faults, sea_of, verified_wave
from vva.evidence.questions import topics_by_condition
from vva.project.database import Project
from vva.project.definition import MEAN_CHANNELS, Channel, Condition
from vva.project.fields import Entry
from vva.project.state import SOURCES, Source, findings_of
from vva.project.stored_files import stored_data
from vva.project.tables import Run
from vva.support.words import counted, duration
from vva_analysis.acceptance import less_than
from vva_analysis.estimate import Estimate, confidence_ratio, rescale, widen

# Raised when a stored reduction changes its form, so that it is made again. No fingerprint of a result depends on it.
_REDUCTION_FORM = 8
# Instrument and condition uncertainties are declared at this confidence, whatever the comparison's.
_DECLARED_CONFIDENCE = 0.9
_FEWEST_PEAKS = 10
# With fewer samples than this, starting processes takes longer than the statistics.
_WORTH_SPREADING = 2e6

# Runs, each with its record of one channel.
Summaries = Sequence[tuple[Run, dict[str, Any]]]


@dataclass(frozen=True)
class Side:
    """`estimates` by statistic: mean, std, a90 and other percentiles, as far as they are known.

    `freedom` is the degrees of freedom of their intervals. A `doubt` says why these data cannot support a pass.
    `sampled` are the estimates before the instrument and condition uncertainties in `fixed` are added.
    `stated_s` is the exposure behind ready statistics, if their table gives it.
    """

    estimates: dict[str, Estimate]
    evidence: str
    warnings: tuple[str, ...]
    freedom: float
    run_variances: tuple[float, ...]
    doubt: str
    sampled: dict[str, Estimate]
    fixed: dict[str, tuple[float, float]]
    exposure_s: float
    by_run: dict[str, Any] | None
    stated_s: float = 0
    shortfall: str = ""

    @property
    def bar(self) -> str:
        """Why there can be no pass. Data with only a `shortfall` are sound, and can still show a failure."""
        return self.doubt or self.shortfall

    def warnings_for(self, symbol: str) -> list[str]:
        """Without those that are about another percentile."""
        return [warning for warning in self.warnings if set(re.findall(r"\bA\d[\d.]*", warning)) <= {symbol}]


# Of one condition: the model test's and the simulation's, each by channel name.
BothSides = Sequence[dict[str, Side]]


def described(model: Side, simulation: Side) -> str:
    return f"model test: {model.evidence}; simulation: {simulation.evidence}"


def warned(model: Side, simulation: Side, symbol: str) -> list[str]:
    both = (("model test", model), ("simulation", simulation))
    return [f"{label}: {warning}" for label, side in both for warning in side.warnings_for(symbol)]


def inputs(context: Context[Any], limits: type[Entry] = ComparisonThresholds) -> tuple[object, Sequence[object]]:
    """What all conditions share, and what is each one's own."""
    state, channels = context.state, context.settings.compared(context.definition)
    topics = topics_by_condition(state)
    used = {name for name in limits.model_fields if context.settings.uses(name)}
    rules = {
        "channels": [identity_of(channel, without={"description"}) for channel in channels],
        "thresholds": [identity_of(context.thresholds(name), only=used) for name in ("", *(c.name for c in channels))],
    }
    if wave := verified_wave(context):
        rules["wave"] = [wave.name, wave.unit]
    conditions = [
        {
            "condition": identity_of(condition),
            "runs": [state.runs_fingerprint(condition.id, source) for source in SOURCES],
            "ready": [
                sorted([r.channel, r.statistic, *r.content] for r in rows)
                for rows in (state.ready_of(condition.id, source) for source in SOURCES)
            ],
            "excluded": state.excluded_runs(condition.id),
        }
        | ({"questions": topics[condition.id]} if condition.id in topics else {})
        for condition in context.seaways
    ]
    return rules, conditions


def both_sides(context: Context[Any], condition: Condition) -> BothSides:
    """With the shortfalls that only the two together can show."""
    model, simulation = (_sides(context, condition, source) for source in SOURCES)
    least = context.thresholds().minimum_exposure_percent
    for name, side in simulation.items():
        simulated, tested = (each.exposure_s or each.stated_s for each in (side, model[name]))
        if simulated and less_than(simulated, least / 100 * tested):
            times = f"{duration(simulated)} against {duration(tested)}"
            simulation[name] = replace(side, shortfall=f"it has less than {least:g}% of the test's exposure, {times}")
    for sides, fault in zip((model, simulation), sea_faults(context, seas_in(context, condition)), strict=True):
        sides |= {name: replace(side, shortfall=fault) for name, side in sides.items() if fault}
    return model, simulation


def seas_in(context: Context[Any], condition: Condition) -> Seas:
    if not verified_wave(context):
        return Seas(condition, None, None)
    return Seas(condition, *(sea_of(context, condition, s, _reduced(context, condition.id, s)) for s in SOURCES))


def _reduced(context: Context[Any], condition: str, source: Source) -> dict[str, Any]:
    group = context, condition, source
    if not context.state.runs_of(condition, source):
        return {}
    return context.reductions.get(_reduced_from(*group), lambda: _reduction(*group)())


def _sides(context: Context[Any], condition: Condition, source: Source) -> dict[str, Side]:
    """By channel name. Runs take precedence over ready statistics of the same channel."""
    channels = context.settings.compared(context.definition)
    held = [(run, run.channels) for run in context.state.runs_of(condition.id, source)]
    faulty = [run for run, _ in held if findings_of(run)]
    reduced = _reduced(context, condition.id, source)
    confidence = context.thresholds().confidence_percent / 100
    sides, asked = {}, doubt_from(topics_by_condition(context.state).get(condition.id, ()))
    for channel in channels:
        statistics = reduced.get(channel.name, {})
        runs = [(run, records[channel.name]) for run, records in held if channel.name in records]
        ready = [] if statistics else context.state.ready_of(condition.id, source, channel.name)
        if statistics:
            estimates = {name: Estimate(**statistics[name]) for name in ("mean", "std") if name in statistics}
            estimates |= {f"a{level}": Estimate(**peak) for level, peak in statistics.get("percentiles", {}).items()}
            evidence = f"{counted(len(runs), 'run')}, {duration(statistics.get('duration_s', 0))}"
        else:
            estimates = {
                row.statistic: rescale(Estimate(row.value, row.low, row.high), given=row.confidence, wanted=confidence)
                for row in ready
            }
            evidence = "ready statistics" if estimates else "no data"
        # A simulation has no instruments, and runs the very condition asked for.
        declaring = estimates if source == "model" else {}
        fixed = {name: _declared(estimate, channel, condition, confidence) for name, estimate in declaring.items()}
        fault = next(filter(None, (run.fault_in(channel.name) for run in faulty)), "")
        sides[channel.name] = Side(
            estimates={name: widen(e, *fixed[name]) if fixed else e for name, e in estimates.items()},
            evidence=evidence,
            warnings=(*statistics.get("warnings", ()), *_repairs(runs)),
            freedom=statistics.get("batches", math.inf) - 1,
            run_variances=tuple(record["std"] ** 2 for _, record in runs),
            doubt=fault or _doubt(runs, statistics, estimates) or asked,
            sampled=estimates,
            fixed=fixed,
            exposure_s=statistics.get("duration_s", 0),
            by_run=statistics.get("by_run"),
            # Whichever is harder on the simulation, if its rows differ.
            stated_s=(max if source == "model" else min)(filter(None, (row.exposure_s for row in ready)), default=0),
            shortfall=_repeats(held, reduced, [channel, *filter(None, [verified_wave(context)])]),
        )
    return sides


def _repeats(held: Summaries, reduced: dict[str, Any], channels: Sequence[Channel]) -> str:
    """A motion in a sea that repeats is no new sample either, even if it does not come again itself."""
    for channel in channels:
        runs = (run for run, records in held if channel.name in records)
        for run, period_s in zip(runs, reduced.get(channel.name, {}).get("repeats_s", ()), strict=False):
            if period_s:
                return f"{channel.name} repeats itself every {period_s:.0f} s in {run.source_name}"
    return ""


def _repairs(runs: Summaries) -> list[str]:
    lost = sum(record["missing_s"] for _, record in runs)
    share = lost / (lost + sum(record["duration_s"] for _, record in runs) or 1)
    return [f"{share:.0%} of the samples were missing or unusable"] if share >= 0.01 else []


def _doubt(runs: Summaries, statistics: dict[str, Any], estimates: dict[str, Estimate]) -> str:
    std, a90 = (estimates[name].value if name in estimates else 0 for name in ("std", "a90"))
    if runs and std and statistics["peaks"] < _FEWEST_PEAKS:
        return f"its runs hold only {counted(statistics['peaks'], 'half-cycle')}"
    return f"its A90 is {a90 / std:.0f} times its σ, so one of them is wrong" if not runs and 0 < 6 * std < a90 else ""


def _declared(estimate: Estimate, channel: Channel, condition: Condition, confidence: float) -> tuple[float, float]:
    ratio = confidence_ratio(given=_DECLARED_CONFIDENCE, wanted=confidence)
    of_condition = 0.0 if channel.key in MEAN_CHANNELS else estimate.value * condition.uncertainty_percent / 100
    return ratio * channel.instrument_uncertainty, ratio * of_condition


def prepare(context: Context[Any], conditions: Iterable[Condition]) -> None:
    """Reduces their runs, side by side."""
    state = context.state
    groups = [(c.id, source) for c in conditions if state.has_data(c.id, "model") for source in SOURCES]
    with_runs = (group for group in groups if state.runs_of(*group))
    due = [group for group in with_runs if not context.reductions.has(_reduced_from(context, *group))]
    samples = sum(run.duration_s / run.dt_s * len(run.channels) for group in due for run in state.runs_of(*group))
    wanted = [(_reduced_from(context, *group), _reduction(context, *group)) for group in due]
    context.reductions.prepare(wanted, long=samples > _WORTH_SPREADING)


def _reduced_channels(context: Context[Any]) -> list[Channel]:
    return list(
        dict.fromkeys([*context.settings.compared(context.definition), *filter(None, [verified_wave(context)])])
    )


def _reduced_from(context: Context[Any], condition: str, source: Source) -> object:
    channels = [channel.name for channel in _reduced_channels(context)]
    sampling = identity_of(context.thresholds(), only=SamplingThresholds.model_fields)
    runs = context.state.runs_fingerprint(condition, source)
    return ["statistics", _REDUCTION_FORM, runs, channels, sampling, context.settings.percentiles]


def _reduction(context: Context[Any], condition: str, source: Source) -> Callable[[], dict[str, Any]]:
    """It holds no run's record: sending those to forked workers would make the system copy them all."""
    runs, project = context.state.runs_of(condition, source), Project(context.state.project.folder.absolute())
    units = {
        channel.name: holder.channels[channel.name]["unit"]
        for channel in _reduced_channels(context)
        if (holder := next((run for run in runs if channel.name in run.channels), None))
    }
    files, samples = [(stored_data(project, run), run.dt_s) for run in runs], sum(r.duration_s / r.dt_s for r in runs)
    return partial(_reduce, files, units, samples, context.thresholds(), context.settings.percentiles)


def _reduce(*arguments: Any) -> dict[str, Any]:
    from vva.checks.seaway.run_statistics import reduce_runs

    return reduce_runs(*arguments)
