"""What every analysis of loose files returns. A family keeps its own in its module `analyses`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from vva.assessment.result import Table
from vva.support.errors import VvaError
from vva_analysis.estimate import CannotEstimate


@dataclass(frozen=True)
class Analysis:
    """`data` is for JSON; the tables and the finding say the same to a reader."""

    data: dict[str, Any]
    tables: Sequence[Table]
    warnings: Sequence[str] = ()
    finding: str = ""


@contextmanager
def explained(where: object, hint: str = "check the files, and the mapping of their columns") -> Iterator[None]:
    try:
        yield
    except CannotEstimate as error:
        raise VvaError(where, str(error), hint) from None
