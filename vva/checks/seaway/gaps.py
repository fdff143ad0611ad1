"""What a comparison lacks, for `vva check`."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from vva.assessment.check import Context, Gap
from vva.checks.seaway.settings import critical_channels
from vva.project.definition import Condition
from vva.project.state import SOURCES
from vva.support.errors import Problem
from vva.support.words import duration, listing

_SOURCE_WORDS = {"model": "model-test", "simulation": "simulation"}


def gaps(context: Context[Any]) -> Iterator[Gap]:
    if not critical_channels(context):
        yield "evidence", Problem("channels", "none is critical, so no motion is judged", "give one a physical_limit")
    yield from data_gaps(context)


def data_gaps(context: Context[Any]) -> Iterator[Gap]:
    for condition in context.seaways:
        yield from (("evidence", problem) for problem in _coverage(context, condition))
        yield from (("exposure", problem) for problem in _exposure(context, condition))


def _coverage(context: Context[Any], condition: Condition) -> Iterator[Problem]:
    state, where = context.state, f"condition {condition.id}"
    needed = [channel.name for channel in context.settings.compared(context.definition)]
    for source in SOURCES:
        words, runs = _SOURCE_WORDS[source], state.runs_of(condition.id, source)
        if not state.has_data(condition.id, source):
            yield Problem(where, f"has no {words} runs or statistics", "import them")
            continue
        if absent := [name for name in needed if not state.has_data(condition.id, source, name)]:
            yield Problem(where, f"has no {words} data for {listing(absent)}", "check the column mapping")
        if partial := [name for name in needed if 0 < len(state.runs_of(condition.id, source, name)) < len(runs)]:
            yield Problem(where, f"only some {words} runs hold {listing(partial)}", "check the column mapping")
        ready = dict.fromkeys(row.channel for row in state.ready_of(condition.id, source))
        if both := [name for name in ready if state.runs_of(condition.id, source, name)]:
            why = f"has both {words} runs and ready statistics for {listing(both)}; the runs are used"
            yield Problem(where, why, "exclude the runs if the statistics should stand")


def _exposure(context: Context[Any], condition: Condition) -> Iterator[Problem]:
    tolerance = context.thresholds().exposure_tolerance_percent / 100
    unequal = defaultdict(list)
    for name in (channel.name for channel in critical_channels(context)):
        model, simulation = (
            sum(run.channels[name]["duration_s"] for run in context.state.runs_of(condition.id, source, name))
            for source in SOURCES
        )
        if model and simulation and abs(simulation - model) > tolerance * model:
            unequal[f"{duration(model)} of model test against {duration(simulation)} of simulation"].append(name)
    for times, names in unequal.items():
        hint = "simulate as many runs, of the same length, as were tested"
        yield Problem(f"condition {condition.id}", f"unequal exposure for {listing(names)}: {times}", hint)
