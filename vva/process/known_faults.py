"""What the latest edition of the methods would overturn: in the record as it is, and in each standing accreditation."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from vva.assessment.editions import latest_edition, new_defaults
from vva.assessment.reductions import Reductions
from vva.process.adoption import effect_of_latest, is_outdated
from vva.process.changes import Difference
from vva.process.decisions import Decision, decisions_of
from vva.process.proceedings import Proceedings
from vva.process.snapshot import read_snapshot, state_then
from vva.project.state import ProjectState
from vva.support.errors import VvaError
from vva.support.words import listing


@dataclass(frozen=True)
class Fault:
    """Of the record's own results, or of those behind a `decision`. With an `obstacle`, what moves is not known."""

    edition: int
    decision: Decision | None
    moved: list[Difference]
    obstacle: str = ""

    def __str__(self) -> str:
        subject = "The results are of"
        if self.decision:
            subject = f"The accreditation of {self.decision.use} for version {self.decision.version} rests on"
        lead = f"{subject} edition {self.edition} of the methods. Edition {latest_edition()}, the latest,"
        if self.obstacle:
            return f"{lead} might change outcomes, but cannot be tried: {self.obstacle}."
        moves = "; ".join(moves_in_words(self.moved))
        return f"{lead} would change these outcomes: {moves}." if moves else f"{lead} would change no outcome."


def under_the_latest(record: Proceedings, reductions: Reductions | None = None) -> list[str]:
    """What to tell anyone who relies on this record. Nothing, if no older edition bears on it."""
    state, faults = record.state, accredited_faults(record, reductions)
    if not is_outdated(state):
        return list(map(str, faults))
    try:
        present = Fault(state.edition, None, effect_of_latest(state, reductions).moved)
    except VvaError as error:
        present = Fault(state.edition, None, [], error.problems[0].why)

    def is_repeated(fault: Fault) -> bool:
        current = fault.decision is not None and fault.decision.version == record.definition.simulation.version
        return current and bool(fault.moved) and set(fault.moved) <= set(present.moved)

    # That nothing moves is not said beside something that does.
    if present.moved or present.obstacle or not faults:
        faults.insert(0, present)
    return [*(str(fault) for fault in faults if not is_repeated(fault)), *overruled(state)]


def overruled(state: ProjectState) -> list[str]:
    """Where nothing moves only because the project has tailored a new default away."""
    tailored = {entry.setting for entry in state.definition.tailoring}
    return [
        f"The project tailors {new.setting}, and so overrules a default of the latest edition: {new.why}"
        for new in new_defaults(after=state.edition, until=latest_edition())
        if not new.check and new.setting in tailored
    ]


def accredited_faults(record: Proceedings, reductions: Reductions | None = None) -> list[Fault]:
    standing = (decision for decision in decisions_of(record) if decision.standing == "accredited")
    return [fault for decision in standing if (fault := fault_of(record, decision, reductions))]


def fault_of(record: Proceedings, decision: Decision, reductions: Reductions | None = None) -> Fault | None:
    """By the evidence and the criteria that the AA signed for, whatever has been changed or adopted since."""
    letter = decision.letter_in(record)
    if letter.edition >= latest_edition():
        return None
    try:
        then = state_then(record.state, read_snapshot(record.state.project, letter))
        moved = effect_of_latest(then, reductions).moved
    except VvaError as error:
        return Fault(letter.edition, decision, [], error.problems[0].why)
    of_use = {f"result of {name}" for name in (decision.use, *then.definition.criterion_ids(decision.use))}
    moved = [difference for difference in moved if difference.item in of_use]
    return Fault(letter.edition, decision, moved) if moved else None


def moves_in_words(moved: Iterable[Difference], *, most: int = 12) -> list[str]:
    """Intended uses and criteria come first. Conditions that move alike are named together."""
    alike: dict[tuple[str, str], list[str]] = defaultdict(list)
    for move in moved:
        subject = move.item.removeprefix("result of ")
        whole = {"outcome": subject, "recommendation": f"the proposal for {subject}"}.get(move.field)
        alike[whole or f"{subject} in", f"from {move.before} to {move.after}"] += [] if whole else [move.field]
    ordered = sorted(alike.items(), key=lambda group: bool(group[1]))
    return [" ".join(filter(None, (what, listing(names, most=most), how))) for (what, how), names in ordered]
