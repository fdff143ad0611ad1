"""The body of a table that holds nothing but numbers, read by a compiled parser.

Each parser refuses all that it does not read exactly as the next one would, and the last resort is to read row by row.
"""

import io
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from typing import Any

import numpy as np
import pyarrow
import pyarrow.csv

from vva.support.arrow import floats_of
from vva_analysis.motions.record import Floats

_ARROW_BLOCK = 2**22
# Small enough to stay in the processor's cache.
_JSON_BLOCK = 2**18
# It has no builds for Python 3.14 and later.
_HAS_SIMDJSON = find_spec("simdjson") is not None


def columns_of(text: str, start: int, separator: str, mark: str | None, width: int) -> list[Floats] | None:
    """Of the rows from `start` on, which end in a line feed. None if any needs a closer look."""
    try:
        if separator == " ":
            columns = list(np.loadtxt(io.StringIO(text[start:]), ndmin=2, comments=None).T) if mark != "," else []
        else:
            columns = _by_simdjson(text, start, separator, width) if _HAS_SIMDJSON and mark != "," else []
            columns = columns or _by_arrow(text, start, separator, mark, width)
    except ValueError:
        return None
    return columns if len(columns) == width else None


def _by_simdjson(text: str, start: int, separator: str, width: int) -> list[Floats]:
    """Plain numbers between commas are a JSON array, which simdjson reads in two thirds of Arrow's time."""
    import simdjson

    # A bracket or a decimal comma would be misread. The others only save a vain attempt.
    if any(text.find(sign, start) >= 0 for sign in '[,"nN' if sign != separator) or not text.endswith("\n"):
        return []
    parse: Callable[[bytearray], Any] = simdjson.Parser().parse
    blocks = []
    for block in _blocks(text, start):
        array = _as_json(block, separator, width)
        try:
            blocks.append(np.frombuffer(parse(array).as_buffer(of_type="d")).reshape(-1, width).T)
        except (ValueError, TypeError, RuntimeError):
            return []
    columns = np.empty((width, sum(block.shape[1] for block in blocks)))
    return list(np.concatenate(blocks, axis=1, out=columns))


def _as_json(block: str, separator: str, width: int) -> bytearray:
    """Empty, which is no JSON, unless every row is of this width."""
    array = bytearray(f"[{block}", "utf-8")
    signs = np.frombuffer(array, np.uint8)
    is_line_end = signs == ord("\n")
    cell_ends = np.flatnonzero(is_line_end | (signs == ord(separator)))
    row_ends = cell_ends[width - 1 :: width]
    if len(cell_ends) != width * np.count_nonzero(is_line_end) or not is_line_end[row_ends].all():
        return bytearray()
    signs[row_ends if separator == "," else cell_ends] = ord(",")
    signs[-1] = ord("]")
    return array


def _blocks(text: str, start: int) -> Iterator[str]:
    while start < len(text):
        end = text.index("\n", min(start + _JSON_BLOCK, len(text) - 1)) + 1
        yield text[start:end]
        start = end


def _by_arrow(text: str, start: int, separator: str, mark: str | None, width: int) -> list[Floats]:
    names = [str(position) for position in range(width)]
    # Arrow's own memory: one of its threads may let go of a Python object as Python exits, and abort it.
    content = memoryview(text.encode())[len(text[:start].encode()) :]
    copy = pyarrow.allocate_buffer(len(content))
    memoryview(copy).cast("B")[:] = content
    table = pyarrow.csv.read_csv(
        pyarrow.BufferReader(copy),
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=_ARROW_BLOCK),
        # Looking out for quotes costs a sixth of the time.
        pyarrow.csv.ParseOptions(delimiter=separator, quote_char='"' if text.find('"', start) >= 0 else False),
        pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(names, pyarrow.float64()), null_values=[], decimal_point=mark or "."
        ),
    )
    return [floats_of(column) for column in table.columns]
