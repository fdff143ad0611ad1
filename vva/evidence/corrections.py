"""Setting evidence aside, taking it back, moving it, and answering a question on it. Nothing is deleted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from vva.evidence.filing import (
    ORIGIN,
    answers,
    as_now_described,
    origin_stamp,
    profile_in,
    queries_after_move,
    without_profiles,
)
from vva.evidence.questions import NOT_COUNTING, TOPICS, Question, open_questions, slot_of, why_unconfirmed
from vva.evidence.redefinition import redefine
from vva.evidence.requests import defined_name
from vva.evidence.selection import Only, chosen
from vva.evidence.soundness import require_sound
from vva.evidence.statements import contradictions
from vva.project.amendments import Amendment, amended, apply
from vva.project.consistency import unknown
from vva.project.database import Project, writing
from vva.project.judgements import confirm_judgements
from vva.project.run_kinds import parse_variant
from vva.project.state import SET_APART, SOURCES, ProjectState, state_in
from vva.project.tables import EvidenceRow, ResultTable, Run
from vva.support.errors import VvaError, refuse
from vva.support.words import listing

JUDGEMENT = "judgement"
_LIVE = ("active", "excluded")


@dataclass(frozen=True)
class Target:
    """Where evidence is to be filed. What is empty stays as it is."""

    condition: str = ""
    source: str = ""
    code_version: str = ""

    def __str__(self) -> str:
        return ", ".join(
            filter(None, (self.condition, self.source, self.code_version and f"version {self.code_version}"))
        )


def require_reason(reason: str, why: str) -> str:
    if not reason.strip():
        raise VvaError("--reason", why, "say why; the reports will print it")
    return reason.strip()


def exclude_runs(project: Project, references: Sequence[str], reason: str, only: Only) -> list[EvidenceRow]:
    """The name of a file of ready results stands for all of them, or `only` for some."""
    reason = require_reason(reason, "a run is excluded only with a reason")
    with writing(project) as transaction:
        state = state_in(transaction.session, project)
        rows = chosen(state, references, only, "exclude", ("active",))
        changes = [Amendment(row, {"state": "excluded", "reason": reason}) for row in rows]
        changes += [Amendment(row, {"answered": [*row.answered, SET_APART]}) for row in rows if state.is_astray(row)]
        transaction.audit("exclude", f"{named(rows)}: {reason}", apply(changes))
    return rows


def restore_runs(project: Project, references: Sequence[str], only: Only) -> list[EvidenceRow]:
    with writing(project) as transaction:
        state = state_in(transaction.session, project)
        rows = chosen(state, references, only, "restore", ("excluded",))
        stamps = ([stamp for stamp in row.answered if stamp != SET_APART] for row in rows)
        after = ({"state": "active", "reason": "", "answered": kept} for kept in stamps)
        changes = list(map(Amendment, rows, after))
        require_sound(state, changes)
        transaction.audit("restore", named(rows), apply(changes))
    return rows


def move_runs(
    project: Project, references: Sequence[str], target: Target, reason: str, only: Only
) -> list[EvidenceRow]:
    """A correction: the evidence is then as if it had been imported there."""
    reason = require_reason(reason, "a run is moved only with a reason")
    if target == Target():
        raise VvaError("", "nothing says where to", "give --condition, --source or --code-version")
    refuse(unknown("source", target.source.casefold(), SOURCES, "--source") if target.source else ())
    with writing(project) as transaction:
        state = state_in(transaction.session, project)
        known = (condition.id for condition in state.definition.conditions)
        condition = target.condition and defined_name("condition", target.condition, known, "--condition")
        target = Target(condition, target.source.casefold(), target.code_version.strip())
        given = chosen(state, references, only, "move", _LIVE)
        changes = [change for row in given if (change := _moved(state, row, target))]
        if not changes:
            raise VvaError(named(given), f"this is filed under {target} already", "'vva runs' lists them")
        rows = [change.row for change in changes]
        origins = listing(dict.fromkeys(", ".join(filter(None, slot_of(row))) for row in rows), most=3, last="or")
        changes += _families(state, changes)
        require_sound(state, changes, arriving=True)
        transaction.audit("refile", f"{named(rows)} moved from {origins} to {target}: {reason}", apply(changes))
    return rows


def confirm_runs(project: Project, references: Sequence[str], reason: str, only: Only, about: str = "") -> list[str]:
    """Answers open questions by saying that the evidence is right as it is filed. Returns them in words.

    Without `references` or `about`, those are the changed descriptions: nothing else is waved through by the way.
    """
    reason = require_reason(reason, "a question is answered only with a reason")
    refuse(unknown("topic", about, [*TOPICS, JUDGEMENT], "--about") if about else ())
    topics = [about] if about else list(TOPICS) if references else ["description"]
    with writing(project) as transaction:
        session = transaction.session
        state = state_in(session, project)
        if only.condition:
            defined_name(
                "condition", only.condition, (known.id for known in state.definition.conditions), "--condition"
            )
        live = (row for row in state.evidence if not row.is_void and only.holds(row))
        rows = chosen(state, references, only, "confirm", _LIVE) if references else list(live)
        meant = {row.label for row in rows}
        asked = [q for q in open_questions(state) if q.about in topics and not meant.isdisjoint(q.rows)]
        changes = list(_answered(state, asked, meant))
        # A judgement goes with the evidence only if the very same description was wrong.
        wrong = {
            part for q in asked if q.about == "description" for part in q.why.removeprefix(NOT_COUNTING).split("; ")
        }
        everywhere = not (references or only.condition)
        judged, details = confirm_judgements(
            session, state.definition, None if about == JUDGEMENT else wrong if everywhere else ()
        )
        if not changes and not judged:
            hint = "'vva status' lists the open questions, each with its command"
            raise VvaError(named(rows) if references else "", f"there is no such question ({listing(topics)})", hint)
        require_sound(state, changes)
        said = list(dict.fromkeys([*(question.why for question in asked), *judged]))
        conditions = listing(dict.fromkeys(change.row.condition for change in changes), most=12) or "the judgements"
        details += redefine(session, state, state.definition, changes).details
        summary = f"{conditions} confirmed as filed ({listing(said, most=4) or 'a changed description'}): {reason}"
        transaction.audit("reaffirm", summary, details)
    return said


def named(rows: Sequence[EvidenceRow]) -> str:
    return listing(f"{row.noun} {row.id} ({row.source_name})" for row in rows)


def _answered(state: ProjectState, asked: Sequence[Question], meant: set[str]) -> Iterator[Amendment]:
    by_label = {row.label: row for row in state.evidence}
    for question in asked:
        # Some are about the rows together, and others about each.
        together = question.about in ("name", "motions", "field")
        rows = [by_label[label] for label in question.rows if together or label in meant]
        if question.about == "description":
            yield from (Amendment(row, {"declared": as_now_described(state, row)}) for row in rows)
        else:
            yield from answers(question.about, rows, state.head.id + 1)
    # The same description was wrong of what is excluded or superseded. It is corrected there too, wherever it is meant.
    wrong = [question for question in asked if question.about == "description"]
    causes = {part for question in wrong for part in question.why.removeprefix(NOT_COUNTING).split("; ")}
    slots = {slot_of(by_label[label]) for question in wrong for label in question.rows if label in meant}
    for row in (row for row in state.evidence if causes and state.standing(row) in ("excluded", "superseded")):
        why = why_unconfirmed(state, row) if state.is_astray(row) else ""
        alike = why and causes.issuperset(why.removeprefix(NOT_COUNTING).split("; "))
        if alike and row.label in meant:
            yield Amendment(row, {"declared": as_now_described(state, row)})
        elif alike and SET_APART in row.answered and slot_of(row) in slots:
            # It is not confirmed, but neither is it any longer plainly of something else.
            yield Amendment(row, {"answered": [stamp for stamp in row.answered if stamp != SET_APART]})


def _moved(state: ProjectState, row: EvidenceRow, target: Target) -> Amendment | None:
    condition, source = target.condition or row.condition, target.source or row.source
    if target.code_version and source == "model":
        hint = "name only simulations, by their numbers in 'vva runs'; --source would turn this into one"
        raise VvaError(named([row]), "a model test has no code version", hint)
    version = row.code_version if source == row.source else state.definition.simulation.version
    after: dict[str, Any] = {"condition": condition, "source": source}
    after["code_version"] = "" if source == "model" != row.source else target.code_version or version
    if row.values_of(*after) == after:
        return None
    if source != row.source:
        _require_screened_alike(row)
    present = without_profiles(state.described(condition, source))
    # What the move does not speak of stays as it was declared.
    hull = {key: value for key, value in row.declared.items() if key.startswith("vessel ")}
    same_hull = hull.get("vessel id") == present.get("vessel id")
    kept = row.declared if condition == row.condition else profile_in(row.declared) | (hull if same_hull else {})
    declared = present | {key: value for key, value in kept.items() if key != "code name"}
    if source == row.source and "code name" in row.declared:
        declared["code name"] = row.declared["code name"]
    settled = {"dropped", "reversal", *(["version"] if target.code_version else [])}
    # A delivery that agreed with its own filing was wrong in both. One that was at odds with that may be right.
    left = (c for c in state.definition.conditions if c.id == row.condition)
    at_odds = any(contradictions(row.stated, c, state.definition) for c in left)
    origins = [stamp for stamp in row.answered if stamp.startswith(ORIGIN)]
    labels = [stamp for stamp in row.answered if stamp.startswith("label")]
    stamps = [
        *(labels if at_odds or origins else ["label"] if condition != row.condition else []),
        *origins,
        origin_stamp(row),
    ]
    queries = queries_after_move(row, (condition, source, after["code_version"]), settled)
    return Amendment(row, after | {"declared": declared, "answered": list(dict.fromkeys(stamps)), "queries": queries})


def _require_screened_alike(row: EvidenceRow) -> None:
    """Only a model test has sensors that can die, and only a simulation can break down."""
    if isinstance(row, ResultTable) or (
        isinstance(row, Run) and (parse_variant(row.variant) or row.kind == "campaign")
    ):
        raise VvaError(named([row]), "this can only be a simulation", "leave out --source")
    if isinstance(row, Run):
        flawed = any(not held["digest"] or held["upset"] or held["missing_s"] for held in row.channels.values())
        if flawed or any("dead sensor" in note for note in row.notes):
            why = "it has a flat channel or a gap, which means one thing in a model test and another in a simulation"
            raise VvaError(named([row]), why, "import its file again, with the other --source and --replace")


def _families(state: ProjectState, moves: Sequence[Amendment]) -> Iterator[Amendment]:
    """Where it arrives, a run may meet its own motions."""
    from vva.evidence.sketches import likenesses

    moved = {change.row.label: change.row for change in moves}
    after = amended(state, moves)
    for likeness in likenesses(after, [run for run in after.runs if run.label in moved]):
        family = likeness.earlier.family or likeness.earlier.data_sha256
        yield Amendment(moved[likeness.run.label], {"family": family})
