"""The database schema. A change here needs a migration in `migrations/versions`."""

from typing import Any

from sqlalchemy import JSON, MetaData
from sqlmodel import Field, SQLModel

from vva.project.run_kinds import CAPSIZES, NO_MOTION, STATISTICAL

# The states that a correction leaves: a successor has come, its delivery no longer holds it, or its import was undone.
VOID = ("replaced", "withdrawn", "undone")
# The stamp of what came before vva asked questions.
UNASKED = "format 0002"
_PREFIXES = {"run": "", "ready statistic": "s", "result table": "t"}


class Row(SQLModel):
    model_config = SQLModel.model_config | {"defer_build": True}
    # Named constraints, because SQLite can only alter a constraint that has a name.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "ix": "ix_%(table_name)s_%(column_0_name)s",
        }
    )

    def values_of(self, *names: str) -> dict[str, Any]:
        """In this order. That of `model_dump` differs from one process to the next."""
        return {name: getattr(self, name) for name in names}


class ListedRow(Row):
    """An item of a list in the definition, which keeps its order."""

    position: int


class ProjectRow(Row, table=True):
    __tablename__ = "project"
    id: int = Field(default=1, primary_key=True)
    name: str
    synthetic: bool
    simulation: dict[str, Any] = Field(sa_type=JSON)
    vessel: dict[str, Any] = Field(sa_type=JSON)
    documents: dict[str, Any] = Field(sa_type=JSON)
    manoeuvring_model: dict[str, Any] | None = Field(sa_type=JSON)
    images: list[dict[str, str]] = Field(sa_type=JSON)
    vessels: list[dict[str, Any]] = Field(sa_type=JSON)


class ChannelRow(ListedRow, table=True):
    __tablename__ = "channel"
    name: str = Field(primary_key=True)
    unit: str
    physical_limit: float | None
    critical: bool | None
    instrument_uncertainty: float
    description: str


class ConditionRow(ListedRow, table=True):
    __tablename__ = "condition"
    id: str = Field(primary_key=True)
    speed_kn: float | None
    heading_deg: float | None
    wave_height_m: float | None
    modal_period_s: float | None
    loading: str
    water: str
    uncertainty_percent: float
    vessel: str
    evidence: str


class IntendedUseRow(ListedRow, table=True):
    __tablename__ = "intended_use"
    id: str = Field(primary_key=True)
    statement: str
    accreditation: str
    failure_mode: str
    vessel_range: dict[str, Any] = Field(sa_type=JSON)
    conditions: list[str] = Field(sa_type=JSON)


class RequirementRow(ListedRow, table=True):
    __tablename__ = "requirement"
    id: str = Field(primary_key=True)
    parent: str = Field(foreign_key="intended_use.id")
    text: str


class DetailRow(ListedRow, table=True):
    __tablename__ = "detailed_requirement"
    id: str = Field(primary_key=True)
    parent: str = Field(foreign_key="requirement.id")
    text: str
    metric: str


class CriterionRow(Row, table=True):
    __tablename__ = "criterion"
    id: str = Field(primary_key=True)
    parent: str = Field(foreign_key="detailed_requirement.id")
    text: str
    check: str | None
    settings: dict[str, Any] = Field(sa_type=JSON)


class TailoringRow(ListedRow, table=True):
    __tablename__ = "tailoring"
    setting: str = Field(primary_key=True)
    criterion: str = Field(primary_key=True)
    channel: str = Field(primary_key=True)
    # As JSON text: a JSON column would let SQLite turn 70.0 into 70.
    value: str
    rationale: str


class ParticipantRow(ListedRow, table=True):
    __tablename__ = "participant"
    name: str = Field(primary_key=True)
    role: str
    chair: bool
    organisation: str
    responsibility: str
    contact: str


class ProfileRow(ListedRow, table=True):
    __tablename__ = "profile"
    name: str = Field(primary_key=True)
    reading: dict[str, Any] = Field(sa_type=JSON)


class NarrativeRow(Row, table=True):
    __tablename__ = "narrative"
    section: str = Field(primary_key=True)
    text: str


class JudgementRow(Row, table=True):
    """That a file was once judged, and for what. It outlives its criterion, so that no later load can re-date it."""

    __tablename__ = "judgement"
    id: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    criterion: str
    file: str
    sha256: str
    judgement: str
    rationale: str
    code_version: str
    declared: list[dict[str, Any]] = Field(sa_type=JSON)


class EvidenceRow(Row):
    """Imported evidence, which is never deleted. `state` is active, excluded, or one of `VOID`, and `reason` says why.

    `condition` is no foreign key: evidence that was set aside outlives a condition that is dropped.
    `declared` describes what it was filed as evidence of, and `stated` has what its own delivery said of that.
    `critical` names those of its channels that have been critical since it came.
    `delivery` has a line NAME#PLACE#ENTRY for each table that has held it. A `place` is the hash of a relative path.
    `queries` are doubts that an import left about it, and `answered` has a stamp for each question that was settled.
    """

    id: int | None = Field(default=None, primary_key=True)
    condition: str = Field(index=True)
    source: str
    code_version: str
    source_name: str
    source_sha256: str
    state: str = "active"
    reason: str = ""
    declared: dict[str, Any] = Field(default_factory=dict, sa_type=JSON)
    stated: dict[str, Any] = Field(default_factory=dict, sa_type=JSON)
    critical: list[str] = Field(default_factory=list, sa_type=JSON)
    delivery: str = ""
    place: str = ""
    queries: dict[str, str] = Field(default_factory=dict, sa_type=JSON)
    answered: list[str] = Field(default_factory=list, sa_type=JSON)

    @property
    def noun(self) -> str:
        return str(self.__tablename__).replace("_", " ")

    @property
    def label(self) -> str:
        """By which a user names it: 7 for a run, s7 for a ready statistic, and t7 for a result table."""
        return f"{_PREFIXES[self.noun]}{self.id}"

    @property
    def deliveries(self) -> list[str]:
        return self.delivery.splitlines()

    @property
    def is_void(self) -> bool:
        return self.state in VOID

    @property
    def channel_names(self) -> list[str]:
        return list(filter(None, [getattr(self, "channel", "")]))


class Run(EvidenceRow, table=True):
    """`channels` gives each channel's unit, column, duration_s, std and more: see `vva.evidence.run_records`.

    `notes` holds every repair. Of a run whose `kind` is campaign, only the peaks of its envelope are kept.
    `left_out` says why, for each channel that would have had the file refused if it had been critical.
    A run with a `variant` serves only studies of convergence and sensitivity.
    `data_sha256` names the run for good. If its file was lost, and other libraries then stored the same samples in
    other bytes, `stand_in` is the hash of those.
    Runs of one `family` were found to hold the same motions, but for a gain, an offset or a sign.
    """

    __tablename__ = "run"
    kind: str
    variant: str
    data_sha256: str
    dt_s: float
    duration_s: float
    channels: dict[str, dict[str, Any]] = Field(sa_type=JSON)
    reading: dict[str, Any] = Field(sa_type=JSON)
    notes: list[str] = Field(sa_type=JSON)
    attributes: dict[str, str] = Field(sa_type=JSON)
    stand_in: str = ""
    left_out: dict[str, str] = Field(default_factory=dict, sa_type=JSON)
    family: str = ""

    @property
    def channel_names(self) -> list[str]:
        return [*self.channels, *self.left_out]

    @property
    def stored_names(self) -> dict[str, str]:
        """Of each channel that was renamed, by the name that it has in the stored file."""
        return {channel["stored_as"]: name for name, channel in self.channels.items() if "stored_as" in channel}

    @property
    def content(self) -> object:
        """Its samples, to single precision. The stored file's hash would not do: it changes with Arrow's version."""
        samples = frozenset((name, *samples_in(channel)) for name, channel in self.channels.items())
        return f"{self.dt_s:.6g}", samples

    @property
    def capsizes(self) -> bool:
        return any(channel["upset"] == CAPSIZES for channel in self.channels.values())

    def fault_in(self, channel: str) -> str:
        """Why this channel cannot support a pass, from what screening found in it."""
        found = self.channels.get(channel, {})
        if why := self.left_out.get(channel):
            return f"it was unusable in {self.source_name} ({why}), which must be mended or excluded"
        if found.get("upset"):
            return f"{found['upset']} in {self.source_name}"
        if "doubt" in found:
            mended = "with the channel critical" if self.kind in STATISTICAL else "once it is mended"
            mended = "without that stretch" if NO_MOTION in found["doubt"] else mended
            remedy = f"must be imported again {mended}, or with that accepted (--accept)"
            return f"{self.source_name} has a fault in it ({found['doubt']}), and {remedy}"
        return ""


def samples_in(channel: dict[str, Any]) -> tuple[str, ...]:
    """What tells the samples of one of a run's channels from any others."""
    lengths = f"{channel['duration_s']:.6g} {channel['missing_s']:.6g}"
    return channel["unit"], channel["digest"] or channel.get("level", ""), lengths


class ReadyStatistic(EvidenceRow, table=True):
    __tablename__ = "ready_statistic"
    channel: str
    unit: str
    statistic: str
    value: float
    low: float
    high: float
    confidence: float
    exposure_s: float = 0

    @property
    def subject(self) -> str:
        return f"{self.statistic} of {self.channel}"

    @property
    def content(self) -> tuple[float, ...]:
        return self.value, self.low, self.high, self.confidence, *([self.exposure_s] if self.exposure_s else [])


class ResultTable(EvidenceRow, table=True):
    """The extrapolations or upcrossings of one condition and channel. The rows themselves are a stored file."""

    __tablename__ = "result_table"
    kind: str
    channel: str
    rows: int
    data_sha256: str

    @property
    def subject(self) -> str:
        return f"{self.kind} of {self.channel}" if self.channel else self.kind

    @property
    def content(self) -> object:
        return self.data_sha256


class ReductionRow(Row, table=True):
    """What was computed from stored runs, under a fingerprint of the runs and the method."""

    __tablename__ = "reduction"
    fingerprint: str = Field(primary_key=True)
    content: dict[str, Any] = Field(sa_type=JSON)


class ResultRow(Row, table=True):
    __tablename__ = "result"
    criterion: str = Field(primary_key=True)
    fingerprint: str
    content: dict[str, Any] = Field(sa_type=JSON)


class EditionRow(Row, table=True):
    """An edition of the methods that the project started with or adopted. Without a row, it has the first.

    `unmoved` has the results that adopting it left as they were: each one's old fingerprint, under its new one.
    """

    __tablename__ = "edition"
    number: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    unmoved: dict[str, str] = Field(default_factory=dict, sa_type=JSON)


class Act(Row, table=True):
    """One thing that a participant did in the process. Acts are only ever added.

    `role` is the office held at the time. `covers` has the hash of each item of the record that the act rests on, and
    `log_head` that of the log's last entry before it. `key` and `signature` are empty in a comment or its disposition.
    """

    __tablename__ = "act"
    id: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    at: str
    kind: str
    participant: str
    role: str
    subject: str
    choice: str
    reason: str
    content: dict[str, Any] = Field(sa_type=JSON)
    covers: dict[str, str] = Field(sa_type=JSON)
    log_head: str
    key: str = ""
    signature: str = ""


class AuditEntry(Row, table=True):
    """`at` is UTC in ISO 8601. `audit_log` explains `rows`, `previous` and `hash`."""

    __tablename__ = "audit_entry"
    id: int = Field(primary_key=True)
    at: str
    actor: str
    action: str
    summary: str
    details: list[dict[str, Any]] = Field(sa_type=JSON)
    rows: list[list[str | None]] = Field(sa_type=JSON)
    previous: str
    hash: str
