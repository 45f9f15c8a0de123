"""The `space` argument: an infinite graph as a rising sequence of pieces, or one finite graph."""

import bisect
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from gasketry import exact
from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_ADDRESS_LEVEL, MAX_LEVEL
from gasketry._core.types import Adjacency, Counts
from gasketry._geometry.gasket import GasketGeometry, find_vertices, gasket_size, level_for_radius
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.labelled import Labelled
from gasketry._geometry.motifs import LATTICES, Box
from gasketry._geometry.piece import BYTES_A_VERTEX, MAX_VERTICES, MotifPiece
from gasketry._geometry.points import as_points, refuse_missing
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
    is_finite = True
    most_chips, usual_chips = 1, 1.0  # a vertex of a sandpile's piece: at most, and from one source

    def __init__(self, graph: Geometry) -> None:
        self._graph = graph

    def size(self, level: int) -> int:
        return self._graph.size

    def piece(self, level: int, bytes_a_vertex: float = 0) -> Geometry:
        """The piece of a level, if there is memory for a computation of this size on it."""
        self._graph.require_room(bytes_a_vertex, "this computation")
        return self._graph

    def has_piece(self, graph: Geometry) -> bool:
        return graph == self._graph

    def rim(self, piece: Geometry) -> Rim:
        return Rim(np.empty(0, np.int64), np.empty(0, np.int64))

    def locate(self, names: Any) -> Counts:
        """The indices of named vertices, which are the same in every piece that has them."""
        return self._graph.indices(names)

    def level_for(self, vertices: float) -> int:
        """The lowest level with so many vertices."""
        return 0

    def after(self, level: int) -> int:
        """The level to try when `level` was too small."""
        return level + 1

    def likely_vertices(self, volume: float) -> float:
        """The size of a piece that holds a cluster of this volume, where that is clearly more."""
        return 0

    def sandpile_radius(self, mass: int) -> int | None:
        """The radius of the ball that a sandpile from the origin fills, if a theorem gives it."""
        return None

    def level_within(self, radius: int) -> int:
        """A level no higher than the lowest that holds the ball of this radius."""
        return 0

    def piece_around_ball(self, radius: int) -> Geometry:
        level = self.level_within(radius)
        while True:
            piece = self.piece(level, 8)
            if (piece.distances[self.rim(piece).vertices] >= radius).all():
                return piece
            level = self.after(level)

    def ball_sizes(self, radii: Counts) -> Counts:
        distances = self.piece_around_ball(largest := int(radii.max())).distances
        if largest > distances.max():
            raise ValueError(
                f"radii must be at most {distances.max()} on this graph, not {largest}"
            )
        return np.cumsum(np.bincount(distances[distances >= 0]))[radii]


class InfiniteSpace(Space):
    name: str
    is_finite = False
    _highest: int
    _bytes_a_vertex = 0

    def __init__(self, name: str) -> None:
        self.name = name

    def piece(self, level: int, bytes_a_vertex: float = 0) -> Geometry:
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
        return self.build(level)

    def level_for(self, vertices: float) -> int:
        above = 1
        while self.size(above) < vertices:
            above *= 2
        return bisect.bisect_left(range(above), vertices, key=self.size)

    def build(self, level: int) -> Geometry:
        raise NotImplementedError


class GasketSpace(InfiniteSpace):
    _highest = MAX_LEVEL
    most_chips, usual_chips = 3, 3.0

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.sides = 1 if name == "gasket" else 2
        self._sizes = [gasket_size(level, self.sides) for level in range(48)]  # past any mass

    def size(self, level: int) -> int:
        return self._sizes[level]

    def level_for(self, vertices: float) -> int:
        return bisect.bisect_left(self._sizes, vertices)

    def has_piece(self, graph: Geometry) -> bool:
        return isinstance(graph, GasketGeometry) and graph.sides == self.sides

    def rim(self, piece: Geometry) -> Rim:
        return Rim(
            np.arange(piece.size - 2 * self.sides, piece.size), np.array([4, 4] * self.sides)
        )

    def locate(self, names: Any) -> Counts:
        indices = find_vertices((MAX_ADDRESS_LEVEL, self.sides), names)
        return refuse_missing(indices, names, f"the {self.name}")

    def build(self, level: int) -> Geometry:
        return GasketGeometry(level, self.sides)

    def sandpile_radius(self, mass: int) -> int:
        return exact.radius(mass // self.sides)  # two sides mirror each other

    def level_within(self, radius: int) -> int:
        return level_for_radius(min(radius, 2**44))

    def ball_sizes(self, radii: Counts) -> Counts:
        self.piece(self.level_for(exact.ball_size(min(int(radii.max()), 2**40))), 15)  # the limits
        return np.array([self.sides * (exact.ball_size(r) - 1) + 1 for r in radii.tolist()])


class LatticeSpace(InfiniteSpace):
    _bytes_a_vertex = BYTES_A_VERTEX

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._lattice = LATTICES[name]
        self.most_chips, self.usual_chips = self._lattice.chips
        self._highest = self.level_for(MAX_VERTICES + 1) - 1

    def size(self, level: int) -> int:
        return self._lattice.size(level)

    def has_piece(self, graph: Geometry) -> bool:
        return bool(graph.describe()["family"] == self.name)

    def rim(self, piece: Geometry) -> Rim:
        assert isinstance(piece, MotifPiece)
        reach = self._lattice.reach(piece.level)
        extremes = (reach, -reach) if self._lattice.centred else (reach,)
        missing = np.zeros(piece.size, np.int64)
        for column in piece.coords.T:
            for extreme in extremes:
                missing[column == extreme] += self._lattice.outward
        vertices = np.flatnonzero(missing)
        return Rim(vertices, piece.degrees[vertices] + missing[vertices])

    def locate(self, names: Any) -> Counts:
        points = np.abs(as_points(names, len(self._lattice.basis)))
        far = int((points.sum(axis=1) if self._lattice.simplex else points).max(initial=0))
        level = bisect.bisect_left(range(self._highest + 1), far, key=self._lattice.reach)
        return self.piece(level).indices(names)

    def after(self, level: int) -> int:
        return level + 1 + (level // 5 if isinstance(self._lattice, Box) else 0)

    def build(self, level: int) -> Geometry:
        return MotifPiece(self._lattice, level)

    def likely_vertices(self, volume: float) -> float:
        return float(1.3 * volume + 8 * volume**0.5) if isinstance(self._lattice, Box) else 0

    def level_within(self, radius: int) -> int:
        """No distance is more than twice the coordinates' reach."""
        return bisect.bisect_left(range(self._highest + 1), radius // 2, key=self._lattice.reach)


@cache
def named_space(name: str) -> InfiniteSpace:
    return LatticeSpace(name) if name in LATTICES else GasketSpace(name)


@lru_cache(maxsize=32)
def _shared_piece(name: str, level: int) -> Geometry:
    return named_space(name).build(level)


def piece_of(name: str, level: int) -> Geometry:
    """A piece of the space with this name, which no other call shares."""
    return named_space(name).build(level)


def build_geometry(family: str, **parts: Any) -> Geometry:
    """The inverse of `Geometry.describe`."""
    if family == "labelled":
        adjacency = Adjacency(parts.pop("offsets"), parts.pop("targets"))
        return Labelled(adjacency=adjacency, **parts)
    return GasketGeometry(**parts) if family == "gasket" else piece_of(family, **parts)
