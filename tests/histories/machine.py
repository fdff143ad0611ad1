"""Random histories of imports and corrections."""

import shutil
import sys
from dataclasses import replace

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test

from histories.history import REASON, TALLY, History
from histories.ledger import FIRST_DEFINITION, PLACES

PLACE = st.sampled_from(PLACES)
SOURCE = st.sampled_from(["simulation", "model"])
VERSION = st.sampled_from(["2", "1", "3"])
MODE = st.sampled_from(["", "--replace", "--add"])
# At a gain of 8, σ is 16°, far outside the margins.
GAIN = st.sampled_from([1, 8])
CHANGE = st.sampled_from(["gain", "motions", "nothing", "offset", "sign"])
PICK = st.sampled_from(range(12))
OTHERWISE = {"sea a": 7, "sea b": 7, "sea c": 7, "length": 150, "code": "Other", "polarity": -1, "numbering": "K"}


def picked(choices, pick):
    """Counted from the latest."""
    choices = list(choices)
    return choices[-1 - pick % len(choices)]


def holding(test):
    return precondition(lambda self: any(map(test, self.ledger.live().values())))


class Histories(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.history = History()
        self.ledger = self.history.ledger

    def teardown(self):
        if not sys.exception():
            TALLY["histories", "verified"] += 1
            assert self.history.read("verify")["ok"]
        shutil.rmtree(self.history.folder)

    def choose(self, pick, test=bool):
        return picked((key for key, item in self.ledger.live().items() if test(item)), pick)

    def changed(self, item, change, renamed=False):
        """As its maker would deliver it again."""
        new = self.history.new(item.place, item.source, run=bool(item.name), by_profile=bool(item.polarity))
        row = replace(new, version=item.version, seed=item.seed, gain=item.gain, offset=item.offset)
        if change == "motions" or not renamed:
            row = replace(row, name=item.name)
        if change == "motions" or (not item.name and change in ("offset", "sign")):
            return replace(row, seed=new.seed)
        changes = {
            "gain": {"gain": item.gain * 8 if abs(item.gain) == 1 else item.gain / 8},
            "offset": {"offset": item.offset + 1},
            "sign": {"gain": -item.gain},
        }
        return replace(row, **changes.get(change, {}))

    def may_go_unstated(self, rows):
        """The model leaves out deliveries whose version would have to be asked about."""
        others = {item.seed for item in self.ledger.items.values() if item.version != self.ledger.definition["version"]}
        return all(
            not r.version or (r.version == self.ledger.definition["version"] and r.seed not in others) for r in rows
        )

    @rule(place=PLACE, source=SOURCE, gain=GAIN, by_profile=st.booleans(), stated=st.booleans())
    def import_a_run(self, place, source, gain, by_profile, stated):
        row = self.history.new(place, source, run=True, gain=gain, by_profile=by_profile)
        self.history.deliver([row], "", with_versions=stated)

    @rule(
        rows=st.dictionaries(st.tuples(PLACE, SOURCE), GAIN, min_size=1, max_size=3),
        run=st.booleans(),
        version=st.just("") | VERSION,
    )
    def import_a_table(self, rows, run, version):
        rows = [self.history.new(*slot, run=run, gain=gain, version=version) for slot, gain in rows.items()]
        self.history.deliver(rows, f"table{self.ledger.tick()}.csv", with_versions=bool(version))

    @holding(lambda item: item.name)
    @rule(pick=PICK, change=CHANGE, renamed=st.booleans(), mode=MODE)
    def redeliver_a_run(self, pick, change, renamed, mode):
        row = self.changed(self.ledger.items[self.choose(pick, lambda item: item.name)], change, renamed)
        self.history.deliver([row], "", mode, with_versions=not self.may_go_unstated([row]))

    @holding(lambda item: item.name)
    @rule(pick=PICK, place=PLACE, mode=MODE)
    def redeliver_a_run_elsewhere(self, pick, place, mode):
        item = self.ledger.items[self.choose(pick, lambda item: item.name)]
        # The docs do not say what becomes of a run that did not count where it was.
        if item.state == "excluded" or not self.ledger.agrees(item):
            return
        self.history.deliver([replace(self.changed(item, "nothing"), place=place)], "", mode)

    @holding(lambda item: any(table for _, table in item.deliveries))
    @rule(
        pick=PICK, changes=st.lists(CHANGE | st.just("drop"), min_size=4, max_size=4), mode=MODE, renamed=st.booleans()
    )
    def redeliver_a_table(self, pick, changes, mode, renamed):
        live = self.ledger.live().values()
        delivery = picked(sorted({entry for item in live for entry in item.deliveries if entry[1]}), pick)
        seeds = {item.seed for item in self.ledger.items.values() if delivery in item.deliveries}
        items = list({item.name or item.slot: item for item in live if item.seed in seeds}.values())
        items = list({item.seed: item for item in items}.values())
        rows = [self.changed(i, change, renamed) for i, change in zip(items, changes, strict=False) if change != "drop"]
        rows = rows or [self.changed(items[0], "nothing")]
        table = f"table{self.ledger.tick()}.csv" if renamed else delivery[1]
        self.history.deliver(rows, table, mode, with_versions=not self.may_go_unstated(rows))

    @holding(bool)
    @rule(pick=PICK, to=st.sampled_from([*PLACES, "source", "1", "2"]))
    def move(self, pick, to):
        key = self.choose(pick)
        place, source, version = self.ledger.items[key].slot
        if to in PLACES:
            place, options = to, ["--condition", self.ledger.definition[to]]
        elif to == "source" or source == "model":
            source, version = ("model", "") if version else ("simulation", self.ledger.definition["version"])
            options = ["--source", source]
        else:
            version, options = to, ["--code-version", to]
        command = ["runs", "move", self.history.number(key), *options, *REASON]
        self.history.do(command, lambda: self.ledger.move(key, place, source, version))

    @rule(what=st.sampled_from([*PLACES, "channel"]), pick=PICK)
    def rename(self, what, pick):
        """A name may be in use, or have been another's."""
        kind, names = ("channel", ["roll", "heel"]) if what == "channel" else ("condition", "ABCDE")
        old = self.ledger.definition[what]
        new = picked((name for name in names if name != old), pick)
        self.history.do(["rename", kind, old, new], lambda: self.ledger.definition.update({what: new}))

    @holding(lambda item: item.state == "held")
    @rule(pick=PICK)
    def exclude(self, pick):
        key = self.choose(pick, lambda item: item.state == "held")
        self.history.do(["runs", "exclude", self.history.number(key), *REASON], lambda: self.ledger.exclude(key))

    @holding(lambda item: item.state == "excluded")
    @rule(pick=PICK)
    def restore(self, pick):
        key = self.choose(pick, lambda item: item.state == "excluded")
        self.history.do(["runs", "restore", self.history.number(key)], lambda: self.ledger.restore(key))

    @rule(what=st.sampled_from(list(OTHERWISE)))
    def load(self, what):
        first = FIRST_DEFINITION[what]
        self.history.load(**{what: OTHERWISE[what] if self.ledger.definition[what] == first else first})

    @precondition(lambda self: any(self.ledger.definition[what] == OTHERWISE[what] for what in OTHERWISE))
    @rule()
    def load_as_at_first(self):
        self.history.load(**{what: FIRST_DEFINITION[what] for what in OTHERWISE})

    @rule(version=VERSION)
    def change_version(self, version):
        self.history.load(version=version)

    @precondition(lambda self: any(self.ledger.doubts().values()))
    @rule(pick=PICK, everywhere=st.booleans())
    def confirm(self, pick, everywhere):
        doubts = self.ledger.doubts()
        about, key = picked(((about, key) for about in doubts for key in sorted(doubts[about])), pick)
        places = PLACES if everywhere else [self.ledger.items[key].place]
        options = [] if everywhere else ["--condition", self.ledger.definition[places[0]]]
        options += [] if about == "description" else ["--about", about]
        self.history.do(["runs", "confirm", *options, *REASON], lambda: self.ledger.confirm(about, places))

    @rule(what=st.sampled_from(list(OTHERWISE)), pick=PICK, everywhere=st.booleans())
    def load_and_confirm(self, what, pick, everywhere):
        """Chance alone seldom brings the two together in a short history."""
        self.load(what)
        if any(self.ledger.doubts().values()):
            self.confirm(pick, everywhere)

    @rule(pick=st.just(0) | PICK)
    def undo(self, pick):
        number, before, after = picked(self.history.entries, pick)
        self.history.do(["undo", number, *REASON], lambda: self.ledger.undo(before, after))


def explore(*, histories, steps, only=()):
    """By every rule, or `only` those named. Shrinking would take minutes, so a failure only lists its commands."""
    others = [name for name, member in vars(Histories).items() if only and name not in only and _is_rule(member)]
    machine = type("Histories", (Histories,), dict.fromkeys(others))
    TALLY.clear()
    options = settings(
        max_examples=histories,
        stateful_step_count=steps,
        phases=[Phase.generate],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(machine, settings=options)
    return TALLY


def _is_rule(member):
    return hasattr(member, "hypothesis_stateful_rule")
