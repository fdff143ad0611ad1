"""The whole record at one moment, and which of its evidence counts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, Literal, Self, TypeVar, cast

import sqlalchemy
from sqlalchemy.orm import defer
from sqlmodel import Session, col, select

from vva.project.acts import Roster, roster_of
from vva.project.audit_log import LOG, RESTORE, Head, head_of
from vva.project.connection import connected
from vva.project.database import Project, reading
from vva.project.definition import Condition, Definition
from vva.project.definition_store import read_definition
from vva.project.descriptions import Description, description_of, differences, profiles_of
from vva.project.items import Items, definition_items
from vva.project.run_kinds import IN_WAVES, STATISTICAL
from vva.project.tables import Act, AuditEntry, EditionRow, EvidenceRow, ReadyStatistic, ResultRow, ResultTable, Run
from vva.support.digests import fingerprint_of
from vva.support.errors import VvaError

Source = Literal["model", "simulation"]
SOURCES: tuple[Source, Source] = ("model", "simulation")
SOURCE_WORDS = {"model": "model test", "simulation": "simulation"}
# The stamp of what was excluded as evidence of something else, which would not have counted anyway.
SET_APART = "set apart"
# The kind of the detail by which the log records a new name.
LABEL = "label"
_Value = TypeVar("_Value")
_Method = TypeVar("_Method", bound=Callable[..., Any])


def _kept(method: _Method) -> _Method:
    """Caches a method of the state. It must read neither `results` nor `head`, since `with_results` keeps its value."""

    @wraps(method)
    def cached(state: "ProjectState", *arguments: str) -> Any:
        key = (method.__name__, *arguments)
        if key not in state._worked_out:
            state._worked_out[key] = method(state, *arguments)
        return state._worked_out[key]

    return cast(_Method, cached)


@dataclass(frozen=True)
class ProjectState:
    """Where today's evidence is judged by an earlier `definition`, it stays `filed_under` today's.

    `labels` are the log's details of each renaming.
    """

    project: Project
    definition: Definition
    runs: Sequence[Run]
    ready_statistics: list[ReadyStatistic]
    tables: list[ResultTable]
    results: dict[str, ResultRow]
    acts: list[Act]
    head: Head
    editions: list[EditionRow]
    filed_under: Definition | None = None
    labels: Sequence[dict[str, Any]] = ()
    # Not an argument, so `replace` starts with an empty one.
    _worked_out: dict[tuple[str, ...], Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def edition(self) -> int:
        return self.editions[-1].number if self.editions else 1

    def in_edition(self, number: int) -> "ProjectState":
        """With the methods of an edition that the project had before."""
        return replace(self, editions=[row for row in self.editions if row.number <= number])

    @property
    @_kept
    def roster(self) -> Roster:
        return roster_of(self.acts)

    @property
    @_kept
    def items(self) -> Items:
        """Those of the definition."""
        return definition_items(self.definition)

    @property
    def evidence(self) -> list[EvidenceRow]:
        return [*self.runs, *self.ready_statistics, *self.tables]

    def with_results(self, rows: Iterable[ResultRow], head: Head) -> Self:
        """After a write that changed nothing else. What has been worked out from the evidence is kept."""
        state = replace(self, results=self.results | {row.criterion: row for row in rows}, head=head)
        state._worked_out.update(self._worked_out)
        return state

    def only(self, runs: list[Run], tables: list[ResultTable]) -> "ProjectState":
        """With just this evidence, small enough to send to a worker, which may be in another folder."""
        project = Project(self.project.folder.absolute())
        return ProjectState(
            project, self.definition, runs, [], tables, {}, [], self.head, self.editions, self.filed_under
        )

    def standing(self, evidence: EvidenceRow) -> str:
        """Its state, unless that is active and the definition has moved on. Only what is active counts.

        It is superseded if it was made by another code version, and unconfirmed if it is now described otherwise.
        """
        if evidence.state != "active":
            return evidence.state
        return (
            "superseded" if not self.is_current(evidence) else "unconfirmed" if self.is_astray(evidence) else "active"
        )

    def is_astray(self, evidence: EvidenceRow) -> bool:
        """Whether the definition now says something else of it than it was filed as."""
        return bool(differences(evidence.declared, self.described(evidence.condition, evidence.source)))

    @_kept
    def described(self, condition: str, source: str, /) -> Description:
        """What the definition now says of such evidence, and every profile that it might have been read by."""
        definition = self.filed_under or self.definition
        defined = self._conditions.get(condition)
        return description_of(definition, defined, source) | profiles_of(definition) if defined else {}

    @property
    @_kept
    def _conditions(self) -> dict[str, Condition]:
        return {condition.id: condition for condition in (self.filed_under or self.definition).conditions}

    def origin_of(self, evidence: EvidenceRow) -> str:
        """Its source in words. What was measured need not be of the model test."""
        condition = self._conditions.get(evidence.condition)
        return condition.evidence if condition and evidence.source == "model" else SOURCE_WORDS[evidence.source]

    @property
    def known_fingerprints(self) -> dict[str, str]:
        """By criterion, where an overview of a large project has brought them."""
        return self.kept("fingerprints", dict)

    def kept(self, name: str, work_out: Callable[[], _Value]) -> _Value:
        """For what a higher layer works out from the definition and the evidence alone."""
        if (name,) not in self._worked_out:
            self.know(name, work_out())
        return cast(_Value, self._worked_out[name,])

    def know(self, name: str, value: object) -> None:
        self._worked_out[name,] = value

    def runs_of(
        self, condition: str, source: str, channel: str | None = None, *, kinds: Collection[str] = ("irregular",)
    ) -> list[Run]:
        """The runs that count, in an order that does not depend on how they were imported."""
        runs = self._runs[condition, source]
        return [run for run in runs if run.kind in kinds and (channel is None or channel in run.channels)]

    @_kept
    def runs_fingerprint(self, condition: str, source: str, /) -> str:
        """Of all that condition statistics take from `runs_of`."""
        return fingerprint_of(list(map(taken_from, self.runs_of(condition, source))))

    def ready_of(self, condition: str, source: str, channel: str | None = None) -> list[ReadyStatistic]:
        return [row for row in self._ready[condition, source] if channel in (None, row.channel)]

    def tables_of(self, condition: str, kind: str) -> list[ResultTable]:
        tables = (table for table in self.tables if (table.condition, table.kind) == (condition, kind))
        return sorted((table for table in tables if self.standing(table) == "active"), key=lambda table: table.channel)

    def has_data(self, condition: str, source: str, channel: str | None = None) -> bool:
        return bool(self.runs_of(condition, source, channel) or self.ready_of(condition, source, channel))

    def excluded_runs(self, condition: str) -> int:
        """How many runs and ready results of this condition would count, had they not been excluded."""
        return self._excluded[condition]

    @property
    def elemental_conditions(self) -> set[str]:
        """Those whose only evidence is runs of an elemental test. One in calm water says nothing of a stated sea."""
        return self.kept("elemental conditions", self._elemental_conditions)

    def _elemental_conditions(self) -> set[str]:
        held = [row for row in self.evidence if not row.is_void]
        others = {row.condition for row in held if not isinstance(row, Run) or row.kind in STATISTICAL}
        seas = {condition.id for condition in self.definition.conditions if condition.wave_height_m}
        tested = (run for run in held if isinstance(run, Run) and (run.kind in IN_WAVES or run.condition not in seas))
        return {run.condition for run in tested} - others

    @property
    @_kept
    def _excluded(self) -> Counter[str]:
        excluded = (row for row in self.evidence if row.state == "excluded" and self.is_current(row))
        return Counter(row.condition for row in excluded if not (SET_APART in row.answered and self.is_astray(row)))

    def is_current(self, evidence: EvidenceRow) -> bool:
        return evidence.source == "model" or evidence.code_version == self.definition.simulation.version

    @property
    @_kept
    def _runs(self) -> dict[tuple[str, str], list[Run]]:
        grouped = defaultdict(list)
        for run in sorted(self.runs, key=lambda run: run.data_sha256):
            if self.standing(run) == "active" and not run.variant:
                grouped[run.condition, run.source].append(run)
        return grouped

    @property
    @_kept
    def _ready(self) -> dict[tuple[str, str], list[ReadyStatistic]]:
        grouped = defaultdict(list)
        for row in self.ready_statistics:
            if self.standing(row) == "active":
                grouped[row.condition, row.source].append(row)
        return grouped


def taken_from(run: Run) -> object:
    """All that an analysis of its samples can depend on."""
    units = " ".join(channel["unit"] for channel in run.channels.values())
    stuck = ([name, channel["stuck_s"]] for name, channel in sorted(run.channels.items()) if "stuck_s" in channel)
    return run.data_sha256, run.dt_s, units, findings_of(run), *stuck, *sorted(run.stored_names.items())


def findings_of(run: Run) -> object:
    """What importing found that bars a pass, with the name by which a result gives it. Nothing, as a rule."""
    flagged = ((name, channel) for name, channel in run.channels.items() if channel["upset"] or "doubt" in channel)
    found = sorted((name, channel["upset"], channel.get("doubt", "")) for name, channel in flagged)
    return (run.source_name, found, run.left_out) if found or run.left_out else None


def read_state(project: Project) -> ProjectState:
    with reading(project) as session:
        return state_in(session, project)


def stored_definition(project: Project) -> Definition:
    with reading(project) as session:
        return read_definition(session)


def state_in(session: Session, project: Project, *, runs: Sequence[Run] | None = None) -> ProjectState:
    renaming = select(AuditEntry.details).where(col(AuditEntry.action) == "rename").order_by(col(AuditEntry.id))
    try:
        return ProjectState(
            project,
            read_definition(session),
            list(session.exec(select(Run).order_by(col(Run.id)))) if runs is None else runs,
            list(session.exec(select(ReadyStatistic).order_by(col(ReadyStatistic.id)))),
            list(session.exec(select(ResultTable).order_by(col(ResultTable.id)))),
            {row.criterion: row for row in session.exec(select(ResultRow))},
            list(session.exec(select(Act).order_by(col(Act.id)))),
            head_of(session.connection()),
            list(session.exec(select(EditionRow).order_by(col(EditionRow.number)))),
            labels=[detail for details in session.exec(renaming) for detail in details if detail.get("kind") == LABEL],
        )
    except (ValueError, KeyError) as error:
        why = f"it holds a record that vva cannot have written ({str(error).splitlines()[0]})"
        raise VvaError(project.database, why, f"'vva verify' names it; {RESTORE}") from error


def has_moved_on(state: ProjectState) -> bool:
    """Quick enough to be asked every few seconds: it reads only what the log has in every format."""
    with connected(state.project.database, "read") as connection:
        last = connection.exec_driver_sql("SELECT id, at FROM audit_entry ORDER BY id DESC LIMIT 1").one()
    return tuple(last) != (state.head.id, state.head.at)


def read_log(project: Project) -> list[AuditEntry]:
    with reading(project) as session:
        return log_in(session)


def log_in(session: Session) -> list[AuditEntry]:
    return list(session.exec(select(AuditEntry).order_by(col(AuditEntry.id))))


def read_entries(project: Project, *, after: int, actions: Collection[str]) -> list[AuditEntry]:
    """Without the hashes of their rows."""
    wanted = select(AuditEntry).where(col(AuditEntry.id) > after, col(AuditEntry.action).in_(actions))
    with reading(project) as session:
        return list(session.exec(wanted.options(defer(cast(Any, AuditEntry.rows))).order_by(col(AuditEntry.id))))


def read_headings(project: Project) -> list[AuditEntry]:
    """Every entry, without its details and its rows, which in a large project run to many megabytes."""
    columns = (column for column in LOG.columns if column.name not in ("details", "rows"))
    with reading(project) as session:
        read = session.connection().execute(sqlalchemy.select(*columns).order_by(LOG.c.id))
        return [AuditEntry(**entry, details=[], rows=[]) for entry in read.mappings()]


def read_details(project: Project, entry: AuditEntry) -> list[dict[str, Any]]:
    with reading(project) as session:
        return list(session.exec(select(AuditEntry.details).where(AuditEntry.id == entry.id)).one())
