"""The `space` argument: an infinite graph as a rising sequence of pieces, or one finite graph."""

import bisect
import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gasketry import exact
from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_ADDRESS_LEVEL, MAX_LEVEL
from gasketry._core.types import Adjacency, Counts
from gasketry._geometry.board import Board, Sources
from gasketry._geometry.catalogue import RULES
from gasketry._geometry.fractal import FractalPiece, find_address
from gasketry._geometry.gasket import GasketGeometry, find_vertices, gasket_size, level_for_radius
from gasketry._geometry.geometry import BYTES_A_VERTEX, MAX_VERTICES, Geometry
from gasketry._geometry.labelled import Labelled
from gasketry._geometry.lattice_kinds import LATTICES
from gasketry._geometry.lattices import Box, LatticePiece, Path
from gasketry._geometry.points import as_points, refuse_missing
from gasketry._geometry.read_rule import read_rule
from gasketry._geometry.rules import Rule
from gasketry._util import checks
from gasketry._util.limits import in_units, require_memory

NAMES = ("gasket", "double-gasket", *RULES, *LATTICES)
BOXES: dict[str, type[Box]] = {"grid": Box, "path": Path}  # finite, and pieces of no space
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


class GasketSpace(InfiniteSpace):
    _highest = MAX_LEVEL
    most_chips, usual_chips, highest_background = 3, 3.0, 1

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


class FractalSpace(InfiniteSpace):
    _bytes_a_vertex = BYTES_A_VERTEX

    def __init__(self, rule: Rule) -> None:
        super().__init__(rule.name)
        self.rule = rule
        self._highest = self.level_for(MAX_VERTICES + 1) - 1
        if any(rule.final_degree(0, v) is None for v in rule.base_corners):
            raise ValueError(
                "this rule has no infinite graph: its edges meet a corner on every level, "
                "so that the degree there is infinite. Its pieces, from graph(level), work"
            )
        self.most_chips = max(rule.highest_degree(2 * rule.corners + 2) - 1, 1)
        degree = rule.num_ends(self._highest) / rule.size(self._highest)
        self.usual_chips = max(min(0.85 * degree, degree - 0.9), 1)
        self._mean_degree = degree

    @property
    def highest_background(self) -> int:  # type: ignore[override]
        """Vertices that have all toppled hold at least as many chips as they have inner edges."""
        below_half = math.ceil(self._mean_degree / 2 - 0.01) - 1  # the mean is not quite the limit
        rule = self.rule
        nodes = [(k, v) for k in range(2 * rule.corners + 2) for v in rule.rung(k).rows]
        least = min(rule.final_degree(k, v) or below_half + 1 for k, v in nodes)
        return max(min(below_half, least - 1), 0)

    def size(self, level: int) -> int:
        return self.rule.size(level)

    def has_piece(self, graph: Geometry) -> bool:
        return isinstance(graph, FractalPiece) and graph.rule == self.rule

    def rim(self, piece: Geometry) -> Rim:
        assert isinstance(piece, FractalPiece)
        rows = self.rule.rung(piece.level).rows
        final = {v: self.rule.final_degree(piece.level, v) for v in sorted(piece.corners.tolist())}
        rim = {v: degree for v, degree in final.items() if degree != len(rows[v])}
        return Rim(np.array(list(rim), np.int64), np.array(list(rim.values()), np.int64))

    def locate(self, names: Any) -> Counts:
        if (grid := self.rule.grid) is None:
            found = [min(find_address(self.rule, name, 64), 2**62) for name in names]
            return refuse_missing(np.array(found, np.int64), names, f"the {self.name}")
        points = np.abs(as_points(names, len(grid.basis)))
        far = (
            int(points.sum(axis=1).max(initial=0))
            if self.name != "vicsek"
            else points.max(initial=0)
        )
        level = bisect.bisect_left(range(self._highest + 1), far, key=grid.reach)
        return self.piece(level).indices(names)

    def build(self, level: int) -> Geometry:
        return FractalPiece(self.rule, level)


class LatticeSpace(InfiniteSpace):
    _bytes_a_vertex = BYTES_A_VERTEX

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.lattice = LATTICES[name]
        self.most_chips, self.usual_chips = self.lattice.degree - 1, self.lattice.chips[0]
        self.highest_background = len(self.lattice.chips) - 1
        self._highest = self.level_for(MAX_VERTICES + 1) - 1

    def size(self, level: int) -> int:
        return self.lattice.size(level)

    def has_piece(self, graph: Geometry) -> bool:
        return bool(graph.describe()["family"] == self.name)

    def rim(self, piece: Geometry) -> Rim:
        assert isinstance(piece, LatticePiece)
        vertices, missing = np.unique(piece.outward(), return_counts=True)
        if self.lattice.is_centred:
            return Rim(vertices, np.full(len(vertices), self.lattice.degree))
        inside = [neighbours >= 0 for neighbours in piece.around(vertices)]
        return Rim(vertices, np.sum(inside, axis=0) + missing)

    def locate(self, names: Any) -> Counts:
        levels = self.lattice.norm(*as_points(names, self.lattice.dimension).T)
        refuse_missing(levels, names, f"the space {self.name!r}")
        return self.piece(int(levels.max(initial=0))).indices(names)

    def per_vertex(self, array: NDArray[Any], name: str) -> NDArray[Any]:
        """It may also be indexed by coordinates."""
        if array.ndim == self.lattice.dimension > 1:
            level = bisect.bisect_left(range(len(array)), len(array), key=self.lattice.width)
            array = self.piece(level).flattened(array)
        return super().per_vertex(array, name)

    def after(self, level: int) -> int:
        return level + 1 + (level // 5 if self.lattice.is_centred else 0)

    def build(self, level: int) -> Geometry:
        return LatticePiece(self.lattice, level)

    def likely_vertices(self, volume: float) -> float:
        if not self.lattice.is_centred:
            return 0
        dimension = self.lattice.dimension
        spare_shells = 4 * dimension * volume ** (1 - 1 / dimension)
        return float(self.lattice.roundness * volume + spare_shells)

    def likely_level(self, sources: Sources, vertices: float) -> int:
        """Room for the clusters if they merge, and for that of the farthest source by itself."""
        level = self.level_for(vertices)
        if not self.lattice.is_centred or sources.is_at_zero:
            return level
        farthest = self.level_for(sources.extent)
        share = float(sources.amounts[sources.vertices.argmax()]) / sources.total
        return max(level + min(farthest, level), farthest + self.level_for(share * vertices))

    def usual_gain(self, background: int) -> float:
        if background >= 0:
            return self.lattice.chips[background]
        return self.usual_chips - background / max(self.lattice.roundness, 1)

    def level_within(self, radius: int) -> int:
        return radius // 2 if self.lattice.is_centred else 0


@cache
def named_space(name: str) -> InfiniteSpace:
    if name in RULES:
        return FractalSpace(RULES[name]())
    return LatticeSpace(name) if name in LATTICES else GasketSpace(name)


space_of_rule = lru_cache(maxsize=8)(FractalSpace)


def space_around(piece: Geometry, name: str | None) -> Space:
    """The space that a result names, given the piece that the result lies on."""
    if name == "fractal" and isinstance(piece, FractalPiece):
        return space_of_rule(piece.rule)
    return Space(piece) if name is None else named_space(checks.choice(name, "space", NAMES))


@lru_cache(maxsize=32)
def _shared_piece(space: InfiniteSpace, level: int) -> Geometry:
    return space.build(level)


def _rimmed(space: Space, piece: Geometry) -> tuple[Board, Rim]:
    rim = space.rim(piece)
    return Board(piece, rim.vertices), rim


_shared_board = lru_cache(maxsize=32)(_rimmed)


def piece_of(name: str, level: int) -> Geometry:
    """A piece of the space with this name, which no other call shares."""
    return named_space(name).build(level)


def build_geometry(family: str, **parts: Any) -> Geometry:
    """The inverse of `Geometry.describe`."""
    if family == "labelled":
        adjacency = Adjacency(parts.pop("offsets"), parts.pop("targets"))
        return Labelled(adjacency=adjacency, **parts)
    if family == "fractal":
        return FractalPiece(read_rule(**parts["rule"]), parts["level"])
    if family in BOXES:
        return BOXES[family](**parts)
    return GasketGeometry(**parts) if family == "gasket" else piece_of(family, **parts)
