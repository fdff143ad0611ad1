"""YAML as plain text values with their line numbers.

YAML's own typing would turn version 1.10 into 1.1 and condition 010 into 10, so no scalar is interpreted here.
"""

import io
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode
from ruamel.yaml.representer import RoundTripRepresenter

from vva.project.fields import Location
from vva.support.decoding import read_text
from vva.support.errors import VvaError
from vva.support.files import require_file
from vva.support.words import plain_name, printable

LIMIT_MB = 10
DEPTH_LIMIT = 30
VALUE_LIMIT = 500_000
# Indentation and keys, where text pasted from a web page or e-mail brings no-break spaces.
_STRUCTURE = re.compile(r"^[ \xa0-]*(\w+\xa0?:\xa0)?", re.MULTILINE)


@dataclass
class YamlFile:
    """Plain data with the place of each value. A workbook or a form gives `places`, and `whole` for the rest."""

    path: Path
    data: Any = None
    warnings: list[str] = field(default_factory=list)
    places: dict[Location, str] = field(default_factory=dict)
    whole: str = ""

    def where(self, location: Location) -> str:
        """Of this place, or of the nearest thing around it."""
        while location and location not in self.places:
            location = location[:-1]
        return self.places.get(location, self.whole or f"{self.path}, line 1")


def read_yaml(path: Path) -> YamlFile:
    require_file(path, limit_mb=LIMIT_MB)
    decoded = read_text(path)
    warnings = [f"{decoded.note}; check its accents and symbols"] if decoded.note else []
    return _parsed(decoded.text, YamlFile(path, warnings=warnings))


def parse_yaml(text: str, place: str) -> Any:
    """Of a piece of YAML inside another kind of file."""
    return _parsed(text, YamlFile(Path(place))).data


def _parsed(text: str, file: YamlFile) -> YamlFile:
    parser = YAML(typ="safe", pure=True)
    parser.max_depth = DEPTH_LIMIT
    try:
        root = parser.compose(_STRUCTURE.sub(lambda found: found[0].replace("\xa0", " "), text))
    except YAMLError as error:
        raise _syntax_error(file.path, text, error) from None
    if root is not None:
        _expanded_size(root, {}, 0, file.path)
        file.data = _plain(root, (), file)
    return file


def yaml_text(data: object) -> str:
    writer = YAML()
    writer.Representer = _Representer
    # Folding long lines can lose their spaces.
    writer.width = 2**30
    writer.indent(mapping=2, sequence=4, offset=2)
    text = io.StringIO()
    writer.dump(data, text)
    return text.getvalue()


def _expanded_size(node: Node, sizes: dict[int, int], depth: int, path: Path) -> int:
    """Count values with aliases expanded, without expanding them."""
    where = f"{path}, line {node.start_mark.line + 1}"
    if depth > DEPTH_LIMIT:
        raise VvaError(where, f"nested more than {DEPTH_LIMIT} deep", "check for an alias that contains itself")
    if isinstance(node, ScalarNode):
        return 1 + len(node.value) // 100
    if id(node) not in sizes:
        children = [value for _, value in node.value] if isinstance(node, MappingNode) else node.value
        sizes[id(node)] = 1 + sum(_expanded_size(child, sizes, depth + 1, path) for child in children)
    if sizes[id(node)] > VALUE_LIMIT:
        raise VvaError(where, f"more than {VALUE_LIMIT:,} values once aliases are expanded", "use fewer aliases")
    return sizes[id(node)]


def _plain(node: Node, location: Location, file: YamlFile) -> Any:
    file.places.setdefault(location, f"{file.path}, line {node.start_mark.line + 1}")
    if isinstance(node, ScalarNode):
        return None if str(node.tag).endswith(":null") else node.value
    if not isinstance(node, MappingNode):
        return [_plain(child, (*location, index), file) for index, child in enumerate(node.value)]
    stated: dict[str, Any] = {}
    merged: dict[str, Any] = {}
    for key_node, value_node in node.value:
        where = f"{file.path}, line {key_node.start_mark.line + 1}"
        if not isinstance(key_node, ScalarNode):
            raise VvaError(where, "a key must be a word", "put text with braces in quotes")
        key = plain_name(key_node.value)
        if key == "<<":
            for source in [value_node] if isinstance(value_node, MappingNode | ScalarNode) else value_node.value:
                if not isinstance(source, MappingNode):
                    raise VvaError(where, "only a block of keys can be merged", "remove '<<'")
                merged = _plain(source, location, file) | merged
        elif key in stated:
            raise VvaError(where, f"'{key}' is given twice", "keep one of the two")
        else:
            file.places[(*location, key)] = where
            stated[key] = _plain(value_node, (*location, key), file)
    return merged | stated


def _syntax_error(path: Path, text: str, error: YAMLError) -> VvaError:
    hint = "check the indentation, and put quotes round text that holds a colon or starts with a bracket"
    if isinstance(error, MarkedYAMLError) and error.problem_mark is not None:
        line, why = error.problem_mark.line + 1, str(error.problem)
        if error.context_mark is not None and error.context_mark.line + 1 != line:
            why += f" ({error.context} from line {error.context_mark.line + 1})"
    else:
        line, why = text.count("\n", 0, getattr(error, "position", 0)) + 1, str(error).splitlines()[0]
    if "\\t" in why:
        why, hint = "a tab is used for indentation", "indent with spaces"
    elif "depth" in why:
        why, hint = f"nested more than {DEPTH_LIMIT} deep", "check for brackets that are not closed"
    return VvaError(f"{path}, line {line}", f"not valid YAML: {why}", hint)


class _Representer(RoundTripRepresenter):
    def ignore_aliases(self, data: object) -> bool:
        return True

    def represent_text(self, text: str) -> Any:
        unusual = printable(text) != text or any(character in text for character in "\u2028\u2029\ufeff")
        style = '"' if unusual else "|" if "\n" in text else None
        return self.represent_scalar("tag:yaml.org,2002:str", text, style=style)


_Representer.add_representer(str, _Representer.represent_text)
