"""`vva verify`: the chain, the rows, the signatures and the files, and every result computed again from its runs."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from vva.assessment.assess import evaluate, present_fingerprint
from vva.assessment.reductions import Reductions
from vva.errors import Problem, VvaError
from vva.process.proceedings import proceedings_of
from vva.process.revisions import Revision, revisions_of
from vva.process.signing import integrity_problems
from vva.process.snapshot import read_snapshot, state_then
from vva.project import audit_log
from vva.project.acts import UNSIGNED, key_fingerprint
from vva.project.database import Project, reading
from vva.project.items import digests, item
from vva.project.state import ProjectState, log_in, state_in
from vva.project.stored_files import attachment_path, data_path, is_intact
from vva.project.tables import ResultTable, Run
from vva.words import counted, listing

# A package that was made without its runs has this file.
WITHOUT_RUNS = "runs-left-out.txt"
# Other processors and library versions round the last digits differently.
_TOLERANCE = 1e-6
_SHORTEST_HEAD = 16


@dataclass
class Verdict:
    """`complete` is false where something could not be checked; `notes` say what."""

    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    checked: dict[str, int] = field(
        default_factory=lambda: dict.fromkeys(("log_entries", "signatures", "files", "results"), 0)
    )
    head: str = ""
    authority_keys: list[str] = field(default_factory=list)
    complete: bool = True


def verify(
    project: Project,
    *,
    authority: Sequence[str] = (),
    head: str | None = None,
    recompute: bool = True,
    progress: Callable[[str], None] = lambda step: None,
) -> Verdict:
    """`authority` and `head` are what the auditor knows from elsewhere: the AA's key fingerprints, and a hash of
    the log.
    """
    verdict = Verdict()
    if head is not None and len(head.strip()) < _SHORTEST_HEAD:
        raise VvaError("--head", f"give at least {_SHORTEST_HEAD} digits of the hash", "each document prints one")
    progress("Checking the log and the signatures")
    with reading(project) as session:
        try:
            state, log = state_in(session, project), log_in(session)
            verdict.problems += integrity_problems(state, session)
            revisions = [revision for own in revisions_of(state.roster.acts).values() for revision in own]
        except (VvaError, ValueError, TypeError, KeyError, AttributeError) as error:
            unreadable = Problem(
                "the database", f"its records cannot be read: {str(error).splitlines()[0]}", audit_log.RESTORE
            )
            return Verdict([*audit_log.discrepancies(session.connection()), unreadable], complete=False)
    verdict.head = state.head.hash
    verdict.checked |= {"log_entries": len(log), "signatures": sum(act.kind not in UNSIGNED for act in state.acts)}
    if head and not any(entry.hash.startswith(head.strip().lower()) for entry in log):
        verdict.problems.append(
            Problem(
                "--head",
                "the log has no such entry: it was cut short or rewritten, or is another project's",
                audit_log.RESTORE,
            )
        )
    _check_authority(state, authority, verdict)
    progress("Checking the files")
    snapshots = _check_files(state, revisions, verdict)
    if recompute:
        progress("Computing the results again")
        _check_results(state, snapshots, verdict)
    return verdict


def _check_authority(state: ProjectState, trusted: Sequence[str], verdict: Verdict) -> None:
    known = {"".join(filter(str.isalnum, fingerprint.lower())) for fingerprint in trusted}
    for act in state.roster.acts:
        if act.kind == "enrol" and act.content["role"] == "aa":
            fingerprint = key_fingerprint(act.content["key"])
            verdict.authority_keys.append(fingerprint)
            if act.role != "aa":
                verdict.notes.append(
                    f"The AA's key {fingerprint} was vouched for by {act.participant}, not by the AA: {act.reason}"
                )
            if known and fingerprint.replace("-", "") not in known:
                why = f"the key {fingerprint}, enrolled for {act.subject} as AA, is not one that you named"
                verdict.problems.append(
                    Problem("--authority", why, "ask the AA whether it is theirs; if so, name it too")
                )
    if known and not verdict.authority_keys:
        verdict.problems.append(
            Problem("--authority", "no AA is enrolled in this project", "ask for the signed project")
        )


def _check_files(
    state: ProjectState, revisions: Sequence[Revision], verdict: Verdict
) -> list[tuple[Revision, dict[str, Any]]]:
    project, snapshots = state.project, []
    for revision in revisions:
        try:
            snapshot = read_snapshot(project, revision)
            signed = digests(
                {name: value for name, value in snapshot["items"].items() if name in revision.issue.covers}
            )
            if revision.issue.kind == "submit" and signed != revision.issue.covers:
                verdict.problems.append(
                    Problem(revision.title, "its snapshot is not what its signature covers", audit_log.RESTORE)
                )
            snapshots.append((revision, snapshot))
        except VvaError as error:
            verdict.problems += error.problems
        try:
            revision.read(project, "pdf")
        except VvaError as error:
            verdict.problems += error.problems
    stored: list[Run | ResultTable] = [*state.runs, *state.tables]
    files = {data_path(project, row): f"{row.noun} {row.id} ({row.source_name})" for row in stored}
    if (project.folder / WITHOUT_RUNS).exists() and (absent := [path for path in files if not path.exists()]):
        verdict.complete, files = False, {path: name for path, name in files.items() if path.exists()}
        verdict.notes.append(f"{counted(len(absent), 'stored run')} left out of this package could not be checked.")
    for items in (state.items, *(snapshot["items"] for _, snapshot in snapshots)):
        attached = (own for name, own in items.items() if name.startswith("attachment") and own.get("file"))
        files |= {attachment_path(project, own["sha256"], own["file"]): f"attachment {own['file']}" for own in attached}
    definitions = (
        state.definition.model_dump(include={"images"}),
        *(snapshot["definition"] for _, snapshot in snapshots),
    )
    for image in (image for definition in definitions for image in definition.get("images", ())):
        files[attachment_path(project, image["sha256"], image["file"])] = f"image {image['file']}"
    for path, name in files.items():
        if not is_intact(path):
            why = f"the stored copy of {name} {'was altered' if path.exists() else 'is missing'}"
            verdict.problems.append(Problem(str(path), why, "restore it from a backup, or import it again"))
    issued = {revision.path(project, part) for revision in revisions for part in ("pdf", "json")}
    if strays := [path.name for path in sorted(project.folder.glob("documents/issued/[!.]*")) if path not in issued]:
        verdict.notes.append(f"No signature covers these files in documents/issued: {listing(strays)}.")
    verdict.checked["files"] = len(files) + len(issued)
    return snapshots


def _check_results(state: ProjectState, snapshots: Sequence[tuple[Revision, dict[str, Any]]], verdict: Verdict) -> None:
    """From nothing: the stored statistics of the runs are not used either."""
    reductions = Reductions()
    fresh: dict[str, Any] = {}
    skipped: dict[str, None] = {}

    def check(
        then: ProjectState, results: Mapping[str, Any], marks: Mapping[str, str], place: str
    ) -> Iterator[Problem]:
        for placed in then.definition.criteria():
            name, stored = placed.criterion.id, results.get(placed.criterion.id)
            if placed.criterion.check is None or stored is None:
                continue
            if marks.get(name) != (fingerprint := present_fingerprint(then, placed)):
                if place:
                    verdict.complete = False
                    verdict.notes.append(
                        f"The result of {name}{place} cannot be repeated: its method or its files have changed."
                    )
                continue
            key = f"{name} {fingerprint}"
            try:
                fresh[key] = fresh.get(key) or evaluate(then, placed, reductions).model_dump(mode="json")
            except VvaError:
                skipped[name] = None
                continue
            verdict.checked["results"] += 1
            if difference := _first_difference(stored, fresh[key], ""):
                yield Problem(
                    f"result of {name}{place}", f"it is not what the runs give: {difference}", audit_log.RESTORE
                )

    try:
        if due := [name for name, s in proceedings_of(state).criteria.items() if s.currency != "current"]:
            verdict.notes.append(f"There is no current result to check for {listing(due)}; 'vva assess' computes it.")
        rows = state.results.values()
        verdict.problems += check(
            state, {r.criterion: r.content for r in rows}, {r.criterion: r.fingerprint for r in rows}, ""
        )
        for revision, snapshot in snapshots:
            if results := snapshot["results"]:
                marks = {n: snapshot["items"].get(item("result", n), own["fingerprint"]) for n, own in results.items()}
                verdict.problems += check(state_then(state, snapshot), results, marks, f" in the {revision.title}")
    except (ValidationError, KeyError, TypeError) as error:
        verdict.problems.append(
            Problem("the results", f"they cannot be read: {str(error).splitlines()[0]}", audit_log.RESTORE)
        )
    if skipped:
        verdict.complete = False
        verdict.notes.append(
            f"Without their runs, these results could not be computed again: {listing(skipped, most=20)}."
        )


def _first_difference(stored: Any, fresh: Any, path: str) -> str:
    """Keys that a later vva has added are passed over."""
    if isinstance(stored, dict) and isinstance(fresh, dict):
        pairs = [(str(key), value, fresh.get(key)) for key, value in stored.items()]
    elif isinstance(stored, list) and isinstance(fresh, list) and len(stored) == len(fresh):
        names = (
            str(own.get("id") or own.get("name") or n) if isinstance(own, dict) else str(n)
            for n, own in enumerate(stored)
        )
        pairs = list(zip(names, stored, fresh, strict=True))
    else:
        numbers = isinstance(stored, float) and isinstance(fresh, float)
        same = math.isclose(stored, fresh, rel_tol=_TOLERANCE, abs_tol=1e-15) if numbers else stored == fresh
        return "" if same else f"{path.strip()} is recorded as {str(stored)[:120]}, and comes out as {str(fresh)[:120]}"
    return next(filter(None, (_first_difference(old, new, f"{path} {key}") for key, old, new in pairs)), "")
