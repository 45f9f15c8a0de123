"""The Sierpinski gasket graphs."""

import re
from functools import partial
from typing import Any

import numpy as np

from gasketry._core import address
from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_ADDRESS_LEVEL, MAX_LEVEL
from gasketry._core.types import Adjacency, Counts, Indices, Reals, Shape
from gasketry._geometry.graph import Graph
from gasketry._geometry.points import TRIANGULAR, as_points, project, refuse_missing
from gasketry._util import checks
from gasketry._util.lazy import frozen, lazy
from gasketry._util.limits import in_units

_I_BITS, _J_BITS = str.maketrans("012", "001"), str.maketrans("012", "010")


def parse_word(word: str) -> tuple[int, int]:
    """The coordinates of an address word."""
    if not re.fullmatch("-?[012]+", word):
        raise ValueError(
            f"an address word has the digits 0, 1 and 2 after an optional '-', "
            f"not {checks.show(word)}"
        )
    digits = word.removeprefix("-")
    i, j = (
        int("0" + digits[:-1].translate(bits), 2) + int(digits[-1].translate(bits))
        for bits in (_I_BITS, _J_BITS)
    )
    return (-i - j, j) if word.startswith("-") else (i, j)


def gasket_size(level: int, sides: int) -> int:
    return 1 + sides * (int(3 ** (level + 1)) + 1) // 2


def level_for_radius(radius: int) -> int:
    """The lowest level that holds the ball of this radius."""
    return max(radius - 1, 0).bit_length()


def find_vertices(shape: Shape, names: Any) -> Counts:
    """The index of each word or pair of coordinates, or −1."""
    if not isinstance(names, np.ndarray) or names.dtype.kind in "UO":
        names = [parse_word(name) if isinstance(name, str) else name for name in names]
    indices = np.empty(len(names), np.int64)
    address.find(shape, as_points(names, 2), indices)
    return indices


class Gasket(Graph):
    """The Sierpinski gasket graph G_level, or with ``sides=2`` the double-sided one.

    Creating it is instant. Names, indices and neighbours are computed by arithmetic, and arrays
    are built on first use. The indices of G_n are the first indices of G_(n+1).

    >>> g = Gasket(2)
    >>> g.num_vertices, g.index((1, 1)), g.index("12"), g.address(3)
    (15, 3, 3, '012')
    """

    def __init__(self, level: int, *, sides: int = 1) -> None:
        level, sides = checks.whole(level, "level"), checks.whole(sides, "sides", 1, 2)
        if level > MAX_ADDRESS_LEVEL:
            raise LimitError(f"level must be at most {MAX_ADDRESS_LEVEL}, not {checks.show(level)}")
        self._shape = level, sides
        self._size = gasket_size(level, sides)

    @property
    def level(self) -> int:
        return self._shape[0]

    @property
    def sides(self) -> int:
        return self._shape[1]

    @lazy
    def coords(self) -> Counts:
        """The (N, 2) coordinates (i, j): the point i·(1, 0) + j·(1/2, √3/2)."""
        self._require_room(16)
        coords = np.empty((self._size, 2), np.int64)
        address.coordinates(self._shape, coords)
        return coords

    @lazy
    def positions(self) -> Reals:
        """The (N, 2) points in the plane."""
        self._require_room(48)
        return project(self.coords, TRIANGULAR)

    @lazy
    def degrees(self) -> Counts:
        self._require_room(8)
        degrees = np.full(self._size, 4, np.int64)
        degrees[self._far_corners] = 2
        degrees[0] = 2 * self.sides
        return degrees

    def address(self, v: int) -> str:
        """The address word of index `v`, with level + 1 digits. Of two words it is the smaller."""
        i, j = self._name(self._checked_index(v))
        sign, i = ("-", -i - j) if i < 0 else ("", i)
        words = []
        for corner, (a, b) in enumerate([(i, j), (i, j - 1), (i - 1, j)]):
            if min(a, b) >= 0 and a & b == 0 and a + b < 1 << self.level:
                digits = [2 * (a >> k & 1) + (b >> k & 1) for k in reversed(range(self.level))]
                words.append("".join(map(str, [*digits, corner])))
        return sign + min(words)

    def neighbors(self, v: int) -> Counts:
        """The indices of the neighbours of index `v`, counter-clockwise from east."""
        return frozen(np.array(address.neighbors(self._shape, self._checked_index(v)), np.int64))

    def __repr__(self) -> str:
        return f"Gasket({self.level}{', sides=2' * (self.sides - 1)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Gasket, sides=self.sides), (self.level,)

    @property
    def _far_corners(self) -> Counts:
        return np.arange(self._size - 2 * self.sides, self._size)

    @lazy
    def _key(self) -> object:
        return self._shape

    @lazy
    def _adjacency(self) -> Adjacency:
        self._require_room(20)
        offsets = np.empty(self._size + 1, np.int32)
        targets = np.empty(4 * self._size - 4 - 2 * self.sides, np.int32)
        address.adjacency(self._shape, offsets, targets)
        return Adjacency(offsets, targets)

    @lazy
    def _distances(self) -> Indices:
        self._require_room(4)
        distances = np.empty(self._size, np.int32)
        address.distances(self._shape, distances)
        return distances

    def _indices(self, names: Any) -> Counts:
        return refuse_missing(find_vertices(self._shape, names), names, self)

    def _name(self, v: int) -> tuple[int, int]:
        return address.vertex(self._shape, v)

    def _require_room(self, bytes_a_vertex: float, what: str = "an array") -> None:
        if self.level > MAX_LEVEL:
            raise LimitError(
                f"{what} on {self} would need about {in_units(bytes_a_vertex * self._size)}; "
                f"the highest level for arrays is {MAX_LEVEL}"
            )
        super()._require_room(bytes_a_vertex, what)
