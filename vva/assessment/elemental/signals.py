"""A run's channels as an analysis takes them: in standard units, and without gaps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vva.assessment.faults import fault_of
from vva.project.database import Project
from vva.project.run_kinds import STANDARD_UNITS
from vva.project.run_store import read_run
from vva.project.tables import Run
from vva.units import conversion_factor
from vva.words import listing, plain_name
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats, stretches


@dataclass(frozen=True, eq=False)
class Signals:
    """`channels` and `units` are by plain name."""

    name: str
    dt_s: float
    channels: dict[str, Floats]
    units: dict[str, str]
    warnings: tuple[str, ...] = ()

    def __getitem__(self, name: str) -> Floats:
        return self.channels[name]

    def __contains__(self, name: str) -> bool:
        return name in self.channels

    @property
    def time_s(self) -> Floats:
        return self.dt_s * np.arange(len(next(iter(self.channels.values()))), dtype=float)


def signals_of(
    name: str,
    dt_s: float,
    held: Mapping[str, tuple[Floats, str]],
    required: Sequence[str],
    optional: Sequence[str] = (),
) -> Signals:
    """Nothing is interpolated across a gap: the longest unbroken stretch is taken."""
    channels, units = _standardised(held, required, optional)
    whole = stretches(~np.isnan(np.sum([channels[channel] for channel in required], axis=0)))
    longest = max(whole, key=lambda stretch: stretch.stop - stretch.start, default=slice(0, 0))
    if longest.stop - longest.start < 10:
        raise CannotEstimate("it has fewer than ten samples without a gap")
    kept = {channel: values[longest] for channel, values in channels.items() if not np.isnan(values[longest]).any()}
    warnings = [f"{name} has gaps, so only its longest unbroken stretch is used"] * (len(whole) > 1)
    warnings += [f"{channel} has gaps in {name}, and is not used" for channel in channels if channel not in kept]
    return Signals(name, dt_s, kept, units, tuple(warnings))


def stored_signals(project: Project, run: Run, required: Sequence[str], optional: Sequence[str] = ()) -> Signals:
    return signals_of(run.source_name, run.dt_s, stored_channels(project, run), required, optional)


def sound_signals(project: Project, run: Run, required: Sequence[str], optional: Sequence[str] = ()) -> Signals:
    """For a check that can pass, which a run that capsizes or breaks down must not help it to."""
    _require_sound(run, required)
    return stored_signals(project, run, required, optional)


def whole_signals(project: Project, run: Run) -> Signals:
    """Every channel from start to end, with its gaps."""
    held = stored_channels(project, run)
    return Signals(run.source_name, run.dt_s, *_standardised(held, [], list(map(plain_name, held))))


def _require_sound(run: Run, required: Sequence[str]) -> None:
    for name in (name for name in run.channels if plain_name(name) in required):
        if fault := fault_of(run, name):
            raise CannotEstimate(f"{name} cannot be judged, since {fault}")


def stored_channels(project: Project, run: Run) -> dict[str, tuple[Floats, str]]:
    """Each with its unit, as it was stored."""
    histories = read_run(project, run)
    return {name: (histories[name], own["unit"]) for name, own in run.channels.items()}


def _standardised(
    held: Mapping[str, tuple[Floats, str]], required: Sequence[str], optional: Sequence[str]
) -> tuple[dict[str, Floats], dict[str, str]]:
    held = {plain_name(channel): found for channel, found in held.items()}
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
