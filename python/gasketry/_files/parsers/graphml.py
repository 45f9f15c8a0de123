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
from gasketry._files.parsers.xml_documents import Document, read_choice, read_document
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
        geometry = element.find("*/geometry")  # where yEd draws a node
        if geometry is not None:
            return {"x": geometry.get("x"), "y": geometry.get("y")}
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
        for data in element.findall("data"):
            with self._document.at(data):
                if data.get("key") not in self._keys:
                    raise ValueError(f"the key {show(data.get('key'))} is not declared")
                attributes |= self._read_value(self._keys[data.get("key")], data)
        return attributes


def read_graphml(file: GraphFile) -> Listing:
    require("networkx", "reading GraphML")
    import networkx

    document = read_document(file, "GraphML")
    top = document.only_graph()
    nodes, edges = top.findall("node"), top.findall("edge")
    if top.find("hyperedge") is not None:
        raise ValueError(f"{file.path} has hyperedges, and an edge here has two ends")
    document.check_ids(nodes, edges)
    with document.at(top):
        default = read_choice(top, "edgedefault", _EDGE_DEFAULTS, False)
    are_arcs = []
    for edge in edges:
        with document.at(edge):
            are_arcs.append(read_choice(edge, "directed", _TRUTHS, default))

    graph: Any = networkx.MultiDiGraph() if any(are_arcs) else networkx.MultiGraph()
    of_nodes = _Attributes(document, "node", are_weighted=False)
    of_edges = _Attributes(document, "edge", file.weighted)
    graph.add_nodes_from((node.get("id"), of_nodes.of(node)) for node in nodes)
    graph.add_edges_from(  # an edge's key is its place in the file
        (edge.get("source"), edge.get("target"), place, of_edges.of(edge))
        for place, edge in enumerate(edges)
    )
    _, two_way = values.as_direction([are_arcs[place] for _, _, place in graph.edges])
    return listing_of(file, graph)._replace(two_way=two_way)
