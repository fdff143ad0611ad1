"""The verification and validation of a manoeuvring model, after ITTC 7.5-02-06-03."""

MODULES = {
    "captive": "captive-fit",
    "documentation": "manoeuvring-documentation",
    "errors": "manoeuvring-errors",
    "imo_limits": "imo-limits",
    "numerics": "convergence sensitivity integrator",
    "ranges": "database-range state-range",
    "tuning": "manoeuvring-tuning",
}
