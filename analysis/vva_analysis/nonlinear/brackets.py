"""The value at which a behaviour sets in, as far as runs on either side of it can tell."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

# A run's value of the parameter, and whether it shows the behaviour. None if that cannot be told.
Point = tuple[float, bool | None]


@dataclass(frozen=True)
class Bracket:
    """A limit is infinite where no run lies on that side."""

    low: float
    high: float

    @property
    def is_closed(self) -> bool:
        return math.isfinite(self.low) and math.isfinite(self.high)


def rises(points: Sequence[Point]) -> bool | None:
    """Whether the behaviour belongs to the higher values. None unless there are runs with and without it."""
    shown, absent = ([value for value, state in points if state is wanted] for wanted in (True, False))
    return sum(shown) / len(shown) >= sum(absent) / len(absent) if shown and absent else None


def bracket(points: Sequence[Point], *, rising: bool = True, coexisting: bool = False) -> Bracket:
    """It spans every run that is undecided or out of order.

    Where the behaviour can be `coexisting` with its absence before the onset, only the last run without it counts.
    """
    if not rising:
        mirrored = bracket([(-value, state) for value, state in points], coexisting=coexisting)
        return Bracket(-mirrored.high, -mirrored.low)
    first = min((value for value, state in points if state is not False), default=math.inf)
    last = max((value for value, state in points if state is not True), default=-math.inf)
    before = (value for value, state in points if state is False and (coexisting or value < first))
    beyond = (value for value, _ in points if value > last)
    return Bracket(max(before, default=-math.inf), min(beyond, default=math.inf))


def bracket_difference(*, simulation: Bracket, model: Bracket) -> Bracket:
    """Every difference that the two allow."""
    return Bracket(simulation.low - model.high, simulation.high - model.low)
