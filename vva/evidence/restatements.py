"""Recognising a ready statistic by its number, however it is rounded and whatever its table is called."""

import math
from collections.abc import Iterable
from decimal import Decimal

from vva.project.tables import EvidenceRow, ReadyStatistic

_TELLING_DIGITS = 5


def restates(new: EvidenceRow, old: EvidenceRow) -> bool:
    """The same value, but for rounding."""
    if not (isinstance(new, ReadyStatistic) and isinstance(old, ReadyStatistic)):
        return False
    last_place = max(min(_exponent(number) for number in (row.value, row.low, row.high)) for row in (new, old))
    rounding = min(0.5001 * 10.0**last_place, 0.01 * abs(old.value))
    return math.isclose(new.value, old.value, rel_tol=1e-3, abs_tol=rounding)


def is_near(new: EvidenceRow, old: EvidenceRow) -> bool:
    """As an erratum would be."""
    if not (isinstance(new, ReadyStatistic) and isinstance(old, ReadyStatistic)):
        return False
    return math.isclose(new.value, old.value, rel_tol=0.05)


def are_no_coincidence(rows: Iterable[EvidenceRow]) -> bool:
    """Of statistics that are also held elsewhere. The first two digits of each may well agree by chance."""
    values = {row.value for row in rows if isinstance(row, ReadyStatistic) and row.statistic != "mean"}
    digits = (len(Decimal(f"{value:.6g}").normalize().as_tuple().digits) for value in values)
    return sum(max(0, count - 2) for count in digits) >= _TELLING_DIGITS


def _exponent(number: float) -> int:
    return min(0, int(Decimal(f"{number:.12g}").normalize().as_tuple().exponent))
