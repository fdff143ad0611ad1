"""Whether a manoeuvring model is documented as ITTC 7.5-02-06-03 asks, and the appendix that holds its records."""

from collections.abc import Iterable, Iterator

from vva.assessment.check import Check, Context, Gap
from vva.assessment.identity import identity_of
from vva.assessment.result import Cell, CheckResult, Method, Table
from vva.checks.elemental.tuning import ReservesTuning, tuning_reservations, with_tuning
from vva.project.manoeuvring_model import Adjustment, ManoeuvringModel
from vva.support.errors import Problem
from vva.support.words import listing
from vva_analysis.acceptance import at_most

_EXPLANATION = (
    "ITTC 7.5-02-06-03 asks for a model's purpose, the ship's particulars, the source of its forces, its form and "
    "range, a record of seven steps, and a simulated turning circle and zig-zag. Forces from a database need its "
    "range, and a simulator needs pilots' assessments. A parameter may be adjusted only within its uncertainty. "
    "The check sees that each record is there, not that it is right."
)
_FORCES = {
    "b1": "database of similar ships",
    "b2": "regression on a database",
    "b3": "captive model tests",
    "b4": "free-running model tests, with system identification",
    "b5": "full-scale trials, with system identification",
    "b6": "forces from CFD, with prescribed motion",
    "b7": "direct simulation by CFD",
}
_VESSEL = {"type", "length_m", "beam_m", "draught_m", "displacement_t"}
_MANOEUVRES = ("turning", "zigzag")


def _manoeuvres(context: Context[ReservesTuning]) -> list[str]:
    return [kind for kind in _MANOEUVRES if any(context.runs(c.id, "simulation", kind) for c in context.conditions)]


def _lacking(context: Context[ReservesTuning], model: ManoeuvringModel) -> list[str]:
    unneeded = {"roll_properties"} if "four-or-six-dof" not in model.purposes else set()
    unneeded |= {"interaction_terms"} if model.structure != "modular" else set()
    lacking = [name for name in ("use", "purposes", "forces", "structure") if not getattr(model, name)]
    unstated = (name for vessel in context.vessels for name, value in vessel if name in _VESSEL and not value)
    lacking += [f"vessel.{name}" for name in dict.fromkeys(unstated)]
    for block in ("particulars", "form", "steps"):
        lacking += [f"{block}.{name}" for name, text in getattr(model, block) if not text and name not in unneeded]
    from_database = {"b1", "b2"} & set(model.forces)
    needs = {
        "state_ranges": not model.state_ranges.model_dump(exclude_none=True),
        "database": from_database and not model.database,
        "database_ranges": from_database and not model.database_ranges.model_dump(exclude_none=True),
        "pilots": (model.use == "simulator" or "training" in model.purposes) and not model.pilots,
        **{f"a simulated {kind} run": kind not in _manoeuvres(context) for kind in _MANOEUVRES},
    }
    return lacking + [name for name, needed in needs.items() if needed]


def _is_allowed(adjustment: Adjustment) -> bool:
    return at_most(abs(adjustment.value - adjustment.nominal), adjustment.uncertainty)


def _tables(model: ManoeuvringModel) -> Iterator[Table]:
    def table(title: str, columns: tuple[str, ...], rows: Iterable[tuple[str | Cell, ...]]) -> Table:
        return Table(title=title, columns=columns, rows=tuple(rows), detail=True, appendix="manoeuvring")

    def words(name: str) -> str:
        return name.replace("_", " ").replace("-", " ").capitalize()

    overview = {
        "Use": words(model.use or ""),
        "Purpose": ", ".join(map(words, model.purposes)),
        "Source of forces": "; ".join(f"{key}: {_FORCES[key]}" for key in model.forces),
        "Structure": words(model.structure or ""),
    } | ({"Database": model.database} if model.database else {})
    if model.tuned_on is not None:
        overview["Tuned on"] = ", ".join(model.tuned_on) or "No manoeuvre of this project"
    records = [(name, text or "not given") for name, text in overview.items()]
    yield table("The manoeuvring model", ("Item", "Record"), records)
    for title, block in (
        ("Particulars of the ship", model.particulars),
        ("Form of the model", model.form),
        ("The seven steps", model.steps),
    ):
        yield table(title, ("Item", "Record"), [(words(name), text or "not given") for name, text in block])
    ranges = model.state_ranges.model_dump(exclude_none=True) | model.database_ranges.model_dump(exclude_none=True)
    spans = [(name, "{:g} to {:g}".format(*span)) for name, span in ranges.items()]
    yield table("Where the model is valid", ("Parameter", "Range"), spans)
    columns = ("Parameter", "Nominal", "Used", "Uncertainty", "Reason", "Within it")
    yield table("Adjusted parameters", columns, map(_adjustment_row, model.adjustments))
    pilots = [(pilot.pilot, pilot.manoeuvres, pilot.assessment) for pilot in model.pilots]
    yield table("Pilots' assessments", ("Pilot", "Manoeuvres", "Assessment"), pilots)


def _adjustment_row(adjustment: Adjustment) -> tuple[str | Cell, ...]:
    values = f"{adjustment.nominal:g}", f"{adjustment.value:g}", f"±{adjustment.uncertainty:g}"
    return adjustment.parameter, *values, adjustment.reason, Cell(outcome="pass" if _is_allowed(adjustment) else "fail")


def _evaluate(context: Context[ReservesTuning]) -> CheckResult:
    if (model := context.definition.manoeuvring_model) is None:
        return CheckResult(outcome="not-assessed", reason="The definition has no manoeuvring_model.")
    faults = []
    if lacking := _lacking(context, model):
        faults.append(f"The documentation lacks {listing(lacking, most=10)}.")
    if excessive := [adjustment.parameter for adjustment in model.adjustments if not _is_allowed(adjustment)]:
        faults.append(f"Adjusted by more than its uncertainty: {listing(excessive)}.")
    reason = " ".join(faults) or "Every record is present, and no parameter is adjusted beyond its uncertainty."
    tables = tuple(table for table in _tables(model) if table.rows)
    reservations = tuning_reservations(context)
    return CheckResult(outcome="fail" if faults else "pass", reason=reason, reservations=reservations, tables=tables)


def _inputs(context: Context[ReservesTuning]) -> object:
    stated = {
        "manoeuvring_model": identity_of(context.definition.manoeuvring_model),
        "vessel": context.vessels_identity,
    }
    return with_tuning(context, [stated, _manoeuvres(context)])


def _gaps(context: Context[ReservesTuning]) -> Iterator[Gap]:
    model = context.definition.manoeuvring_model
    for name in _lacking(context, model) if model else ["every record"]:
        yield "sections", Problem("manoeuvring_model", f"lacks {name}", "see docs/manoeuvring.md")


CHECK = Check(
    name="manoeuvring-documentation",
    settings=ReservesTuning,
    method=lambda context: Method(summary="Completeness of the model's documentation", explanation=(_EXPLANATION,)),
    inputs=_inputs,
    evaluate=_evaluate,
    gaps=_gaps,
    reads_evidence=False,
    looks_at=lambda context: (),
)
