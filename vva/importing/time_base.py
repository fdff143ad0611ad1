"""From a file's time stamps to even steps. The rules are listed in `docs/importing.md`."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from vva.support.errors import VvaError
from vva.support.words import counted
from vva_analysis.motions.record import Floats, Indices

# So many missing samples end a record in a gap. Fewer may be a last line that was cut short.
LOST_END = 3
_JITTER = 0.1
_GIVE_STEP = "correct the time column; if the step is even, leave time out with 'time=none' and give dt_s (--dt)"


@dataclass(frozen=True, eq=False)
class TimeBase:
    """The `rows` to keep and their `time`. `gaps` holds the positions, among those, that follow a gap."""

    rows: Indices
    time: Floats
    dt_s: float
    gaps: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    uneven: bool = False
    notes: tuple[str, ...] = ()
    capsized: bool = False

    def rows_of(self, values: Floats) -> Floats:
        """Without a copy, where the rows are one block."""
        first, last = self.rows[[0, -1]] if len(self.rows) else (0, -1)
        return values[first : last + 1] if last - first + 1 == len(self.rows) else values[self.rows]


def even_steps(count: int, dt_s: float) -> TimeBase:
    return TimeBase(np.arange(count), dt_s * np.arange(count, dtype=float), dt_s)


def with_lost_end(base: TimeBase, rows: int) -> TimeBase:
    """The last of a file's `rows`, which hold nothing usable, stay as a gap: a simulation that ends so broke down."""
    later = base.time[-1] + base.dt_s * np.arange(1, LOST_END + 1)
    return replace(base, rows=np.append(base.rows, np.arange(rows - LOST_END, rows)), time=np.append(base.time, later))


def time_base(path: Path, stamps: Floats) -> TimeBase:
    steps = np.diff(stamps) if np.isfinite(stamps).all() else np.empty(0)
    if len(steps) and 0 < steps.max() <= 1.009 * steps.min():
        return TimeBase(np.arange(len(stamps)), stamps, float(steps.mean()))
    notes = []
    rows = np.flatnonzero(np.isfinite(stamps))
    if len(rows) < len(stamps):
        notes.append(f"{counted(len(stamps) - len(rows), 'row')} without a time left out")
    if len(rows) < 2 or np.ptp(stamps[rows]) == 0:
        raise VvaError(path, "time does not advance", _GIVE_STEP)
    if (np.diff(stamps[rows]) <= 0).all():
        rows = rows[::-1]
        notes.append("the rows run from last to first, and are reversed")
    rows = _without_stray_stamps(stamps, rows, notes)
    rows = _after_restarts(path, stamps, rows, notes)
    time = stamps[rows]
    steps = np.diff(time)
    usual = float(np.median(steps))
    if usual > 0 and (np.abs(steps - usual) <= 0.01 * usual).all():
        return TimeBase(rows, time, float(steps.mean()), notes=tuple(notes))
    if line := _rounded_line(time):
        start, dt_s = line
        notes.append(f"the time stamps are rounded, and are replaced by even steps of {dt_s:.5g} s")
        return TimeBase(rows, start + dt_s * np.arange(len(rows)), dt_s, notes=tuple(notes))
    if repeats := int(np.sum(steps == 0)):
        if repeats > 0.1 * len(steps):
            raise VvaError(path, f"{repeats:,} time stamps repeat, and rounding does not explain them", _GIVE_STEP)
        notes.append(f"{counted(repeats, 'repeated time stamp')}: the last row of each is kept")
        rows = rows[np.append(steps > 0, True)]
    return _with_gaps(rows, stamps[rows], notes)


def _without_stray_stamps(stamps: Floats, rows: Indices, notes: list[str]) -> Indices:
    """One stamp out of order, between two that follow on from each other, is a slip and no restart."""
    time = stamps[rows]
    steps, across = np.diff(time), time[2:] - time[:-2]
    stray = (np.minimum(steps[:-1], steps[1:]) < 0) & (np.abs(across / 2 - np.median(steps)) < 0.2 * np.median(steps))
    if stray.any():
        strays = counted(int(stray.sum()), "row")
        notes.append(f"{strays} with a stray time stamp left out, first after {time[np.argmax(stray)]:g} s")
    return np.delete(rows, np.flatnonzero(stray) + 1)


def _after_restarts(path: Path, stamps: Floats, rows: Indices, notes: list[str]) -> Indices:
    """A solver that restarts from a checkpoint writes some time again; its later rows stand."""
    time = stamps[rows]
    restarts = np.flatnonzero(np.diff(time) < 0) + 1
    if not len(restarts):
        return rows
    resumed = np.full(len(time), np.inf)
    resumed[restarts - 1] = time[restarts]
    kept = time < np.minimum.accumulate(resumed[::-1])[::-1]
    first = restarts[0]
    where = f"time runs backwards, first from {time[first - 1]:g} to {time[first]:g}"
    if not kept[0] or kept.mean() < 0.5:
        raise VvaError(path, f"{where}, and too far for a restart", "keep one run in each file, in order of time")
    notes.append(f"{where}: taken as a restart, and {counted(int((~kept).sum()), 'earlier row')} left out")
    return rows[kept]


def _rounded_line(time: Floats) -> tuple[float, float] | None:
    """Start and step of the even time base that, once rounded, gives these stamps, if there is one."""
    resolution = _resolution(time)
    steps = np.diff(time)
    usual = np.median(steps)
    # A lost or doubled row in exact stamps would fit a line too, but it is a fault of another kind.
    if np.mean(np.abs(steps - usual) > 0.01 * usual) < 0.02 and resolution.max() < 1.5 * usual:
        return None
    index = np.arange(len(time))
    dt_s, start = np.polyfit(index, time - time[0], 1, w=1 / np.maximum(resolution, steps.mean()))
    fits = np.abs(time - time[0] - start - dt_s * index) <= 0.55 * resolution + 0.1 * dt_s
    return (float(time[0] + start), float(dt_s)) if fits.all() and resolution.max() > 0.009 * dt_s else None


def _resolution(time: Floats) -> Floats:
    """The last digit of each stamp, whether the file keeps a number of decimals or of significant figures."""
    decade = 10.0 ** np.floor(np.log10(np.where(time == 0, 1e-30, np.abs(time))))
    resolution = np.zeros(len(time))
    for scale in (np.ones(len(time)), decade):
        for digits in range(9):
            units = time / scale * 10**digits
            if (np.abs(units - np.rint(units)) < 1e-4).all():
                resolution = np.maximum(resolution, scale / 10**digits)
                break
    return resolution


def _with_gaps(rows: Indices, time: Floats, notes: list[str]) -> TimeBase:
    from scipy.ndimage import median_filter

    steps = np.diff(time)
    usual = np.median(steps)
    nearby = median_filter(steps, size=9, mode="mirror")
    regular = np.abs(steps - usual) <= _JITTER * usual
    is_gap = (steps > 1.5 * usual) & (nearby < 1.5 * usual)
    uneven = not (regular | is_gap).all() or bool(is_gap.mean() > 0.1 and is_gap.sum() > 1)
    if uneven:
        is_gap = steps > 4 * np.maximum(nearby, usual)
    dt_s = float(steps[~is_gap].mean())
    if uneven:
        extremes = f"{steps[~is_gap].min():.3g} to {steps[~is_gap].max():.3g} s"
        notes.append(f"the steps are uneven ({extremes}); the run is resampled at their mean, {dt_s:.4g} s")
    elif np.ptp(steps[~is_gap]) > 0.02 * dt_s:
        notes.append(f"the steps vary by less than {_JITTER:.0%}, and are taken as even at {dt_s:.4g} s")
    if is_gap.any():
        lost, first = steps[is_gap].sum() - dt_s * is_gap.sum(), time[np.argmax(is_gap)]
        gaps = counted(int(is_gap.sum()), "gap")
        notes.append(f"{gaps} in time, {lost:.4g} s in all, first after {first:g} s: left open")
    return TimeBase(rows, time, dt_s, np.flatnonzero(is_gap) + 1, uneven, tuple(notes))
