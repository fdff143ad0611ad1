"""The flow-down as a tree, with each criterion's outcome carried up to its intended use and to a recommendation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from vva.assessment.assess import Standing
from vva.assessment.result import Outcome, worst
from vva.assessment.scope import Scope, scope_of
from vva.project.definition import DetailedRequirement, IntendedUse
from vva.project.state import ProjectState
from vva.support.words import listing

Level = Literal["SIU", "HLR", "DFR", "AC"]
Choice = Literal["use-as-is", "use-with-modifications", "additional-vv", "do-not-use"]

WORDING: dict[str, str] = {
    "use-as-is": "Use the simulation as it is",
    "use-with-modifications": "Use the simulation with modifications",
    "additional-vv": "Carry out additional V&V before accreditation",
    "do-not-use": "Do not use the simulation",
}
RULES: dict[Choice, str] = {
    "use-as-is": "Every criterion passes, in every condition, with no reservation.",
    "use-with-modifications": "Every criterion passes, but with reservations, or not in every condition.",
    "additional-vv": "No criterion fails, but one is not assessed or needs review.",
    "do-not-use": "A criterion fails.",
}
_LACKING = {"SIU": "high-level requirement", "HLR": "detailed requirement", "DFR": "acceptance criterion"}
_PHRASES = {"fail": "Failed", "not-assessed": "Not assessed", "review": "For review"}


@dataclass(frozen=True)
class Node:
    level: Level
    id: str
    text: str
    outcome: Outcome
    reason: str
    children: tuple["Node", ...] = ()
    standing: Standing | None = None
    scope: Scope = field(default_factory=Scope, compare=False)

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def leaves(self) -> Iterator["Node"]:
        """The criteria, and any requirement at which the flow-down stops short."""
        return (node for node in self.walk() if not node.children)

    def decisive(self) -> "Node":
        """The first leaf that has this node's outcome."""
        return next(leaf for leaf in self.leaves() if leaf.outcome == self.outcome)


def roll_up(state: ProjectState, standings: Mapping[str, Standing]) -> list[Node]:
    """Each intended use, with its scope."""
    definition = state.definition

    def detail_node(detail: DetailedRequirement) -> Node:
        if (criterion := detail.criterion) is None:
            return _parent("DFR", detail.id, detail.text, [])
        standing = standings[criterion.id]
        leaf = Node("AC", criterion.id, criterion.text, standing.result.outcome, standing.result.reason, (), standing)
        return _parent("DFR", detail.id, detail.text, [leaf])

    def use_node(use: IntendedUse) -> Node:
        requirements = [_parent("HLR", r.id, r.text, list(map(detail_node, r.details))) for r in use.requirements]
        of_use = [standings[name] for name in definition.criterion_ids(use.id)]
        scope = scope_of(state, use, of_use)
        return replace(_parent("SIU", use.id, use.statement, requirements), scope=scope)

    return [use_node(use) for use in definition.intended_uses]


def _parent(level: Level, name: str, text: str, children: list[Node]) -> Node:
    leaves = [leaf for child in children for leaf in child.leaves()]
    named = {phrase: [leaf.id for leaf in leaves if leaf.outcome == outcome] for outcome, phrase in _PHRASES.items()}
    reason = " ".join(f"{phrase}: {listing(names)}." for phrase, names in named.items() if names)
    reason = reason or ("Every criterion passes." if children else f"It has no {_LACKING[level]}.")
    return Node(level, name, text, worst(child.outcome for child in children), reason, tuple(children))


@dataclass(frozen=True)
class Recommendation:
    """`grounds` are the criteria, or the gaps in the flow-down, that decide it."""

    choice: Choice
    grounds: tuple[Node, ...]
    reservations: tuple[str, ...]

    @property
    def wording(self) -> str:
        return WORDING[self.choice]


def recommend(use: Node) -> Recommendation:
    """Which of the four of Reed and Zuzick (2015), §3.2, the results support. The panel decides."""
    leaves = list(use.leaves())
    notes = (note for leaf in leaves if leaf.standing for note in leaf.standing.result.reservations)
    limits = use.scope.reservations if use.outcome == "pass" else use.scope.misfits
    reservations = tuple(dict.fromkeys([*notes, *limits]))
    if use.outcome == "pass":
        return Recommendation("use-with-modifications" if reservations else "use-as-is", tuple(leaves), reservations)
    grounds = sorted((leaf for leaf in leaves if leaf.outcome != "pass"), key=lambda leaf: leaf.outcome != "fail")
    return Recommendation("do-not-use" if use.outcome == "fail" else "additional-vv", tuple(grounds), reservations)
