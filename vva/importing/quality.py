"""Faults in one channel's samples, and what is done about each. A bad sample becomes a gap, never a guess."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from vva.importing import symptoms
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
    values: Floats
    notes: list[str] = field(default_factory=list)
    fault: Fault | None = None


def without_sentinels(values: Floats, time: Floats) -> tuple[Floats, list[str]]:
    if len(values) and -_NINES[0] < values.min() and values.max() < _NINES[0]:
        return values, []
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
    return np.where(suspect, np.nan, values), notes


def unwrapped(values: Floats, time: Floats, *, turn: float) -> tuple[Floats, list[str]]:
    """Undo the jumps of an angle that is kept within one turn."""
    if len(values) and np.ptp(values) < turn / 2:
        return values, []
    present = np.flatnonzero(~np.isnan(values))
    steps = np.diff(values[present])
    jumps = np.where(np.abs(np.abs(steps) - turn) < turn / 6, np.sign(steps), 0)
    if not jumps.any() or np.ptp(values[present]) > 1.001 * turn:
        return values, []
    values = values.copy()
    values[present[1:]] -= turn * np.cumsum(jumps)
    values -= turn * np.round(np.nanmedian(values) / turn)
    first = time[present[1:][jumps != 0][0]]
    return values, [f"wraps round {counted(int(np.count_nonzero(jumps)), 'time')}, first at {first:g} s: unwrapped"]


def screened(
    values: Floats, time: Floats, *, critical: bool, accept: Collection[str], real_end: bool = False
) -> Screened:
    """Look for spikes in any channel, and for a saturated or stuck sensor in a critical one.

    With `real_end`, the last samples are a capsize and no spike.
    """
    found = Screened(values)
    if symptoms.is_flat(values):
        return found
    spikes = symptoms.spikes(values)
    spikes[-4:] &= not real_end
    if np.count_nonzero(spikes) > max(10, 0.001 * len(values)) and "spikes" not in accept:
        hint = "clean the record; if the peaks are real, as in slamming, accept them (--accept spikes)"
        return Screened(values, fault=Fault(f"{int(spikes.sum()):,} samples are spikes, too many to leave out", hint))
    _leave_out(found, spikes, time, "spike sample", kept="spikes" in accept)
    if critical and not np.isnan(found.values).all():
        level = symptoms.clipping_level(found.values)
        why = "" if level is None else f"clipped at {level:.4g}, so that its largest values are unknown"
        if not why:
            _leave_out(found, symptoms.stuck(found.values), time, "sample in a flat stretch", kept="flat" in accept)
            why = "it drops out at its largest values, as if clipped" * symptoms.drops_out_at_extremes(found.values)
        if why and "clipping" not in accept:
            found.fault = Fault(why, _REAL_STOP)
        elif why:
            found.notes.append(f"{why}: accepted")
    if 2 * np.count_nonzero(np.isnan(found.values)) > len(values):
        found.fault = Fault("more than half of the samples are missing or unusable", "check the sensor")
    return found


def _leave_out(found: Screened, bad: NDArray[np.bool_], time: Floats, noun: str, *, kept: bool) -> None:
    found.notes += _note(bad, time, noun, noun.replace("sample", "samples"), kept=kept)
    if not kept and bad.any():
        found.values = np.where(bad, np.nan, found.values)


def _note(bad: NDArray[np.bool_], time: Floats, noun: str, plural: str = "", *, kept: bool = False) -> list[str]:
    if not bad.any():
        return []
    action = "accepted" if kept else "left as a gap"
    return [f"{counted(int(bad.sum()), noun, plural)}, first at {time[np.argmax(bad)]:g} s: {action}"]
