"""The one error that a user should ever see: where, why, and what to do."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self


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


def refuse(problems: Iterable[Problem]) -> None:
    """Raise all of `problems` at once, if there are any."""
    if listed := list(problems):
        raise VvaError.of(listed)
