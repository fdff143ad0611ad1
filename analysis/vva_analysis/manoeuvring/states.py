"""The states that a manoeuvring model is valid for, from a track."""

import numpy as np

from vva_analysis.motions.record import Floats


def kinematics(x_m: Floats, y_m: Floats, heading_deg: Floats, dt_s: float) -> dict[str, Floats]:
    """Speeds in the ship's axes, drift angle and yaw rate."""
    heading = np.unwrap(heading_deg, period=360)
    velocity = np.gradient(x_m + 1j * y_m, dt_s) * np.exp(-1j * np.radians(heading))
    return {
        "surge_m_s": velocity.real,
        "sway_m_s": velocity.imag,
        "drift_deg": -np.degrees(np.angle(velocity)),
        "yaw_rate_deg_s": np.asarray(np.gradient(heading, dt_s)),
    }


def non_dimensional_yaw_rate(rate_deg_s: float, *, length_m: float, speed_m_s: float) -> float:
    """r′ = rL/V (§5.2)."""
    return float(np.radians(rate_deg_s)) * length_m / speed_m_s
