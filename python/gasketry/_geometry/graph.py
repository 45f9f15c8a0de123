"""What all finite graphs share."""

from collections.abc import Hashable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from gasketry._core import search
from gasketry._core.types import Adjacency, Counts, Indices, Reals
from gasketry._util import checks
from gasketry._util.drawable import Drawable
from gasketry._util.extras import require
from gasketry._util.interruptible import interruptibly
from gasketry._util.lazy import frozen, lazy
from gasketry._util.limits import require_memory

if TYPE_CHECKING:
    import networkx
    from matplotlib.axes import Axes
    from scipy.sparse import csr_array

QUICK_SIZE = 300_000  # vertices or edges that NumPy sorts in a moment
_MOST_DRAWN_UNASKED = 3_000_000  # vertices


def edge_sources(adjacency: Adjacency) -> Indices:
    """For each entry of `targets`, the vertex whose neighbour it is."""
    vertices = np.arange(len(adjacency.offsets) - 1, dtype=np.int32)
    return np.repeat(vertices, np.diff(adjacency.offsets))


def _edge_list(adjacency: Adjacency) -> Counts:
    sources, targets = edge_sources(adjacency), adjacency.targets
    once = sources <= targets
    return np.stack([sources[once], targets[once]], axis=1, dtype=np.int64)


def distances_from(adjacency: Adjacency, starts: Any) -> Indices:
    """The distance to the nearest of `starts`, which index an array, or −1."""
    distances = np.full(len(adjacency.offsets) - 1, -1, np.int32)
    distances[starts] = 0
    search.distances(adjacency, distances)
    return distances


def adjacency_matrix(adjacency: Adjacency, dtype: Any) -> "csr_array[Any]":
    from scipy.sparse import csr_array

    offsets, targets = adjacency
    size = len(offsets) - 1
    entries = (np.ones(len(targets), dtype), targets.copy(), offsets.copy())
    matrix: csr_array[Any] = csr_array(entries, shape=(size, size))
    matrix.sum_duplicates()
    return matrix


class Graph(Drawable):
    """A finite undirected graph with an origin. Parallel edges and loops are allowed.

    Make one with `Gasket`, a function of `gasketry.graphs`, or a ``from_`` method. A vertex has a
    name, which is its coordinates or its label, and an index, which is its place in arrays.
    A loop adds 1 to the degree, and a chip sent along it comes back.
    """

    _size: int
    _origin = 0

    def __init__(self) -> None:
        raise TypeError("make a Graph with Gasket, gasketry.graphs or a Graph.from_ method")

    @staticmethod
    def from_edges(pairs: Iterable[Sequence[Any]], *, origin: Hashable = None) -> "Graph":
        """The graph with these edges, each two labels and perhaps a number of parallel edges.

        Vertices are indexed, and neighbours listed, in order of appearance. A repeated edge is a
        parallel edge. The origin is the first vertex unless one is named.

        >>> Graph.from_edges([("a", "b"), ("b", "c"), ("a", "b")], origin="b").degrees.tolist()
        [2, 3, 1]
        """
        from gasketry._geometry import labelled

        return labelled.from_edges(pairs, origin)

    @staticmethod
    def from_networkx(graph: "networkx.Graph[Any]", *, origin: Hashable = None) -> "Graph":
        """A NetworkX Graph or MultiGraph. An edge's ``weight`` counts parallel edges.

        If every node has a ``pos`` attribute, pictures use it.
        """
        from gasketry._geometry import labelled

        return labelled.from_networkx(graph, origin)

    @staticmethod
    def from_scipy(matrix: Any, *, origin: int = 0) -> "Graph":
        """A symmetric matrix, sparse or dense, that counts edges. Labels are the row numbers."""
        from gasketry._geometry import labelled

        return labelled.from_scipy(matrix, origin)

    @property
    def num_vertices(self) -> int:
        return self._size

    @property
    def origin(self) -> Hashable:
        """The name of the vertex from which distances are measured."""
        return self._name(self._origin)

    @lazy
    def labels(self) -> Sequence[Hashable]:
        """The name of each vertex."""
        self._require_room(220, "a list of labels")
        return tuple(map(tuple, self.coords.tolist()))

    @lazy
    def coords(self) -> Counts:
        """The integer coordinates of each vertex, in rows. A user's own graph has none."""
        raise AttributeError("this graph has labels and positions, but no integer coords")

    @lazy
    def positions(self) -> Reals:
        """The (N, 2) points at which the vertices are drawn."""
        raise NotImplementedError

    @lazy
    def degrees(self) -> Counts:
        return np.diff(self._adjacency.offsets).astype(np.int64)

    @lazy
    def distances(self) -> Counts:
        """The distance of each vertex from the origin, or −1 where no path leads."""
        return self._distances.astype(np.int64)

    @lazy
    def edges(self) -> Counts:
        """The (E, 2) indices of each edge's ends, the smaller first."""
        self._require_room(90)
        return interruptibly(partial(_edge_list, self._adjacency), self._size > QUICK_SIZE)

    @overload
    def index(self, name: NDArray[Any] | list[Any]) -> Any: ...
    @overload
    def index(self, name: Hashable) -> int: ...
    def index(self, name: Any) -> Any:
        """The index of a named vertex, or the indices of an array or list of names."""
        if self._is_many(name):
            return self._indices(name)
        return int(self._indices([name])[0])

    def neighbors(self, v: int) -> Counts:
        """The indices of the neighbours of index `v`, in the order of the mechanism "ccw"."""
        offsets, targets = self._adjacency
        v = self._checked_index(v)
        return frozen(targets[offsets[v] : offsets[v + 1]].astype(np.int64))

    def ball(self, r: int) -> Counts:
        """The indices of the vertices within distance `r` of the origin."""
        r = min(checks.whole(r, "r", -1), 2**31 - 1)
        return frozen(np.flatnonzero((self._distances >= 0) & (self._distances <= r)))

    def sphere(self, r: int) -> Counts:
        """The indices of the vertices at distance `r` from the origin."""
        return frozen(np.flatnonzero(self._distances == min(checks.whole(r, "r"), 2**31 - 1)))

    def to_scipy(self) -> "csr_array[Any]":
        """The sparse matrix that counts the edges between any two vertices."""
        require("scipy", "to_scipy")
        return adjacency_matrix(self._adjacency, np.int64)

    def to_networkx(self) -> "networkx.Graph[Any]":
        """A NetworkX graph on the vertex names. It is a MultiGraph if there are parallel edges."""
        require("networkx", "to_networkx")
        import networkx

        self._require_room(1500, "a NetworkX graph")
        keys = self.edges[:, 0] * self._size + self.edges[:, 1]
        is_simple = len(np.unique(keys)) == len(keys)
        graph: networkx.Graph[Any] = networkx.Graph() if is_simple else networkx.MultiGraph()
        labels = self.labels
        graph.add_nodes_from(labels)
        graph.add_edges_from((labels[a], labels[b]) for a, b in self.edges.tolist())
        if self._has_own_positions():
            for label, position in zip(labels, self.positions.tolist(), strict=True):
                graph.nodes[label]["pos"] = tuple(position)
        return graph

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the graph with Matplotlib."""
        require("matplotlib", "plot")
        from gasketry._plots.fields import plot_graph

        return plot_graph(self, ax)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Graph) and self._key == other._key)

    def __hash__(self) -> int:
        return hash(self._size)

    # What each kind of graph provides.

    @lazy
    def _key(self) -> object:
        """Equal for equal graphs."""
        raise NotImplementedError

    @lazy
    def _adjacency(self) -> Adjacency:
        raise NotImplementedError

    @lazy
    def _distances(self) -> Indices:
        return distances_from(self._adjacency, self._origin)

    def _indices(self, names: Any) -> Counts:
        """The indices of a sequence of names. ValueError for a name that is not a vertex."""
        raise NotImplementedError

    def _is_many(self, name: object) -> bool:
        """Whether this is a sequence of names, and not one point given as a list."""
        if isinstance(name, np.ndarray):
            return name.ndim > 1 or name.dtype.kind == "U"
        return isinstance(name, list) and not (
            name and isinstance(name[0], int | float | np.number)
        )

    def _name(self, v: int) -> Hashable:
        return tuple(self.coords[v].tolist())

    def _has_own_positions(self) -> bool:
        return True

    def _checked_index(self, v: object) -> int:
        return checks.whole(v, "the index v", 0, self._size - 1)

    def _require_room(self, bytes_a_vertex: float, what: str = "an array") -> None:
        require_memory(bytes_a_vertex * self._size, f"{what} on {self._size:,} vertices")

    def _is_quick_to_draw(self) -> bool:
        return self._size <= _MOST_DRAWN_UNASKED
