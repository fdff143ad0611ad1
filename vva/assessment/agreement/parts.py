"""Numbers, texts and lists of any kind."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

from vva_analysis.estimate import Estimate

Part = TypeVar("Part")
Kind = Literal["substance", "layout", "wording"]

# Of the quantity's scale: the largest of its estimates and margins.
_RELATIVE = 1e-6
# But no part of a name, such as A90 or AC-1.2.
_NUMBER = re.compile(r"(?<![\w.])(?<!\w-)([+−-]?\d+(?:,\d{3})*)(?:\.(\d+))?(?:e([+−-]?\d{1,3}))?(?![^\W_]|\.\d)")


@dataclass(frozen=True)
class Disagreement:
    """Of `layout` is a table, row, figure or remark that only one of the two has. Only numbers have a `size`."""

    kind: Kind
    place: str
    recorded: object
    found: object
    size: float | None = None

    def explains(self, other: "Disagreement") -> bool:
        """Whether the other, in the same place, is of a kind with this one, which rounding is known to have caused."""
        if self.size is None or other.size is None:
            return self.size == other.size and (self.kind, self.recorded) == (other.kind, other.recorded)
        return other.size <= 10 * self.size

    def __str__(self) -> str:
        return f"{self.place} is recorded as {str(self.recorded)[:120]}, and comes out as {str(self.found)[:120]}"


Found = Iterator[Disagreement]


def each(
    place: str,
    old: Sequence[Part],
    new: Sequence[Part],
    name_of: Callable[[Part], str],
    compare: Callable[[str, Part, Part, float], Found],
    negligible: float,
) -> Found:
    """Pairs the parts by their names. Those left over were renamed, if there are as many on both sides."""
    waiting = defaultdict(list)
    for index, part in enumerate(new):
        waiting[name_of(part)].append(index)
    paired = {index: waiting[name].pop(0) for index, part in enumerate(old) if waiting[name := name_of(part)]}
    left, taken = [index for index in range(len(old)) if index not in paired], set(paired.values())
    spare = [index for index in range(len(new)) if index not in taken]
    if len(left) == len(spare):
        paired |= zip(left, spare, strict=True)
    else:
        yield Disagreement("layout", f"{place}s: their number", len(old), len(new))
    for before, after in paired.items():
        where = f"{place} '{name_of(old[before])}'"
        yield from text(where, name_of(old[before]), name_of(new[after]), negligible)
        yield from compare(where, old[before], new[after], negligible)


def texts(place: str, old: Sequence[str], new: Sequence[str], negligible: float) -> Found:
    if len(old) != len(new):
        yield Disagreement("layout", f"the number of {place}", len(old), len(new))
        return
    for before, after in zip(old, new, strict=True):
        yield from text(place, before, after, negligible)


def text(place: str, old: str, new: str, negligible: float) -> Found:
    """Where the words round them are the same, the numbers must agree to the last digit that both print."""
    if old == new:
        return
    if _NUMBER.sub("#", old) != _NUMBER.sub("#", new):
        yield Disagreement("wording", place, old, new)
        return
    for (before, step), (after, other_step) in zip(_printed(old), _printed(new), strict=True):
        # Both may be roundings of one value. But one more in the last digit is no small matter for a 3 or a 0.4.
        rounding = 0 if step == other_step > 0.05 * abs(after) else 0.505 * (step + other_step)
        if not (size := abs(before - after)) <= max(rounding, tolerance_of([after], negligible)):
            yield Disagreement("substance", place, old, new, size)


def _printed(text: str) -> Iterator[tuple[float, float]]:
    """Each number, and what one in its last digit is worth."""
    for whole, decimals, exponent in _NUMBER.findall(text):
        power = int(exponent.replace("−", "-") or 0)
        digits = whole.replace("−", "-").replace(",", "")
        yield float(f"{digits}.{decimals}0e{power}"), float(f"1e{power - len(decimals)}")


def same(place: str, old: object, new: object) -> Found:
    if old != new:
        yield Disagreement("substance", place, old, new)


def near(place: str, old: float, new: float, tolerance: float) -> Found:
    if not math.isclose(old, new, rel_tol=0, abs_tol=tolerance):
        yield Disagreement("substance", place, old, new, abs(old - new))


def numbers(place: str, old: Sequence[float], new: Sequence[float], tolerance: float) -> Found:
    yield from same(f"{place}, the count of numbers", len(old), len(new))
    for before, after in zip(old, new, strict=False):
        yield from near(place, before, after, tolerance)


def tolerance_of(scale: Sequence[float], negligible: float) -> float:
    return max(_RELATIVE * max(map(abs, scale), default=0), negligible)


def limits(estimate: Estimate | None) -> Sequence[float]:
    return (estimate.value, estimate.low, estimate.high) if estimate else ()
