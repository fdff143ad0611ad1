"""What keeps the runs of a condition from supporting a pass: a repeat, the wrong sea, or another course."""

import statistics
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from vva.assessment.check import Context
from vva.checks.seas import Seas, sea_faults, verified_wave
from vva.project.definition import MEAN_CHANNELS, Channel, Condition
from vva.project.run_kinds import CAPSIZES
from vva.project.run_store import read_decorrelation_s, read_mean, read_repeat_s
from vva.project.tables import Run
from vva.support.units import conversion_factor
from vva.support.words import with_unit
from vva_analysis.acceptance import at_most
from vva_analysis.estimate import heading_difference
from vva_analysis.motions.sea import sea_of_runs


def bar_on(context: Context[Any], condition: Condition, runs: Sequence[Run], channel: str) -> str:
    return next(filter(None, _bars(context, condition, runs, channel)), "")


def unlike_the_test(context: Context[Any], tested: Sequence[Run], simulated: Sequence[Run]) -> Iterator[str]:
    """What a rate below the capsize cannot show of a simulation."""
    capsizes = [
        sum(any(c["upset"] == CAPSIZES for c in run.channels.values()) for run in runs) for runs in (tested, simulated)
    ]
    if capsizes[0] and not capsizes[1]:
        yield f"the ship never capsizes, as it does in {capsizes[0]} of the test's runs"
    for channel in (channel for channel in context.definition.channels if channel.key in MEAN_CHANNELS):
        ours, theirs = (_mean(context, runs, channel) for runs in (simulated, tested))
        if ours is None or theirs is None:
            yield f"the mean {channel.name} cannot be compared with the test's"
            continue
        off = heading_difference(simulation_deg=ours, model_deg=theirs) if channel.key == "heading" else ours - theirs
        if not at_most(abs(off), context.thresholds().mean_tolerance(channel.key)):
            yield f"the mean {channel.name} is {with_unit(f'{abs(off):.1f}', channel.stored_unit)} off the test's"


def _mean(context: Context[Any], runs: Sequence[Run], channel: Channel) -> float | None:
    circular, held = channel.key == "heading", [run for run in runs if channel.name in run.channels]
    means = [read_mean(context.state.project, run, channel.name, circular=circular) for run in held]
    if not means or None in means:
        return None
    values, weights = np.array(means, float), [run.channels[channel.name]["duration_s"] for run in held]
    if circular:
        values = values[0] + (values - values[0] + 180) % 360 - 180
    return float(np.average(values, weights=weights))


def _bars(context: Context[Any], condition: Condition, runs: Sequence[Run], channel: str) -> Iterator[str]:
    project, wave = context.state.project, verified_wave(context)
    if wave and (probed := [run for run in runs if wave.name in run.channels]):
        metres, held = conversion_factor(wave.unit, "m") or 1, [run.channels[wave.name] for run in probed]
        decorrelation_s = statistics.median(
            read_decorrelation_s(project, run, wave.name, steady=True) for run in probed
        )
        # A third of it is exact for an envelope that falls exponentially. Half allows for other forms.
        sea = sea_of_runs([(metres * each["std"], each["duration_s"]) for each in held], memory_s=decorrelation_s / 2)
        yield sea_faults(context, Seas(condition, sea, None))[0]
    for name in dict.fromkeys([channel, wave.name if wave else channel]) if context.thresholds().bar_repeats else ():
        for run in (run for run in runs if name in run.channels):
            if repeat_s := read_repeat_s(project, run, name):
                yield f"{name} repeats itself every {repeat_s:.0f} s in {run.source_name}"
