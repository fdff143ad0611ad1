"""The runs of one test in one condition, measured alike."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from vva.assessment.check import Context
from vva.assessment.reductions import Reductions
from vva.checks.elemental.catalogue import ElementalTest, size_of
from vva.checks.elemental.measuring import Measured, Options, measure, shared_options, with_primes
from vva.checks.elemental.signals import Signals, sound_signals
from vva.project.definition import Condition
from vva.project.run_kinds import KINDS
from vva.project.state import SOURCES, taken_from
from vva.project.tables import Run
from vva.support.digests import fingerprint_of
from vva.support.units import KNOT
from vva.support.words import with_unit
from vva_analysis.elemental.repeats import mean_of_repeats
from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.manoeuvring.imo import ImoItem, imo_items


@dataclass
class Trial:
    """`runs` holds those that could be measured, by source. Any entry in `faults` bars a pass."""

    test: ElementalTest
    options: Options
    runs: dict[str, list[tuple[Signals, Measured]]] = field(default_factory=lambda: {source: [] for source in SOURCES})
    faults: list[str] = field(default_factory=list)

    def estimates(self, source: str, confidence: float) -> dict[str, Estimate]:
        """A short repeat cannot hide an index of the other model tests, and every simulation must give it."""
        values = defaultdict(list)
        for _, measured in self.runs[source]:
            for key, value in measured.indices.items():
                values[key].append(value)
        return {
            key: mean_of_repeats(values[key], confidence=confidence, circular=bool(self.test.index(key).tolerance))
            for key in sorted(values, key=self._order)
            if source == "model" or len(values[key]) == len(self.runs[source])
        }

    def _order(self, key: str) -> int:
        return 99 if " " in key else list(self.test.indices).index(key)


def channels_needed(test: ElementalTest, options: Options) -> tuple[Sequence[str], Sequence[str]]:
    """Those required, and those used if they are there."""
    kind = KINDS[test.kind]
    return (("wave", *options.responses), ()) if options.responses else (kind.required, kind.optional)


def run_trial(
    test: ElementalTest, runs: Sequence[tuple[str, Signals]], options: Options, kept: Reductions | None = None
) -> Trial:
    trial = Trial(test, shared_options(test, [signals for _, signals in runs], options))
    for source, signals in runs:
        try:
            trial.runs[source].append((signals, measured_once(test, signals, trial.options, kept or Reductions())))
        except CannotEstimate as error:
            trial.faults.append(f"{signals.name}: {error}")
    measured = [pair for source in SOURCES for pair in trial.runs[source]]
    for key, index in test.indices.items():
        values = sorted((found.indices[key], signals.name) for signals, found in measured if key in found.indices)
        if not (index.within and values):
            continue
        (lowest, _), (highest, _) = ends = values[0], values[-1]
        if highest - lowest > index.within * (lowest / 100 if index.unit == "s" else 1):
            said = " and ".join(f"{with_unit(f'{value:.3g}', index.unit)} in {name}" for value, name in ends)
            trial.faults.append(f"the runs are not the same test: the {index.title} is {said}")
    if len({found.details.get("order_from") for _, found in measured}) > 1:
        trial.faults.append("only some runs record rpm, so their stops would be timed from different moments")
    return trial


def measured_once(test: ElementalTest, signals: Signals, options: Options, kept: Reductions) -> Measured:
    shared = replace(options, length_m=None, speed_kn=None)
    return with_primes(kept.once((test.name, signals, shared), partial(measure, test, signals, shared)), options)


def stored_signals(context: Context[Any], test: ElementalTest, run: Run, options: Options) -> Signals:
    """A manoeuvre is read once for all the checks that judge it. Runs in waves are too long and too many to hold."""
    kept = Reductions() if options.responses else context.reductions
    identity = test.name, run.source_name, fingerprint_of(taken_from(run))
    return kept.once(identity, lambda: sound_signals(run, context.histories(run), *channels_needed(test, options)))


def stored_trial(context: Context[Any], test: ElementalTest, condition: Condition, options: Options) -> Trial:
    runs, faults = [], []
    options = replace(options, length_m=context.definition.vessel_of(condition).length_m, speed_kn=condition.speed_kn)
    for source in SOURCES:
        for run in context.runs(condition.id, source, test.kind):
            try:
                runs.append((str(source), stored_signals(context, test, run, options)))
            except CannotEstimate as error:
                faults.append(f"{run.source_name}: {error}")
    trial = run_trial(test, runs, options, None if options.responses else context.reductions)
    trial.faults += faults
    return trial


def mean_indices(trial: Trial, source: str) -> dict[str, float]:
    return {key: estimate.value for key, estimate in trial.estimates(source, 0.9).items()}


def judged_only(test: ElementalTest, indices: dict[str, float]) -> dict[str, float]:
    """Without angles on a circle, of which a share means nothing."""
    return {key: value for key, value in indices.items() if test.index(key).judged and not test.index(key).tolerance}


def percent_errors(trial: Trial, drift_floor_deg: float = 0) -> dict[str, float]:
    model, simulation = judged_only(trial.test, mean_indices(trial, "model")), mean_indices(trial, "simulation")
    return {
        trial.test.index(key).title: 100 * (simulation[key] - value) / size
        for key, value in model.items()
        if (size := size_of(key, value, drift_floor_deg)) and key in simulation
    }


def imo_items_of(
    trial: Trial, source: str, *, length_m: float, speed_kn: float | None = None, stopping_lengths: float = 15
) -> dict[str, ImoItem]:
    """The ordered speed sets the limits, so that both sources have the same ones."""
    indices = mean_indices(trial, source)
    speed = KNOT * speed_kn if speed_kn else indices.get("approach_speed_m_s")
    items = imo_items(trial.test.kind, indices, length_m=length_m, speed_m_s=speed, stopping_lengths=stopping_lengths)
    return {item.title: item for item in items}
