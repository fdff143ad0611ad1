"""The kinds of run, the channels that each brings whether or not the project declares them, and variants of a run."""

import re
from dataclasses import dataclass
from typing import Literal

from vva.support.numbers import parse_number

Kind = Literal[
    "irregular",
    "campaign",
    "roll-decay",
    "zigzag",
    "turning",
    "turning-in-waves",
    "acceleration",
    "stopping",
    "regular-waves",
    "integrity",
    "step-response",
    "wave-group",
    "forced-roll",
    "oscillation-sweep",
    "surf-riding-sweep",
]

# The units in which analyses take these channels.
STANDARD_UNITS = {
    "roll": "deg",
    "heading": "deg",
    "rudder": "deg",
    "x": "m",
    "y": "m",
    "speed": "kn",
    "rpm": "rpm",
    "wave": "m",
    "response": "",
    "moment": "",
}


@dataclass(frozen=True)
class KindChannels:
    """`response` is the channel by which one run is told from another, if it is not the critical ones."""

    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    response: str = ""


_TURN = KindChannels(("heading", "rudder", "x", "y"), ("speed", "rpm", "roll"), "heading")
KINDS: dict[str, KindChannels] = {
    "irregular": KindChannels(),
    "campaign": KindChannels(),
    "roll-decay": KindChannels(("roll",), (), "roll"),
    "zigzag": KindChannels(("heading", "rudder"), ("x", "y", "speed", "rpm", "roll"), "heading"),
    "turning": _TURN,
    "turning-in-waves": _TURN,
    "acceleration": KindChannels(("speed",), ("rpm",), "speed"),
    "stopping": KindChannels(("speed",), ("rpm", "x", "y", "heading", "rudder"), "speed"),
    "regular-waves": KindChannels(("wave",)),
    "integrity": KindChannels(("roll",), ("heading",), "roll"),
    "step-response": KindChannels(("response",), (), "response"),
    "wave-group": KindChannels(("wave", "roll"), (), "roll"),
    "forced-roll": KindChannels(("roll",), ("moment", "wave"), "roll"),
    "oscillation-sweep": KindChannels((), ("heading", "roll", "rudder", "response")),
    "surf-riding-sweep": KindChannels(("speed",), ("rpm", "roll"), "speed"),
}
# These are judged by their statistics, so they alone are screened for what would distort those.
STATISTICAL = ("irregular", "campaign")
IN_WAVES = (*STATISTICAL, "turning-in-waves", "regular-waves", "integrity", "wave-group", "surf-riding-sweep")
# Each run of these states its control parameter as its variant.
SWEEPS = ("oscillation-sweep", "surf-riding-sweep")
# The `upset` of a stored run that ends in one.
CAPSIZES = "the ship capsizes"
RUNS_AWAY = "the motion runs away at the end"
NO_MOTION = "it has no motion"


STEP = "step"


def control_of(variant: str) -> float | None:
    """Of `control=1.5`, the value at which a run of a sweep was made."""
    found = re.fullmatch(r"control\s*=\s*([^%;]+)", variant.strip(), re.IGNORECASE)
    return parse_number(found[1]) if found else None


def parse_variant(text: str) -> dict[str, float]:
    """Of `step=2`, the step in seconds. Of `Nr=+10%;Yv=-3%`, each parameter's change as a share of its value.

    The control of a sweep is no change to a simulation, and a model test has one too.
    """
    if control_of(text) is not None:
        return {}
    changes = {}
    for part in filter(None, map(str.strip, text.split(";"))):
        found = re.fullmatch(r"([^=]+?)\s*=\s*([^%]+?)\s*(%?)", part)
        is_step = found is not None and found[1].casefold() == STEP
        if not found or bool(found[3]) == is_step:
            forms = "a step in seconds, as in step=2, nor a change, as in Nr=+10%, nor a sweep's, as in control=1.5"
            raise ValueError(f"'{part}' is neither {forms}")
        changes[STEP if is_step else found[1]] = parse_number(found[2]) / (1 if is_step else 100)
    if STEP in changes and (len(changes) > 1 or changes[STEP] <= 0):
        raise ValueError("a step is positive, and is varied on its own")
    return changes
