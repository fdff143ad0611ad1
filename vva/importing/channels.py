"""The channels that are wanted of a run, and what a finding of the screening means in each."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from vva.importing.screening import Findings
from vva.importing.symptoms import Samples, ends_in_gap, runs_away
from vva.project.definition import MEAN_CHANNELS, Channel
from vva.project.reading import Reading, parse_mappings
from vva.project.run_kinds import CAPSIZES, KINDS, NO_MOTION, RUNS_AWAY, STANDARD_UNITS, STATISTICAL
from vva.project.validation import at, validated
from vva.support.errors import VvaError
from vva.support.words import plain_name

Role = Literal["critical", "motion", "response", "other", "capsize"]

_STEERING = {"speed", "heading", "rudder", "rpm", "x", "y"}
_DEAD = "flat (constant), as from a dead sensor"


@dataclass(frozen=True)
class Wanted:
    """Without a `unit`, it keeps that of the file. Its `role` decides what becomes of a fault.

    One in a `critical` motion has the file refused. Any other `motion` may come to be judged when its file can no
    longer be screened, so its fault is kept with the run. So is that of a `response`, whose amplitude an elemental test
    measures; but it may rest at times, so whether a held value matters is left to that test. In an `other` channel,
    such as a mean or a rudder angle, that is no fault. A roll that is wanted only for a `capsize` is not kept, and need
    not be there.
    """

    name: str
    unit: str = ""
    role: Role = "other"

    @property
    def key(self) -> str:
        return plain_name(self.name)


@dataclass(frozen=True, eq=False)
class Admitted:
    """A motion that is not `kept` has the reason as its `doubt`."""

    samples: Samples
    notes: tuple[str, ...]
    kept: bool = True
    upset: str = ""
    doubt: str = ""


def wanted_channels(kind: str, reading: Reading, declared: Sequence[Channel]) -> list[Wanted]:
    """Those declared, and those that a run of this kind brings. An elemental test has no motion in a seaway."""
    if kind in STATISTICAL:
        return [Wanted(channel.name, channel.stored_unit, _role(channel)) for channel in declared]
    mapped = [name for name in parse_mappings(reading.columns) if name in STANDARD_UNITS]
    brought = {key: Wanted(key, STANDARD_UNITS[key]) for key in (*KINDS[kind].required, *KINDS[kind].optional, *mapped)}
    named = {c.key: Wanted(c.name, c.stored_unit or STANDARD_UNITS.get(c.key, "")) for c in declared}
    of_roll = {"roll"} if kind in ("roll-decay", "wave-group", "forced-roll") else set()
    responses = {*brought, *named} - _STEERING if kind == "regular-waves" else of_roll
    return [replace(c, role="response") if key in responses else c for key, c in (brought | named).items()]


def named_channels(reading: Reading, *more: str) -> list[Channel]:
    """Without a project, the channels are those that the reading names, each in its file's own unit."""
    derived = parse_mappings(reading.derive).values()
    mapped = [mapping.channel for mapping in (*parse_mappings(reading.columns).values(), *derived)]
    channels: dict[str, Channel] = {}
    for name in (*more, *(name for name in (*mapped, *(m.column for m in derived)) if name.casefold() != "time")):
        channels.setdefault(plain_name(name), validated(Channel, {"name": name}, at("--channel, --column")))
    return list(channels.values())


def with_capsize(channels: list[Wanted]) -> list[Wanted]:
    """A run is seen to end in one by its roll, even where that is not declared."""
    has_roll = any(channel.key == "roll" for channel in channels)
    return channels if has_roll else [*channels, Wanted("roll", role="capsize")]


def interpret(findings: Findings, channel: Wanted, source: str, where: str) -> Admitted:
    """Only a model test has sensors that can die, and only a simulation can break down."""
    critical = channel.role == "critical"
    found = findings.mended if critical else findings.cleaned
    samples, notes = found.samples, found.notes
    if (fault := found.unusable) and critical:
        raise VvaError(where, f"{channel.name}: {fault.why}", fault.hint)
    if fault and channel.role == "motion":
        note = f"{fault.why}: channel left out, as it is not critical"
        return Admitted(samples, (note,), kept=False, doubt=fault.why)
    dead = samples.is_flat and source == "model" and "flat" not in findings.accept
    if fault or (dead and critical):
        return Admitted(samples, (f"{fault.why if fault else _DEAD}: channel left out",), kept=False)
    upset = _upset(samples, channel, source)
    doubt = _DEAD if dead and channel.role != "other" else _sensor_fault(findings, channel.role)
    if not doubt and channel.role in ("critical", "motion") and (lifeless := findings.lifeless_s()):
        doubt = f"{NO_MOTION} from {lifeless[0][0]:g} s to {lifeless[0][1]:g} s, as in a calm or from a dead sensor"
        remedy = "drop a calm start (--skip), mend the record, or accept it if it is real (--accept flat)"
        notes += (f"{doubt}, which lowers σ. It cannot support a pass: {remedy}",)
    if channel.role == "response":
        notes += tuple(note for note in findings.mended.notes if note.endswith("accepted") and note not in notes)
    if channel.role == "response" and doubt:
        notes += (f"{doubt}: it cannot support a pass",)
    elif channel.role in ("critical", "response") and samples.is_flat:
        notes += ("flat (constant): kept",)
    if critical and upset and not findings.capsized:
        notes += (upset,)
    return Admitted(samples, notes, upset=CAPSIZES if findings.capsized else upset, doubt=doubt)


def with_filter_loss(admitted: Admitted, loss: str, channel: Wanted, accept: Collection[str], path: Path) -> Admitted:
    if not loss or channel.role not in ("critical", "motion"):
        return admitted
    if channel.role == "motion":
        return admitted if "filter" in accept else replace(admitted, doubt=admitted.doubt or loss)
    if "filter" not in accept:
        hint = "raise the cut-off; if that much is noise, accept it (--accept filter)"
        raise VvaError(path, f"{channel.name}: {loss}", hint)
    return replace(admitted, notes=(*admitted.notes, f"{loss}: accepted"))


def _role(channel: Channel) -> Role:
    return "critical" if channel.judged else "other" if channel.key in MEAN_CHANNELS else "motion"


def _sensor_fault(findings: Findings, role: Role) -> str:
    if role not in ("motion", "response"):
        return ""
    if findings.mended.fault:
        return findings.mended.fault.why
    return "it stops dead at times, as a stuck sensor does" if role == "motion" and findings.stuck_s else ""


def _upset(samples: Samples, channel: Wanted, source: str) -> str:
    if channel.role in ("critical", "motion") and runs_away(samples):
        return RUNS_AWAY
    broke_down = source == "simulation" and ends_in_gap(samples.values)
    return "the simulation breaks down before its end" if broke_down else ""
