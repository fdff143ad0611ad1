"""Runs of one condition that differ by a telling factor: radians for degrees, or model scale for full."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import TYPE_CHECKING

from vva.evidence.likeness import described
from vva.project.definition import Channel
from vva.project.run_kinds import STATISTICAL
from vva.project.state import SOURCES, ProjectState
from vva.project.tables import ReadyStatistic, Run
from vva.support.errors import Problem
from vva.support.units import conversion_factor, parse_unit
from vva.support.words import listing

if TYPE_CHECKING:
    from vva.evidence.run_records import StagedRun

UNIT_HINT = "give the channel a unit in the definition, so that every file is converted to it"
_NEAR = 1.3
# Below this a poor simulation is as likely an explanation as a slip, and judging that is the assessment's job.
_SMALLEST_FACTOR = 5
_REMARKABLE = 20


@dataclass(frozen=True)
class _Ratio:
    """Of σ between two runs of a condition. A `cause` is the slip that would explain it."""

    run: Run
    channel: str
    size: float
    finding: str
    cause: str | None
    accepted: bool


def find_slips(added: "Sequence[StagedRun]", counting: Sequence[Run], channels: Sequence[Channel]) -> list[Problem]:
    """`counting` includes the added runs. A large ratio that is accepted or unexplained is noted on the run."""
    places = {id(item.run): item.where for item in added}
    problems: dict[tuple[str, str], Problem] = {}
    for ratio in _ratios([item.run for item in added], counting, channels):
        if ratio.cause and not ratio.accepted:
            hint = "check the unit and scale of both; if the difference is real, accept it (--accept ratio)"
            problem = Problem(places[id(ratio.run)], f"{ratio.finding}: {ratio.cause}", hint)
            problems.setdefault((ratio.run.condition, ratio.channel), problem)
        elif ratio.cause or ratio.size > _REMARKABLE:
            verdict = "accepted" if ratio.accepted else "check unit and scale"
            ratio.run.notes = [*ratio.run.notes, f"{ratio.finding}: {verdict}"]
    return list(problems.values())


def slips_of(runs: Sequence[Run], counting: Sequence[Run], channels: Sequence[Channel]) -> Iterator[Problem]:
    """Of stored runs, which `counting` includes."""
    for ratio in _ratios(runs, counting, channels):
        if ratio.cause and not ratio.accepted:
            hint = "check the unit and scale of both; if this is real, import it there with --replace --accept ratio"
            yield Problem(described(ratio.run), f"{ratio.finding}: {ratio.cause}", hint)


def overlooked(state: ProjectState, channels: Sequence[Channel]) -> Iterator[str]:
    """What importing would have objected to, had these channels been critical then."""
    counting = [run for run in state.runs if state.standing(run) == "active"]
    for channel in channels:
        name = channel.name
        whys = ((run, run.channels.get(name, {}).get("doubt") or run.left_out.get(name)) for run in counting)
        if faulty := [(run, why) for run, why in whys if why]:
            yield (
                f"{name} is now critical, and has a fault in {listing(run.source_name for run, _ in faulty)} "
                f"({faulty[0][1]}); until imported again or excluded, these prevent a pass"
            )
    ratios = _ratios(counting, counting, channels)
    slips = {(ratio.run.condition, ratio.channel): ratio for ratio in ratios if ratio.cause and not ratio.accepted}
    yield from (f"{ratio.run.source_name}: {ratio.finding}: {ratio.cause}" for ratio in slips.values())


def _ratios(runs: Sequence[Run], counting: Sequence[Run], channels: Sequence[Channel]) -> Iterator[_Ratio]:
    """For each of `runs` and each channel, the largest, if it is large enough to matter."""
    scales = {run.reading.get("scale", 1) for run in counting}
    for channel in channels:
        moving: dict[str, list[tuple[float, Run]]] = defaultdict(list)
        for pair in sorted(((std, run) for run in counting if (std := _std(run, channel))), key=itemgetter(0)):
            moving[pair[1].condition].append(pair)
        factors = dict(_factors(channel, scales))
        for run in runs:
            peers, std = moving[run.condition], _std(run, channel)
            if not peers or not std:
                continue
            sizes = [(max(std, its_std) / min(std, its_std), peer) for its_std, peer in (peers[0], peers[-1])]
            size, other = max(sizes, key=itemgetter(0))
            if size >= _SMALLEST_FACTOR / _NEAR:
                cause = next((cause for factor, cause in factors.items() if 1 / _NEAR < size / factor < _NEAR), None)
                finding = f"σ of {channel.name} differs by a factor of {size:.3g} from that of {described(other)}"
                accepted = any("ratio" in each.reading.get("accept", ()) for each in (run, other))
                yield _Ratio(run, channel.name, size, finding, cause, accepted)


def unlike_units(runs: Sequence[Run], counting: Sequence[Run]) -> Iterator[str]:
    """For each run, what is wrong, if anything. A channel that is declared without a unit keeps that of each file."""
    first: dict[tuple[str, str], tuple[str, Run]] = {}
    for run in counting:
        if run.kind in STATISTICAL or run.kind == "regular-waves":
            for name, channel in run.channels.items():
                if channel["unit"]:
                    first.setdefault((run.condition, name), (channel["unit"], run))

    def unlike(run: Run) -> str:
        for name, channel in run.channels.items():
            unit, (earlier, other) = channel["unit"], first.get((run.condition, name), ("", run))
            if unit and earlier and unit != earlier and conversion_factor(unit, earlier) != 1:
                return f"{name} is in {unit} here, and in {earlier} in {described(other)}"
        return ""

    return map(unlike, runs)


def unlike_statistics(added: Sequence[ReadyStatistic], state: ProjectState) -> Iterator[str]:
    """Ready statistics have no reading to correct, so a large ratio is only warned of."""
    held = [row for row in state.ready_statistics if state.standing(row) == "active"]
    values = {(row.condition, row.subject, row.source): row.value for row in (*held, *added) if row.statistic != "mean"}
    for condition, subject in dict.fromkeys((row.condition, row.subject) for row in added):
        smaller, larger = sorted(values.get((condition, subject, source), 0) for source in SOURCES)
        if smaller and (ratio := larger / smaller) > _REMARKABLE:
            finding = f"{subject} differs between the sources by a factor of {ratio:.3g}"
            yield f"{condition}: {finding}; check unit and scale"


def _std(run: Run, channel: Channel) -> float:
    return float(run.channels.get(channel.name, {}).get("std", 0.0)) if run.kind in STATISTICAL else 0.0


def _factors(channel: Channel, scales: set[float]) -> Iterator[tuple[float, str]]:
    unit = parse_unit(channel.unit)
    if unit is None:
        return
    length, _, _, angle = unit.dimension
    if angle:
        yield math.degrees(1), "near 57.3, as if one were in radians"
    for scale in sorted(scales):
        factor = unit.froude_factor(scale)
        if max(factor, 1 / factor) >= _SMALLEST_FACTOR:
            yield max(factor, 1 / factor), f"near the Froude factor at 1:{scale:g}, as if one were at model scale"
    if length:
        yield from ((100, "near 100, as if one were in centimetres"), (1000, "near 1000, as if a prefix were lost"))
