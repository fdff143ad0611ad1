"""The tables and figures of a validation in tiers."""

from collections import defaultdict
from collections.abc import Iterator

from vva.assessment.domain import sea_state
from vva.assessment.result import Cell, Plot, PlotFigure, Series, Table
from vva.checks.rare_events.tiers import ACCEPTED, Judged
from vva.checks.rare_events.validation import Validation
from vva.support.words import duration, scientific, with_unit

_DECADES_SHOWN = 3


def tables(validation: Validation) -> Iterator[Table]:
    judged = [found for found in validation.judged if found.case.estimates]
    yield Table(
        title="Tier 2: passing rates",
        columns=("Case", "Target", "True rate (1/s)", "Events", "Data sets", "Passing rate", "Bounds", "Outcome"),
        rows=tuple(_tier_2_row(found) for found in validation.judged),
        note=f"The true rate has its {100 * validation.rule.confidence:g}% interval in brackets.",
    )
    if printed := tuple(_printed_row(found, found.as_printed) for found in judged if found.as_printed):
        exact = ("Exact: passing rate", "Exact: wholly below")
        yield Table(
            title="The exact upper limits, beside those that the ITTC prints",
            columns=("Case", *exact, "ITTC: passing rate", "ITTC: wholly below", "ITTC: outcome"),
            rows=printed,
            note="The exact limits are the ones judged. An interval wholly below the true rate is the unsafe miss.",
        )
    reach = ("Mean threshold", "Shooting distance", "Conservative distance (1/s)")
    yield Table(
        title="Reach and conservatism of the extrapolation",
        columns=("Case", *reach, "Upper limit / true", "Median / true", "Above true"),
        rows=tuple(_conservatism_row(found) for found in judged),
        note="Shooting distance is the reach from threshold to target, over the threshold. Conservative distance is "
        "the mean upper limit less the true rate. The last two columns show bias: without it they would be near 1 "
        "and 50%.",
    )
    if campaigns := tuple(_campaign_row(found) for found in judged if found.case.exposure_s):
        columns = ("Case", "Exposure", "Decorrelation time", "Peaks above half the angle of maximum GZ")
        yield Table(title="The campaign", columns=columns, rows=campaigns)
    if crossings := tuple((j.name, f"{j.case.upcrossings:.1f}") for j in judged if j.case.upcrossings is not None):
        note = "The procedure advises 7 to 10."
        yield Table(title="Upcrossings", columns=("Case", "In a record of 30 minutes"), rows=crossings, note=note)


def figures(validation: Validation) -> Iterator[PlotFigure]:
    judged = [found for found in validation.judged if found.tier_2.outcome != "not-assessed"]
    if headed := [found for found in judged if found.case.condition.heading_deg is not None]:
        plot = _passing_rates(headed, validation)
        yield PlotFigure(title="Tier 3: passing rate against heading", note="0° is following seas.", plots=(plot,))
    yield PlotFigure(
        title="Tier 1: each data set's interval against the true rate",
        note=f"Values more than {_DECADES_SHOWN} powers of ten from the true rate are drawn at the edge. A data set "
        "that gave no estimate is left blank, and counts as a miss.",
        plots=tuple(_intervals(found) for found in judged),
        detail=len(judged) > 6,
    )
    if fits := tuple(plot for found in judged for plot in found.case.plots):
        of_tails = any(found.case.threshold for found in judged)
        title = "The fitted tail and the choice of its threshold" if of_tails else "The rate against wave height"
        yield PlotFigure(title=title, note="For the first data set of each case.", plots=fits, detail=len(judged) > 1)


def _tier_2_row(judged: Judged) -> tuple[str | Cell, ...]:
    case, result = judged.case, judged.tier_2
    assessed = result.outcome != "not-assessed"
    true = "{} ({} to {})".format(*map(scientific, (case.true.value, case.true.low, case.true.high)))
    return (
        judged.name,
        "" if case.target is None else with_unit(f"{case.target:g}", case.unit),
        true if case.true.high else "",
        "" if case.events is None else f"{case.events:,}",
        str(len(case.estimates)),
        f"{result.passing_rate:.2f}" if assessed else "",
        "{:.2f} to {:.2f}".format(*result.bounds) if assessed else "",
        _outcome_cell(judged),
    )


def _outcome_cell(judged: Judged) -> Cell:
    outcome = judged.tier_2.outcome
    remark = "by allowance" if outcome == "within-allowance" else ""
    remark = "too conservative" if outcome == "fail" and judged.tier_2.too_conservative else remark
    return Cell(outcome="pass" if outcome in ACCEPTED else outcome, text=remark)


def _printed_row(exact: Judged, printed: Judged) -> tuple[str | Cell, ...]:
    figures: list[str] = []
    for found in (exact, printed):
        below = found.share_below
        figures += ["", ""] if below is None else [f"{found.tier_2.passing_rate:.2f}", f"{below:.0%}"]
    return exact.name, *figures, _outcome_cell(printed)


def _conservatism_row(judged: Judged) -> tuple[str, ...]:
    case, bias, reach = judged.case, judged.conservatism, judged.shooting_distance
    threshold = "" if case.threshold is None else with_unit(f"{case.threshold:.3g}", case.unit)
    figures = ["", "", "", ""]
    if bias:
        sizes = (bias.distance_per_s, bias.distance_ratio, bias.median_ratio)
        figures = [*map(scientific, sizes), f"{bias.share_above:.0%}"]
    return judged.name, threshold, "" if reach is None else f"{reach:.2f}", *figures


def _campaign_row(judged: Judged) -> tuple[str, ...]:
    case = judged.case
    decorrelation = "" if case.decorrelation_s is None else f"{case.decorrelation_s:.0f} s"
    nonlinear = "" if case.nonlinear_share is None else f"{case.nonlinear_share:.1%}"
    return judged.name, duration(case.exposure_s or 0), decorrelation, nonlinear


def _passing_rates(judged: list[Judged], validation: Validation) -> Plot:
    judged = sorted(judged, key=lambda found: found.case.condition.heading_deg or 0)
    points = defaultdict(list)
    for found in judged:
        condition = found.case.condition
        speed = "" if condition.speed_kn is None else f"{condition.speed_kn:g} kn"
        label = ", ".join(filter(None, (found.case.channel, speed, sea_state(condition, otherwise=""))))
        points[label or "passing rate"].append((condition.heading_deg or 0, found.tier_2.passing_rate))
    series = [Series.of(label, rates) for label, rates in points.items()]
    allowance = validation.rule.allowance if validation.rule.rule == "ittc" else 0
    for side, sign in ((0, -1), (1, 1)):
        bounds = [(found.case.condition.heading_deg or 0, found.tier_2.bounds[side]) for found in judged]
        bounds = [(bounds[0][0] - 5, bounds[0][1]), *bounds, (bounds[-1][0] + 5, bounds[-1][1])]
        series.append(Series.of("bounds", bounds, style="line"))
        if allowance:
            widened = [(x, min(1, y + sign * allowance)) for x, y in bounds]
            series.append(Series.of("with allowance", widened, style="dashed"))
    return Plot.of("Passing rate against heading", "Heading (°)", "Passing rate", series)


def _intervals(judged: Judged) -> Plot:
    true, count = judged.case.true, len(judged.case.estimates)

    def shown(rate: float) -> float:
        return float(min(max(rate, true.value / 10**_DECADES_SHOWN), true.value * 10**_DECADES_SHOWN))

    series = []
    for label, mark, success in (("captures", "pass", True), ("misses", "fail", False)):
        numbered = enumerate(zip(judged.case.estimates, judged.tier_2.successes, strict=True), start=1)
        sets = {number: estimate for number, (estimate, hit) in numbered if estimate and hit == success}
        spans = tuple((shown(e.low), shown(e.high)) for e in sets.values())
        series.append(Series.of(label, [(n, shown(e.value)) for n, e in sets.items()], mark=mark, spans=spans))
    if printed := [(n, shown(e.high)) for n, e in enumerate(judged.case.printed, start=1) if e]:
        series.append(Series.of("ITTC's upper limit", printed))
    series.append(Series.of("true rate", [(0, true.value), (count + 1, true.value)], style="line"))
    for limit in map(shown, (true.low, true.high)):
        series.append(Series.of("its interval", [(0, limit), (count + 1, limit)], style="dashed"))
    title = f"{judged.name}: passing rate {judged.tier_2.passing_rate:.2f}"
    return Plot.of(title, "Data set", "Rate (1/s)", series, log_y=True, condition=judged.case.condition.id)
