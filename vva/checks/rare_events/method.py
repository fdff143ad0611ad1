"""How the extrapolation-tiers check works, for the plans."""

from collections.abc import Iterator

from vva.assessment.check import settings_table
from vva.assessment.result import Formula, Method
from vva.checks.rare_events.settings import Tiers, TierSettings

_TIERS = (
    "An extrapolation is validated against a true rate that is counted in a very long campaign, with exact Poisson "
    "limits. Time after a capsize is not exposure. The campaign is cut into data sets that never overlap, and each is "
    "extrapolated on its own. Unless a target is given, it is the highest level with more than 30 events."
)
_RULES = {
    "ittc": "Under ITTC 7.5-02-01-11, a data set succeeds if its interval overlaps that of the true rate (tier 1); one "
    "that gives no estimate is a miss. The share of successes must lie between the binomial bounds for the number of "
    "data sets, or outside them by no more than the allowance, on either side (tier 2). Tier 3 asks that of enough "
    "conditions, and states where the method is valid. Too few data sets leave the outcome for review.",
    "2015": (
        "Under the rule of Smith and Zuzick (2015), a data set succeeds if its interval holds the true rate itself. A"
        " set share of the data sets must succeed, with no upper bound and no allowance, in enough conditions."
    ),
}
PEAKS = (
    "Each run is reduced to the peaks of its envelope. A peak is dropped if a larger one lies within the decorrelation "
    "time, taken as the lag at which the envelope of the autocorrelation falls below 0.05."
)
METHODS = {
    "ready": (
        "Ready extrapolations",
        "The extrapolations and the true rate are supplied ready-made, and only judged here.",
    ),
    "epot": (
        "EPOT",
        PEAKS,
        "EPOT (envelope peaks over threshold, ITTC 7.5-02-07-04.6) fits a Pareto tail by the Hill estimator, at the "
        "threshold with the least prediction error. Its interval joins the limits of the shape and of the rate at the "
        "threshold, each at the square root of the confidence. It needs 40 hours in a data set, and 5% of the peaks "
        "above half the angle of maximum GZ.",
    ),
    "gpd": (
        "GPD",
        PEAKS,
        "The GPD method fits a generalised Pareto distribution to the largest peaks by maximum likelihood. Its "
        "interval comes from the profile likelihood, from the corners of the parameters' intervals (boundary), or "
        "from a normal distribution of the shape and the logarithm of the scale. A negative shape can give a rate of "
        "zero.",
    ),
    "split-time": (
        "Split-time",
        "The split-time method (ITTC 7.5-02-07-04.6) finds, at each crossing of an intermediate roll angle, the "
        "critical roll rate that would capsize the ship. Its metric is 1 plus the observed rate less the critical "
        "one, in rad/s, so that 1 is a capsize. The largest metric of each cluster is kept, and an exponential tail "
        "is fitted to them.",
    ),
    "wave-height": (
        "Extrapolation over wave height",
        PEAKS,
        "A data set is one stretch of simulation in each of three or more higher seas. The events in each are counted, "
        "and a line is fitted to the logarithm of the rate against the inverse square of the wave height. It is "
        "carried down to the sea of the condition, whose own campaign gives the true rate.",
    ),
}
EXACT = (
    "The procedure's upper limit takes both estimates as normal, and too often lies below the true rate. It is "
    "raised to that from the chi-square limit on the tail's parameter and the Poisson limit on its count. The lower "
    "limit is the procedure's, and the procedure's upper limit is reported too."
)
_COUNTING: tuple[Formula, ...] = (
    ("Counted rate", "λ = n / T", "n independent events in an exposure T, with exact Poisson limits."),
    (
        "Tier 2 bounds",
        "Q( (1 ± c) / 2 ) / N",
        "Q is the quantile of the binomial distribution for N data sets at confidence c.",
    ),
    ("Shooting distance", "(a − u) / u", "a is the target level and u the threshold."),
)
TAILS: dict[str, Formula] = {
    "epot": (
        "Pareto tail",
        "λ(a) = (k / T) · (a / u)^(−1/ξ)",
        "k peaks lie above u. The shape ξ is the mean of ln(peak / u) over them, with variance ξ² / k.",
    ),
    "gpd": (
        "Generalised Pareto tail",
        "λ(a) = (k / T) · (1 + ξ (a − u) / β)^(−1/ξ)",
        "k peaks lie above u. The shape ξ and the scale β are fitted by maximum likelihood.",
    ),
    "split-time": (
        "Exponential tail",
        "λ = (k / T) · exp( −(1 − u) / γ )",
        "k values of the metric lie above u, and γ is their mean excess over it.",
    ),
    "wave-height": ("Rate over wave height", "ln(1/λ) = A + B / Hs²", "By least squares, weighted by the events."),
}


def method(context: Tiers) -> Method:
    settings, chosen = context.settings, context.settings.method or "epot"
    title, *explanation = METHODS[chosen]
    if settings.method is None:
        title, explanation = "Ready extrapolations, or else EPOT,", [*METHODS["ready"][1:], *explanation]
    return Method(
        summary=f"{title} in three tiers",
        explanation=(_TIERS, *explanation, _RULES[settings.rule], *_additions(settings)),
        tables=(settings_table(settings, omit=settings.unused),),
        formulas=(*_COUNTING, TAILS[chosen]) if chosen in TAILS else _COUNTING,
    )


def _additions(settings: TierSettings) -> Iterator[str]:
    if settings.limits == "exact" and "limits" not in settings.unused:
        yield EXACT
    if settings.upper_limit_within:
        yield (
            "Here the upper limit is judged alone, as Smith and Zuzick suggest. A data set succeeds if that limit is "
            "not below the true rate. One limit may miss half as often as two, and the share has no upper bound. "
            f"A case fails if the mean upper limit is more than {settings.upper_limit_within:g} times the true rate."
        )
    if settings.mean_within_percent is not None:
        yield f"The mean of the passing rates must be within {settings.mean_within_percent / 100:g} of the nominal one."
    if settings.justify_short_data and "justify_short_data" not in settings.unused:
        yield "Data sets of under 40 hours leave a pass for review, unless a justification is stated."
