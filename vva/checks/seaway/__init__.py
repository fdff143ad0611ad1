"""Simulation against model test in irregular waves, by the statistics of each motion.

These checks share their estimates and their condition and code criteria. One of them says only how a statistic of a
channel is judged: see `comparer.Comparer`.
"""

MODULES = {
    "four_box": "four-box",
    "accuracy": "accuracy",
    "limits": "difference-limit equivalence",
    "overlap": "interval-overlap percentiles",
    "type_two": "type-2",
}
