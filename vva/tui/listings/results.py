"""The criteria of one family, each with its conditions; and the channels of one condition."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from rich.text import Text

from vva.assessment.assess import Standing
from vva.assessment.check import Family
from vva.assessment.domain import in_words
from vva.assessment.registry import check_of
from vva.assessment.result import Comparison, ConditionResult
from vva.tui.listings.base import Listing, View
from vva.tui.text import facts, judged, one_line, outcome_text, plain
from vva.tui.views.comparison import ComparisonView
from vva.tui.views.plots import figure_views
from vva.tui.views.record import Parts, about_node, remarks_on
from vva.tui.widgets.row_list import Heading

if TYPE_CHECKING:
    from vva.tui.app import PanelApp

Item = tuple[Standing, ConditionResult | None]


class _Results(Listing[Item]):
    family: ClassVar[Family]
    columns = ("Criterion", "Outcome", "Finding")

    def items(self) -> Sequence[Item]:
        own = (
            standing for standing in self.status.criteria.values() if check_of(standing.placed).family == self.family
        )
        return [(standing, condition) for standing in own for condition in (None, *standing.result.conditions)]

    def cells(self, item: Item) -> Sequence[Text]:
        standing, found = item
        if found:
            # With its criterion, whose own row a search may hide.
            name = Text.assemble(one_line(f" {standing.placed.criterion.id}/", "dim"), one_line(found.id))
            return name, outcome_text(found.outcome), one_line(found.reason)
        return (
            one_line(self.subject(item), "bold"),
            outcome_text(standing.result.outcome, stale=self.is_stale(item)),
            one_line(standing.result.reason),
        )

    def detail(self, item: Item) -> Parts:
        standing, found = item
        if found is None:
            node = self.status.node(standing.placed.criterion.id)
            yield from about_node(self.status, node) if node else ()
        else:
            yield plain(f"{self.subject(item)}  {in_words(self.status.conditions[found.id])}", "bold")
            yield judged(found.outcome, found.reason)
            yield facts(
                (f"{c.statistic} {c.name}", judged(c.outcome, c.reason)) for c in (*found.channels, *found.means)
            )
            yield from remarks_on(self.status, self.subject(item))

    def subject(self, item: Item) -> str:
        return item[0].placed.criterion.id + (f"/{item[1].id}" if item[1] else "")

    def words(self, item: Item) -> str:
        own = item[1] or item[0].result
        return f"{self.subject(item)} {own.outcome} {own.reason}"

    def is_failing(self, item: Item) -> bool:
        return (item[1] or item[0].result).outcome == "fail"

    def is_stale(self, item: Item) -> bool:
        return item[0].currency == "stale"

    def open(self, app: "PanelApp", item: Item) -> None:
        app.open_evidence(item[0].placed.criterion.id, item[1].id if item[1] else None)


class Validation(_Results):
    title, family = "Validation", "validation"
    about = (
        "Comparisons of simulation with model test, judgements and votes. Enter opens a "
        "criterion or one of its conditions."
    )
    empty = "No criterion compares simulation with model test."


class Tiers(_Results):
    title, family = "Tiers", "extrapolation"
    about = "The validation of extrapolation in three tiers. Enter opens a criterion or one of its conditions."
    empty = "No criterion has the check extrapolation-tiers."


class Elemental(_Results):
    title, family = "Elemental", "elemental"
    about = "Elemental tests, and the checks of a manoeuvring model. Enter opens a criterion or one of its conditions."
    empty = "No criterion is a computed elemental test. Those judged from a file are under Validation."


class Channels(Listing[Comparison | ConditionResult]):
    """A condition that has no channels is its own only row."""

    title, columns = "Channels", ("Channel", "Outcome", "Of", "Simulation minus model test")
    about = (
        "Each channel of this condition, with its boxes and its interval drawn against the "
        "margins. Enter opens its runs."
    )
    empty = "This condition has no current result."

    def __init__(self, view: View, me: str, criterion: str, condition: str) -> None:
        super().__init__(view, me)
        self.criterion, self.condition = criterion, condition
        standing = self.status.criteria.get(criterion)
        self.result = (
            next((found for found in standing.result.conditions if found.id == condition), None) if standing else None
        )
        self.plots = list(figure_views(standing.result.figures, condition=condition)) if standing else []
        if self.result and not (self.result.channels or self.result.means):
            self.columns = ("Condition", "Outcome", "", "")

    def items(self) -> Sequence[Comparison | ConditionResult]:
        return [*self.result.channels, *self.result.means] or [self.result] if self.result else []

    def start(self, items: Sequence[Comparison | ConditionResult | Heading]) -> int:
        return next(
            (n for n, item in enumerate(items) if self.result and getattr(item, "outcome", "") == self.result.outcome),
            0,
        )

    def cells(self, item: Comparison | ConditionResult) -> Sequence[Text]:
        if isinstance(item, ConditionResult):
            return one_line(item.id), outcome_text(item.outcome), Text(), Text()
        shown = item.shown(item.difference, signed=True, unit=True)
        return one_line(item.name), outcome_text(item.outcome), one_line(item.statistic), one_line(shown)

    def detail(self, item: Comparison | ConditionResult) -> Parts:
        yield item.reason if isinstance(item, ConditionResult) else ComparisonView(item)
        yield from remarks_on(self.status, self.subject(item))
        yield from self.plots

    def key(self, item: Comparison | ConditionResult) -> object:
        return (item.name, item.statistic) if isinstance(item, Comparison) else item.id

    def subject(self, item: Comparison | ConditionResult) -> str:
        return f"{self.criterion}/{self.condition}"

    def is_failing(self, item: Comparison | ConditionResult) -> bool:
        return item.outcome == "fail"

    def open(self, app: "PanelApp", item: Comparison | ConditionResult) -> None:
        app.open_runs(self.condition, item.name if isinstance(item, Comparison) else "")
