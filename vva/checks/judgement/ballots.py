"""Counting a panel's ballots."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from vva.project.items import differing
from vva.project.state import ProjectState
from vva.project.tables import Act
from vva.support.words import counted, listing

ABSTAIN = "abstain"


@dataclass(frozen=True)
class Poll:
    """`ballots` holds each member's last, if what it covered is unchanged. `stale` pairs the others with changes.

    `departed` holds the last ballots of those who have left the panel since, and `former` names all who have.
    `objectors` voted no on this version, and have not voted since the vote was taken again.
    """

    members: tuple[str, ...]
    quorum: int
    ballots: tuple[Act, ...]
    stale: tuple[tuple[Act, tuple[str, ...]], ...]
    departed: tuple[Act, ...] = ()
    former: tuple[str, ...] = ()
    objectors: tuple[Act, ...] = ()

    @property
    def quorate(self) -> bool:
        """An abstention counts as taking part."""
        return len(self.ballots) >= self.quorum

    @property
    def counts(self) -> Counter[str]:
        return Counter(ballot.choice for ballot in self.ballots)

    @property
    def carried(self) -> str | None:
        """The choice of more than half of those who did not abstain. No departure makes one, or undoes a no."""
        sitting, all_cast = _majority(self.ballots), _majority((*self.ballots, *self.departed))
        if not self.quorate:
            return None
        return sitting if sitting == all_cast else "no" if "no" in (sitting, all_cast) else None

    @property
    def owes_quorum_to_departures(self) -> bool:
        return self.quorate and 2 * (len(self.ballots) + len(self.departed)) <= len(self.members) + len(self.former)

    @property
    def waiting(self) -> list[str]:
        return [name for name in self.members if all(ballot.participant != name for ballot in self.ballots)]

    @property
    def remedy(self) -> str:
        """For a vote without a quorum."""
        if self.quorum > len(self.members):
            return f"the panel has only {counted(len(self.members), 'member')}; add members, or lower 'quorum'"
        return f"waiting for {listing(self.waiting)}"


def panel_members(state: ProjectState, role: str) -> tuple[str, ...]:
    """Those enrolled, and those listed who have yet to enrol: a slow enrolment must not shrink the quorum."""
    roster = state.roster
    known = {member.name for member in roster.ever}
    listed = [p.name for p in state.definition.participants if p.role == role and p.name not in known]
    return tuple(sorted({*listed, *(member.name for member in roster.members.values() if member.role == role)}))


def poll_of(
    state: ProjectState,
    cast: Iterable[Act],
    covers: Mapping[str, str],
    *,
    closings: Iterable[Act],
    panel: str,
    quorum: int = 0,
    orphaned: Iterable[Act] = (),
) -> Poll:
    """While a vote is open, only those who sit on the panel count. One of `closings` fixes the panel as it then was.

    `orphaned` ballots were cast under an id that this vote may have had.
    """
    votes = [act for act in cast if act.role.removesuffix(" chair") == panel]
    closing = next((act for act in closings if votes and act.id > votes[-1].id), None)
    members = tuple(closing.content["panels"][panel]) if closing else panel_members(state, panel)
    latest = {act.participant: act for act in votes if act.participant in members}
    changed = [(act, tuple(differing(act.covers, covers))) for act in sorted(latest.values(), key=lambda act: act.id)]
    ballots = tuple(act for act, changes in changed if not changes)
    stale = tuple((act, changes) for act, changes in changed if changes)
    # What the first release counted must go on giving its result, so only what has been signed since is heeded.
    left = {act.subject for act in state.roster.acts if act.kind == "withdraw" and act.content}
    last = {act.participant: act for act in votes if act.participant not in members}
    heeded = [act for name, act in last.items() if name in left or "panel" in act.content]
    departed = tuple(act for act in heeded if not differing(act.covers, covers))
    lapsed = [act for act in heeded if differing(act.covers, covers)]
    lapsed += [act for act, _ in stale if "panel" in act.content]
    lost = (act for act in orphaned if act.role.removesuffix(" chair") == panel and "version" in act.content)
    lapsed += {(a.participant, a.subject): a for a in lost if a.participant not in (*members, *last)}.values()
    objectors = tuple(act for act in lapsed if act.choice == "no" and _is_on_this_version(state, act, covers))
    # Earlier ballots too, or to cast one again would forget who had left.
    repeated = (act for act in votes if "panel" in act.content and not differing(act.covers, covers))
    sat = {name for act in (*ballots, *departed, *repeated) for name in act.content.get("panel", [act.participant])}
    former = tuple(sorted(sat - {*members}))
    return Poll(members, max(quorum, len(members) // 2 + 1), ballots, stale, departed, former, objectors)


def _is_on_this_version(state: ProjectState, ballot: Act, covers: Mapping[str, str]) -> bool:
    stated = ballot.content.get("version") == state.definition.simulation.version
    return stated or ballot.covers.get("simulation") == covers.get("simulation")


def _majority(ballots: Iterable[Act]) -> str | None:
    counts = Counter(ballot.choice for ballot in ballots if ballot.choice != ABSTAIN)
    return next((choice for choice, count in counts.items() if 2 * count > counts.total()), None)


def sitting_panels(state: ProjectState) -> dict[str, list[str]]:
    return {role: list(panel_members(state, role)) for role in ("arp", "scp")}
