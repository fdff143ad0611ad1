"""Evidence that is kept apart from the model test: full-scale trials, and models at other scales."""

MODULES = {"trials": "full-scale-trials", "scale_effect": "scale-effect"}
