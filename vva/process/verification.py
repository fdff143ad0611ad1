"""`vva verify`: the chain, the rows, the signatures and the files, and every result computed again from its runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from pydantic import ValidationError

from vva.process.revisions import Revision, revisions_of
from vva.process.signing import integrity_problems
from vva.process.snapshot import Snapshot, read_snapshot
from vva.project.acts import UNSIGNED, key_fingerprint
from vva.project.audit_log import RESTORE, UNCHAINED
from vva.project.database import Project, discrepancies_in, reading, stored_format
from vva.project.items import digests
from vva.project.public_keys import is_sound
from vva.project.state import ProjectState, log_in, state_in
from vva.project.stored_files import RECOVER, attachment_path, data_path, is_intact
from vva.project.tables import ResultTable, Run
from vva.support.errors import Problem, VvaError
from vva.support.words import counted, listing

# A package that was made without its runs has this file.
WITHOUT_RUNS = "runs-left-out.txt"
_SHORTEST_HEAD = 16
_COUNTED = ("log_entries", "signatures", "files", "results")


@dataclass
class Verdict:
    """`complete` is false where something could not be checked; `notes` say what.

    `later_edition` says which outcomes the latest edition of the methods would change. That is no problem.
    """

    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    checked: dict[str, int] = field(default_factory=lambda: dict.fromkeys(_COUNTED, 0))
    head: str = ""
    authority_keys: list[str] = field(default_factory=list)
    complete: bool = True
    edition: int | None = None
    later_edition: list[str] = field(default_factory=list)


def verify(
    project: Project,
    *,
    authority: Sequence[str] = (),
    head: str | None = None,
    recompute: bool = True,
    progress: Callable[[str], None] = lambda step: None,
) -> Verdict:
    """From elsewhere the auditor may know the AA's key fingerprints (`authority`), and a hash of the log (`head`)."""
    verdict = Verdict()
    if head is not None and len(head.strip()) < _SHORTEST_HEAD:
        raise VvaError("--head", f"give at least {_SHORTEST_HEAD} digits of the hash", "each document prints one")
    progress("Checking the log and the signatures")
    with reading(project) as session:
        try:
            state, log = state_in(session, project), log_in(session)
            verdict.problems += integrity_problems(state, session)
            revisions = [revision for series in revisions_of(state.roster.acts).values() for revision in series]
        except (VvaError, ValueError, TypeError, KeyError, AttributeError) as error:
            unreadable = Problem("the database", f"its records cannot be read: {str(error).splitlines()[0]}", RESTORE)
            return Verdict([*discrepancies_in(session), unreadable], complete=False)
    verdict.head, verdict.edition = state.head.hash, state.edition
    verdict.checked |= {"log_entries": len(log), "signatures": sum(act.kind not in UNSIGNED for act in state.acts)}
    if stored_format(project) == UNCHAINED:
        verdict.complete = False
        verdict.notes.append(f"In format {UNCHAINED} the log has no chain to check; 'vva upgrade' starts one.")
    if head and not any(entry.hash.startswith(head.strip().lower()) for entry in log):
        why = "the log has no such entry: it was cut short or rewritten, or is another project's"
        verdict.problems.append(Problem("--head", why, RESTORE))
    _check_authority(state, authority, verdict)
    verdict.notes += [
        f"The key enrolled for {member.name} is no true key, so nothing signed with it counts; enrol another."
        for member in state.roster.members.values()
        if not is_sound(member.key)
    ]
    progress("Checking the files")
    snapshots = _check_files(state, revisions, verdict)
    _check_stand_ins(state, verdict)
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
                note = f"The AA's key {fingerprint} was vouched for by {act.participant}, not by the AA: {act.reason}"
                verdict.notes.append(note)
            if known and fingerprint.replace("-", "") not in known:
                why = f"the key {fingerprint}, enrolled for {act.subject} as AA, is not one that you named"
                hint = "ask the AA whether it is theirs; if so, name it too"
                verdict.problems.append(Problem("--authority", why, hint))
    if known and not verdict.authority_keys:
        why = "no AA is enrolled in this project"
        verdict.problems.append(Problem("--authority", why, "ask for the signed project"))


def _check_files(state: ProjectState, revisions: list[Revision], verdict: Verdict) -> list[tuple[Revision, Snapshot]]:
    project, snapshots = state.project, []
    for revision in revisions:
        try:
            snapshot, covers = read_snapshot(project, revision), revision.issue.covers
            signed = digests({name: value for name, value in snapshot["items"].items() if name in covers})
            if revision.issue.kind == "submit" and signed != covers:
                why = "its snapshot is not what its signature covers"
                verdict.problems.append(Problem(revision.title, why, RESTORE))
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
        for name, attached in items.items():
            if name.startswith("attachment") and attached.get("file"):
                files[attachment_path(project, attached["sha256"], attached["file"])] = f"attachment {attached['file']}"
    definitions = [state.definition.model_dump(include={"images"})]
    definitions += [snapshot["definition"] for _, snapshot in snapshots]
    for image in (image for definition in definitions for image in definition.get("images", ())):
        files[attachment_path(project, image["sha256"], image["file"])] = f"image {image['file']}"
    for path, name in files.items():
        if not is_intact(path):
            why = f"the stored copy of {name} {'was altered' if path.exists() else 'is missing'}"
            hint = RECOVER if path.parent.name == "runs" else "restore it from a backup, or load the definition again"
            verdict.problems.append(Problem(str(path), why, hint))
    issued = {revision.path(project, part) for revision in revisions for part in ("pdf", "json")}
    if strays := [path.name for path in sorted(project.folder.glob("documents/issued/[!.]*")) if path not in issued]:
        verdict.notes.append(f"No signature covers these files in documents/issued: {listing(strays)}.")
    verdict.checked["files"] = len(files) + len(issued)
    return snapshots


def _check_stand_ins(state: ProjectState, verdict: Verdict) -> None:
    """No signature covers their hashes."""
    paths = ((run, data_path(state.project, run)) for run in state.runs if run.stand_in)
    if not (restored := [run for run, path in paths if path.stem == run.stand_in and is_intact(path)]):
        return
    from vva.evidence.run_records import holds_its_samples

    names = listing((str(run.id) for run in restored), most=20)
    verdict.notes.append(f"These runs were lost, and stored anew from their source files: {names}.")
    if campaigns := [str(run.id) for run in restored if run.kind == "campaign"]:
        verdict.complete = False
        names = listing(campaigns, most=20)
        verdict.notes.append(f"Of these only the peaks are kept, and no signature vouches for the new ones: {names}.")
    verdict.problems += [
        Problem(f"run {run.id} ({run.source_name})", "the file that restored it has other samples", RESTORE)
        for run in restored
        if not holds_its_samples(state.project, run)
    ]


def _check_results(state: ProjectState, snapshots: Sequence[tuple[Revision, Snapshot]], verdict: Verdict) -> None:
    from vva.process.recomputing import Recomputation

    recomputed = Recomputation()
    try:
        recomputed.check(state, snapshots)
    except (ValidationError, KeyError, TypeError) as error:
        why = f"they cannot be read: {str(error).splitlines()[0]}"
        recomputed.problems.append(Problem("the results", why, RESTORE))
    verdict.problems += recomputed.problems
    verdict.notes += recomputed.notes
    verdict.later_edition = recomputed.later_edition
    verdict.checked["results"] = recomputed.checked
    verdict.complete &= recomputed.complete
