"""The kinds of run, and the channels that each brings with it whether or not the project declares them."""

from dataclasses import dataclass
from typing import Literal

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
}
# These are judged by their statistics, so they alone are screened for what would distort those.
STATISTICAL = ("irregular", "campaign")
IN_WAVES = (*STATISTICAL, "turning-in-waves", "regular-waves", "integrity")
# The `upset` of a stored run that ends in one.
CAPSIZES = "the ship capsizes"
