"""The one shape that every check returns. Roll-up, documents and the TUI know nothing else about a check."""

from collections.abc import Iterable
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field

from vva.support.installation import software
from vva.support.words import decimals_for, fixed, with_unit
from vva_analysis.estimate import Estimate

Outcome = Literal["pass", "fail", "review", "not-assessed"]
ConditionOutcome = Literal["pass", "fail", "null", "not-assessed"]

# A quantity, its formula, and the meaning of its symbols.
Formula = tuple[str, str, str]

# A sign beside each word, so that no view depends on colour.
SIGNS = {"pass": "✓", "fail": "✗", "null": "○", "review": "?", "not-assessed": "–"}
_WORST_FIRST: tuple[Outcome, ...] = ("fail", "not-assessed", "review", "pass")


def worst(outcomes: Iterable[Outcome]) -> Outcome:
    """Nothing at all is not assessed. A gap outranks a review, because a review could otherwise close over it."""
    present = set(outcomes)
    return next((outcome for outcome in _WORST_FIRST if outcome in present), "not-assessed")


def outcome_label(outcome: str) -> str:
    return f"{SIGNS[outcome]} {outcome.replace('-', ' ')}"


class Shape(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Cell(Shape):
    """Plain text, after an outcome if it has one. `condition` names the condition that the cell stands for."""

    text: str = ""
    outcome: str | None = None
    condition: str | None = None


def cell_words(cell: Cell | str) -> str:
    return cell if isinstance(cell, str) else " ".join(filter(None, (cell.outcome, cell.text)))


class Table(Shape):
    """A `detail` table is long, and goes to an appendix: the one that it names, or else Test Information.

    An `advice` table says what to do next, and is no part of the evidence.
    """

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[Cell | str, ...], ...]
    note: str = ""
    detail: bool = False
    appendix: str = ""
    advice: bool = False


class Point(Shape):
    estimate: Estimate
    outcome: str


class Panel(Shape):
    """One point, or none, for each label of the figure. `band` is the range that is acceptable."""

    axis: str
    points: tuple[Point | None, ...]
    band: tuple[float, float] | None


class Figure(Shape):
    """Estimates with their intervals, in panels that share their labels."""

    title: str
    note: str
    labels: tuple[str, ...]
    panels: tuple[Panel, ...]
    detail: bool = False


class Series(Shape):
    """`spans` are intervals on the points. `mark` is an outcome, whose marker the points then take.

    With `headings_deg`, clockwise from the y axis, it is a track.
    """

    label: str
    points: tuple[tuple[float, float], ...]
    style: Literal["points", "line", "dashed", "bars"] = "points"
    spans: tuple[tuple[float, float], ...] = ()
    mark: str = ""
    headings_deg: tuple[float, ...] = ()

    @classmethod
    def of(cls, label: str, points: Iterable[tuple[float, float]], **more: Any) -> Self:
        return cls(label=label, points=tuple(points), **more)


class Plot(Shape):
    """`condition` names the one condition that it is about, if there is one. `x_names` stand for 0, 1, 2…"""

    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    log_y: bool = False
    x_names: tuple[str, ...] = ()
    condition: str | None = None

    @classmethod
    def of(cls, title: str, x_label: str, y_label: str, series: Iterable[Series], **more: Any) -> Self:
        return cls(title=title, x_label=x_label, y_label=y_label, series=tuple(series), **more)


class PlotFigure(Shape):
    title: str
    note: str
    plots: tuple[Plot, ...]
    detail: bool = False


class DomainMap(Shape):
    """Each point is a heading in degrees, a speed in knots, and a value from 0 to 1."""

    title: str
    points: tuple[tuple[float, float, float], ...]


class DomainFigure(Shape):
    title: str
    note: str
    maps: tuple[DomainMap, ...]
    detail: bool = False


class OutcomeMap(Shape):
    """Each point is a heading in degrees, a speed in knots, and an outcome."""

    title: str
    points: tuple[tuple[float, float, str], ...]


class PolarFigure(Shape):
    title: str
    note: str
    maps: tuple[OutcomeMap, ...]
    detail: bool = False


AnyFigure = Figure | PlotFigure | DomainFigure | PolarFigure


class Finding(Shape):
    """One test of a comparison, with its numbers."""

    title: str
    met: bool
    text: str


class Advice(Shape):
    """`flip` says what would change an outcome, and `flip_share` how far that is, as a share of the limit crossed.

    A null has a `remedy`, and `times` is the factor on the exposure that would meet Box 4, if any would.
    """

    flip: str
    flip_share: float | None = None
    remedy: str = ""
    times: float | None = None


class Comparison(Shape):
    """One statistic of one channel, in model test and simulation. An estimate is None where data are missing."""

    name: str
    unit: str
    statistic: str
    outcome: ConditionOutcome
    reason: str
    decimals: int
    model: Estimate | None = None
    simulation: Estimate | None = None
    difference: Estimate | None = None
    advice: Advice | None = None

    def shown(self, estimate: Estimate | None, *, signed: bool = False, unit: bool = False) -> str:
        if estimate is None:
            return "missing"
        decimals = self.decimals
        if width := estimate.half_width:
            # One or two digits of the uncertainty: more would be noise, and fewer would hide it.
            decimals = min(decimals_for(width), max(decimals, decimals_for(width, digits=1)), decimals + 2)
        value, low, high = (fixed(x, decimals, signed=signed) for x in (estimate.value, estimate.low, estimate.high))
        interval = f" ({low} to {high})" if estimate.low < estimate.high else ""
        return f"{with_unit(value, self.unit) if unit else value}{interval}"

    def shown_values(self) -> tuple[str, str, str]:
        """The cells of model test, simulation and difference."""
        return self.shown(self.model), self.shown(self.simulation), self.shown(self.difference, signed=True)


class ChannelResult(Comparison):
    """`margins` are the differences that are tolerated, the lower first. Only the four-box check can meet `boxes`.

    `key` is the name by which a definition refers to an index of an elemental test. A motion is `barely_small` if it
    passes only on Box 1, which the upper limit of its σ does not meet.
    """

    key: str = ""
    boxes: tuple[bool, ...] = (False, False, False, False)
    barely_small: bool = False
    findings: tuple[Finding, ...] = ()
    cells: tuple[str, ...] = ()
    margins: tuple[float, float] | None = None
    evidence: str = ""
    warnings: tuple[str, ...] = ()


class ConditionResult(Shape):
    """With a `fingerprint` of all that it rests on, it can be used again. `drawn` is its outcome in each resample."""

    id: str
    outcome: ConditionOutcome
    reason: str
    channels: tuple[ChannelResult, ...] = ()
    means: tuple[Comparison, ...] = ()
    drawn: str = ""
    fingerprint: str = ""

    @property
    def causes(self) -> list[Comparison]:
        """The comparisons that have its outcome."""
        return [comparison for comparison in (*self.channels, *self.means) if comparison.outcome == self.outcome]


class MadeWith(Shape):
    """The edition of the methods, and the versions of the programs."""

    edition: int
    vva: str
    python: str
    numpy: str
    scipy: str

    @classmethod
    def here(cls, edition: int) -> Self:
        return cls(edition=edition, **software())

    def __str__(self) -> str:
        programs = f"vva {self.vva}, Python {self.python}, numpy {self.numpy} and scipy {self.scipy}"
        return f"edition {self.edition} of the methods, with {programs}"


class CheckResult(Shape):
    """`reservations` name what even a pass does not vouch for. `fingerprint` covers all that the check used.

    `resampled` has the share of each outcome when the runs are drawn again at random. vva 0.1.0 stored no `made_with`.
    """

    outcome: Outcome
    reason: str
    reservations: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    figures: tuple[AnyFigure, ...] = ()
    conditions: tuple[ConditionResult, ...] = ()
    advice: tuple[str, ...] = ()
    resampled: dict[str, float] = Field(default_factory=dict)
    fingerprint: str = ""
    made_with: MadeWith | None = None


class Method(Shape):
    """How a criterion will be judged, for the plans. It holds no result."""

    summary: str
    explanation: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    formulas: tuple[Formula, ...] = ()
