"""A screened run as the record that describes it, and the content that a project keeps of it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from vva.evidence.requests import RunRequest
from vva.evidence.sketches import sketch_of
from vva.importing.channels import Wanted, wanted_channels, with_capsize
from vva.importing.runs import History, screened_run
from vva.importing.symptoms import Samples
from vva.project.database import Project
from vva.project.definition import MEAN_CHANNELS, Channel
from vva.project.run_kinds import KINDS, STATISTICAL, SWEEPS, control_of
from vva.project.run_store import encode_peaks, encode_run, read_run
from vva.project.tables import Run
from vva.support.digests import sha256_of_bytes
from vva.support.errors import VvaError
from vva.support.files import sha256_of
from vva.support.words import listing, plain_name
from vva_analysis.extrapolation.envelope import envelope_peaks, run_decorrelation_s
from vva_analysis.motions.decorrelation import steady_decorrelation_time
from vva_analysis.motions.record import Floats, Record, mean_of, without_gaps
from vva_analysis.motions.repetition import repeat_period_s


@dataclass(frozen=True)
class StagedRun:
    request: RunRequest
    run: Run

    @property
    def where(self) -> str:
        return f"{self.request.where} ({self.request.name})" if self.request.where else str(self.request.path)


def record_of(request: RunRequest, wanted: Sequence[Wanted], path: Path) -> tuple[dict[str, Any], dict[str, Floats]]:
    """The fields of the run's record, and its time histories. `path` is the file as this process finds it."""
    run = screened_run(path, request.reading, wanted, request.source)
    channels = {name: _summary(history, run.dt_s, request.kind) for name, history in run.channels.items()}
    absent = [channel.name for channel in wanted if channel.role == "critical" and channel.name not in channels]
    reading = request.reading.model_copy(update={"sheet": run.sheet})
    fields = {name: getattr(request, name) for name in ("condition", "kind", "variant", "source", "code_version")} | {
        "source_name": request.name,
        "source_sha256": sha256_of(path),
        "dt_s": run.dt_s,
        "duration_s": max(channel["duration_s"] for channel in channels.values()),
        "channels": channels,
        "left_out": run.left_out,
        "reading": reading.model_dump(mode="json", exclude_defaults=True),
        "notes": [*run.notes, *(f"{name}: this critical channel is not in the run" for name in absent)],
        "attributes": request.attributes,
    }
    return fields, {"time": run.time} | {name: history.samples.values for name, history in run.channels.items()}


def require_channels(path: Path, fields: dict[str, Any], required: Sequence[str], purpose: str) -> None:
    held = set(map(plain_name, fields["channels"]))
    if absent := [name for name in required if name not in held]:
        causes = [note for note in fields["notes"] if plain_name(note.partition(":")[0]) in absent]
        why = "; ".join([f"{purpose} needs {listing(absent)}, for which there is no usable column", *causes])
        raise VvaError(path, why, f"map one, as in '{absent[0]}=2:unit', under 'columns' (--column)")


def reduce_file(request: RunRequest, defined: Sequence[Channel], path: Path) -> tuple[dict[str, Any], bytes]:
    """The fields of the run's record, and the content to store."""
    if (request.kind in SWEEPS) != (control_of(request.variant) is not None):
        why = f"a run of kind {listing(SWEEPS, last='or')} states its control parameter, and no other run does"
        raise VvaError(path, why, "check 'kind', and give a sweep's run a 'variant' (--variant) such as control=1.5")
    wanted = wanted_channels(request.kind, request.reading, defined)
    fields, histories = record_of(request, with_capsize(wanted) if request.kind in STATISTICAL else wanted, path)
    require_channels(path, fields, KINDS[request.kind].required, f"a {request.kind} run")
    if request.kind == "campaign":
        records = {name: Record(histories[name], fields["dt_s"]) for name in fields["channels"]}
        content = encode_peaks({name: envelope_peaks(record) for name, record in records.items()})
        for name, record in records.items():
            fields["channels"][name] |= before_reducing(record, name)
            if repeat_s := fields["channels"][name]["repeat_s"]:
                fields["notes"].append(f"{name}: it repeats itself every {repeat_s:.0f} s, and cannot support a pass")
    else:
        content = encode_run(histories)
    return fields | {"data_sha256": sha256_of_bytes(content)}, content


def before_reducing(record: Record, channel: str) -> dict[str, float]:
    """What cannot wait until it is needed, since the samples of a campaign are not kept."""
    key = plain_name(channel)
    return ({"mean": mean_of(record, circular=key == "heading")} if key in MEAN_CHANNELS else {}) | {
        "decorrelation_s": run_decorrelation_s(record),
        "steady_decorrelation_s": steady_decorrelation_time(record),
        "repeat_s": 0 if key in MEAN_CHANNELS else repeat_period_s(record) or 0,
    }


def holds_its_samples(project: Project, run: Run) -> bool:
    """Whether the stored file has the samples that the run's record describes. A campaign's keeps only peaks."""
    try:
        columns = read_run(project, run)
    except (ValueError, OSError):
        return False
    if run.kind == "campaign":
        return all(f"values:{name}" in columns for name in run.channels)
    digests = {name: channel["digest"] for name, channel in run.channels.items() if channel["digest"]}
    return all(name in columns and _digest(without_gaps(columns[name])) == digest for name, digest in digests.items())


def _summary(history: History, dt_s: float, kind: str) -> dict[str, Any]:
    samples, present = history.samples, history.samples.present
    moves = samples.highest > samples.lowest
    rarely = {
        "level": "" if moves else f"{samples.lowest:z.7g}",
        "doubt": history.doubt,
        "stuck_s": history.stuck_s,
        "tops": _other_marks(history, kind) if moves else [],
    }
    return {
        "unit": history.unit,
        "column": history.column,
        "duration_s": len(present) * dt_s,
        "missing_s": samples.missing * dt_s,
        "std": samples.std if moves else 0.0,
        "upset": history.upset,
        "digest": _digest(present) if moves else None,
        "crest": _digest(_crest(samples)) if moves else None,
        "sketch": sketch_of(samples, kind) if moves else "",
    } | {key: value for key, value in rarely.items() if value}


def _other_marks(history: History, kind: str) -> list[str]:
    """By which a copy is known that was trimmed, flipped or left unfiltered."""
    samples, marks = history.samples, [_digest(_crest(history.unfiltered))] if history.unfiltered else []
    # Distinct manoeuvres may share an approach, and an extreme within it.
    if kind in ("roll-decay", "regular-waves", "forced-roll"):
        return [*_tops(samples.present), *marks]
    if kind in STATISTICAL and samples.mean - samples.lowest > 2 * samples.std:
        trough = int(np.argmin(samples.present))
        marks += [_digest(-samples.present[trough - 8 : trough + 9])] if 8 <= trough < len(samples.present) - 8 else []
    return marks


def _crest(samples: Samples) -> Floats:
    """The samples round the largest, by which a copy with its ends trimmed is still known.

    A regular motion has none, and is taken whole.
    """
    values = samples.present
    if len(values) > 200 and samples.highest - samples.mean > 2 * samples.std:
        top, *others = np.flatnonzero(values == samples.highest)
        return values if others else values[max(0, top - 8) : top + 9]
    return values


def _tops(values: Floats) -> list[str]:
    """The samples round the largest and the smallest, where there is just one, as noise gives even a regular motion."""
    rounded = values.astype(np.float32)
    places = (np.flatnonzero(rounded == extreme) for extreme in (rounded.max(), rounded.min()))
    return [_digest(values[top - 8 : top + 9]) for top, *others in places if not others and 8 <= top < len(values) - 8]


def _digest(values: Floats) -> str:
    """In single precision, so that the same run saved in another format has the same digest."""
    return hashlib.sha256((values.astype(np.float32) + 0).data).hexdigest()[:32]
