"""The elemental tests and their indices."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Index:
    """One that is not `judged` is only reported, unless a criterion asks for it. An angle on a circle has a `tolerance`
    of its own, since a share of it would mean nothing. `within` marks what defines the test: runs that differ by more
    than that, in its unit or for a period in percent, are not the same test."""

    title: str
    unit: str = ""
    judged: bool = True
    tolerance: float | None = None
    within: float | None = None


@dataclass(frozen=True)
class ElementalTest:
    """`kind` is that of its runs."""

    name: str
    title: str
    kind: str
    explanation: str
    indices: dict[str, Index]

    def index(self, key: str) -> Index:
        """The key of an index that is found for several channels or frequencies ends in its own name."""
        subject, _, name = key.rpartition(" ")
        index = self.indices[name]
        return Index(f"{subject} {index.title}", index.unit, index.judged, index.tolerance) if subject else index


def size_of(key: str, value: float, drift_floor_deg: float) -> float:
    """What a percentage of this index is a share of. A drift angle can be near zero in a turn that is not small."""
    return max(abs(value), drift_floor_deg if key == "drift_angle_deg" else 0)


MANOEUVRES = ("zigzag", "turning", "stopping")
_PRIME = "r′ is the yaw rate, in rad/s, times the ship's length over her approach speed."
_RUDDER = Index("rudder angle", "deg", judged=False, within=1.5)
_SPEED = Index("approach speed", "m/s", judged=False)
_TURN = {
    "rudder_deg": _RUDDER,
    "approach_speed_m_s": _SPEED,
    "advance_m": Index("advance", "m"),
    "transfer_m": Index("transfer", "m"),
    "tactical_diameter_m": Index("tactical diameter", "m"),
    "steady_radius_m": Index("steady radius", "m"),
    "speed_ratio": Index("steady over approach speed"),
    "drift_angle_deg": Index("drift angle", "deg"),
    "yaw_rate_deg_s": Index("steady yaw rate", "deg/s"),
    "yaw_rate": Index("steady yaw rate r′", judged=False),
}
_DRIFT = {
    "drift_distance_m": Index("drift distance", "m"),
    "drift_direction_deg": Index("drift direction", "deg", tolerance=20),
}
_TURNING = (
    "Advance, transfer and tactical diameter follow the recorded point from the rudder order, in axes along the "
    f"approach heading. The steady values come from a circle fitted to the last turn before any pull-out. {_PRIME}"
)
_WAVE = {
    "period_s": Index("wave period", "s", judged=False, within=5),
    "wave_amplitude_m": Index("wave amplitude", "m", judged=False),
}
_RAO = {
    "rao": Index("RAO"),
    "phase_deg": Index("phase", "deg", tolerance=20),
    "coherence": Index("coherence", judged=False),
}

TESTS = {
    test.name: test
    for test in (
        ElementalTest(
            "roll-decay",
            "Roll decay",
            "roll-decay",
            "The decay starts at its largest swing and ends where it is disturbed. Amplitudes are half the swing "
            "between successive extremes, which removes a drifting heel. Damping depends on amplitude, so period "
            "and damping ratio are compared over a band of amplitudes that every run covers.",
            {
                "period_s": Index("period", "s"),
                "damping_ratio": Index("damping ratio"),
                "linear_damping_ratio": Index("linear damping ratio", judged=False),
                "quadratic_damping": Index("quadratic damping", "1/rad", judged=False),
            },
        ),
        ElementalTest(
            "zigzag",
            "Zig-zag",
            "zigzag",
            "The executes are the moments at which the rudder starts to move. An overshoot is the further change of "
            "heading after the rudder starts to reverse. The half period runs from the second execute to the third. "
            + _PRIME,
            {
                "rudder_deg": _RUDDER,
                "check_angle_deg": Index("heading at the second execute", "deg", judged=False, within=2),
                "approach_speed_m_s": _SPEED,
                "first_overshoot_deg": Index("first overshoot", "deg"),
                "second_overshoot_deg": Index("second overshoot", "deg"),
                "initial_turning_s": Index("time to the second execute", "s"),
                "initial_turning_m": Index("track to 10° of heading", "m", judged=False),
                "half_period_s": Index("half period", "s"),
                "first_yaw_rate_deg_s": Index("first peak yaw rate", "deg/s"),
                "second_yaw_rate_deg_s": Index("second peak yaw rate", "deg/s"),
                "first_yaw_rate": Index("first peak yaw rate r′", judged=False),
                "second_yaw_rate": Index("second peak yaw rate r′", judged=False),
            },
        ),
        ElementalTest("turning", "Turning circle", "turning", _TURNING, _TURN),
        ElementalTest(
            "turning-in-waves",
            "Turning circle in waves",
            "turning-in-waves",
            f"{_TURNING} The drift is how far the circle moves in one turn, and in which direction from the approach "
            "heading.",
            _TURN | _DRIFT,
        ),
        ElementalTest(
            "acceleration",
            "Acceleration from rest",
            "acceleration",
            "Times and distances run from the moment that the ship starts to move, to shares of her final speed.",
            {
                "final_speed_m_s": Index("final speed", "m/s"),
                "time_to_half_s": Index("time to half speed", "s"),
                "time_to_90_s": Index("time to 90% speed", "s"),
                "distance_to_90_m": Index("distance to 90% speed", "m"),
            },
        ),
        ElementalTest(
            "stopping",
            "Stopping",
            "stopping",
            "A stop runs from the moment that the propeller starts to slow or, where that is not recorded, the ship "
            "does.",
            {
                "approach_speed_m_s": _SPEED,
                "stopping_time_s": Index("stopping time", "s"),
                "track_reach_m": Index("track reach", "m"),
                "head_reach_m": Index("head reach", "m"),
                "lateral_deviation_m": Index("lateral deviation", "m", judged=False),
            },
        ),
        ElementalTest(
            "regular-rao",
            "RAO in regular waves",
            "regular-waves",
            "First harmonics are taken over the six wave periods in which the responses are steadiest. The response "
            "amplitude operator (RAO) is for a metre of wave amplitude, and phase is the lead of the response.",
            _WAVE | _RAO,
        ),
        ElementalTest(
            "irregular-rao",
            "RAO in irregular waves",
            "irregular",
            "The response amplitude operator (RAO) is the cross spectrum over the wave spectrum, for a metre of wave "
            "amplitude. It is compared at the five frequencies of encounter that divide the energy of the model test's "
            "waves equally, wherever the model test's coherence is at least 0.7.",
            _RAO,
        ),
    )
}
