"""The baseline for import and assessment: `python pandas_loop.py MANIFEST`. It checks, hashes and stores nothing."""

import sys
from pathlib import Path

import pandas

from vva_analysis.motions import Record, condition_statistics

manifest = Path(sys.argv[1])
for _, group in pandas.read_csv(manifest).groupby(["condition", "source"]):
    runs = [pandas.read_csv(manifest.parent / name) for name in group["file"]]
    dt_s = float(runs[0].iloc[1, 0] - runs[0].iloc[0, 0])
    for channel in runs[0].columns[1:]:
        condition_statistics([Record(run[channel].to_numpy(), dt_s) for run in runs])
