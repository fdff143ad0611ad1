"""Counting and extrapolating rare events, and the validation of an extrapolation method in three tiers."""

MODULES = {
    "check": "extrapolation-tiers",
    "comparison": "extrapolation-comparison",
}
