"""The tables and figures of a validation in tiers."""

from collections import defaultdict
from collections.abc import Iterator

from vva.assessment.domain import sea_state
from vva.assessment.result import Cell, Plot, PlotFigure, Series, Table
from vva.checks.rare_events.tiers import ACCEPTED, Judged, Validation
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
    yield Table(
        title="Reach and conservatism of the extrapolation",
        columns=(
            "Case",
            "Mean threshold",
            "Shooting distance",
            "Conservative distance (1/s)",
            "Upper limit / true",
            "Median / true",
            "Above true",
        ),
        rows=tuple(_conservatism_row(found) for found in judged),
        note="Shooting distance is the reach from threshold to target, over the threshold. Conservative distance is "
        "the mean upper limit less the true rate. The last two columns show bias: without it they would be near 1 "
        "and 50%.",
    )
    if campaigns := [found for found in judged if found.case.exposure_s]:
        yield Table(
            title="The campaign",
            columns=("Case", "Exposure", "Decorrelation time", "Peaks above half the angle of maximum GZ"),
            rows=tuple(
                (
                    found.name,
                    duration(found.case.exposure_s or 0),
                    "" if found.case.decorrelation_s is None else f"{found.case.decorrelation_s:.0f} s",
                    "" if found.case.nonlinear_share is None else f"{found.case.nonlinear_share:.1%}",
                )
                for found in campaigns
            ),
        )


def figures(validation: Validation) -> Iterator[PlotFigure]:
    judged = [found for found in validation.judged if found.tier_2.outcome != "not-assessed"]
    if headed := [found for found in judged if found.case.condition.heading_deg is not None]:
        yield PlotFigure(
            title="Tier 3: passing rate against heading",
            note="0° is following seas.",
            plots=(_passing_rates(headed, validation),),
        )
    yield PlotFigure(
        title="Tier 1: each data set's interval against the true rate",
        note=f"Values more than {_DECADES_SHOWN} powers of ten from the true rate are drawn at the edge. A data set "
        "that gave no estimate is left blank, and counts as a miss.",
        plots=tuple(_intervals(found) for found in judged),
        detail=len(judged) > 6,
    )
    if fits := tuple(plot for found in judged for plot in found.case.plots):
        yield PlotFigure(
            title="The fitted tail and the choice of its threshold",
            note="For the first data set of each case.",
            plots=fits,
            detail=len(judged) > 1,
        )


def _tier_2_row(found: Judged) -> tuple[str | Cell, ...]:
    case, result = found.case, found.tier_2
    assessed = result.outcome != "not-assessed"
    true = "{} ({} to {})".format(*map(scientific, (case.true.value, case.true.low, case.true.high)))
    return (
        found.name,
        "" if case.target is None else with_unit(f"{case.target:g}", case.unit),
        true if case.true.high else "",
        "" if case.events is None else f"{case.events:,}",
        str(len(case.estimates)),
        f"{result.passing_rate:.2f}" * assessed,
        "{:.2f} to {:.2f}".format(*result.bounds) * assessed,
        Cell(
            outcome="pass" if result.outcome in ACCEPTED else result.outcome,
            text="by allowance" * (result.outcome == "within-allowance"),
        ),
    )


def _conservatism_row(found: Judged) -> tuple[str, ...]:
    case, bias, reach = found.case, found.conservatism, found.shooting_distance
    threshold = "" if case.threshold is None else with_unit(f"{case.threshold:.3g}", case.unit)
    figures = ("",) * 4
    if bias:
        figures = (
            scientific(bias.distance_per_s),
            scientific(bias.distance_ratio),
            scientific(bias.median_ratio),
            f"{bias.share_above:.0%}",
        )
    return found.name, threshold, "" if reach is None else f"{reach:.2f}", *figures


def _passing_rates(judged: list[Judged], validation: Validation) -> Plot:
    judged = sorted(judged, key=lambda found: found.case.condition.heading_deg or 0)
    points = defaultdict(list)
    for found in judged:
        condition = found.case.condition
        parts = (
            found.case.channel,
            "" if condition.speed_kn is None else f"{condition.speed_kn:g} kn",
            sea_state(condition, otherwise=""),
        )
        points[", ".join(filter(None, parts)) or "passing rate"].append(
            (condition.heading_deg or 0, found.tier_2.passing_rate)
        )
    series = [Series.of(label, found) for label, found in points.items()]
    allowance = validation.rule.allowance if validation.rule.rule == "ittc" else 0
    for side, sign in ((0, -1), (1, 1)):
        bounds = [(found.case.condition.heading_deg or 0, found.tier_2.bounds[side]) for found in judged]
        bounds = [(bounds[0][0] - 5, bounds[0][1]), *bounds, (bounds[-1][0] + 5, bounds[-1][1])]
        series.append(Series.of("bounds", bounds, style="line"))
        if allowance:
            series.append(
                Series.of("with allowance", [(x, min(1, y + sign * allowance)) for x, y in bounds], style="dashed")
            )
    return Plot(
        title="Passing rate against heading", x_label="Heading (°)", y_label="Passing rate", series=tuple(series)
    )


def _intervals(found: Judged) -> Plot:
    true, count = found.case.true, len(found.case.estimates)

    def shown(rate: float) -> float:
        return float(min(max(rate, true.value / 10**_DECADES_SHOWN), true.value * 10**_DECADES_SHOWN))

    series = []
    for label, mark, success in (("captures", "pass", True), ("misses", "fail", False)):
        sets = {
            n: e
            for n, (e, hit) in enumerate(zip(found.case.estimates, found.tier_2.successes, strict=True), start=1)
            if e and hit == success
        }
        spans = tuple((shown(e.low), shown(e.high)) for e in sets.values())
        series.append(Series.of(label, [(n, shown(e.value)) for n, e in sets.items()], mark=mark, spans=spans))
    series.append(Series.of("true rate", [(0, true.value), (count + 1, true.value)], style="line"))
    series += [
        Series.of("its interval", [(0, shown(y)), (count + 1, shown(y))], style="dashed") for y in (true.low, true.high)
    ]
    title = f"{found.name}: passing rate {found.tier_2.passing_rate:.2f}"
    return Plot(
        title=title,
        x_label="Data set",
        y_label="Rate (1/s)",
        log_y=True,
        series=tuple(series),
        condition=found.case.condition.id,
    )
