"""The runs and ready results of a project: listing them, and putting lost copies back."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from vva.evidence.requests import defined_name
from vva.evidence.selection import find_evidence
from vva.project.database import Project
from vva.project.state import ProjectState, read_state
from vva.project.tables import EvidenceRow, ReadyStatistic, ResultTable, Run
from vva.support.errors import VvaError

_INTERNAL = ("digest", "crest", "tops", "level", "sketch", "stored_as")


def list_evidence(project: Project, condition: str = "") -> dict[str, list[dict[str, Any]]]:
    state = read_state(project)
    known = (defined.id for defined in state.definition.conditions)
    wanted = condition and defined_name("condition", condition, known, "--condition")
    return _listed(state, [row for row in state.evidence if wanted in ("", row.condition)])


def show(project: Project, reference: str) -> dict[str, Any]:
    """One run or result; or under `results`, all that a file of them holds."""
    state = read_state(project)
    found = _listed(state, find_evidence(state, reference))
    if len(every := [*found["runs"], *found["results"]]) > 1 and found["runs"]:
        raise VvaError(reference, "this is not one run", "give the number of a run; 'vva runs' lists them")
    return every[0] if len(every) == 1 else {"results": every}


def recover_runs(project: Project, sources: Sequence[Path]) -> dict[str, list[str]]:
    from vva.evidence.recovery import recover

    found = recover(project, sources)
    both = {"recovered": found.recovered, "still_lost": found.still_lost}
    return {key: [f"{row.noun} {row.id} ({row.source_name})" for row in rows] for key, rows in both.items()}


def run_json(run: Run, standing: str) -> dict[str, Any]:
    return {
        "id": run.id,
        "file": run.source_name,
        "sha256": run.source_sha256,
        **run.values_of("kind", "variant", "source", "condition", "code_version", "reason", "dt_s", "duration_s"),
        "standing": standing,
        "channels": [
            {"name": name} | {key: value for key, value in channel.items() if key not in _INTERNAL}
            for name, channel in run.channels.items()
        ],
        **run.values_of("reading", "attributes", "notes", "declared"),
    }


def result_json(row: ReadyStatistic | ResultTable, standing: str) -> dict[str, Any]:
    held = ("statistic", "value", "low", "high", "confidence", "unit") if isinstance(row, ReadyStatistic) else ("rows",)
    return {
        "id": row.label,
        "file": row.source_name,
        "sha256": row.source_sha256,
        "kind": row.kind if isinstance(row, ResultTable) else "statistic",
        **row.values_of("source", "condition", "code_version", "reason", "channel", *held),
        "standing": standing,
        "declared": row.declared,
    }


def _listed(state: ProjectState, rows: Sequence[EvidenceRow]) -> dict[str, list[dict[str, Any]]]:
    ready = [row for row in rows if isinstance(row, ReadyStatistic | ResultTable)]
    return {
        "runs": [run_json(row, state.standing(row)) for row in rows if isinstance(row, Run)],
        "results": [result_json(row, state.standing(row)) for row in ready],
    }
