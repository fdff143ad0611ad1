"""The AA's decision on each intended use, its revocation, and whether it still stands."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from vva.process.document_order import CAVEATS, DECISION, LETTER, REPORT, VV_REPORT
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.rules import Intent, entitled, require_current, require_reason, require_settled
from vva.process.signed_scope import SignedScope, scope_to_sign, signed_scope
from vva.process.submissions import require_in_review
from vva.process.voting import FAVOURABLE, confirmation, require_gate
from vva.project.consistency import unknown
from vva.project.items import differing, item
from vva.project.tables import Act
from vva.support.errors import VvaError, refuse
from vva.support.words import listing

CHOICES = ("accredit", "deny", "more")
_STANDINGS = {"accredit": "accredited", "deny": "denied", "more": "more-requested", "revoke": "revoked"}


@dataclass(frozen=True)
class Decision:
    """The last one on an intended use and a code version. `changes` are the items that differ since it was signed.

    `renamed` is of the simulation. `scope` is that of an accreditation, with its conditions under their present ids.
    """

    act: Act
    changes: tuple[str, ...]
    renamed: bool
    scope: SignedScope | None = None

    @property
    def use(self) -> str:
        return self.act.subject

    @property
    def version(self) -> str:
        return str(self.act.content["simulation"]["version"])

    def letter_in(self, record: Proceedings) -> Revision:
        """The recommendation that it answers, whose snapshot has all the results. A revocation answers none."""
        return record.revisions[LETTER][int(self.act.content["on"]["revision"]) - 1]

    @property
    def ended_by(self) -> list[str]:
        """Reed and Zuzick (2015), §3.2. A new version leaves the old one accredited, but is not covered by it."""
        ending = (item("intended use", self.use), item("scope", self.use), *CAVEATS)
        return [name for name in self.changes if name in ending or (name == "simulation" and self.renamed)]

    @property
    def standing(self) -> str:
        return "lapsed" if self.act.choice == "accredit" and self.ended_by else _STANDINGS[self.act.choice]


def decisions_of(record: Proceedings) -> list[Decision]:
    last = {(act.subject, act.content["simulation"]["version"]): act for act in record.acts_of("decide")}
    decisions = []
    for act in last.values():
        changes = tuple(differing(act.covers, record.use_covers(act.subject)))
        renamed = act.content["simulation"]["name"] != record.definition.simulation.name
        scope = signed_scope(record, act) if "scope" in act.content else None
        if scope:
            # An id is a label, so the conditions are compared under their present ones.
            uses = (use for use in record.definition.intended_uses if use.id == act.subject)
            same = any(scope.has_just(record.definition.conditions_of(use)) for use in uses)
            name = item("scope", act.subject)
            changes = tuple(c for c in changes if c != name) if same else tuple(dict.fromkeys([*changes, name]))
        decisions.append(Decision(act, changes, renamed, scope))
    return decisions


def decide(
    record: Proceedings,
    by: str,
    use: str,
    choice: str,
    reason: str = "",
    excepted: Sequence[str] = (),
    included: Sequence[str] = (),
) -> Intent:
    """An accreditation is for the computed scope, without the conditions `excepted` and with those `included`."""
    who, intended = entitled(record, by, "decide", use, "decide on accreditation"), record.use(use)
    if choice not in CHOICES:
        raise VvaError("DECISION", f"unknown decision '{choice}'", f"choose from {listing(CHOICES, last='or')}")
    require_settled(record, VV_REPORT, "decide")
    report = require_settled(record, REPORT, "decide")
    letter = require_in_review(record, LETTER)
    require_current(record, letter)
    if earlier := [act for act in record.decided_since(letter, use) if act.choice != "more"]:
        why = f"{earlier[-1].participant} decided '{earlier[-1].choice}' at {earlier[-1].at}, after this recommendation"
        raise VvaError(use, why, "use 'vva revoke' to end an accreditation; another decision needs a new letter")
    recommended, scope = confirmation(record, use, report), [c.id for c in record.definition.conditions_of(intended)]
    assert recommended
    for flag, names in (("--except", excepted), ("--include", included)):
        refuse(problem for name in names for problem in unknown(f"condition of {use}", name, scope, flag))
    if choice == "accredit":
        if recommended.choice not in FAVOURABLE:
            why = f"the ARP recommends {recommended.choice}, and the AA accredits only on its recommendation"
            raise VvaError(use, why, "deny, or ask for more")
        require_gate(record, use)
    elif excepted or included:
        why = f"only an accreditation can {'leave conditions out' if excepted else 'take conditions in'}"
        raise VvaError("--except" if excepted else "--include", why, "remove it")
    else:
        require_reason(reason, "the ARP and the MSP are told why, so this needs a reason")
    content = _subject(record) | {"on": letter.seal, "recommendation": recommended.choice}
    remarks = [f"The ARP recommends {recommended.choice}; the results support {recommended.content['proposed']}."]
    if choice == "accredit":
        content["scope"] = signed = scope_to_sign(record, intended, excepted, included, reason)
        remarks += [f"{term}: {words}." for term, words in SignedScope.of(signed).terms(most=50)]
        if signed["outside"]:
            remarks.append("To take in what lies outside, name it with --include, and give a reason.")
    remarks += recommended.content["reservations"]
    summary = f"{use}: {_STANDINGS[choice].replace('-', ' ')}, for version {record.definition.simulation.version}"
    return Intent(who, "decide", use, summary, choice, reason, content, record.use_covers(use), tuple(remarks))


def revoke(record: Proceedings, by: str, use: str, reason: str = "", version: str = "") -> Intent:
    who = entitled(record, by, "decide", use, "revoke an accreditation")
    accredited = (d for d in decisions_of(record) if d.use == use and d.act.choice == "accredit")
    held = [decision for decision in accredited if version in ("", decision.version)]
    if not held:
        why = "it has no accreditation to revoke" + (f" for version {version}" if version else "")
        raise VvaError(use, why, "'vva status' lists the decisions")
    if len(held) > 1:
        why = f"it is accredited for versions {listing(decision.version for decision in held)}"
        raise VvaError(use, why, "name one with --code-version")
    require_reason(reason, "an accreditation is revoked only with a reason")
    act = held[0].act
    content = _subject(record) | {"simulation": act.content["simulation"], "revokes": act.id}
    summary = f"{use}: revoked, for version {held[0].version}"
    return Intent(who, "decide", use, summary, "revoke", reason, content, act.covers)


def _subject(record: Proceedings) -> dict[str, Any]:
    simulation = record.definition.simulation.model_dump(include={"name", "version"})
    return {"simulation": simulation, "revision": len(record.revisions[DECISION]) + 1}
