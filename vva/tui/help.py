"""The keys, and the terms that a screen may show. Help lists those that are on it first."""

import re

from rich.console import Group

from vva.tui.text import facts, plain, stacked

_KEYS = (
    ("↑ ↓, Enter, Esc", "move, open, go back. The mouse works too"),
    ("1 to 9", "go to a tab, from anywhere"),
    ("Tab", "move to the other pane, to scroll it"),
    ("/", "search this list"),
    ("f, s", "only failures; only what is stale"),
    ("a", "act on the selected row: vote, approve, edit and more"),
    ("c", "comment on it"),
    ("o", "open its figure or PDF in a viewer"),
    ("w", "what if: try other limits, recording nothing"),
    ("u, t", "say who you are; light or dark"),
    ("Ctrl+P", "find any action or criterion by name"),
    ("Ctrl+X, q", "cancel the work in progress; quit"),
)
_TERMS = {
    "✓ pass": "the evidence meets the criterion",
    "✗ fail": "it does not",
    "○ null": "a comparison too uncertain or incomplete to judge",
    "? review": "neither passed nor failed: the panel must examine it",
    "– not assessed": "no evidence, no check, or an outdated result. It is never a pass",
    "stale": "something that it rested on has changed since",
    "SIU": "specific intended use: what the simulation is to be accredited for",
    "HLR": "high-level requirement",
    "DFR": "detailed functional requirement",
    "AC": "acceptance criterion",
    "AA": "Accreditation Authority, who decides",
    "ARP": "Accreditation Review Panel, which votes and recommends",
    "SCP": "Simulation Control Panel, which guides and approves the proponent's work",
    "MSP": "M&S Proponent, who runs the simulation",
    "V&V": "verification and validation",
    "Phase": "request, designation, execution, accreditation, and then decided",
    "Condition": "one speed, heading, sea state and loading. Heading 0° is following seas",
    "Hs": "significant wave height",
    "Tp": "modal wave period",
    "σ": "standard deviation, the measure of non-rare motions",
    "A90": "the 90th percentile of peak amplitudes, the measure of rare motions",
    "Difference": "simulation minus model test; below zero, the simulation under-predicts",
    "Margin": "the difference that is tolerated",
    "Box": "a motion passes on Box 1 (very small), or on Box 2 (interval spans zero) or 3 (inside the margins) "
    "with Box 4 (certain enough). Without Box 4 it is null; with none of the first three it fails",
    "Tier": "1: one data set's interval captures the true rate; 2: enough of them do; 3: in enough conditions",
    "Passing rate": "the share of data sets whose interval captures the true rate",
    "EPOT": "envelope peaks over threshold, a method of extrapolation",
    "GPD": "generalised Pareto distribution, another",
    "Elemental": "a simple test of the basic physics, such as a roll decay or a turn",
    "RAO": "response amplitude operator",
    "Quorum": "the members who must take part for a vote to count; an abstention is taking part",
    "Revision": "a frozen, signed edition of a document",
    "Superseded": "replaced by a later revision; or, of a run, made by another version of the code",
    "Snapshot": "all of the record from which a document was made",
    "SHA-256": "a hash, which changes if a single byte does",
    "Exposure": "usable time, at full scale",
}


def help_for(about: str, shown: str) -> Group:
    def is_shown(term: str) -> bool:
        flags = 0 if term.isupper() else re.IGNORECASE
        return bool(re.search(rf"(?<![^\W\d]){re.escape(term)}(e?s)?(?![^\W\d])", shown, flags))

    here = {term: meaning for term, meaning in _TERMS.items() if is_shown(term)}
    others = ((term, meaning) for term, meaning in _TERMS.items() if term not in here)
    parts = [about, plain("\nOn this screen", "bold") if here else None, facts(here.items())]
    return stacked([*parts, plain("\nKeys", "bold"), facts(_KEYS), plain("\nOther terms", "bold"), facts(others)])
