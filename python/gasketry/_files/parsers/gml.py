"""GML: keys with values, each of which is a number, a string, or a list of more in brackets.

NetworkX's reader is not used. It takes 2e+01 for a 2 and a key "e", does not know igraph's Inf and
NaN, and refuses a parallel edge unless the file says "multigraph 1", which only NetworkX writes.
"""

import re
from collections.abc import Hashable, Iterator
from html.entities import name2codepoint
from typing import Any, NamedTuple

from gasketry._files.listing import UNWEIGHTED, GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.parsers.attributed import (
    ARROWHEADS,
    Attributes,
    Edge,
    Node,
    arrowheads,
    attribute,
    listing_of,
)
from gasketry._files.text import line_error, on_line
from gasketry._util.checks import show

_TOKEN = re.compile(r'\n|#.*|"[^"]*"?|[\[\]]|[^\s\[\]"#]+')
_KEY = re.compile(r"[A-Za-z_][0-9A-Za-z_]*")
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9A-Fa-f]{1,6})|(\w+));")
_NAMING_KEYS = ("id", "label", "source", "target")  # whose values may be words without quotes


class Token(NamedTuple):
    line: int
    text: str


class Pair(NamedTuple):
    line: int
    key: str
    value: Any  # a list holds more pairs


def _tokens(text: str) -> Iterator[Token]:
    """The words, strings and brackets."""
    line = 1
    for found in _TOKEN.finditer(text):
        if found[0][0] not in "\n#":
            yield Token(line, found[0])
        line += found[0].count("\n")


def is_gml(file: GraphFile) -> bool:
    """Whether the file opens a graph, after only keys with plain values, such as its Creator."""
    tokens = _tokens(file.head)
    for key, value in zip(tokens, tokens, strict=False):
        if value.text == "[":
            return key.text.lower() == "graph"
        if not _KEY.fullmatch(key.text):
            break
    return False


def _character(entity: re.Match[str]) -> str:
    decimal, hexadecimal, name = entity.groups()
    code = name2codepoint.get(name)
    if not name:
        code = int(decimal) if decimal else int(hexadecimal, 16)
    return entity[0] if code is None or code > 0x10FFFF else chr(code)


def _read_value(key: str, text: str) -> str | int | float:
    if text.startswith('"'):
        if len(text) == 1 or not text.endswith('"'):
            raise ValueError("a string is not closed; is the file cut off?")
        one_line = re.sub(r"\s*\n\s*", " ", text) if "\n" in text else text
        return _ENTITY.sub(_character, one_line[1:-1])
    if re.fullmatch(r"[-+]?[0-9]{1,1000}", text):
        return int(text)
    if key.lower() in _NAMING_KEYS and _KEY.fullmatch(text):
        return text
    return values.read_number(text, f"the value of {show(key)}, unless in quotes,")


def _read_pairs(file: GraphFile) -> list[Pair]:
    unclosed: list[list[Pair]] = [[]]  # the file itself, and the lists that are open in it
    tokens = _tokens(re.sub(r"\r\n?", "\n", file.text))
    for line, key in tokens:
        if key == "]" and len(unclosed) > 1:
            unclosed.pop()
            continue
        try:
            if (value := next(tokens, None)) is None:
                raise ValueError(f"{show(key)} has no value; is the file cut off?")
            if not _KEY.fullmatch(key):
                raise ValueError(f"a key must be a word, not {show(key)}")
            pair = Pair(line, key, [] if value.text == "[" else _read_value(key, value.text))
        except ValueError as error:
            raise line_error(file.path, line, str(error)) from None
        unclosed[-1].append(pair)
        if value.text == "[":
            unclosed.append(pair.value)
    if len(unclosed) > 1:
        raise ValueError(
            f"{file.path} is not valid GML: a list is not closed; is the file cut off?"
        )
    return unclosed[0]


def _lists(pairs: list[Pair], key: str) -> list[Pair]:
    return [pair for pair in pairs if pair.key.lower() == key and isinstance(pair.value, list)]


def _plain_values(parent: Pair) -> Attributes:
    """Where "NODE" is in capitals, so are its keys. Elsewhere "Label" is a user's own attribute."""
    spell = str if parent.key.islower() else str.lower
    return {spell(key): value for _, key, value in parent.value if not isinstance(value, list)}


def _graphics(parent: Pair) -> Attributes:
    found = (_plain_values(pair) for pair in _lists(parent.value, "graphics"))
    return {key.lower(): value for drawn in found for key, value in drawn.items()}


def _read_node(node: Pair, place: int) -> Node:
    attributes, drawn = _plain_values(node), _graphics(node)
    if "x" in drawn:
        attributes |= {"x": drawn["x"], "y": drawn.get("y")}
    name = attributes.get("id", f"node {place}")  # a node that has no edge needs no id
    return Node(node.line, name, attributes)


def _read_edge(file: GraphFile, edge: Pair, is_arc: bool, is_from_yed: bool) -> Edge:
    weights = [pair for pair in edge.value if pair.key.lower() == "weight"]
    is_repeated = len({pair.key for pair in weights}) < len(weights)
    if file.weighted and (is_repeated or _lists(weights, "weight")):
        problem = f"an edge has more than one weight; {UNWEIGHTED} ignores them"
        raise line_error(file.path, edge.line, problem)
    attributes, drawn = _plain_values(edge), _graphics(edge)
    if "arrow" in drawn:
        attributes[ARROWHEADS] = drawn["arrow"]
    elif is_from_yed:
        source, target = (drawn.get(key, "none") for key in ("sourcearrow", "targetarrow"))
        attributes[ARROWHEADS] = arrowheads(source != "none", target != "none")
    ends = attributes.pop("source", None), attributes.pop("target", None)
    attributes.pop("label", None)
    return Edge(edge.line, *ends, is_arc, attributes)


def _names(nodes: list[Node], is_from_graphviz: bool) -> list[Hashable]:
    """Graphviz has a "name" for every node, and a "label" only for those drawn with another."""
    labels = {node.attributes.get("label") for node in nodes} - {None}
    key = "name" if is_from_graphviz and len(labels) < len(nodes) else "label"
    names = [said.get(key, said.get("label", name)) for _, name, said in nodes]
    return [str(name) if isinstance(name, float) else name for name in names]


def read_gml(file: GraphFile) -> Listing:
    top = _read_pairs(file)
    graphs = _lists(top, "graph")
    if len(graphs) != 1:
        raise ValueError(f"{file.path} is not valid GML: it has {len(graphs):,} graphs, not one")
    graph, said = graphs[0].value, _plain_values(graphs[0])
    with on_line(file.path, graphs[0].line):
        is_directed = values.read_number(str(attribute(said, "directed") or 0), "directed") != 0
    is_from_yed = any(pair[1:] == ("Creator", "yFiles") for pair in top)
    edges = [_read_edge(file, edge, is_directed, is_from_yed) for edge in _lists(graph, "edge")]
    ends = {end for edge in edges for end in (edge.source, edge.target)}
    nodes = [_read_node(node, place) for place, node in enumerate(_lists(graph, "node"), 1)]
    # yEd's groups are only frames around other nodes.
    nodes = [node for node in nodes if node.id in ends or not node.attributes.get("isGroup")]
    return listing_of(file, nodes, edges, _names(nodes, is_from_graphviz=said.get("version") == 2))
