"""What only the two reports may say: outcomes, recommendations and exhibits, as plain data."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from vva.assessment.assess import Standing
from vva.assessment.domain import outcome_grids
from vva.assessment.recommendation import recommend
from vva.assessment.result import CheckResult, Table
from vva.assessment.rollup import Node, roll_up
from vva.documents.evidence_data import evidence_data
from vva.documents.figures import drawn
from vva.documents.plan_data import Data
from vva.project.state import ProjectState
from vva.words import counted, listing

_GRID_COLUMNS = 7
_VERBS = {
    "pass": ("passes", "pass"),
    "fail": ("fails", "fail"),
    "review": ("needs review", "need review"),
    "not-assessed": ("is not assessed", "are not assessed"),
}


def result_data(state: ProjectState, found: Mapping[str, Standing]) -> Data:
    uses = roll_up(state.definition, found)
    leaves = [leaf for use in uses for leaf in use.leaves()]
    return evidence_data(state) | {
        "tally": _tally(list(found.values())),
        "outcomes": {leaf.id: leaf.outcome for leaf in leaves},
        "open": [_finding(leaf) for leaf in leaves if leaf.outcome != "pass"],
        "uses": [_use(use) for use in uses],
        "criteria": list(_criteria(state, list(found.values()))),
        "appendices": _appendices(list(found.values())),
    }


def _tally(found: Sequence[Standing]) -> str:
    counts: Counter[str] = Counter(standing.result.outcome for standing in found)
    parts = [f"{counts[outcome]} {verbs[counts[outcome] != 1]}" for outcome, verbs in _VERBS.items() if counts[outcome]]
    total = counted(len(found), "acceptance criterion", "acceptance criteria")
    return f"Of {total}, {listing(parts)}." if found else "No acceptance criterion is defined."


def _finding(node: Node) -> Data:
    return {"id": node.id, "outcome": node.outcome, "reason": node.reason}


def _use(use: Node) -> Data:
    proposal = recommend(use)
    return _finding(use) | {
        "statement": use.text,
        "leaves": [_finding(leaf) for leaf in use.leaves()],
        "recommendation": {
            "wording": proposal.wording,
            "grounds": [_finding(leaf) for leaf in proposal.grounds],
            "reservations": proposal.reservations,
        },
    }


def _criteria(state: ProjectState, found: Sequence[Standing]) -> Iterator[Data]:
    """Criteria that rest on the same comparisons show them once."""
    shown: dict[object, str] = {}
    for standing in found:
        result, criterion = standing.result, standing.placed.criterion
        first = shown.setdefault((result.tables, result.figures), criterion.id) if result.figures else criterion.id
        exhibited = result if first == criterion.id else CheckResult(outcome=result.outcome, reason="")
        outcomes = {condition.id: condition.outcome for condition in exhibited.conditions}
        conditions = [condition for condition in state.definition.conditions if condition.id in outcomes]
        assessed = any(outcome != "not-assessed" for outcome in outcomes.values())
        placed = (
            any(condition.heading_deg is not None for condition in conditions)
            or not result.tables
            or any(c.id not in state.elemental_conditions for c in conditions)
        )
        grids = outcome_grids(conditions, outcomes, most_columns=_GRID_COLUMNS) if assessed and placed else []
        yield result.model_dump(include={"outcome", "reason", "reservations"}) | {
            "id": criterion.id,
            "text": criterion.text,
            "use": standing.placed.use.id,
            "same_as": "" if first == criterion.id else first,
            "warnings": exhibited.warnings,
            "grids": _titled(grids, criterion.id),
            "tables": _titled([table for table in exhibited.tables if not table.detail], criterion.id),
            "details": _titled(
                [table for table in exhibited.tables if table.detail and not table.appendix], criterion.id
            ),
            "figures": [
                {"image": image, "title": f"{title}, for {criterion.id}", "note": figure.note}
                for figure in exhibited.figures
                for title, image in drawn(figure)
            ],
        }


def _appendices(found: Sequence[Standing]) -> dict[str, list[Data]]:
    """The tables that name an appendix of their own, each once."""
    tables = dict.fromkeys(table for standing in found for table in standing.result.tables if table.appendix)
    return {
        name: [table.model_dump() for table in tables if table.appendix == name]
        for name in {table.appendix for table in tables}
    }


def _titled(tables: Sequence[Table], criterion: str) -> list[Data]:
    return [table.model_dump() | {"title": f"{table.title}, for {criterion}"} for table in tables]
