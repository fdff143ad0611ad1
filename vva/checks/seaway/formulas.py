"""The formulas that the methods appendix prints for these checks."""

from vva.assessment.result import Formula
from vva.assessment.thresholds import SamplingThresholds

_STATISTICS: tuple[Formula, ...] = (
    (
        "Standard deviation",
        "σ² = Σ Tᵢ mᵢ / Σ Tᵢ",
        "Tᵢ is the length of batch i, and mᵢ its mean square about the mean of all the runs.",
    ),
    (
        "Standard error",
        "s = √( Σ wᵢ (xᵢ − x)² / (B − 1) )",
        "xᵢ are the values of B batches, wᵢ their weights, which sum to 1, and x their weighted mean.",
    ),
    (
        "Limits of σ",
        "σ · exp( ± t s / 2σ² )",
        "s is the standard error of the mᵢ, and t is Student's quantile for B − 1 degrees of freedom.",
    ),
    (
        "Limits of A90",
        "Q( 0.9 ± t s )",
        "Q is the quantile of the pooled peaks. s is the standard error of the batches' shares of peaks above "
        "A90, and never less than √(0.09 / N) for N peaks.",
    ),
    (
        "Model-test interval",
        "u = √( u₁² + u₂² + u₃² )",
        "On each side of the value: u₁ is from sampling, u₂ from the instrument and u₃ from the condition.",
    ),
    (
        "Difference",
        "d = S − M;  d⁺ = √( S⁺² + M⁻² );  d⁻ = √( S⁻² + M⁺² )",
        "S is the simulation and M the model test. ⁺ and ⁻ mark the lengths of an interval above and below its value.",
    ),
    ("Another confidence", "u′ = u · z′ / z", "z and z′ are the normal quantiles of the two confidences."),
)

_ADAPTIVE: tuple[Formula, ...] = (
    (
        "Widening",
        "W = q · max(1, q / 1.15)^(2.5 c) · (1 + c e (0.5 + 1.5 p))",
        "q, from 1 to 4, is the variance of a Gaussian motion's mean square by the whole autocovariance, over that by "
        "the lags within a batch. e is the kurtosis less 3.2, from 0 to 1.25, and p the share of batches that follow "
        "another in the same run. c is the larger of the Gaussian and the jackknife variance of ln σ², over 0.02, "
        "and at most 1.",
    ),
    (
        "Limits of σ",
        "σ · exp( ± t √(W v) (1 ± a) / 2 ),  a = c (1 − 1/W) / 2",
        "v is 0.8 of the jackknife variance of ln σ² over the batches and 0.2 of that which they would show of a "
        "Gaussian motion, and never less than the latter. t is Student's quantile for B + 2 degrees of freedom.",
    ),
    (
        "Limits of A90, adapted",
        "A90 · σ_limit / σ",
        "Or the geometric mean of this and the limit from the peaks, if that lies further out.",
    ),
)


def of_statistics(thresholds: SamplingThresholds) -> tuple[Formula, ...]:
    if thresholds.intervals == "plain":
        return _STATISTICS
    variance, error, _, peaks, *rest = _STATISTICS
    widening, limits, adapted = _ADAPTIVE
    return variance, error, widening, limits, peaks, adapted, *rest


FOUR_BOX: tuple[Formula, ...] = (
    (
        "Box 4",
        "U = √( hₘ² + hₛ² ) < limit",
        "hₘ and hₛ are half the lengths of the intervals of model test and simulation.",
    ),
    (
        "Exposure to meet Box 4",
        "u₁′ = u₁ / √k",
        "k is the factor on the exposure. It is found so that U is just below its limit, with u₂ and u₃ unchanged.",
    ),
    (
        "Resampling",
        "R − 1 of the R runs, drawn with replacement",
        "For each condition and source, from a fixed seed. Intervals keep their widths. A single run or a "
        "ready statistic is drawn from its sampling interval instead.",
    ),
)


ACCURACY: tuple[Formula, ...] = (
    (
        "Weighted mean difference",
        "Σ wⱼ dⱼ / Σ wⱼ,  wⱼ = 1 / (dⱼ⁺ + dⱼ⁻)",
        "Over the conditions j. The limits are averaged with the same weights.",
    ),
    ("Percent difference", "100 · d / M", "It is within the tolerance if its size is no larger."),
)
