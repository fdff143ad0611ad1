"""Participants' keys."""

from pathlib import Path

from vva.process import keys
from vva.process.keys import unlock as unlock
from vva.process.proceedings import proceedings_of
from vva.process.signing import Pending
from vva.project.acts import key_fingerprint
from vva.project.database import Project
from vva.project.state import read_state


def make_key(owner: str, passphrase: str, folder: Path | None) -> dict[str, str]:
    key = keys.new_key(owner, passphrase, folder or keys.own_folder())
    return {"key": str(key.file), "public": str(key.public_file), "fingerprint": key_fingerprint(key.public)}


def key_file(pending: Pending, folder: Path | None) -> Path:
    """Of the participant who is about to sign."""
    return keys.key_file(pending.intent.by, keys.key_folders(pending.record.state.project, folder))


def list_keys(project: Project) -> list[dict[str, str]]:
    """Every key that was ever enrolled, and the participants who have none."""
    record = proceedings_of(read_state(project))
    enrolled = record.state.roster.members
    standings = {
        who: "enrolled" if who == enrolled.get(who.name) else "replaced" if who.name in enrolled else "withdrawn"
        for who in record.state.roster.ever
    }
    standings |= {member: "not enrolled" for member in record.people.values() if not member.key}
    return [
        {"name": who.name, "role": who.office, "fingerprint": who.key and key_fingerprint(who.key), "standing": now}
        for who, now in standings.items()
    ]
