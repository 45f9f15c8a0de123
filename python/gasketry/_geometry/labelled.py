"""Users' own graphs, whose vertices are named by labels."""

import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.types import Adjacency, Counts, Reals
from gasketry._geometry.geometry import (
    QUICK_SIZE,
    Geometry,
    distances_from,
    is_symmetric,
    reverse_of,
)
from gasketry._geometry.layout import lay_out
from gasketry._util import checks
from gasketry._util.interruptible import interruptibly
from gasketry._util.lazy import lazy
from gasketry._util.limits import require_memory

MAX_EDGES = 2**30 - 1  # so that 32 bits index both ends of each


class Labelled(Geometry):
    # The labels of vertices that a file also names in another way. Only messages use them.
    aliases: Mapping[Hashable, Hashable] | None = None

    def __init__(
        self,
        labels: Sequence[Hashable],
        adjacency: Adjacency,
        positions: Reals | None = None,
        origin: int = 0,
        directed: bool = False,
    ) -> None:
        self.directed = directed and not is_symmetric(adjacency)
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
            problem = f"the origin {checks.show(origin)} is not a vertex{self._hint(origin)}"
            raise ValueError(problem) from None
        return self

    def _hint(self, name: Hashable) -> str:
        if self.aliases is None or name not in self.aliases:
            return ""
        label = checks.show(self.aliases[name])
        return f"; the vertex with that name in the file has the label {label}"

    def describe(self) -> dict[str, Any]:
        parts = {"family": "labelled", "origin": self.origin, "labels": self.labels}
        parts |= self.adjacency._asdict() | ({"directed": True} if self.directed else {})
        return parts | {"positions": self.positions} if self.has_positions else parts

    @lazy
    def positions(self) -> Reals:
        return lay_out(link(self.size, self.edges) if self.directed else self.adjacency)

    def __repr__(self) -> str:
        kind = "directed Graph" if self.directed else "Graph"
        return f"<{kind} with {self.size:,} vertices, origin {checks.show(self.name(self.origin))}>"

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
            name = error.args[0]
            problem = f"{checks.show(name)} is not a vertex of {self}{self._hint(name)}"
            raise ValueError(problem) from None
        except TypeError:
            raise TypeError(f"a vertex label must be hashable: {checks.show(names)}") from None

    def is_many(self, name: object) -> bool:
        return isinstance(name, list | np.ndarray)

    def name(self, v: int) -> Hashable:
        return self.labels[v]

    def cut_off_from(self, sinks: Counts) -> int | None:
        distances = distances_from(
            reverse_of(self.adjacency) if self.directed else self.adjacency, sinks
        )
        return int(distances.argmin()) if distances.min() < 0 else None


def link(size: int, ends: Counts, weights: object = None, directed: bool = False) -> Adjacency:
    """The adjacency of (E, 2) index pairs, each repeated as often as its weight says."""
    if weights is not None:
        counts = checks.whole_array(weights, "edge weights")
        total = checks.total_count(counts, "edge weights")
        if total > MAX_EDGES:
            raise LimitError(f"edge weights add up to {total:,}; the limit is {MAX_EDGES:,}")
        require_memory(90 * total, f"a graph of {total:,} edges")
        ends = np.repeat(ends, counts, axis=0)
    listed = np.ones(ends.shape, np.bool_)
    listed[:, 1] = not directed and ends[:, 0] != ends[:, 1]  # a loop is listed once
    sources, targets = ends[listed], ends[:, ::-1][listed]
    offsets = np.zeros(size + 1, np.int32)
    np.cumsum(np.bincount(sources, minlength=size), out=offsets[1:])
    order = interruptibly(lambda: np.argsort(sources, kind="stable"), len(ends) > QUICK_SIZE)
    return Adjacency(offsets, targets[order].astype(np.int32))


def number_labels(pairs: Any) -> tuple[tuple[int, ...], Counts]:
    """The integers in an array in order of appearance, and the array of their indices."""
    flat = pairs.ravel()
    if len(flat) and 0 <= flat.min() <= flat.max() < 4 * len(flat):  # no need to sort them all
        values, place = np.arange(int(flat.max()) + 1), flat
    else:
        values, place = np.unique(flat, return_inverse=True)
    first = np.full(len(values), len(flat))
    np.minimum.at(first, place, np.arange(len(flat)))
    order = np.argsort(first)[: np.count_nonzero(first < len(flat))]
    index = np.empty(len(values), np.int64)
    index[order] = np.arange(len(order))
    return tuple(values[order].tolist()), index[place].reshape(-1, 2)


def _given_edges(pairs: Any) -> Iterator[Any]:
    """Mappings and NetworkX's views hold more than pairs: weights, attributes and keys."""
    if isinstance(pairs, str) or not isinstance(pairs, Iterable) or hasattr(pairs, "is_directed"):
        raise TypeError(f"pairs must be an iterable of edges, not {checks.show(pairs)}")
    if isinstance(pairs, Mapping):
        for edge, value in pairs.items():
            if not isinstance(edge, tuple) or not (isinstance(value, Mapping) or len(edge) == 2):
                raise ValueError(f"a key of pairs must be two labels, not {checks.show(edge)}")
            is_view = hasattr(pairs, "data")  # which stands for the edges without their attributes
            yield edge[:2] if is_view and isinstance(value, Mapping) else (*edge[:2], value)
    elif getattr(pairs, "keys", None) is True:
        yield from (edge[:2] + edge[3:] for edge in pairs)
    else:
        yield from pairs


def _could_be_keys(ends: Counts, weights: list[Any]) -> bool:
    """Whether these weights are like a multigraph's keys, which count from 0 for each pair.

    Removing edges leaves gaps, so it is enough that most pairs have a 0, and none a number twice.
    """
    if not all(type(weight) is int for weight in weights) or 0 not in weights:
        return False
    pairs = [*map(tuple, ends.tolist())]
    has_repeat = len(set(zip(pairs, weights, strict=True))) < len(pairs)
    return not has_repeat and 2 * weights.count(0) > len(set(pairs))


def _number_edges(pairs: Any) -> tuple[Sequence[Hashable], Counts, Any]:
    if isinstance(pairs, np.ndarray):
        if pairs.dtype.kind in "iu" and pairs.shape[1:] == (2,):
            return *interruptibly(lambda: number_labels(pairs), len(pairs) > QUICK_SIZE), None
        pairs = pairs.tolist()
    labels: dict[Hashable, int] = {}
    ends, weights = [], []
    are_triples = not isinstance(pairs, Mapping)  # so far, and with no attributes
    for edge in _given_edges(pairs):
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) not in (2, 3):
            raise ValueError(f"an edge is two labels and perhaps a weight, not {checks.show(edge)}")
        try:
            ends.append(labels.setdefault(edge[0], len(labels)))
            ends.append(labels.setdefault(edge[1], len(labels)))
        except TypeError:
            raise TypeError(f"a vertex label must be hashable: {checks.show(edge)}") from None
        weight = edge[2] if len(edge) == 3 else 1
        weights.append(weight.get("weight", 1) if isinstance(weight, Mapping) else weight)
        are_triples = are_triples and len(edge) == 3 and weight is weights[-1]
    indices = np.array(ends, np.int64).reshape(-1, 2)
    if are_triples and _could_be_keys(indices, weights):
        warnings.warn(
            "the third entry of each edge is read as a number of parallel edges, so those with 0 "
            "are dropped, but it could be the key of a NetworkX multigraph's edge; for such a "
            "graph G, use Graph.from_networkx(G), or pass G.edges itself or list(G.edges())",
            stacklevel=4,  # the caller of Graph.from_edges
        )
    return tuple(labels), indices, weights


def read_positions(positions: Any, labels: Sequence[Hashable]) -> Reals:
    if isinstance(positions, Mapping):
        for label in labels:
            if label not in positions:
                raise ValueError(f"positions has no point for the vertex {checks.show(label)}")
        positions = [positions[label] for label in labels]
    points = checks.numeric_array(positions, "positions").astype(np.float64, order="C")
    if points.shape != (len(labels), 2):
        raise ValueError(f"positions must have shape ({len(labels)}, 2), not {points.shape}")
    return points


def from_edges(pairs: Any, origin: Hashable, directed: bool, positions: Any) -> Labelled:
    labels, ends, weights = _number_edges(pairs)
    points = None if positions is None else read_positions(positions, labels)
    adjacency = link(len(labels), ends, weights, directed)
    return Labelled(labels, adjacency, points, directed=directed).rooted_at(origin)
