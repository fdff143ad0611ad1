"""One requested file, read and reduced to what the project will keep of it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from vva.files import sha256_of
from vva.importing.histories import History, read_histories
from vva.importing.kind_channels import channels_of_kind, require_channels
from vva.importing.requests import RunRequest
from vva.importing.samples import Samples
from vva.project.database import Project
from vva.project.definition import Channel
from vva.project.run_kinds import KINDS, STATISTICAL
from vva.project.run_store import encode_peaks, encode_run, read_run
from vva.project.tables import Run
from vva_analysis.extrapolation.envelope import envelope_peaks, run_decorrelation_s
from vva_analysis.motions.record import Floats, Record, without_gaps


@dataclass(frozen=True)
class StagedRun:
    request: RunRequest
    run: Run

    @property
    def where(self) -> str:
        return f"{self.request.where} ({self.request.name})" if self.request.where else str(self.request.path)


def reduce_file(request: RunRequest, defined: Sequence[Channel], path: Path) -> tuple[dict[str, Any], bytes]:
    """The fields of the run's record, and the content to store. `path` is the file as this process finds it."""
    wanted = channels_of_kind(request.kind, request.reading, defined)
    read = read_histories(
        path, request.reading, wanted, measured=request.source == "model", seaway=request.kind in STATISTICAL
    )
    require_channels(path, read, KINDS[request.kind].required, f"a {request.kind} run")
    if request.kind == "campaign":
        content = encode_peaks({name: envelope_peaks(Record(h.values, read.dt_s)) for name, h in read.channels.items()})
    else:
        content = encode_run({"time": read.time} | {name: history.values for name, history in read.channels.items()})
    channels = {name: _summary(history, read.dt_s) for name, history in read.channels.items()}
    if request.kind == "campaign":
        # Its samples are not kept, so this cannot wait until it is needed.
        for name, history in read.channels.items():
            channels[name]["decorrelation_s"] = run_decorrelation_s(Record(history.values, read.dt_s))
    absent = [channel.name for channel in wanted if channel.judged and channel.name not in channels]
    fields = dict(  # noqa: C408
        condition=request.condition,
        kind=request.kind,
        variant=request.variant,
        source=request.source,
        code_version=request.code_version,
        source_name=request.name,
        source_sha256=sha256_of(path),
        data_sha256=hashlib.sha256(content).hexdigest(),
        dt_s=read.dt_s,
        duration_s=max(own["duration_s"] for own in channels.values()),
        channels=channels,
        reading=request.reading.model_copy(update={"sheet": read.sheet}).model_dump(mode="json", exclude_defaults=True),
        notes=[*read.notes, *(f"{name}: this critical channel is not in the run" for name in absent)],
        attributes=request.attributes,
    )
    return fields, content


def holds_its_samples(project: Project, run: Run) -> bool:
    """Whether the stored file has the samples that the run's record describes. A campaign's keeps only peaks."""
    try:
        columns = read_run(project, run)
    except (ValueError, OSError):
        return False
    if run.kind == "campaign":
        return all(f"values:{name}" in columns for name in run.channels)
    described = {name: own["digest"] for name, own in run.channels.items() if own["digest"]}
    return all(name in columns and _digest(without_gaps(columns[name])) == own for name, own in described.items())


def _summary(history: History, dt_s: float) -> dict[str, Any]:
    samples, present = history.samples, history.samples.present
    moves = samples.highest > samples.lowest
    rarely = {"level": "" if moves else f"{samples.lowest:z.7g}", "doubt": history.doubt}
    return {
        "unit": history.unit,
        "column": history.column,
        "duration_s": len(present) * dt_s,
        "missing_s": samples.missing * dt_s,
        "std": samples.std if moves else 0.0,
        "upset": history.upset,
        "digest": _digest(present) if moves else None,
        "crest": _digest(_crest(samples)) if moves else None,
    } | {key: text for key, text in rarely.items() if text}


def _crest(samples: Samples) -> Floats:
    """The samples round the largest, by which a copy with its ends trimmed is still known.

    A regular motion has none.
    """
    values = samples.present
    if len(values) > 200 and samples.highest - samples.mean > 2 * samples.std:
        top, *others = np.flatnonzero(values == samples.highest)
        return values if others else values[max(0, top - 8) : top + 9]
    return values


def _digest(values: Floats) -> str:
    """In single precision, so that the same run saved in another format has the same digest."""
    return hashlib.sha256((values.astype(np.float32) + 0).data).hexdigest()[:32]
