"""Simulation against model test in irregular waves, by the statistics of each motion.

These checks share their estimates and their condition and code criteria. One of them says only how a statistic of a
channel is judged: see `comparer.Comparer`.
"""
