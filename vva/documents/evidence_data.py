"""The data behind the results: what counted, what was repaired, and what was set aside."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from vva.documents.plan_data import Data, table
from vva.evidence.questions import as_problems, open_questions
from vva.project.measured_evidence import MODEL_TEST
from vva.project.run_kinds import KINDS, SWEEPS
from vva.project.state import SOURCES, ProjectState
from vva.project.tables import VOID, AuditEntry, EvidenceRow, Run
from vva.support.grouping import grouped
from vva.support.words import counted, duration, listing

_MOST_FILES_LISTED = 100
_ASTRAY = "filed under a description that has since changed"


def evidence_data(state: ProjectState) -> Data:
    runs = [run for run in state.runs if state.standing(run) == "active"]
    results: list[EvidenceRow] = [*state.ready_statistics, *state.tables]
    ready = [row for row in results if state.standing(row) == "active"]
    questions = as_problems(open_questions(state))
    return {
        "evidence": _summary(state, runs, ready),
        "data_used": [_exposure(state), _sources(state, [*ready, *runs] if len(runs) <= _MOST_FILES_LISTED else ready)],
        "repairs": _repairs(state, runs),
        "set_aside": _set_aside(state),
        "questions": table("Open questions", ("On", "Question"), [(p.where, p.why) for p in questions]),
    }


def corrections_in(log: Sequence[AuditEntry]) -> Data:
    def corrects(entry: AuditEntry) -> bool:
        ended = (d.get("action") == "replace" or d.get("after", {}).get("state") in VOID for d in entry.details)
        return entry.action in ("refile", "rename", "reaffirm", "undo") or (entry.action == "import" and any(ended))

    rows = [(str(entry.id), entry.at[:10], entry.actor, entry.summary) for entry in log if corrects(entry)]
    return table("Corrections", ("Entry", "Date (UTC)", "By", "Correction"), rows)


def _summary(state: ProjectState, runs: Sequence[Run], ready: Sequence[EvidenceRow]) -> str:
    parts = []
    for origin, its in grouped(sorted(runs, key=lambda run: run.source), state.origin_of).items():
        amount = f"{counted(len(its), 'run')} of the {origin}"
        if origin in (MODEL_TEST, "simulation"):
            amount = counted(len(its), f"{origin.replace(' ', '-')} run")
        parts.append(f"{amount} ({duration(sum(run.duration_s for run in its))})")
    parts += [counted(count, noun) for noun, count in Counter(row.noun for row in ready).items()]
    summary = "No runs or ready statistics count as evidence."
    if parts:
        summary = f"The data are {listing(parts)}, at full scale."
    if excluded := sum(run.state == "excluded" for run in state.runs):
        summary += f" {counted(excluded, 'further run')} {'was' if excluded == 1 else 'were'} excluded."
    if excluded := sum(row.state == "excluded" for row in state.evidence if not isinstance(row, Run)):
        summary += f" {counted(excluded, 'ready result')} {'was' if excluded == 1 else 'were'} excluded."
    return summary


def _exposure(state: ProjectState) -> Data:
    with_variant = [run for run in state.runs if run.variant and state.standing(run) == "active"]
    variants = Counter((run.condition, run.source) for run in with_variant if run.kind not in SWEEPS)
    swept = grouped((run for run in with_variant if run.kind in SWEEPS), lambda run: (run.condition, run.source))
    tables = [row for row in state.tables if state.standing(row) == "active"]

    def held(condition: str, source: str) -> str:
        runs = [*state.runs_of(condition, source, kinds=KINDS), *swept.get((condition, source), ())]
        parts = [f"{counted(len(runs), 'run')}, {duration(sum(run.duration_s for run in runs))}"] if runs else []
        if varied := variants[condition, source]:
            parts.append(counted(varied, "variant"))
        parts += [f"{t.rows:,} rows of {t.subject}" for t in tables if (t.condition, t.source) == (condition, source)]
        if ready := state.ready_of(condition, source):
            parts.append(counted(len(ready), "ready statistic"))
        return "; ".join(parts) or "none"

    rows = [(c.id, *(held(c.id, source) for source in SOURCES)) for c in state.definition.conditions]
    note = "The project holds the name, SHA-256 and code version of every source file; 'vva runs' lists them."
    if any(condition.is_apart for condition in state.definition.conditions):
        named = ((row[0], c.evidence, *row[1:]) for row, c in zip(rows, state.definition.conditions, strict=True))
        return table("Data for each condition", ("Condition", "Evidence", "Measured", "Simulation"), named, note)
    return table("Data for each condition", ("Condition", "Model test", "Simulation"), rows, note)


def _sources(state: ProjectState, evidence: Sequence[EvidenceRow]) -> Data:
    def cells(row: EvidenceRow) -> tuple[str, ...]:
        condition = f"{row.condition} {row.variant}".strip() if isinstance(row, Run) else ""
        return row.source_name, state.origin_of(row), condition, row.code_version, row.source_sha256[:16]

    rows = dict.fromkeys(map(cells, evidence))
    return table("Source files", ("File", "Source", "Condition", "Code version", "SHA-256 begins"), rows)


def _repairs(state: ProjectState, runs: Sequence[Run]) -> Data:
    files = defaultdict(list)
    for run in runs:
        scale = [f"scaled from 1:{run.reading['scale']:g} by Froude's law"] if "scale" in run.reading else []
        mapping = [f"columns mapped as {run.reading['columns']}"] if "columns" in run.reading else []
        heading = ["headings turned to make 0° following seas"] if "heading_zero" in run.reading else []
        for note in (*mapping, *scale, *heading, *run.notes):
            files[note].append(run)
    by_origin = grouped(runs, state.origin_of)
    rows = [(note, _named(repaired, runs, by_origin)) for note, repaired in files.items()]
    title = "Conversions, assumptions and repairs on import"
    return table(title, ("What was done", "Runs"), rows, "Times are those of the source file.")


def _named(found: Sequence[Run], runs: Sequence[Run], by_origin: Mapping[str, Sequence[Run]]) -> str:
    for words, its in by_origin.items():
        if len(found) > 3 and [run.id for run in found] == [run.id for run in its]:
            return f"all {len(found):,} runs of the {words}"
    return f"all {len(found):,} runs" if len(found) == len(runs) > 3 else ", ".join(run.source_name for run in found)


def _set_aside(state: ProjectState) -> Data:
    rows: list[tuple[str, ...]] = []
    superseded: dict[str, list[EvidenceRow]] = defaultdict(list)
    for row in state.evidence:
        if (standing := state.standing(row)) == "superseded":
            superseded[row.code_version].append(row)
        elif standing != "active":
            name = row.source_name if isinstance(row, Run) else f"a {row.noun} in {row.source_name}"
            rows.append((name, state.origin_of(row), row.condition, standing, row.reason or _ASTRAY))
    for version, evidence in superseded.items():
        amount = counted(len(evidence), "run or statistic", "runs or statistics")
        conditions = listing(dict.fromkeys(row.condition for row in evidence), most=4)
        why = f"from version '{version}', not the version under review"
        rows.append((amount, "simulation", conditions, "superseded", why))
    return table("Evidence that does not count", ("Evidence", "Source", "Condition", "Standing", "Reason"), rows)
