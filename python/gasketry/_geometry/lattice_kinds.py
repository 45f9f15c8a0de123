"""The infinite lattices: which points each has. csg/lattice/places.h lists them in order.

A piece lies in a table with equal sides, with a margin of one point all around. A point's "place"
is its index in the flattened table.
"""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from gasketry._geometry.points import CARTESIAN, TRIANGULAR
from gasketry._geometry.rules import Plane, Table

# The steps to a point's neighbours. In the plane they go counter-clockwise from east.
LINE_STEPS = ((1,), (-1,))
SQUARE_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
TRIANGULAR_STEPS = ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1))
CUBIC_STEPS = ((1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1))

DEPTH = (0.4, 0.3)  # where a step in the third coordinate is drawn


class Lattice(NamedTuple):
    """The piece of a level starts with the points of the level below, in the same order."""

    name: str
    steps: Table
    basis: Plane
    degree: int  # away from the border and from holes
    size: Callable[[int], int]  # the vertices of a level
    norm: Callable[..., Any]  # of the coordinates: the lowest level that has the point, or −1
    # For each background that is allowed, the chips that a sandpile from the origin holds above
    # it, for each vertex of its piece. These are measured, and only choose the first piece to try.
    chips: tuple[float, ...]
    roundness: float = 0  # the vertices of a piece for each of the largest round ball in it
    # A centred lattice looks the same from every vertex, and its level is a radius. Otherwise the
    # origin is a corner, and a piece is `scale` times as wide as the one before.
    is_centred: bool = True
    scale: int = 2  # by which a piece shrinks to one that looks alike

    @property
    def dimension(self) -> int:
        return len(self.steps[0])

    def width(self, level: int) -> int:
        """The points along each side of a piece's table, without the margin."""
        return 2 * level + 1 if self.is_centred else int(self.scale**level)


def _carpet_norm(i: Any, j: Any) -> Any:
    level, missing = np.zeros(np.shape(i), np.int64), (i < 0) | (j < 0)
    i, j = np.abs(i), np.abs(j)
    while (left := (i | j) > 0).any():
        missing |= (i % 3 == 1) & (j % 3 == 1)
        level, i, j = level + left, i // 3, j // 3
    return np.where(missing, -1, level)


def _largest_coordinate(*coordinates: Any) -> Any:
    return reduce(np.maximum, map(np.abs, coordinates))


def _triangular_norm(i: Any, j: Any) -> Any:
    return _largest_coordinate(i, j, i + j)


def _hexagonal_norm(i: Any, j: Any) -> Any:
    """A vertex is a·(1, 0) + b·(−1, 1) + c·(0, −1), where a + b + c is 0 or 1."""
    total = (i - j) % 3
    b = (total - i + j) // 3
    return np.where(total == 2, -1, np.abs(i + b) + np.abs(b) + np.abs(b - j))


def _cube_size(dimension: int, radius: int) -> int:
    return int((2 * radius + 1) ** dimension)


_ALL = [
    Lattice(
        name="carpet",
        steps=SQUARE_STEPS,
        basis=CARTESIAN,
        degree=4,
        size=lambda level: int(8 ** min(level, 200)),
        norm=_carpet_norm,
        chips=(2, 1),
        is_centred=False,
        scale=3,
    ),
    Lattice(
        name="square",
        steps=SQUARE_STEPS,
        basis=CARTESIAN,
        degree=4,
        size=partial(_cube_size, 2),
        norm=_largest_coordinate,
        chips=(1.75, 0.95, 0.2),
        roundness=1.3,
    ),
    Lattice(
        name="hexagonal",
        steps=TRIANGULAR_STEPS,
        basis=TRIANGULAR,
        degree=3,
        size=lambda radius: 1 + 3 * radius * (radius + 1) // 2,
        norm=_hexagonal_norm,
        chips=(1.44, 0.5),
        roundness=1.13,
    ),
    Lattice(
        name="triangular",
        steps=TRIANGULAR_STEPS,
        basis=TRIANGULAR,
        degree=6,
        size=lambda radius: 1 + 3 * radius * (radius + 1),
        norm=_triangular_norm,
        chips=(2.9, 2, 1.1),
        roundness=1.13,
    ),
    Lattice(
        name="cubic",
        steps=CUBIC_STEPS,
        basis=(*CARTESIAN, DEPTH),
        degree=6,
        size=partial(_cube_size, 3),
        norm=_largest_coordinate,
        chips=(1.8, 1.3, 0.8, 0.35, 0.05),
        roundness=1.95,
    ),
    Lattice(
        name="line",
        steps=LINE_STEPS,
        basis=CARTESIAN[:1],
        degree=2,
        size=partial(_cube_size, 1),
        norm=_largest_coordinate,
        chips=(1,),
        roundness=1,
    ),
]
LATTICES = {lattice.name: lattice for lattice in _ALL}
