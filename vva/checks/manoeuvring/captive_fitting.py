"""A fit of the chosen terms to a table of captive tests."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from vva.assessment.result import Plot, PlotFigure, Series, Table
from vva.checks.analysis import explained
from vva.checks.manoeuvring.captive_terms import FUNCTIONS, FitTerms, calculate, identifier
from vva.importing.data_file import Column
from vva.importing.formats import read_data_file
from vva.support.errors import VvaError, refuse
from vva.support.numbers import is_number, parse_number
from vva.support.units import conversion_factor
from vva.support.words import listing, plain_name, scientific, suggest
from vva_analysis.manoeuvring.captive import Fit, fit_terms
from vva_analysis.motions.record import Floats

_NUMPY_FUNCTIONS = {name: getattr(np, name) for name in FUNCTIONS}


@dataclass(frozen=True)
class FittedTests:
    fit: Fit
    table: Table
    figure: PlotFigure
    warnings: tuple[str, ...]


def fit_file(path: Path, chosen: FitTerms, *, confidence: float) -> FittedTests:
    columns = read_data_file(path).columns
    kept = np.ones(len(columns[0].values), bool)
    for name, _, value in (text.partition("=") for text in chosen.where):
        column = _column(path, columns, identifier(name))
        refuse([column.problem] if column.problem and not column.texts else [])
        if column.texts:
            kept &= np.array([plain_name(text) == plain_name(value) for text in column.texts])
        else:
            kept &= np.isclose(column.values, parse_number(value, mark=".") if is_number(value) else np.nan)
    variables: dict[str, Floats] = {}

    def value_of(name: str) -> Floats:
        if name in variables:
            return variables[name]
        column = _column(path, columns, name)
        refuse([column.problem] if column.problem else [])
        return column.values[kept] * (conversion_factor(column.unit or "", "rad") or 1)

    def calculated(expression: str) -> Floats:
        with np.errstate(all="ignore"):
            values = calculate(expression, value_of, _NUMPY_FUNCTIONS, np.float64) * np.ones(kept.sum())
        if not np.isfinite(values).all():
            why = f"'{expression}' is missing or infinite in some tests"
            raise VvaError(path, why, "correct them, or leave them out with 'where'")
        return np.asarray(values)

    for name, _, expression in (text.partition("=") for text in chosen.define):
        variables[identifier(name)] = calculated(expression)
    measured, terms = calculated(chosen.response), np.column_stack([calculated(term) for term in chosen.terms])
    with explained(path, "check the terms, and the rows that 'where' selects"):
        fit = fit_terms(terms, measured, confidence=confidence)
    doubtful = [term for term, c in zip(chosen.terms, fit.coefficients, strict=True) if c.low < 0 < c.high]
    doubt = f"In the fit of {chosen.response}, the tests do not tell the coefficient of {listing(doubtful)} from zero."
    warnings = (doubt,) if doubtful else ()
    return FittedTests(fit, _table(chosen, fit, confidence), _figure(chosen, terms, measured, fit), warnings)


def _column(path: Path, columns: Sequence[Column], name: str) -> Column:
    found = [column for column in columns if identifier(column.name) == name]
    if len(found) != 1:
        why = f"{len(found)} columns are called '{name}'" if found else f"no column '{name}'"
        hint = "rename one" if found else suggest(name, [identifier(column.name) for column in columns])
        raise VvaError(path, why, hint)
    return found[0]


def _table(chosen: FitTerms, fit: Fit, confidence: float) -> Table:
    columns = ("Term", "Coefficient", "Standard error", f"{100 * confidence:g}% interval")
    rows = tuple(
        (term, scientific(c.value, digits=4), scientific(error), f"{scientific(c.low)} to {scientific(c.high)}")
        for term, c, error in zip(chosen.terms, fit.coefficients, fit.standard_errors, strict=True)
    )
    return Table(title=f"Coefficients of {chosen.response}", columns=columns, rows=rows)


def _figure(chosen: FitTerms, terms: Floats, measured: Floats, fit: Fit) -> PlotFigure:
    """Against the first term that varies, if the fit depends on nothing else; otherwise against the fit itself."""
    first = int(np.argmax(np.ptp(terms, axis=0) > 0))
    along, label = terms[:, first], chosen.terms[first]
    order = np.argsort(along)
    if np.abs(np.diff(fit.fitted[order]))[np.diff(along[order]) == 0].max(initial=0) > 1e-9 * np.ptp(measured):
        along, label, order = fit.fitted, "Fitted", np.argsort(fit.fitted)
    series = [
        Series.of("measured", zip(along, measured, strict=True)),
        Series.of("fit", zip(along[order], fit.fitted[order], strict=True), style="line"),
    ]
    for side in (-1, 1):
        points = zip(along[order], fit.fitted[order] + side * fit.std, strict=True)
        series.append(Series.of("± its standard deviation", points, style="dashed"))
    plot = Plot.of(f"Fit of {chosen.response}", label, chosen.response, series)
    return PlotFigure(title=f"The captive tests and the fit of {chosen.response}", note="", plots=(plot,))
