"""What a check is. `docs/architecture.md` says how to add one to vva, and `docs/python.md` how a lab adds its own."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

from vva.assessment.caveats import Caveats, caveats_of
from vva.assessment.editions import defaults_of
from vva.assessment.identity import identity_of, result_fingerprint
from vva.assessment.reductions import Reductions
from vva.assessment.result import CheckResult, Formula, Method, Table
from vva.assessment.thresholds import Thresholds, setting_text, thresholds_for
from vva.project.consistency import unknown
from vva.project.definition import Condition, Definition, PlacedCriterion, Vessel
from vva.project.fields import Entry
from vva.project.run_kinds import KINDS
from vva.project.state import SOURCES, ProjectState
from vva.project.tables import Run
from vva.support.errors import Problem, refuse
from vva.support.words import listing

if TYPE_CHECKING:
    from vva_analysis.motions.record import Floats

SettingsType = TypeVar("SettingsType", bound=Entry)
# The kind of a problem, as `vva check` lists it, and the problem.
Gap = tuple[str, Problem]
Family = Literal["validation", "extrapolation", "elemental"]


@dataclass(frozen=True)
class Context(Generic[SettingsType]):
    """One criterion in one state of the project. `results` are those of the criteria that its check `uses`, by id."""

    state: ProjectState
    placed: PlacedCriterion
    settings: SettingsType
    reductions: Reductions = field(default_factory=Reductions)
    results: Mapping[str, CheckResult] = field(default_factory=dict)
    _thresholds: dict[str, Thresholds] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def definition(self) -> Definition:
        return self.state.definition

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return self.definition.conditions_of(self.placed.use)

    @cached_property
    def seaways(self) -> tuple[Condition, ...]:
        """Its conditions, without those that only elemental tests use."""
        return tuple(condition for condition in self.conditions if condition.id not in self.state.elemental_conditions)

    @cached_property
    def concerned(self) -> list[str]:
        """The ids of its use's conditions, and of any others that its settings name."""
        return list(dict.fromkeys([*(c.id for c in self.conditions), *getattr(self.settings, "conditions", ())]))

    @property
    def vessels(self) -> list[Vessel]:
        concerned = set(self.concerned)
        return self.definition.vessels_in(c for c in self.definition.conditions if c.id in concerned)

    @property
    def vessels_identity(self) -> object:
        return list(map(identity_of, self.vessels)) if self.definition.vessels else identity_of(self.definition.vessel)

    def runs(self, condition: str, source: str, kind: str = "irregular") -> list[Run]:
        """Those that count."""
        refuse(unknown("condition", condition, [known.id for known in self.definition.conditions], "runs"))
        refuse([*unknown("source", source, SOURCES, "runs"), *unknown("kind", kind, KINDS, "runs")])
        return self.state.runs_of(condition, source, kinds=(kind,))

    def histories(self, run: Run) -> "dict[str, Floats]":
        """`time` in seconds, and each channel at full scale. NaN marks a gap."""
        from vva.project.run_store import read_run

        return read_run(self.state.project, run)

    def exclusions(self, conditions: Iterable[str]) -> tuple[str, ...]:
        """The reservation that evidence was excluded from some of these conditions, if it was."""
        thinned = [name for name in dict.fromkeys(conditions) if self.state.excluded_runs(name)]
        return (f"Evidence was excluded from {listing(thinned, most=12)}.",) if thinned else ()

    def thresholds(self, channel: str = "") -> Thresholds:
        if channel not in self._thresholds:
            tailoring, name = self.definition.tailoring, self.placed.shared_id
            self._thresholds[channel] = thresholds_for(self.state.edition, tailoring, criterion=name, channel=channel)
        return self._thresholds[channel]


def settings_table(settings: Entry, *, omit: Collection[str] = ()) -> Table:
    """So that a plan states all that will decide an outcome."""
    stated = {name: value for name, value in settings if name not in omit and value not in (None, ())}
    texts = {name: ", ".join(map(setting_text, v if isinstance(v, tuple) else [v])) for name, v in stated.items()}
    return Table(
        title="Settings",
        columns=("Setting", "Value"),
        rows=tuple((name.replace("_", " "), text) for name, text in texts.items()),
    )


def plain_method(
    summary: str, explanation: str, *, omit: Collection[str] = (), formulas: tuple[Formula, ...] = ()
) -> Callable[[Context[Any]], Method]:
    """For a check that one paragraph and its settings describe."""
    return lambda context: Method(
        summary=summary,
        explanation=(explanation,),
        tables=(settings_table(context.settings, omit=omit),),
        formulas=formulas,
    )


@dataclass(frozen=True, kw_only=True)
class Check(Generic[SettingsType]):
    """`inputs` returns, as JSON data, all that `evaluate` depends on: a result stands while they stay the same.

    `uses` names the criteria whose results `evaluate` is given. `gaps` finds the evidence that the check lacks, and
    `thresholds` holds the tailorable limits that it applies.
    Wording and exhibits may change from release to release, but outcomes and numbers only by a setting: see `editions`.
    Only `evaluate` may import numerical libraries.
    Settings named `file` and `sha256` are a piece of evidence, which `vva load` hashes and copies into the project.
    An `elemental` check is one of those on which the panel's gating vote is taken. The TUI lists checks by `family`.
    One of the elemental family vouches for a stated sea only if it is `in_waves`. An open question on the evidence
    holds up every check that `reads_evidence`.
    A computed check that gives no result for each condition vouches only for those that it `looks_at`.
    `vva verify` takes a difference below `negligible` for rounding, however small the numbers are themselves.
    A check on evidence that is kept apart from the model test has a `context_type` that gives it those conditions.
    `version` and `hashed_keys` go into every fingerprint: see `identity`.
    """

    name: str
    settings: type[SettingsType]
    method: Callable[[Context[SettingsType]], Method]
    evaluate: Callable[[Context[SettingsType]], CheckResult]
    inputs: Callable[[Context[SettingsType]], object] = lambda context: None
    uses: Callable[[Context[SettingsType]], Iterable[str]] | None = None
    gaps: Callable[[Context[SettingsType]], Iterable[Gap]] = lambda context: ()
    looks_at: Callable[[Context[SettingsType]], Iterable[str]] | None = None
    thresholds: type[Entry] = Entry
    context_type: type[Context[Any]] = Context
    elemental: bool = False
    family: Family = "elemental"
    in_waves: bool = False
    reads_evidence: bool = True
    negligible: float = 1e-9
    version: int = 0
    hashed_keys: Collection[str] = ()

    def context(self, state: ProjectState, placed: PlacedCriterion) -> Context[SettingsType]:
        stated = defaults_of(state.edition, self.name) | placed.criterion.settings
        return self.context_type(state, placed, self.settings.model_validate(stated))

    def caveats(self, context: Context[SettingsType]) -> Caveats:
        return caveats_of(context.state, context.concerned if self.reads_evidence else ())

    def fingerprint(self, context: Context[SettingsType], used: Sequence[tuple[str, str]]) -> str:
        """`used` has the id and fingerprint of each result that it `uses`.

        A result that a new edition left as it was keeps the fingerprint that was signed.
        """
        inputs = self.inputs(context)
        if self.uses:
            inputs = used if inputs is None else [used, inputs]
        if caveats := self.caveats(context):
            inputs = [inputs, caveats.topics, caveats.unjudged]
        fingerprint = result_fingerprint(self.name, self.version, context.settings, self.hashed_keys, inputs)
        for edition in reversed(context.state.editions):
            fingerprint = edition.unmoved.get(fingerprint, fingerprint)
        return fingerprint
