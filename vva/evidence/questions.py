"""What vva cannot tell about the evidence, and will not guess. A question keeps its condition from passing.

Questions are worked out from what the project holds, so that no order of imports and corrections can get round one.
"""

import shlex
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from vva.evidence.statements import FIELD, UNKNOWN_FIELD, contradictions
from vva.project.descriptions import PARTICULARS, PROFILE, differences, in_words
from vva.project.measured_evidence import is_same_scale, scale_of
from vva.project.state import ProjectState
from vva.project.tables import UNASKED, EvidenceRow, Run
from vva.support.errors import Problem, summarised
from vva.support.grouping import grouped
from vva.support.words import listing

# What a question can be about, as a result says it.
TOPICS = {
    "description": "its evidence was filed under another description",
    "profile": "the profile that its runs were read by has given way to another",
    "label": "a delivery says that its evidence is of something else",
    "field": "its evidence may be of different hulls, loadings, seas or scales",
    "name": "two of its runs come from different files of one name",
    "motions": "two of its runs hold the same motions",
    "dropped": "a redelivered table no longer holds some of its evidence",
    "version": "it is not clear which version made its simulations",
    "reversal": "a delivery goes against an earlier correction",
    "successor": "some of its evidence corrects what did not count",
}
_REPLACE = "if the later corrects the earlier, import it again with --replace"
_MOVE = "'vva runs move {runs} --condition ID --reason TEXT'"
_REMEDIES = {
    "description": f"if only the description was wrong, {{confirm}}; if not, {_MOVE}, or 'vva runs exclude unconfirmed "
    "--reason TEXT'",
    "profile": "import the files again; or, if they were read rightly, {confirm}",
    "label": f"correct the table and import it again, or {_MOVE}; if it is filed rightly, {{confirm}}",
    "field": f"give each a condition of its own, and {_MOVE}; if they are alike, {{confirm}}",
    "name": f"{_REPLACE}; if both count, with --add, or {{confirm}}",
    "motions": f"{_REPLACE}; if they are separate runs, {{confirm}}",
    "dropped": "to withdraw it, import the table again with --replace; to keep it, with --add, or {confirm}",
    "version": "'vva undo' the import that misfiled it, and repeat that with --code-version; or else {confirm}",
    "reversal": "'vva undo' that import, and repeat it with the table corrected; if it is right, {confirm}",
    "successor": "if that holds of this too, 'vva runs exclude {runs} --reason TEXT'; if not, {confirm}",
}
NOT_COUNTING = "evidence does not count, since "
_MOST_NAMED = 6


@dataclass(frozen=True)
class Question:
    """`rows` has the labels of the evidence that it is `about`. `why` reads alike for all that share its cause."""

    about: str
    condition: str
    why: str
    rows: tuple[str, ...]


def open_questions(state: ProjectState) -> list[Question]:
    return state.kept("questions", lambda: list(_questions(state)))


def topics_by_condition(state: ProjectState) -> dict[str, list[str]]:
    def work_out() -> dict[str, list[str]]:
        by_condition = grouped(open_questions(state), lambda question: question.condition)
        return {name: sorted({question.about for question in asked}) for name, asked in by_condition.items()}

    return state.kept("topics", work_out)


def as_problems(questions: Iterable[Question]) -> list[Problem]:
    """One for each cause, however many conditions it concerns, with the commands that answer it."""
    problems = []
    for asked in grouped(questions, lambda question: (question.about, question.why)).values():
        about, why, rows = asked[0].about, asked[0].why, [label for question in asked for label in question.rows]
        conditions = list(dict.fromkeys(question.condition for question in asked))
        runs = " ".join(rows) if len(rows) <= _MOST_NAMED else "RUN..."
        only = f" --condition {shlex.quote(conditions[0])}" if len(conditions) == 1 else ""
        chosen = f" --about {about}{only}"
        if about == "description":
            chosen = only
        elif len(rows) <= _MOST_NAMED:
            chosen = f" {runs} --about {about}"
        remedy = _REMEDIES["profile" if why.startswith(f"{NOT_COUNTING}the {PROFILE}") else about]
        hint = remedy.format(runs=runs, confirm=f"'vva runs confirm{chosen} --reason TEXT'")
        problems.append(Problem(f"condition{'s' if len(conditions) > 1 else ''} {listing(conditions)}", why, hint))
    return problems


def as_warnings(questions: Iterable[Question]) -> list[str]:
    problems = summarised(as_problems(questions))
    return [f"open question on {problem.where}: {problem.why}. To answer it: {problem.hint}" for problem in problems]


def namesakes(runs: Iterable[Run]) -> list[list[Run]]:
    """Each set of runs of one condition and source that come from different files of one name."""
    alike = grouped(runs, name_of).values()
    return [group for group in alike if len(group) > 1 and len({run.source_sha256 for run in group}) > 1]


def name_of(run: Run) -> tuple[str, ...]:
    """Without its folder, in which a redelivery often differs."""
    name = run.source_name.rpartition("/")[2].casefold()
    return *slot_of(run), run.kind, run.variant, run.reading.get("sheet", ""), name


def family_of(run: Run) -> tuple[str, ...]:
    return *slot_of(run), run.kind, run.variant, run.family or run.data_sha256


def slot_of(row: EvidenceRow) -> tuple[str, str, str]:
    return row.condition, row.source, row.code_version if row.source == "simulation" else ""


def stamps_of(about: str, rows: Sequence[EvidenceRow]) -> set[str]:
    """Those that all the rows share. A row that joins them later has none, and so opens the question again."""
    shared = set(rows[0].answered).intersection(*(row.answered for row in rows[1:]))
    return {stamp for stamp in shared if stamp == UNASKED or stamp.partition(" ")[0] == about}


def _questions(state: ProjectState) -> Iterator[Question]:
    by_standing = grouped(state.evidence, state.standing)
    counting = by_standing.get("active", [])
    yield from _each("description", ((row, why_unconfirmed(state, row)) for row in by_standing.get("unconfirmed", [])))
    yield from _labels(state, [row for row in counting if row.stated])
    yield from _each("label", _read_at_odds(state, counting))
    for about in ("dropped", "version", "reversal", "successor", "profile"):
        yield from _each(about, ((row, row.queries[about]) for row in counting if about in row.queries))
    for rows in grouped(counting, lambda row: row.condition).values():
        runs = [row for row in rows if isinstance(row, Run)]
        yield from _fields(state, rows)
        yield from _scales(runs)
        for group in namesakes(runs):
            name = PurePosixPath(group[0].source_name).name
            yield from _unless_answered("name", group, f"different files named {name} both count")
        for group in grouped(runs, family_of).values() if any(run.family for run in runs) else ():
            why = f"{listing(run.source_name for run in group)} hold the same motions, and all count"
            yield from _unless_answered("motions", group, why) if len(group) > 1 else ()


def why_unconfirmed(state: ProjectState, row: EvidenceRow) -> str:
    present = state.described(row.condition, row.source)
    changed = {key: row.declared[key] for key in differences(row.declared, present)}
    return NOT_COUNTING + in_words(changed, present)


def _labels(state: ProjectState, rows: Sequence[EvidenceRow]) -> Iterator[Question]:
    definition = state.filed_under or state.definition
    conditions = {condition.id: condition for condition in definition.conditions}

    def why(row: EvidenceRow) -> str:
        names = contradictions(row.stated, conditions[row.condition], definition)
        said = listing(f"{name.removeprefix(FIELD)} {_shown(row.stated[name])}" for name in names)
        return said and f"its delivery lists evidence as {said}, which is not what the condition says"

    yield from _each("label", ((r, why(r)) for r in rows if r.condition in conditions and not stamps_of("label", [r])))


def _fields(state: ProjectState, rows: Sequence[EvidenceRow]) -> Iterator[Question]:
    """Of one condition. What it leaves unsaid, its evidence must at least agree on."""
    described = state.described(rows[0].condition, "model")
    for key in sorted({key for row in rows for key in row.stated} - described.keys()):
        label = key.removeprefix(UNKNOWN_FIELD).removeprefix(FIELD)
        # A run that came before vva asked has only the text that was kept with it.
        said = ((row, row.stated.get(key, getattr(row, "attributes", {}).get(label))) for row in rows)
        values = {id(row): _shown(value).casefold() for row, value in said if value not in (None, "")}
        telling = [row for row in rows if id(row) in values]
        # A basin and a code name their files each in their own way.
        for group in grouped(telling, slot_of).values() if key.startswith(UNKNOWN_FIELD) else [telling]:
            found = sorted({values[id(row)] for row in group})
            if len(found) > 1 and (key not in PARTICULARS or _are_apart(found)):
                yield from _unless_answered("field", group, f"its evidence differs in '{label}': {listing(found)}")


def _scales(runs: Sequence[Run]) -> Iterator[Question]:
    """Of one condition. A simulation need not be at the scale of its test, nor one kind of test at that of another."""
    for group in grouped(runs, lambda run: (*slot_of(run), run.kind)).values():
        scales = sorted({run.reading.get("scale", 1) for run in group})
        if not is_same_scale(scales[0], scales[-1]):
            found = listing(f"1:{scale:g}" for scale in scales)
            yield from _unless_answered("field", group, f"its runs were read at different scales: {found}")


def _read_at_odds(state: ProjectState, rows: Sequence[EvidenceRow]) -> Iterator[tuple[EvidenceRow, str]]:
    """With the scale that their condition states. Files that were not scaled may have come at full scale."""
    stated = {c.id: c.evidence for c in (state.filed_under or state.definition).conditions if c.is_apart}
    for run in (row for row in rows if row.condition in stated and isinstance(row, Run) and row.source == "model"):
        read, evidence = run.reading.get("scale", 1), stated[run.condition]
        if read != 1 and not is_same_scale(read, scale_of(evidence) or 1) and not stamps_of("label", [run]):
            yield run, f"runs were read at a scale of 1:{read:g}, and its evidence is a {evidence}"


def _are_apart(values: Sequence[str]) -> bool:
    """By more than repeats of one test would be."""
    try:
        numbers = list(map(float, values))
    except ValueError:
        return True
    return max(numbers) - min(numbers) > 0.1 * max(map(abs, numbers))


def _each(about: str, causes: Iterable[tuple[EvidenceRow, str]]) -> Iterator[Question]:
    for (condition, why), group in grouped(causes, lambda pair: (pair[0].condition, pair[1])).items():
        if why:
            yield Question(about, condition, why, tuple(row.label for row, _ in group))


def _unless_answered(about: str, rows: Sequence[EvidenceRow], why: str) -> Iterator[Question]:
    if not stamps_of(about, rows):
        yield Question(about, rows[0].condition, why, tuple(row.label for row in rows))


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)
