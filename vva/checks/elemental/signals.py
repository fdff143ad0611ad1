"""A run's channels as an analysis takes them, in standard units, and what can be told in spite of their gaps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vva.project.run_kinds import STANDARD_UNITS
from vva.project.run_store import Histories
from vva.project.tables import Run
from vva.support.units import conversion_factor
from vva.support.words import listing, plain_name
from vva_analysis.elemental.integrity import has_event
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats, stretches


@dataclass(frozen=True, eq=False)
class Signals:
    """`channels` and `units` are by plain name. `stuck_s` has each span of `time_s` in which one held its value."""

    name: str
    dt_s: float
    channels: dict[str, Floats]
    units: dict[str, str]
    warnings: tuple[str, ...] = ()
    stuck_s: tuple[tuple[str, float, float], ...] = ()

    def __getitem__(self, name: str) -> Floats:
        return self.channels[name]

    def __contains__(self, name: str) -> bool:
        return name in self.channels

    @property
    def time_s(self) -> Floats:
        return self.dt_s * np.arange(len(next(iter(self.channels.values()))), dtype=float)

    def require_working_sensors(self, start_s: float, end_s: float) -> None:
        """In the span that was measured. Outside it, a model may lie still or a tracker may have stopped."""
        for channel, first_s, last_s in self.stuck_s:
            if first_s < end_s and last_s > start_s:
                raise CannotEstimate(
                    f"{channel} stops dead where it is measured, {first_s:.4g} s into the record, as a stuck sensor "
                    "does; mend it, or accept that (--accept flat)"
                )


def signals_of(run: Run, histories: Histories, required: Sequence[str], optional: Sequence[str] = ()) -> Signals:
    """Nothing is interpolated across a gap: the longest unbroken stretch is taken."""
    name, (channels, units) = run.source_name, _standardised(run, histories, required, optional)
    whole = stretches(~np.isnan(np.sum([channels[channel] for channel in required], axis=0)))
    longest = max(whole, key=lambda stretch: stretch.stop - stretch.start, default=slice(0, 0))
    if longest.stop - longest.start < 10:
        raise CannotEstimate("it has fewer than ten samples without a gap")
    kept = {channel: values[longest] for channel, values in channels.items() if not np.isnan(values[longest]).any()}
    warnings = [f"{name} has gaps, so only its longest unbroken stretch is used"] if len(whole) > 1 else []
    warnings += [f"{channel} has gaps in {name}, and is not used" for channel in channels if channel not in kept]
    stuck_s = _stuck_s(run, required, zero_s=float(histories["time"][longest.start]))
    return Signals(name, run.dt_s, kept, units, tuple(warnings), stuck_s)


def bridged_signals(run: Run, histories: Histories, required: Sequence[str]) -> Signals:
    """For what needs the whole record. A gap no longer than a spike is bridged, and any other is refused."""
    channels, units = _standardised(run, histories, required, ())
    for channel, values in channels.items():
        if has_blind_spot(values):
            raise CannotEstimate(f"it has a gap in its {channel}, which could hide a peak")
        present = np.flatnonzero(~np.isnan(values))
        channels[channel] = np.interp(np.arange(len(values)), present, values[present])
    stuck_s = _stuck_s(run, required, zero_s=float(histories["time"][0]))
    return Signals(run.source_name, run.dt_s, channels, units, (), stuck_s)


def _stuck_s(run: Run, channels: Sequence[str], *, zero_s: float) -> tuple[tuple[str, float, float], ...]:
    held = {plain_name(key): channel for key, channel in run.channels.items()}
    return tuple((key, a - zero_s, b - zero_s) for key in channels for a, b in held[key].get("stuck_s", ()))


def sound_signals(run: Run, histories: Histories, required: Sequence[str], optional: Sequence[str] = ()) -> Signals:
    """For what can pass, which a run that capsizes or breaks down must not help it to."""
    for name in run.channels:
        if plain_name(name) in required and (fault := run.fault_in(name)):
            raise CannotEstimate(f"{name} cannot be judged, since {fault}")
    return signals_of(run, histories, required, optional)


def whole_signals(run: Run, histories: Histories) -> Signals:
    """Every channel from start to end, with its gaps."""
    return Signals(run.source_name, run.dt_s, *_standardised(run, histories, [], list(map(plain_name, run.channels))))


def _standardised(
    run: Run, histories: Histories, required: Sequence[str], optional: Sequence[str]
) -> tuple[dict[str, Floats], dict[str, str]]:
    held = {plain_name(name): (histories[name], record["unit"]) for name, record in run.channels.items()}
    if absent := [channel for channel in required if channel not in held]:
        raise CannotEstimate(f"it has no {listing(absent)}")
    channels, units = {}, {}
    for channel in (channel for channel in (*required, *optional) if channel in held):
        values, unit = held[channel]
        units[channel] = STANDARD_UNITS.get(channel) or unit
        factor = conversion_factor(unit or units[channel], units[channel])
        if factor is None:
            raise CannotEstimate(f"{channel} is in {unit}, which cannot be converted to {units[channel]}")
        channels[channel] = values * factor
    return channels, units


def has_blind_spot(values: Floats) -> bool:
    """A gap that is longer than a spike, and so could hide an extreme."""
    return any(gap.stop - gap.start >= 3 for gap in stretches(np.isnan(values)))


def had_event(run: Run, histories: Histories, *, roll_limit_deg: float, broach_deg: float | None) -> bool:
    """One that counts against an integrity value, even in a record with gaps."""
    if run.capsizes:
        return True
    degrees = {
        plain_name(name): histories[name] * (conversion_factor(record["unit"] or "deg", "deg") or np.nan)
        for name, record in run.channels.items()
    }
    if broach_deg and "heading" not in degrees:
        raise CannotEstimate("a run has no heading, so a broach cannot be seen")
    if has_event(degrees["roll"], degrees.get("heading"), roll_limit_deg=roll_limit_deg, broach_deg=broach_deg):
        return True
    for name in ("roll", "heading") if broach_deg else ("roll",):
        if has_blind_spot(degrees[name]):
            raise CannotEstimate(f"a run has a gap in its {name}, so whether it had an event is unknown")
    return False
