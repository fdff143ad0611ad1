"""A recorded judgement is of one file, one version, one code and one vessel, whatever becomes of its text."""

from collections.abc import Iterable, Sequence
from typing import Any

from sqlmodel import Session, col, select

from vva.project.definition import Criterion, Definition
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

    `code_version` is the version, `judged_sha256` the file, and `judged_for` has how the code or the vessel differed.
    """
    held = _held(session)
    # Format 0002 kept only the judgements that were in force.
    for criterion in _judged(before) if before and not held else ():
        assert before
        _record(session, held, criterion, before)
    settings = {c.id: _bound(session, held, c, definition) for c in _judged(definition)}
    stated = {criterion.id: criterion.settings for criterion in _judged(definition)}
    return definition if settings == stated else with_settings(definition, settings)


def confirm_judgements(session: Session, definition: Definition) -> tuple[list[str], list[dict[str, Any]]]:
    """Only the description of the code or the vessel was wrong. Returns that in words, and the details for the log."""
    astray = {
        c.settings.get("sha256", ""): c.settings["judged_for"]
        for c in _judged(definition)
        if "judged_for" in c.settings
    }
    changed = {row.id: _subjects(definition)[0] for row in _held(session) if row.sha256 in astray}
    return [f"a judgement's {words}" for words in dict.fromkeys(astray.values())], _redeclared(session, changed)


def unconfirm_judgements(session: Session, details: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    logged = (detail for detail in details if detail.get("kind") == _KIND)
    return _redeclared(session, {int(detail["key"]): detail["after"]["was"] for detail in logged})


def _redeclared(session: Session, declared: dict[int, Description]) -> list[dict[str, Any]]:
    details = []
    for row in (row for row in _held(session) if row.id in declared):
        details.append({"action": "mark", "kind": _KIND, "key": str(row.id), "after": {"was": row.declared}})
        row.declared = declared[row.id]
    return details


def _bound(session: Session, held: list[JudgementRow], criterion: Criterion, definition: Definition) -> dict[str, Any]:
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
        row = _record(session, held, criterion, definition, like=of_file[-1] if of_file else None)
    elif row.judgement != settings["judgement"] != "pass":
        # Another verdict is another judgement. Only a pass must say so, if it is meant for a later version.
        row = _record(session, held, criterion, definition)
    if row is None:
        return settings
    row.code_version = row.code_version or definition.simulation.version
    if row.code_version:
        settings.setdefault("code_version", row.code_version)
    subjects = _subjects(definition)
    if agreeing := [subject for subject in subjects if not differences(row.declared, subject)]:
        row.declared = agreeing[0] | row.declared
    else:
        settings["judged_for"] = in_words(row.declared, subjects[0])
    return settings


def _earlier(held: Sequence[JudgementRow], criterion: Criterion, definition: Definition) -> JudgementRow | None:
    """Under its own id; or else, if criteria were renumbered, of a file of the same name."""
    judged = {(other.id, other.settings.get("sha256")) for other in _judged(definition)}
    loose = (
        row for row in held if row.file == criterion.settings.get("file") and (row.criterion, row.sha256) not in judged
    )
    candidates = [row for row in held if row.criterion == criterion.id] or list(loose)
    sha256, rationale = criterion.settings.get("sha256"), criterion.settings.get("rationale")
    moved_whole = any((row.sha256, row.rationale) == (sha256, rationale) for row in held)
    return candidates[-1] if candidates and not moved_whole and candidates[-1].sha256 != sha256 else None


def _is_anew(criterion: Criterion, earlier: JudgementRow, definition: Definition) -> bool:
    """Other words alone may be a mended slip. They must come with another verdict, file name or version."""
    settings = criterion.settings
    moved_on = earlier.file != settings.get("file") or earlier.code_version not in (
        "",
        "any",
        definition.simulation.version,
    )
    return bool(earlier.judgement != settings["judgement"] or (moved_on and earlier.rationale != settings["rationale"]))


def _record(
    session: Session,
    held: list[JudgementRow],
    criterion: Criterion,
    definition: Definition,
    like: JudgementRow | None = None,
) -> JudgementRow:
    """A file that was judged before, under another id, keeps what it was judged for."""
    settings = criterion.settings
    row = JudgementRow(
        id=held[-1].id + 1 if held else 1,
        criterion=criterion.id,
        code_version=like.code_version if like else settings.get("code_version") or definition.simulation.version,
        declared=like.declared if like else _subjects(definition)[0],
        **{key: settings.get(key, "") for key in ("file", "sha256", "judgement", "rationale")},
    )
    session.add(row)
    held.append(row)
    return row


def _held(session: Session) -> list[JudgementRow]:
    return list(session.exec(select(JudgementRow).order_by(col(JudgementRow.id))))


def _judged(definition: Definition) -> Iterable[Criterion]:
    criteria = (placed.criterion for placed in definition.criteria() if placed.criterion.check == "attachment")
    return [
        criterion for criterion in criteria if criterion.settings.get("judgement") and criterion.settings.get("file")
    ]


def _subjects(definition: Definition) -> list[Description]:
    return [subject_of(definition.simulation.name, vessel) for vessel in definition.fleet]
