"""The public graph classes."""

from __future__ import annotations

import weakref
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gasketry._core.errors import MissingFieldError
from gasketry._core.types import Counts, Reals
from gasketry._files.atomic import PathLike
from gasketry._files.graph_files import LAYOUTS, read_graph_file
from gasketry._geometry import labelled
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.geometry import Geometry, adjacency_matrix
from gasketry._geometry.lattices import Rectangle
from gasketry._geometry.nested import Nested
from gasketry._geometry.spaces import build_geometry
from gasketry._plots.scene import Scene
from gasketry._results import Drawable
from gasketry._util import checks
from gasketry._util.extras import require
from gasketry._util.lazy import frozen, lazy

if TYPE_CHECKING:
    import networkx
    from matplotlib.axes import Axes
    from scipy.sparse import csr_array


class Graph(Drawable, tag="graph"):
    """A finite graph with an origin. Parallel edges and loops are allowed.

    Make one with `Gasket`, a function of `gasketry.graphs`, or a ``from_`` method. A vertex has a
    name, which is its coordinates or its label, and an index, which is its place in arrays.
    A loop adds 1 to the degree, and a chip sent along it comes back. On a directed graph, the
    neighbours and the degree are those of the arcs that leave a vertex.
    """

    _geometry: Geometry

    def __init__(self) -> None:
        raise TypeError("make a Graph with Gasket, gasketry.graphs or a Graph.from_ method")

    @staticmethod
    def from_edges(
        pairs: Iterable[Sequence[Any]],
        *,
        origin: Hashable = None,
        directed: bool = False,
        positions: Mapping[Any, Any] | ArrayLike | None = None,
    ) -> Graph:
        """The graph with these edges, each two labels and perhaps a number of parallel edges.

        Vertices are indexed, and neighbours listed, in order of appearance. A repeated edge is a
        parallel edge. The origin is the first vertex unless one is named. `pairs` may also map
        edges to their numbers. `positions` are points to draw at, by label or in order.

        >>> Graph.from_edges([("a", "b"), ("b", "c"), ("a", "b")], origin="b").degrees.tolist()
        [2, 3, 1]
        """
        return graph_of(
            labelled.from_edges(pairs, origin, checks.flag(directed, "directed"), positions)
        )

    @staticmethod
    def from_networkx(
        graph: networkx.Graph[Any], *, origin: Hashable = None, weight: Hashable = "weight"
    ) -> Graph:
        """Any NetworkX graph. The attribute `weight` counts parallel edges, unless it is None.

        Neighbours keep the order of ``graph.adj``.
        If every node has a ``pos`` attribute, pictures use it.
        """
        return graph_of(labelled.from_networkx(graph, origin, weight))

    @staticmethod
    def from_scipy(matrix: Any, *, origin: int = 0, directed: bool = False) -> Graph:
        """A matrix, sparse or dense, that counts the edges from each row to each column.

        Labels are the row numbers. Unless `directed`, it must be symmetric.
        """
        return graph_of(labelled.from_scipy(matrix, origin, checks.flag(directed, "directed")))

    @property
    def num_vertices(self) -> int:
        """The number of vertices, N."""
        return self._geometry.size

    @property
    def directed(self) -> bool:
        """Whether some arc lacks its reverse."""
        return self._geometry.directed

    @property
    def level(self) -> int:
        """The level of a piece of a fractal, or the radius of a piece of a lattice."""
        if self._geometry.level is None:
            raise MissingFieldError(f"{self} is no piece of a space, so it has no level")
        return self._geometry.level

    @property
    def origin(self) -> Hashable:
        """The name of the vertex from which distances are measured."""
        return self._geometry.name(self._geometry.origin)

    @property
    def corners(self) -> tuple[Hashable, ...]:
        """The names of the outer corners of a piece of a nested fractal."""
        return tuple(map(self._geometry.name, self._nested("corners").corners.tolist()))

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and the columns of a grid."""
        if not isinstance(self._geometry, Rectangle):
            raise MissingFieldError(f"only a grid has a shape, and this is {self}")
        return self._geometry.shape

    @property
    def labels(self) -> Sequence[Hashable]:
        """The name of each vertex."""
        return self._geometry.labels

    @property
    def coords(self) -> Counts:
        """The integer coordinates of each vertex, in rows. A user's own graph has none."""
        return self._geometry.coords

    @property
    def positions(self) -> Reals:
        """The (N, 2) points at which the vertices are drawn."""
        return self._geometry.positions

    @property
    def degrees(self) -> Counts:
        """The number of edges at each vertex."""
        return self._geometry.degrees

    @lazy
    def distances(self) -> Counts:
        """The distance of each vertex from the origin, or −1 where no path leads."""
        return self._geometry.distances.astype(np.int64)

    @property
    def edges(self) -> Counts:
        """The (E, 2) indices of each edge's ends: the smaller first, or an arc's start."""
        return self._geometry.edges

    @overload
    def index(self, name: NDArray[Any] | list[Any]) -> Any: ...
    @overload
    def index(self, name: Hashable) -> int: ...
    def index(self, name: Any) -> Any:
        """The index of a named vertex, or the indices of an array or list of names."""
        if self._geometry.is_many(name):
            return self._geometry.indices(name)
        return int(self._geometry.indices([name])[0])

    def neighbors(self, v: int) -> Counts:
        """The indices of the neighbours of index `v`, in the order of the mechanism "ccw"."""
        return frozen(self._geometry.neighbors(self._geometry.checked_index(v)))

    def ball(self, r: int) -> Counts:
        """The indices of the vertices within distance `r` of the origin."""
        r = min(checks.whole(r, "r", -1), 2**31 - 1)
        return frozen(
            np.flatnonzero((self._geometry.distances >= 0) & (self._geometry.distances <= r))
        )

    def sphere(self, r: int) -> Counts:
        """The indices of the vertices at distance `r` from the origin."""
        return frozen(
            np.flatnonzero(self._geometry.distances == min(checks.whole(r, "r"), 2**31 - 1))
        )

    def cell(self, word: str | Sequence[int]) -> Counts:
        """The indices of the copy of a lower level that these cell numbers lead to.

        They come in that level's own order. `word` is a tuple, or a string of digits.

        >>> Gasket(2).cell("1").tolist()
        [4, 7, 8, 9, 13, 6]
        """
        return frozen(self._nested("cells").cell(word))

    def cell_means(self, values: ArrayLike, level: int) -> Reals:
        """The mean of a per-vertex array on each cell of this level, in address order.

        A vertex that cells share counts for each by its share of edges.
        """
        nested, array = self._nested("cells"), self._read_values(values)
        level = checks.whole(level, "level", 0, nested.level)
        return frozen(
            nested.means_by(nested.cell_table(level), array.astype(np.float64, copy=False), level)
        )

    def _nested(self, what: str) -> Nested:
        if not isinstance(self._geometry, Nested):
            raise MissingFieldError(f"{self} is no piece of a nested fractal, so it has no {what}")
        return self._geometry

    def to_scipy(self) -> csr_array[Any]:
        """The sparse matrix that counts the edges between any two vertices."""
        require("scipy", "to_scipy")
        return adjacency_matrix(self._geometry.adjacency, np.int64)

    def to_networkx(self) -> networkx.Graph[Any]:
        """A NetworkX graph on the vertex names. It is a MultiGraph if there are parallel edges."""
        require("networkx", "to_networkx")
        import networkx

        self._geometry.require_room(1500, "a NetworkX graph")
        keys = self.edges[:, 0] * self.num_vertices + self.edges[:, 1]
        is_simple = len(np.unique(keys)) == len(keys)
        kind = "Multi" * (not is_simple) + "Di" * self.directed + "Graph"
        graph: networkx.Graph[Any] = getattr(networkx, kind)()
        labels = self.labels
        graph.add_nodes_from(labels)
        graph.add_edges_from((labels[a], labels[b]) for a, b in self.edges.tolist())
        if self._geometry.has_positions:
            for label, position in zip(labels, self.positions.tolist(), strict=True):
                graph.nodes[label]["pos"] = tuple(position)
        return graph

    def plot(
        self,
        values: ArrayLike | None = None,
        *,
        ax: Axes | None = None,
        cell: Any = None,
        average: int | None = None,
        cmap: Any = None,
        legend: bool = True,
    ) -> Axes:
        """Draw the graph, or an array with one entry a vertex. The options are a result's."""
        require("matplotlib", "plot")
        from gasketry._plots.fields import plot_scene

        graph = self._geometry
        graph.require_room(60, "a picture")
        array = np.zeros(graph.size, np.uint8) if values is None else self._read_values(values)
        fields = {"" if values is None else "value": lambda: array}
        origin = np.array([graph.origin] * (values is None), np.int64)
        scene = Scene(graph, repr(graph), fields, sources=origin, source_word="origin")
        return plot_scene(scene, None, ax, cell, average, cmap, legend)

    def _read_values(self, values: ArrayLike) -> NDArray[Any]:
        array: NDArray[Any] = np.asarray(values)
        array = array if array.dtype == np.bool_ else checks.numeric_array(values, "values")
        checks.per_vertex(array := self._geometry.flattened(array), "values", self.num_vertices)
        return array.astype(np.float64) if array.dtype.kind == "O" else array

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Graph) and self._geometry == other._geometry

    def __hash__(self) -> int:
        return hash(self._geometry)

    def __repr__(self) -> str:
        return repr(self._geometry)

    def _wrap(self, geometry: Geometry) -> Self:
        self._geometry, geometry.cover = geometry, weakref.ref(self)
        return self

    def _size_to_draw(self) -> int:
        return self.num_vertices

    def _to_fields(self) -> dict[str, Any]:
        return self._geometry.describe()

    @classmethod
    def _from_fields(cls, fields: dict[str, Any]) -> Self:
        return cls.__new__(cls)._wrap(build_geometry(**fields))


class Gasket(Graph, tag="gasket"):
    """The Sierpinski gasket graph G_level, or with ``sides=2`` the double-sided one.

    The vertex (i, j) is the point i·(1, 0) + j·(1/2, √3/2), and neighbours go counter-clockwise
    from east. Creating it is instant. Names, indices and neighbours are computed by arithmetic,
    and arrays are built on first use. The indices of G_n are the first indices of G_(n+1).

    >>> g = Gasket(2)
    >>> g.num_vertices, g.index((1, 1)), g.index("12"), g.address(3)
    (15, 3, 3, '012')
    """

    _geometry: GasketGeometry

    def __init__(self, level: int, *, sides: int = 1) -> None:
        self._wrap(GasketGeometry(level, sides))

    @property
    def sides(self) -> int:
        """1, or 2 for the gasket joined to its mirror image at the origin."""
        return self._geometry.sides

    def address(self, v: int) -> str:
        """The address word of index `v`, with level + 1 digits. Of two words it is the smaller."""
        return self._geometry.address(self._geometry.checked_index(v))


def read_graph(
    path: PathLike,
    *,
    origin: Hashable = None,
    directed: bool | None = None,
    weighted: bool = True,
    layout: str | None = None,
) -> Graph:
    """Read an edge list, an adjacency matrix, Matrix Market, GraphML or GML, gzipped or not.

    Where a file can mean two things, a warning or a ValueError names the line and the option.

    Parameters
    ----------
    origin
        By default the first vertex.
    directed
        True reads each line as one arc, and False as one edge. By default it is as the file says.
    weighted
        False ignores weights, and any further columns. Otherwise a weight counts parallel edges.
    layout
        "edges" or "matrix", for a table that could be either.
    """
    directed = None if directed is None else checks.flag(directed, "directed")
    layout = None if layout is None else checks.choice(layout, "layout", LAYOUTS)
    found = read_graph_file(path, directed, checks.flag(weighted, "weighted"), layout)
    return graph_of(found.rooted_at(origin))


def graph_of(geometry: Geometry) -> Graph:
    """The public graph. It is the user's own object for as long as they hold that."""
    kind = Gasket if isinstance(geometry, GasketGeometry) else Graph
    return (geometry.cover and geometry.cover()) or kind.__new__(kind)._wrap(geometry)


def geometry_of(graph: object) -> Geometry:
    if not isinstance(graph, Graph):
        raise TypeError(f"graph must be a gasketry.Graph, not {type(graph).__name__}")
    return graph._geometry
