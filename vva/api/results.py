"""The library's view of outcomes, which also shows itself in a notebook."""

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

from vva.api.status import Status
from vva.assessment.result import CheckResult, Table, cell_words, outcome_label
from vva.assessment.rollup import Node
from vva.project.consistency import unknown
from vva.support.errors import refuse
from vva.support.words import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_LONGEST_LABEL = 20


@dataclass(frozen=True, repr=False)
class Result:
    """Of one criterion. `outcome` is pass, fail, review or not-assessed; `reservations` limit even a pass."""

    criterion: str
    outcome: str
    reason: str
    reservations: tuple[str, ...]
    warnings: tuple[str, ...]
    _found: CheckResult
    _heading: str
    _is_supposed: bool

    def tables(self) -> "dict[str, DataFrame]":
        """Those of the reports, as text, by their titles."""
        from vva.api.frames import table

        return {exhibit.title: table(exhibit) for exhibit in self._found.tables}

    def figures(self) -> "list[Figure]":
        """Those of the reports, each with its title as its label. None is registered with pyplot."""
        from vva.documents.figures import drawn

        mark = "WHAT IF: " if self._is_supposed else ""
        return [drawing.figure(mark + title) for figure in self._found.figures for title, drawing in drawn(figure)]

    def __repr__(self) -> str:
        lines = [f"{outcome_label(self.outcome)}  {self.criterion}  {self.reason}", *self.reservations, *self.warnings]
        return printable("\n  - ".join(lines) + f"\n({self._heading})")

    def _repr_html_(self) -> str:
        from vva.documents.pictures import Pictures

        pictures = Pictures("png")
        parts = [_tag("p", self._heading), _tag("h4", f"{self.criterion}: {outcome_label(self.outcome)}")]
        parts += [_tag("p", text) for text in (self.reason, *self.reservations, *self.warnings)]
        parts += [_table(exhibit) for exhibit in self._found.tables if not exhibit.detail]
        for shown in pictures.exhibits(figure for figure in self._found.figures if not figure.detail):
            parts.append(f'<img src="{shown["image"]}" alt="{_text(shown["title"])}" width="700">')
            parts.append(_tag("p", f"{shown['title']}. {shown['note']}"))
        return _block(pictures.embedded("".join(parts)))


@dataclass(frozen=True, repr=False)
class Assessment:
    """The outcomes at one moment. After `what_if`, `moved` says in words which of them differ from the record's."""

    _status: Status
    _supposed: tuple[str, ...] = ()
    moved: tuple[str, ...] = ()

    def outcomes(self) -> "DataFrame":
        """A row for each criterion, and for each requirement at which the flow-down stops short."""
        from vva.api.frames import outcomes

        return outcomes(self._status)

    def comparisons(self) -> "DataFrame":
        """A row for each criterion, condition, channel and statistic, and for what could not be compared."""
        from vva.api.frames import comparisons

        return comparisons(self._status)

    def result(self, criterion: str) -> Result:
        refuse(unknown("criterion", str(criterion), self._status.criteria, "result"))
        found = self._status.criteria[criterion].result
        words = found.outcome, found.reason, found.reservations, found.warnings
        return Result(criterion, *words, found, self._heading, bool(self._supposed))

    @property
    def _heading(self) -> str:
        definition = self._status.state.definition
        name = f"{definition.name} (synthetic data)" if definition.synthetic else definition.name
        return f"WHAT IF {'; '.join(self._supposed)}, which is not recorded. {name}" if self._supposed else name

    @property
    def _remarks(self) -> list[str]:
        return list(filter(None, (self._status.later_edition, *self.moved)))

    def _rows(self, use: Node) -> list[tuple[str, ...]]:
        standing = " ".join([*self._status.standing_of(use), *self._status.reservations_on(use)])
        leaves = ((leaf.id, outcome_label(leaf.outcome), leaf.reason) for leaf in use.leaves() if leaf is not use)
        return [(use.id, outcome_label(use.outcome), standing), *leaves]

    def __repr__(self) -> str:
        rows = ("  ".join(row) for use in self._status.uses for row in self._rows(use))
        return printable("\n".join([self._heading, self._status.headline, *rows, *self._remarks]))

    def _repr_html_(self) -> str:
        columns = ("Id", "Outcome", "Finding")
        tables = (Table(title=use.text, columns=columns, rows=tuple(self._rows(use))) for use in self._status.uses)
        parts = [_tag("h4", self._heading), _tag("p", self._status.headline), *map(_table, tables)]
        return _block("".join([*parts, *(_tag("p", text) for text in self._remarks)]))


def _text(text: str) -> str:
    return escape(printable(text))


def _tag(name: str, text: str) -> str:
    # A narrow column would break an id at its hyphen.
    wrap = "nowrap" if len(text) <= _LONGEST_LABEL else "normal"
    return f'<{name} style="text-align: left; white-space: {wrap}">{_text(text)}</{name}>'


def _table(table: Table) -> str:
    rows = [(_tag("th", title) for title in table.columns)]
    rows += [(_tag("td", cell_words(cell)) for cell in row) for row in table.rows]
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in rows)
    return f"<table>{_tag('caption', table.title)}{body}</table>{_tag('p', table.note)}"


def _block(html: str) -> str:
    """Or Jupyter would set what stands between two dollar signs as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
