"""`vva selfcheck`: the published worked examples and the coverage trials, run again on the user's own machine."""
