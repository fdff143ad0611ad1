"""Counting a panel's ballots."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from vva.project.items import differing
from vva.project.state import ProjectState
from vva.project.tables import Act

ABSTAIN = "abstain"


@dataclass(frozen=True)
class Poll:
    """`ballots` holds each member's last, if what it covered is unchanged.

    `stale` pairs the others with the changes.
    """

    members: tuple[str, ...]
    quorum: int
    ballots: tuple[Act, ...]
    stale: tuple[tuple[Act, tuple[str, ...]], ...]

    @property
    def quorate(self) -> bool:
        """An abstention counts as taking part."""
        return len(self.ballots) >= self.quorum

    @property
    def counts(self) -> Counter[str]:
        return Counter(ballot.choice for ballot in self.ballots)

    @property
    def carried(self) -> str | None:
        """The choice of more than half of those who did not abstain."""
        counts = self.counts
        del counts[ABSTAIN]
        return next((choice for choice, n in counts.items() if self.quorate and 2 * n > counts.total()), None)

    @property
    def waiting(self) -> list[str]:
        return [name for name in self.members if all(ballot.participant != name for ballot in self.ballots)]


def panel_members(state: ProjectState, role: str) -> tuple[str, ...]:
    """Those enrolled, and those listed who have yet to enrol: a slow enrolment must not shrink the quorum."""
    roster = state.roster
    known = {member.name for member in roster.ever}
    listed = [p.name for p in state.definition.participants if p.role == role and p.name not in known]
    return tuple(sorted({*listed, *(member.name for member in roster.members.values() if member.role == role)}))


def poll_of(
    state: ProjectState, cast: Iterable[Act], covers: Mapping[str, str], *, panel: str, quorum: int = 0
) -> Poll:
    """The quorum is at least a majority.

    The panel is the one of the last ballot, so that later joining changes nothing.
    """
    own = [act for act in cast if act.role.removesuffix(" chair") == panel]
    latest = sorted({act.participant: act for act in own}.values(), key=lambda act: act.id)
    changed = [(act, tuple(differing(act.covers, covers))) for act in latest]
    ballots = tuple(act for act, changes in changed if not changes)
    sitting = ballots[-1].content["members"] if ballots else panel_members(state, panel)
    members = tuple(sorted({*sitting, *(ballot.participant for ballot in ballots)}))
    stale = tuple((act, changes) for act, changes in changed if changes)
    return Poll(members, max(quorum, len(members) // 2 + 1), ballots, stale)
