"""The editions of the methods: all that one differs in from another, as named settings in one table.

The default of every setting is that of edition 1, and never changes. A better method is a new setting, whose default
keeps the old one, and a line here that turns it on. A released edition is never edited.
"""

from dataclasses import dataclass

from vva import __version__
from vva.support.errors import VvaError


@dataclass(frozen=True)
class NewDefault:
    """Of a threshold, or of a setting of the named `check`. What a project states for itself overrules it."""

    setting: str
    value: object
    why: str
    check: str | None = None

    def __str__(self) -> str:
        value = f"{self.value:g}" if isinstance(self.value, float) else self.value
        return f"{self.check or ''} {self.setting}: {value}".strip()


@dataclass(frozen=True)
class Edition:
    """`since` is the first vva that has it, and `defaults` are what it changes in the edition before."""

    since: str
    defaults: tuple[NewDefault, ...] = ()


_ENOUGH_EXPOSURE = (
    "A simulation with less exposure than the model test cannot pass. Its wider interval would let a "
    "biased code through. Ready statistics that state no exposure are not tested for this."
)
_TUNING = "A manoeuvring model leaves a reservation unless a manoeuvre is known to have been withheld from its tuning."
_DRIFT = "An error in the drift angle is a share of at least 5°, so that an angle near zero cannot decide."
_OF_TIERS = (
    (
        "limits",
        "exact",
        "EPOT and split-time take an exact upper limit. The ITTC's is too often below the truth.",
    ),
    ("decorrelation_by", "steady", "The decorrelation time is found so that the sampling rate does not move it."),
    ("justify_short_data", True, "Data sets of under 40 hours pass only with a stated justification."),
    ("reserve_level", True, "An extrapolation that is validated short of the physical limit leaves a reservation."),
)
_SECOND = (
    NewDefault("minimum_exposure_percent", 95.0, _ENOUGH_EXPOSURE),
    NewDefault("bar_repeats", True, "A record that repeats itself cannot pass, since its intervals are too narrow."),
    NewDefault("verify_sea", True, "Where the wave is recorded, a sea that is not the ordered one cannot pass."),
    NewDefault("intervals", "adaptive", "Intervals on σ and A90 are wider for a motion with a long memory or bursts."),
    NewDefault(
        "box_1_upper_limit", "reserve", "A pass on Box 1 alone leaves a reservation if σ's upper limit is not small."
    ),
    NewDefault("by_loading", True, "The code criteria are applied to each loading too, as they are to each sea state."),
    NewDefault(
        "reserve_conditions", True, "A comparison that passes leaves a reservation for any condition that does not."
    ),
    NewDefault("judge_takes_part", True, "Only a participant's judgement of an attachment can pass.", "attachment"),
    *(NewDefault(setting, value, why, "extrapolation-tiers") for setting, value, why in _OF_TIERS),
    *(
        NewDefault("reserve_tuning", True, _TUNING, check)
        for check in ("turning", "zigzag", "stopping", "manoeuvring-errors", "manoeuvring-documentation")
    ),
    *(
        NewDefault("drift_floor_deg", 5.0, _DRIFT, check)
        for check in ("turning", "turning-in-waves", "manoeuvring-errors", "convergence", "sensitivity")
    ),
)
EDITIONS = {1: Edition("0.1.0"), 2: Edition("0.2.0", _SECOND)}


def latest_edition() -> int:
    return max(EDITIONS)


def require_edition(number: int) -> None:
    if number not in EDITIONS:
        why = f"its methods are those of edition {number}, and vva {__version__} has editions up to {latest_edition()}"
        raise VvaError("the project", why, "open it with the newer vva that adopted them")


def new_defaults(*, after: int = 1, until: int) -> list[NewDefault]:
    """In the order of their editions."""
    require_edition(until)
    return [new for number, edition in EDITIONS.items() if after < number <= until for new in edition.defaults]


def defaults_of(edition: int, check: str | None = None) -> dict[str, object]:
    """Those that differ from edition 1's: of the thresholds, or of one check's settings."""
    return {new.setting: new.value for new in new_defaults(until=edition) if new.check == check}
