"""How each accredited version fares on the record as it is now, whichever version is under review."""

from dataclasses import dataclass

from vva.assessment.assess import evaluate, present_fingerprint
from vva.assessment.reductions import Reductions
from vva.assessment.registry import check_of
from vva.process.decisions import Decision
from vva.process.impact import of_version, results_of_version
from vva.process.proceedings import Proceedings
from vva.project.items import item
from vva.support.digests import fingerprint_of
from vva.support.errors import VvaError
from vva.support.words import listing


@dataclass(frozen=True)
class Decline:
    """The criteria that it now fails or no longer passes, and the accredited conditions that do either."""

    failing: tuple[str, ...] = ()
    undecided: tuple[str, ...] = ()
    failing_in: tuple[str, ...] = ()
    undecided_in: tuple[str, ...] = ()

    def __str__(self) -> str:
        said = (
            f"fails {listing(self.failing)}" if self.failing else "",
            f"fails in {listing(self.failing_in)}" if self.failing_in and not self.failing else "",
            f"no longer passes {listing(self.undecided)}" if self.undecided else "",
            f"no longer passes in {listing(self.undecided_in)}" if self.undecided_in and not self.undecided else "",
        )
        return listing(filter(None, said))


def decline_of(record: Proceedings, decision: Decision) -> Decline:
    """It computes only if the evidence or the criteria differ from those that the AA signed for."""
    if decision.standing != "accredited" or not decision.scope or not decision.changes:
        return Decline()
    passed = set(decision.scope.inside) - set(decision.scope.included)
    # Under the log's head, since it rests on the stored results too.
    name = f"decline {decision.act.id} {record.state.head.id}"
    try:
        return record.state.kept(name, lambda: _decline(record, decision, passed))
    except VvaError:  # As in a package without its runs.
        return Decline(undecided=tuple(record.definition.criterion_ids(decision.use)))


def _decline(record: Proceedings, decision: Decision, passed: set[str]) -> Decline:
    state, signed = of_version(record.state, decision.version), decision.act.covers
    criteria = [placed for placed in state.definition.criteria() if placed.use.id == decision.use]
    computed = [placed for placed in criteria if check_of(placed).reads_evidence]
    if state is record.state and all(record.criteria[p.criterion.id].currency == "current" for p in criteria):
        results = {
            p.criterion.id: record.criteria[p.criterion.id].result.model_dump(include={"outcome", "conditions"})
            for p in criteria
        }
    elif all(
        signed.get(item("result", p.criterion.id)) == fingerprint_of(present_fingerprint(state, p)) for p in computed
    ):
        judged_anew = (p for p in criteria if item("attachment", p.criterion.id) in decision.changes)
        verdicts = {p.criterion.id: evaluate(state, p, Reductions()).outcome for p in judged_anew if p not in computed}
        return Decline(tuple(name for name, outcome in verdicts.items() if outcome == "fail"))
    else:
        results = results_of_version(record, decision.version)
    confirmed = [act for act in record.acts_of("confirm", decision.use) if act.id < decision.act.id][-1]
    outcomes = {placed.criterion.id: results[placed.criterion.id]["outcome"] for placed in criteria}
    unproven = {p.criterion.id for p in computed if outcomes[p.criterion.id] == "not-assessed"}
    undecided = [name for name in outcomes if outcomes[name] == "review" or name in unproven]
    judged = [c for name in outcomes for c in results[name]["conditions"] if c["id"] in passed]
    failing_in = dict.fromkeys(c["id"] for c in judged if c["outcome"] == "fail")
    lost = (c for c in judged if c["outcome"] == "null" or (c["outcome"] == "not-assessed" and not c["channels"]))
    return Decline(
        tuple(name for name in outcomes if outcomes[name] == "fail"),
        tuple(undecided if confirmed.content["outcome"] == "pass" else ()),
        tuple(failing_in),
        tuple(dict.fromkeys(c["id"] for c in lost if c["id"] not in failing_in)),
    )
