"""One file as time histories: mapped, screened, in the channels' units and at full scale."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from vva.errors import VvaError
from vva.importing import quality, signals, symptoms
from vva.importing.mapping import Selection
from vva.importing.readers import read_data_file
from vva.importing.samples import Samples
from vva.importing.selection import select_columns, select_time
from vva.importing.time_base import TimeBase
from vva.project.definition import MEAN_CHANNELS, Channel
from vva.project.reading import Reading, parse_mappings
from vva.project.run_kinds import CAPSIZES
from vva.project.tables import LEFT_OUT
from vva.units import conversion_factor, parse_unit
from vva.words import plain_name
from vva_analysis.extrapolation.envelope import capsize_index
from vva_analysis.motions.record import Floats

FEWEST_SAMPLES = 2
_DEAD = "flat (constant), as from a dead sensor"
_LARGEST_FILTER_LOSS = 0.1


@dataclass(frozen=True, eq=False)
class History:
    """`upset` says how the run ended, if it was not in the ordinary motion that its statistics describe.

    A `doubt` is a fault that was let through because the channel is not critical.
    """

    samples: Samples
    unit: str
    column: str
    upset: str = ""
    doubt: str = ""

    @property
    def values(self) -> Floats:
        return self.samples.values


@dataclass(frozen=True, eq=False)
class Histories:
    """`notes` holds every assumption and repair. Times in the notes are the file's own."""

    time: Floats
    dt_s: float
    channels: dict[str, History]
    notes: list[str]
    sheet: str


def read_histories(
    path: Path, reading: Reading, channels: Sequence[Channel], *, measured: bool = False, seaway: bool = False
) -> Histories:
    """`measured` data come from sensors, where a critical channel that never moves is a dead one.

    In a stored run in a `seaway`, any motion may come to be judged when its file can no longer be screened.
    """
    data = read_data_file(path, reading)
    selected = select_columns(path, data, reading, channels)
    base = _after_transient(path, select_time(path, data, reading, selected.values()), reading.skip_s)
    base = _until_capsize(base, selected, reading.capsize_deg)
    notes = [*data.notes, *base.notes]
    if reading.lowpass_hz:
        _require_cutoff(path, reading.lowpass_hz, base)
        notes.append(f"low-pass filtered at {reading.lowpass_hz:g} Hz (fourth-order Butterworth, forward and back)")
    histories = {}
    for channel, selection in selected.items():
        samples, found = _screened(path, channel, selection, base, reading, measured)
        candidate = seaway and not channel.judged and channel.key not in MEAN_CHANNELS
        if samples is None:
            found[0] += LEFT_OUT if candidate else ": channel left out"
        else:
            upset = _upset(samples, base, measured, steady=channel.judged or candidate)
            found += [upset] if upset and channel.judged and not base.capsized else []
            values, loss = _filtered(signals.on_even_time(samples.values, base), base, reading)
            if loss and channel.judged:
                found.append(_accepted_loss(path, channel, loss, reading))
            doubt = _doubt(samples, loss, base, reading, measured) if candidate else ""
            values, unit = _at_full_scale(path, channel, selection, values, reading, notes)
            stored = samples if values is samples.values else Samples(values)
            histories[channel.name] = History(stored, unit, selection.title, upset, doubt)
        notes += [f"{channel.name}: {note}" for note in found]
    if not histories:
        raise VvaError(path, f"no usable channel is left ({'; '.join(notes)})", "check the sensor and the mapping")
    time_scale = math.sqrt(reading.scale)
    dt_s = float(f"{base.dt_s * time_scale:.12g}")
    histories |= _derived(path, reading, channels, histories, dt_s, notes)
    return Histories(signals.even_time(base) * time_scale, dt_s, histories, notes, data.sheet)


def _after_transient(path: Path, base: TimeBase, skip_s: float) -> TimeBase:
    dropped = int(np.searchsorted(base.time, base.time[0] + skip_s - 1e-6 * base.dt_s))
    if len(base.time) - dropped < FEWEST_SAMPLES:
        why = f"the record lasts {np.ptp(base.time):g} s" + (f", and skip_s drops {skip_s:g} s" if skip_s else "")
        raise VvaError(path, f"too few samples: {why}", "check the file" + (", or lower skip_s" if skip_s else ""))
    if not dropped:
        return base
    return replace(
        base,
        rows=base.rows[dropped:],
        time=base.time[dropped:],
        gaps=base.gaps[base.gaps > dropped] - dropped,
        notes=(*base.notes, f"the first {skip_s:g} s are dropped as a transient"),
    )


def _until_capsize(base: TimeBase, selected: dict[Channel, Selection], capsize_deg: float) -> TimeBase:
    """Time after a capsize is not exposure, and would be taken for a stuck sensor or a gap."""
    for channel, selection in selected.items():
        to_degrees = conversion_factor(selection.unit or channel.unit or "deg", "deg")
        if channel.key == "roll" and to_degrees:
            samples, _ = quality.without_sentinels(base.rows_of(selection.column.values), base.time)
            if max(-samples.lowest, samples.highest) * to_degrees <= capsize_deg:
                continue
            roll = samples.values * to_degrees
            # A roll that is written from 0° to 360° is upright at either end.
            index = capsize_index(np.where(np.abs(roll - 270) <= 90, roll - 360, roll), angle=capsize_deg)
            if index is not None:
                note = f"the ship capsizes (passes {capsize_deg:g}° and stays there), and the run ends at that moment"
                kept = slice(index + 1)
                gaps, notes = base.gaps[base.gaps <= index], (*base.notes, note)
                return replace(base, rows=base.rows[kept], time=base.time[kept], gaps=gaps, notes=notes, capsized=True)
    return base


def _screened(
    path: Path, channel: Channel, selection: Selection, base: TimeBase, reading: Reading, measured: bool
) -> tuple[Samples | None, list[str]]:
    """None, with the reason, for a channel that is left out of the run."""
    samples, notes = quality.without_sentinels(base.rows_of(selection.column.values), base.time)
    unit = parse_unit(selection.unit or channel.stored_unit)
    if unit and unit.is_angle:
        samples, wraps = quality.unwrapped(samples, base.time, turn=math.tau / unit.size)
        notes += wraps
    found = quality.screened(samples, base.time, critical=channel.judged, accept=reading.accept, real_end=base.capsized)
    if found.fault and channel.judged:
        raise VvaError(f"{path}, column {selection.title}", f"{channel.name}: {found.fault.why}", found.fault.hint)
    if found.fault:
        return None, [found.fault.why]
    if channel.judged and found.samples.is_flat:
        if measured and "flat" not in reading.accept:
            return None, [_DEAD]
        found.notes.append("flat (constant): kept")
    return found.samples, notes + found.notes


def _doubt(samples: Samples, loss: str, base: TimeBase, reading: Reading, measured: bool) -> str:
    if samples.is_flat and measured and "flat" not in reading.accept:
        return _DEAD
    fault = quality.fault_if_critical(samples, base.time, accept=reading.accept)
    return fault or ("" if "filter" in reading.accept else loss)


def _upset(samples: Samples, base: TimeBase, measured: bool, *, steady: bool) -> str:
    """Only a motion that should be `steady` can be said to run away."""
    if base.capsized:
        return CAPSIZES
    if steady and symptoms.runs_away(samples):
        return "the motion runs away at the end"
    # A simulation has no sensor to lose, so it stops giving numbers only when it has broken down.
    return "the simulation breaks down before its end" if not measured and np.isnan(samples.values[-3:]).all() else ""


def _require_cutoff(path: Path, cutoff_hz: float, base: TimeBase) -> None:
    lowest, highest = 2 / (len(base.time) * base.dt_s), 0.5 / base.dt_s
    if not lowest < cutoff_hz < highest:
        why = f"a cut-off of {cutoff_hz:g} Hz is not between {lowest:.2g} Hz and half the sampling rate, {highest:g} Hz"
        raise VvaError(path, why, "correct lowpass_hz, which is at the file's own scale")


def _filtered(values: Floats, base: TimeBase, reading: Reading) -> tuple[Floats, str]:
    """With the loss in words, if that is too much for a critical channel."""
    if not reading.lowpass_hz or Samples(values).is_flat:
        return values, ""
    filtered = signals.low_passed(values, dt_s=base.dt_s, cutoff_hz=reading.lowpass_hz)
    loss = 1 if np.isnan(filtered).all() else 1 - np.nanstd(filtered) / np.nanstd(values)
    return filtered, f"the filter takes {loss:.0%} off σ" if loss > _LARGEST_FILTER_LOSS else ""


def _accepted_loss(path: Path, channel: Channel, loss: str, reading: Reading) -> str:
    if "filter" not in reading.accept:
        hint = "raise the cut-off; if that much is noise, accept it (--accept filter)"
        raise VvaError(path, f"{channel.name}: {loss}", hint)
    return f"{loss}: accepted"


def _at_full_scale(
    path: Path, channel: Channel, selection: Selection, values: Floats, reading: Reading, notes: list[str]
) -> tuple[Floats, str]:
    """With their unit."""
    unit = channel.stored_unit or selection.unit or ""
    factor = conversion_factor(selection.unit or unit, unit)
    where = f"{path}, column {selection.title}"
    if factor is None:
        hint = f"map the right column, or overrule a wrong unit: '{channel.name}={selection.title}:{unit}'"
        raise VvaError(
            where, f"{channel.name} is kept in {unit}, and {selection.unit} cannot be converted to that", hint
        )
    if unit and not selection.unit:
        notes.append(f"{channel.name}: the file gives no unit, so it is taken as {unit}")
    elif selection.column.unit and conversion_factor(selection.column.unit, selection.unit or "") != 1:
        notes.append(f"{channel.name}: read as {selection.unit}, though the file says {selection.column.unit}")
    if reading.scale != 1:
        known = parse_unit(unit)
        if known is None:
            why = f"{channel.name} cannot be scaled, because its unit ({unit or 'none'}) has no known dimension"
            raise VvaError(where, why, "give it a unit such as m, deg/s or kN, or '-' for none")
        factor *= known.froude_factor(reading.scale, density_ratio=reading.density_ratio)
    if factor != 1 or selection.flipped:
        values = values * (-factor if selection.flipped else factor)
    if channel.key == "heading" and reading.heading_zero == "head":
        values = 180 - values
    return values, unit


def _derived(
    path: Path, reading: Reading, channels: Sequence[Channel], found: dict[str, History], dt_s: float, notes: list[str]
) -> dict[str, History]:
    by_key = {channel.key: channel for channel in channels}
    rates: dict[str, History] = {}
    for key, mapping in parse_mappings(reading.derive).items():
        channel, name = by_key[key], by_key[plain_name(mapping.column)].name
        origin = (found | rates).get(name)
        if origin is None:
            raise VvaError(path, f"{channel.name} cannot be derived, because the run has no {name}", f"map {name} too")
        unit = channel.stored_unit or f"{origin.unit}/s"
        factor = conversion_factor(f"{origin.unit}/s", unit)
        if factor is None:
            raise VvaError(path, f"the rate of {name} is in {origin.unit}/s, not {unit}", "check 'derive'")
        values = signals.rate_of(origin.values, dt_s=dt_s) * (-factor if mapping.flipped else factor)
        rates[channel.name] = History(
            Samples(values),
            unit,
            f"rate of {origin.column}",
            origin.upset,
            origin.doubt and f"in {name}: {origin.doubt}",
        )
        notes.append(f"{channel.name}: derived from {name}")
    return rates
