"""The process as it stands at one moment of the record. Computes no statistic and writes nothing."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from vva.assessment.assess import Standing, standings
from vva.checks.judgement.ballots import panel_members
from vva.checks.judgement.votes import PANEL_VOTE
from vva.process import document_order
from vva.process.revisions import Revision, revisions_of
from vva.project.acts import Member
from vva.project.definition import Definition, IntendedUse
from vva.project.items import Items, differing, digests, evidence_items, item, kind_of, use_items
from vva.project.state import ProjectState
from vva.project.tables import Act
from vva.support.errors import VvaError
from vva.support.words import suggest


@dataclass(frozen=True)
class Proceedings:
    """`acts` are the authentic ones."""

    state: ProjectState
    criteria: dict[str, Standing]
    acts: list[Act]

    @property
    def definition(self) -> Definition:
        return self.state.definition

    @cached_property
    def revisions(self) -> dict[str, list[Revision]]:
        return revisions_of(self.acts)

    def latest(self, document: str) -> Revision | None:
        return next(reversed(self.revisions[document]), None)

    def approved(self, document: str) -> Revision | None:
        return next((revision for revision in self.revisions[document] if revision.standing == "approved"), None)

    def in_review(self, document: str) -> Revision | None:
        """A letter stays before its reader until another takes its place."""
        latest = self.latest(document)
        return latest if latest and latest.standing in ("submitted", "issued") else None

    def in_force(self, document: str) -> Revision | None:
        return self.in_review(document) or self.approved(document)

    def acts_of(self, kind: str, subject: str | None = None, *, on: Revision | None = None) -> list[Act]:
        acts = (act for act in self.acts if act.kind == kind and subject in (None, act.subject))
        return [act for act in acts if on is None or act.content.get("on") == on.seal]

    def decided_since(self, revision: Revision, use: str | None = None) -> list[Act]:
        return [act for act in self.acts_of("decide", use) if act.id > revision.issue.id]

    @cached_property
    def items(self) -> Items:
        return self.state.items | evidence_items(self.state.evidence) | self._outcome_items

    @cached_property
    def _outcome_items(self) -> Items:
        items: Items = {}
        for name, standing in self.criteria.items():
            kind = "vote" if standing.placed.criterion.check == PANEL_VOTE else "result"
            items[item(kind, name)] = standing.fingerprint
        for document in self.revisions:
            if revision := self.approved(document):
                items[item("approved revision", document)] = revision.number
        if report := self.approved(document_order.REPORT):
            items |= {item("recommendation", act.subject): act.choice for act in self.acts_of("confirm", on=report)}
        return items

    @cached_property
    def digests(self) -> dict[str, str]:
        return digests(self.state.items) | evidence_digests(self.state) | digests(self._outcome_items)

    def covers(self, document: str, sections: Iterable[str]) -> dict[str, str]:
        kinds, named = document_order.KINDS[document], document_order.named_items(document, sections)
        return {name: digest for name, digest in self.digests.items() if name in named or kind_of(name) in kinds}

    def use_covers(self, name: str) -> dict[str, str]:
        """What a recommendation or a decision on an intended use rests on. Its results stand for runs and limits."""
        names = ["simulation", "vessel", *document_order.CAVEATS]
        if use := next((use for use in self.definition.intended_uses if use.id == name), None):
            names += use_items(self.definition, use)
        names += [item(kind, key) for key in self.definition.criterion_ids(name) for kind in ("result", "vote")]
        return {covered: self.digests[covered] for covered in names if covered in self.digests}

    def changes_since(self, revision: Revision) -> list[str]:
        """The items that make it stale."""
        if revision.document == document_order.DECISION:
            return []
        return differing(revision.issue.covers, self.covers(revision.document, revision.sections))

    @cached_property
    def has_scp(self) -> bool:
        return bool(panel_members(self.state, "scp"))

    @cached_property
    def people(self) -> dict[str, Member]:
        """As enrolled; and without a key, those whom the definition lists and who never were."""
        known = {member.name for member in self.state.roster.ever}
        listed = {p.name: Member(p.name, p.role, p.chair) for p in self.definition.participants if p.name not in known}
        return listed | self.state.roster.members

    def holders(self, offices: Iterable[str]) -> tuple[str, ...]:
        wanted = tuple(offices)
        return tuple(name for name, member in self.people.items() if member.holds(wanted))

    def person(self, name: str, where: str = "--as") -> Member:
        found = next((m for known, m in self.people.items() if known.casefold() == name.strip().casefold()), None)
        if found is None:
            left = any(member.name == name for member in self.state.roster.ever)
            hint = suggest(name, self.people, otherwise="list them under 'participants' in the definition")
            why = f"'{name}' {'was withdrawn from' if left else 'is no participant of'} this project"
            raise VvaError(where, why, hint)
        return found

    def use(self, name: str) -> IntendedUse:
        uses = {use.id: use for use in self.definition.intended_uses}
        if name not in uses:
            raise VvaError("SIU", f"unknown intended use '{name}'", suggest(name, uses, otherwise="define one first"))
        return uses[name]


def evidence_digests(state: ProjectState) -> dict[str, str]:
    return state.kept("evidence digests", lambda: digests(evidence_items(state.evidence)))


def proceedings_of(state: ProjectState, criteria: dict[str, Standing] | None = None) -> Proceedings:
    return Proceedings(state, standings(state) if criteria is None else criteria, state.roster.acts)
