"""A recorded judgement is of one file, one version, one code and its use's vessels, whatever becomes of its text."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from sqlmodel import Session, col, select

from vva.project.definition import Criterion, Definition, PlacedCriterion
from vva.project.descriptions import Description, differences, in_words, subject_of
from vva.project.tables import JudgementRow

_KIND = "judgement"
_SHORTEST_HASH = 12


def with_settings(definition: Definition, settings: dict[str, dict[str, Any]]) -> Definition:
    """Replace the settings of the criteria named."""
    data = definition.model_dump(exclude={"profiles"})
    for placed in definition.criteria():
        if placed.criterion.id in settings:
            detail: Any = data
            for step in placed.path[:-1]:
                detail = detail[step]
            fields = placed.criterion.model_dump(include=set(Criterion.model_fields))
            detail["criterion"] = fields | settings[placed.criterion.id]
    return Definition(**data, profiles=definition.profiles)


def with_judgements(session: Session, definition: Definition, before: Definition | None = None) -> Definition:
    """Records the new judgements, and says in each criterion what was judged, where that is not what is there now.

    `code_version` is the version, `judged_sha256` the file, and `judged_for` has how the code or a vessel differed.
    """
    # Format 0002 kept only the judgements that were in force.
    if before and not _held(session):
        for placed in _judged(before):
            _record(session, placed, before)
    held = _held(session)
    settings = {placed.criterion.id: _bound(session, held, placed, definition) for placed in _judged(definition)}
    stated = {placed.criterion.id: placed.criterion.settings for placed in _judged(definition)}
    return definition if settings == stated else with_settings(definition, settings)


def confirm_judgements(
    session: Session, definition: Definition, wrong: Collection[str] | None
) -> tuple[list[str], list[dict[str, Any]]]:
    """They hold for the code and vessels as now described: all, or those that differ only in what was `wrong`.

    Returns that in words, and the details for the log.
    """
    astray = {p.criterion.id: p for p in _judged(definition) if "judged_for" in p.criterion.settings}
    if wrong is not None:
        astray = {
            name: p for name, p in astray.items() if set(p.criterion.settings["judged_for"].split("; ")) <= {*wrong}
        }
    rows = (row for row in _held(session) if row.criterion in astray)
    of_file = (row for row in rows if row.sha256 == astray[row.criterion].criterion.settings["sha256"])
    changed = {row.id: _subjects(definition, astray[row.criterion]) for row in of_file}
    said = [f"the judgement of {name}: {placed.criterion.settings['judged_for']}" for name, placed in astray.items()]
    return said, _redeclared(session, changed)


def unconfirm_judgements(session: Session, details: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    logged = (detail for detail in details if detail.get("kind") == _KIND)
    return _redeclared(session, {int(detail["key"]): detail["after"]["was"] for detail in logged})


def _redeclared(session: Session, declared: dict[int, list[Description]]) -> list[dict[str, Any]]:
    details = []
    for row in (row for row in _held(session) if row.id in declared):
        details.append({"action": "mark", "kind": _KIND, "key": str(row.id), "after": {"was": row.declared}})
        row.declared = declared[row.id]
    return details


def _bound(
    session: Session, held: Sequence[JudgementRow], placed: PlacedCriterion, definition: Definition
) -> dict[str, Any]:
    criterion = placed.criterion
    settings = {key: value for key, value in criterion.settings.items() if key not in ("judged_for", "judged_sha256")}
    sha256, claimed = settings.get("sha256", ""), criterion.settings.get("judged_sha256", "").lower()
    vouched = len(claimed) >= _SHORTEST_HASH and sha256.startswith(claimed)
    of_file = [row for row in held if row.sha256 == sha256]
    own = [row for row in of_file if row.criterion == criterion.id]
    row = next((row for row in own if row.judgement == settings["judgement"]), own[0] if own else None)
    earlier = _earlier(held, criterion, definition)
    if not vouched and (claimed or (not row and earlier and not _is_anew(criterion, earlier, definition))):
        row, settings["judged_sha256"] = earlier, claimed or (earlier.sha256 if earlier else "")
    elif row is None:
        row = _record(session, placed, definition)
        if of_file:
            # Under another id, it keeps what it was judged for.
            row.code_version, row.declared = of_file[-1].code_version, of_file[-1].declared
    elif row.judgement != settings["judgement"] != "pass":
        # Another verdict is another judgement. Only a pass must say so, if it is meant for a later version.
        row = _record(session, placed, definition)
    if row is None:
        return settings
    row.code_version = row.code_version or definition.simulation.version
    if row.code_version:
        settings.setdefault("code_version", row.code_version)
    return settings | _judged_for(row, _subjects(definition, placed))


def _judged_for(row: JudgementRow, subjects: Sequence[Description]) -> dict[str, str]:
    """What is now said of a subject for the first time is noted too."""
    for subject in subjects:
        if all(differences(judged, subject) for judged in row.declared):
            same = (judged for judged in row.declared if judged.get("vessel id") == subject.get("vessel id"))
            return {"judged_for": in_words(next(same, row.declared[0]), subject)}
    row.declared = [*subjects, *(old for old in row.declared if all(differences(old, new) for new in subjects))]
    return {}


def _earlier(held: Sequence[JudgementRow], criterion: Criterion, definition: Definition) -> JudgementRow | None:
    """Under its own id; or else, if criteria were renumbered, of a file of the same name."""
    judged = {(p.criterion.id, p.criterion.settings.get("sha256")) for p in _judged(definition)}
    loose = (
        row for row in held if row.file == criterion.settings.get("file") and (row.criterion, row.sha256) not in judged
    )
    candidates = [row for row in held if row.criterion == criterion.id] or list(loose)
    sha256, rationale = criterion.settings.get("sha256"), criterion.settings.get("rationale")
    moved_whole = any((row.sha256, row.rationale) == (sha256, rationale) for row in held)
    return candidates[-1] if candidates and not moved_whole and candidates[-1].sha256 != sha256 else None


def _is_anew(criterion: Criterion, earlier: JudgementRow, definition: Definition) -> bool:
    """Other words alone may be a mended slip. They must come with another verdict, file name or version."""
    settings, same_version = criterion.settings, earlier.code_version in ("", "any", definition.simulation.version)
    moved_on = earlier.file != settings["file"] or not same_version
    then, now = (re.findall(r"\w+", text.casefold()) for text in (earlier.rationale, settings["rationale"]))
    return bool(earlier.judgement != settings["judgement"] or (moved_on and then != now))


def _record(session: Session, placed: PlacedCriterion, definition: Definition) -> JudgementRow:
    settings = placed.criterion.settings
    row = JudgementRow(
        id=len(_held(session)) + 1,
        criterion=placed.criterion.id,
        code_version=settings.get("code_version") or definition.simulation.version,
        declared=_subjects(definition, placed),
        **{key: settings.get(key, "") for key in ("file", "sha256", "judgement", "rationale")},
    )
    session.add(row)
    return row


def _held(session: Session) -> list[JudgementRow]:
    return list(session.exec(select(JudgementRow).order_by(col(JudgementRow.id))))


def _judged(definition: Definition) -> list[PlacedCriterion]:
    attached = (placed for placed in definition.criteria() if placed.criterion.check == "attachment")
    return [p for p in attached if p.criterion.settings.get("judgement") and p.criterion.settings.get("file")]


def _subjects(definition: Definition, placed: PlacedCriterion) -> list[Description]:
    """The code, with each vessel of the criterion's use."""
    vessels = definition.vessels_in(definition.conditions_of(placed.use))
    return [subject_of(definition.simulation.name, vessel) for vessel in vessels]
