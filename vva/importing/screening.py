"""The faults in one channel's samples. Every channel is screened alike; `channels` decides what a finding means.

A bad sample becomes a gap, never a guess.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from vva.importing import symptoms
from vva.importing.symptoms import Samples
from vva.importing.time_base import TimeBase
from vva.support.errors import Problem
from vva.support.units import parse_unit
from vva.support.words import counted
from vva_analysis.motions.record import Floats, Indices, stretches

_NINES = (99, 99.9, 99.99, 999, 999.25, 999.9, 999.99, 9999, 9999.9, 9999.99, *(10**n - 1 for n in range(5, 10)))
# In single precision, which is all that some files have.
_SENTINELS = np.array([sign * size for sign in (1, -1) for size in (*_NINES, 32767, 32768, 65535, 2**31)], np.float32)
_HUGE = 1e29
# The first and last moment of each stretch.
Spans = list[tuple[float, float]]
_REAL_STOP = "leave the run out; if this is real, accept it (--accept clipping)"
_REAL_PEAKS = "clean the record; if the peaks are real, as in slamming, accept them (--accept spikes)"


@dataclass(frozen=True, eq=False)
class Screened:
    """Samples with the `notes` on what was done to them. A `fault` is one that leaving samples out does not cure."""

    samples: Samples
    notes: tuple[str, ...] = ()
    fault: Problem | None = None

    @property
    def unusable(self) -> Problem | None:
        if 2 * self.samples.missing > len(self.samples.values) and not self.samples.is_flat:
            return Problem("", "more than half of the samples are missing or unusable", "check the sensor")
        return self.fault


@dataclass(frozen=True, eq=False)
class Findings:
    """`cleaned` is without the samples that are no readings: sentinels and spikes.

    `mended` is also without the stretches of a stuck sensor, and has the fault of a saturated one. In a rudder angle or
    before a release those are no faults, so it is worked out only when it is asked for. `gaps` holds the positions
    that follow missing rows.
    """

    cleaned: Screened
    time: Floats
    gaps: Indices
    accept: Collection[str]
    capsized: bool

    @cached_property
    def mended(self) -> Screened:
        found = self.cleaned
        if found.fault or found.samples.is_flat or not len(found.samples.present):
            return found
        samples, why = found.samples, ""
        stuck = symptoms.stuck(samples)
        if (level := symptoms.clipping_level(samples)) is not None:
            why = f"clipped at {level:.4g}, so that its largest values are unknown"
            stuck &= ~symptoms.flat_tops(samples)
        found = _without(found, stuck, self.time, "sample in a flat stretch", kept="flat" in self.accept)
        if not why and symptoms.drops_out_at_extremes(found.samples, self.gaps):
            why = "it drops out at its largest values, as if clipped"
        if why and "clipping" in self.accept:
            return replace(found, notes=(*found.notes, f"{why}: accepted"))
        return replace(found, fault=Problem("", why, _REAL_STOP)) if why else found

    @property
    def stuck_s(self) -> Spans:
        """The stretches that were mended."""
        if self.mended.samples is self.cleaned.samples:
            return []
        return self._spans(np.isnan(self.mended.samples.values) & ~np.isnan(self.cleaned.samples.values))

    def lifeless_s(self, *, suddenly: bool = False) -> Spans:
        """The stretches without motion that were not mended, since they may be real."""
        samples = self.mended.samples
        if "flat" in self.accept or samples.is_flat or not len(samples.present):
            return []
        found = symptoms.lifeless(samples, suddenly=suddenly)
        return self._spans(found) if found.any() else []

    def _spans(self, found: NDArray[np.bool_]) -> Spans:
        return [(float(self.time[stretch.start]), float(self.time[stretch.stop - 1])) for stretch in stretches(found)]


def screen(column: Floats, base: TimeBase, unit: str, accept: Collection[str]) -> Findings:
    """The last samples of a run that has capsized are no spike."""
    time, capsized = base.time, base.capsized
    samples, notes = without_sentinels(base.rows_of(column), time)
    if (known := parse_unit(unit)) and known.is_angle:
        samples, wraps = _unwrapped(samples, time, turn=math.tau / known.size)
        notes += wraps
    found = Screened(samples, tuple(notes))
    if not samples.is_flat:
        spikes = symptoms.spikes(samples)
        spikes[-4:] &= not capsized
        if (count := np.count_nonzero(spikes)) > max(10, 0.001 * len(spikes)) and "spikes" not in accept:
            why = f"{count:,} samples are spikes, too many to leave out"
            found = replace(found, fault=Problem("", why, _REAL_PEAKS))
        else:
            found = _without(found, spikes, time, "spike sample", kept="spikes" in accept)
    return Findings(found, time, base.gaps, accept, capsized)


def without_sentinels(values: Floats, time: Floats) -> tuple[Samples, list[str]]:
    given = Samples(values)
    if not given.missing and -_NINES[0] < given.lowest and given.highest < _NINES[0]:
        return given, []
    notes = _note(~np.isfinite(values), time, "missing value")
    values = np.where(np.isfinite(values), values, np.nan)
    size = np.abs(values)
    suspect = size >= _NINES[0]
    if suspect.any():
        suspect &= (size >= _HUGE) | np.isin(np.clip(values, -_HUGE, _HUGE).astype(np.float32), _SENTINELS)
        rest = values[~suspect & ~np.isnan(values)]
        if len(rest):
            # 999 among forces of about that size is a reading.
            reach = np.ptp(rest) / 2
            suspect &= (values < rest.min() - reach) | (values > rest.max() + reach)
        if suspect.any():
            notes += _note(suspect, time, f"sentinel ({values[suspect][0]:g})", f"sentinels ({values[suspect][0]:g})")
    return Samples(np.where(suspect, np.nan, values)), notes


def _unwrapped(samples: Samples, time: Floats, *, turn: float) -> tuple[Samples, list[str]]:
    """Undo the jumps of an angle that is kept within one turn."""
    if not turn / 2 <= samples.highest - samples.lowest <= 1.001 * turn:
        return samples, []
    values = samples.values.copy()
    present = np.flatnonzero(~np.isnan(values))
    steps = np.diff(values[present])
    jumps = np.where(np.abs(np.abs(steps) - turn) < turn / 6, np.sign(steps), 0)
    if not jumps.any():
        return samples, []
    values[present[1:]] -= turn * np.cumsum(jumps)
    values -= turn * np.round(np.nanmedian(values) / turn)
    first = time[present[1:][jumps != 0][0]]
    times = counted(int(np.count_nonzero(jumps)), "time")
    return Samples(values), [f"wraps round {times}, first at {first:g} s: unwrapped"]


def _without(found: Screened, bad: NDArray[np.bool_], time: Floats, noun: str, *, kept: bool) -> Screened:
    notes = _note(bad, time, noun, noun.replace("sample", "samples"), kept=kept)
    samples = Samples(np.where(bad, np.nan, found.samples.values)) if notes and not kept else found.samples
    return Screened(samples, (*found.notes, *notes))


def _note(bad: NDArray[np.bool_], time: Floats, noun: str, plural: str = "", *, kept: bool = False) -> list[str]:
    if not bad.any():
        return []
    action = "accepted" if kept else "left as a gap"
    return [f"{counted(int(bad.sum()), noun, plural)}, first at {time[np.argmax(bad)]:g} s: {action}"]
