"""`vva analyse trial` and `scales`: the checks themselves, on a project that lasts only for the command."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from vva.assessment.check import Check, Context
from vva.assessment.editions import latest_edition
from vva.checks.analysis import Analysis
from vva.checks.scales import scale_effect, trials
from vva.checks.scales.settings import ScaleContext
from vva.evidence.loose_runs import notes_on, read_loose_runs, require_level
from vva.project.audit_log import Head
from vva.project.database import Project
from vva.project.definition import MEAN_CHANNELS, Channel, Condition, Definition
from vva.project.measured_evidence import MODEL_TEST, TRIAL, scale_of
from vva.project.reading import Reading
from vva.project.run_store import Histories, encode_run
from vva.project.state import ProjectState
from vva.project.stored_files import data_path
from vva.project.tables import EditionRow, Run
from vva.project.validation import at, validated
from vva.support.digests import sha256_of_bytes
from vva.support.errors import VvaError
from vva.support.files import sha256_of, write_file
from vva.support.words import plain_name, sentence

_FLAGS = {"motions": "--motions", "limit_percent": "--tolerance"}


@dataclass(frozen=True)
class _Files:
    """Their condition is named after its `evidence`."""

    evidence: str
    source: str
    paths: Sequence[Path]
    reading: Reading


def trial(
    files: list[Path], simulation: list[Path], simulation_column: list[str] | None, reading: Reading, **compared: Any
) -> Analysis:
    if reading.scale != 1:
        raise VvaError("--scale", "a trial is at full scale", "leave it out, and give the simulation at full scale too")
    simulated = reading
    if simulation_column:
        stated = reading.model_dump(exclude_unset=True) | {"columns": ";".join(simulation_column)}
        simulated = validated(Reading, stated, at("--simulation-column"))
    groups = [_Files(TRIAL, "model", files, reading), _Files(TRIAL, "simulation", simulation, simulated)]
    with _context(trials.CHECK, groups, {}, **compared) as context:
        result = trials.CHECK.evaluate(context)
    (found,) = result.conditions[0].channels
    data = found.model_dump(mode="json", include={"outcome", "reason", "unit", "simulation", "difference", "boxes"})
    data |= {"trial": found.model and asdict(found.model), "reservations": list(result.reservations)}
    tables = [table for table in result.tables if "Difference" in table.columns]
    warnings = [*notes_on(context.state.runs), *result.warnings]
    return Analysis(data, tables, warnings, f"{found.outcome}: {sentence(found.reason)}")


def scales(files: list[Path], other: list[str], reading: Reading, tolerance: float | None, **compared: Any) -> Analysis:
    """With a scale in the `reading`, every file is at the size of its own model. Without, all are at full scale."""
    paths: dict[str, list[Path]] = {}
    for text in other:
        scale, _, path = text.partition("=")
        if not path:
            raise VvaError("--other", f"'{text}' does not give a scale and a file", "write it as in 25=run1.csv")
        stated = {"id": "other", "evidence": f"1:{scale.strip().removeprefix('1:')}"}
        paths.setdefault(validated(Condition, stated, at("--other")).evidence, []).append(Path(path))
    groups = [_Files(MODEL_TEST, "model", files, reading)]
    for evidence, its in paths.items():
        scaled = reading.model_copy(update={"scale": scale_of(evidence)}) if reading.scale != 1 else reading
        groups.append(_Files(evidence, "model", its, scaled))
    with _context(scale_effect.CHECK, groups, {"limit_percent": tolerance}, **compared) as context:
        assert isinstance(context, ScaleContext)
        result, effects = scale_effect.judged_scales(context)
    models = [
        {"scale": effect.scale, "outcome": effect.outcome, "reason": effect.reason}
        | {"value": asdict(effect.pair.simulation), "effect": asdict(effect.pair.difference)}
        for effect in effects
    ]
    data = {"outcome": result.outcome, "reason": result.reason, "unit": context.definition.channels[0].unit}
    tested = asdict(effects[0].pair.model) if effects else None
    warnings = [*notes_on(context.state.runs), *result.warnings]
    finding = f"{result.outcome}: {result.reason}"
    return Analysis(data | {"model_test": tested, "models": models}, result.tables, warnings, finding)


@contextmanager
def _context(
    check: Check[Any],
    groups: Sequence[_Files],
    settings: Mapping[str, object],
    *,
    channel: str,
    unit: str,
    limit: float,
    motions: str,
) -> Iterator[Context[Any]]:
    """So that every guard of the check holds for loose files too."""
    if plain_name(channel) in MEAN_CHANNELS:
        raise VvaError("--channel", f"{channel} is not judged as a motion", "name a motion, such as roll")
    validated(Channel, {"name": "motion", "unit": "-", "physical_limit": limit}, at("--limit"))
    stated = validated(check.settings, {"motions": motions, **settings}, lambda place: _FLAGS[str(place[0])])
    criterion = {"id": "criterion", "check": check.name} | stated.model_dump(exclude_unset=True)
    use = {"id": "use", "requirements": [{"id": "requirement", "details": [{"id": "detail", "criterion": criterion}]}]}
    with TemporaryDirectory() as folder:
        project, runs = Project(Path(folder)), list[Run]()
        for group in groups:
            runs += _stored(project, group, channel, unit, runs)
        held = runs[0].channels[channel]["unit"] or "-"
        require_level(limit, held, "--limit")
        described = {
            "name": "Loose files",
            "channels": [{"name": channel, "unit": held, "physical_limit": limit}],
            "conditions": [{"id": name, "evidence": name} for name in dict.fromkeys(g.evidence for g in groups)],
            "intended_uses": [use],
        }
        definition, editions = Definition.model_validate(described), [EditionRow(number=latest_edition())]
        state = ProjectState(project, definition, runs, [], [], {}, [], Head(0, "", ""), editions)
        yield check.context(state, next(definition.criteria()))


def _stored(project: Project, group: _Files, channel: str, unit: str, earlier: Sequence[Run]) -> list[Run]:
    def store(run: Run, histories: Histories) -> None:
        content = encode_run(histories)
        run.condition, run.data_sha256 = group.evidence, sha256_of_bytes(content)
        # Files that were named one by one are all meant, even if two have one name.
        run.answered = ["name"]
        data_path(project, run).parent.mkdir(exist_ok=True)
        write_file(data_path(project, run), content)

    wanted: dict[str, Any] = {"channels": [channel], "units": {channel: unit}, "source": group.source}
    for path in group.paths:
        if twin := next((run for run in earlier if path.is_file() and run.source_sha256 == sha256_of(path)), None):
            raise VvaError(path, f"this file is given for the {twin.condition} too", "give each side its own runs")
    return read_loose_runs(group.paths, group.reading, store, tests=earlier, **wanted)[0]
