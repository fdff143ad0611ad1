"""The criteria of one family, each with its conditions; and the channels of one condition."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.message import Message

from vva.api.shapes import Comparison, ConditionResult, Family, Standing, in_words
from vva.api.view import View
from vva.tui.listings.base import Listing
from vva.tui.messages import OpenEvidence, OpenRuns
from vva.tui.text import facts, judged, one_line, outcome_text, plain
from vva.tui.views.comparison import ComparisonView
from vva.tui.views.plots import figure_views
from vva.tui.views.record import Parts, about_node, remarks_on
from vva.tui.widgets.row_list import Heading

Item = tuple[Standing, ConditionResult | None]
Row = Comparison | ConditionResult


class _Results(Listing[Item]):
    family: ClassVar[Family]
    columns = ("Criterion", "Outcome", "Finding")

    def items(self) -> Sequence[Item]:
        criteria = self.view.criteria_of(self.family)
        return [(standing, condition) for standing in criteria for condition in (None, *standing.result.conditions)]

    def cells(self, item: Item) -> Sequence[Text]:
        standing, condition = item
        if condition:
            # With its criterion, whose result row a search may hide.
            name = Text.assemble(one_line(f" {standing.placed.criterion.id}/", "dim"), one_line(condition.id))
            return name, outcome_text(condition.outcome), one_line(condition.reason)
        outcome = outcome_text(standing.result.outcome, stale=self.is_stale(item))
        return one_line(self.subject(item), "bold"), outcome, one_line(standing.result.reason)

    def detail(self, item: Item) -> Parts:
        standing, condition = item
        if condition is None:
            node = self.status.node(standing.placed.criterion.id)
            yield from about_node(self.status, node) if node else ()
        else:
            yield plain(f"{self.subject(item)}  {in_words(self.status.conditions[condition.id])}", "bold")
            yield judged(condition.outcome, condition.reason)
            comparisons = (*condition.channels, *condition.means)
            yield facts((f"{c.statistic} {c.name}", judged(c.outcome, c.reason)) for c in comparisons)
            yield from remarks_on(self.status, self.subject(item))

    def subject(self, item: Item) -> str:
        return item[0].placed.criterion.id + (f"/{item[1].id}" if item[1] else "")

    def words(self, item: Item) -> str:
        result = item[1] or item[0].result
        return f"{self.subject(item)} {result.outcome} {result.reason}"

    def is_failing(self, item: Item) -> bool:
        return (item[1] or item[0].result).outcome == "fail"

    def is_stale(self, item: Item) -> bool:
        return item[0].currency == "stale"

    def open(self, item: Item) -> Message:
        return OpenEvidence(item[0].placed.criterion.id, item[1].id if item[1] else None)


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


class Channels(Listing[Row]):
    """A condition that has no channels is its result only row."""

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
        results = standing.result.conditions if standing else ()
        self.result = next((result for result in results if result.id == condition), None)
        self.plots = list(figure_views(standing.result.figures, condition=condition)) if standing else []
        if self.result and not (self.result.channels or self.result.means):
            self.columns = ("Condition", "Outcome", "", "")

    def items(self) -> Sequence[Row]:
        return [*self.result.channels, *self.result.means] or [self.result] if self.result else []

    def start(self, items: Sequence[Row | Heading]) -> int:
        outcome = self.result.outcome if self.result else None
        return next((n for n, item in enumerate(items) if getattr(item, "outcome", "") == outcome), 0)

    def cells(self, item: Row) -> Sequence[Text]:
        if isinstance(item, ConditionResult):
            return one_line(item.id), outcome_text(item.outcome), Text(), Text()
        shown = item.shown(item.difference, signed=True, unit=True)
        return one_line(item.name), outcome_text(item.outcome), one_line(item.statistic), one_line(shown)

    def detail(self, item: Row) -> Parts:
        yield item.reason if isinstance(item, ConditionResult) else ComparisonView(item)
        yield from remarks_on(self.status, self.subject(item))
        yield from self.plots

    def key(self, item: Row) -> object:
        return (item.name, item.statistic) if isinstance(item, Comparison) else item.id

    def subject(self, item: Row) -> str:
        return f"{self.criterion}/{self.condition}"

    def is_failing(self, item: Row) -> bool:
        return item.outcome == "fail"

    def open(self, item: Row) -> Message:
        return OpenRuns(self.condition, item.name if isinstance(item, Comparison) else "")
