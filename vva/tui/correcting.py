"""The forms by which the record is corrected. Each calls what its command calls."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from vva.api import corrections
from vva.api.corrections import TOPICS, Corrected, Only, Target
from vva.api.forms import Field, Values
from vva.api.shapes import Project
from vva.support.errors import VvaError
from vva.support.words import listing
from vva.tui.flows import through_form
from vva.tui.messages import ENTRY, RUN
from vva.tui.session import Session
from vva.tui.text import bullets, stacked

_REASON = Field("reason", "Reason", lines=True)
_SOURCES = (("", "As it is"), ("model", "Model test"), ("simulation", "Simulation"))


@dataclass(frozen=True)
class Correction:
    title: str
    fields: tuple[Field, ...]
    make: Callable[[Project, Values], Corrected[Any]]


def of_runs(runs: str = "") -> Iterator[Correction]:
    """Of those that are named, or else of those that will be."""
    which = f"{runs.capitalize() or 'Runs'}: "
    named = Field("runs", "Runs or results, by number or file, with commas between", runs.removeprefix(RUN))
    where = (
        Field("condition", "To condition"),
        Field("source", "Source", choices=_SOURCES),
        Field("version", "Code version"),
    )
    yield Correction(f"{which}Move to another condition, source or version", (named, *where, _REASON), _move)
    yield Correction(f"{which}Exclude, for a reason", (named, _REASON), _exclude)
    yield Correction(f"{which}Restore what was excluded", (named,), _restore)
    topics = (
        ("", "Any question on these; without runs, a changed description"),
        *((t, w.capitalize()) for t, w in TOPICS.items()),
    )
    asked = named, Field("condition", "Only in condition"), Field("about", "Question", choices=topics), _REASON
    yield Correction(f"{which}Answer an open question: it is right as it is filed", asked, _confirm)


def of_names() -> Iterator[Correction]:
    fields = Field("old", "Present name"), Field("new", "New name"), Field("reason", "Reason, if any")
    for what in ("condition", "channel"):
        yield Correction(f"Rename a {what}", fields, _renaming(what))


def of_entry(entry: str = "") -> Correction:
    number = Field("entry", "Its number in the log", entry.removeprefix(ENTRY))
    return Correction(f"Undo {entry or 'an entry of the log'}", (number, _REASON), _undo)


async def correct(session: Session, correction: Correction) -> None:
    async def handle(_: Sequence[Field], values: Values) -> bool:
        given = {key: value.strip() for key, value in values.items()}
        made = await session.jobs.run("Correcting", lambda _: correction.make(session.project, given))
        after, done = made.consequences, f"Recorded as entry {made.entry} of the log."
        if after.warnings:
            stale = [f"Now stale: {listing(after.stale, most=12)}."] if after.stale else []
            await session.show(done, stacked([bullets([*after.warnings, *stale])]))
        else:
            session.say(done)
        return True

    await through_form(session, correction.title, lambda: correction.fields, "Record", handle)


def _references(values: Values, *, needed: bool = True) -> list[str]:
    references = [part.strip() for part in values["runs"].split(",") if part.strip()]
    if needed and not references:
        raise VvaError("", "no run is named", "give its number in the first field")
    return references


def _move(project: Project, values: Values) -> Corrected[Any]:
    target = Target(values["condition"], values["source"], values["version"])
    return corrections.move(project, _references(values), target, values["reason"], Only())


def _exclude(project: Project, values: Values) -> Corrected[Any]:
    return corrections.exclude(project, _references(values), values["reason"], Only())


def _restore(project: Project, values: Values) -> Corrected[Any]:
    return corrections.restore(project, _references(values), Only())


def _confirm(project: Project, values: Values) -> Corrected[Any]:
    references = _references(values, needed=False)
    return corrections.confirm(project, references, values["reason"], Only(values["condition"]), values["about"])


def _renaming(what: str) -> Callable[[Project, Values], Corrected[Any]]:
    return lambda project, values: corrections.rename(project, what, values["old"], values["new"], values["reason"])


def _undo(project: Project, values: Values) -> Corrected[Any]:
    if not values["entry"].isdecimal():
        raise VvaError("", "the entry is not a number", "the tab Log lists them")
    return corrections.undo(project, int(values["entry"]), values["reason"])
