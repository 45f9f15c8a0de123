"""The public graph classes: their signatures and manual. The layers below do the work."""

from __future__ import annotations

import numbers
import weakref
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gasketry._analysis import potentials, walks
from gasketry._analysis.arguments import Boundary, Load, VertexSet, read_vertex_set
from gasketry._core.errors import MissingFieldError
from gasketry._core.types import Adjacency, Counts, Reals
from gasketry._geometry import labelled, libraries
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.geometry import Geometry, adjacency_matrix, distances_from
from gasketry._geometry.lattices import Box, LatticeGraph
from gasketry._geometry.names import names_of, read_indices
from gasketry._geometry.nested import Nested
from gasketry._geometry.spaces import build_geometry
from gasketry._geometry.values import read_values
from gasketry._plots.style import read_style
from gasketry._results import Drawable
from gasketry._util import checks
from gasketry._util.extras import require
from gasketry._util.lazy import frozen, lazy
from gasketry._util.progress import Progress, watching
from gasketry._util.seeds import Seed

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

    def __init__(self, *_arguments: object, **_options: object) -> None:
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
        For a NetworkX multigraph, pass ``G.edges`` itself or use `from_networkx`: in
        ``list(G.edges)`` the keys would be taken for numbers of edges.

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
        return graph_of(libraries.from_networkx(graph, origin, weight))

    @staticmethod
    def from_scipy(
        matrix: Any,
        *,
        origin: int = 0,
        directed: bool = False,
        positions: Mapping[Any, Any] | ArrayLike | None = None,
    ) -> Graph:
        """A matrix, sparse or dense, that counts the edges from each row to each column.

        Labels are the row numbers. Unless `directed`, it must be symmetric.
        `positions` has a point of the plane for each row, at which it is drawn.
        """
        directed = checks.flag(directed, "directed")
        return graph_of(libraries.from_scipy(matrix, origin, directed, positions))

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
    def shape(self) -> tuple[int, ...]:
        """The rows and the columns of a grid, and any layers. For a path, its length alone."""
        if not isinstance(self._geometry, Box):
            raise MissingFieldError(f"only a grid or a path has a shape, and this is {self}")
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

    @lazy
    def adjacency(self) -> Adjacency:
        """The graph for compiled code: a named tuple of int32 arrays, `offsets` and `targets`.

        ``targets[offsets[v]:offsets[v + 1]]`` equals ``neighbors(v)``. The arrays are read-only,
        and are the very ones that gasketry computes with.

        >>> offsets, targets = Gasket(0).adjacency
        >>> offsets.tolist(), targets.tolist()
        ([0, 2, 4, 6], [2, 1, 0, 2, 1, 0])
        """
        offsets, targets = self._geometry.adjacency
        return Adjacency(frozen(offsets.view()), frozen(targets.view()))

    @overload
    def index(self, name: NDArray[Any] | list[Any]) -> Any: ...
    @overload
    def index(self, name: Hashable) -> int: ...
    def index(self, name: Any) -> Any:
        """The index of a named vertex, or the indices of an array or list of names."""
        if self._geometry.is_many(name):
            return self._geometry.indices(name)
        return int(self._geometry.indices([name])[0])

    @overload
    def names(self, indices: int | np.integer[Any]) -> Hashable: ...
    @overload
    def names(self, indices: NDArray[Any] | Sequence[int]) -> list[Hashable]: ...
    def names(self, indices: Any) -> Any:
        """The name of an index, or the list of names of an array or list: the inverse of `index`.

        On a `Gasket` this is arithmetic alone, so it works on any level.

        >>> Gasket(30).names([0, 3, 10**12])
        [(0, 0), (1, 1), (17960088, 8725349)]
        """
        if isinstance(indices, int | np.number) or getattr(indices, "shape", None) == ():
            return self._geometry.name(checks.whole(indices, "an index", 0, self.num_vertices - 1))
        return names_of(self._geometry, read_indices(self._geometry, indices, "indices"))

    def neighbors(self, v: int) -> Counts:
        """The indices of the neighbours of index `v`, in the order of the mechanism "ccw"."""
        return frozen(self._geometry.neighbors(self._geometry.checked_index(v)))

    def distances_from(self, names: VertexSet) -> Counts:
        """The distance of each vertex from the nearest of some, or −1 where no path leads.

        `names` is a list of names or a boolean array. Arcs are followed away from those vertices.

        >>> Gasket(1).distances_from([(0, 0), (2, 0)]).tolist()
        [0, 1, 1, 1, 2, 0]
        """
        self._geometry.require_room(16)
        starts = read_vertex_set(self._geometry, names, "names")
        return frozen(distances_from(self._geometry.adjacency, starts).astype(np.int64))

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
        nested, array = self._nested("cells"), read_values(self._geometry, values)
        level = checks.whole(level, "level", 0, nested.level)
        return frozen(
            nested.means_by(nested.cell_table(level), array.astype(np.float64, copy=False), level)
        )

    def _nested(self, what: str) -> Nested:
        if not isinstance(self._geometry, Nested):
            raise MissingFieldError(f"{self} is no piece of a nested fractal, so it has no {what}")
        return self._geometry

    def potential(self, load: Load = 0, *, boundary: Boundary, progress: Progress = False) -> Reals:
        """Solve Poisson's equation, and return the solution u with one entry a vertex.

        On the boundary u has the given values. At every other vertex v, the sum of u(v) − u(w)
        over v's edges to neighbours w is the load at v. The graph must be undirected, and every
        vertex must reach the boundary.

        The result is accurate to about 13 digits of its largest value. Where loads of both signs
        cancel, that means the largest value that it would have if they were all positive. Nested
        fractals are solved by direct elimination, in linear time. Lattices are
        solved by multigrid, and other graphs with SciPy. Those two are refined until the residual
        is as small as rounding allows; if no method gets there, `LimitError` is raised.

        Parameters
        ----------
        load
            One number for all vertices, a mapping from names to numbers, or an array. It is
            ignored on the boundary. ``{v: 1}`` gives the Green function of v, ``graph.degrees``
            the mean time that a walk needs to reach the boundary, and 0 a harmonic function.
        boundary
            A mapping from names to values. Or vertices that are held at 0: a list of names, a
            boolean array, or a choice of sinks as for `Sandpile`, such as "xy" or "normal".

        >>> g = Gasket(3)
        >>> round(float(g.potential(g.degrees, boundary="xy")[0]), 9)
        125.0
        """
        with watching(progress, "potential"):
            return frozen(potentials.potential(self._geometry, load, boundary))

    def harmonic_measure(
        self, start: Hashable, targets: VertexSet, *, progress: Progress = False
    ) -> Reals:
        """Per vertex, the chance that a random walk from `start` first meets the targets there.

        `targets` is a list of names or a boolean array. A walk that starts on a target ends there.
        The chances come from a `potential`, not from sampling.

        >>> Gasket(1).harmonic_measure((1, 0), [(0, 0), (0, 2), (2, 0)]).round(9).tolist()
        [0.4, 0.0, 0.0, 0.0, 0.2, 0.4]
        """
        with watching(progress, "harmonic measure"):
            return frozen(potentials.harmonic_measure(self._geometry, start, targets))

    def resistance(self, a: Hashable, b: Hashable, *, progress: Progress = False) -> float:
        """The effective resistance between two named vertices, when each edge has resistance 1.

        >>> round(Gasket(1).resistance((0, 0), (2, 0)), 9)
        1.111111111
        """
        with watching(progress, "resistance"):
            return potentials.resistance(self._geometry, a, b)

    def spanning_tree(
        self, *, roots: VertexSet | None = None, seed: Seed = None, progress: Progress = False
    ) -> Counts:
        """An exactly uniform spanning tree, as the index of each vertex's parent, or −1 at a root.

        `roots` is a list of names or a boolean array, and by default the origin. With several, the
        result is a uniform forest with one root in each tree. Parallel edges make different trees.
        ``graph.plot(tree=parents)`` draws it.

        >>> parents = Gasket(2).spanning_tree(seed=1)
        >>> len(parents), np.flatnonzero(parents < 0).tolist()
        (15, [0])
        """
        with watching(progress, "spanning tree"):
            return frozen(walks.spanning_tree(self._geometry, roots, seed))

    def random_walk(
        self,
        steps: int,
        *,
        start: Hashable = None,
        until: VertexSet | None = None,
        seed: Seed = None,
        progress: Progress = False,
    ) -> Counts:
        """The `steps` + 1 indices on a simple random walk from a named vertex, or from the origin.

        Each step follows a uniform edge, or arc. On a `Gasket` the walk is arithmetic alone, so it
        works on any level. ``graph.plot(walk=indices)`` draws it.

        `until` is a list of names or a boolean array. The walk ends at the first of these vertices
        that it meets, which may be the start. `steps` is then only a cap, which costs no memory,
        and the walk is the beginning of the one that the same seed gives without `until`.

        >>> len(Gasket(30).random_walk(1000, start=(2**29, 0), seed=1))
        1001
        >>> g = Gasket(3)
        >>> g.names(g.random_walk(10**12, until=[(8, 0)])[-1])
        (8, 0)
        """
        with watching(progress, "random walk"):
            return frozen(walks.random_walk(self._geometry, steps, start, until, seed))

    def rotor_walk(
        self,
        steps: int,
        *,
        start: Hashable = None,
        mechanism: str | ArrayLike = "ccw",
        rotors: str = "aligned",
        seed: Seed = None,
        progress: Progress = False,
    ) -> Counts:
        """The `steps` + 1 indices on a rotor walk from a named vertex, or from the origin.

        Each vertex sends the walker to its neighbours in turn. `mechanism`, `rotors` and `seed`
        give their order and the first of them, exactly as in `grow_rotor`.

        >>> g = Gasket(1)
        >>> g.names(g.rotor_walk(4))
        [(0, 0), (1, 0), (2, 0), (1, 1), (0, 2)]
        """
        with watching(progress, "rotor walk"):
            return frozen(walks.rotor_walk(self._geometry, steps, start, mechanism, rotors, seed))

    def to_array(self, values: ArrayLike, *, fill: float = 0) -> NDArray[Any]:
        """Arrange per-vertex values by coordinate, on a grid or a piece of a lattice.

        The array has one axis for each coordinate, and is indexed by the coordinates less their
        least values. Points that are no vertices, such as the carpet's holes, get `fill`.
        Wherever a per-vertex array is an argument, one of this shape will do. The exception is
        `graphs.line`: an argument with one axis is always taken to be in vertex order.

        >>> from gasketry import graphs
        >>> piece = graphs.square(1)
        >>> piece.to_array(piece.distances).tolist()
        [[2, 1, 2], [1, 0, 1], [2, 1, 2]]
        """
        if not isinstance(self._geometry, LatticeGraph):
            raise MissingFieldError(f"{self} is no grid or piece of a lattice, so it has no array")
        if not isinstance(fill, numbers.Real | np.bool_):
            raise TypeError(f"fill must be a number, not {checks.show(fill)}")
        return self._geometry.to_array(read_values(self._geometry, values, is_finite=False), fill)

    def to_scipy(self) -> csr_array[Any]:
        """The sparse matrix that counts the edges between any two vertices."""
        require("scipy", "to_scipy")
        return adjacency_matrix(self._geometry.adjacency, np.int64)

    def to_networkx(self) -> networkx.Graph[Any]:
        """A NetworkX graph on the vertex names. It is a MultiGraph if there are parallel edges."""
        return libraries.to_networkx(self._geometry)

    def plot(
        self,
        values: ArrayLike | None = None,
        *,
        ax: Axes | None = None,
        cell: Any = None,
        average: int | None = None,
        cmap: Any = None,
        vmin: float | None = None,
        vmax: float | None = None,
        title: str | None = None,
        legend: bool = True,
        tree: ArrayLike | None = None,
        walk: ArrayLike | None = None,
    ) -> Axes:
        """Draw the graph, or an array with one entry a vertex. The options are a result's.

        Parameters
        ----------
        values
            A vertex whose value is NaN is left blank.
        tree
            Each vertex's parent, as from `spanning_tree`. The tree's edges are drawn bold.
        walk
            Indices, as from `random_walk`. Each edge is coloured by the step that first crosses
            it. A walk is drawn by itself, with no `values`, `tree`, `cell` or `average`.
        """
        require("matplotlib", "plot")
        from gasketry._plots.graphs import plot_graph

        style = read_style(cmap, vmin, vmax, title)
        return plot_graph(self._geometry, values, tree, walk, ax, cell, average, style, legend)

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
    from east. Creating it is instant, up to level 30: names, indices and neighbours are computed by
    arithmetic, and arrays are built on first use. The indices of G_n are the first indices of
    G_(n+1).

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


def graph_of(geometry: Geometry) -> Graph:
    """The public graph. It is the user's own object for as long as they hold that."""
    kind = Gasket if isinstance(geometry, GasketGeometry) else Graph
    return (geometry.cover and geometry.cover()) or kind.__new__(kind)._wrap(geometry)


def geometry_of(graph: object) -> Geometry:
    if not isinstance(graph, Graph):
        raise TypeError(f"graph must be a gasketry.Graph, not {instead_of_graph(graph)}")
    return graph._geometry


def instead_of_graph(value: object) -> str:
    """For an error message: what was given in place of a graph, and how to convert it."""
    kind = type(value)
    library = kind.__module__.partition(".")[0]
    if library in ("networkx", "scipy"):
        return f"{library}'s {kind.__name__}; convert it with gasketry.Graph.from_{library}"
    return kind.__name__
