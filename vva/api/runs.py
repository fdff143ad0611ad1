"""The runs of a project: listing them, setting them aside, and putting lost copies back."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from vva.evidence.exclusion import Only as Only
from vva.evidence.exclusion import exclude_runs as exclude_runs
from vva.evidence.exclusion import find_run
from vva.evidence.exclusion import restore_runs as restore_runs
from vva.evidence.requests import defined_name
from vva.project.database import Project
from vva.project.state import read_state
from vva.project.tables import Run


def list_runs(project: Project, condition: str = "") -> list[dict[str, Any]]:
    state = read_state(project)
    known = (defined.id for defined in state.definition.conditions)
    wanted = condition and defined_name("condition", condition, known, "--condition")
    return [run_json(run, state.standing(run)) for run in state.runs if wanted in ("", run.condition)]


def show_run(project: Project, reference: str) -> dict[str, Any]:
    state = read_state(project)
    run = find_run(state, reference)
    return run_json(run, state.standing(run))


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
            {"name": name} | {k: v for k, v in channel.items() if k not in ("digest", "crest", "tops", "level")}
            for name, channel in run.channels.items()
        ],
        **run.values_of("reading", "attributes", "notes"),
    }
