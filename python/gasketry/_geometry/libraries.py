"""Graphs to and from NetworkX, and from SciPy's matrices."""

from collections.abc import Hashable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from gasketry._geometry.geometry import Geometry
from gasketry._geometry.labelled import Labelled, link, read_positions
from gasketry._util import checks
from gasketry._util.extras import require
from gasketry._util.limits import require_memory

if TYPE_CHECKING:
    import networkx


def to_networkx(graph: Geometry) -> "networkx.Graph[Any]":
    require("networkx", "to_networkx")
    import networkx

    graph.require_room(1500, "a NetworkX graph")
    keys = graph.edges[:, 0] * graph.size + graph.edges[:, 1]
    is_simple = len(np.unique(keys)) == len(keys)
    kind = "Multi" * (not is_simple) + "Di" * graph.directed + "Graph"
    result: networkx.Graph[Any] = getattr(networkx, kind)()
    labels = graph.labels
    result.add_nodes_from(labels)
    result.add_edges_from((labels[a], labels[b]) for a, b in graph.edges.tolist())
    if graph.has_positions:
        for label, position in zip(labels, graph.positions.tolist(), strict=True):
            result.nodes[label]["pos"] = tuple(position)
    return result


def from_networkx(graph: Any, origin: Hashable, weight: Hashable) -> Labelled:
    require("networkx", "from_networkx")
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise TypeError(f"graph must be a NetworkX graph, not {type(graph).__name__}")
    index = {label: v for v, label in enumerate(graph)}
    arcs, weights, is_multi = [], [], graph.is_multigraph()
    for label, v in index.items():
        for other, data in graph.adj[label].items():
            for attributes in data.values() if is_multi else [data]:
                arcs.append((v, index[other]))
                weights.append(1 if weight is None else attributes.get(weight, 1))
    positions = None
    with suppress(TypeError, ValueError):
        positions = read_positions([graph.nodes[label].get("pos") for label in index], [*index])
    adjacency = link(len(index), np.array(arcs, np.int64).reshape(-1, 2), weights, directed=True)
    return Labelled(tuple(index), adjacency, positions, directed=True).rooted_at(origin)


def from_scipy(matrix: Any, origin: int, directed: bool, positions: Any) -> Labelled:
    require("scipy", "from_scipy")
    from scipy import sparse

    if not bool(sparse.issparse(matrix)):
        matrix = np.asarray(matrix)
        if matrix.dtype.kind not in "biuf":
            raise TypeError(f"matrix must hold numbers, not {checks.show(matrix)}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"matrix must be square, not of shape {matrix.shape}")
    size = matrix.shape[0]
    require_memory(50 * size, f"a graph of {size:,} vertices")
    points = None if positions is None else read_positions(positions, range(size))
    places: Any
    if not isinstance(matrix, np.ndarray):
        entries = matrix.tocoo()
        places, values = (entries.row, entries.col), entries.data
    else:
        values = matrix[places := np.nonzero(matrix)]
    is_boolean = values.dtype == np.bool_
    weights = checks.whole_array(values.astype(np.int64) if is_boolean else values, "edge weights")
    checks.total_count(weights, "edge weights")
    counts = sparse.csr_array((weights, places), shape=(size, size)).tocoo()
    copies = np.minimum(counts.data, 1) if is_boolean else counts.data  # True + True is True
    ends = np.stack([counts.row, counts.col], axis=1, dtype=np.int64)
    graph = Labelled(range(size), link(size, ends, copies, directed=True), points, directed=True)
    if graph.directed and not directed:
        raise ValueError("matrix is not symmetric; for a directed graph, pass directed=True")
    return graph.rooted_at(origin)
