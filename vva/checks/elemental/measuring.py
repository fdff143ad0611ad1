"""From a run to its indices and curves. Model test and simulation go through the same code."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from vva.checks.elemental.catalogue import ElementalTest
from vva.checks.elemental.signals import Signals
from vva.support.units import KNOT
from vva.support.words import with_symbol
from vva_analysis.elemental import decay, rao, speed_trials
from vva_analysis.elemental.turning import turning_circle
from vva_analysis.elemental.zigzag import zigzag
from vva_analysis.estimate import CannotEstimate
from vva_analysis.manoeuvring.states import non_dimensional_yaw_rate
from vva_analysis.motions.record import Floats

_COHERENT = 0.7


@dataclass(frozen=True)
class Options:
    """What must be the same for all the runs that are compared. `responses` are the channels of an RAO.

    With `length_m`, yaw rates are given without dimension too. The ordered `speed_kn` serves a run that has none.
    """

    between_deg: tuple[float, float] | None = None
    responses: tuple[str, ...] = ()
    frequencies: tuple[float, ...] = ()
    window_s: tuple[float, float] | None = None
    length_m: float | None = None
    speed_kn: float | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """`headings_deg` go with a track."""

    title: str
    x_label: str
    y_label: str
    x: Floats
    y: Floats
    as_points: bool = False
    headings_deg: Floats | None = None


@dataclass(frozen=True, eq=False)
class Measured:
    """An index that the run does not give is left out. `start_s` is the order or release."""

    indices: dict[str, float]
    curves: list[Curve]
    start_s: float = 0.0
    details: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


def measure(test: ElementalTest, run: Signals, options: Options) -> Measured:
    measured = _MEASURES[test.name](run, options)
    given = {key: value for key, value in measured.indices.items() if value is not None}
    indices = {key: float(value) for key, value in given.items() if key.rpartition(" ")[2] in test.indices}
    return replace(measured, indices=indices, warnings=(*run.warnings, *measured.warnings))


def with_primes(measured: Measured, options: Options) -> Measured:
    """Each yaw rate as r′, under its key without the unit."""
    speed = measured.indices.get("approach_speed_m_s") or KNOT * (options.speed_kn or 0)
    if not options.length_m or speed <= 0:
        return measured
    primes = {
        key.removesuffix("_deg_s"): non_dimensional_yaw_rate(rate, length_m=options.length_m, speed_m_s=speed)
        for key, rate in measured.indices.items()
        if key.endswith("yaw_rate_deg_s")
    }
    return replace(measured, indices=measured.indices | primes)


def shared_options(test: ElementalTest, runs: Sequence[Signals], options: Options) -> Options:
    """The first of `runs` sets the frequencies. A run that cannot be measured is left for `measure` to explain."""
    if test.name == "roll-decay":
        low, high = sorted(options.between_deg or (0, 90))
        for run in runs:
            with suppress(CannotEstimate):
                amplitudes = decay.free_swings(run["roll"], run.dt_s).amplitudes_deg
                low, high = max(low, amplitudes.min()), min(high, amplitudes.max())
        if low < high or not options.between_deg:
            # With no band in common, an empty one makes every run say what it covers.
            return replace(options, between_deg=(min(low, high), high))
    if test.name == "irregular-rao" and runs:
        with suppress(CannotEstimate):
            found = rao.irregular_response(runs[0]["wave"], [runs[0]["wave"]], runs[0].dt_s)
            energy = np.cumsum(found.wave_density) / found.wave_density.sum()
            chosen = np.interp([0.1, 0.3, 0.5, 0.7, 0.9], energy, found.frequencies)
            return replace(options, frequencies=tuple(float(f"{frequency:.3g}") for frequency in chosen))
    return options


def is_coherent(key: str, indices: dict[str, float]) -> bool:
    """An RAO means nothing where the response does not follow the wave."""
    return indices.get(f"{key.rpartition(' ')[0]} coherence", 1) >= _COHERENT


def _history(run: Signals, channel: str, start_s: float) -> Curve:
    values = run[channel]
    if channel == "heading":
        values = np.unwrap(values, period=360)
        values = values - np.interp(start_s, run.time_s, values)
    y_label = with_symbol(channel, run.units[channel])
    return Curve(channel, "Time from the start (s)", y_label, run.time_s - start_s, values)


def _track(run: Signals, start_s: float) -> list[Curve]:
    if not all(name in run for name in ("x", "y", "heading")):
        return []
    start, heading = round(start_s / run.dt_s), np.unwrap(run["heading"], period=360)
    place = run["x"] + 1j * run["y"]
    track = (place[start:] - place[start]) * np.exp(-1j * np.radians(heading[start]))
    turned = heading[start:] - heading[start]
    return [Curve("track", "Across (m)", "Along the approach (m)", track.imag, track.real, headings_deg=turned)]


def _steering(run: Signals, start_s: float) -> list[Curve]:
    histories = (_history(run, name, start_s) for name in ("heading", "rudder", "roll") if name in run)
    return [*_track(run, start_s), *histories]


def _decay(run: Signals, options: Options) -> Measured:
    swings = decay.free_swings(run["roll"], run.dt_s)
    found = decay.roll_decay(swings, between_deg=options.between_deg)
    times_s, amplitudes, half_s = swings.times_s, swings.amplitudes_deg, found.period_s / 2
    run.require_working_sensors(times_s[0] - half_s, times_s[amplitudes >= found.band_deg[1]][-1] + half_s)
    # A sensor that sticks also ends the decay early, which is no loss once that has died down.
    run.require_working_sensors(times_s[0], times_s[amplitudes > 0.1 * amplitudes[0]][-1] + found.period_s)
    points = found.amplitudes_deg, found.damping_ratios
    damping = Curve("damping", "Amplitude (°)", "Damping ratio", *points, as_points=True)
    by_amplitude = np.column_stack(points).tolist()
    details = {"release_s": found.release_s, "band_deg": found.band_deg, "damping_by_amplitude": by_amplitude}
    return Measured(vars(found), [_history(run, "roll", found.release_s), damping], found.release_s, details)


def _zigzag(run: Signals, options: Options) -> Measured:
    track = (run["x"], run["y"]) if "x" in run and "y" in run else None
    found = zigzag(run["heading"], run["rudder"], run.dt_s, track_m=track)
    indices = asdict(found)
    swings = zip(("first", "second"), found.overshoots_deg, found.peak_yaw_rates_deg_s, strict=False)
    for ordinal, overshoot, rate in swings:
        indices |= {f"{ordinal}_overshoot_deg": overshoot, f"{ordinal}_yaw_rate_deg_s": rate}
    if "speed" in run and not found.approach_speed_m_s:
        indices["approach_speed_m_s"] = KNOT * np.interp(found.executes_s[0], run.time_s, run["speed"])
    details = {name: indices[name] for name in ("overshoots_deg", "executes_s", "peak_yaw_rates_deg_s")}
    return Measured(indices, _steering(run, found.executes_s[0]), found.executes_s[0], details)


def _turning(run: Signals, options: Options, *, in_waves: bool = False) -> Measured:
    found = turning_circle(run["x"], run["y"], run["heading"], run["rudder"], run.dt_s, in_waves=in_waves)
    held = round(found.order_s / run.dt_s) + len(found.track_m)
    turn = replace(run, channels={name: values[:held] for name, values in run.channels.items()})
    warnings = () if found.steady else (f"{run.name} turns less than 360°, so it has no steady values",)
    indices = vars(found) | (vars(found.steady) if found.steady else {})
    return Measured(indices, _steering(turn, found.order_s), found.order_s, {"order_s": found.order_s}, warnings)


def _acceleration(run: Signals, options: Options) -> Measured:
    found = speed_trials.acceleration_from_rest(KNOT * run["speed"], run.dt_s)
    return Measured(vars(found), [_history(run, "speed", found.start_s)], found.start_s, {"start_s": found.start_s})


def _stopping(run: Signals, options: Options) -> Measured:
    track = (run["x"], run["y"], run["heading"]) if all(name in run for name in ("x", "y", "heading")) else None
    found = speed_trials.stopping(KNOT * run["speed"], run.dt_s, rpm=run.channels.get("rpm"), track=track)
    curves = [_history(run, "speed", found.order_s), *_track(run, found.order_s)]
    details = {"order_s": found.order_s, "order_from": "rpm" if "rpm" in run else "speed"}
    return Measured(vars(found), curves, found.order_s, details)


def _regular(run: Signals, options: Options) -> Measured:
    responses = [run[name] for name in options.responses]
    found = rao.regular_response(run["wave"], responses, run.dt_s, window_s=options.window_s)
    run.require_working_sensors(*found.window_s)
    harmonics = dict(zip(options.responses, found.responses, strict=True))
    indices = {f"{name} {key}": value for name, harmonic in harmonics.items() for key, value in vars(harmonic).items()}
    unsteady = f"the wave's amplitude varies by {found.wave_variation:.0%} within the window in {run.name}"
    return Measured(
        {"period_s": found.period_s, "wave_amplitude_m": found.wave_amplitude} | indices,
        [_history(run, name, found.window_s[0]) for name in ("wave", *options.responses)],
        found.window_s[0],
        {"window_s": found.window_s, "amplitudes": {name: harmonic.amplitude for name, harmonic in harmonics.items()}},
        (unsteady,) if found.wave_variation > 0.1 else (),
    )


def _irregular(run: Signals, options: Options) -> Measured:
    found = rao.irregular_response(run["wave"], [run[name] for name in options.responses], run.dt_s)
    run.require_working_sensors(0, np.inf)
    indices, curves, details = {}, [], {"frequencies_rad_s": found.frequencies.tolist()}
    for name, transfer, coherence in zip(options.responses, found.transfer, found.coherence, strict=True):
        parts = (
            ("rao", f"RAO ({run.units[name]}/m)", np.abs(transfer)),
            ("phase_deg", "Phase (°)", np.degrees(np.unwrap(np.angle(transfer)))),
            ("coherence", "Coherence", coherence),
        )
        for key, label, values in parts:
            title = f"{name}, {label.split()[0]}"
            curves.append(Curve(title, "Frequency of encounter (rad/s)", label, found.frequencies, values))
            details[f"{name} {key}"] = values.tolist()
            for frequency in (f for f in options.frequencies if found.frequencies[0] <= f <= found.frequencies[-1]):
                indices[f"{name} at {frequency:g} rad/s {key}"] = float(np.interp(frequency, found.frequencies, values))
    return Measured(indices, curves, details={"curves": details})


_MEASURES: dict[str, Callable[[Signals, Options], Measured]] = {
    "roll-decay": _decay,
    "zigzag": _zigzag,
    "turning": _turning,
    "turning-in-waves": partial(_turning, in_waves=True),
    "acceleration": _acceleration,
    "stopping": _stopping,
    "regular-rao": _regular,
    "irregular-rao": _irregular,
}
