"""The turning circle, in calm water or in regular waves."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from vva_analysis.elemental.cleaning import denoised, despiked
from vva_analysis.elemental.events import first_reaching, require_order, rudder_orders, track_length, value_at
from vva_analysis.elemental.zigzag import SIGN_REVERSED
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats

Track = NDArray[np.complex128]


@dataclass(frozen=True)
class SteadyTurn:
    """The drift angle is positive with the bow inside the circle. `speed_ratio` is steady over approach speed."""

    steady_radius_m: float
    speed_ratio: float
    drift_angle_deg: float
    yaw_rate_deg_s: float


@dataclass(frozen=True, eq=False)
class Turn:
    """Distances follow the recorded point from the rudder order, along and across the approach heading.

    `steady` needs a turn of 360°. The drift, which is how far the circle moves in one turn and in which direction from
    the approach heading, needs 540°. `track_m` is advance plus i times the distance to the side of increasing heading.
    """

    rudder_deg: float
    order_s: float
    approach_speed_m_s: float
    advance_m: float
    transfer_m: float
    tactical_diameter_m: float
    steady: SteadyTurn | None
    drift_distance_m: float | None
    drift_direction_deg: float | None
    track_m: Track


def turning_circle(
    x_m: Floats, y_m: Floats, heading_deg: Floats, rudder_deg: Floats, dt_s: float, *, in_waves: bool = False
) -> Turn:
    """A pull-out at the end is left out. Speed and drift come from the track, whatever axes the velocities were in."""
    x_m, y_m, rudder_deg = despiked(x_m), despiked(y_m), despiked(rudder_deg)
    order, angle, last = max(rudder_orders(rudder_deg), key=lambda found: found[2] - found[0])
    heading = denoised(np.unwrap(heading_deg, period=360), within=0.05, most=(last - order) / 40)
    samples, side = np.arange(last + 1), float(np.sign(angle))
    approach = value_at(heading, order)
    turned = side * (heading - approach)[: last + 1]
    require_order(rudder_deg, order, angle, turned)
    if turned[-1] < -30:
        raise CannotEstimate(SIGN_REVERSED)
    quarter, half, begun = (first_reaching(turned, degrees, after=order) for degrees in (90, 180, 2))
    if quarter is None or half is None or begun is None:
        why = f"the ship turns only {turned.max():.0f}°, short of 180°, while the rudder is held"
        raise CannotEstimate(f"this is no turning circle: {why}")
    origin = complex(value_at(x_m, order), value_at(y_m, order))
    track = (x_m + 1j * y_m - origin)[: last + 1] * cmath.exp(-1j * math.radians(approach))
    at_start, at_quarter, at_half = (complex(np.interp(moment, samples, track)) for moment in (begun, quarter, half))
    if min(at_start.real - abs(at_start.imag), at_quarter.real, side * at_quarter.imag, side * at_half.imag) <= 0:
        axes = "x must point along heading 0°, and y along heading 90°"
        raise CannotEstimate(f"the track does not follow the heading: {axes}")
    speed = track_length(x_m, y_m, order, begun) / ((begun - order) * dt_s)
    drift = _drift(track, turned) if turned[-1] >= 540 else None
    if in_waves and drift is None:
        raise CannotEstimate(f"the drift in waves needs a turn of 540°, and the ship turns {turned[-1]:.0f}°")
    mirrored = track.real + 1j * side * track.imag
    return Turn(
        rudder_deg=angle,
        order_s=order * dt_s,
        approach_speed_m_s=speed,
        advance_m=at_quarter.real,
        transfer_m=side * at_quarter.imag,
        tactical_diameter_m=side * at_half.imag,
        steady=_steady(mirrored, turned, dt_s, speed, in_waves) if turned[-1] >= 360 else None,
        drift_distance_m=abs(drift) if in_waves and drift is not None else None,
        drift_direction_deg=math.degrees(cmath.phase(drift)) if in_waves and drift is not None else None,
        track_m=track[int(order) :],
    )


def _steady(track: Track, turned: Floats, dt_s: float, approach_speed: float, in_waves: bool) -> SteadyTurn:
    """A circle in step with the heading is fitted to the last turn, or to what there is of it beyond 270°."""
    late = np.flatnonzero(turned >= (turned[-1] - 360 if in_waves else max(270, turned[-1] - 360)))
    time_s = (late - late.mean()) * dt_s
    terms = [np.exp(1j * np.radians(turned[late])), np.ones(len(late)), *([time_s] if in_waves else [])]
    arm = complex(np.linalg.lstsq(np.column_stack(terms), track[late])[0][0])
    rate = float(np.polyfit(time_s, turned[late], 1)[0])
    drift_angle = -math.degrees(cmath.phase(1j * arm))
    return SteadyTurn(abs(arm), abs(arm) * math.radians(rate) / approach_speed, drift_angle, rate)


def _drift(track: Track, turned: Floats) -> complex:
    """The mean step between points a whole turn apart, after the first half turn."""
    rising = np.maximum.accumulate(turned)
    starts = np.linspace(max(180, turned[-1] - 720), turned[-1] - 360, 72)
    return complex(np.mean(np.interp(starts + 360, rising, track) - np.interp(starts, rising, track)))
