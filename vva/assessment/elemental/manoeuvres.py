"""Views across the manoeuvres of a project: their errors, their IMO limits, and their variants."""

from collections.abc import Collection, Iterator
from typing import Any

from vva.assessment.check import Context
from vva.assessment.elemental.catalogue import TESTS, ElementalTest
from vva.assessment.elemental.measuring import Options, measure
from vva.assessment.elemental.settings import conditions_with, ever_held, runs_in
from vva.assessment.elemental.signals import sound_signals
from vva.assessment.elemental.trials import Trial, channels_needed, stored_trial
from vva.project.definition import Condition
from vva.project.variants import parse_variant
from vva.units import KNOT
from vva_analysis.estimate import CannotEstimate
from vva_analysis.manoeuvring.imo import ImoItem, imo_items

Variant = tuple[dict[str, float], dict[str, float]]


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


def mean_indices(trial: Trial, source: str) -> dict[str, float]:
    return {key: estimate.value for key, estimate in trial.estimates(source, 0.9).items()}


def judged_only(test: ElementalTest, indices: dict[str, float]) -> dict[str, float]:
    """Without angles on a circle, of which a share means nothing."""
    return {key: value for key, value in indices.items() if test.index(key).judged and not test.index(key).tolerance}


def percent_errors(trial: Trial) -> dict[str, float]:
    model, simulation = judged_only(trial.test, mean_indices(trial, "model")), mean_indices(trial, "simulation")
    return {
        trial.test.index(key).title: 100 * (simulation[key] - value) / abs(value)
        for key, value in model.items()
        if value and key in simulation
    }


def is_whole(trial: Trial) -> bool:
    """Whether the simulation gives every judged index of the model test."""
    wanted = judged_only(trial.test, mean_indices(trial, "model"))
    return not trial.faults and wanted.keys() <= mean_indices(trial, "simulation").keys()


def imo_items_of(
    trial: Trial, source: str, *, length_m: float, speed_kn: float | None = None, stopping_lengths: float = 15
) -> dict[str, ImoItem]:
    """The ordered speed sets the limits, so that both sources have the same ones."""
    indices = mean_indices(trial, source)
    speed = KNOT * speed_kn if speed_kn else indices.get("approach_speed_m_s")
    items = imo_items(trial.test.kind, indices, length_m=length_m, speed_m_s=speed, stopping_lengths=stopping_lengths)
    return {item.title: item for item in items}


def variants_of(context: Context[Any], test: ElementalTest, condition: Condition) -> list[Variant]:
    """The changes and the judged indices of each simulation. An ordinary run has no changes."""
    found = []
    for run in runs_in(context, (test.kind,), variants=True):
        if (run.condition, run.source) == (condition.id, "simulation"):
            try:
                signals = sound_signals(context.state.project, run, *channels_needed(test, Options()))
                found.append((parse_variant(run.variant), judged_only(test, measure(test, signals, Options()).indices)))
            except CannotEstimate as error:
                raise CannotEstimate(f"{run.source_name}: {error}") from None
    return found
