"""For those who must rely on a project: is it sound, what does it cover, and is vva itself sound?"""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

from vva.process import verification
from vva.process.covering import Answer, Query, coverage
from vva.process.packages import unpacked
from vva.process.packages import write_package as write_package
from vva.process.signing import sound_record
from vva.project.database import Project
from vva.project.definition import Condition
from vva.project.validation import at, validated
from vva.support.errors import VvaError

if TYPE_CHECKING:
    from vva.selfcheck.report import Qualification


def verify(subject: Project | Path, **options: Any) -> verification.Verdict:
    """Of a project, or of the package at this path."""
    with nullcontext(subject) if isinstance(subject, Project) else unpacked(subject) as project:
        return verification.verify(project, **options)


def covers(project: Project, condition: str, values: Mapping[str, object], **asked: Any) -> list[Answer]:
    """A `condition` of the project's is named, or else the `values` of one. The rest is `asked` as in a `Query`."""
    stated = {key: value for key, value in values.items() if value not in (None, "")}
    if bool(condition) == bool(stated.keys() - {"vessel"}):
        hint = "for values, use --speed, --heading, --wave-height and --period"
        raise VvaError("--condition", "give either a condition's id or its values", hint)
    place = validated(Condition, {"id": condition or "asked"} | stated, at("the condition"))
    return coverage(sound_record(project), Query(condition=place, by_id=bool(condition), **asked))


def self_check(out: Path, *, trials: int, progress: Callable[[str], None]) -> "Qualification":
    from vva.selfcheck.report import self_check

    return self_check(out, trials=trials, progress=progress)
