"""All that a model may ask of a space: an infinite graph as a rising sequence of pieces, or one
finite graph. space_kinds.py has the infinite ones.
"""

import bisect
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gasketry._core.errors import LimitError
from gasketry._core.types import Counts, Indices
from gasketry._geometry.board import Board, Sources
from gasketry._geometry.geometry import Geometry
from gasketry._util import checks
from gasketry._util.limits import in_units, require_memory

_MOST_SHARED = 30_000  # pieces with no more vertices are kept, with their arrays, between calls


class Rim(NamedTuple):
    """The vertices of a piece that have neighbours outside it, and their true degrees."""

    vertices: Counts
    degrees: Counts


class Motion(NamedTuple):
    """A symmetry of a space, which takes the point x to ``centre + sign * x``."""

    centre: Counts
    sign: int


class Space:
    """This base class is a finite graph: it has the one level 0, and no rim."""

    name: str | None = None
    is_finite = True
    most_chips, usual_chips = 1, 1.0  # a vertex of a sandpile's piece: at most, and from one source
    highest_background = 0  # on which every sandpile is known to stop, if the space is infinite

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

    def definition(self) -> dict[str, Any]:
        """What a record needs besides the name, to tell which space this is."""
        return {}

    def with_shortcuts(self, piece: Geometry, distances: Indices) -> Indices:
        """Distances along paths inside a piece, lowered where a path that leaves it is shorter."""
        return distances

    def centred(self, sources: Sources, may_turn: bool) -> tuple[Sources, Motion] | None:
        """The sources moved close to the origin, and the motion that takes them back.

        None if the space has no such motion, or if no smaller piece would then hold them.
        """
        return None

    def moved(
        self, motion: Motion, piece: Geometry, vertices: Counts, margins: Any = 0, lowest: int = 0
    ) -> tuple[Geometry, Counts]:
        """A piece that holds the images of these vertices, and their indices.

        It is the first from the level `lowest` up that reaches each one's margin of levels past it.
        """
        raise NotImplementedError  # only a space that offers a motion is asked

    def rim(self, piece: Geometry) -> Rim:
        return Rim(np.empty(0, np.int64), np.empty(0, np.int64))

    def board(self, piece: Geometry) -> tuple[Board, Rim]:
        """The piece with its rim as sinks, and that rim."""
        is_shared = not self.is_finite and piece.size <= _MOST_SHARED
        return _shared_board(self, piece) if is_shared else _rimmed(self, piece)

    def locate(self, names: Any) -> Counts:
        """The indices of named vertices, which are the same in every piece that has them."""
        return self._graph.indices(names)

    def per_vertex(self, array: NDArray[Any], name: str) -> NDArray[Any]:
        """A user's array on one of the pieces, in vertex order. `name` is its argument's."""
        values = self._graph.flattened(array)
        checks.per_vertex(values, name, self._graph.size)
        return values

    def level_for(self, vertices: float) -> int:
        """The lowest level with so many vertices."""
        return 0

    def after(self, level: int) -> int:
        """The level to try when `level` was too small."""
        return level + 1

    def likely_vertices(self, volume: float) -> float:
        """The size of a piece that holds a cluster of this volume, where that is clearly more."""
        return 0

    def likely_level(self, sources: Sources, vertices: float) -> int:
        """For sources whose mass, from the origin, would need so many vertices."""
        return self.level_for(vertices)

    def usual_gain(self, background: int) -> float:
        """The chips that a sandpile from one source adds to a vertex of its piece, about."""
        return max(self.usual_chips - background, 0.1)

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
            return _shared_piece(self, level)
        need = size * (bytes_a_vertex + self._bytes_a_vertex)
        what = f"this computation, on level {level} of the space {self.name!r},"
        if level > self._highest:
            raise LimitError(
                f"{what} would need about {in_units(need)}; the highest level is {self._highest}"
            )
        require_memory(need, what)
        return self.build(level)

    def per_vertex(self, array: NDArray[Any], name: str) -> NDArray[Any]:
        level = self.level_for(array.size)
        if array.shape != (self.size(level),):
            first = max(level - 1, 0)
            raise ValueError(
                f"as an array, {name} must have an entry for each vertex of a piece of the space "
                f"{self.name!r}, such as shape ({self.size(first)},) or ({self.size(first + 1)},), "
                f"not {array.shape}; or else give a mapping from vertices to amounts"
            )
        return array

    def level_for(self, vertices: float) -> int:
        above = 1
        while self.size(above) < vertices:
            above *= 2
        return bisect.bisect_left(range(above), vertices, key=self.size)

    def build(self, level: int) -> Geometry:
        raise NotImplementedError


@lru_cache(maxsize=32)
def _shared_piece(space: InfiniteSpace, level: int) -> Geometry:
    return space.build(level)


def _rimmed(space: Space, piece: Geometry) -> tuple[Board, Rim]:
    rim = space.rim(piece)
    return Board(piece, rim.vertices), rim


_shared_board = lru_cache(maxsize=32)(_rimmed)
