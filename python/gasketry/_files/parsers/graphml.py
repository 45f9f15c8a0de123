"""GraphML.

The elements are read from the parsed tree, and not by NetworkX's reader. That one ignores the
default of a key for all elements, needs each key to have a name, merges parallel edges with one id,
and cannot name a line. The graph is still gathered in NetworkX's, whose order of edges it keeps.
"""

from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from gasketry._files.listing import GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.parsers.from_networkx import listing_of
from gasketry._files.parsers.unused import ARROWHEADS, Edge, arrowheads, warn_of_unused
from gasketry._files.parsers.xml_documents import Document, read_choice, read_document
from gasketry._files.text import warn
from gasketry._util.checks import show
from gasketry._util.extras import require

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


def _vertices(document: Document, top: Element, edges: list[Element]) -> list[Element]:
    """The nodes, without those that only hold a group of others."""
    ends = {edge.get(end) for edge in edges for end in ("source", "target")}
    nodes = list(top.iter("node"))
    document.check_ids(nodes, edges)
    groups = [node for node in nodes if node.find("graph/node") is not None]
    unjoined = [group for group in groups if group.get("id") not in ends]
    for group in unjoined:
        if "yfiles.foldertype" not in group.attrib:  # yEd's are known to be only frames
            message = "this node holds a graph and has no edge, so it is read as no vertex"
            warn(document.path, document.lines[group], message)
            break
    left_out = set(unjoined)
    return [node for node in nodes if node not in left_out]


def _are_arcs(document: Document, top: Element) -> dict[Element, bool]:
    """For each edge of the graph, and then of those that are nested in it."""
    are_arcs, default = {}, False
    for graph in top.iter("graph"):
        with document.at(graph):
            own = read_choice(graph, "edgedefault", _EDGE_DEFAULTS, default)
        default = own if graph is top else default
        for edge in graph.findall("edge"):
            with document.at(edge):
                name = "directed" if "directed" in edge.attrib else "isdirect"  # Graph Online's
                are_arcs[edge] = read_choice(edge, name, _TRUTHS, own)
    return are_arcs


def _all_that_is_said(top: Element, edge: Element, data: dict[str, Any]) -> dict[str, Any]:
    """With what stands where GraphML has no place for it."""
    said = top.attrib | edge.attrib | data
    for name in ("id", "source", "target", "edgedefault", "isdirect"):
        said.pop(name, None)
    return said


def read_graphml(file: GraphFile) -> Listing:
    require("networkx", "reading GraphML")
    import networkx

    document = read_document(file, "GraphML")
    top = document.only_graph()
    if top.find(".//hyperedge") is not None:
        raise ValueError(f"{file.path} has hyperedges, and an edge here has two ends")
    is_arc = _are_arcs(document, top)
    edges = list(is_arc)
    nodes = _vertices(document, top, edges)
    of_nodes = _Attributes(document, "node", are_weighted=False)
    of_edges = _Attributes(document, "edge", file.weighted)
    data = [of_edges.of(edge) for edge in edges]

    graph: Any = networkx.MultiDiGraph() if any(is_arc.values()) else networkx.MultiGraph()
    graph.add_nodes_from((node.get("id"), of_nodes.of(node)) for node in nodes)
    graph.add_edges_from(  # an edge's key is its place in the list
        (edge.get("source"), edge.get("target"), place, data[place])
        for place, edge in enumerate(edges)
    )
    _, two_way = values.as_direction([is_arc[edges[place]] for _, _, place in graph.edges])
    found = listing_of(file, graph)._replace(two_way=two_way)
    warn_of_unused(
        file,
        (
            Edge(document.lines[edge], is_arc[edge], _all_that_is_said(top, edge, own))
            for edge, own in zip(edges, data, strict=True)
        ),
    )
    return found
