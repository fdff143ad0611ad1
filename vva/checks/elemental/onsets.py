"""The onset of self-sustained oscillation or of surf-riding in the sweeps of one condition, and its exhibits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from vva.assessment.result import ChannelResult, Plot, PlotFigure, Series, Table
from vva.checks.elemental.comparing import Compared, Records, history_series, in_words, judged_onset, limits_of, stated
from vva.checks.elemental.mechanism_settings import OscillationSettings, SurfRidingSettings
from vva.checks.elemental.onset_likeness import unlike_captures, unlike_motions
from vva.checks.elemental.signals import Signals, bridged_signals, signals_of
from vva.project.definition import Condition
from vva.project.run_kinds import CAPSIZES, control_of
from vva.project.state import SOURCE_WORDS, SOURCES
from vva.project.tables import Run
from vva.support.units import GRAVITY, KNOT
from vva.support.words import listing, plain_name, with_symbol
from vva_analysis.estimate import CannotEstimate
from vva_analysis.nonlinear.brackets import Point, bracket, rises
from vva_analysis.nonlinear.onsets import Settled, self_oscillation, surf_riding

Settings = OscillationSettings | SurfRidingSettings


@dataclass(frozen=True)
class _Words:
    behaviour: str
    before: str
    beyond: str
    size: str
    key: str


_OSCILLATION = _Words("oscillation", "steady", "oscillates", "Final amplitude", "amplitude")
_SURF_RIDING = _Words("surf-riding", "surges", "surf-rides", "Mean speed", "speed_kn")


@dataclass(frozen=True)
class _Swept:
    """One run. If it is not `settled`, its `state` says why."""

    run: Run
    control: float
    signals: Signals
    settled: Settled | None
    state: str


def compare(condition: Condition, records: Records, settings: Settings, confidence: float) -> Compared:
    found = Compared(condition.id, {run.source for run, _ in records})
    if isinstance(settings, SurfRidingSettings):
        period_s = condition.modal_period_s if condition.water == "deep" else None
        if not (celerity_kn := settings.celerity_kn or GRAVITY * (period_s or 0) / math.tau / KNOT):
            found.doubts.append("the waves' celerity is unknown; state celerity_kn, or in deep water modal_period_s")
            return found
        settings, words, channel = settings.model_copy(update={"celerity_kn": celerity_kn}), _SURF_RIDING, "speed"
    else:
        words, channel = _OSCILLATION, plain_name(settings.channel)
    swept = sorted(_sweep(found, records, settings, channel, words), key=lambda one: (one.control, one.run.source_name))
    if not swept:
        return found
    found.doubts += _copies(swept, channel)
    if len({one.signals.units[channel] for one in swept}) > 1:
        found.doubts.append(f"the runs do not give {channel} in one unit")
    if still := [one.run.source_name for one in swept if one.settled and not _summary(one.run, channel)["std"]]:
        found.reservations.append(
            f"{channel} never moves in {listing(still)}, so nothing shows a disturbance dying away"
        )
    sides: dict[str, list[_Swept]] = {source: [one for one in swept if one.run.source == source] for source in SOURCES}
    points: dict[str, list[Point]] = {
        source: [(one.control, one.settled.beyond_onset if one.settled else None) for one in side]
        for source, side in sides.items()
    }
    senses = [sense for side in points.values() if (sense := rises(side)) is not None]
    how = {"rising": senses[0] if senses else True, "coexisting": words is _SURF_RIDING}
    for source, side in sides.items():
        onset = bracket(points[source], **how)
        runs = [_data(one, words) for one in side]
        found.data[source] = {"onset": limits_of(onset), "rising": how["rising"], "runs": runs}
        found.findings[source] = f"the onset of {words.behaviour} is {in_words(onset)}"
    if found.has_both:
        lost = [s for s in SOURCES if any(_summary(one.run, channel)["upset"] == CAPSIZES for one in sides[s])]
        found.doubts += [f"the ship capsizes only in the {SOURCE_WORDS[lost[0]]}"] if len(lost) == 1 else []
        found.quantities.append(result := _judged(points, senses, settings, words))
        model, simulation = ([(one.control, one.settled) for one in sides[side] if one.settled] for side in SOURCES)
        tolerance = result.margins[1] if result.margins else 0
        if isinstance(settings, OscillationSettings):
            found.reservations += unlike_motions(
                model, simulation, settings, tolerance, swept[0].signals.units[channel]
            )
        else:
            found.reservations += unlike_captures(model, simulation, settings.control, tolerance, rising=how["rising"])
    _exhibit(found, sides, settings.control, channel, words)
    found.tabulate(f"Onset of {words.behaviour}", f"Values are of the {settings.control}.")
    return found


def _judged(points: dict[str, list[Point]], senses: Sequence[bool], settings: Settings, words: _Words) -> ChannelResult:
    """Where no sweep shows to which side the behaviour lies, a simulation fails only if it would either way."""
    name, coexisting = f"onset of {words.behaviour}", words is _SURF_RIDING
    if len({*senses}) > 1:
        decided = ([point for point in side if point[1] is not None] for side in points.values())
        if all(bracket(side, rising=sense).is_closed for side, sense in zip(decided, senses, strict=True)):
            ends = [f"at {'high' if sense else 'low'} values" for sense in senses]
            reason = f"the model {words.beyond} {ends[0]} of the {settings.control}, and the simulation {ends[1]}"
            return stated(name, "fail", reason, *ends)
    tolerances = settings.tolerance_percent, settings.tolerance
    ways = senses[:1] or [True, False]
    results = [judged_onset(name, "", points, *tolerances, rising=way, coexisting=coexisting) for way in ways]
    return min(results, key=lambda result: result.outcome == "fail")


def _sweep(found: Compared, records: Records, settings: Settings, channel: str, words: _Words) -> Iterator[_Swept]:
    for run, histories in records:
        try:
            signals = signals_of(run, histories, [channel])
        except CannotEstimate as error:
            found.doubts.append(f"{run.source_name}: {error}")
            continue
        try:
            # The longest stretch may not show how the run ends.
            signals = bridged_signals(run, histories, [channel])
            settled = _settled(run, signals, settings, channel)
            state = words.beyond if settled.beyond_onset else words.before
        except CannotEstimate as error:
            settled, state = None, f"undecided: {error}"
        yield _Swept(run, control_of(run.variant) or 0.0, signals, settled, state)


def _settled(run: Run, signals: Signals, settings: Settings, channel: str) -> Settled:
    """A capsize may well follow the onset, but is no proof that a ship was short of it."""
    upset = _summary(run, channel)["upset"]
    if upset and upset != CAPSIZES:
        raise CannotEstimate(upset)
    if isinstance(settings, OscillationSettings):
        values = np.unwrap(signals[channel], period=360) if channel == "heading" else signals[channel]
        settled = self_oscillation(values, signals.dt_s, least_amplitude=settings.least_amplitude)
    else:
        settled = surf_riding(signals[channel] * KNOT, signals.dt_s, celerity_m_s=(settings.celerity_kn or 0) * KNOT)
        settled = Settled(settled.beyond_onset, settled.size / KNOT)
    if upset and not settled.beyond_onset:
        raise CannotEstimate(upset)
    return settled


def _summary(run: Run, channel: str) -> dict[str, Any]:
    return next(held for name, held in run.channels.items() if plain_name(name) == channel)


def _copies(swept: Sequence[_Swept], channel: str) -> Iterator[str]:
    """An import lets variants repeat each other. Simulations may share their start, and so their crest."""
    marks = [(one, _summary(one.run, channel)) for one in swept]
    for (one, ours), (other, theirs) in combinations(marks, 2):
        mark = "digest" if one.run.source == other.run.source else "crest"
        apart = (one.run.source, one.control) != (other.run.source, other.control)
        if apart and ours[mark] and ours[mark] == theirs[mark]:
            yield f"{one.run.source_name}: it has the same {channel} as {other.run.source_name}"


def _data(one: _Swept, words: _Words) -> dict[str, Any]:
    found = one.settled
    data = {"file": one.run.source_name, "control": one.control, "state": one.state}
    data |= {"beyond_onset": found and found.beyond_onset, words.key: found and found.size}
    return data | ({"period_s": found and found.period_s} if words is _OSCILLATION else {})


def _exhibit(found: Compared, sides: dict[str, list[_Swept]], control: str, channel: str, words: _Words) -> None:
    unit = next(one.signals.units[channel] for side in sides.values() for one in side)
    size, control = with_symbol(words.size, unit), f"{control[:1].upper()}{control[1:]}"
    rows, series, plots = [], [], []
    for source, side in sides.items():
        label, decided = SOURCE_WORDS[source], [(one, one.settled) for one in side if one.settled]
        for one in side:
            state = one.state + (
                f", period {one.settled.period_s:.3g} s" if one.settled and one.settled.period_s else ""
            )
            shown = f"{one.settled.size:.2f}" if one.settled else ""
            rows.append((label, one.run.source_name, f"{one.control:g}", shown, state))
        series.append(Series.of(label, ((one.control, settled.size) for one, settled in decided)))
        beside = [one for one, _ in decided if one.control in found.data[source]["onset"]]
        histories = [
            history_series(f"{one.control:g}: {one.state}", one.signals.time_s, one.signals[channel])
            for one in beside[::-1]
        ]
        if histories:
            title = f"The {label} on either side of its onset"
            plots.append(Plot.of(title, "Time (s)", with_symbol(channel, unit), histories[:4], condition=found.name))
    columns = ("Source", "Run", control, size, "State")
    found.tables.append(Table(title=f"The sweep{found.place}", columns=columns, rows=tuple(rows)))
    if plots or any(one.points for one in series):
        plots.insert(0, Plot.of("The sweep", control, size, series, condition=found.name))
        title, note = f"Onset of {words.behaviour}{found.place}", "Undecided runs are not drawn."
        found.figures.append(PlotFigure(title=title, note=note, plots=tuple(plots)))
