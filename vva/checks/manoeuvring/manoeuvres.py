"""Views across the manoeuvres of a project: their errors, their IMO limits, and their variants."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from vva.assessment.check import Context
from vva.checks.elemental.catalogue import MANOEUVRES, TESTS, ElementalTest
from vva.checks.elemental.measuring import Options
from vva.checks.elemental.settings import conditions_with, ever_held, runs_in
from vva.checks.elemental.trials import (
    Trial,
    judged_only,
    mean_indices,
    measured_once,
    percent_errors,
    stored_signals,
    stored_trial,
)
from vva.checks.elemental.withheld import Setup, are_apart, setup_of
from vva.project.definition import Condition
from vva.project.run_kinds import parse_variant
from vva.project.state import SOURCES
from vva_analysis.estimate import CannotEstimate

Variant = tuple[dict[str, float], dict[str, float]]


@dataclass(frozen=True)
class Errors:
    """Of one manoeuvre, by the title of each index. Only those of one `group` are summarised together."""

    setup: Setup
    group: str
    percent: dict[str, float]
    is_whole: bool
    speeds_agree: bool

    @property
    def name(self) -> str:
        return self.setup.condition.id

    @property
    def kind(self) -> str:
        return self.setup.kind


def errors_of(trial: Trial, condition: Condition, group: str, drift_floor_deg: float) -> Errors:
    percent = {} if trial.faults else percent_errors(trial, drift_floor_deg)
    speeds = (mean_indices(trial, source).get("approach_speed_m_s") for source in SOURCES)
    return Errors(setup_of(trial, condition), group, percent, is_whole(trial), not are_apart(*speeds))


def manoeuvre_errors(context: Context[Any]) -> list[Errors]:
    """Grouped by the water, and by the evidence where that is not the model test."""
    found = []
    for condition, trial in manoeuvre_trials(context, MANOEUVRES):
        if context.settings.water in (None, condition.water):
            group = f"{condition.water} water" + (f" ({condition.evidence})" if condition.is_apart else "")
            found.append(errors_of(trial, condition, group, context.settings.drift_floor_deg))
    return found


def manoeuvre_trials(context: Context[Any], kinds: Collection[str]) -> Iterator[tuple[Condition, Trial]]:
    """A manoeuvre whose model test is gone, or a named condition that has none, is a trial with that fault."""
    held = ever_held(context, kinds)
    for condition in conditions_with(context, kinds):
        tested = {run.kind for run in held if (run.condition, run.source) == (condition.id, "model")}
        trials = [stored_trial(context, TESTS[kind], condition, Options()) for kind in kinds]
        for trial in trials:
            if trial.test.kind in tested and not trial.runs["model"] and not trial.faults:
                trial.faults.append("Its model test was excluded")
        if context.settings.conditions and not tested:
            trials[0].faults.append("There is no model test")
        yield from ((condition, trial) for trial in trials if trial.faults or any(trial.runs.values()))


def is_whole(trial: Trial) -> bool:
    """Whether the simulation gives every judged index of the model test."""
    wanted = judged_only(trial.test, mean_indices(trial, "model"))
    return not trial.faults and wanted.keys() <= mean_indices(trial, "simulation").keys()


def variants_of(context: Context[Any], test: ElementalTest, condition: Condition) -> list[Variant]:
    """The changes and the judged indices of each simulation. An ordinary run has no changes."""
    variants = []
    for run in runs_in(context, (test.kind,), variants=True):
        if (run.condition, run.source) == (condition.id, "simulation"):
            try:
                signals = stored_signals(context, test, run, Options())
                indices = measured_once(test, signals, Options(), context.reductions).indices
                variants.append((parse_variant(run.variant), judged_only(test, indices)))
            except CannotEstimate as error:
                raise CannotEstimate(f"{run.source_name}: {error}") from None
    return variants
