"""Graphs whose vertices are some of the points of Z, Z² or Z³, joined by a fixed set of steps."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasketry._core import lattice as core
from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals
from gasketry._geometry.geometry import Geometry, require_indexable
from gasketry._geometry.lattice_kinds import DEPTH, LATTICES, LINE_STEPS, Lattice
from gasketry._geometry.points import CARTESIAN, as_points, is_plain_point, refuse_missing
from gasketry._geometry.rules import Table
from gasketry._util import checks
from gasketry._util.lazy import lazy


class LatticeGraph(Geometry):
    """A piece of a lattice, laid out in a table with one axis for each coordinate.

    The table has a margin of one point all around, where no vertex lies. A torus has none: its
    steps wrap around. A point's "place" is its index in the flattened table.
    """

    steps: Table
    low: int  # each coordinate of the table's first point
    table_shape: tuple[int, ...]
    default_sinks = "normal"
    has_round_clusters = True
    scale = 2  # by which it shrinks to a piece that looks alike
    is_centred = is_honeycomb = periodic = False

    @property
    def dimension(self) -> int:
        return len(self.table_shape)

    @property
    def _interior(self) -> tuple[slice, ...]:
        """The table without its margin."""
        return (slice(None) if self.periodic else slice(1, -1),) * self.dimension

    @property
    def array_shape(self) -> tuple[int, ...]:
        """The shape of what `to_array` returns."""
        return tuple(length - 2 * (not self.periodic) for length in self.table_shape)

    def outside(self) -> Mask:
        """The points of the table that the edges to the outside sink lead to, and those beyond."""
        outside = np.ones(self.table_shape, np.bool_)
        outside[self._interior] = False
        return outside

    def _places(self) -> Indices:
        raise NotImplementedError

    @lazy
    def places(self) -> Indices:
        """Where each vertex is in the flattened table."""
        return self._built(self._places, 70)

    @lazy
    def table(self) -> Indices:
        """The index of the vertex at each point, or −1."""
        table = np.full(self.table_shape, -1, np.int32)
        table.ravel()[self.places] = np.arange(self.size, dtype=np.int32)
        return table

    def points(self, vertices: Counts | slice) -> Counts:
        """The `coords` of some vertices. Solvers ask for these, which keeps their memory small."""
        rest = self.places[vertices]
        points = np.empty((len(rest), self.dimension), np.int64)
        for axis in reversed(range(self.dimension)):
            rest, points[:, axis] = np.divmod(rest, self.table_shape[axis])
        points += self.low
        return points

    @lazy
    def coords(self) -> Counts:
        return self._built(lambda: self.points(slice(None)), 12 * self.dimension)

    def point(self, v: int) -> tuple[int, ...]:
        """The coordinates of one vertex."""
        return tuple(self.points(np.array([v]))[0].tolist())

    def name(self, v: int) -> Any:
        """A tuple, or in one dimension a plain integer."""
        return self.point(v)[0] if self.dimension == 1 else self.point(v)

    def is_many(self, name: object) -> bool:
        if self.dimension > 1:
            return super().is_many(name)
        return isinstance(name, list | tuple | range) or getattr(name, "ndim", 0) > 0

    def _shifted(self, table: NDArray[Any], step: Sequence[int]) -> NDArray[Any]:
        """At each point, the entry of `table` that lies one step further."""
        return np.roll(table, [-move for move in step], range(self.dimension))

    def _link(self) -> Adjacency:
        steps = np.pad(np.array(self.steps, np.int32), [(0, 0), (3 - self.dimension, 0)])
        offsets = np.empty(self.size + 1, np.int32)
        targets = np.empty(self.size * len(steps), np.int32)
        core.link(self, steps, offsets, targets)
        targets.resize(offsets[-1], refcheck=False)
        return Adjacency(offsets, targets)

    @lazy
    def adjacency(self) -> Adjacency:
        return self._built(self._link, 16 + 4 * len(self.steps))

    @lazy
    def degrees(self) -> Counts:
        self.require_room(24)
        present = self.table >= 0
        around = sum(self._shifted(present, step).view(np.uint8) for step in self.steps)
        return np.ravel(around)[self.places].astype(np.int64)

    @lazy
    def num_ends(self) -> int:
        present = self.table >= 0
        return sum(int(np.count_nonzero(present & self._shifted(present, s))) for s in self.steps)

    def look_up(self, points: Counts) -> Counts:
        """The index of the vertex at each row of `points`, or −1."""
        cells = points - self.low
        nearest = np.clip(cells, 0, np.array(self.table_shape) - 1)
        found: Counts = self.table[tuple(nearest.T)].astype(np.int64)
        found[(nearest != cells).any(axis=1)] = -1
        return found

    def indices(self, names: Any) -> Counts:
        return refuse_missing(self.look_up(as_points(names, self.dimension)), names, self)

    def index(self, name: Any) -> int:
        point = (name,) if self.dimension == 1 else name
        if is_plain_point(point, self.dimension):
            place = 0
            for coordinate, length in zip(point, self.table_shape, strict=True):
                if not 0 <= coordinate - self.low < length:
                    break
                place = place * length + coordinate - self.low
            else:
                if (v := self.table.item(place)) >= 0:
                    return int(v)
        return super().index(name)  # which also explains what is wrong

    def euclidean_distances(self, centre: int) -> Reals:
        """On a torus they go the shorter way round."""
        if self.dimension == 2 and not self.periodic:  # then the positions show them
            return super().euclidean_distances(centre)
        lines = []
        for length, coordinate in zip(self.table_shape, self.point(centre), strict=True):
            line = np.arange(length, dtype=np.float64) + self.low - coordinate
            lines.append(np.minimum(line % length, -line % length) if self.periodic else line)
        squares = sum(offset**2 for offset in np.ix_(*lines))
        distances: Reals = np.ravel(squares)[self.places]
        return np.sqrt(distances, out=distances)

    def to_array(self, values: NDArray[Any], fill: Any = 0) -> NDArray[Any]:
        """Per-vertex values by coordinate, with `fill` at the points that are no vertices."""
        vertices = self.table[self._interior]
        array = values[vertices]
        if vertices.size > self.size:
            if not np.array_equal(_cast(fill, array.dtype), fill, equal_nan=True):
                array = array.astype(np.result_type(array.dtype, np.asarray(fill).dtype))
            array[vertices < 0] = fill
        return array

    def flattened(self, values: NDArray[Any]) -> NDArray[Any]:
        """The inverse of `to_array`. Entries at points that are no vertices are ignored.

        An array with one axis is in vertex order already, also in one dimension.
        """
        if values.ndim < 2:
            return values
        if values.shape != self.array_shape:
            raise ValueError(
                f"an array on {self} must have shape {self.array_shape}, not {values.shape}"
            )
        return self._in_vertex_order(values)

    def _in_vertex_order(self, array: NDArray[Any]) -> NDArray[Any]:
        return np.pad(array, 1).ravel()[self.places]

    def layer(self, depth: int) -> tuple["LatticeGraph", Counts]:
        """The plane of a three-dimensional piece whose third coordinate is `depth`.

        It comes as a graph of its own, with the index here of each of its vertices.
        """
        plane = self._plane()
        return plane, self.table[..., depth - self.low].ravel()[plane.places].astype(np.int64)

    def _plane(self) -> "LatticeGraph":
        raise NotImplementedError

    def named_sinks(self, name: str) -> Counts:
        checks.choice(name, "sinks, unless a list of vertex names,", (self.default_sinks,))
        return np.array([self.origin] if self.periodic else [], np.int64)

    def leaks(self) -> Counts:
        faces = [self.table.take((1, -2), axis).ravel() for axis in range(self.dimension)]
        vertices = np.concatenate(faces).astype(np.int64)
        return np.sort(vertices[vertices >= 0])


def _cast(value: Any, dtype: np.dtype[Any]) -> NDArray[Any]:
    """`value` forced into a type, which may change it."""
    with np.errstate(all="ignore"):
        return np.asarray(value).astype(dtype)


class LatticePiece(LatticeGraph):
    """One level of an infinite lattice."""

    level: int

    def __init__(self, lattice: Lattice, level: int) -> None:
        self.lattice, self.steps, self.basis = lattice, lattice.steps, lattice.basis
        self.is_centred, self.scale = lattice.is_centred, lattice.scale
        self.is_honeycomb = lattice.degree < len(lattice.steps)
        self.level = checks.whole(level, "radius" if self.is_centred else "level")
        self.size = lattice.size(self.level)
        require_indexable(self, lattice.degree * self.size)
        self.low = -self.level - 1 if self.is_centred else -1
        self.table_shape = (lattice.width(self.level) + 2,) * lattice.dimension

    def _norms(self) -> Any:
        """The lattice's norm at each point of the table."""
        line = np.arange(self.low, self.low + self.table_shape[0], dtype=np.int32)
        return self.lattice.norm(*np.ix_(*[line] * self.dimension))

    def _places(self) -> Indices:
        core.list_places(self.lattice.name, self.level, places := np.empty(self.size, np.int32))
        return places

    def __repr__(self) -> str:
        return f"graphs.{self.lattice.name}({checks.show(self.level)})"

    def describe(self) -> dict[str, Any]:
        return {"family": self.lattice.name, "level": self.level}

    def _plane(self) -> LatticeGraph:
        return LatticePiece(LATTICES["square"], self.level)

    def outside(self) -> Mask:
        if not self.is_centred:
            return super().outside()
        outside: Mask = self._norms() > self.level
        return outside

    def outward(self) -> Counts:
        """Each vertex, in order, once for each of its edges that leave the piece."""
        if not self.is_centred:
            side = self.table_shape[0]  # by places, since the table is over twice as large
            last_row, last_column = self.places >= (side - 2) * side, self.places % side == side - 2
            return np.sort(np.append(np.flatnonzero(last_row), np.flatnonzero(last_column)))
        first = self.lattice.size(self.level - 1) if self.level else 0
        shell = self.points(slice(first, None))
        leaves = [self.lattice.norm(*(shell + step).T) > self.level for step in self.steps]
        return np.repeat(np.arange(first, self.size), np.sum(leaves, axis=0))

    def leaks(self) -> Counts:
        # Where the infinite graph has sides of its own, a piece leaks at those too.
        return self.outward() if self.is_centred else super().leaks()


class Box(LatticeGraph):
    """A grid in two or three dimensions, or a torus. Its vertices are in row-major order."""

    family = "grid"  # as in `gasketry.graphs`

    def __init__(
        self, rows: int, columns: int, layers: int | None = None, periodic: bool = False
    ) -> None:
        self._sides = {"rows": rows, "columns": columns}
        self.steps = ((0, 1), (-1, 0), (0, -1), (1, 0))
        self.basis = ((0.0, -1.0), (1.0, 0.0))  # rows go down the page
        if layers is not None:
            self._sides["layers"] = layers
            self.steps = (*((i, j, 0) for i, j in self.steps), (0, 0, 1), (0, 0, -1))
            self.basis = (*self.basis, DEPTH)
        self._lay_out(periodic)

    def _lay_out(self, periodic: bool) -> None:
        """Check the sides, and derive the table from them."""
        self.shape = tuple(checks.whole(side, name, 1) for name, side in self._sides.items())
        self.size = math.prod(self.shape)
        self.periodic = checks.flag(periodic, "periodic")
        self.default_sinks = "o" if self.periodic else "normal"
        self.low = 0 if self.periodic else -1
        self.table_shape = tuple(side - 2 * self.low for side in self.shape)
        require_indexable(self, len(self.steps) * self.size)

    def _places(self) -> Indices:
        places = np.arange(math.prod(self.table_shape), dtype=np.int32)
        return places.reshape(self.table_shape)[self._interior].ravel()

    def __repr__(self) -> str:
        sides = ", ".join(map(checks.show, self.shape))
        return f"graphs.{self.family}({sides}{', periodic=True' * self.periodic})"

    def describe(self) -> dict[str, Any]:
        parts = {"family": self.family, **dict(zip(self._sides, self.shape, strict=True))}
        return parts | {"periodic": True} if self.periodic else parts

    def _plane(self) -> LatticeGraph:
        return Box(self.shape[0], self.shape[1], periodic=self.periodic)

    def _in_vertex_order(self, array: NDArray[Any]) -> NDArray[Any]:
        return array.ravel()

    def point(self, v: int) -> tuple[int, ...]:
        return tuple(map(int, np.unravel_index(v, self.shape)))


class Path(Box):
    """A box in one dimension. If it is periodic, it is a ring."""

    family = "path"

    def __init__(self, n: int, periodic: bool = False) -> None:
        self._sides, self.steps, self.basis = {"n": n}, LINE_STEPS, CARTESIAN[:1]
        self._lay_out(periodic)
