"""What a signature signs, and which acts are authentic.

Rights come from enrolment, which the Accreditation Authority signs, and never from the definition, which anyone who
can write to the project may edit.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from vva.project.public_keys import is_sound
from vva.project.tables import Act
from vva.support.digests import canonical, fingerprint_of, sha256_of_bytes

UNSIGNED = ("comment", "resolve")
ROLE_NAMES = {
    "aa": "Accreditation Authority",
    "arp": "Accreditation Review Panel",
    "scp": "Simulation Control Panel",
    "msp": "M&S Proponent",
    "other": "other participant",
}
# Who may ever sign what. `vva.process` adds the order of events; this much is checked whenever the record is read.
SUBMITTERS = {
    "designation-request": ("msp", "other"),
    "accreditation-plan": ("arp", "msp"),
    "configuration-management-plan": ("msp",),
    "vv-plan": ("msp",),
    "vv-report": ("msp",),
    "accreditation-report": ("scp",),
    "recommendation-letter": ("arp chair",),
}
APPROVERS = {
    "designation-request": "aa",
    "accreditation-plan": "aa",
    "configuration-management-plan": "scp chair",
    "vv-plan": "scp chair",
    "vv-report": "scp chair",
    "accreditation-report": "arp chair",
    "recommendation-letter": "aa",
}
_OFFICES = {
    "enrol": ("aa",),
    "withdraw": ("aa",),
    "review": ("scp",),
    "vote": ("arp", "scp"),
    "confirm": ("arp chair",),
    "decide": ("aa",),
}


@dataclass(frozen=True)
class Member:
    """`key` is the public key in hexadecimal, or empty for a participant who is not enrolled."""

    name: str
    role: str
    chair: bool = False
    key: str = ""

    @property
    def office(self) -> str:
        return f"{self.role} chair" if self.chair and self.role in ("arp", "scp") else self.role

    @property
    def title(self) -> str:
        return f"a member of the {self.role.upper()}" if self.office in ("arp", "scp") else office_words(self.office)

    def holds(self, offices: Iterable[str]) -> bool:
        return not {self.role, self.office}.isdisjoint(offices)


@dataclass
class Roster:
    """`acts` are the authentic ones, in order. `rejected` pairs each of the others with what is wrong with it."""

    members: dict[str, Member] = field(default_factory=dict)
    ever: list[Member] = field(default_factory=list)
    acts: list[Act] = field(default_factory=list)
    rejected: list[tuple[Act, str]] = field(default_factory=list)

    @property
    def has_scp(self) -> bool:
        return any(member.role == "scp" for member in self.members.values())


def offices_for(kind: str, subject: str, *, scp: bool) -> tuple[str, ...]:
    """Without an SCP its duties pass to the ARP, since the MSP may not judge its own work."""
    if kind == "submit":
        offices = SUBMITTERS.get(subject, ())
    elif kind in ("approve", "return"):
        offices = (APPROVERS[subject],) if subject in APPROVERS else ()
    else:
        offices = _OFFICES.get(kind, ())
    return tuple(dict.fromkeys(office if scp else office.replace("scp", "arp") for office in offices))


def office_words(office: str) -> str:
    role = office.removesuffix(" chair")
    return "another participant" if role == "other" else f"the {role.upper()}{'' if role == office else ' chair'}"


def key_fingerprint(key: str) -> str:
    """Short enough to read out over the telephone, and at 128 bits too long to forge."""
    digest = sha256_of_bytes(bytes.fromhex(key))[:32]
    return "-".join(digest[start : start + 4] for start in range(0, len(digest), 4))


def statement(act: Act) -> bytes:
    """The bytes that are signed. `docs/record.md` states this form, and it never changes."""
    signed = act.model_dump(exclude={"signature", "covers"}) | {"covers": fingerprint_of(act.covers)}
    return b"vva act 1\n" + canonical(signed)


def roster_of(acts: Iterable[Act]) -> Roster:
    roster = Roster()
    for act in acts:
        if fault := _fault(act, roster):
            roster.rejected.append((act, fault))
            continue
        roster.acts.append(act)
        if act.kind == "enrol":
            roster.members[act.subject] = Member(act.subject, **act.content)
            roster.ever.append(roster.members[act.subject])
        elif act.kind == "withdraw":
            roster.members.pop(act.subject, None)
    return roster


def may_enrol(signer: Member | None, newcomer: Member, roster: Roster) -> bool:
    """The first AA enrols its own key. Only the ARP chair can vouch for an AA's new key, the old one being lost."""
    if not roster.ever:
        return newcomer.role == "aa"
    held = roster.members.get(newcomer.name)
    recovering = held is not None and held.role == newcomer.role == "aa"
    return signer is not None and signer.holds(("aa", "arp chair") if recovering else ("aa",))


def _fault(act: Act, roster: Roster) -> str:
    if act.kind in UNSIGNED:
        return ""
    if not _is_signed(act):
        return "its signature does not match its content"
    signer = roster.members.get(act.participant)
    if act.kind == "enrol" and not roster.ever:
        signer = Member(act.subject, **act.content)
    if signer is None or (signer.key, signer.office) != (act.key, act.role):
        return f"its key was not then enrolled for {act.participant} as {office_words(act.role)}"
    if act.kind == "enrol":
        entitled = may_enrol(signer, Member(act.subject, **act.content), roster)
    else:
        # An SCP that is only listed in the definition cannot be seen from here.
        entitled = signer.holds(offices_for(act.kind, act.subject, scp=roster.has_scp))
    return "" if entitled else f"{office_words(act.role)} has no right to it"


def _is_signed(act: Act) -> bool:
    from cryptography.exceptions import InvalidSignature
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

    try:
        Ed25519PublicKey.from_public_bytes(bytes.fromhex(act.key)).verify(bytes.fromhex(act.signature), statement(act))
    except (InvalidSignature, ValueError, TypeError):
        return False
    return is_sound(act.key)
