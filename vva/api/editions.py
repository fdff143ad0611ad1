"""What the latest edition of the methods would change in a project, and adopting it."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from vva.assessment.editions import EDITIONS, latest_edition
from vva.process import adoption, known_faults
from vva.process.adoption import Adoption
from vva.process.overview import keep_overview
from vva.process.proceedings import proceedings_of
from vva.process.staleness import Stale
from vva.project.database import Project
from vva.project.state import read_state


@dataclass(frozen=True)
class EditionReport:
    """`stale` is what adopting would make so. `faults` are in standing accreditations, and `overruled` by tailoring."""

    adoption: Adoption
    stale: list[Stale]
    faults: list[str]
    overruled: list[str]

    @property
    def edition(self) -> int:
        return self.adoption.before.edition

    @property
    def latest(self) -> int:
        return self.adoption.after.edition

    @property
    def needed_vva(self) -> str:
        return EDITIONS[self.latest].since

    def moves(self, **most: int) -> list[str]:
        return known_faults.moves_in_words(self.adoption.moved, **most)

    def as_json(self, *, adopted: bool) -> dict[str, Any]:
        return {
            "edition": self.latest if adopted else self.edition,
            "latest": self.latest,
            "moved": [asdict(difference) for difference in self.adoption.moved],
            "changed": self.adoption.changed,
            "stale": [{"kind": stale.kind, "subject": stale.subject, "what": stale.what} for stale in self.stale],
            "settings": [asdict(default) for default in self.adoption.defaults],
            "cautions": [*self.faults, *self.overruled],
            "adopted": adopted,
        }


def compare_editions(project: Project, progress: Callable[[str], None]) -> EditionReport:
    state = read_state(project)
    if adoption.is_outdated(state):
        progress(f"Comparing edition {state.edition} with edition {latest_edition()}")
    found, faults = adoption.adoption_of(state), known_faults.accredited_faults(proceedings_of(state))
    return EditionReport(found, adoption.newly_stale(found), list(map(str, faults)), known_faults.overruled(state))


def adopt(report: EditionReport) -> None:
    adoption.adopt(report.adoption)
    keep_overview(report.adoption.before.project)
