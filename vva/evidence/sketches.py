"""Recognising the same motions under another gain, offset or sign, from a few samples that each run's record keeps."""

import base64
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from vva.evidence.likeness import critical_in, telling_channels
from vva.evidence.questions import slot_of
from vva.importing.symptoms import Samples
from vva.project.run_kinds import STATISTICAL
from vva.project.run_store import read_run
from vva.project.state import ProjectState
from vva.project.tables import Run
from vva.support.errors import VvaError
from vva.support.grouping import grouped
from vva_analysis.motions.record import Floats

_POINTS = 32
# Correlations. Rounding to 1% of σ keeps the first. Repeats of a test in the same waves may reach the second.
_SAME, _ALIKE = 0.9999, 0.998
# The eighth difference of white noise of σ 1 has σ 1, and that of a smooth signal hardly any.
_EIGHTH = np.array([(-1) ** k * math.comb(8, k) for k in range(9)]) / math.sqrt(math.comb(16, 8))
_FOURTH = np.array([0, 0, 1, -4, 6, -4, 1, 0, 0]) / math.sqrt(70)


@dataclass(frozen=True)
class Likeness:
    """`same` if every telling channel that both hold agrees, and as closely as only a copy does."""

    run: Run
    earlier: Run
    same: bool


def sketch_of(samples: Samples, kind: str) -> str:
    """A regular motion has the same form at any amplitude, and so is known only by its noise, if it has any."""
    values = samples.present
    if len(values) < 4 * _POINTS:
        return ""
    places = 4 + (np.arange(_POINTS) * 0.6180339887 % 1 * (len(values) - 9)).astype(int)
    parts = [values[places] - values[places].mean()]
    if (
        kind not in STATISTICAL
        or max(samples.highest - samples.mean, samples.mean - samples.lowest) < 2.1 * samples.std
    ):
        around = values[places[:, None] + np.arange(-4, 5)]
        noise, smooth = (float(np.median(np.abs(around @ weights))) for weights in (_EIGHTH, _FOURTH))
        if noise < max(1e-3 * samples.std, smooth / 3):
            return ""
        parts.append(around @ _EIGHTH)
    sizes = [math.sqrt(part @ part * len(parts)) for part in parts]
    if not all(0 < size < math.inf for size in sizes):
        return ""
    unit = np.concatenate([part / size for part, size in zip(parts, sizes, strict=True)])
    return base64.b64encode(np.round(unit * 32767).astype("<i2").tobytes()).decode()


def likenesses(
    state: ProjectState, runs: Sequence[Run], *, among: Callable[[Run], tuple[str, ...]] = slot_of
) -> Iterator[Likeness]:
    """Of each run with those that are stored, in any state, or that come before it: by default, in its own slot."""
    critical, given = critical_in(state), set(map(id, runs))

    def group_of(run: Run) -> tuple[str, ...]:
        return *among(run), run.kind, run.variant

    wanted = set(map(group_of, runs))
    stored = (run for run in state.runs if group_of(run) in wanted and id(run) not in given)
    for members in (members for members in grouped([*stored, *runs], group_of).values() if len(members) > 1):
        lengths = {_length(run, name) for run in members if id(run) in given for name in run.channels}
        names = [[n for n in telling_channels(run, critical) if _length(run, n) in lengths] for run in members]
        sketches = [_sketches(state, run, held) for run, held in zip(members, names, strict=True)]
        for later, earlier in sorted(_alike(sketches, [id(run) in given for run in members])):
            ours, theirs = sketches[later], sketches[earlier]
            shared = telling_channels(members[later], critical).keys() & telling_channels(members[earlier], critical)
            agreeing = {key[0] for key in ours.keys() & theirs.keys() if abs(ours[key] @ theirs[key]) > _SAME}
            yield Likeness(members[later], members[earlier], same=shared <= agreeing)


def is_shifted_copy(run: Run, other: Run, names: Collection[str]) -> bool:
    """The same motions in these channels, and as large."""
    shared = [name for name in names if name in run.channels and name in other.channels]
    ours, theirs = (
        _decoded(each, {name: each.channels[name].get("sketch") for name in shared}) for each in (run, other)
    )
    agreeing = {key[0] for key in ours.keys() & theirs.keys() if abs(ours[key] @ theirs[key]) > _SAME}
    return bool(shared) and agreeing >= {*shared} and is_as_large(run, other, shared)


def alike_pairs(runs: Sequence[Run], names: Collection[str]) -> list[tuple[Run, Run]]:
    """Of loose runs: each that has nearly the motions of an earlier one in one of these channels, with that one."""
    sketches = [_decoded(run, {n: run.channels[n].get("sketch") for n in names if n in run.channels}) for run in runs]
    return [(runs[later], runs[earlier]) for later, earlier in sorted(_alike(sketches, [True] * len(runs)))]


def is_as_large(run: Run, other: Run, names: Collection[str], tolerance: float = 1e-5) -> bool:
    return all(math.isclose(run.channels[n]["std"], other.channels[n]["std"], rel_tol=tolerance) for n in names)


def _alike(sketches: Sequence[dict[tuple[str, int, int], Floats]], new: Sequence[bool]) -> set[tuple[int, int]]:
    pairs = set()
    held = ((key, number) for number, of_run in enumerate(sketches) for key in of_run)
    for key, holders in grouped(held, lambda pair: pair[0]).items():
        numbers = [number for _, number in holders]
        matrix = np.array([sketches[number][key] for number in numbers])
        for row in (row for row, number in enumerate(numbers) if row and new[number]):
            close = np.flatnonzero(np.abs(matrix[:row] @ matrix[row]) > _ALIKE)
            pairs |= {(numbers[row], numbers[other]) for other in close}
    return pairs


def _length(run: Run, channel: str) -> int:
    return round(float(run.channels[channel]["duration_s"]) / run.dt_s)


def _sketches(state: ProjectState, run: Run, names: Sequence[str]) -> dict[tuple[str, int, int], Floats]:
    """By channel, length and form. Format 0002 kept none, but they can be had from the stored samples."""
    texts = {name: run.channels[name].get("sketch") for name in names}
    if run.id and run.kind != "campaign" and (lacking := [name for name in names if texts[name] is None]):
        with suppress(VvaError):
            stored = read_run(state.project, run, lacking)
            texts |= {name: sketch_of(Samples(stored[name]), run.kind) for name in lacking}
    return _decoded(run, texts)


def _decoded(run: Run, texts: Mapping[str, str | None]) -> dict[tuple[str, int, int], Floats]:
    read = {name: np.frombuffer(base64.b64decode(text), "<i2").astype(float) for name, text in texts.items() if text}
    return {(name, _length(run, name), len(v)): v / math.sqrt(v @ v) for name, v in read.items()}
