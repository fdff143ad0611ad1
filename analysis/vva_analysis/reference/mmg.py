"""A manoeuvring model with three degrees of freedom, by the MMG standard method (Yasukawa and Yoshimura 2015).

The origin is midship. Positive rudder turns the ship to starboard, which is the side of increasing heading and y.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from vva_analysis.motions.record import Floats

APPROACH_S = 20.0


@dataclass(frozen=True, kw_only=True)
class MmgShip:
    """Lengths are those of the model on which `coefficients` were measured; it is sailed `scale` times as large.

    Forces are made non-dimensional by ρLdU²/2, and positions by L. The keys are the paper's symbols, in lower case.
    """

    scale: float
    length_m: float
    draught_m: float
    volume_m3: float
    centre_of_gravity_m: float
    yaw_gyradius: float
    propeller_diameter_m: float
    rudder_height_m: float
    rudder_area_m2: float
    rudder_rate_deg_s: float
    coefficients: Mapping[str, float]


def manoeuvre(
    ship: MmgShip,
    *,
    speed_m_s: float,
    rudder_deg: float,
    check_deg: float | None = None,
    duration_s: float,
    dt_s: float,
) -> dict[str, Floats]:
    """A turning circle, or with `check_deg` a zig-zag, at full scale and constant revolutions, after a straight
    approach.
    """
    speed_scale = math.sqrt(ship.scale)
    speed = speed_m_s / speed_scale
    bracket = 0.1 * speed, 100 * speed / ship.propeller_diameter_m
    revolutions = brentq(lambda n: _rates(ship, np.array([speed, 0, 0, 0, 0, 0]), 0.0, n)[0], *bracket)
    state, rudder, order, rows = np.array([speed, 0, 0, 0, 0, 0.0]), 0.0, 0.0, []
    for step in range(round(duration_s / dt_s) + 1):
        heading = math.degrees(state[5])
        x_m, y_m = state[3] * ship.scale, state[4] * ship.scale
        rows.append((step * dt_s, x_m, y_m, heading, rudder, 60 * revolutions / speed_scale))
        if step * dt_s >= APPROACH_S - 1e-9 and not order:
            order = rudder_deg
        if check_deg and order and heading * math.copysign(1, order) >= check_deg:
            order = -order
        reach = ship.rudder_rate_deg_s * dt_s
        angles = [rudder + max(-share * reach, min(share * reach, order - rudder)) for share in (0, 0.5, 1)]
        state = runge_kutta(
            lambda at, stage, a=angles: _rates(ship, at, math.radians(a[stage]), revolutions), state, dt_s / speed_scale
        )
        rudder = angles[2]
    return dict(zip(("time", "x", "y", "heading", "rudder", "rpm"), np.array(rows).T, strict=True))


def runge_kutta(rates: Callable[..., Floats], state: Floats, dt_s: float) -> Floats:
    """One step of fourth order. `rates` takes a state and the stage: 0, 1 or 2 for the step's start, middle and end."""
    first = rates(state, 0)
    second = rates(state + dt_s / 2 * first, 1)
    third = rates(state + dt_s / 2 * second, 1)
    return np.asarray(state + dt_s / 6 * (first + 2 * second + 2 * third + rates(state + dt_s * third, 2)))


def _rates(ship: MmgShip, state: Floats, rudder: float, revolutions: float) -> Floats:
    """Of u, v, r, x, y and heading. Every force and mass is divided by the water's density."""
    u, v, r, _, _, heading = map(float, state)
    c, length, centre, mass = ship.coefficients, ship.length_m, ship.centre_of_gravity_m, ship.volume_m3
    surge, sway, yaw = _forces(ship, u, v, r, rudder, revolutions)
    added = length**2 * ship.draught_m / 2
    along, across = mass + c["mx"] * added, mass + c["my"] * added
    inertia = mass * ((ship.yaw_gyradius * length) ** 2 + centre**2) + c["jz"] * added * length**2
    sway, yaw, coupling = sway - along * u * r, yaw - centre * mass * u * r, centre * mass
    determinant = across * inertia - coupling**2
    return np.array(
        [
            (surge + across * v * r + coupling * r**2) / along,
            (inertia * sway - coupling * yaw) / determinant,
            (across * yaw - coupling * sway) / determinant,
            u * math.cos(heading) - v * math.sin(heading),
            u * math.sin(heading) + v * math.cos(heading),
            r,
        ]
    )


def _forces(
    ship: MmgShip, u: float, sway: float, rate: float, rudder: float, revolutions: float
) -> tuple[float, float, float]:
    c, length, diameter = ship.coefficients, ship.length_m, ship.propeller_diameter_m
    speed, drift = math.hypot(u, sway), math.atan2(-sway, u)
    v, r, pressure = sway / speed, rate * length / speed, length * ship.draught_m * speed**2 / 2
    terms = {"v": v, "r": r, "vvv": v**3, "vvr": v * v * r, "vrr": v * r * r, "rrr": r**3}
    hull_x = -c["r0"] + c["xvv"] * v * v + c["xvr"] * v * r + c["xrr"] * r * r + c["xvvvv"] * v**4
    hull_y, hull_n = (sum(c[force + name] * term for name, term in terms.items()) for force in "yn")

    inflow = u * (1 - c["wp0"] * math.exp(-4 * (drift - c["xp"] * r) ** 2))
    advance = inflow / (revolutions * diameter)
    thrust = c["k0"] + c["k1"] * advance + c["k2"] * advance**2

    covered, at_rudder = diameter / ship.rudder_height_m, drift - c["lr"] * r
    race = 1 + c["kappa"] * (math.sqrt(max(0, 1 + 8 * thrust / (math.pi * advance**2))) - 1)
    along = c["epsilon"] * inflow * math.sqrt(covered * race**2 + 1 - covered)
    across = speed * at_rudder * c["gamma_plus" if at_rudder > 0 else "gamma_minus"]
    attack = rudder - math.atan2(across, along)
    normal = ship.rudder_area_m2 / 2 * (along**2 + across**2) * c["f_alpha"] * math.sin(attack)
    return (
        pressure * hull_x
        + (1 - c["tp"]) * revolutions**2 * diameter**4 * thrust
        - (1 - c["tr"]) * normal * math.sin(rudder),
        pressure * hull_y - (1 + c["ah"]) * normal * math.cos(rudder),
        length * (pressure * hull_n - (c["xr"] + c["ah"] * c["xh"]) * normal * math.cos(rudder)),
    )
