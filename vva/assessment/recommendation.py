"""Which of the four recommendations of Reed and Zuzick (2015), §3.2, the results support. The panel decides."""

from dataclasses import dataclass
from typing import Literal

from vva.assessment.rollup import Node

Choice = Literal["use-as-is", "use-with-modifications", "additional-vv", "do-not-use"]

WORDING: dict[str, str] = {
    "use-as-is": "Use the simulation as it is",
    "use-with-modifications": "Use the simulation with modifications",
    "additional-vv": "Carry out additional V&V before accreditation",
    "do-not-use": "Do not use the simulation",
}
RULES: dict[Choice, str] = {
    "use-as-is": "Every criterion passes, with no reservation.",
    "use-with-modifications": "Every criterion passes, but with reservations that limit the use.",
    "additional-vv": "No criterion fails, but one is not assessed or needs review.",
    "do-not-use": "A criterion fails.",
}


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
    leaves = list(use.leaves())
    notes = (note for leaf in leaves if leaf.standing for note in leaf.standing.result.reservations)
    reservations = tuple(dict.fromkeys(notes))
    if use.outcome == "pass":
        return Recommendation("use-with-modifications" if reservations else "use-as-is", tuple(leaves), reservations)
    grounds = sorted((leaf for leaf in leaves if leaf.outcome != "pass"), key=lambda leaf: leaf.outcome != "fail")
    return Recommendation("do-not-use" if use.outcome == "fail" else "additional-vv", tuple(grounds), reservations)
