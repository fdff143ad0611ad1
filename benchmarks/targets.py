"""Measures each target beside its baseline, and prints the table in docs/performance.md."""

import argparse
import compileall
import os
import tempfile
from contextlib import nullcontext
from functools import partial
from pathlib import Path

import campaign
import everyday
import long_campaign
import many_runs
import navigation


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="campaign, epot, report, start, tui or many; by default all")
    parser.add_argument("--work", type=Path, help="keep the generated data here, for the next time")
    parser.add_argument("--small", action="store_true", help="leave out the 7,200 runs, which need 20 GB of disk")
    asked = parser.parse_args()
    parts = {
        "campaign": partial(campaign.rows, tenfold=not asked.small),
        "epot": long_campaign.rows,
        "report": everyday.report_rows,
        "start": everyday.start_rows,
        "tui": navigation.rows,
        "many": many_runs.rows,
    }
    if strays := set(asked.parts) - set(parts):
        parser.error(f"there is no part {strays.pop()}")
    # As pip does for the baselines' libraries; an editable install leaves it to the first import, if that may write.
    for package in ("vva", "analysis"):
        compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)
    with nullcontext(asked.work) if asked.work else tempfile.TemporaryDirectory(prefix="vva-bench-") as folder:
        work = Path(folder).absolute()
        work.mkdir(parents=True, exist_ok=True)
        os.environ["XDG_CONFIG_HOME"] = str(work / "settings")
        print("| work; its baseline | vva | baseline | ratio | target |\n|---|--:|--:|--:|---|")
        for name in asked.parts or parts:
            for line in parts[name](work):
                print(line, flush=True)


if __name__ == "__main__":
    main()
