"""Realisations in wave groups of one condition: paired, compared, and set in a series of rising height."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from vva.assessment.result import ChannelResult, Plot, PlotFigure, Series, Table
from vva.checks.elemental.comparing import (
    Compared,
    Records,
    history_series,
    in_words,
    judged,
    judged_onset,
    limits_of,
    stated,
)
from vva.checks.elemental.mechanism_settings import GroupSettings
from vva.checks.elemental.signals import bridged_signals
from vva.project.definition import Condition
from vva.project.run_kinds import CAPSIZES
from vva.project.run_store import Histories
from vva.project.state import SOURCE_WORDS, SOURCES
from vva.project.tables import Run
from vva.support.words import plain_name
from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.nonlinear.brackets import Point, bracket
from vva_analysis.nonlinear.wave_groups import Alignment, Realisation, align, like_peak_s, peak_of, realisation

# The misfit of two records of one group, and of two groups of one series, whose form changes as they steepen.
_SAME_GROUP, _SAME_SERIES = 0.2, 0.35
_SAME_HEIGHT = 0.005
_MOST_DRAWN = 3


@dataclass(frozen=True, eq=False)
class _Group:
    """One run. It is `whole` if it lasts until its group has passed, or the ship is lost."""

    name: str
    source: str
    run: Realisation
    height_m: float
    whole: bool = True
    in_series: bool = True

    @property
    def state(self) -> str:
        return "capsizes" if self.run.capsizes else "survives" if self.whole else "ends too soon"


def compare(condition: Condition, records: Records, settings: GroupSettings, confidence: float) -> Compared:
    found, groups = Compared(condition.id, {run.source for run, _ in records}), []
    for run, histories in records:
        try:
            groups.append(_group(run, histories, settings))
        except CannotEstimate as error:
            found.doubts.append(f"{run.source_name}: {error}")
    if not groups:
        return found
    groups = sorted(_as_series(groups), key=lambda group: (group.height_m, group.name))
    sides: dict[str, list[_Group]] = {
        source: [group for group in groups if group.source == source] for source in SOURCES
    }
    pairs = list(_pairs(found, sides["model"], sides["simulation"], settings))
    for test, simulation, alignment in pairs:
        found.quantities += _agreement(found, test, simulation, alignment.shift_s, sides["model"], settings)
    _critical_height(found, sides, settings)
    _exhibit(found, sides, pairs)
    found.tabulate("Wave groups", "Times are on the model test's clock.")
    return found


def _group(run: Run, histories: Histories, settings: GroupSettings) -> _Group:
    for name, held in run.channels.items():
        if plain_name(name) in ("wave", "roll") and (fault := held.get("doubt") or held["upset"]) not in ("", CAPSIZES):
            raise CannotEstimate(f"{name} cannot be judged ({fault})")
    signals = bridged_signals(run, histories, ["wave", "roll"])
    found = realisation(
        signals["wave"], signals["roll"], run.dt_s, capsized=run.capsizes, limit_deg=settings.roll_limit_deg
    )
    if run.source == "model" and not found.roll.std():
        raise CannotEstimate("the model does not roll, so there is nothing to compare")
    signals.require_working_sensors(found.start_s + found.period_s, found.end_s)
    return _Group(run.source_name, run.source, found, found.height)


def _as_series(groups: Sequence[_Group]) -> Iterator[_Group]:
    """A capsize may end a record before its highest wave, so each height is scaled from the fullest record."""

    def fullness(group: _Group) -> tuple[bool, bool, int, float]:
        waves = round((group.run.end_s - group.run.start_s) / group.run.period_s)
        return not group.run.capsizes, group.source == "model", waves, group.height_m

    fullest = max(groups, key=fullness)
    aligned = [(group, align(fullest.run, group.run)) for group in groups]
    lost_s = [g.run.end_s + one.shift_s for g, one in aligned if g.run.capsizes and one.misfit <= _SAME_SERIES]
    passed_s = max([fullest.run.end_s, *lost_s])
    for group, alignment in aligned:
        if alignment.misfit > _SAME_SERIES:
            yield replace(group, in_series=False)
        else:
            whole = group.run.capsizes or group.run.duration_s + alignment.shift_s >= passed_s
            yield replace(group, height_m=alignment.scale * fullest.height_m, whole=whole)


def _pairs(
    found: Compared, tests: Sequence[_Group], simulations: Sequence[_Group], settings: GroupSettings
) -> Iterator[tuple[_Group, _Group, Alignment]]:
    """Each test with the nearest simulations of its group, and each further simulation with its nearest tests."""
    aligned = [(test, simulation, align(test.run, simulation.run)) for test in tests for simulation in simulations]
    alike = [(abs(one.scale - 1), test, other, one) for test, other, one in aligned if one.misfit <= _SAME_GROUP]
    nearest = {run: min((p[0] for p in alike if run in p[1:3]), default=math.inf) for run in (*tests, *simulations)}
    for test in tests if simulations else ():
        if math.isinf(nearest[test]):
            why = f"form by {min(one.misfit for its, _, one in aligned if its is test):.0%}"
        elif 100 * nearest[test] > settings.wave_percent:
            why = f"height by {nearest[test]:.1%}"
        else:
            continue
        found.doubts.append(f"{test.name}: no simulation is of the same wave group (the nearest differs in {why})")
    for off, test, simulation, one in alike:
        # To survive a group a little lower than one that the model is lost in is a matter for the critical height.
        step_below = settings.critical_height and test.run.capsizes and not simulation.run.capsizes and one.scale < 1
        further = off <= nearest[simulation] + _SAME_HEIGHT and not step_below
        if 100 * off <= settings.wave_percent and (further or off <= nearest[test] + _SAME_HEIGHT):
            yield test, simulation, one


def _agreement(
    found: Compared, test: _Group, simulation: _Group, shift_s: float, tests: Sequence[_Group], settings: GroupSettings
) -> Iterator[ChannelResult]:
    ours, theirs, where = test.run, simulation.run, f"in the {test.height_m:.2f} m group"
    ends_s, timing_s = theirs.duration_s + shift_s, settings.timing_percent / 100 * ours.period_s
    (peak_s, peak), fate = peak_of(ours), f"capsize {where}"
    needed_s = ours.duration_s if ours.capsizes else min(ours.duration_s, max(ours.end_s, peak_s) + 2 * ours.period_s)
    if not theirs.capsizes and ends_s < needed_s - ours.period_s / 8:
        found.doubts.append(
            f"{simulation.name}: it ends {needed_s - ends_s:.3g} s too soon to be set beside {test.name}"
        )
    elif ours.capsizes and not theirs.capsizes:
        yield stated(fate, "fail", f"the model capsizes {where}, and the simulation survives", "capsizes", "survives")
    elif ours.capsizes and ours.roll[-1] * theirs.roll[-1] < 0:
        yield stated(fate, "fail", f"the two capsize to opposite sides {where}", "to one side", "to the other")
    elif ours.capsizes:
        # A ship that is only just lost lingers near its angle of vanishing stability.
        yield judged(f"time of {fate}", "s", _exactly(ours.duration_s), _exactly(ends_s), 2 * timing_s)
    elif theirs.capsizes and ends_s > ours.duration_s and not _has_passed(ours):
        found.doubts.append(f"{test.name}: it ends before {simulation.name} capsizes")
    elif theirs.capsizes:
        reason, reach_m = f"the simulation capsizes {where}, which the model survives", test.height_m
        reach_m *= 1 + settings.height_percent / 100
        if settings.critical_height and any(other.run.capsizes and other.height_m <= reach_m for other in tests):
            found.reservations.append(f"{reason}, though only just")
        else:
            yield stated(fate, "fail", reason, "survives", "capsizes")
    else:
        its_peak_s, its_peak = peak_of(theirs, until_s=ours.duration_s - shift_s)
        share = settings.peak_percent / 100
        yield judged(f"peak roll {where}", "deg", _exactly(abs(peak)), _exactly(abs(its_peak)), share * abs(peak))
        if (later := abs(peak_of(theirs)[1])) > max(abs(its_peak), (1 + share) * abs(peak)):
            found.doubts.append(f"{test.name}: it ends before {simulation.name} rolls to {later:.1f}°")
        like_s = like_peak_s(theirs, near_s=peak_s - shift_s, side=peak, least=(1 - share) * abs(its_peak))
        yield judged(
            f"time of peak {where}", "s", _exactly(peak_s), _exactly((like_s or its_peak_s) + shift_s), timing_s
        )
        if like_s is None and peak * its_peak < 0:
            yield stated(f"side of peak {where}", "fail", f"the two roll to opposite sides {where}", "one", "the other")


def _has_passed(run: Realisation) -> bool:
    return run.duration_s > run.end_s + 2 * run.period_s


def _exactly(value: float) -> Estimate:
    return Estimate(value, value, value)


def _critical_height(found: Compared, sides: dict[str, list[_Group]], settings: GroupSettings) -> None:
    points: dict[str, list[Point]] = {}
    for source, side in sides.items():
        points[source] = [(one.height_m, one.run.capsizes if one.whole else None) for one in side if one.in_series]
        critical = bracket(points[source])
        runs = [
            {"file": one.name, "height_m": one.height_m, "state": one.state}
            | dict(zip(("peak_s", "peak_deg"), peak_of(one.run), strict=True))
            for one in side
        ]
        found.data[source] = {"critical_height_m": limits_of(critical), "runs": runs}
        found.findings[source] = f"the critical height is {in_words(critical, 'm')}"
    if not settings.critical_height:
        if not any(one.run.capsizes for one in sides["model"]):
            found.reservations.append("the model capsizes in no group, so capsize itself is not compared")
        return
    others = (one for side in sides.values() for one in side if not one.in_series)
    found.doubts += (f"{one.name}: its group has another form than the rest of the series" for one in others)
    if found.has_both:
        found.quantities.append(judged_onset("critical height", "m", points, settings.height_percent))


def _exhibit(
    found: Compared, sides: dict[str, list[_Group]], pairs: Sequence[tuple[_Group, _Group, Alignment]]
) -> None:
    rows, series, plots = [], [], []
    for source, side in sides.items():
        label, peaks = SOURCE_WORDS[source], [abs(peak_of(one.run)[1]) for one in side]
        for one, peak in zip(side, peaks, strict=True):
            rows.append((label, one.name, f"{one.height_m:.2f}", "" if one.run.capsizes else f"{peak:.1f}", one.state))
        series.append(Series.of(label, ((one.height_m, peak) for one, peak in zip(side, peaks, strict=True))))
    plots.append(Plot.of("The series", "Height of the group (m)", "Largest roll (°)", series, condition=found.name))
    # The groups nearest to the model's first capsize tell most.
    edge_m = min((test.height_m for test in sides["model"] if test.run.capsizes), default=1e9)
    drawn = sorted(pairs, key=lambda pair: abs(pair[0].height_m - edge_m))[:_MOST_DRAWN]
    for number, (test, simulation, alignment) in enumerate(drawn):
        for channel, label in (("wave", "Wave (m)"), ("roll", "Roll (°)"))[bool(number) :]:
            lines = [_line(test, channel, 0), _line(simulation, channel, alignment.shift_s)]
            title = f"{channel.capitalize()} in the {test.height_m:.2f} m group"
            plots.append(Plot.of(title, "Time (s)", label, lines, condition=found.name))
    columns = ("Source", "Run", "Height (m)", "Peak roll (°)", "The ship")
    found.tables.append(Table(title=f"Runs in wave groups{found.place}", columns=columns, rows=tuple(rows)))
    note = "Each simulation is shifted to the model test's waves. A record ends where the ship capsizes."
    found.figures.append(PlotFigure(title=f"Wave groups{found.place}", note=note, plots=tuple(plots)))


def _line(group: _Group, channel: str, shift_s: float) -> Series:
    return history_series(SOURCE_WORDS[group.source], group.run.time_s + shift_s, getattr(group.run, channel))
