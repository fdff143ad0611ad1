"""The scope as the AA signs it: all that the letters print and `vva covers` needs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from vva.assessment.rollup import roll_up
from vva.assessment.scope import OUTSIDE, WHY_OUTSIDE, outside_words
from vva.assessment.thresholds import thresholds_for
from vva.evidence.renaming import renamings_since
from vva.process.proceedings import Proceedings
from vva.process.rules import require_reason
from vva.project.definition import Condition, IntendedUse
from vva.project.tables import Act
from vva.support.errors import VvaError
from vva.support.words import listing

# Every condition of a scope is one of the model test.
_UNSIGNED = {"uncertainty_percent", "evidence"}


@dataclass(frozen=True)
class SignedScope:
    """`outside` has the outcome of each condition that the results leave out, and `included` of any taken in.

    A decision from before scopes were computed took in all of them unasked: it is `unexamined`.
    """

    conditions: tuple[Condition, ...]
    excepted: tuple[str, ...]
    outside: Mapping[str, str]
    included: Mapping[str, str]
    elemental: tuple[str, ...]
    period_band_percent: float
    unexamined: bool = False

    @classmethod
    def of(cls, signed: Mapping[str, Any]) -> Self:
        conditions = tuple(Condition(**values) for values in signed["conditions"])
        computed = signed.get("outside", {}), signed.get("included", {}), tuple(signed.get("elemental", ()))
        band, unexamined = signed.get("period_band_percent", 0), "outside" not in signed
        return cls(conditions, tuple(signed["excepted"]), *computed, band, unexamined)

    @property
    def inside(self) -> list[str]:
        return [c.id for c in self.conditions if c.id not in self.outside and c.id not in self.excepted]

    @property
    def warning(self) -> str:
        if not (self.unexamined and self.included):
            return ""
        lead = "This decision was signed before a scope was computed. It stands, and so takes in what did not pass"
        return f"{lead}: {outside_words(dict(self.included), most=30)}."

    def terms(self, *, most: int) -> list[tuple[str, str]]:
        taken_in = "" if self.unexamined else outside_words(dict(self.included), most=most)
        terms = {
            "Conditions": listing(self.inside, most=most) or "None, so it may be relied on nowhere",
            "Not accredited; do not rely on it in": outside_words(dict(self.outside), most=most),
            "Left out by the AA": listing(self.excepted, most=most),
            "Taken in by the AA, against the results": taken_in,
            "For elemental tests only, and no seaway": listing(
                (n for n in self.inside if n in self.elemental), most=most
            ),
        }
        return [(term, words) for term, words in terms.items() if words]

    def has_just(self, conditions: Iterable[Condition]) -> bool:
        def particulars(each: Iterable[Condition]) -> dict[str, object]:
            return {c.id: c.model_dump(exclude=_UNSIGNED) for c in each}

        return particulars(self.conditions) == particulars(conditions)

    def renamed(self, name: Callable[[str], str]) -> Self:
        return replace(
            self,
            conditions=tuple(c.model_copy(update={"id": name(c.id)}) for c in self.conditions),
            excepted=tuple(map(name, self.excepted)),
            outside={name(old): outcome for old, outcome in self.outside.items()},
            included={name(old): outcome for old, outcome in self.included.items()},
            elemental=tuple(map(name, self.elemental)),
        )


def signed_scope(record: Proceedings, act: Act) -> SignedScope:
    """With the ids that its conditions have today."""
    scope = SignedScope.of(act.content["scope"])
    if scope.unexamined:
        confirmed = [other for other in record.acts_of("confirm", act.subject) if other.id < act.id][-1]
        short = confirmed.content["short"]
        scope = replace(scope, included={name: short[name] for name in scope.inside if short.get(name) in WHY_OUTSIDE})
    for renaming in renamings_since(record.state, act):
        scope = scope.renamed(renaming.of) if renaming.what == "condition" else scope
    return scope


def reservations_of(record: Proceedings, confirmed: Act) -> list[str]:
    """As they were signed, and so in the names of that day. The scope is given apart."""
    signed = [words for words in confirmed.content["reservations"] if not words.startswith(OUTSIDE)]
    renamed = listing(map(str, renamings_since(record.state, confirmed)), most=30)
    return (
        [*signed, f"These reservations have the names of that day. Since then: {renamed}."]
        if signed and renamed
        else signed
    )


def scope_to_sign(
    record: Proceedings, use: IntendedUse, excepted: Sequence[str], included: Sequence[str], reason: str
) -> dict[str, Any]:
    scope = next(node.scope for node in roll_up(record.state, record.criteria) if node.id == use.id)
    if both := [name for name in included if name in excepted]:
        raise VvaError("--include", f"{listing(both)} cannot be both left out and taken in", "remove one of the two")
    if needless := [name for name in included if name not in scope.outside]:
        raise VvaError("--include", f"the results have {listing(needless)} inside the scope already", "leave it out")
    if included:
        require_reason(reason, f"the results leave out {listing(included)}, so taking that in needs a reason")
    if excepted and not {*scope.inside, *included} - set(excepted):
        raise VvaError("--except", "that would leave no condition", "deny the accreditation instead")
    stated = use.model_dump(mode="json", include={"statement", "accreditation", "failure_mode", "vessel_range"})
    limits = thresholds_for(record.state.edition, record.definition.tailoring)
    return stated | {
        "conditions": [c.model_dump(exclude=_UNSIGNED) for c in record.definition.conditions_of(use)],
        "excepted": sorted(set(excepted)),
        "outside": {name: outcome for name, outcome in scope.outside.items() if name not in included},
        "included": {name: outcome for name, outcome in scope.outside.items() if name in included},
        "elemental": list(scope.elemental),
        "period_band_percent": limits.period_band_percent,
    }
