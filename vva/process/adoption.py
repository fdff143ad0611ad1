"""What the latest edition of the methods would change in a project, and adopting it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any

from vva.assessment.assess import Standing, evaluate, evaluate_all, present_fingerprint, stored_reductions
from vva.assessment.editions import NewDefault, latest_edition, new_defaults, require_edition
from vva.assessment.reductions import Reductions
from vva.assessment.result import CheckResult
from vva.assessment.rollup import recommend, roll_up
from vva.checks.judgement.votes import PANEL_VOTE
from vva.process.changes import Difference, moved_outcomes
from vva.process.document_order import WITH_RESULTS
from vva.process.proceedings import proceedings_of
from vva.process.snapshot import read_snapshot, state_then
from vva.process.staleness import Stale, stale_things
from vva.project.database import writing
from vva.project.definition_store import Change
from vva.project.state import ProjectState, log_in
from vva.project.tables import EditionRow
from vva.support.errors import VvaError
from vva.support.words import listing

_MARKS: Any = {"fingerprint": True, "made_with": True, "conditions": {"__all__": {"fingerprint"}}}


@dataclass(frozen=True)
class Adoption:
    """`after` is the record as it would then be.

    `changed` are the criteria whose results would differ at all, and `moved` the outcomes and recommendations.
    """

    before: ProjectState
    after: ProjectState
    changed: list[str]
    moved: list[Difference]

    @property
    def defaults(self) -> list[NewDefault]:
        return new_defaults(after=self.before.edition, until=self.after.edition)


def is_outdated(state: ProjectState) -> bool:
    require_edition(state.edition)
    return state.edition < latest_edition()


def adoption_of(state: ProjectState) -> Adoption:
    """A change that is undone afterwards may lead back to what a report in force says, so that is compared too."""
    if not is_outdated(state):
        return Adoption(state, state, [], [])
    record, reductions = proceedings_of(state), stored_reductions(state.project)
    adoption = effect_of_latest(state, reductions)
    in_force = (revision for name in WITH_RESULTS for revision in (record.approved(name), record.in_review(name)))
    for revision in filter(record.changes_since, filter(None, in_force)):
        # Without its runs it can only go stale, which is the cautious side.
        with suppress(VvaError):
            then = effect_of_latest(state_then(state, read_snapshot(state.project, revision)), reductions)
            adoption.after.editions[-1].unmoved.update(then.after.editions[-1].unmoved)
    return adoption


def effect_of_latest(state: ProjectState, reductions: Reductions | None = None) -> Adoption:
    """Computes, under both editions, each result that uses a setting in which they differ. Stores nothing.

    The state's own edition must be an older one.
    """
    reductions = reductions or stored_reductions(state.project)
    edition = EditionRow(number=latest_edition(), unmoved={})
    after = replace(state, editions=[*state.editions, edition])
    # Ballots are no matter of method. They lapse only if what they cover has changed.
    computed = [placed for placed in state.definition.criteria() if placed.criterion.check != PANEL_VOTE]
    old: dict[str, CheckResult] = {}
    new: dict[str, CheckResult] = {}
    tried: set[str] = set()
    # Over again, since a check may rest on the fingerprints of others.
    while due := [
        placed
        for placed in computed
        if (mark := present_fingerprint(after, placed)) != present_fingerprint(state, placed)
        and f"{placed.criterion.id} {mark}" not in tried
    ]:
        for placed in due:
            name = placed.criterion.id
            old[name] = old.get(name) or evaluate(state, placed, reductions)
            new[name] = evaluate(after, placed, reductions)
            tried.add(f"{name} {new[name].fingerprint}")
            if _is_same(old[name], new[name]):
                edition.unmoved[new[name].fingerprint] = old[name].fingerprint
    changed = [name for name in old if not _is_same(old[name], new[name])]
    if not changed:
        return Adoption(state, after, [], [])
    standing = evaluate_all(state, reductions)
    then = standing | {name: replace(standing[name], result=old[name]) for name in changed}
    now = standing | {name: replace(standing[name], result=new[name]) for name in changed}
    return Adoption(state, after, changed, list(_moved(state, then, now)))


def newly_stale(adoption: Adoption) -> list[Stale]:
    before, after = (list(stale_things(proceedings_of(state))) for state in (adoption.before, adoption.after))
    return [stale for stale in after if stale not in before]


def adopt(adoption: Adoption) -> None:
    before, edition = adoption.before, adoption.after.editions[-1]
    with writing(before.project) as transaction:
        since = [entry for entry in log_in(transaction.session) if entry.id > before.head.id]
        if others := [entry for entry in since if entry.action != "upgrade"]:
            why = f"it changed while the editions were being compared ({others[0].actor}: {others[0].summary})"
            raise VvaError(before.project.folder, why, "repeat the command")
        transaction.session.add(EditionRow(number=edition.number, unmoved=edition.unmoved))
        changes = f"it changes the result of {listing(adoption.changed)}" if adoption.changed else "no result changes"
        logged = [Change("change", "methods", "", {"edition": before.edition}, {"edition": edition.number})]
        logged += [Change("change", m.item, "", {m.field: m.before}, {m.field: m.after}) for m in adoption.moved]
        transaction.audit("adopt", f"edition {edition.number} of the methods adopted; {changes}", map(asdict, logged))


def _is_same(old: CheckResult, new: CheckResult) -> bool:
    """Exactly, since the same programs have just made both."""
    return old.model_dump(exclude=_MARKS) == new.model_dump(exclude=_MARKS)


def _moved(state: ProjectState, then: Mapping[str, Standing], now: Mapping[str, Standing]) -> Iterator[Difference]:
    for old, new in zip(roll_up(state, then), roll_up(state, now), strict=True):
        if old.outcome != new.outcome:
            yield Difference(f"result of {old.id}", "outcome", old.outcome, new.outcome)
        before, after = recommend(old).choice, recommend(new).choice
        if before != after:
            yield Difference(f"result of {old.id}", "recommendation", before, after)
    yield from moved_outcomes(then, now)
