"""The checks that come with vva, a family to a folder: its settings, evaluation, exhibits and analyses of loose files.

A family's `MODULES` only says which module has each, as its `CHECK` or in a list `CHECKS`, so that a command loads no
check that it does not use.
"""

from vva.checks import elemental, judgement, manoeuvring, rare_events, scales, seaway

MODULE_OF = {
    name: f"{family.__name__}.{module}"
    for family in (seaway, scales, rare_events, elemental, manoeuvring, judgement)
    for module, names in family.MODULES.items()
    for name in names.split()
}

_ELEMENTAL = "conditions tolerance_percent tolerances indices"


# Never edited. For each check of the first release, a number that it hashed beside the name, and its settings.
FIRST_RELEASE = {
    "acceleration": (2, _ELEMENTAL),
    "accuracy": (7, "motions channels tolerance_percent minimum_share_percent"),
    "attachment": (2, "file sha256 judgement judged_by rationale code_version plot"),
    "captive-fit": (1, "response terms define where file sha256 minimum_r_squared"),
    "convergence": (2, "conditions test tolerance_percent"),
    "database-range": (2, "conditions"),
    "difference-limit": (6, "require_each motions limit_percent"),
    "elemental-checklist": (1, "required"),
    "equivalence": (6, "require_each motions limit_percent significance direction"),
    "extrapolation-tiers": (
        2,
        "method channels target highest_target data_set_hours decorrelation_s interval tail_percent threshold_by "
        "significance rule motions",
    ),
    "four-box": (8, "require_each motions"),
    "imo-limits": (2, "conditions stopping_lengths"),
    "integrator": (2, "conditions time_constant_s natural_period_s damping_ratio gain tolerance_percent"),
    "integrity": (2, "conditions roll_limit_deg broach_deg tolerance minimum_runs"),
    "interval-overlap": (6, "require_each motions"),
    "irregular-rao": (2, f"{_ELEMENTAL} channels"),
    "manoeuvring-documentation": (1, ""),
    "manoeuvring-errors": (2, "conditions tolerance_percent water"),
    "nonlinear": (1, "conditions channel kind dimension"),
    "panel-vote": (1, "panel gate about quorum"),
    "percentiles": (6, "require_each at"),
    "regular-rao": (2, f"{_ELEMENTAL} channels"),
    "response-sweep": (1, "conditions channel"),
    "roll-decay": (2, f"{_ELEMENTAL} between"),
    "sensitivity": (2, "conditions test limit_percent"),
    "state-range": (2, "conditions"),
    "stopping": (2, _ELEMENTAL),
    "turning": (2, _ELEMENTAL),
    "turning-in-waves": (2, _ELEMENTAL),
    "type-2": (6, "require_each allowable_percent beta"),
    "zigzag": (2, _ELEMENTAL),
}
