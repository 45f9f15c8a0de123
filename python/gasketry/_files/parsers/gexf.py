"""GEXF, as Gephi writes it. The tree is checked and simplified, and then NetworkX reads it.

Left to itself, NetworkX knows only some versions, refuses a graph with both edges and arcs, merges
parallel edges with one id, and cannot name a line.
"""

import io
from xml.etree.ElementTree import Element, tostring

from gasketry._files.listing import GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.parsers.from_networkx import listing_of, parsed
from gasketry._files.parsers.unused import Edge, warn_of_unused
from gasketry._files.parsers.xml_documents import Document, read_choice, read_document
from gasketry._files.text import warn
from gasketry._util.extras import require

_NAMESPACE = "http://www.gexf.net/1.2draft"  # which every version of NetworkX reads
_IS_ARC = {"directed": True, "undirected": False, "mutual": False, "mixed": False}
_USED_ATTRIBUTES = ("weight", "name", "x", "y")
_ARC = "arc"  # the label that carries an edge's direction through NetworkX


def _keep_only(element: Element, attributes: tuple[str, ...], children: tuple[str, ...]) -> None:
    element.attrib = {name: element.attrib[name] for name in attributes if name in element.attrib}
    element[:] = [child for child in element if child.tag in children]


def _declare_as_text(graph: Element, tag: str) -> dict[str | None, str]:
    """Declare the attributes of these elements as text that never changes, and give their names."""
    names: dict[str | None, str] = {"weight": "weight"}  # which Gephi uses undeclared
    for group in graph.findall("attributes"):
        if group.get("class", "").lower() == tag:
            group.attrib = {"class": tag}
            for attribute in group.findall("attribute"):
                names[attribute.get("id")] = attribute.get("title", "").lower()
                attribute.attrib |= {"type": "string", "title": names[attribute.get("id")]}
    return names


def _drop_unused_values(element: Element, names: dict[str | None, str]) -> None:
    for group in element.findall("attvalues"):
        group[:] = [value for value in group if names.get(value.get("for")) in _USED_ATTRIBUTES]


def _all_that_is_said(
    graph: Element, edge: Element, names: dict[str | None, str]
) -> dict[str, str]:
    said = graph.attrib | edge.attrib
    for name in ("id", "label", "source", "target", "defaultedgetype"):
        said.pop(name, None)
    for value in edge.iterfind("attvalues/attvalue"):
        said[names.get(value.get("for"), value.get("for", ""))] = value.get("value", "")
    return said


def _simplify_node(document: Document, node: Element) -> None:
    _keep_only(node, ("id", "label"), ("attvalues", "position", "nodes"))
    for position in node.findall("position"):
        with document.at(position):
            for axis in "xy":
                values.read_number(position.get(axis, ""), f"a position's {axis}")
        _keep_only(position, ("x", "y"), ())
        position.tag = "viz:position"


def _check_weight(document: Document, edge: Element, names: dict[str | None, str]) -> None:
    given = edge.iterfind("attvalues/attvalue")
    texts = [value.get("value", "") for value in given if names[value.get("for")] == "weight"]
    with document.at(edge):
        if len(set(texts)) > 1:
            raise ValueError("this edge's weight changes with time; export one moment of the graph")
        for text in [edge.attrib["weight"]] if "weight" in edge.attrib else texts:
            values.read_weight(text)


def _simplify(file: GraphFile, document: Document) -> None:
    graph = document.only_graph()
    nodes, edges = list(graph.iter("node")), list(graph.iter("edge"))
    document.check_ids(nodes, edges)
    if graph.get("mode", "").lower() == "dynamic":
        message = "the graph changes with time, and is read with all the edges that it ever has"
        warn(file.path, document.lines[graph], message)
    with document.at(graph):
        default = read_choice(graph, "defaultedgetype", _IS_ARC, False)

    names = _declare_as_text(graph, "node")
    for node in nodes:
        _drop_unused_values(node, names)
        _simplify_node(document, node)
    names, as_written = _declare_as_text(graph, "edge"), []
    for edge in edges:
        with document.at(edge):
            is_arc = read_choice(edge, "type", _IS_ARC, default)
        as_written.append(Edge(document.lines[edge], is_arc, _all_that_is_said(graph, edge, names)))
        _drop_unused_values(edge, names)
        _keep_only(edge, ("source", "target", "weight"), ("attvalues",))
        edge.set("label", _ARC if is_arc else "")
        if file.weighted:
            _check_weight(document, edge, names)
        else:
            edge.attrib.pop("weight", None)
    warn_of_unused(file, as_written)

    # NetworkX reads only the first list of nodes, and the first of edges.
    all_nodes, all_edges = Element("nodes"), Element("edges")
    all_nodes.extend(nodes)
    all_edges.extend(edges)
    for node in nodes:
        node[:] = [child for child in node if child.tag != "nodes"]
    graph[:] = [*graph.findall("attributes"), all_nodes, all_edges]
    has_arcs = any(edge.get("label") == _ARC for edge in edges)
    graph.attrib = {"defaultedgetype": "directed" if has_arcs else "undirected"}
    document.root[:] = [graph]
    document.root.attrib = {"xmlns": _NAMESPACE, "xmlns:viz": f"{_NAMESPACE}/viz"}


def read_gexf(file: GraphFile) -> Listing:
    require("networkx", "reading GEXF")
    import networkx

    document = read_document(file, "GEXF")
    _simplify(file, document)
    graph = parsed(file, "GEXF", lambda: networkx.read_gexf(io.BytesIO(tostring(document.root))))
    for kind, elements in (("node", graph.nodes), ("edge", graph.edges)):
        defaults = graph.graph.get(f"{kind}_default", {})  # which NetworkX leaves to its caller
        for *_, attributes in elements(data=True):
            attributes.update(defaults | attributes)
    edges = graph.edges(data=True)
    _, two_way = values.as_direction([edge[2].get("label") == _ARC for edge in edges])
    return listing_of(file, graph)._replace(two_way=two_way)
