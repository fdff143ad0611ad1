"""What only the reports may say: outcomes, recommendations, advice and exhibits, as plain data."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from vva.assessment.assess import Standing
from vva.assessment.domain import outcome_grids
from vva.assessment.passing_domain import PassingDomain, passing_domain
from vva.assessment.result import CheckResult, Table
from vva.assessment.rollup import Node, recommend, roll_up
from vva.assessment.scope import outside_words
from vva.documents.evidence_data import evidence_data
from vva.documents.pictures import Pictures
from vva.documents.plan_data import Data
from vva.project.state import ProjectState
from vva.support.words import counted, listing

_GRID_COLUMNS = 7
_MOST_IN_THE_BODY = 40
# An outcome that holds less often than this under resampling is named on the first page.
_FIRM = 0.8
_VERBS = {
    "pass": ("passes", "pass"),
    "fail": ("fails", "fail"),
    "review": ("needs review", "need review"),
    "not-assessed": ("is not assessed", "are not assessed"),
}


def result_data(state: ProjectState, found: Mapping[str, Standing], pictures: Pictures) -> Data:
    uses = roll_up(state, found)
    leaves = [leaf for use in uses for leaf in use.leaves()]
    data: Data = evidence_data(state) | {
        "tally": _tally(list(found.values())),
        "outcomes": {leaf.id: leaf.outcome for leaf in leaves},
        "open": [_finding(leaf) for leaf in leaves if leaf.outcome != "pass"],
        "uses": [_use(state, use, pictures) for use in uses],
        "criteria": list(_criteria(state, list(found.values()), pictures)),
        "appendices": _appendices(list(found.values())),
    }
    offers = list(data["appendices"])
    if any(criterion["advice"] for criterion in data["criteria"]):
        offers.append("advice")
    if any(use["domain"] for use in data["uses"]):
        offers.append("domain")
    return data | {"offers": offers}


def _tally(found: Sequence[Standing]) -> str:
    counts: Counter[str] = Counter(standing.result.outcome for standing in found)
    parts = [f"{counts[outcome]} {verbs[counts[outcome] != 1]}" for outcome, verbs in _VERBS.items() if counts[outcome]]
    total = counted(len(found), "acceptance criterion", "acceptance criteria")
    return f"Of {total}, {listing(parts)}." if found else "No acceptance criterion is defined."


def _finding(node: Node) -> Data:
    return {"id": node.id, "outcome": node.outcome, "reason": node.reason}


def _use(state: ProjectState, use: Node, pictures: Pictures) -> Data:
    proposal, domain = recommend(use), passing_domain(state, use)
    resampled = {leaf.id: leaf.standing.result.resampled for leaf in use.leaves() if leaf.standing}
    held = {leaf.id: resampled[leaf.id].get(leaf.outcome, 0) for leaf in use.leaves() if resampled.get(leaf.id)}
    return _finding(use) | {
        "statement": use.text,
        "leaves": [_finding(leaf) for leaf in use.leaves()],
        "recommendation": {
            "wording": proposal.wording,
            "grounds": [_finding(leaf) for leaf in proposal.grounds],
            "reservations": proposal.reservations,
        },
        "shaky": [f"{name} holds in only {share:.0%} of the draws" for name, share in held.items() if share < _FIRM],
        "scope": {
            "inside": ", ".join(use.scope.inside) if use.scope.outcomes else "The project defines none",
            "outside": outside_words(use.scope.outside, most=len(use.scope.outside)),
        },
        "domain": domain and _domain(domain, pictures),
    }


def _domain(domain: PassingDomain, pictures: Pictures) -> Data:
    passing = f"{list(domain.outcomes.values()).count('pass')} of {counted(len(domain.outcomes), 'condition')}"
    figures = pictures.exhibits(filter(None, [domain.figure]))
    return {"passing": passing, "limitation": domain.limitation, "untested": domain.untested, "figures": figures}


def _criteria(state: ProjectState, found: Sequence[Standing], pictures: Pictures) -> Iterator[Data]:
    """Criteria that rest on the same comparisons show them once."""
    shown: dict[object, str] = {}
    for number, standing in enumerate(found, start=1):
        result, criterion = standing.result, standing.placed.criterion
        first = shown.setdefault((result.tables, result.figures), criterion.id) if result.figures else criterion.id
        exhibited = result if first == criterion.id else CheckResult(outcome=result.outcome, reason="")
        tables = [table for table in exhibited.tables if not table.appendix]
        grids, long = _grids(state, exhibited), len(exhibited.conditions) > _MOST_IN_THE_BODY
        suffix = f", for {criterion.id}"
        yield result.model_dump(include={"outcome", "reason", "reservations", "advice"}) | {
            "id": criterion.id,
            "number": number,
            "text": criterion.text,
            "use": standing.placed.use.id,
            "same_as": "" if first == criterion.id else first,
            "warnings": exhibited.warnings,
            "grids": _titled([] if long else grids, suffix),
            "tables": _titled([table for table in tables if not (table.detail or table.advice)], suffix),
            "remedies": _titled([table for table in tables if table.advice and not table.detail], suffix),
            "figures": pictures.exhibits((figure for figure in exhibited.figures if not figure.detail), suffix),
            "detail_grids": _titled(grids if long else [], suffix),
            "details": _titled([table for table in tables if table.detail], suffix),
            "detail_figures": pictures.exhibits((figure for figure in exhibited.figures if figure.detail), suffix),
        }


def _grids(state: ProjectState, result: CheckResult) -> list[Table]:
    outcomes = {condition.id: condition.outcome for condition in result.conditions}
    conditions = [condition for condition in state.definition.conditions if condition.id in outcomes]
    assessed = any(outcome != "not-assessed" for outcome in outcomes.values())
    on_grid = (c.heading_deg is not None or c.id not in state.elemental_conditions for c in conditions)
    placed = not result.tables or any(on_grid)
    return outcome_grids(conditions, outcomes, most_columns=_GRID_COLUMNS) if assessed and placed else []


def _appendices(found: Sequence[Standing]) -> dict[str, list[Data]]:
    """The tables that name an appendix of their own, each once."""
    tables = dict.fromkeys(table for standing in found for table in standing.result.tables if table.appendix)
    names = {table.appendix for table in tables}
    return {name: [table.model_dump() for table in tables if table.appendix == name] for name in names}


def _titled(tables: Sequence[Table], suffix: str) -> list[Data]:
    return [table.model_dump() | {"title": table.title + suffix} for table in tables]
