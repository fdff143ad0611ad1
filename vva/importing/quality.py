"""Faults in one channel's samples, and what is done about each. A bad sample becomes a gap, never a guess."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from vva.importing import symptoms
from vva.importing.samples import Samples
from vva.words import counted
from vva_analysis.motions.record import Floats

_NINES = (
    99,
    99.9,
    99.99,
    999,
    999.25,
    999.9,
    999.99,
    9999,
    9999.9,
    9999.99,
    99999,
    999999,
    9999999,
    99999999,
    999999999,
)
# In single precision, which is all that some files have.
_SENTINELS = np.array([sign * size for sign in (1, -1) for size in (*_NINES, 32767, 32768, 65535, 2**31)], np.float32)
_HUGE = 1e29
_REAL_STOP = "leave the run out; if this is real, accept it (--accept clipping)"


@dataclass(frozen=True)
class Fault:
    """Something for which a critical channel is refused."""

    why: str
    hint: str


@dataclass(eq=False)
class Screened:
    samples: Samples
    notes: list[str] = field(default_factory=list)
    fault: Fault | None = None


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


def unwrapped(samples: Samples, time: Floats, *, turn: float) -> tuple[Samples, list[str]]:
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
    return Samples(values), [
        f"wraps round {counted(int(np.count_nonzero(jumps)), 'time')}, first at {first:g} s: unwrapped"
    ]


def screened(
    samples: Samples, time: Floats, *, critical: bool, accept: Collection[str], real_end: bool = False
) -> Screened:
    """Look for spikes in any channel, and for a saturated or stuck sensor in a critical one.

    With `real_end`, the last samples are a capsize and no spike.
    """
    found = Screened(samples)
    if samples.is_flat:
        return found
    spikes = symptoms.spikes(samples)
    spikes[-4:] &= not real_end
    if np.count_nonzero(spikes) > max(10, 0.001 * len(spikes)) and "spikes" not in accept:
        hint = "clean the record; if the peaks are real, as in slamming, accept them (--accept spikes)"
        return Screened(samples, fault=Fault(f"{int(spikes.sum()):,} samples are spikes, too many to leave out", hint))
    _leave_out(found, spikes, time, "spike sample", kept="spikes" in accept)
    if critical and len(found.samples.present):
        _screen_critical(found, time, accept)
    if 2 * found.samples.missing > len(samples.values):
        found.fault = Fault("more than half of the samples are missing or unusable", "check the sensor")
    return found


def fault_if_critical(samples: Samples, time: Floats, *, accept: Collection[str]) -> str:
    """Of samples that were screened as not critical: why they would otherwise have been refused or repaired."""
    found = Screened(samples)
    if not samples.is_flat:
        _screen_critical(found, time, accept)
    if found.fault:
        return found.fault.why
    return "" if found.samples is samples else "it stops dead at times, as a stuck sensor does"


def _screen_critical(found: Screened, time: Floats, accept: Collection[str]) -> None:
    level = symptoms.clipping_level(found.samples)
    why = "" if level is None else f"clipped at {level:.4g}, so that its largest values are unknown"
    if not why:
        _leave_out(found, symptoms.stuck(found.samples), time, "sample in a flat stretch", kept="flat" in accept)
        why = "it drops out at its largest values, as if clipped" * symptoms.drops_out_at_extremes(found.samples)
    if why and "clipping" not in accept:
        found.fault = Fault(why, _REAL_STOP)
    elif why:
        found.notes.append(f"{why}: accepted")


def _leave_out(found: Screened, bad: NDArray[np.bool_], time: Floats, noun: str, *, kept: bool) -> None:
    notes = _note(bad, time, noun, noun.replace("sample", "samples"), kept=kept)
    found.notes += notes
    if notes and not kept:
        found.samples = Samples(np.where(bad, np.nan, found.samples.values))


def _note(bad: NDArray[np.bool_], time: Floats, noun: str, plural: str = "", *, kept: bool = False) -> list[str]:
    if not bad.any():
        return []
    action = "accepted" if kept else "left as a gap"
    return [f"{counted(int(bad.sum()), noun, plural)}, first at {time[np.argmax(bad)]:g} s: {action}"]
