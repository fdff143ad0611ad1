"""Evidence produced elsewhere: a file, known by its hash, and a named person's judgement of it."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import model_validator

from vva.assessment.check import Check, Context, Gap
from vva.assessment.result import Cell, CheckResult, Method, Plot, PlotFigure, Series, Table
from vva.project.acts import ROLE_NAMES
from vva.project.fields import Entry, Keyword, Text
from vva.project.stored_files import attachment_path, has_attachment
from vva.support.errors import Problem
from vva.support.words import plain_name, with_symbol

_EXPLANATION = (
    "Evidence produced elsewhere is attached to the project as a file, with the judgement of a named person or body "
    "and the grounds for it. The file's SHA-256 hash ties the judgement to that content. Without both file and "
    "judgement the criterion is not assessed, nor once the code version differs from the one that was judged."
)


class Settings(Entry):
    file: Text = ""
    sha256: Text = ""
    judgement: Annotated[Literal["pass", "fail", "review"], Keyword] | None = None
    judged_by: Text = ""
    rationale: Text = ""
    code_version: Text = ""
    plot: bool = False
    judged_sha256: Text = ""
    judged_for: Text = ""
    judge_takes_part: bool = False

    @model_validator(mode="after")
    def _accountable(self) -> Self:
        if self.judgement and not (self.judged_by and self.rationale):
            raise ValueError("a judgement needs judged_by and rationale, so that someone answers for it")
        return self


def _is_intact(context: Context[Settings]) -> bool:
    return has_attachment(context.state.project, context.settings.sha256, context.settings.file)


def _is_outdated(context: Context[Settings]) -> bool:
    return context.settings.code_version not in ("", "any", context.definition.simulation.version)


def _is_self_judged(context: Context[Settings]) -> bool:
    proponents = {plain_name(person.name) for person in context.definition.participants if person.role == "msp"}
    proponents |= {plain_name(member.name) for member in context.state.roster.ever if member.role == "msp"}
    if context.settings.judge_takes_part and _names_in(
        context.settings.judged_by, [*proponents, "msp", ROLE_NAMES["msp"]]
    ):
        return True
    return plain_name(context.settings.judged_by).removeprefix("the_") in {*proponents, "msp"}


def _is_judged_by_a_stranger(context: Context[Settings]) -> bool:
    """A panel may judge as a body, if it has members. A project that lists nobody can sign nothing in any case."""
    listed, enrolled = context.definition.participants, context.state.roster.ever
    people = [(person.name, person.role) for person in listed] + [(member.name, member.role) for member in enrolled]
    known = {
        name for person, role in people for name in (person, *([] if role == "other" else [role, ROLE_NAMES[role]]))
    }
    return bool(people and context.settings.judgement) and not _names_in(context.settings.judged_by, known)


def _names_in(text: str, known: Iterable[str]) -> bool:
    spelt = {_bare(name) for name in known}
    return _bare(text) in spelt or all(
        _bare(part) in spelt for part in re.split(r",|;|&|\band\b", text) if part.strip()
    )


def _bare(name: str) -> str:
    return plain_name(re.sub(r"\(.*\)", "", name)).removeprefix("the_")


def _not_as_judged(settings: Settings) -> Problem | None:
    if settings.judged_sha256:
        hint = f"if it has been judged as it is now, write 'judged_sha256: {settings.sha256}'"
        return Problem("", f"{settings.file} is not the file that was judged", hint)
    if settings.judged_for:
        hint = "attach what was judged for this; or, if it holds, 'vva runs confirm --about judgement --reason TEXT'"
        return Problem("", f"{settings.file} was judged for something else: {settings.judged_for}", hint)
    return None


def _inputs(context: Context[Settings]) -> object:
    stranger = context.settings.judge_takes_part and _is_judged_by_a_stranger(context)
    return _is_intact(context), _is_outdated(context), _is_self_judged(context), *(["stranger"] if stranger else [])


def _evaluate(context: Context[Settings]) -> CheckResult:
    settings = context.settings
    if not settings.file:
        return CheckResult(outcome="not-assessed", reason="No file is attached.")
    if not _is_intact(context):
        reason = f"The project's copy of {settings.file} is missing or was altered; load the definition again."
        return CheckResult(outcome="not-assessed", reason=reason)
    if settings.judgement is None:
        return CheckResult(outcome="not-assessed", reason=f"{settings.file} is attached, but nobody has judged it.")
    if problem := _not_as_judged(settings):
        return CheckResult(outcome="not-assessed", reason=f"{problem.why}; {problem.hint}.")
    if _is_outdated(context):
        reason = (
            f"{settings.file} was judged for version {settings.code_version}. Judge it anew, or state with "
            "'code_version' that the judgement holds for this version too."
        )
        return CheckResult(outcome="not-assessed", reason=reason)
    record = Table(
        title="Attached evidence",
        columns=("Item", "Record"),
        rows=(
            ("File", settings.file),
            ("SHA-256", settings.sha256),
            ("Judgement", Cell(outcome=settings.judgement)),
            ("Judged by", settings.judged_by),
            ("For code version", settings.code_version or "not stated"),
        ),
        note="This outcome is a recorded judgement. It was not computed.",
    )
    reason = f"Judged by {settings.judged_by} on {settings.file}: {settings.rationale}"
    outcome = settings.judgement
    if outcome == "pass" and _is_self_judged(context):
        outcome, reason = "review", f"{reason} That is the proponent, who does not pass its own work."
    elif outcome == "pass" and settings.judge_takes_part and _is_judged_by_a_stranger(context):
        outcome, reason = "review", f"{reason} That is no participant, so nobody in the project answers for it."
    figures = (_plotted(context),) if settings.plot else ()
    return CheckResult(outcome=outcome, reason=reason, tables=(record,), figures=figures)


def _plotted(context: Context[Settings]) -> PlotFigure:
    """Every other column of a data file against its first."""
    from vva.importing.formats import read_data_file

    settings = context.settings
    first, *others = read_data_file(attachment_path(context.state.project, settings.sha256, settings.file)).columns
    step = max(1, len(first.values) // 2000)
    series = []
    for column in others:
        points = zip(first.values[::step], column.values[::step], strict=False)
        series.append(Series.of(column.name, [p for p in points if all(map(math.isfinite, p))], style="line"))
    units = ", ".join(dict.fromkeys(column.unit for column in others if column.unit))
    plot = Plot.of(settings.file, with_symbol(first.name, first.unit or ""), with_symbol("value", units), series)
    return PlotFigure(title="The attached data", note="", plots=(plot,))


def _gaps(context: Context[Settings]) -> Iterator[Gap]:
    settings, name = context.settings, context.placed.criterion.id
    if not (settings.file and settings.judgement):
        yield "evidence", Problem(name, "has no judged attachment", "add file, judgement, judged_by and rationale")
    if _is_outdated(context):
        yield "evidence", Problem(name, f"was judged for version {settings.code_version}", "judge it for this version")
    if problem := _not_as_judged(settings):
        yield "evidence", replace(problem, where=name)
    if _is_judged_by_a_stranger(context) and not _is_self_judged(context):
        why = f"its judge, {settings.judged_by}, is no participant"
        yield "evidence", Problem(name, why, "name one under judged_by, or list the judge under 'participants'")
    if settings.file and not _is_intact(context):
        why = f"the copy of {settings.file} is missing or was altered"
        yield "evidence", Problem(name, why, "load the definition again")


CHECK = Check(
    name="attachment",
    settings=Settings,
    method=lambda context: Method(summary="Recorded judgement of a file", explanation=(_EXPLANATION,)),
    inputs=_inputs,
    evaluate=_evaluate,
    gaps=_gaps,
    reads_evidence=False,
    family="validation",
)
