"""The Sierpinski gasket graphs."""

import re
from typing import Any

import numpy as np

from gasketry._core import address
from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_ADDRESS_LEVEL, MAX_LEVEL
from gasketry._core.types import Adjacency, Counts, Indices, Shape
from gasketry._geometry.catalogue import GASKET
from gasketry._geometry.nested import Nested
from gasketry._geometry.points import TRIANGULAR, as_points, is_plain_point, refuse_missing
from gasketry._util import checks
from gasketry._util.lazy import lazy
from gasketry._util.limits import in_units

NAMED_SINKS = ("xy", "o", "oxy", "normal")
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


class GasketGeometry(Nested):
    """Names, indices and neighbours come from arithmetic, and arrays are built on first use."""

    rule, basis, sink_choices = GASKET, TRIANGULAR, NAMED_SINKS

    def __init__(self, level: int, sides: int) -> None:
        level, sides = checks.whole(level, "level"), checks.whole(sides, "sides", 1, 2)
        if level > MAX_ADDRESS_LEVEL:
            raise LimitError(f"level must be at most {MAX_ADDRESS_LEVEL}, not {checks.show(level)}")
        self.level, self.sides = self.shape = level, sides
        self.size = gasket_size(level, sides)
        self.num_ends = 4 * self.size - 4 - 2 * sides

    def describe(self) -> dict[str, Any]:
        return {"family": "gasket", "level": self.level, "sides": self.sides}

    @lazy
    def coords(self) -> Counts:
        self.require_room(16)
        coords = np.empty((self.size, 2), np.int64)
        address.coordinates(self.shape, coords)
        return coords

    @lazy
    def degrees(self) -> Counts:
        self.require_room(8)
        degrees = np.full(self.size, 4, np.int64)
        degrees[self.far_corners] = 2
        degrees[0] = 2 * self.sides
        return degrees

    def address(self, v: int) -> str:
        i, j = self.name(v)
        sign, i = ("-", -i - j) if i < 0 else ("", i)
        words = []
        for corner, (a, b) in enumerate([(i, j), (i, j - 1), (i - 1, j)]):
            if min(a, b) >= 0 and a & b == 0 and a + b < 1 << self.level:
                digits = [2 * (a >> k & 1) + (b >> k & 1) for k in reversed(range(self.level))]
                words.append("".join(map(str, [*digits, corner])))
        return sign + min(words)

    def neighbors(self, v: int) -> Counts:
        return np.array(address.neighbors(self.shape, v), np.int64)

    def __repr__(self) -> str:
        return f"Gasket({self.level}{', sides=2' * (self.sides - 1)})"

    @property
    def far_corners(self) -> Counts:
        return np.arange(self.size - 2 * self.sides, self.size)

    def corners_of(self, level: int) -> tuple[int, ...]:
        return 0, gasket_size(level, 1) - 2, gasket_size(level, 1) - 1

    def embedding(self, level: int, cell: int) -> Indices:
        inner = gasket_size(level - 1, 1) - 3
        nodes = [*self.corners_of(level), inner + 1, inner + 2, inner + 3]
        first = cell * inner + 3 * (cell > 0)
        indices = np.arange(first, first + inner + 3, dtype=np.int32)
        indices[[0, -2, -1]] = [nodes[node] for node in GASKET.cells[cell]]
        return indices

    def leaks(self) -> Counts:
        return np.repeat([0] * (self.sides == 1) + self.far_corners.tolist(), 2)

    @lazy
    def adjacency(self) -> Adjacency:
        self.require_room(20)
        offsets = np.empty(self.size + 1, np.int32)
        targets = np.empty(self.num_ends, np.int32)
        address.adjacency(self.shape, offsets, targets)
        return Adjacency(offsets, targets)

    @lazy
    def distances(self) -> Indices:
        self.require_room(4)
        distances = np.empty(self.size, np.int32)
        address.distances(self.shape, distances)
        return distances

    def indices(self, names: Any) -> Counts:
        return refuse_missing(find_vertices(self.shape, names), names, self)

    def index(self, name: Any) -> int:
        if is_plain_point(name, 2):
            found = np.empty(1, np.int64)
            address.find(self.shape, np.array(name, np.int64), found)
            if (v := found.item()) >= 0:
                return int(v)
        return super().index(name)  # which also explains what is wrong

    def name(self, v: int) -> tuple[int, int]:
        return address.vertex(self.shape, v)

    def require_room(self, bytes_a_vertex: float, what: str = "an array") -> None:
        if self.level > MAX_LEVEL:
            raise LimitError(
                f"{what} on {self} would need about {in_units(bytes_a_vertex * self.size)}; "
                f"the highest level for arrays is {MAX_LEVEL}"
            )
        super().require_room(bytes_a_vertex, what)
