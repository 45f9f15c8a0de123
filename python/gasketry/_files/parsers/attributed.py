"""Graphs whose nodes and edges have attributes, as in GraphML, GEXF and GML.

Their parsers only collect the attributes. What those mean is decided here, for all three.
"""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple, TypeAlias

from gasketry._files.listing import DIRECTED, UNDIRECTED, UNWEIGHTED, GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.text import line_error, on_line, warn
from gasketry._util.checks import show

Attributes: TypeAlias = dict[str, Any]

# Under this name a parser says which ends of an edge are drawn with an arrowhead, in GML's words.
ARROWHEADS = "arrowheads"
_DRAWN = {
    "none": "no arrowhead",
    "first": "an arrowhead at its source",
    "last": "an arrowhead",
    "both": "two arrowheads",
}


class Node(NamedTuple):
    line: int
    id: Hashable
    attributes: Attributes


class Edge(NamedTuple):
    line: int
    source: Hashable
    target: Hashable
    is_arc: bool
    attributes: Attributes  # without those that gave the fields above


def arrowheads(at_source: bool, at_target: bool) -> str:
    return (("none", "last"), ("first", "both"))[at_source][at_target]


def attribute(attributes: Mapping[str, Any], name: str) -> Any:
    """The value under this lower-case name, or else under the name in another letter case."""
    if name in attributes:
        return attributes[name]
    return next((value for key, value in attributes.items() if key.lower() == name), None)


def _check_ids(file: GraphFile, nodes: list[Node], edges: list[Edge]) -> None:
    ids: set[Hashable] = set()
    for line, name, _ in nodes:
        if name is None or name in ids:
            problem = f"each node needs an id of its own, and this has {show(name)}"
            raise line_error(file.path, line, problem)
        ids.add(name)
    for edge in edges:
        for end, name in (("source", edge.source), ("target", edge.target)):
            if name not in ids:
                raise line_error(
                    file.path, edge.line, f"this edge's {end}, {show(name)}, is no node"
                )


def _in_networkx_order(index: Mapping[Hashable, int], edges: list[Edge]) -> list[Edge]:
    """By the earlier end, and with parallel edges together, as a NetworkX multigraph lists them.

    This fixes the order of a vertex's neighbours, on which rotors depend.
    """
    is_directed = any(edge.is_arc for edge in edges)
    first_places: dict[tuple[int, int], int] = {}

    def key(edge: Edge) -> tuple[int, int]:
        v, w = index[edge.source], index[edge.target]
        pair = (v, w) if is_directed or v < w else (w, v)
        return pair[0], first_places.setdefault(pair, len(first_places))

    return sorted(edges, key=key)


def _weight(file: GraphFile, edge: Edge) -> float:
    weight = attribute(edge.attributes, "weight")
    if weight is None or weight == "":
        return 1
    with on_line(file.path, edge.line):
        return values.read_weight(str(weight))


def _could_be_weight(name: str, word: str) -> bool:
    has_such_a_name = name in (*values.WEIGHT_NAMES, "cardinal") or "weight" in name
    return has_such_a_name and values.is_plain_number(word) and float(word) != 1


def _disagrees(name: str, word: str, is_arc: bool) -> bool:
    if name == ARROWHEADS:
        return word != "last" if is_arc else word in ("first", "last")
    meanings = values.directions_under(name)
    if word in meanings:
        return meanings[word] != is_arc
    return not is_arc and values.could_be_direction(name, word)


def _warn_of_unused(file: GraphFile, edges: list[Edge]) -> None:
    """Of the first attribute that could be a weight, and the first that tells another direction."""
    seeks_weight, seeks_direction = file.weighted, file.directed is None
    for line, _, _, is_arc, attributes in edges:
        words = {name.lower(): str(value).strip().lower() for name, value in attributes.items()}
        for name, word in words.items():
            if seeks_weight and not words.get("weight") and _could_be_weight(name, word):
                seeks_weight = False
                problem = f"the edges' attribute {show(name)} is ignored, but could be a weight"
                advice = f"rename it 'weight' to count it, or pass {UNWEIGHTED}"
                warn(file.path, line, f"{problem}; {advice}")
            if seeks_direction and name != "weight" and _disagrees(name, word, is_arc):
                seeks_direction = False
                problem = f"its own {show(name)}, {show(word)}, is ignored"
                if name == ARROWHEADS:
                    problem = f"it is drawn with {_DRAWN.get(word, 'other arrowheads')}"
                problem = f"this edge is read as {'' if is_arc else 'un'}directed, but {problem}"
                advice = f"{UNDIRECTED} reads each as an edge, and {DIRECTED} as an arc"
                warn(file.path, line, f"{problem}; {advice}")


def listing_of(
    file: GraphFile, nodes: list[Node], edges: list[Edge], names: list[Hashable] | None = None
) -> Listing:
    """The graph, with its vertices labelled by `names` or else by their ids."""
    _check_ids(file, nodes, edges)
    index = {node.id: v for v, node in enumerate(nodes)}
    for node, name in zip(nodes, index if names is None else names, strict=True):
        if isinstance(name, str) and not (name.isascii() and name.isalnum()):
            with on_line(file.path, node.line):
                values.as_label(name)  # for the line of an error
    labels = values.distinct_labels(index if names is None else names, index)
    listed = _in_networkx_order(index, edges)
    directed, two_way = values.as_direction([edge.is_arc for edge in listed])
    ends = values.as_ends([(index[edge.source], index[edge.target]) for edge in listed])
    weights = [_weight(file, edge) for edge in listed] if file.weighted else None
    _warn_of_unused(file, edges)
    said = [node.attributes for node in nodes]
    other_names = [attribute(node, "name") or attribute(node, "label") for node in said]
    return Listing(
        labels,
        ends,
        weights,
        directed,
        positions=values.as_positions(
            (attribute(node, "x"), attribute(node, "y")) for node in said
        ),
        two_way=two_way,
        aliases=values.aliases_of(labels, other_names),
    )
