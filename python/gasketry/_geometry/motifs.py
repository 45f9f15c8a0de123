"""Descriptions of the spaces other than the gasket, as one motif repeated on a set of cells."""

import itertools
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from gasketry._core.types import Counts
from gasketry._geometry.points import CARTESIAN, TRIANGULAR

Point: TypeAlias = tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Lattice:
    """Each cell carries `points`, and those of its `links` whose two ends are vertices.

    The piece of a level starts with the cells of the level below, in the same order.
    """

    name: str
    points: tuple[Point, ...]
    links: tuple[tuple[Point, Point], ...]
    basis: tuple[tuple[float, float], ...]  # where the unit steps are drawn
    outward: int  # the edges that leave a piece at a vertex, for each coordinate that is extreme
    chips: tuple[int, float]  # a vertex of a sandpile: at most, and what one source reaches
    centred: bool = False  # the origin is in the middle, not in a corner
    simplex: bool = False  # a piece bounds the sum of the coordinates, not each one

    def cells(self, level: int) -> Counts:
        raise NotImplementedError

    def size(self, level: int) -> int:
        """The number of vertices."""
        raise NotImplementedError

    def reach(self, level: int) -> int:
        """The largest coordinate."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class SelfSimilar(Lattice):
    """Level n + 1 is a copy of level n at each of `shifts`, times scale^n. The first shift is 0."""

    scale: int
    shifts: tuple[Point, ...]

    def cells(self, level: int) -> Counts:
        shifts = np.array(self.shifts, np.int64)
        cells = shifts[:1]
        for k in range(level):
            cells = (self.scale**k * shifts[:, None] + cells).reshape(-1, shifts.shape[1])
        return cells

    def size(self, level: int) -> int:
        copies, motif = len(self.shifts), len(self.points)
        first = {tuple(np.add(shift, point)) for shift in self.shifts for point in self.points}
        glued = copies * motif - len(first)  # as many vertices merge on every level
        return int(motif * copies**level - glued * (copies**level - 1) // (copies - 1))

    def reach(self, level: int) -> int:
        cells = max(map(max, self.shifts)) * (self.scale**level - 1) // (self.scale - 1)
        return int(cells + max(map(max, self.points)))


@dataclass(frozen=True, kw_only=True)
class Box(Lattice):
    """Level r is the box [−r, r]², listed ring by ring, counter-clockwise."""

    def cells(self, level: int) -> Counts:
        rings = np.arange(1, level + 1)
        ring = np.repeat(rings, 8 * rings)
        side, step = np.divmod(np.arange(1, len(ring) + 1) - (2 * ring - 1) ** 2, 2 * ring)
        turned = (ring + 1j * (step + 1 - ring)) * np.array([1, 1j, -1, -1j])[side]
        cells = np.zeros((len(ring) + 1, 2), np.int64)
        cells[1:, 0], cells[1:, 1] = turned.real, turned.imag
        return cells

    def size(self, level: int) -> int:
        return (2 * level + 1) ** 2

    def reach(self, level: int) -> int:
        return level


def _from_origin(*ends: Point) -> tuple[tuple[Point, Point], ...]:
    return tuple(((0, 0), end) for end in ends)


_TRIANGLE = ((0, 0), (0, 1), (1, 0))
_TETRAHEDRON = ((0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1))
_CROSS = ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1))
_NINE = tuple(itertools.product(range(3), repeat=2))

LATTICES: dict[str, Lattice] = {
    lattice.name: lattice
    for lattice in [
        SelfSimilar(
            name="vicsek",
            chips=(2, 2),
            scale=3,
            shifts=tuple((2 * i, 2 * j) for i, j in _CROSS),
            points=_CROSS,
            links=_from_origin(*_CROSS[1:]),
            basis=CARTESIAN,
            outward=1,
            centred=True,
        ),
        SelfSimilar(
            name="sg3",
            chips=(5, 3.5),
            scale=3,
            shifts=tuple(shift for shift in _NINE if sum(shift) < 3),
            points=_TRIANGLE,
            links=tuple(itertools.combinations(_TRIANGLE, 2)),
            basis=TRIANGULAR,
            outward=2,
            simplex=True,
        ),
        SelfSimilar(
            name="tetrahedron",
            chips=(5, 5),
            scale=2,
            shifts=_TETRAHEDRON,
            points=_TETRAHEDRON,
            links=tuple(itertools.combinations(_TETRAHEDRON, 2)),
            basis=((0.978, 0.054), (0.669, -0.192), (0.549, 0.743)),  # seen from a little above
            outward=3,
            simplex=True,
        ),
        SelfSimilar(
            name="carpet",
            chips=(3, 2),
            scale=3,
            shifts=tuple(shift for shift in _NINE if shift != (1, 1)),
            points=((0, 0),),
            links=_from_origin((1, 0), (0, 1)),
            basis=CARTESIAN,
            outward=1,
        ),
        SelfSimilar(
            name="hanoi",
            chips=(2, 2),
            scale=2,
            shifts=_TRIANGLE,
            points=((0, 0),),
            links=_from_origin((1, 0), (0, 1), (-1, 1)),
            basis=TRIANGULAR,
            outward=1,
            simplex=True,
        ),
        Box(
            name="square",
            chips=(3, 1.6),
            points=((0, 0),),
            links=_from_origin((1, 0), (0, 1)),
            basis=CARTESIAN,
            outward=1,
            centred=True,
        ),
    ]
}
