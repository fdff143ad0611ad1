"""The formulas that the methods appendix prints: each a quantity, its formula, and the meaning of its symbols."""

Formula = tuple[str, str, str]

STATISTICS: tuple[Formula, ...] = (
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
        (
            "Q is the quantile of the pooled peaks. s is the standard error of the batches' shares of peaks above "
            "A90, and never less than √(0.09 / N) for N peaks."
        ),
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
        (
            "For each condition and source, from a fixed seed. Intervals keep their widths. A single run or a "
            "ready statistic is drawn from its sampling interval instead."
        ),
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
COUNTING: tuple[Formula, ...] = (
    ("Counted rate", "λ = n / T", "n independent events in an exposure T, with exact Poisson limits."),
    (
        "Tier 2 bounds",
        "Q( (1 ± c) / 2 ) / N",
        "Q is the quantile of the binomial distribution for N data sets at confidence c.",
    ),
    ("Shooting distance", "(a − u) / u", "a is the target level and u the threshold."),
)
TAILS: dict[str, tuple[Formula, ...]] = {
    "epot": (
        (
            "Pareto tail",
            "λ(a) = (k / T) · (a / u)^(−1/ξ)",
            "k peaks lie above u. The shape ξ is the mean of ln(peak / u) over them, with variance ξ² / k.",
        ),
    ),
    "gpd": (
        (
            "Generalised Pareto tail",
            "λ(a) = (k / T) · (1 + ξ (a − u) / β)^(−1/ξ)",
            "k peaks lie above u. The shape ξ and the scale β are fitted by maximum likelihood.",
        ),
    ),
    "split-time": (
        (
            "Exponential tail",
            "λ = (k / T) · exp( −(1 − u) / γ )",
            "k values of the metric lie above u, and γ is their mean excess over it.",
        ),
    ),
}
ELEMENTAL: tuple[Formula, ...] = (
    (
        "Interval on an index",
        "± t s / √n",
        "s is the standard deviation of n repeats, and t is Student's quantile. One run has no interval.",
    ),
)
DECAY: tuple[Formula, ...] = (
    ("Damping ratio", "ζ = δ / √(4π² + δ²)", "δ is the logarithm of the ratio of amplitudes one period apart."),
    (
        "Linear and quadratic damping",
        "φ″ + 2ζωφ′ + βφ′|φ′| + ω²φ = 0",
        "φ is the roll in radians, ω its natural frequency, and β the quadratic coefficient.",
    ),
)
SUMMARY_ERROR: tuple[Formula, ...] = (
    (
        "Summary error",
        "√( Σ eᵢ² / n )",
        "eᵢ are the n errors in percent of the measured values. The procedure gives no formula; this is a reading.",
    ),
)
CONVERGENCE: tuple[Formula, ...] = (
    (
        "Error left",
        "(f₂ − f₁) / ((h₂ / h₁)ᵖ − 1)",
        "f₁ and f₂ are the results at the two finest steps h₁ and h₂, and p is the order observed over three steps.",
    ),
)
