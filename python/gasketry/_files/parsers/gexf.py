"""GEXF, as Gephi writes it.

NetworkX's reader is not used. It knows only some versions, refuses a graph with both edges and
arcs, merges parallel edges with one id, and cannot name a line.
"""

from xml.etree.ElementTree import Element

from gasketry._files.listing import UNWEIGHTED, GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.parsers.attributed import Attributes, Edge, Node, listing_of
from gasketry._files.parsers.xml_documents import Document, others, read_choice, read_document
from gasketry._files.text import warn

_IS_ARC = values.DIRECTIONS | {"mixed": False}


class _Declarations:
    """The names and the defaults of the attributes of nodes, or of edges."""

    def __init__(self, graph: Element, tag: str) -> None:
        self._names: dict[str | None, str] = {"weight": "weight"}  # which Gephi uses undeclared
        self._defaults: Attributes = {}
        for group in graph.findall("attributes"):
            if group.get("class", "").lower() == tag:
                for declared in group.findall("attribute"):
                    name = self._names[declared.get("id")] = declared.get("title", "").lower()
                    if (default := declared.findtext("default")) is not None:
                        self._defaults[name] = default

    def of(self, element: Element, needs_one_weight: bool = False) -> Attributes:
        given = [
            (self._names.get(value.get("for"), value.get("for", "")), value.get("value", ""))
            for value in element.iterfind("attvalues/attvalue")
        ]
        if needs_one_weight and len({text for name, text in given if name == "weight"}) > 1:
            raise ValueError(f"this edge's weight changes with time; {UNWEIGHTED} ignores it")
        return self._defaults | dict(given)


def _read_node(document: Document, node: Element, declared: _Declarations) -> Node:
    attributes = declared.of(node) | {"label": node.get("label")}
    if (position := node.find("position")) is not None:
        with document.at(position):
            for axis in "xy":
                attributes[axis] = values.read_number(
                    position.get(axis, ""), f"a position's {axis}"
                )
    return Node(document.lines[node], node.get("id"), attributes)


def read_gexf(file: GraphFile) -> Listing:
    document = read_document(file, "GEXF")
    graph = document.only_graph()
    with document.at(graph):
        default = read_choice(graph, "defaultedgetype", _IS_ARC, False)
    of_nodes, of_edges = _Declarations(graph, "node"), _Declarations(graph, "edge")
    nodes = [_read_node(document, node, of_nodes) for node in graph.iter("node")]
    edges = []
    for edge in graph.iter("edge"):
        with document.at(edge):
            is_arc = read_choice(edge, "type", _IS_ARC, default)
            attributes = others(graph, "defaultedgetype") | of_edges.of(edge, file.weighted)
        attributes |= others(edge, "source", "target", "type", "label")
        ends = edge.get("source"), edge.get("target")
        edges.append(Edge(document.lines[edge], *ends, is_arc, attributes))
    found = listing_of(file, nodes, edges)
    if graph.get("mode", "").lower() == "dynamic":
        message = "the graph changes with time, and is read with all the edges that it ever has"
        warn(file.path, document.lines[graph], message)
    return found
