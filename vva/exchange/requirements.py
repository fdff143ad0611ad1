"""The flow-down to and from ReqIF.

An object's depth in the specification says what it is: SIU, HLR, DFR or criterion.
"""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import lxml.html

from vva import __version__
from vva.exchange.workbook import Data
from vva.project.fields import Location
from vva.project.yaml_file import YamlFile, parse_yaml, yaml_text
from vva.support.decoding import read_text
from vva.support.digests import fingerprint_of
from vva.support.errors import VvaError
from vva.support.files import require_file
from vva.support.words import plain_name

_LEVELS = ("SIU", "HLR", "DFR", "AC")
_CHILDREN = ("requirements", "details", "criterion", "")
_ATTRIBUTES = ("ReqIF.ForeignID", "ReqIF.Text", "Level", "Metric", "Check", "Settings")
_ID, _TEXT, _LEVEL, _METRIC, _CHECK, _SETTINGS = _ATTRIBUTES
# An XML attribute loses its line breaks unless they are written as references, which the library does not do.
_BREAKS = {"\n": "\ufdd0", "\r": "\ufdd1", "\t": "\ufdd2"}
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufdd0-\ufdd2\ufffe\uffff]")


def require_reqif() -> None:
    try:
        import reqif  # noqa: F401
    except ImportError:
        raise VvaError("", "ReqIF needs the extra 'reqif'", "in a clone, run: pip install '.[reqif]'") from None


def reqif_bytes(data: Data, at: str) -> bytes:
    require_reqif()
    from reqif.models.reqif_core_content import ReqIFCoreContent
    from reqif.models.reqif_data_type import ReqIFDataTypeDefinitionString
    from reqif.models.reqif_namespace_info import ReqIFNamespaceInfo
    from reqif.models.reqif_req_if_content import ReqIFReqIFContent
    from reqif.models.reqif_reqif_header import ReqIFReqIFHeader
    from reqif.models.reqif_spec_hierarchy import ReqIFSpecHierarchy
    from reqif.models.reqif_spec_object import ReqIFSpecObject, SpecObjectAttribute
    from reqif.models.reqif_spec_object_type import ReqIFSpecObjectType, SpecAttributeDefinition
    from reqif.models.reqif_specification import ReqIFSpecification
    from reqif.models.reqif_specification_type import ReqIFSpecificationType
    from reqif.models.reqif_types import SpecObjectAttributeType
    from reqif.object_lookup import ReqIFObjectLookup
    from reqif.reqif_bundle import ReqIFBundle
    from reqif.unparser import ReqIFUnparser

    string, objects, places = SpecObjectAttributeType.STRING, [], Counter[str]()
    written = _written(data)

    def branch(node: Data, level: int) -> Any:
        # Steady from one export to the next, so that a requirements tool updates its objects.
        name, node = f"vva-{fingerprint_of(node['id'])[:24]}", written[level, node["id"]]
        texts = {key: _writable(node["id"], text) for key, text in _attributes(node, level).items() if text}
        values = [SpecObjectAttribute(string, f"vva-{key}", text) for key, text in texts.items()]
        # What serves several uses is one object, with a place under each.
        if not (again := places[name]):
            objects.append(ReqIFSpecObject(name, values, "vva-requirement", last_change=at))
        places[name] += 1
        children = [branch(child, level + 1) for child in _children(node, level)] or None
        place = {"identifier": f"{name}-place{again or ''}", "spec_object": name, "level": level + 1}
        return ReqIFSpecHierarchy(**place, children=children, last_change=at, is_self_closed=False)

    def named(long_name: str) -> dict[str, str]:
        return {"long_name": long_name, "last_change": at}

    definitions = [SpecAttributeDefinition(string, f"vva-{key}", "vva-text", **named(key)) for key in _ATTRIBUTES]
    tree = [branch(use, 0) for use in data.get("intended_uses", [])]
    text_type = ReqIFDataTypeDefinitionString("vva-text", **named("Text"), max_length="1000000")
    object_type = ReqIFSpecObjectType("vva-requirement", **named("Requirement"), attribute_definitions=definitions)
    tree_type = ReqIFSpecificationType("vva-specification", **named("Specification"))
    flow_down = ReqIFSpecification(
        "vva-flow-down", **named("Flow-down"), specification_type="vva-specification", children=tree
    )
    content = ReqIFCoreContent(ReqIFReqIFContent([text_type], [object_type, tree_type], objects, [], [flow_down]))
    tool = f"vva {__version__}"
    header = ReqIFReqIFHeader("vva-header", None, at, data["based_on"], tool, "1.0", tool, "Requirements flow-down")
    bundle = ReqIFBundle(ReqIFNamespaceInfo.create_default(), header, content, False, ReqIFObjectLookup.empty(), [])
    references = {ord(mark): f"&#{ord(character)};" for character, mark in _BREAKS.items()}
    return str(ReqIFUnparser.unparse(bundle)).translate(references).encode()


def read_reqif(path: Path, current: Data) -> YamlFile:
    """It replaces the flow-down of the `current` definition. What an object leaves unsaid is kept, by its id."""
    require_reqif()
    from reqif.parser import ReqIFParser

    require_file(path, limit_mb=50)
    text = re.sub(r"^\s*<\?xml[^>]*\?>", '<?xml version="1.0" encoding="UTF-8"?>', read_text(path).text)
    try:
        bundle = ReqIFParser.parse_from_string(text)
        content = bundle.core_content.req_if_content
        definitions = (d for kind in content.spec_types for d in getattr(kind, "attribute_definitions", None) or ())
        names = {definition.identifier: plain_name(definition.long_name or "") for definition in definitions}
        objects = {item.identifier: item for item in content.spec_objects}
        roots = [place for specification in content.specifications for place in specification.children or ()]
    except Exception as error:
        # The library reports a file that it cannot follow with whatever error it happens to meet.
        why = f"this is no ReqIF file that can be read ({error})"
        raise VvaError(path, why, "export it again as .reqif, unzipped") from None
    if not roots:
        hint = "export the module together with its hierarchy"
        raise VvaError(path, "it holds no specification with requirements", hint)
    file = YamlFile(path, dict(current), whole=str(path))
    held = _written(current)

    def node(place: Any, level: int, location: Location) -> Data:
        item = objects.get(place.spec_object)
        if item is None:
            why = f"the specification names an object '{place.spec_object}' that is missing"
            raise VvaError(path, why, "export it again")
        values = {names.get(attribute.definition_ref, ""): _text_of(attribute) for attribute in item.attributes}
        name = values.get(plain_name(_ID)) or values.get("id") or item.long_name or item.identifier
        where = file.places[location] = f"{path}, object {name}"
        stated, children = values.get("level"), place.children or []
        if stated in _LEVELS and stated != _LEVELS[level]:
            why = f"it is marked {stated}, but stands where a {_LEVELS[level]} should"
            raise VvaError(where, why, "move it, or correct its Level")
        if len(children) > (len(children), len(children), 1, 0)[level]:
            hint = "the levels are SIU, HLR, DFR, and one criterion under each DFR"
            raise VvaError(where, "too much stands under it", hint)
        entry = _node(held.get((level, name), {}), values, level, where, set(names.values())) | {"id": name}
        key = _CHILDREN[level]
        if children and level == 2:
            entry[key] = node(children[0], level + 1, (*location, key))
        elif children:
            entry[key] = [node(child, level + 1, (*location, key, n)) for n, child in enumerate(children)]
        return entry

    file.data["intended_uses"] = [node(place, 0, ("intended_uses", index)) for index, place in enumerate(roots)]
    mark = bundle.req_if_header and bundle.req_if_header.repository_id
    file.data["based_on"] = mark if isinstance(mark, str) else ""
    return file


def _keys(level: int) -> dict[str, str]:
    return {_TEXT: "text" if level else "statement"} | {2: {_METRIC: "metric"}, 3: {_CHECK: "check"}}.get(level, {})


def _attributes(node: Data, level: int) -> dict[str, str]:
    rest = {key: value for key, value in node.items() if key not in ("id", _CHILDREN[level], *_keys(level).values())}
    texts = {attribute: node.get(key, "") for attribute, key in _keys(level).items()}
    return {_ID: node["id"], _LEVEL: _LEVELS[level], **texts, _SETTINGS: yaml_text(rest).rstrip("\n") if rest else ""}


def _node(held: Data, values: dict[str, str], level: int, where: str, declared: set[str]) -> Data:
    found = {key: value for key, value in held.items() if key != _CHILDREN[level]}
    if plain_name(_SETTINGS) in declared:
        settings = parse_yaml(values.get(plain_name(_SETTINGS), ""), where) or {}
        if not isinstance(settings, dict):
            raise VvaError(where, "its Settings are not settings", "write one 'key: value' to a line")
        found = {key: value for key, value in found.items() if key in _keys(level).values()} | settings
    heading = values.get("reqif.chaptername") or values.get("reqif.name")
    for attribute, key in _keys(level).items():
        if plain_name(attribute) in declared or (attribute == _TEXT and heading):
            found[key] = values.get(plain_name(attribute)) or (heading if attribute == _TEXT else None)
    return found


def _written(data: Data) -> dict[tuple[int, str], Data]:
    """By level and id. Of what serves several uses, the place where it is written out."""
    return dict(sorted(_nodes(data.get("intended_uses", []), 0), key=lambda pair: len(pair[1])))


def _nodes(nodes: list[Data], level: int) -> Iterator[tuple[tuple[int, str], Data]]:
    for node in nodes:
        yield (level, node["id"]), node
        yield from _nodes(_children(node, level), level + 1)


def _children(node: Data, level: int) -> list[Data]:
    inner = node.get(_CHILDREN[level]) or []
    return [inner] if isinstance(inner, dict) else inner


def _text_of(attribute: Any) -> str:
    if not attribute.value_stripped_xhtml:
        return attribute.value if isinstance(attribute.value, str) else ""
    xhtml = " ".join(attribute.value_stripped_xhtml.split())
    broken = re.sub(r"<br\s*/?>|</(p|li|div)>", lambda found: f"{found[0]}\n", xhtml)
    text = lxml.html.fragment_fromstring(broken, create_parent=True).text_content()
    return "\n".join(line.strip() for line in text.strip().splitlines())


def _writable(name: str, text: str) -> str:
    if _UNWRITABLE.search(text):
        raise VvaError(name, "its text holds a control character, which ReqIF cannot", "remove it")
    return text.translate(str.maketrans(_BREAKS))
