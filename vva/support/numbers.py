"""Numbers as people and programs write them: decimal commas, grouped thousands, Fortran exponents."""

import re
from collections.abc import Iterable

_SPACES = " \u00a0\u202f\u2009'’"
_TIDY = str.maketrans({"−": "-", "–": "-", "D": "e", "d": "e", "E": "e"})
_PLAIN = re.compile(r"[+-]?(\d+[.,]\d+|\d+\.?|[.,]\d+)(e[+-]?\d+)?", re.ASCII)
# Fortran leaves out the letter when an exponent has three digits.
_BARE_EXPONENT = re.compile(r"([+-]?\d*\.\d+)([+-]\d{3})", re.ASCII)
_GROUPED = re.compile(rf"[+-]?[1-9]\d{{0,2}}(?P<group>[.,{_SPACES}])\d{{3}}((?P=group)\d{{3}})*((?P<mark>[.,])\d+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def is_number(text: str) -> bool:
    if _PLAIN.fullmatch(text):
        return True
    text = text.strip().translate(_TIDY)
    return bool(_PLAIN.fullmatch(text) or _BARE_EXPONENT.fullmatch(text) or _grouped(text))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that most of these cells show beyond doubt, if any does. 1,234 could be either."""
    votes = {".": 0, ",": 0}
    cells = list(cells)
    contested = "," in "".join(cells)
    for cell in cells:
        text = cell.strip().translate(_TIDY)
        if _AMBIGUOUS.fullmatch(text):
            continue
        if grouped := _grouped(text):
            mark = grouped["mark"]
        else:
            mark = next((m for m in votes if m in text), None) if _PLAIN.fullmatch(text) else None
        if mark:
            votes[mark] += 1
            if mark == "." and not contested:
                break
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def parse_number(cell: str, *, mark: str | None = None) -> float:
    """`mark` is the decimal mark of the numbers around this one. Raises ValueError with a reason for the user."""
    text = cell.strip().translate(_TIDY)
    if _AMBIGUOUS.fullmatch(text) and text[-4] != (mark or "."):
        raise ValueError(f"'{cell}' could be {text.replace(',', '.')} or {re.sub('[.,]', '', text)}")
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if bare := _BARE_EXPONENT.fullmatch(text):
        return float(f"{bare[1]}e{bare[2]}")
    if grouped := _grouped(text):
        return float(text.replace(grouped["group"], "").replace(",", "."))
    raise ValueError(f"'{cell[:40]}' is not a number")


def _grouped(text: str) -> re.Match[str] | None:
    found = _GROUPED.fullmatch(text)
    return found if found and found["group"] != found["mark"] else None
