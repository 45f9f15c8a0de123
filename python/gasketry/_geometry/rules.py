"""Gluing rules, and the arithmetic that numbers the vertices of each of their levels."""

import bisect
import itertools
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from gasketry._core.types import Indices
from gasketry._util.lazy import lazy

Table: TypeAlias = tuple[tuple[int, ...], ...]
Plane: TypeAlias = tuple[tuple[float, float], ...]
Row: TypeAlias = list[tuple[float, int]]  # a vertex's neighbours, each after its angle


class Grid(NamedTuple):
    """Integer coordinates: level n + 1 is a copy of level n at each of `shifts`, times scale^n."""

    motif: Table  # of the vertices of level 0
    shifts: Table
    scale: int
    basis: Plane  # where the unit steps are drawn

    def reach(self, level: int) -> int:
        """The largest coordinate."""
        cells = max(map(max, self.shifts)) * (self.scale**level - 1) // (self.scale - 1)
        return int(cells + max(map(max, self.motif)))


class Copy(NamedTuple):
    """Where a level lies in the next. Its vertices take new indices, unless they are `glued`."""

    start: int
    glued: dict[int, int]  # in ascending order

    def place(self, v: int) -> int:
        return self.glued.get(v, self.start + v - sum(other < v for other in self.glued))

    def vertex(self, index: int) -> int:
        v = index - self.start
        for other in self.glued:
            v += other <= v
        return v

    def indices(self, size: int) -> Indices:
        indices = np.empty(size, np.int32)
        for skipped, (a, b) in enumerate(itertools.pairwise([-1, *self.glued, size])):
            first = self.start - skipped
            indices[a + 1 : b] = np.arange(first + a + 1, first + b, dtype=np.int32)
        indices[list(self.glued)] = list(self.glued.values())
        return indices


class Rung(NamedTuple):
    """One level, without any array. Vertices are listed as the cells first meet them."""

    size: int
    nodes: tuple[int, ...]  # the vertex that each node is
    rows: dict[int, Row]  # of those vertices
    copies: tuple[Copy, ...] = ()

    def copy_with(self, v: int) -> int:
        return bisect.bisect_right(self.copies, v, key=lambda copy: copy.start) - 1


@dataclass(frozen=True, kw_only=True)
class Rule:
    """The names of a rule are numbered as its nodes, the corners first."""

    cells: Table
    base: Table  # the edges of level 0, between its vertices
    base_corners: tuple[int, ...]  # the vertex of level 0 that each corner is
    edges: Table = ()
    points: Plane | None = None  # where each node is drawn on level 1
    name: str = "fractal"
    grid: Grid | None = None  # without one, vertices are named by addresses
    # The direction of each edge of `base` and `edges`, forth and back, if no copy is ever turned.
    angles: tuple[tuple[float, float], ...] | None = None
    # If the rule is a ring of copies in a regular polygon: the only corners at which copy 0 can
    # touch the rest. cell_tree.py makes use of it.
    contacts: tuple[int, int, int] | None = field(default=None, compare=False)
    _rungs: dict[int, Rung] = field(default_factory=dict, compare=False, repr=False, init=False)

    @property
    def corners(self) -> int:
        return len(self.base_corners)

    @lazy
    def nodes(self) -> int:
        return 1 + max(map(max, self.cells))

    def size(self, level: int) -> int:
        copies, first = len(self.cells), self.rung(0).size
        glued = copies * first - self.rung(1).size  # as many vertices merge on every level
        return int(first * copies**level - glued * (copies**level - 1) // (copies - 1))

    def num_ends(self, level: int) -> int:
        copies = len(self.cells)
        higher = len(self.edges) * (copies**level - 1) // (copies - 1)
        return int(2 * (len(self.base) * copies**level + higher))

    def rung(self, level: int) -> Rung:
        if level not in self._rungs:
            self._rungs[level] = self._next_rung(self.rung(level - 1)) if level else self._floor()
        return self._rungs[level]

    def _add_edges(self, rows: dict[int, Row], pairs: list[tuple[int, ...]], first: int) -> None:
        for k, (a, b) in enumerate(pairs, first):
            forth, back = self.angles[k] if self.angles else (0, 0)
            rows[a].append((forth, b))
            rows[b].append((back, a))
        for row in rows.values():
            row.sort(key=lambda neighbour: neighbour[0])

    def _floor(self) -> Rung:
        size = 1 + max(itertools.chain(self.base_corners, *self.base))
        rows: dict[int, Row] = {v: [] for v in range(size)}
        self._add_edges(rows, list(self.base), 0)
        inner = [v for v in rows if v not in self.base_corners]
        return Rung(size, (*self.base_corners, *inner), rows)

    def _next_rung(self, below: Rung) -> Rung:
        corners, size = below.nodes[: self.corners], 0
        nodes: dict[int, int] = {}
        rows: dict[int, Row] = {}
        copies = []
        for cell in self.cells:
            pairs = sorted(zip(corners, cell, strict=True))
            copies.append(
                copy := Copy(size, {v: nodes[node] for v, node in pairs if node in nodes})
            )
            size += below.size - len(copy.glued)
            nodes |= {node: copy.place(v) for v, node in pairs}
            for v in sorted(set(corners)):
                row = rows.setdefault(copy.place(v), [])
                row += [(angle, copy.place(w)) for angle, w in below.rows[v]]
        self._add_edges(rows, [(nodes[a], nodes[b]) for a, b in self.edges], len(self.base))
        return Rung(size, tuple(nodes[k] for k in range(self.nodes)), rows, tuple(copies))

    def final_degree(self, level: int, v: int) -> int | None:
        """The degree in the infinite graph of a node of this level, or None if that is infinite."""
        levels = range(level, level + 2 * self.corners + 2)  # by then it is inside, or goes round
        degrees = [len(rows[v]) for k in levels if v in (rows := self.rung(k).rows)]
        is_growing = len(degrees) == len(levels) and degrees[-1] > degrees[-1 - self.corners]
        return None if is_growing else degrees[-1]

    def highest_degree(self, level: int) -> int:
        return max(len(row) for k in range(level + 1) for row in self.rung(k).rows.values())

    @property
    def lift(self) -> int:
        """The first level whose corners are all distinct."""
        return int(len(set(self.base_corners)) < self.corners)

    @lazy
    def lifted(self) -> "Rule":
        """The same graphs from level `lift` on, with the corners first on level 0."""
        rung = self.rung(self.lift)
        number = {v: k for k, v in enumerate(dict.fromkeys(rung.nodes))}
        base = [(number[v], number[w]) for v, row in rung.rows.items() for _, w in row if v < w]
        return replace(self, base=tuple(base), base_corners=(*range(self.corners),), angles=None)
