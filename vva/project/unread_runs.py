"""The runs of a large project, read only if they are asked for."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from sqlmodel import col, select

from vva.project.database import Project, reading
from vva.project.tables import Run


class UnreadRuns(Sequence[Run]):
    """The first `count`. They are as they stand when they are read, which is good enough for showing them."""

    def __init__(self, project: Project, count: int) -> None:
        self._project, self._count = project, count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        return self._all[index]

    def __iter__(self) -> Iterator[Run]:
        return iter(self._all)

    def of_condition(self, condition: str) -> list[Run]:
        return self._where(col(Run.condition) == condition)

    def latest(self, most: int) -> list[Run]:
        return self._where(col(Run.id) > self._count - most)

    @cached_property
    def _all(self) -> list[Run]:
        return self._where()

    def _where(self, *tests: Any) -> list[Run]:
        with reading(self._project) as session:
            return list(session.exec(select(Run).where(col(Run.id) <= self._count, *tests).order_by(col(Run.id))))
