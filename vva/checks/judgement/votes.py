"""A criterion that a panel decides by vote: what the vote is about, and how it stands."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from vva.assessment.assess import present_fingerprint
from vva.assessment.registry import check_of
from vva.checks.judgement.ballots import Poll, poll_of
from vva.project.definition import Definition, PlacedCriterion
from vva.project.fields import Entry, Keyword, Name, OneOrMany
from vva.project.items import digests, item
from vva.project.state import ProjectState

PANEL_VOTE = "panel-vote"


class VoteSettings(Entry):
    """The `gate` is the vote on the elemental tests, without which an intended use cannot be accredited."""

    panel: Annotated[Literal["arp", "scp"], Keyword] = "arp"
    gate: bool = True
    about: Annotated[tuple[Name, ...], OneOrMany] = ()
    quorum: Annotated[int, Field(ge=1)] | None = None

    @model_validator(mode="after")
    def _gated_by_the_arp(self) -> Self:
        if self.gate and self.panel != "arp":
            raise ValueError("the vote on the elemental tests is the ARP's; for another vote add 'gate: false'")
        return self


def vote_settings(placed: PlacedCriterion) -> VoteSettings:
    return VoteSettings.model_validate(placed.criterion.settings)


def votes_of(definition: Definition, use: str | None = None) -> list[PlacedCriterion]:
    return [p for p in definition.criteria() if p.criterion.check == PANEL_VOTE and use in (None, p.use.id)]


def gates_of(definition: Definition, use: str) -> list[PlacedCriterion]:
    return [placed for placed in votes_of(definition, use) if vote_settings(placed).gate]


def informing(definition: Definition, vote: PlacedCriterion) -> list[PlacedCriterion]:
    """Those named by `about`, or else the others of its requirement. The gate adds every elemental test of its use."""
    settings = vote_settings(vote)

    def informs(placed: PlacedCriterion) -> bool:
        if settings.gate and check_of(placed).elemental:
            return True
        return placed.shared_id in settings.about if settings.about else placed.requirement.id == vote.requirement.id

    of_use = (placed for placed in definition.criteria() if placed.use.id == vote.use.id)
    return [placed for placed in of_use if placed.criterion.check != PANEL_VOTE and informs(placed)]


def ballot_covers(state: ProjectState, vote: PlacedCriterion) -> dict[str, str]:
    others = informing(state.definition, vote)
    names = ["simulation", "vessel", item("intended use", vote.use.id)]
    for placed in (vote, *others):
        names += [item("requirement", placed.requirement.id), item("detailed requirement", placed.detail.id)]
        names.append(item("criterion", placed.criterion.id))
    results = {item("result", placed.criterion.id): present_fingerprint(state, placed) for placed in others}
    return digests({name: state.items[name] for name in names} | results)


def criterion_poll(state: ProjectState, vote: PlacedCriterion) -> Poll:
    settings, acts = vote_settings(vote), state.roster.acts
    ballots = [act for act in acts if act.kind == "vote" and "seen" in act.content]
    cast = (act for act in ballots if act.subject == vote.criterion.id)
    known = {placed.criterion.id for placed in votes_of(state.definition)}
    other_uses = {item("intended use", use.id) for use in state.definition.intended_uses if use.id != vote.use.id}
    orphaned = (act for act in ballots if act.subject not in known and other_uses.isdisjoint(act.covers))
    returned = [act.content["on"] for act in acts if act.kind == "return"]
    reports = (a for a in acts if a.kind == "submit" and "panels" in a.content and a.content["issue"] not in returned)
    covers, quorum = ballot_covers(state, vote), settings.quorum or 0
    return poll_of(state, cast, covers, closings=reports, panel=settings.panel, quorum=quorum, orphaned=orphaned)
