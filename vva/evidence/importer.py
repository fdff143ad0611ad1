"""An import, all or nothing: every file is read first, and then one transaction stores them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from vva.evidence.admission import admit
from vva.evidence.code_versions import file_by_version
from vva.evidence.delivery import Delivery, read_delivery
from vva.evidence.filing import file_as_described, place_of
from vva.evidence.questions import as_warnings, open_questions
from vva.evidence.ready_admission import admit_ready, is_no_coincidence, outranked
from vva.evidence.recovery import lost_among, stand_in
from vva.evidence.redefinition import redefine
from vva.evidence.redelivery import Arrival, settle
from vva.evidence.requests import ImportOptions, Mode, layered_reading
from vva.evidence.reversals import reversals
from vva.evidence.run_records import StagedRun
from vva.evidence.staging import Staging, staging
from vva.evidence.unit_slips import UNIT_HINT, find_slips, unlike_statistics, unlike_units
from vva.project.amendments import Amendment, amended, apply
from vva.project.database import Project, writing
from vva.project.definition import Definition
from vva.project.reading import Profile
from vva.project.state import ProjectState, read_state, state_in
from vva.project.stored_files import data_path, is_intact, moving_in
from vva.project.tables import EvidenceRow, ReadyStatistic, ResultTable, Run
from vva.project.validation import at, validated
from vva.support.errors import Problem, VvaError, refuse, summarised
from vva.support.words import counted, listing

Progress = Callable[[int, int], None]


@dataclass
class ImportReport:
    """`known` counts what the project held already. `changes` are those made to the definition.

    `restored` has the runs whose stored files were lost, by number, each with the hash of its new file.
    """

    runs: list[Run] = field(default_factory=list)
    results: list[ReadyStatistic | ResultTable] = field(default_factory=list)
    replaced: list[EvidenceRow] = field(default_factory=list)
    withdrawn: list[EvidenceRow] = field(default_factory=list)
    amendments: list[Amendment] = field(default_factory=list)
    restored: dict[int | None, str] = field(default_factory=dict)
    known: int = 0
    changes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def added(self) -> int:
        return len(self.runs) + len(self.results)

    @property
    def summary(self) -> str:
        kinds = Counter(row.noun for row in (*self.runs, *self.results))
        added = listing(counted(count, noun) for noun, count in kinds.items()) or "nothing"
        parts = [f"{added} added"]
        parts += [f"{self.known:,} already in the project"] if self.known else []
        parts += [f"{len(self.replaced):,} replaced"] if self.replaced else []
        parts += [f"{len(self.withdrawn):,} withdrawn"] if self.withdrawn else []
        parts += [f"{counted(len(self.restored), 'lost run')} restored"] if self.restored else []
        return "; ".join(parts)


@dataclass(frozen=True)
class _Request:
    """A delivery that has been read. `definition` is the project's, with what the delivery adds to it."""

    name: str
    place: str
    mode: Mode
    delivery: Delivery
    staged: list[StagedRun]
    definition: Definition


def import_evidence(
    project: Project,
    table: str | Path,
    options: ImportOptions | None = None,
    *,
    mode: Mode = "",
    label: str = "",
    save_profile: str = "",
    dry_run: bool = False,
    progress: Progress = lambda done, total: None,
) -> ImportReport:
    """`table` is a manifest, a table of results, a file-name pattern, or one run's file. The log has its `label`."""
    options = options or ImportOptions()
    state = read_state(project)
    before = state.definition
    delivery = read_delivery(str(table), before, options)
    definition = before.model_copy(update={"conditions": (*before.conditions, *delivery.conditions)})
    if save_profile:
        definition = _with_profile(definition, save_profile, options)
    with staging(project, table, dry_run=dry_run) as area:
        staged = _stage(delivery, definition, area, progress)
        # What has a label came through a scratch folder, which is no place to know it by.
        place = "" if label else place_of(project, delivery.path)
        for item in staged:
            item.run.place = place and place_of(project, item.request.path)
        for row in delivery.results:
            row.place = place
        version, remarks = file_by_version(state, [*(item.run for item in staged), *delivery.results], str(table))
        delivery.remarks += remarks
        simulation = definition.simulation.model_copy(update={"version": version})
        definition = definition.model_copy(update={"simulation": simulation})
        request = _Request(label or Path(table).name, place, mode, delivery, staged, definition)
        _file(replace(state, definition=definition), request, save_profile)
        return _report(state, request) if area.folder is None else _store(project, before, request, area.folder)


def _file(state: ProjectState, request: _Request, saved_profile: str) -> None:
    for item in request.staged:
        item.run.stated = item.request.stated
        file_as_described(state, item.run, saved_profile or item.request.profile)
    for row in request.delivery.results:
        file_as_described(state, row)


def _stage(delivery: Delivery, definition: Definition, area: Staging, progress: Progress) -> list[StagedRun]:
    """The runs that could be read. The problems of the others are added to the delivery's."""
    for sha256, content in delivery.contents.items():
        area.put(sha256, content)
    staged, requests = [], delivery.requests
    progress(0, len(requests))
    read = zip(requests, area.staged(requests, definition.channels), strict=True)
    for done, (request, outcome) in enumerate(read, start=1):
        if isinstance(outcome, StagedRun):
            staged.append(outcome)
        else:
            origin = f" (named at {request.where})" if request.where else ""
            delivery.problems += [replace(problem, where=problem.where + origin) for problem in outcome]
        progress(done, len(requests))
    if area.resumed:
        files, were = counted(area.resumed, "file"), "was" if area.resumed == 1 else "were"
        delivery.remarks.append(f"{files} had been read by an earlier try, and {were} not read again")
    return staged


def _with_profile(definition: Definition, name: str, options: ImportOptions) -> Definition:
    reading = layered_reading(definition, options.profile, "--profile", options.reading)
    profile = validated(Profile, reading.model_dump(exclude_defaults=True) | {"name": name}, at("--save-profile"))
    others = [other for other in definition.profiles if other.name.casefold() != profile.name.casefold()]
    return definition.model_copy(update={"profiles": (*others, profile)})


def _report(state: ProjectState, request: _Request) -> ImportReport:
    """What storing this delivery would do to the project as it is."""
    before, delivery, staged = state, request.delivery, request.staged
    state = replace(state, definition=request.definition)
    admission, ready = admit(staged, state, request.mode), admit_ready(delivery.results, state, request.mode)
    refuse(summarised([*delivery.problems, *admission.problems]))
    report = ImportReport([item.run for item in admission.added], ready.added, restored=lost_among(staged, state))
    report.replaced = [*(succession.old for succession in admission.successions), *ready.replaced]
    added: list[EvidenceRow] = [*report.runs, *report.results]
    again: list[tuple[EvidenceRow, EvidenceRow]] = [*admission.known, *ready.known]
    table = request.name, request.place, delivery.whole, request.mode, state.head.id + 1
    met = [row for row in ready.met if request.mode == "replace" or is_no_coincidence(row)]
    arrival = Arrival(*table, added, again, report.replaced, met, ready.doubled)
    settled = settle(state, arrival)
    report.withdrawn, report.known = settled.withdrawn, len(staged) + len(delivery.results) - report.added
    doubts = reversals(state, arrival, [*report.replaced, *report.withdrawn])
    report.amendments = [*settled.amendments, *doubts, *_ended(report, request.name)]
    _number(added, state)
    after = amended(state, report.amendments, added)
    counting = [run for run in after.runs if after.standing(run) == "active"]
    critical = [channel for channel in state.definition.channels if channel.judged]
    units = zip(admission.added, unlike_units(report.runs, counting), strict=True)
    unlike = [Problem(item.where, why, UNIT_HINT) for item, why in units if why]
    slips = find_slips([item for item in admission.added if item.run.state == "active"], counting, critical)
    refuse(summarised([*unlike, *slips]))
    statistics = [row for row in report.results if isinstance(row, ReadyStatistic)]
    report.warnings = [*ready.remarks, *unlike_statistics(statistics, amended(state, report.amendments))]
    unused = outranked(statistics, after)
    refuse(
        Problem("--replace", why, "'vva undo' their import, or exclude them")
        for why in unused
        if request.mode == "replace"
    )
    report.warnings += unused
    _note_changes(report, before.definition, request)
    report.warnings += [*delivery.remarks, *admission.remarks, *settled.remarks, *_grouped_notes(report.runs)]
    touched = {row.condition for row in (*added, *(stored for _, stored in again))}
    asked = set(open_questions(before))
    report.warnings += as_warnings(q for q in open_questions(after) if q not in asked or q.condition in touched)
    for row in added:
        row.id = None
    return report


def _ended(report: ImportReport, name: str) -> Iterator[Amendment]:
    for state, rows in (("replaced", report.replaced), ("withdrawn", report.withdrawn)):
        for row in rows:
            earlier = f"; it had been excluded: {row.reason}" if row.state == "excluded" else ""
            yield Amendment(row, {"state": state, "reason": f"{state} by a later import, {name}{earlier}"})


def _note_changes(report: ImportReport, before: Definition, request: _Request) -> None:
    report.changes = [f"add condition {condition.id}" for condition in request.delivery.conditions]
    report.changes += [f"save profile {p.name}" for p in request.definition.profiles if p not in before.profiles]
    if (old_version := before.simulation.version) != (version := request.definition.simulation.version):
        report.changes.append(f"change simulation version {old_version!r} → {version!r}")
        report.warnings.append(
            f"the project is now about version {version}; simulations by other versions are kept, but no longer count. "
            "Set simulation.version in your definition file too, or loading that will go back"
        )


def _store(project: Project, before: Definition, request: _Request, scratch: Path) -> ImportReport:
    with writing(project) as transaction:
        session = transaction.session
        state = state_in(session, project)
        if state.definition != before:
            raise VvaError(project.folder, "the definition changed while the files were being read", "import again")
        report = _report(state, request)
        rows: list[Run | ResultTable] = [*state.runs, *state.tables, *report.runs]
        rows += [row for row in report.results if isinstance(row, ResultTable)]
        # Not what an earlier try left there, which nothing has checked.
        delivered = {*request.delivery.contents, *(item.run.data_sha256 for item in request.staged)}
        arrived = delivered & {path.name for path in scratch.iterdir()}
        absent = (row for row in rows if row.id is None and row.data_sha256 not in arrived)
        if not all(is_intact(data_path(project, row)) for row in absent):
            raise VvaError(scratch, "a file that had been read is no longer there", "import again")
        restored = {number: sha256 for number, sha256 in report.restored.items() if sha256 in arrived}
        files = [(row.data_sha256, row) for row in rows if row.data_sha256 in arrived]
        files += [(restored[run.id], run) for run in state.runs if run.id in restored]
        with moving_in({scratch / sha256: data_path(project, row).with_stem(sha256) for sha256, row in files}):
            details = [*stand_in(state, restored), *apply(report.amendments)]
            if request.definition != before:
                details = [*redefine(session, replace(state, definition=before), request.definition).details, *details]
            added: list[EvidenceRow] = [*report.runs, *report.results]
            _number(added, state)
            session.add_all(added)
            session.flush()
            if details := [*details, *map(_logged, added)]:
                transaction.audit("import", f"{request.name}: {report.summary}", details)
    return report


def _number(added: Sequence[EvidenceRow], state: ProjectState) -> None:
    """Not left to the database: PostgreSQL would skip the numbers of an import that failed."""
    last = {type(row): row.id or 0 for row in state.evidence}
    for row in added:
        row.id = last[type(row)] = last.get(type(row), 0) + 1


def _logged(row: EvidenceRow) -> dict[str, object]:
    filing = {"declared", "stated", "critical", "place", "queries", "answered", "family"}
    after = row.model_dump(exclude={"channels", "notes", "attributes", *filing})
    return {"action": "add", "kind": row.noun, "key": str(row.id), "after": after}


def _grouped_notes(runs: Sequence[Run]) -> list[str]:
    """Each note once, after the files that it applies to."""
    files = defaultdict(list)
    for run in runs:
        for note in run.notes:
            files[note].append(run.source_name)
    return [f"{listing(names, most=3)}: {note}" for note, names in files.items()]
