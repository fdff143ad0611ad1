"""Units of ship motions and loads: conversion, dimensions and Froude scaling.

Angle is a dimension of its own here, so that degrees cannot pass for a ratio.
"""

import math
import re
from dataclasses import dataclass
from functools import cache

KNOT = 1852 / 3600
GRAVITY = 9.80665


@dataclass(frozen=True)
class Unit:
    """`size` in SI units and radians; `dimension` as powers of length, mass, time and angle."""

    size: float
    dimension: tuple[int, ...]

    @property
    def is_angle(self) -> bool:
        return self.dimension == (0, 0, 0, 1)

    def froude_factor(self, scale: float, *, density_ratio: float = 1.0) -> float:
        """What turns a model-scale value into full scale."""
        length, mass, time, _ = self.dimension
        return float(scale ** (length + 3 * mass + time / 2) * density_ratio**mass)


_LENGTH, _MASS, _TIME, _ANGLE = (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)
_FORCE, _MOMENT, _PRESSURE, _POWER = (1, 1, -2, 0), (2, 1, -2, 0), (-1, 1, -2, 0), (2, 1, -3, 0)
_TABLE: list[tuple[str, float, tuple[int, ...]]] = [
    ("- 1 none nondim dimensionless", 1, (0, 0, 0, 0)),
    ("% percent", 0.01, (0, 0, 0, 0)),
    ("m metre metres meter meters", 1, _LENGTH),
    ("cm", 0.01, _LENGTH),
    ("mm", 0.001, _LENGTH),
    ("km", 1000, _LENGTH),
    ("ft foot feet", 0.3048, _LENGTH),
    ("in inch inches", 0.0254, _LENGTH),
    ("s sec secs second seconds", 1, _TIME),
    ("ms msec milliseconds", 0.001, _TIME),
    ("us µs μs microseconds", 1e-6, _TIME),
    ("min minute minutes", 60, _TIME),
    ("h hr hour hours", 3600, _TIME),
    ("day days", 86400, _TIME),
    ("hz", 1, (0, 0, -1, 0)),
    ("rad radian radians", 1, _ANGLE),
    ("mrad", 0.001, _ANGLE),
    ("deg degs degree degrees grad ° º", math.pi / 180, _ANGLE),
    ("rpm", math.tau / 60, (0, 0, -1, 1)),
    ("rps", math.tau, (0, 0, -1, 1)),
    ("kn kt kts knot knots", KNOT, (1, 0, -1, 0)),
    ("g", GRAVITY, (1, 0, -2, 0)),
    ("kg", 1, _MASS),
    ("t tonne tonnes", 1000, _MASS),
    ("N newton newtons", 1, _FORCE),
    ("kN", 1e3, _FORCE),
    ("MN", 1e6, _FORCE),
    ("Nm", 1, _MOMENT),
    ("kNm", 1e3, _MOMENT),
    ("MNm", 1e6, _MOMENT),
    ("pa", 1, _PRESSURE),
    ("kpa", 1e3, _PRESSURE),
    ("bar", 1e5, _PRESSURE),
    ("w", 1, _POWER),
    ("kw", 1e3, _POWER),
]
# Lower-case names match in any case. The others match only as spelt, which keeps kN apart from kn.
_UNITS = {name: Unit(size, dimension) for names, size, dimension in _TABLE for name in names.split()}
_FACTOR = re.compile(r"([^\d^-]+?)\^?(-?\d)?")


@cache
def parse_unit(text: str) -> Unit | None:
    """Reads m/s^2, m/s2, m/sec², m s-2, kN·m and the like. None for a unit it does not know."""
    text = text.strip().translate(str.maketrans("²³⁻¹", "23-1")).replace("**", "^")
    if known := _named(text):
        return known
    size, dimension = 1.0, [0, 0, 0, 0]
    for index, part in enumerate(text.split("/")):
        for factor in re.split(r"[\s·*.]+|-(?!\d)", part.strip()):
            found = _FACTOR.fullmatch(factor)
            unit = _named(found[1] if found else factor)
            if unit is None:
                return None
            power = (int(found[2] or 1) if found else 1) * (-1 if index else 1)
            size *= unit.size**power
            dimension = [total + power * base for total, base in zip(dimension, unit.dimension, strict=True)]
    return Unit(size, tuple(dimension))


def conversion_factor(source: str, target: str) -> float | None:
    """None where the two are not the same kind of quantity. An unknown unit converts only to itself."""
    given, wanted = parse_unit(source), parse_unit(target)
    if given is None or wanted is None:
        return 1.0 if source.strip().casefold() == target.strip().casefold() else None
    return given.size / wanted.size if given.dimension == wanted.dimension else None


def _named(name: str) -> Unit | None:
    return _UNITS.get(name) or _UNITS.get(name.lower())
