"""Stored JSON reads back as Python's own writer and parser would have it, which the log's hashes rely on."""

import json

from hypothesis import example, given
from hypothesis import strategies as st

from vva.support.json_text import from_text, to_text

SCALARS = st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters())
DATA = st.recursive(
    SCALARS, lambda inner: st.lists(inner) | st.tuples(inner) | st.dictionaries(st.text(), inner), max_leaves=8
)


@given(DATA)
@example([1e16, 1e22, 5e-324, -0.0, 70.0, 2**70, "σ \U0001f6a2 \x00"])
@example({"file": "caf\udce9.csv"})
@example({"caf\udce9.csv": 1})
def test_it_is_ascii_and_reads_back_as_json_does(data):
    text = to_text(data)
    assert text.isascii()
    expected = repr(json.loads(json.dumps(data)))
    assert repr(from_text(text)) == repr(json.loads(text)) == expected
