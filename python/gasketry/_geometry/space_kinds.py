"""The infinite graphs: the gasket, the other nested fractals, and the lattices."""

import bisect
import math
from itertools import product, starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasketry import exact
from gasketry._core.job import MAX_ADDRESS_LEVEL, MAX_LEVEL
from gasketry._core.types import Counts, Indices
from gasketry._geometry.board import Sources
from gasketry._geometry.catalogue import RULES
from gasketry._geometry.fractal import FractalPiece, find_address
from gasketry._geometry.gasket import GasketGeometry, find_vertices, gasket_size, level_for_radius
from gasketry._geometry.geometry import BYTES_A_VERTEX, MAX_VERTICES, Geometry
from gasketry._geometry.lattice_kinds import LATTICES
from gasketry._geometry.lattices import LatticePiece
from gasketry._geometry.points import as_points, refuse_missing
from gasketry._geometry.rules import Rule
from gasketry._geometry.shortcuts import with_shortcuts
from gasketry._geometry.space_base import InfiniteSpace, Motion, Rim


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

    def definition(self) -> dict[str, Any]:
        return {} if self.name in RULES else {"rule": self.build(0).describe()["rule"]}

    def with_shortcuts(self, piece: Geometry, distances: Indices) -> Indices:
        assert isinstance(piece, FractalPiece)
        return with_shortcuts(piece, distances)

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
        if self.lattice.is_centred:  # each vertex of the last shell has a neighbour in the next
            vertices = np.arange(self.size(piece.level - 1) if piece.level else 0, piece.size)
            return Rim(vertices, np.full(len(vertices), self.lattice.degree))
        vertices = np.unique(piece.outward())
        points = piece.points(vertices)
        is_vertex = [self.lattice.norm(*(points + step).T) >= 0 for step in self.lattice.steps]
        return Rim(vertices, np.sum(is_vertex, axis=0))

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

    def _points(self, piece: Geometry, vertices: Counts) -> Counts:
        assert isinstance(piece, LatticePiece)
        return piece.points(vertices)

    def _is_symmetry(self, motion: Motion) -> bool:
        """Whether it takes the vertices around the origin to vertices. A honeycomb's may not."""
        norm = self.lattice.norm
        around = np.array([(0,) * self.lattice.dimension, *self.lattice.steps])
        images = motion.centre + motion.sign * around
        return np.array_equal(norm(*images.T) >= 0, norm(*around.T) >= 0)

    def centred(self, sources: Sources, may_turn: bool) -> tuple[Sources, Motion] | None:
        """Their centre of mass goes to the origin.

        Half the vertices of a honeycomb look like the origin only after a half turn, whose sign is
        −1. If the centre is a hole, or needs a turn that it may not have, a point beside it is
        taken.
        """
        if not self.lattice.is_centred or sources.is_at_zero:
            return None
        level = self.level_for(sources.extent)
        points = self._points(self.piece(level), sources.vertices)
        weights = np.abs(sources.amounts) / sources.magnitude
        mean = np.rint(np.average(points, 0, weights)).astype(np.int64)
        centres, signs = (mean, *(mean + self.lattice.steps)), (1, -1) if may_turn else (1,)
        motion = next(filter(self._is_symmetry, starmap(Motion, product(centres, signs))))
        moved = motion.sign * (points - motion.centre)
        if self.lattice.norm(*moved.T).max() >= level:
            return None
        return sources._replace(vertices=self.locate(moved)), motion

    def moved(
        self, motion: Motion, piece: Geometry, vertices: Counts, margins: Any = 0, lowest: int = 0
    ) -> tuple[Geometry, Counts]:
        points = motion.centre + motion.sign * self._points(piece, vertices)
        holder = self.piece(int((self.lattice.norm(*points.T) + margins).max(initial=lowest)))
        assert isinstance(holder, LatticePiece)
        return holder, holder.look_up(points)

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
        share = abs(float(sources.amounts[sources.vertices.argmax()])) / sources.magnitude
        return max(level + min(farthest, level), farthest + self.level_for(share * vertices))

    def usual_gain(self, background: int) -> float:
        if background >= 0:
            return self.lattice.chips[background]
        return self.usual_chips - background / max(self.lattice.roundness, 1)

    def level_within(self, radius: int) -> int:
        return radius // 2 if self.lattice.is_centred else 0
