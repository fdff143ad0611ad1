"""Elemental tests: a run is reduced to a few indices, which are compared between model test and simulation."""

MODULES = {
    "indices": "roll-decay zigzag turning turning-in-waves acceleration stopping regular-rao irregular-rao",
    "integrity": "integrity",
    "nonlinear": "nonlinear response-sweep",
    "mechanisms": "wave-groups roll-equation oscillation-onset surf-riding-onset",
    "checklist": "elemental-checklist",
}
