"""The one way from a file to a run: mapped, screened, in the channels' units and at full scale."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from vva.importing import filters
from vva.importing.channels import Wanted, interpret, with_filter_loss
from vva.importing.data_file import DataFile
from vva.importing.formats import read_data_file
from vva.importing.mapping import Selection, select_columns, select_time
from vva.importing.screening import screen, without_sentinels
from vva.importing.symptoms import Samples
from vva.importing.time_base import TimeBase
from vva.project.reading import Reading, parse_mappings
from vva.support.errors import VvaError
from vva.support.units import conversion_factor, parse_unit
from vva.support.words import plain_name
from vva_analysis.extrapolation.envelope import capsize_index
from vva_analysis.motions.record import Floats

_FEWEST_SAMPLES = 2
_LARGEST_FILTER_LOSS = 0.1


@dataclass(frozen=True, eq=False)
class History:
    """`upset` says how the run ended, if it was not in the ordinary motion that its statistics describe.

    A `doubt` is a fault that was let through, since the channel is not critical or since it may be real. `stuck_s` has
    the spans of time in which a response has stopped. By its `unfiltered` samples a copy of it is still known.
    """

    samples: Samples
    unit: str
    column: str
    upset: str = ""
    doubt: str = ""
    stuck_s: Sequence[Sequence[float]] = ()
    unfiltered: Samples | None = None


@dataclass(frozen=True, eq=False)
class ScreenedRun:
    """`notes` holds every assumption and repair, with the file's own times. `left_out` has unusable motions."""

    time: Floats
    dt_s: float
    channels: dict[str, History]
    left_out: dict[str, str]
    notes: list[str]
    sheet: str


def screened_run(path: Path, reading: Reading, channels: Sequence[Wanted], source: str = "") -> ScreenedRun:
    """`source` is model or simulation, if that is known."""
    data = read_data_file(path, reading)
    selected = select_columns(path, data, reading, [channel for channel in channels if channel.role != "capsize"])
    base = _after_transient(path, select_time(path, data, reading, selected.values()), reading.skip_s)
    rows = len(next(iter(selected.values())).column.values)
    watched = roll_if_any(path, data, rows) if any(channel.role == "capsize" for channel in channels) else {}
    base = until_capsize(base, selected | watched, reading.capsize_deg)
    notes, histories, left_out = [*data.notes, *base.notes], {}, dict[str, str]()
    time_scale = math.sqrt(reading.scale)
    if reading.lowpass_hz:
        _require_cutoff(path, reading.lowpass_hz, base)
        notes.append(f"low-pass filtered at {reading.lowpass_hz:g} Hz (fourth-order Butterworth, forward and back)")
    for channel, selection in selected.items():
        findings = screen(selection.column.values, base, selection.unit or channel.unit, reading.accept)
        admitted = interpret(findings, channel, source, f"{path}, column {selection.title}")
        if admitted.kept:
            even = filters.on_even_time(admitted.samples.values, base)
            values, loss = _filtered(even, base, reading)
            raw = None if values is even else Samples(_at_full_scale(path, channel, selection, even, reading, [])[0])
            admitted = with_filter_loss(admitted, loss, channel, reading.accept, path)
            values, unit = _at_full_scale(path, channel, selection, values, reading, notes)
            samples = admitted.samples if values is admitted.samples.values else Samples(values)
            at_rest = findings.stuck_s + findings.lifeless_s(suddenly=True) if channel.role == "response" else []
            stuck_s = (time_scale * np.array(at_rest)).tolist()
            histories[channel.name] = History(
                samples, unit, selection.title, admitted.upset, admitted.doubt, stuck_s, raw
            )
        elif admitted.doubt:
            left_out[channel.name] = admitted.doubt
        notes += [f"{channel.name}: {note}" for note in admitted.notes]
    if not histories:
        raise VvaError(path, f"no usable channel is left ({'; '.join(notes)})", "check the sensor and the mapping")
    dt_s = float(f"{base.dt_s * time_scale:.12g}")
    histories |= _derived(path, reading, channels, histories, dt_s, notes)
    return ScreenedRun(filters.even_time(base) * time_scale, dt_s, histories, left_out, notes, data.sheet)


def _after_transient(path: Path, base: TimeBase, skip_s: float) -> TimeBase:
    dropped = int(np.searchsorted(base.time, base.time[0] + skip_s - 1e-6 * base.dt_s))
    if len(base.time) - dropped < _FEWEST_SAMPLES:
        why = f"the record lasts {np.ptp(base.time):g} s" + (f", and skip_s drops {skip_s:g} s" if skip_s else "")
        raise VvaError(path, f"too few samples: {why}", "check the file" + (", or lower skip_s" if skip_s else ""))
    if not dropped:
        return base
    gaps = base.gaps[base.gaps > dropped] - dropped
    notes = (*base.notes, f"the first {skip_s:g} s are dropped as a transient")
    return replace(base, rows=base.rows[dropped:], time=base.time[dropped:], gaps=gaps, notes=notes)


def roll_if_any(path: Path, data: DataFile, rows: int) -> dict[Wanted, Selection]:
    """The one usable column of this length that is named so."""
    with suppress(VvaError):
        found = select_columns(path, data, Reading(), [Wanted("roll", "deg", "capsize")])
        return {channel: selection for channel, selection in found.items() if len(selection.column.values) == rows}
    return {}


def until_capsize(base: TimeBase, selected: dict[Wanted, Selection], capsize_deg: float) -> TimeBase:
    """Time after a capsize is not exposure, and would be taken for a stuck sensor or a gap."""
    for channel, selection in selected.items():
        to_degrees = conversion_factor(selection.unit or channel.unit or "deg", "deg")
        if channel.key == "roll" and to_degrees:
            samples, _ = without_sentinels(base.rows_of(selection.column.values), base.time)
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


def _require_cutoff(path: Path, cutoff_hz: float, base: TimeBase) -> None:
    lowest, highest = 2 / (len(base.time) * base.dt_s), 0.5 / base.dt_s
    if not lowest < cutoff_hz < highest:
        why = f"a cut-off of {cutoff_hz:g} Hz is not between {lowest:.2g} Hz and half the sampling rate, {highest:g} Hz"
        raise VvaError(path, why, "correct lowpass_hz, which is at the file's own scale")


def _filtered(values: Floats, base: TimeBase, reading: Reading) -> tuple[Floats, str]:
    """With the loss in words, if that is too much for a critical channel."""
    if not reading.lowpass_hz or Samples(values).is_flat:
        return values, ""
    filtered = filters.low_passed(values, dt_s=base.dt_s, cutoff_hz=reading.lowpass_hz)
    loss = 1 if np.isnan(filtered).all() else 1 - np.nanstd(filtered) / np.nanstd(values)
    return filtered, f"the filter takes {loss:.0%} off σ" if loss > _LARGEST_FILTER_LOSS else ""


def _at_full_scale(
    path: Path, channel: Wanted, selection: Selection, values: Floats, reading: Reading, notes: list[str]
) -> tuple[Floats, str]:
    """With their unit."""
    unit = channel.unit or selection.unit or ""
    factor = conversion_factor(selection.unit or unit, unit)
    where = f"{path}, column {selection.title}"
    if factor is None:
        hint = f"map the right column, or overrule a wrong unit: '{channel.name}={selection.title}:{unit}'"
        why = f"{channel.name} is kept in {unit}, and {selection.unit} cannot be converted to that"
        raise VvaError(where, why, hint)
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
    path: Path, reading: Reading, channels: Sequence[Wanted], found: dict[str, History], dt_s: float, notes: list[str]
) -> dict[str, History]:
    by_key = {channel.key: channel for channel in channels}
    rates: dict[str, History] = {}
    for key, mapping in parse_mappings(reading.derive).items():
        channel, name = by_key[key], by_key[plain_name(mapping.column)].name
        origin = (found | rates).get(name)
        if origin is None:
            raise VvaError(path, f"{channel.name} cannot be derived, because the run has no {name}", f"map {name} too")
        unit = channel.unit or f"{origin.unit}/s"
        factor = conversion_factor(f"{origin.unit}/s", unit)
        if factor is None:
            raise VvaError(path, f"the rate of {name} is in {origin.unit}/s, not {unit}", "check 'derive'")
        values = filters.rate_of(origin.samples.values, dt_s=dt_s) * (-factor if mapping.flipped else factor)
        column, doubt = f"rate of {origin.column}", origin.doubt and f"in {name}: {origin.doubt}"
        rates[channel.name] = replace(
            origin, samples=Samples(values), unit=unit, column=column, doubt=doubt, unfiltered=None
        )
        notes.append(f"{channel.name}: derived from {name}")
    return rates
