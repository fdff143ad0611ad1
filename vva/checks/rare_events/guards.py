"""What keeps the runs of a condition from supporting a pass: one that repeats itself, or a sea that was not ordered."""

import statistics
from collections.abc import Iterator, Sequence
from typing import Any

from vva.assessment.check import Context
from vva.checks.seas import Seas, sea_faults, verified_wave
from vva.project.definition import Condition
from vva.project.run_store import read_decorrelation_s, read_repeat_s
from vva.project.tables import Run
from vva.support.units import conversion_factor
from vva_analysis.motions.sea import sea_of_runs


def bar_on(context: Context[Any], condition: Condition, runs: Sequence[Run], channel: str) -> str:
    return next(filter(None, _bars(context, condition, runs, channel)), "")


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
