"""The finite graph that a lattice description gives at one level."""

import math
from typing import Any

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.types import Adjacency, Counts
from gasketry._geometry.geometry import QUICK_SIZE, Geometry
from gasketry._geometry.motifs import Box, Lattice
from gasketry._geometry.points import as_points, refuse_missing
from gasketry._util import checks
from gasketry._util.interruptible import interruptibly
from gasketry._util.limits import in_units

MAX_VERTICES = 200_000_000  # so that 32 bits index the edges
BYTES_A_VERTEX = 200  # while building


class MotifPiece(Geometry):
    """Vertices are listed as the cells first meet them, and neighbours counter-clockwise."""

    level: int

    def __init__(self, lattice: Lattice, level: int) -> None:
        is_box = isinstance(lattice, Box)
        self._lattice, self.level = lattice, checks.whole(level, "radius" if is_box else "level")
        self.size = lattice.size(self.level if is_box else min(self.level, 1000))
        self.basis = lattice.basis
        if self.size > MAX_VERTICES:
            raise LimitError(
                f"{self} would need at least {in_units(BYTES_A_VERTEX * self.size)}; "
                f"a graph may have at most {MAX_VERTICES:,} vertices"
            )
        self.require_room(BYTES_A_VERTEX, "a graph")
        interruptibly(self._build, self.size > QUICK_SIZE)

    def _encode(self, points: Any) -> Counts:
        """A linear code that tells apart all points in the piece or next to it."""
        base = 2 * self._lattice.reach(self.level) + 5
        code: Counts = np.zeros(np.shape(points)[:-1], np.int64)
        for column in np.moveaxis(np.asarray(points), -1, 0):
            code = base * code + column
        return code

    def _build(self) -> None:
        lattice = self._lattice
        cells, motif = lattice.cells(self.level), np.array(lattice.points)
        cell_codes = self._encode(cells)
        codes, first, place = np.unique(
            cell_codes[:, None] + self._encode(motif), return_index=True, return_inverse=True
        )
        is_first = np.zeros(place.size, np.bool_)
        is_first[first] = True
        cell, point = np.divmod(np.flatnonzero(is_first), len(motif))
        by_code = (np.cumsum(is_first) - 1)[first]
        self._keep(coords=cells[cell] + motif[point], _codes=codes, _by_code=by_code)

        ends = dict(zip(lattice.points, by_code[place.reshape(len(cells), -1).T], strict=True))
        order = np.argsort(cell_codes)  # searching in order is several times faster
        for _, outside in lattice.links:
            if outside not in ends:
                ends[outside] = np.empty(len(cells), np.int64)
                ends[outside][order] = self._find(cell_codes[order] + self._encode(outside))
        self._keep(adjacency=self._link(ends))

    def _link(self, ends: dict[tuple[int, ...], Counts]) -> Adjacency:
        """The adjacency, given each cell's vertex, or −1, at each end of a link."""
        lattice = self._lattice
        arrows = [arrow for a, b in lattice.links for arrow in ((a, b), (b, a))]
        angles = []
        for a, b in arrows:
            x, y = np.subtract(b, a) @ np.array(lattice.basis)
            angles.append(round(math.atan2(y, x), 9) % (2 * math.pi))
        directions = sorted(set(angles))
        table = np.full((self.size + 1, len(directions)), -1, np.int32)  # the last row is for −1
        for (a, b), angle in zip(arrows, angles, strict=True):
            table[ends[a], directions.index(angle)] = ends[b]
        present = table[:-1] >= 0
        offsets = np.zeros(self.size + 1, np.int32)
        np.cumsum(sum(column.astype(np.int32) for column in present.T), out=offsets[1:])
        return Adjacency(offsets, table[:-1][present])

    _codes: Counts  # sorted
    _by_code: Counts  # the index that goes with each

    def _find(self, codes: Counts) -> Counts:
        place = np.minimum(np.searchsorted(self._codes, codes), self.size - 1)
        return np.where(self._codes[place] == codes, self._by_code[place], -1)

    def __repr__(self) -> str:
        return f"graphs.{self._lattice.name}({checks.show(self.level)})"

    def describe(self) -> dict[str, Any]:
        return {"family": self._lattice.name, "level": self.level}

    def indices(self, names: Any) -> Counts:
        points = as_points(names, len(self._lattice.basis))
        reach = self._lattice.reach(self.level)
        found = self._find(self._encode(np.clip(points, -reach - 1, reach + 1)))
        return refuse_missing(found, names, self)
