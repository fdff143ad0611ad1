"""Small projects and synthetic files for tests."""

import hashlib
import io
import json
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow.parquet
import pytest

from databases import all_rows, select
from vva.assessment.editions import EDITIONS
from vva.cli import main
from vva_analysis.reference.known_roll import DT_S, gaussian_roll

ROOT = Path(__file__).parent.parent
DATA = ROOT.parent / "shared" / "data"
# A limit of 100 makes each limit of the boxes equal to its percentage.
ROLL = {"name": "roll", "unit": "deg", "physical_limit": 100}
NON_RARE = {"check": "four-box", "motions": "non-rare"}
RARE = {"check": "four-box", "motions": "rare"}
TIME = 0.5 * np.arange(1200)
LATEST = max(EDITIONS)


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run_vva(*arguments, status=0):
    out, err = io.StringIO(), io.StringIO()
    with pytest.raises(SystemExit) as exit_, redirect_stdout(out), redirect_stderr(err):
        main([str(argument) for argument in arguments])
    finished = Finished(exit_.value.code, out.getvalue(), err.getvalue())
    assert finished.status == status, finished
    return finished


def definition(*, conditions=1, channels=(ROLL,), criteria=(NON_RARE,), use=None, **more):
    """`conditions` is a number, for C1 onward, or the conditions themselves. The criteria are AC1 onward."""
    if isinstance(conditions, int):
        conditions = [{"id": f"C{n}"} for n in range(1, conditions + 1)]
    details = [
        {
            "id": f"D{n}",
            "text": "Detail.",
            "metric": "Metric.",
            "criterion": c and {"id": f"AC{n}", "text": "Met.", **c},
        }
        for n, c in enumerate(criteria, start=1)
    ]
    requirements = [{"id": "H1", "text": "Requirement.", "details": details}]
    return {
        "name": "Test",
        "simulation": {"name": "Code", "version": "1"},
        "channels": list(channels),
        "conditions": conditions,
        "intended_uses": [{"id": "U1", "statement": "Use.", "requirements": requirements, **(use or {})}],
    } | more


def write(name, content):
    """A dictionary is written as JSON, which is YAML too."""
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    content = json.dumps(content, indent=1, ensure_ascii=False) if isinstance(content, dict) else content
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def start(vva, **parts):
    """Makes the current folder a project."""
    vva("init", ".", "--from", write("d.yaml", definition(**parts)))


def reload(vva, *, status=0, **parts):
    return vva("load", write("d.yaml", definition(**parts)), status=status)


def pair(condition, model, simulation, *, within=1.0, channel="roll", statistic="std"):
    """Ready statistics for both sources, each ±`within`. None leaves a source out."""
    return [
        f"{condition},{source},{channel},{statistic},{value},{value - within},{value + within}"
        for source, value in (("model", model), ("simulation", simulation))
        if value is not None
    ]


def import_ready(vva, rows, *, status=0):
    heading = "condition,source,channel,statistic,value,low,high"
    return vva("import", write("ready.csv", "\n".join([heading, *rows, ""])), status=status)


def criterion(vva, index=0):
    return vva("assess", "--json").json["criteria"][index]


def criteria(vva):
    return vva("assess", "--json").json["criteria"]


def outcomes(vva):
    return [found["outcome"] for found in criteria(vva)]


def standings(vva):
    return [run["standing"] for run in vva("runs", "list", "--json").json["runs"]]


def judged(judgement):
    write("minutes.txt", "Minutes.")
    return {
        "check": "attachment",
        "file": "minutes.txt",
        "judgement": judgement,
        "judged_by": "Panel",
        "rationale": "Seen.",
    }


def intended_use(vva, command="assess"):
    return vva(command, "--json").json["intended_uses"][0]


def roll(seed=1, *, std=10.0, duration_s=600):
    values = gaussian_roll(np.random.default_rng(seed), runs=1, duration_s=duration_s, damping=0.1)[0]
    return np.round(std * values, 4)


def write_run(name, values, *, time=None, heading="time [s],roll [deg]"):
    time = DT_S * np.arange(len(values)) if time is None else time
    rows = (",".join(f"{x:.10g}" for x in row) for row in np.column_stack([time, values]))
    return write(name, "\n".join([heading, *rows, ""]))


def import_run(vva, path, *options, source="model", condition="C1", status=0):
    return vva("import", path, "--source", source, "--condition", condition, *options, status=status)


def stored(run_id=1, folder="."):
    """A stored run's columns, read without vva's help beyond its file name."""
    name = select(f"SELECT data_sha256 FROM run WHERE id = {run_id}", folder)[0]["data_sha256"]
    table = pyarrow.parquet.read_table(Path(folder, "runs", f"{name}.parquet"))
    return {name: table[name].to_numpy() for name in table.column_names}


def record(folder="."):
    """A hash of every file that the project keeps, and its rows if they are on a server."""
    kept = ("project.db", "runs/*", "attachments/*", "documents/issued/*")
    paths = [path for pattern in kept for path in Path(folder).glob(pattern)]
    rows = {"rows": repr(all_rows(folder))} if Path(folder, "database.txt").exists() else {}
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in paths} | rows
