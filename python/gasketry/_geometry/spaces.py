"""The `space` argument: an infinite graph as a rising sequence of pieces, or one finite graph."""

import bisect
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_ADDRESS_LEVEL, MAX_LEVEL
from gasketry._core.types import Counts
from gasketry._geometry.gasket import Gasket, find_vertices, gasket_size, level_for_radius
from gasketry._geometry.graph import Graph
from gasketry._geometry.lattices import LATTICES, Box
from gasketry._geometry.piece import BYTES_A_VERTEX, MAX_VERTICES, Piece
from gasketry._geometry.points import as_points, refuse_missing
from gasketry._util import checks
from gasketry._util.limits import in_units, require_memory

NAMES = ("gasket", "double-gasket", *LATTICES)
_MOST_SHARED = 30_000  # pieces with no more vertices are kept, with their arrays, between calls


class Rim(NamedTuple):
    """The vertices of a piece that have neighbours outside it, and their true degrees."""

    vertices: Counts
    degrees: Counts


class Space:
    """This base class is a finite graph: it has the one level 0, and no rim."""

    name: str | None = None

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def size(self, level: int) -> int:
        return self._graph.num_vertices

    def piece(self, level: int, bytes_a_vertex: float = 0) -> Graph:
        """The piece of a level, if there is memory for a computation of this size on it."""
        self._graph._require_room(bytes_a_vertex, "this computation")
        return self._graph

    def has_piece(self, graph: Graph) -> bool:
        return graph == self._graph

    def rim(self, piece: Graph) -> Rim:
        return Rim(np.empty(0, np.int64), np.empty(0, np.int64))

    def locate(self, names: Any) -> Counts:
        """The indices of named vertices, which are the same in every piece that has them."""
        return self._graph._indices(names)

    def level_for(self, vertices: float) -> int:
        """The lowest level with so many vertices."""
        return 0

    def after(self, level: int) -> int:
        """The level to try when `level` was too small."""
        return level + 1


class InfiniteSpace(Space):
    name: str
    _highest: int
    _bytes_a_vertex = 0

    def __init__(self, name: str) -> None:
        self.name = name

    def piece(self, level: int, bytes_a_vertex: float = 0) -> Graph:
        size = self.size(level)
        if size <= _MOST_SHARED:
            return _shared_piece(self.name, level)
        need = size * (bytes_a_vertex + self._bytes_a_vertex)
        what = f"this computation, on level {level} of the space {self.name!r},"
        if level > self._highest:
            raise LimitError(
                f"{what} would need about {in_units(need)}; the highest level is {self._highest}"
            )
        require_memory(need, what)
        return self._build(level)

    def level_for(self, vertices: float) -> int:
        above = 1
        while self.size(above) < vertices:
            above *= 2
        return bisect.bisect_left(range(above), vertices, key=self.size)

    def _build(self, level: int) -> Graph:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        return as_space, (self.name,)


class GasketSpace(InfiniteSpace):
    _highest = MAX_LEVEL

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.sides = 1 if name == "gasket" else 2
        self._sizes = [gasket_size(level, self.sides) for level in range(48)]  # past any mass

    def size(self, level: int) -> int:
        return self._sizes[level]

    def level_for(self, vertices: float) -> int:
        return bisect.bisect_left(self._sizes, vertices)

    def has_piece(self, graph: Graph) -> bool:
        return isinstance(graph, Gasket) and graph.sides == self.sides

    def rim(self, piece: Graph) -> Rim:
        assert isinstance(piece, Gasket)
        return Rim(piece._far_corners, np.array([4, 4] * self.sides))

    def locate(self, names: Any) -> Counts:
        indices = find_vertices((MAX_ADDRESS_LEVEL, self.sides), names)
        return refuse_missing(indices, names, f"the {self.name}")

    def _build(self, level: int) -> Graph:
        return Gasket(level, sides=self.sides)


class LatticeSpace(InfiniteSpace):
    _bytes_a_vertex = BYTES_A_VERTEX

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._lattice = LATTICES[name]
        self._highest = self.level_for(MAX_VERTICES + 1) - 1

    def size(self, level: int) -> int:
        return self._lattice.size(level)

    def has_piece(self, graph: Graph) -> bool:
        return isinstance(graph, Piece) and graph._space_name == self.name

    def rim(self, piece: Graph) -> Rim:
        assert isinstance(piece, Piece)
        reach = self._lattice.reach(piece.level)
        extremes = (reach, -reach) if self._lattice.centred else (reach,)
        missing = np.zeros(piece.num_vertices, np.int64)
        for column in piece.coords.T:
            for extreme in extremes:
                missing[column == extreme] += self._lattice.outward
        vertices = np.flatnonzero(missing)
        return Rim(vertices, piece.degrees[vertices] + missing[vertices])

    def locate(self, names: Any) -> Counts:
        points = np.abs(as_points(names, len(self._lattice.basis)))
        far = int((points.sum(axis=1) if self._lattice.simplex else points).max(initial=0))
        level = bisect.bisect_left(range(self._highest + 1), far, key=self._lattice.reach)
        return self.piece(level)._indices(names)

    def after(self, level: int) -> int:
        return level + 1 + (level // 5 if isinstance(self._lattice, Box) else 0)

    def _build(self, level: int) -> Graph:
        return Piece(self.name, level)


@cache
def _named_space(name: str) -> InfiniteSpace:
    return LatticeSpace(name) if name in LATTICES else GasketSpace(name)


@lru_cache(maxsize=32)
def _shared_piece(name: str, level: int) -> Graph:
    return _named_space(name)._build(level)


def as_space(space: object) -> Space:
    if isinstance(space, Graph):
        return Space(space)
    if not isinstance(space, str):
        raise TypeError(f"space must be a name or a gasketry.Graph, not {type(space).__name__}")
    return _named_space(checks.choice(space, "space", NAMES))


def piece_around_ball(space: Space, radius: int) -> Graph:
    """A piece that holds the whole ball of this radius."""
    level = 0
    if isinstance(space, GasketSpace):
        level = min(level_for_radius(radius), MAX_ADDRESS_LEVEL)
    elif isinstance(space, LatticeSpace):  # no distance is more than twice the coordinates' reach
        levels = range(space._highest + 1)
        level = bisect.bisect_left(levels, radius // 2, key=space._lattice.reach)
    while True:
        piece = space.piece(level, 8)
        if (piece._distances[space.rim(piece).vertices] >= radius).all():
            return piece
        level = space.after(level)
