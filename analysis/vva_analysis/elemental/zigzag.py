"""The zig-zag manoeuvre."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import savgol_filter

from vva_analysis.elemental.cleaning import denoised, despiked
from vva_analysis.elemental.events import first_reaching, require_order, rudder_orders, track_length, value_at
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats

SIGN_REVERSED = (
    "the ship turns against its rudder, so the rudder's sign is reversed: flip it in the mapping, as in rudder=-10"
)


@dataclass(frozen=True)
class Zigzag:
    """`rudder_deg` has the sign of the first order. An overshoot is the further change of heading after the rudder
    starts to reverse. The initial turning distance is the track run until the heading has changed by 10°."""

    rudder_deg: float
    check_angle_deg: float
    executes_s: tuple[float, ...]
    overshoots_deg: tuple[float, ...]
    peak_yaw_rates_deg_s: tuple[float, ...]
    initial_turning_s: float
    half_period_s: float | None
    initial_turning_m: float | None
    approach_speed_m_s: float | None


def zigzag(
    heading_deg: Floats, rudder_deg: Floats, dt_s: float, *, track_m: tuple[Floats, Floats] | None = None
) -> Zigzag:
    rudder_deg = despiked(rudder_deg)
    orders = rudder_orders(rudder_deg)
    if len(orders) < 2:
        raise CannotEstimate("this is no zig-zag: there is no second execute, for the rudder is never reversed")
    executes, side = [start for start, _, _ in orders], np.sign(orders[0][1])
    heading = denoised(np.unwrap(heading_deg, period=360), within=0.02, most=(executes[1] - executes[0]) / 1.5)
    turned = side * (heading - value_at(heading, executes[0]))
    require_order(rudder_deg, executes[0], orders[0][1], turned)
    check_angle = value_at(turned, executes[1])
    if check_angle < -1:
        raise CannotEstimate(SIGN_REVERSED)
    if check_angle < 1:
        why = f"the heading has changed by {check_angle:.2f}° at the second execute"
        raise CannotEstimate(f"this is no zig-zag: {why}; is it in radians?")
    if len(executes) > 2 and abs(check_angle + value_at(turned, executes[2])) > 0.4 * check_angle:
        raise CannotEstimate(
            f"the rudder is reversed at {check_angle:.1f}° and then at {-value_at(turned, executes[2]):.1f}° on "
            "the other side, so this is no zig-zag about the first heading; is its start missing?"
        )
    window = max(3, round((executes[1] - executes[0]) / 8) | 1)
    rate = savgol_filter(turned, window, 2, deriv=1, delta=dt_s)
    overshoots, rates, previous = [], [], int(executes[0])
    for number, (start, end) in enumerate(zip(executes[1:], [*executes[2:], len(turned)], strict=True)):
        onward = (-1) ** number * turned[int(start) : int(end)]
        # The record may end before the ship has been checked.
        if not len(onward) or onward[-1] > onward.max() - 0.02 * check_angle:
            break
        extreme = int(start) + int(np.argmax(onward))
        overshoots.append(float(onward.max() - (-1) ** number * value_at(turned, start)))
        rates.append(float(((-1) ** number * rate[previous : extreme + 1]).max()))
        previous = extreme
    if not overshoots:
        raise CannotEstimate("the record ends before the ship has been checked after the second execute")
    distance = speed = None
    if track_m:
        ten_degrees = first_reaching(turned, 10, after=executes[0])
        distance = ten_degrees and track_length(*track_m, executes[0], ten_degrees)
        early = executes[0] + (executes[1] - executes[0]) / 4
        speed = track_length(*track_m, executes[0], early) / ((early - executes[0]) * dt_s)
    return Zigzag(
        rudder_deg=float(side * (abs(orders[0][1]) + abs(orders[1][1])) / 2),
        check_angle_deg=check_angle,
        executes_s=tuple(start * dt_s for start in executes),
        overshoots_deg=tuple(overshoots),
        peak_yaw_rates_deg_s=tuple(rates),
        initial_turning_s=(executes[1] - executes[0]) * dt_s,
        half_period_s=(executes[2] - executes[1]) * dt_s if len(executes) > 2 else None,
        initial_turning_m=distance,
        approach_speed_m_s=speed,
    )
