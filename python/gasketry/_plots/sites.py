"""A piece of a planar lattice as an image, in which every site has its own cells."""

from typing import Any, NamedTuple

import numpy as np

from gasketry._core.types import Indices, Mask, Reals
from gasketry._geometry.lattices import Box, LatticeGraph


class Sites(NamedTuple):
    """Rows of equal rectangles, the *cells*, listed from the top down and from left to right.

    On a square lattice a cell is a site. On the triangular lattice each row is shifted by half a
    site, like bricks in a wall, so a site is two cells wide. On the hexagonal one it is three.
    """

    vertices: Indices  # of each cell, or −1
    left: float
    top: float
    width: float  # of a cell
    height: float

    @property
    def are_squares(self) -> bool:
        return self.width == self.height

    def room(self) -> float:
        """About how many sites the rectangle has room for. A site is at least 1 wide."""
        return self.vertices.size * self.width

    def corners(self) -> tuple[Reals, Reals]:
        """The lower left and the upper right one."""
        rows, columns = self.vertices.shape
        low = np.array([self.left, self.top - rows * self.height])
        return low, np.array([self.left + columns * self.width, self.top])

    def spread(self, values: Any, fill: Any = 0) -> Any:
        """An array with one entry a vertex, as an image."""
        return np.append(values, np.array(fill, values.dtype))[self.vertices]

    def around(self, focus: Mask) -> "Sites":
        """The rectangle that holds these vertices, with a margin."""
        image = self.spread(focus)
        rows, columns = np.flatnonzero(image.any(axis=1)), np.flatnonzero(image.any(axis=0))
        if len(rows) == 0:
            return self
        margin = 1 + (rows[-1] - rows[0]) // 50  # in sites
        across = round(margin / self.width)
        row, column = max(rows[0] - margin, 0), max(columns[0] - across, 0)
        return self._replace(
            vertices=self.vertices[row : rows[-1] + margin + 1, column : columns[-1] + across + 1],
            left=self.left + column * self.width,
            top=self.top - row * self.height,
        )

    def block_shape(self, side: int) -> tuple[int, int]:
        """The rows and the columns of cells in a block of `side` × `side` sites."""
        rows, columns = self.vertices.shape
        return min(side, rows), min(side * round(1 / self.width), columns)


def _bricks(lattice: LatticeGraph, row_height: float) -> Sites:
    """The point (i, j) lies at x = i + j/2, in row j."""
    i, j = lattice.coords.T
    rows, halves = j.max() - j, 2 * i + j
    reach = 2 if lattice.is_honeycomb else 1  # cells on either side of a site's centre
    centres = halves - halves.min() + reach
    vertices = np.full((rows.max() + 1, centres.max() + reach), -1, np.int32)
    shifts: list[Any] = [-1, 0]
    if lattice.is_honeycomb:
        # Every third point of a row is the middle of a hexagon. The sites beside it take half each.
        shifts.append(np.where((i - j) % 3 == 0, -2, 1))
    for shift in shifts:
        vertices[rows, centres + shift] = np.arange(lattice.size, dtype=np.int32)
    left, top = (halves.min() - reach) / 2, (j.max() + 0.5) * row_height
    return Sites(vertices, float(left), float(top), 0.5, row_height)


def sites_of(lattice: LatticeGraph) -> Sites:
    assert lattice.basis is not None
    if len(lattice.steps) != 4:
        return _bricks(lattice, lattice.basis[1][1])
    table = lattice.table if lattice.periodic else lattice.table[1:-1, 1:-1]
    edge = (
        lattice.low if lattice.periodic else lattice.low + 1
    ) - 0.5  # the least of each coordinate
    if isinstance(lattice, Box):  # its first coordinate counts the rows from the top
        return Sites(table, edge, -edge, 1.0, 1.0)
    return Sites(table.T[::-1], edge, edge + table.shape[1], 1.0, 1.0)
