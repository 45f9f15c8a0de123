"""Graphs whose vertices are some of the points of Z², joined by a fixed set of steps."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gasketry._core.types import Adjacency, Counts, Indices, Mask
from gasketry._geometry.geometry import Geometry, require_indexable
from gasketry._geometry.points import CARTESIAN, TRIANGULAR, as_points, refuse_missing
from gasketry._geometry.rules import Plane, Table
from gasketry._util import checks
from gasketry._util.lazy import lazy

_FOUR = ((1, 0), (0, 1), (-1, 0), (0, -1))  # counter-clockwise from east
_SIX = ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1))


class Lattice(NamedTuple):
    """The piece of a level starts with the points of the level below, in the same order."""

    name: str
    steps: Table
    basis: Plane
    degree: int  # away from the border and from holes
    size: Callable[[int], int]
    points: Callable[[int], Indices]
    norm: Callable[[Any, Any], Any]  # the lowest level that has a point, or −1 if none has
    chips: float  # that one source reaches, for each vertex of the piece


def _box(radius: int) -> Indices:
    """[−r, r]², ring by ring, counter-clockwise."""
    points = np.zeros(((2 * radius + 1) ** 2, 2), np.int32)
    for r in range(1, radius + 1):
        sides = points[(2 * r - 1) ** 2 : (2 * r + 1) ** 2].reshape(4, 2 * r, 2)
        sides[0, :, 0] = sides[1, :, 1] = r
        sides[0, :, 1] = np.arange(1 - r, r + 1)
        sides[1, :, 0] = -sides[0, :, 1]
        sides[2:] = -sides[:2]
    return points


def _carpet(level: int) -> Indices:
    shifts = np.array([(i, j) for i in range(3) for j in range(3) if (i, j) != (1, 1)], np.int32)
    points = shifts[:1]
    for k in range(level):
        points = (3**k * shifts[:, None] + points).reshape(-1, 2)
    return points


def _carpet_norm(i: Any, j: Any) -> Any:
    level, missing = np.zeros(np.shape(i), np.int64), (i < 0) | (j < 0)
    i, j = np.abs(i), np.abs(j)
    while (left := (i | j) > 0).any():
        missing |= (i % 3 == 1) & (j % 3 == 1)
        level, i, j = level + left, i // 3, j // 3
    return np.where(missing, -1, level)


def _triangular_norm(i: Any, j: Any) -> Any:
    return np.maximum(np.maximum(np.abs(i), np.abs(j)), np.abs(i + j))


def _hexagonal_norm(i: Any, j: Any) -> Any:
    """A vertex is a·(1, 0) + b·(−1, 1) + c·(0, −1), where a + b + c is 0 or 1."""
    total = (i - j) % 3
    b = (total - i + j) // 3
    return np.where(total == 2, -1, np.abs(i + b) + np.abs(b) + np.abs(b - j))


def _ball(norm: Callable[[Any, Any], Any]) -> Callable[[int], Indices]:
    def points(radius: int) -> Indices:
        line = np.arange(-radius, radius + 1, dtype=np.int32)
        distances = norm(line[:, None], line).ravel()
        inside = np.flatnonzero((distances >= 0) & (distances <= radius)).astype(np.int32)
        inside = inside[np.argsort(distances[inside].astype(np.uint16), kind="stable")]
        return np.stack([line[k] for k in np.divmod(inside, len(line))], axis=1)

    return points


LATTICES = {
    lattice.name: lattice
    for lattice in [
        Lattice(
            "carpet", _FOUR, CARTESIAN, 4, lambda n: int(8 ** min(n, 200)), _carpet, _carpet_norm, 2
        ),
        Lattice(
            "square",
            _FOUR,
            CARTESIAN,
            4,
            lambda r: (2 * r + 1) ** 2,
            _box,
            lambda i, j: np.maximum(np.abs(i), np.abs(j)),
            1.75,
        ),
        Lattice(
            "hexagonal",
            _SIX,
            TRIANGULAR,
            3,
            lambda r: 1 + 3 * r * (r + 1) // 2,
            _ball(_hexagonal_norm),
            _hexagonal_norm,
            1.44,
        ),
        Lattice(
            "triangular",
            _SIX,
            TRIANGULAR,
            6,
            lambda r: 1 + 3 * r * (r + 1),
            _ball(_triangular_norm),
            _triangular_norm,
            2.9,
        ),
    ]
}


class Sheet(Geometry):
    """Its `table` has each point's index or −1, with a margin of one point all around."""

    steps: Table
    default_sinks = "normal"
    scale = 2  # by which it shrinks to a piece that looks alike
    is_centred = is_honeycomb = False

    def outside(self) -> Mask:
        """The points of the table that the edges to the outside sink lead to, and those beyond."""
        outside = np.ones(self.table.shape, np.bool_)
        outside[1:-1, 1:-1] = False
        return outside

    def _points(self) -> Indices:
        raise NotImplementedError

    @lazy
    def _layout(self) -> tuple[Counts, Counts, Indices]:
        i, j = self._built(self._points, 70).T
        low = np.array([i.min(), j.min()], np.int64) - 1
        shape = np.array([i.max(), j.max()]) + 2 - low
        return low, shape, (i - int(low[0])) * int(shape[1]) + (j - int(low[1]))

    @lazy
    def bounds(self) -> tuple[Counts, Counts]:
        """The table's first point, and its shape."""
        return self._layout[:2]

    @lazy
    def places(self) -> Indices:
        """Where each vertex is in the flattened table."""
        return self._layout[2]

    def points(self, vertices: Counts | slice) -> Counts:
        """The `coords` of some vertices. Solvers ask for these, which keeps their memory small."""
        low, shape = self.bounds
        points = np.stack(np.divmod(self.places[vertices], int(shape[1])), axis=1, dtype=np.int64)
        points += low
        return points

    @lazy
    def coords(self) -> Counts:
        return self._built(lambda: self.points(slice(None)), 24)

    @lazy
    def table(self) -> Indices:
        table = np.full(self.bounds[1], -1, np.int32)
        table.ravel()[self.places] = np.arange(self.size, dtype=np.int32)
        return table

    @lazy
    def adjacency(self) -> Adjacency:
        def link() -> Adjacency:
            around = np.empty((self.size, len(self.steps)), np.int32)
            degrees = np.zeros(self.size + 1, np.int32)
            for k, (i, j) in enumerate(self.steps):
                around[:, k] = column = self.table.ravel()[self.places + (i * width + j)]
                degrees[1:] += column >= 0
            return Adjacency(degrees.cumsum(dtype=np.int32), around[around >= 0])

        width = self.table.shape[1]
        return self._built(link, 20 + 9 * len(self.steps))

    @lazy
    def num_ends(self) -> int:
        present = self.table >= 0
        return sum(int(np.count_nonzero(present & np.roll(present, s, (0, 1)))) for s in self.steps)

    def indices(self, names: Any) -> Counts:
        low, shape = self.bounds
        i, j = np.clip(as_points(names, 2) - low, 0, shape - 1).T
        return refuse_missing(self.table[i, j].astype(np.int64), names, self)

    def named_sinks(self, name: str) -> Counts:
        checks.choice(name, "sinks, unless a list of vertex names,", ("normal",))
        return np.empty(0, np.int64)

    def _on_sides(self, *lines: int) -> Counts:
        """The vertices in these rows and these columns of the table, in order."""
        ends = np.append(self.table[[*lines]], self.table[:, lines]).astype(np.int64)
        return np.sort(ends[ends >= 0])


class LatticePiece(Sheet):
    level: int

    def __init__(self, lattice: Lattice, level: int) -> None:
        self.lattice, self.steps, self.basis = lattice, lattice.steps, lattice.basis
        self.level = checks.whole(level, "level" if lattice.name == "carpet" else "radius")
        self.size = lattice.size(self.level)
        self.is_centred, self.is_honeycomb = lattice.name != "carpet", lattice.degree == 3
        self.scale = 2 if self.is_centred else 3
        require_indexable(self, lattice.degree * self.size)

    def _points(self) -> Indices:
        return self.lattice.points(self.level)

    def __repr__(self) -> str:
        return f"graphs.{self.lattice.name}({checks.show(self.level)})"

    def describe(self) -> dict[str, Any]:
        return {"family": self.lattice.name, "level": self.level}

    def outside(self) -> Mask:
        if not self.is_centred:
            return super().outside()
        i, j = (
            np.arange(low, low + count, dtype=np.int32)
            for low, count in zip(*self.bounds, strict=True)
        )
        outside: Mask = self.lattice.norm(i[:, None], j) > self.level
        return outside

    def outward(self) -> Counts:
        """Each vertex, in order, once for each of its edges that leave the piece."""
        if not self.is_centred:
            return self._on_sides(-2)
        first = self.lattice.size(self.level - 1) if self.level else 0
        i, j = np.moveaxis(self.points(slice(first, None))[:, None] + np.array(self.steps), -1, 0)
        return first + np.nonzero(self.lattice.norm(i, j) > self.level)[0]

    def leaks(self) -> Counts:
        if not self.is_centred:  # the infinite one ends at two sides, and these leak too
            return self._on_sides(1, -2)
        return self.outward()


class Rectangle(Sheet):
    steps = ((0, 1), (-1, 0), (0, -1), (1, 0))
    basis = ((0.0, -1.0), (1.0, 0.0))  # rows go down the page

    def __init__(self, rows: int, columns: int) -> None:
        self.shape = checks.whole(rows, "rows", 1), checks.whole(columns, "columns", 1)
        self.size = self.shape[0] * self.shape[1]
        require_indexable(self, 4 * self.size)

    def _points(self) -> Indices:
        return np.stack(np.divmod(np.arange(self.size, dtype=np.int32), self.shape[1]), axis=1)

    def __repr__(self) -> str:
        return f"graphs.grid({checks.show(self.shape[0])}, {checks.show(self.shape[1])})"

    def describe(self) -> dict[str, Any]:
        return {"family": "grid", "rows": self.shape[0], "columns": self.shape[1]}

    def flattened(self, values: NDArray[Any]) -> NDArray[Any]:
        if values.ndim == 2 and values.shape != self.shape:
            raise ValueError(f"an array on {self} must have shape {self.shape}, not {values.shape}")
        return values.ravel() if values.ndim == 2 else values

    def name(self, v: int) -> tuple[int, int]:
        return divmod(v, self.shape[1])

    def leaks(self) -> Counts:
        return self._on_sides(1, -2)
