"""What should count after a history, as docs/corrections.md has it. Plain Python that knows nothing of `vva`."""

from dataclasses import dataclass, fields, replace
from itertools import combinations

PLACES = ("a", "b", "c")
# The keys "a", "b" and "c" hold the ids of the conditions, which are only labels.
FIRST_DEFINITION = {"version": "1", "code": "Code", "length": 140, "polarity": 1, "channel": "roll", "numbering": "AC"}
FIRST_DEFINITION |= {place: place.upper() for place in PLACES} | {f"sea {place}": 5 for place in PLACES}


@dataclass(frozen=True)
class Item:
    """A run, or a ready statistic if it has no `name`. The `seed` stands for its motions."""

    place: str
    source: str
    version: str
    seed: int
    name: str = ""
    gain: float = 1
    offset: float = 0
    polarity: int = 0  # Of the profile that it was read by, if any.
    profile: int = 0  # The polarity that it is filed under, which a confirmation can change.
    filed_as: tuple = ()
    state: str = "held"  # Or excluded, or gone.
    foreign: bool = False  # Excluded for being of something else.
    came_in: str = ""
    dropped: bool = False
    successor: bool = False
    company: frozenset = frozenset()  # Like runs that share a mark count together.
    deliveries: frozenset = frozenset()  # Each is a number and the name of its table.

    @property
    def slot(self):
        return self.place, self.source, self.version

    @property
    def samples(self):
        return self.seed, self.gain, self.offset


class Ledger:
    def __init__(self):
        self.definition = dict(FIRST_DEFINITION)
        self.items = {}
        self.clock = 0

    def copy(self):
        other = Ledger()
        other.definition, other.items, other.clock = dict(self.definition), dict(self.items), self.clock
        return other

    def tick(self):
        self.clock += 1
        return self.clock

    def amend(self, key, **changes):
        self.items[key] = replace(self.items[key], **changes)

    def live(self):
        return {key: item for key, item in self.items.items() if item.state != "gone"}

    def description(self, item):
        stated = self.definition
        return stated[f"sea {item.place}"], stated["length"], stated["code"] if item.source == "simulation" else ""

    def changes(self, item):
        """What is now said otherwise: pairs of the old and the new."""
        then, now = (
            (*item.filed_as, item.profile),
            (*self.description(item), item.profile and self.definition["polarity"]),
        )
        return {(old, new) for old, new in zip(then, now, strict=True) if old != new}

    def agrees(self, item):
        return not self.changes(item)

    def current(self, state):
        versions = ("", self.definition["version"])
        return {key: item for key, item in self.items.items() if item.state == state and item.version in versions}

    def pairs(self, about):
        """Runs of one name, or with the same motions, that nobody has said count together."""
        shared = "name" if about == "name" else "seed"
        runs = [(key, item) for key, item in self.current("held").items() if item.name and self.agrees(item)]
        return [
            (older, newer)
            for (older, a), (newer, b) in combinations(runs, 2)
            if (a.slot, getattr(a, shared)) == (b.slot, getattr(b, shared))
            and about not in {topic for topic, _ in a.company & b.company}
        ]

    def doubts(self):
        """What may not be relied on until someone answers, by what the question is about."""
        held = self.current("held")
        agreeing = {key: item for key, item in held.items() if self.agrees(item)}
        return {
            "description": held.keys() - agreeing.keys(),
            "name": {older for older, _ in self.pairs("name")},
            "motions": {older for older, _ in self.pairs("motions")},
            "dropped": {key for key, item in agreeing.items() if item.dropped},
            "successor": {key for key, item in agreeing.items() if item.successor},
        }

    def counting(self):
        doubted = set().union(*self.doubts().values())
        return [item for key, item in self.current("held").items() if key not in doubted]

    def reserved(self):
        """The excluded evidence that leaves a reservation."""
        return [item for item in self.current("excluded").values() if self.agrees(item) or not item.foreign]

    def deliver(self, rows, table, mode):
        """`table` is empty for a single file."""
        before, mark = self.live(), self.tick()
        self._follow_version(rows)
        met = {entry for old in self.items.values() for row in rows if _is_kin(old, row) for entry in old.deliveries}
        # A table that comes again under its name is still that delivery.
        continued = [entry for entry in met if table and entry[1] == table and mode != "--add"]
        delivery, held = {max(continued, default=(mark, table))}, set()
        for row in rows:
            kin = {key: old for key, old in before.items() if _is_kin(old, row)}
            key = self._admit(row, kin, mode, table)
            held.add(key)
            self.amend(key, dropped=False, deliveries=self.items[key].deliveries | delivery)
            self._join([key, *kin] if mode == "--add" else [key], ("name", mark))
        for key, old in before.items():
            tables = {name for _, name in old.deliveries & met}
            if not table or not tables or key in held or self.items[key].state == "gone":
                continue
            spoken_of = any((row.source, row.version) == (old.source, old.version) for row in rows)
            versions = {row.version for row in rows if row.version} or {self.definition["version"]}
            if mode == "--replace" and (spoken_of or (table in tables and old.version in {"", *versions})):
                self.amend(key, state="gone")
            elif not mode and spoken_of and table in tables:
                self.amend(key, dropped=True)

    def _follow_version(self, rows):
        seen = {item.version for item in self.items.values() if item.deliveries}
        counts = any(item.version for item in self.current("held").values())
        for version in {row.version for row in rows if row.version} - seen:
            if version > self.definition["version"] or not counts:
                self.definition["version"] = version

    def _admit(self, row, kin, mode, table):
        new = replace(row, filed_as=self.description(row), profile=row.polarity, came_in=table)
        known = next((key for key, old in kin.items() if _reading(old) == _reading(row)), None)
        for key, old in kin.items():
            if key == known or not (mode == "--replace" or (known is None and _gives_way(old, row, mode))):
                continue
            self.amend(key, state="gone")
            new = replace(new, deliveries=new.deliveries | old.deliveries)
            if row.name and (old.slot, old.seed) == (row.slot, row.seed):
                new = _corrected(old, new)
            elif old.slot == row.slot:
                namesake = bool(row.name) or old.came_in == table
                doubted = bool(row.name) if old.state == "excluded" else namesake and old.filed_as != new.filed_as
                new = replace(new, successor=new.successor or old.successor or doubted)
        if known is None:
            known = self.tick()
            self.items[known] = new
        return known

    def _join(self, keys, mark):
        for key in keys:
            self.amend(key, company=self.items[key].company | {mark})

    def exclude(self, key):
        self.amend(key, state="excluded", foreign=not self.agrees(self.items[key]))

    def restore(self, key):
        self.amend(key, state="held", foreign=False)

    def move(self, key, place, source, version):
        """Only what the move speaks of is described anew."""
        old, new = self.items[key], replace(self.items[key], place=place, source=source, version=version)
        (sea, _, code), (old_sea, length, old_code) = self.description(new), old.filed_as
        filed_as = sea if place != old.place else old_sea, length, code if source != old.source else old_code
        self.items[key] = replace(new, filed_as=filed_as)

    def confirm(self, about, places):
        there = {key: item for key, item in self.live().items() if item.place in places}
        doubted = self.doubts()[about] & there.keys()
        if about == "description":
            # It was as wrong for other versions, and for what is excluded, where the same had changed.
            causes = {change for key in doubted for change in self.changes(there[key])}
            for key, item in there.items():
                if key in doubted or (self.changes(item) <= causes):
                    polarity = item.polarity and self.definition["polarity"]
                    self.amend(key, filed_as=self.description(item), profile=polarity)
        elif about in ("name", "motions"):
            keys = [key for pair in self.pairs(about) if pair[0] in doubted for key in pair]
            self._join(keys, (about, self.tick()))
        else:
            for key in doubted:
                self.amend(key, **{"dropped" if about == "dropped" else "successor": False})

    def undo(self, before, after):
        """Takes back the difference that one command made."""
        standing = {key for key, value in after.definition.items() if value == self.definition[key]}
        self.definition |= {key: before.definition[key] for key in standing}
        for key, new in after.items.items():
            old = before.items.get(key, replace(new, state="gone", deliveries=frozenset()))
            changed = [f.name for f in fields(Item) if getattr(old, f.name) != getattr(new, f.name)]
            self.amend(key, **{name: getattr(old, name) for name in changed})
        # The version that an import brought stays while later simulations rest on it.
        imported, version = after.items.keys() - before.items.keys(), after.definition["version"]
        if imported and "version" in standing and any(item.version == version for item in self.live().values()):
            self.definition["version"] = version


def _is_kin(old, row):
    if bool(old.name) != bool(row.name):
        return False
    return (old.slot, old.name) == (row.slot, row.name) or (old.seed, old.version) == (row.seed, row.version)


def _gives_way(old, row, mode):
    return not row.name or (old.seed == row.seed and (mode != "--add" or old.samples == row.samples))


def _reading(item):
    return item.slot, item.samples, item.polarity


def _corrected(old, new):
    """Mending the samples says nothing of what they are evidence of."""
    new = replace(new, filed_as=old.filed_as, company=old.company)
    if old.state == "excluded" and old.samples == new.samples:
        return replace(new, state="excluded", foreign=old.foreign)
    return replace(new, successor=old.state == "excluded" or old.successor)
