"""Importing and analysing the runs of elemental tests and manoeuvres."""

import numpy as np

from analytic_runs import write_table
from builders import import_run

TURNING = {"check": "turning"}


def add(vva, kind, run, *options, source="model", condition="C1", status=0):
    path = write_table(f"{source}-{condition}-{abs(hash((*options, sum(map(np.sum, run.values())))))}.csv", **run)
    return import_run(vva, path, "--kind", kind, *options, source=source, condition=condition, status=status)


def both(vva, kind, model, simulation, condition="C1"):
    add(vva, kind, model, condition=condition)
    add(vva, kind, simulation, source="simulation", condition=condition)


def add_named(vva, name, kind, run, *options, source="simulation", condition="C1"):
    import_run(vva, write_table(f"{name}.csv", **run), "--kind", kind, *options, source=source, condition=condition)


def with_gap(run, gap, *names):
    run = {name: np.array(values, float) for name, values in run.items()}
    for name in names or run.keys() - {"time"}:
        run[name][gap] = np.nan
    return run


def analyse(vva, command, columns, *options):
    return vva("analyse", command, write_table("run.csv", **columns), *options, "--json").json
