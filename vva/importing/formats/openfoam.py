"""OpenFOAM function-object output, whose vectors stand in brackets, rewritten as a plain table."""

import re

_VECTOR_ROW = re.compile(r"^[ \t]*[-+.\d][-+.\deE]*[ \t]+(?:[-+.\deE]+[ \t]+)*\(+[ \t]*[-+.\d]", re.MULTILINE)
_HEADING = re.compile(r"^#\s*Time\b.*$", re.MULTILINE)
_COMPONENTS = {3: ["x", "y", "z"], 6: ["xx", "xy", "xz", "yy", "yz", "zz"]}


def has_vectors(text: str) -> bool:
    return bool(re.match(r"\s*#", text) and _VECTOR_ROW.search(text, 0, 200_000))


def flattened(text: str) -> str:
    """The same lines without brackets, and with a name for each component, such as `forces_viscous_y`."""
    row = _VECTOR_ROW.search(text)
    assert row is not None
    line = text[row.start() :].partition("\n")[0]
    headings = _HEADING.findall(text, 0, row.start())
    names = _names(headings[-1].lstrip("# ") if headings else "Time", _fields(line))
    # Comments become empty lines, so that an error still gives the right line.
    rest = re.sub(r"^#.*$", "", text, flags=re.MULTILINE).translate(str.maketrans("()\t", "   "))
    return " ".join(names) + rest.lstrip(" ")


def _fields(line: str) -> list[list[int]]:
    """For each top-level field, the sizes of the vectors in it. A number is [1]."""
    fields = re.findall(r"\((?:\s*\([^()]*\))+\s*\)|\([^()]*\)|[^\s()]+", line)
    return [[len(vector.split()) for vector in re.findall(r"\(([^()]*)\)", field)] or [1] for field in fields]


def _names(heading: str, fields: list[list[int]]) -> list[str]:
    flat = re.sub(r"[(),]", " ", heading).split()
    if len(flat) == sum(map(sum, fields)):
        return flat
    groups = re.findall(r"([^\s(),]+)\s*(?:\(([^()]*)\))?", heading)
    if len(groups) != len(fields):
        groups = [(re.sub(r"\W+", "_", name.strip()), "") for name in heading.split("\t") if name.strip()]
    if len(groups) != len(fields):
        groups = [("Time", ""), *((f"field{index}", "") for index in range(1, len(fields)))]
    names = []
    for (name, inner), sizes in zip(groups, fields, strict=True):
        parts = inner.replace(",", " ").split()
        if len(sizes) == 1 or len(parts) != len(sizes):
            parts = [""] if len(sizes) == 1 else [str(index + 1) for index in range(len(sizes))]
        for part, size in zip(parts, sizes, strict=True):
            components = [""] if size == 1 else _COMPONENTS.get(size) or [str(index + 1) for index in range(size)]
            names += ["_".join(filter(None, (name, part, component))) for component in components]
    return names
