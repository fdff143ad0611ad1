"""Enrolling, replacing and withdrawing keys. What a key signed while it was enrolled stays valid."""

from vva.process.proceedings import Proceedings
from vva.process.rules import Intent, entitled, require_reason
from vva.project.acts import Member, key_fingerprint, office_words
from vva.project.consistency import unknown
from vva.project.public_keys import is_sound
from vva.support.errors import VvaError, refuse


def enrol(record: Proceedings, by: str, name: str, key: str, reason: str = "") -> Intent:
    """The newcomer takes the role that the definition now gives them."""
    if not is_sound(key):
        why = "it is no true Ed25519 key, and signatures under it would prove nothing"
        raise VvaError("the public key", why, f"have {name} make one with 'vva key new', and send its .pub file")
    roster, listed = record.state.roster, {p.name.casefold(): p for p in record.definition.participants}
    if name.casefold() not in listed:
        refuse(unknown("participant", name, [p.name for p in listed.values()], "the public key"))
    participant = listed[name.casefold()]
    name = next((m.name for m in roster.ever if m.name.casefold() == name.casefold()), participant.name)
    newcomer, held = Member(name, participant.role, participant.chair, key), roster.members.get(name)
    if roster.ever:
        recovering = held is not None and held.role == newcomer.role == "aa"
        who = entitled(record, by, "enrol", name, "enrol a key", ("aa", "arp chair") if recovering else ())
    elif newcomer.role == "aa" and record.person(by or name).name == name:
        who = newcomer
    else:
        raise VvaError("", "the AA enrols its own key first, and then all the others", "'vva status' says how")
    _require_independence(record, newcomer)
    if held == newcomer:
        raise VvaError(name, "this key is enrolled already", "'vva key list' shows the keys")
    if held:
        require_reason(reason, f"{name} is enrolled already, and a key or a role is replaced only with a reason")
    summary = f"{name} enrolled{' anew' if held else ''} as {newcomer.title}, with key {key_fingerprint(key)}"
    remarks = () if who is newcomer else (f"Before you sign, have {name} read the key's fingerprint to you.",)
    content = {"role": newcomer.role, "chair": newcomer.chair, "key": key}
    return Intent(who, "enrol", name, summary, reason=reason, content=content, remarks=remarks)


def withdraw(record: Proceedings, by: str, name: str, reason: str = "") -> Intent:
    who, leaving = entitled(record, by, "withdraw", name, "withdraw a participant"), record.person(name, "NAME")
    if not leaving.key:
        raise VvaError(leaving.name, "this participant is not enrolled", "remove them from the definition instead")
    if leaving == who:
        raise VvaError(leaving.name, "an AA cannot withdraw itself", "enrol a successor as AA, who withdraws you")
    require_reason(reason, "a participant is withdrawn only with a reason")
    return Intent(
        who, "withdraw", leaving.name, f"{leaving.name} withdrawn", reason=reason, content={"ballots": "kept"}
    )


def _require_independence(record: Proceedings, newcomer: Member) -> None:
    roster, name = record.state.roster, newcomer.name
    held = roster.members.get(name)
    for other in roster.ever:
        if other.key == newcomer.key and (other.name != name or held is None or held.key != other.key):
            raise VvaError(name, f"this key was enrolled before, for {other.name}", "make a new key")
        roles = {other.role, newcomer.role}
        if other.name == name and "msp" in roles and roles - {"msp", "other"}:
            why = f"{name} has acted as {office_words(other.role)}, and the MSP never judges its own work"
            raise VvaError(name, why, "give this role to someone independent")
    authorities = [member.name for member in roster.members.values() if member.role == "aa"]
    if authorities == [name] and newcomer.role != "aa":
        raise VvaError(name, "the project would be left without an AA", "enrol a successor first")
    for other in roster.members.values():
        if other.name != name and other.office == newcomer.office != newcomer.role:
            hint = f"first enrol {other.name} anew without 'chair', or withdraw them"
            raise VvaError(name, f"{other.name} is {office_words(other.office)} already", hint)
