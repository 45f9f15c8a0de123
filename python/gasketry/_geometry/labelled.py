"""Users' own graphs, whose vertices are named by labels."""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any, Self

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.types import Adjacency, Counts, Reals
from gasketry._geometry.geometry import QUICK_SIZE, Geometry, distances_from
from gasketry._geometry.layout import lay_out
from gasketry._util import checks
from gasketry._util.extras import require
from gasketry._util.interruptible import interruptibly
from gasketry._util.lazy import lazy
from gasketry._util.limits import require_memory

MAX_EDGES = 2**30 - 1  # so that 32 bits index both ends of each


class Labelled(Geometry):
    def __init__(
        self,
        labels: Sequence[Hashable],
        adjacency: Adjacency,
        positions: Reals | None = None,
        origin: int = 0,
    ) -> None:
        if not labels:
            raise ValueError("the graph is empty: it needs at least one vertex")
        self.size, self.origin, self.has_positions = len(labels), origin, positions is not None
        self._keep(labels=labels, adjacency=adjacency)
        if positions is not None:
            self._keep(positions=positions)

    def rooted_at(self, origin: Hashable) -> Self:
        """Move the origin of a new graph to this label, unless it is None."""
        try:
            self.origin = 0 if origin is None else int(self.indices([origin])[0])
        except ValueError:
            raise ValueError(f"the origin {checks.show(origin)} is not a vertex") from None
        return self

    def describe(self) -> dict[str, Any]:
        parts = {"family": "labelled", "origin": self.origin, "labels": self.labels}
        parts |= self.adjacency._asdict()
        return parts | {"positions": self.positions} if self.has_positions else parts

    @lazy
    def positions(self) -> Reals:
        return lay_out(self.adjacency)

    def __repr__(self) -> str:
        return f"<Graph with {self.size:,} vertices, origin {checks.show(self.name(self.origin))}>"

    @lazy
    def key(self) -> object:
        return tuple(self.labels), self.origin, *(array.tobytes() for array in self.adjacency)

    @lazy
    def _by_label(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, range(self.size), strict=True))

    def indices(self, names: Any) -> Counts:
        if isinstance(names, np.ndarray):
            names = list(map(tuple, names.tolist())) if names.ndim == 2 else names.tolist()
        try:
            return np.array([self._by_label[name] for name in names], np.int64)
        except KeyError as error:
            raise ValueError(f"{checks.show(error.args[0])} is not a vertex of {self}") from None
        except TypeError:
            raise TypeError(f"a vertex label must be hashable: {checks.show(names)}") from None

    def is_many(self, name: object) -> bool:
        return isinstance(name, list | np.ndarray)

    def name(self, v: int) -> Hashable:
        return self.labels[v]

    def cut_off_from(self, sinks: Counts) -> int | None:
        distances = distances_from(self.adjacency, sinks)
        return int(distances.argmin()) if distances.min() < 0 else None


def link(size: int, ends: Counts, weights: object = None) -> Adjacency:
    """The adjacency of (E, 2) index pairs, each repeated as often as its weight says."""
    if weights is not None:
        counts = checks.whole_array(weights, "edge weights")
        total = checks.total_count(counts, "edge weights")
        if total > MAX_EDGES:
            raise LimitError(f"edge weights add up to {total:,}; the limit is {MAX_EDGES:,}")
        require_memory(90 * total, f"a graph of {total:,} edges")
        ends = np.repeat(ends, counts, axis=0)
    listed = np.ones(ends.shape, np.bool_)
    listed[:, 1] = ends[:, 0] != ends[:, 1]  # a loop is listed once
    sources, targets = ends[listed], ends[:, ::-1][listed]
    offsets = np.zeros(size + 1, np.int32)
    np.cumsum(np.bincount(sources, minlength=size), out=offsets[1:])
    order = interruptibly(lambda: np.argsort(sources, kind="stable"), len(ends) > QUICK_SIZE)
    return Adjacency(offsets, targets[order].astype(np.int32))


def _from_integer_array(pairs: Any, origin: Hashable) -> Labelled:
    labels, first, place = np.unique(pairs, return_index=True, return_inverse=True)
    order = np.argsort(first)
    index = np.empty_like(order)
    index[order] = np.arange(len(order))
    adjacency = link(len(order), index[place].reshape(-1, 2))
    return Labelled(tuple(labels[order].tolist()), adjacency).rooted_at(origin)


def from_edges(pairs: Any, origin: Hashable) -> Labelled:
    if isinstance(pairs, np.ndarray):
        if pairs.dtype.kind in "iu" and pairs.shape[1:] == (2,):
            return interruptibly(
                lambda: _from_integer_array(pairs, origin), len(pairs) > QUICK_SIZE
            )
        pairs = pairs.tolist()
    if isinstance(pairs, str) or not isinstance(pairs, Iterable):
        raise TypeError(f"pairs must be an iterable of edges, not {checks.show(pairs)}")
    labels: dict[Hashable, int] = {}
    ends, weights = [], []
    for edge in pairs:
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) not in (2, 3):
            raise ValueError(f"an edge is two labels and perhaps a weight, not {checks.show(edge)}")
        try:
            ends.append(labels.setdefault(edge[0], len(labels)))
            ends.append(labels.setdefault(edge[1], len(labels)))
        except TypeError:
            raise TypeError(f"a vertex label must be hashable: {checks.show(edge)}") from None
        weights.append(edge[2] if len(edge) == 3 else 1)
    adjacency = link(len(labels), np.array(ends, np.int64).reshape(-1, 2), weights)
    return Labelled(tuple(labels), adjacency).rooted_at(origin)


def from_networkx(graph: Any, origin: Hashable) -> Labelled:
    require("networkx", "from_networkx")
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise TypeError(f"graph must be a NetworkX graph, not {type(graph).__name__}")
    if graph.is_directed():
        raise ValueError(f"a directed graph ({type(graph).__name__}) is not supported")
    index = {label: v for v, label in enumerate(graph)}
    edges = list(graph.edges(data="weight", default=1))
    ends = np.array([(index[a], index[b]) for a, b, _ in edges], np.int64).reshape(-1, 2)
    positions = None
    with suppress(TypeError, ValueError):
        given = np.array([graph.nodes[label].get("pos") for label in index], np.float64)
        if given.shape == (len(index), 2) and np.isfinite(given).all():
            positions = given
    adjacency = link(len(index), ends, [weight for _, _, weight in edges])
    return Labelled(tuple(index), adjacency, positions).rooted_at(origin)


def from_scipy(matrix: Any, origin: int) -> Labelled:
    require("scipy", "from_scipy")
    from scipy import sparse

    if not sparse.issparse(matrix):
        matrix = np.asarray(matrix)
        if matrix.dtype.kind not in "biuf":
            raise TypeError(f"matrix must hold numbers, not {checks.show(matrix)}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"matrix must be square, not of shape {matrix.shape}")
    size = matrix.shape[0]
    require_memory(50 * size, f"a graph of {size:,} vertices")
    entries = sparse.coo_array(matrix)
    weights = entries.data.astype(np.int64) if entries.dtype == np.bool_ else entries.data
    weights = checks.whole_array(weights, "edge weights")
    checks.total_count(weights, "edge weights")
    counts = sparse.csr_array((weights, (entries.row, entries.col)), shape=(size, size))
    if (counts - counts.T).count_nonzero():
        raise ValueError("matrix is not symmetric, and a directed graph is not supported")
    upper = sparse.triu(counts, format="coo")
    ends = np.stack([upper.row, upper.col], axis=1, dtype=np.int64)
    return Labelled(range(size), link(size, ends, upper.data)).rooted_at(origin)
