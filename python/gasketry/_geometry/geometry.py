"""A finite graph as the package sees it. The public `Graph` is a thin cover over one of these."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from gasketry._core import search
from gasketry._core.errors import LimitError, MissingFieldError
from gasketry._core.types import Adjacency, Counts, Indices, Reals
from gasketry._geometry.points import as_names
from gasketry._util import checks
from gasketry._util.interruptible import interruptibly
from gasketry._util.lazy import FrozenArrays, lazy
from gasketry._util.limits import in_units, require_memory

if TYPE_CHECKING:
    from scipy.sparse import csr_array

T = TypeVar("T")
QUICK_SIZE = 300_000  # vertices or edges that NumPy sorts in a moment
MAX_VERTICES = 200_000_000  # of a piece that is built whole
BYTES_A_VERTEX = 60  # the least that any use of such a piece takes


def edge_sources(adjacency: Adjacency) -> Indices:
    """For each entry of `targets`, the vertex whose neighbour it is."""
    vertices = np.arange(len(adjacency.offsets) - 1, dtype=np.int32)
    return np.repeat(vertices, np.diff(adjacency.offsets))


def _edge_list(adjacency: Adjacency, directed: bool) -> Counts:
    sources, targets = edge_sources(adjacency), adjacency.targets
    once = (sources <= targets) | directed
    return np.stack([sources[once], targets[once]], axis=1, dtype=np.int64)


def reverse_of(adjacency: Adjacency) -> Adjacency:
    """Each edge turned round. Neighbours come in descending order."""
    reverse = Adjacency(np.empty_like(adjacency.offsets), np.empty_like(adjacency.targets))
    search.reverse(adjacency, *reverse)
    return reverse


def is_symmetric(adjacency: Adjacency) -> bool:
    reverse = reverse_of(adjacency)
    return all(map(np.array_equal, reverse, reverse_of(reverse)))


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


class Geometry(FrozenArrays):
    """Each kind of graph is a subclass. By default, vertices are named by their coordinates."""

    size: int
    origin = 0
    directed = False  # then the adjacency lists where each vertex sends chips
    level: int | None = None
    basis: tuple[tuple[float, float], ...] | None = None  # where the coordinates' steps are drawn
    default_sinks: str | None = None  # the named choice that holds if no sinks are given
    has_positions = True  # of its own, and not from an automatic layout
    has_round_clusters = False  # which the Euclidean metric measures better than the graph's
    cover: Callable[[], Any] | None = None  # a weak reference to the public graph

    def describe(self) -> dict[str, Any]:
        """The `family`, and all else that a file or a pickle needs to build it again."""
        raise NotImplementedError

    @lazy
    def key(self) -> object:
        """Equal for equal graphs."""
        return self.describe()

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Geometry) and self.key == other.key)

    def __hash__(self) -> int:
        return hash(self.size)

    @lazy
    def adjacency(self) -> Adjacency:
        raise NotImplementedError

    @lazy
    def coords(self) -> Counts:
        raise MissingFieldError("this graph has names and positions, but no integer coords")

    @lazy
    def positions(self) -> Reals:
        self.require_room(48)
        positions: Reals = self.coords.astype(np.float64) @ np.array(self.basis)
        return positions

    @lazy
    def labels(self) -> Sequence[Hashable]:
        self.require_room(220, "a list of labels")
        return tuple(as_names(self.coords))

    @lazy
    def degrees(self) -> Counts:
        return np.diff(self.adjacency.offsets).astype(np.int64)

    @lazy
    def distances(self) -> Indices:
        return distances_from(self.adjacency, self.origin)

    def euclidean_distances(self, centre: int) -> Reals:
        """An automatic drawing is refused, since its lengths mean nothing."""
        if not self.has_positions:
            raise ValueError(
                f"the Euclidean metric needs positions, and {self} has none of its own"
            )
        distances: Reals = np.hypot(*(self.positions - self.positions[centre]).T)
        return distances

    @lazy
    def edges(self) -> Counts:
        self.require_room(90)
        return interruptibly(
            partial(_edge_list, self.adjacency, self.directed), self.size > QUICK_SIZE
        )

    @lazy
    def num_ends(self) -> int:
        """The sum of the degrees."""
        return len(self.adjacency.targets)

    def neighbors(self, v: int) -> Counts:
        offsets, targets = self.adjacency
        return targets[offsets[v] : offsets[v + 1]].astype(np.int64)

    def indices(self, names: Any) -> Counts:
        """The indices of a sequence of names. ValueError for a name that is not a vertex."""
        raise NotImplementedError

    def index(self, name: Any) -> int:
        """The same for one name. Subclasses find the usual kind of name without any array."""
        return int(self.indices([name])[0])

    def is_many(self, name: object) -> bool:
        """Whether this is a sequence of names, and not one point given as a list."""
        if isinstance(name, np.ndarray):
            return name.ndim > 1 or name.dtype.kind == "U"
        if isinstance(name, tuple):  # such as `corners` or `labels`
            return len(name) > 0 and isinstance(name[0], tuple)
        return isinstance(name, list) and not (
            name and isinstance(name[0], int | float | np.number)
        )

    def name(self, v: int) -> Hashable:
        return tuple(self.coords[v].tolist())

    def flattened(self, values: NDArray[Any]) -> NDArray[Any]:
        """A user's per-vertex array, which on a lattice may be indexed by coordinates."""
        return values

    def checked_index(self, v: object) -> int:
        if isinstance(v, tuple | str):
            name = checks.show(v)
            raise TypeError(f"the index v must be a number; for a name, pass graph.index({name})")
        return checks.whole(v, "the index v", 0, self.size - 1)

    def named_sinks(self, name: str) -> Counts:
        """The vertices that a named choice of sinks stands for."""
        raise ValueError(f"on {self}, sinks must be a list of vertex names, not {name!r}")

    def leaks(self) -> Counts:
        """For ``sinks="normal"``: each vertex, in order, once for each edge to the outside sink."""
        raise NotImplementedError

    def cut_off_from(self, sinks: Counts) -> int | None:
        """A vertex that cannot reach these, if there is one. Pieces of a space are connected."""
        return None

    def _built(self, build: Callable[[], T], bytes_a_vertex: float) -> T:
        """An array of this graph, if there is memory for it. Ctrl-C gets through meanwhile."""
        self.require_room(bytes_a_vertex)
        return interruptibly(build, self.size > 5 * QUICK_SIZE)

    def require_room(self, bytes_a_vertex: float, what: str = "an array") -> None:
        require_memory(bytes_a_vertex * self.size, f"{what} on {self.size:,} vertices")


def require_indexable(graph: Geometry, ends: int | None = None) -> None:
    """Refuse a graph whose arrays could not be built. 32 bits index the ends of its edges."""
    if graph.size > MAX_VERTICES or (ends or graph.num_ends) >= 2**31:
        raise LimitError(
            f"{graph} would need at least {in_units(BYTES_A_VERTEX * graph.size)}; "
            f"a graph may have at most {MAX_VERTICES:,} vertices and 2^30 edges"
        )
    graph.require_room(BYTES_A_VERTEX, "a graph")
