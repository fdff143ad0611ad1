"""Filing evidence as what the definition says that it is of, and keeping that record as full as the definition."""

import os
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from pathlib import Path

from vva.evidence.likeness import critical_in
from vva.evidence.questions import slot_of, stamps_of
from vva.project.amendments import Amendment
from vva.project.database import Project
from vva.project.definition import Definition
from vva.project.descriptions import PROFILE, Description, differences, in_words, profiles_of
from vva.project.state import SOURCES, ProjectState
from vva.project.tables import UNASKED, EvidenceRow
from vva.support.digests import fingerprint_of

ORIGIN = "from "


def file_as_described(state: ProjectState, row: EvidenceRow, profile: str = "") -> None:
    """For a row that is not yet stored. `profile` is the one that it was read by."""
    present, read_by = state.described(row.condition, row.source), PROFILE + profile.casefold()
    row.declared = without_profiles(present) | ({read_by: present[read_by]} if read_by in present else {})
    row.critical = _critical(state, row)


def as_now_described(state: ProjectState, row: EvidenceRow) -> Description:
    present = state.described(row.condition, row.source)
    return without_profiles(present) | {key: present.get(key, value) for key, value in profile_in(row.declared).items()}


def additions(state: ProjectState) -> Iterator[Amendment]:
    """What the definition says for the first time is noted too, or it could be changed again unnoticed."""
    for row in (row for row in state.evidence if not row.is_void):
        present = without_profiles(state.described(row.condition, row.source))
        if present.keys() - row.declared.keys() and not differences(without_profiles(row.declared), present):
            yield Amendment(row, {"declared": present | row.declared})
        if (critical := sorted({*row.critical, *_critical(state, row)})) != row.critical:
            yield Amendment(row, {"critical": critical})


def profile_changes(before: ProjectState, after: Definition) -> Iterator[Amendment]:
    """Of the rows whose profile is gone. It may have been dropped or renamed, or corrected too."""
    then, now = profiles_of(before.definition), profiles_of(after)
    gone = then.keys() - now.keys()
    used = {
        (key, row.source) for row in before.evidence if gone and not row.is_void for key in profile_in(row.declared)
    }
    # A basin's profile cannot take the place of a code's. Any other may, even if it came with an earlier load.
    heirs: dict[str, list[str]] = {
        s: [key for key in now if (key, s) in used or used.isdisjoint(product([key], SOURCES))] for s in SOURCES
    }
    for row in before.evidence if gone else ():
        for key in gone & row.declared.keys():
            reading, rest = row.declared[key], {other: value for other, value in row.declared.items() if other != key}
            if renamed := min((name for name in heirs[row.source] if now[name] == then[key]), default=None):
                yield Amendment(row, {"declared": rest | {renamed: reading}})
            elif heirs[row.source] or reading != then[key]:
                why = f"runs were read by the {key}, which has given way to other settings"
                yield Amendment(row, {"queries": row.queries | {"profile": why}})


def answers(about: str, rows: Sequence[EvidenceRow], entry: int) -> Iterator[Amendment]:
    """Settles a question on just these rows. A stamp that most of them share is used again, to keep the log short."""
    stamped = [row for row in rows if row.id]
    stamp = min(stamps_of(about, stamped) - {UNASKED} if stamped else (), default=f"{about} {entry}")
    return (Amendment(row, {}, stamp) for row in rows)


def query_successor(state: ProjectState, old: EvidenceRow, new: EvidenceRow) -> None:
    """Other numbers under the same name may be of what is now described, or only the old ones corrected."""
    present = state.described(old.condition, old.source)
    if old.state == "active" and (changed := in_words(without_profiles(old.declared), present)):
        new.queries = new.queries | {"successor": f"a delivery corrects evidence of which {changed}"}


def origin_stamp(row: EvidenceRow) -> str:
    """By which a row that is moved remembers where it was."""
    return _stamp_of(slot_of(row))


def queries_after_move(row: EvidenceRow, slot: tuple[str, str, str], settled: Collection[str]) -> dict[str, str]:
    """Those that leaving its place has `settled` are kept under that place, and are asked again if it comes back."""
    left = {f"{about} {origin_stamp(row)}" if about in settled else about: why for about, why in row.queries.items()}
    return {about.removesuffix(f" {_stamp_of(slot)}"): why for about, why in left.items()}


def _stamp_of(slot: tuple[str, str, str]) -> str:
    return ORIGIN + fingerprint_of(slot)[:12]


def without_profiles(description: Description) -> Description:
    return {key: value for key, value in description.items() if not key.startswith(PROFILE)}


def profile_in(description: Description) -> Description:
    return {key: value for key, value in description.items() if key.startswith(PROFILE)}


def place_of(project: Project, path: str | Path) -> str:
    """A hash of where it lies from the project's folder, since the project keeps no path of a machine."""
    try:
        place = os.path.relpath(Path(path).expanduser(), project.folder)
    except ValueError:  # On another drive.
        place = str(Path(path).absolute())
    return fingerprint_of(os.path.normcase(place))[:12]


def _critical(state: ProjectState, row: EvidenceRow) -> list[str]:
    return sorted(critical_in(state).intersection(row.channel_names))
