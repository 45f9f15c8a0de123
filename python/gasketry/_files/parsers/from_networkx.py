"""Calling another library's parser, and listing the graph that NetworkX gives."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

from gasketry._files.listing import UNWEIGHTED, GraphFile, Listing
from gasketry._files.parsers import values
from gasketry._files.text import printable

T = TypeVar("T")


def parsed(file: GraphFile, kind: str, parse: Callable[[], T]) -> T:
    """The result of `parse`, or a ValueError that names the file and this kind of format."""
    try:
        return parse()
    except MemoryError:
        raise
    except Exception as error:  # these parsers raise many kinds
        raise ValueError(f"{file.path} is not valid {kind}: {printable(error)}") from None


def _attribute(attributes: Mapping[str, Any], name: str, default: Any = None) -> Any:
    """The value under this lower-case name, or else under the name in another letter case."""
    if name in attributes:
        return attributes[name]
    return next((value for key, value in attributes.items() if key.lower() == name), default)


def _point(attributes: Mapping[str, Any]) -> tuple[Any, Any]:
    """GEXF has it under viz:position, and GML often under graphics."""
    viz, graphics = attributes.get("viz"), attributes.get("graphics")
    for place in (viz.get("position") if isinstance(viz, dict) else None, graphics, attributes):
        if isinstance(place, dict) and _attribute(place, "x") is not None:
            return _attribute(place, "x"), _attribute(place, "y")
    return None, None


def _weights(edges: list[Mapping[str, Any]]) -> list[Any]:
    weights = [_attribute(edge, "weight") for edge in edges]
    if any(isinstance(weight, list | dict) for weight in weights):
        raise ValueError(f"an edge has more than one weight; {UNWEIGHTED} ignores them")
    weights = [1 if weight in (None, "") else weight for weight in weights]
    return [values.read_weight(weight) if isinstance(weight, str) else weight for weight in weights]


def listing_of(file: GraphFile, graph: Any, names: list[Hashable] | None = None) -> Listing:
    """The graph, with its vertices labelled by `names` or else by their ids."""
    index = {node: v for v, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    nodes = [attributes for _, attributes in graph.nodes(data=True)]
    try:
        labels = values.distinct_labels(graph if names is None else names, graph)
        weights = _weights([edge[2] for edge in edges]) if file.weighted else None
    except ValueError as error:
        raise ValueError(f"{file.path}: {error}") from None
    other_names = [_attribute(node, "name") or _attribute(node, "label") for node in nodes]
    return Listing(
        labels,
        values.as_ends([(index[a], index[b]) for a, b, _ in edges]),
        weights,
        graph.is_directed(),
        positions=values.as_positions(map(_point, nodes)),
        aliases=values.aliases_of(labels, other_names),
    )
