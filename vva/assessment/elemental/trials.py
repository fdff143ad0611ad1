"""The runs of one test in one condition, measured alike."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from vva.assessment.check import Context
from vva.assessment.elemental.catalogue import ElementalTest
from vva.assessment.elemental.measuring import Measured, Options, measure, shared_options
from vva.assessment.elemental.signals import Signals, sound_signals
from vva.project.definition import Condition
from vva.project.run_kinds import KINDS
from vva.project.state import SOURCES
from vva.words import with_unit
from vva_analysis.elemental.repeats import mean_of_repeats
from vva_analysis.estimate import CannotEstimate, Estimate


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
        for _, found in self.runs[source]:
            for key, value in found.indices.items():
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
    return (
        (("wave", *options.responses), ())
        if options.responses
        else (KINDS[test.kind].required, KINDS[test.kind].optional)
    )


def run_trial(test: ElementalTest, runs: Sequence[tuple[str, Signals]], options: Options) -> Trial:
    trial = Trial(test, shared_options(test, [signals for _, signals in runs], options))
    for source, signals in runs:
        try:
            trial.runs[source].append((signals, measure(test, signals, trial.options)))
        except CannotEstimate as error:
            trial.faults.append(f"{signals.name}: {error}")
    measured = [pair for source in SOURCES for pair in trial.runs[source]]
    for key, index in test.indices.items():
        values = sorted((found.indices[key], signals.name) for signals, found in measured if key in found.indices)
        if (
            index.within
            and values
            and values[-1][0] - values[0][0] > index.within * (values[0][0] / 100 if index.unit == "s" else 1)
        ):
            ends = " and ".join(
                f"{with_unit(f'{value:.3g}', index.unit)} in {name}" for value, name in (values[0], values[-1])
            )
            trial.faults.append(f"the runs are not the same test: the {index.title} is {ends}")
    if len({found.details.get("order_from") for _, found in measured}) > 1:
        trial.faults.append("only some runs record rpm, so their stops would be timed from different moments")
    return trial


def stored_trial(context: Context[Any], test: ElementalTest, condition: Condition, options: Options) -> Trial:
    runs, faults = [], []
    for source in SOURCES:
        for run in context.state.runs_of(condition.id, source, kinds=(test.kind,)):
            try:
                runs.append((str(source), sound_signals(context.state.project, run, *channels_needed(test, options))))
            except CannotEstimate as error:
                faults.append(f"{run.source_name}: {error}")
    trial = run_trial(test, runs, options)
    trial.faults += faults
    return trial
