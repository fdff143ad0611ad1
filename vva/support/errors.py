"""The one error that a user should ever see: where, why, and what to do."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

from vva.support.grouping import grouped
from vva.support.words import listing

# A word with a digit in it, or a file's name.
_PARTICULAR = re.compile(r"\S*(\d|\.\w)\S*")


@dataclass(frozen=True)
class Problem:
    where: str
    why: str
    hint: str = ""

    def __str__(self) -> str:
        head = f"{self.where}: {self.why}" if self.where else self.why
        return f"{head}\n  hint: {self.hint}" if self.hint else head


class VvaError(Exception):
    """Bad input or a refused action. Whatever raises it has left the project unchanged."""

    def __init__(self, where: object, why: str, hint: str = "") -> None:
        super().__init__(str(where), why, hint)
        self.problems = [Problem(str(where), why, hint)]

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        listed = list(dict.fromkeys(problems))
        error = cls(listed[0].where, listed[0].why, listed[0].hint)
        error.problems = listed
        return error

    def __reduce__(self) -> tuple[Any, ...]:
        """So that it comes back whole from a worker."""
        return self.of, (self.problems,)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class VvaWarning(UserWarning):
    """In the library, what the command line would print as a warning."""


def summarised(problems: Iterable[Problem]) -> list[Problem]:
    """Many that differ only in their place, their numbers and the files that they name are told once."""
    alike = grouped(dict.fromkeys(problems), lambda problem: _PARTICULAR.sub("", f"{problem.why} {problem.hint}"))
    told = []
    for first, *others in alike.values():
        places = listing((problem.where.partition(" (named at")[0] for problem in others), most=10)
        more = replace(first, why=f"{first.why}. So too in {len(others):,} more: {places}")
        told += [more] if len(others) >= 3 else [first, *others]
    return told


def refuse(problems: Iterable[Problem]) -> None:
    """Raise all of `problems` at once, if there are any."""
    if listed := list(problems):
        raise VvaError.of(listed)
