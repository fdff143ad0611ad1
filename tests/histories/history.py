"""A project and its ledger, taken through the same commands and compared after each."""

import io
import shutil
import tempfile
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from builders import record, run_vva
from histories.fresh import bolder, claims, claims_of_uses, differences, fresh_claims
from histories.ledger import Item, Ledger
from histories.synthetic_files import std_of, write_definition, write_motions, write_table
from vva.cli import main

REASON = "--reason", "As agreed."
TALLY = Counter()
_OPENINGS = {}


class Disagreement(AssertionError):
    """The project claims what it should not."""


class History:
    """It opens with a project in which everything passes, and so has the most to lose."""

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(dir="."))
        self.project = self.folder / "project"
        self.told = []
        if opening := _OPENINGS.get(Path.cwd()):
            shutil.copytree("opening", self.project)
            self.ledger, self.entries = opening[0].copy(), list(opening[1])
            return
        self.ledger, self.entries = Ledger(), []
        run_vva("init", self.project, "--from", write_definition(self.folder / "d.yaml", self.ledger.definition))
        for table, places, run in (("runs.csv", "ab", True), ("ready.csv", "c", False)):
            sources = ("model", "simulation")
            self.deliver([self.new(p, s, run=run, by_profile=p == "a") for p in places for s in sources], table)
        assert {use["recommendation"] for use in self.read("status")["intended_uses"]} == {"use-as-is"}
        shutil.copytree(self.project, "opening")
        _OPENINGS[Path.cwd()] = self.ledger.copy(), list(self.entries)

    def new(self, place, source, *, run, gain=1, version="", by_profile=False):
        simulated, stated = source == "simulation", self.ledger.definition
        seed = 2 * self.ledger.tick() + simulated
        version = (version or stated["version"]) if simulated else ""
        polarity = stated["polarity"] if by_profile and run and not simulated else 0
        return Item(place, source, version, seed, f"r{seed}.csv" if run else "", gain, polarity=polarity)

    def read(self, *arguments):
        return run_vva(*arguments, "--json", "--project", self.project).json

    def do(self, arguments, effect, note=""):
        """Runs a command, and has its `effect` on the ledger unless it is refused."""
        self.told.append(f"vva {' '.join(map(str, arguments))}  {note}")
        kept, logged, errors = record(self.project), len(self.read("log")["entries"]), io.StringIO()
        with pytest.raises(SystemExit) as exit_, redirect_stdout(io.StringIO()), redirect_stderr(errors):
            main([*map(str, arguments), "--project", str(self.project)])
        assert exit_.value.code in (0, 2) and "Traceback" not in errors.getvalue(), self.story(errors.getvalue())
        command = arguments[1] if arguments[0] == "runs" else arguments[0]
        TALLY["refused" if exit_.value.code else "done", command] += 1
        if exit_.value.code:
            self.told[-1] += f" REFUSED {errors.getvalue().strip()}"
            self.require(record(self.project) == kept, "a refused command changed the project")
            return
        before = self.ledger.copy()
        effect()
        if entries := self.read("log")["entries"][logged:]:
            self.entries.append((entries[-1]["id"], before, self.ledger.copy()))
            self.told[-1] += f" [entry {entries[-1]['id']}]"
        self.compare()

    def deliver(self, rows, table, mode="", *, with_versions=True):
        stated, row = self.ledger.definition, rows[0]
        if table:
            arguments = [write_table(self.folder / table, rows, stated, with_versions=with_versions)]
        else:
            arguments = [write_motions(self.folder, row, stated), "--source", row.source]
            arguments += ["--condition", stated[row.place], *(["--profile", "basin"] if row.polarity else [])]
            arguments += ["--code-version", row.version] if row.version and with_versions else []
        note = [(*row.slot, row.name, *row.samples) for row in rows], "stated" if with_versions else "unstated"
        self.do(["import", *arguments, *mode.split()], lambda: self.ledger.deliver(rows, table, mode), note)

    def load(self, **changes):
        path = write_definition(self.folder / "d.yaml", self.ledger.definition | changes)
        self.do(["load", path], lambda: self.ledger.definition.update(changes), changes)

    def listed(self):
        """The numbers of the evidence that is still held, by what `fingerprint` makes of an item."""
        answer, found = self.read("runs", "list"), {}
        for row in answer["runs"] + answer.get("results", []):
            if row["standing"] not in ("replaced", "withdrawn", "undone"):
                std = row["value"] if "value" in row else row["channels"][0]["std"]
                key = row["condition"], row["source"], row["code_version"], round(std, 2 if "channels" in row else 4)
                found.setdefault((*key, "channels" in row), []).append(row)
        return found

    def number(self, key):
        """Like runs are told apart by their order of arrival."""
        mark = self.fingerprint(self.ledger.items[key])
        alike = [other for other, item in self.ledger.live().items() if self.fingerprint(item) == mark]
        return self.listed()[mark][alike.index(key)]["id"]

    def fingerprint(self, item):
        return self.ledger.definition[item.place], item.source, item.version, std_of(item), bool(item.name)

    def compare(self):
        ledger = self.ledger
        # Before the assessment too, when old results must not stand in for those that are due.
        early = claims_of_uses(self.read("status"))
        found, status, fresh = claims(self.read("assess")), self.read("status"), fresh_claims(ledger)
        self.require(status["simulation"]["version"] == ledger.definition["version"], "another version is reviewed")
        self.require(not bolder(early, fresh), f"before assessing, it claims {bolder(early, fresh)}")
        self.require(claims_of_uses(status).items() <= found.items(), "status and assess differ")
        if status["questions"]:
            self.require(not bolder(found, fresh), f"it claims more than a fresh project: {bolder(found, fresh)}")
        else:
            self.require(found == fresh, f"it asks nothing, yet differs: {differences(found, fresh)}")
        TALLY["compared", "with a question" if status["questions"] else "exactly"] += 1
        passing = {key[2] for key, value in found.items() if len(key) == 3 and value in ("pass", "inside")}
        for about, keys in ledger.doubts().items():
            doubted = {ledger.definition[ledger.items[key].place] for key in keys}
            self.require(not doubted or status["questions"], f"no question is open about {about} in {doubted}")
            self.require(not doubted & passing, f"{doubted & passing} passes despite a doubt about {about}")
        held = Counter((mark, row["standing"] == "excluded") for mark, rows in self.listed().items() for row in rows)
        due = Counter((self.fingerprint(item), item.state == "excluded") for item in ledger.live().values())
        self.require(held == due, f"it holds {list(held - due)}, and lacks {list(due - held)}")

    def require(self, holds, complaint):
        if not holds:
            raise Disagreement(self.story(complaint))

    def story(self, complaint):
        return "\n".join([complaint, *self.told]).replace(f"{self.folder}/", "")
