"""GraphML.

NetworkX's reader is not used. It ignores the default of a key for all elements, needs each key to
have a name, merges parallel edges with one id, and cannot name a line.
"""

from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from gasketry._files.listing import GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.parsers.attributed import ARROWHEADS, Edge, Node, arrowheads, listing_of
from gasketry._files.parsers.xml_documents import Document, others, read_choice, read_document
from gasketry._files.text import warn
from gasketry._util.checks import show

_NUMERIC_TYPES = ("int", "integer", "long", "float", "double")
_EDGE_DEFAULTS = {"directed": True, "undirected": False}
_TRUTHS = {"true": True, "false": False, "1": True, "0": False}


class Key(NamedTuple):
    """The declaration of an attribute, which `data` elements refer to."""

    name: str
    is_numeric: bool
    owner: str  # the tag of the elements that may have it, or "all"
    default: Element | None


def _read_keys(document: Document) -> dict[str | None, Key]:
    return {
        key.get("id"): Key(
            name=key.get("attr.name", key.get("id", "")),
            is_numeric=key.get("attr.type", "").lower() in _NUMERIC_TYPES,
            owner=key.get("for", "all").lower(),
            default=key.find("default"),
        )
        for key in document.root.findall("key")
    }


def _read_drawing(data: Element) -> dict[str, Any]:
    """Where yEd draws a node and what it writes there, or where it gives an edge arrowheads."""
    if (geometry := data.find("*/geometry")) is not None:
        label = (data.findtext("*/nodelabel") or "").strip()
        return {"x": geometry.get("x"), "y": geometry.get("y")} | (
            {"label": label} if label else {}
        )
    if (arrows := data.find("*/arrows")) is not None:
        source, target = (arrows.get(end, "none") != "none" for end in ("source", "target"))
        return {ARROWHEADS: arrowheads(source, target)}
    return {}


class _Attributes:
    """Reads the attributes of nodes or of edges, as text, and checks the numbers among them."""

    def __init__(self, document: Document, tag: str, are_weighted: bool) -> None:
        self._document, self._are_weighted = document, are_weighted
        self._keys = _read_keys(document)
        self._defaults: dict[str, Any] = {}
        for key in self._keys.values():
            if key.default is not None and key.owner in (tag, "all"):
                with document.at(key.default):
                    self._defaults |= self._read_value(key, key.default)

    def _read_value(self, key: Key, element: Element) -> dict[str, Any]:
        if drawn := _read_drawing(element):
            return drawn
        text = (element.text or "").strip()
        if not text:
            return {}
        if self._are_weighted and key.name.lower() == "weight":
            return {"weight": values.read_weight(text)}
        if key.is_numeric:
            values.read_number(text, show(key.name))
        return {key.name: text}

    def of(self, element: Element) -> dict[str, Any]:
        attributes = self._defaults.copy()
        weight = element.get("weight") or element.findtext("weight", "")  # outside the standard
        if self._are_weighted and weight.strip():
            with self._document.at(element):
                attributes["weight"] = values.read_weight(weight)
        for data in element.findall("data"):
            with self._document.at(data):
                if data.get("key") not in self._keys:
                    raise ValueError(f"the key {show(data.get('key'))} is not declared")
                attributes |= self._read_value(self._keys[data.get("key")], data)
        return attributes


def _read_edges(document: Document, top: Element, weighted: bool) -> list[Edge]:
    """Those of the graph, and then of the graphs that are nested in it."""
    edges, default, data = [], False, _Attributes(document, "edge", weighted)
    for graph in top.iter("graph"):
        with document.at(graph):
            own = read_choice(graph, "edgedefault", _EDGE_DEFAULTS, default)
        default = own if graph is top else default
        for edge in graph.findall("edge"):
            with document.at(edge):
                name = "directed" if "directed" in edge.attrib else "isdirect"  # Graph Online's
                is_arc = read_choice(edge, name, _TRUTHS, own)
            attributes = others(graph, "edgedefault") | others(edge, "source", "target", name)
            ends = edge.get("source"), edge.get("target")
            edges.append(Edge(document.lines[edge], *ends, is_arc, attributes | data.of(edge)))
    return edges


def _read_nodes(document: Document, top: Element, edges: list[Edge]) -> list[Node]:
    """Without those that only hold a group of others."""
    ends = {end for edge in edges for end in (edge.source, edge.target)}
    nodes, data, has_warned = [], _Attributes(document, "node", are_weighted=False), False
    for node in top.iter("node"):
        if node.get("id") in ends or node.find("graph/node") is None:
            nodes.append(Node(document.lines[node], node.get("id"), data.of(node)))
        elif not has_warned and "yfiles.foldertype" not in node.attrib:  # yEd's are only frames
            has_warned = True
            message = "this node holds a graph and has no edge, so it is read as no vertex"
            warn(document.path, document.lines[node], message)
    return nodes


def read_graphml(file: GraphFile) -> Listing:
    document = read_document(file, "GraphML")
    top = document.only_graph()
    if top.find(".//hyperedge") is not None:
        raise ValueError(f"{file.path} has hyperedges, and an edge here has two ends")
    edges = _read_edges(document, top, file.weighted)
    return listing_of(file, _read_nodes(document, top, edges), edges)
