"""Small helpers for the sentences that users read."""

import difflib
import math
import re
from collections.abc import Iterable
from functools import lru_cache

# Control characters could drive a terminal, and direction overrides could make a line read as another.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SYMBOLS = {"-": "", "deg": "°", "deg/s": "°/s", "deg/s^2": "°/s²", "deg/s2": "°/s²", "m/s^2": "m/s²", "m/s2": "m/s²"}


def printable(text: str) -> str:
    """The text with its control characters spelt out."""
    return _CONTROL.sub(lambda found: found.group().encode("unicode_escape").decode(), text)


@lru_cache(maxsize=4096)
def plain_name(text: str) -> str:
    """A name without the differences that people do not mean: case, padding, and spaces or hyphens for underscores."""
    return re.sub(r"[\s_-]+", "_", text.strip().casefold())


def near(word: str, choices: Iterable[str], *, cutoff: float = 0.6) -> str | None:
    spelt = {plain_name(choice): choice for choice in choices}
    found = difflib.get_close_matches(plain_name(word), spelt, n=1, cutoff=cutoff)
    return spelt[found[0]] if found else None


def suggest(word: str, choices: Iterable[str], *, otherwise: str = "") -> str:
    """A hint that names the near spelling, or else the choices."""
    known = list(choices)
    if match := near(word, known):
        return f"did you mean '{match}'?"
    return f"choose from {listing(known, most=20, last='or')}" if known else otherwise


def listing(items: Iterable[str], *, most: int = 6, last: str = "and") -> str:
    words = list(items)
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def unit_symbol(unit: str) -> str:
    return _SYMBOLS.get(unit, unit)


def with_unit(number: str, unit: str) -> str:
    symbol = unit_symbol(unit)
    return f"{number}{symbol}" if symbol.startswith("°") or not symbol else f"{number} {symbol}"


def with_symbol(name: str, unit: str) -> str:
    return f"{name} ({unit_symbol(unit)})" if unit_symbol(unit) not in ("", name) else name


def scientific(value: float, *, digits: int = 3) -> str:
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.{digits}g}").replace("-", "−")


def decimals_for(size: float, *, digits: int = 2) -> int:
    """How many decimals show `size` to this many significant digits."""
    return max(0, digits - 1 - math.floor(math.log10(abs(size)))) if size else digits


def fixed(value: float, decimals: int, *, signed: bool = False) -> str:
    return f"{value:{'+' if signed else ''}z.{decimals}f}".replace("-", "−")


def significant(value: float, digits: int = 2) -> str:
    return fixed(value, min(decimals_for(value, digits=digits), 9))


def fixed_apart(value: float, limit: float, decimals: int) -> tuple[str, str]:
    """A value and its limit, with more decimals where rounding would make them look equal."""
    while decimals < 9 and fixed(value, decimals) == fixed(limit, decimals) and not math.isclose(value, limit):
        decimals += 1
    return fixed(value, decimals), fixed(limit, decimals)


def duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.3g} s"
    return f"{seconds / 60:.3g} min" if seconds < 7200 else f"{seconds / 3600:,.1f} h"
