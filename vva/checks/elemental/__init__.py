"""Elemental tests: a run is reduced to a few indices, which are compared between model test and simulation."""
