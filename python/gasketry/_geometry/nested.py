"""What the pieces of all nested fractals share: corners, named sinks and cells."""

from typing import Any

import numpy as np

from gasketry._core.types import Counts, Indices, Reals
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.rules import Rule
from gasketry._util import checks


class Nested(Geometry):
    level: int
    rule: Rule
    sides = 1  # copies of the level that share the origin
    default_sinks = "xy"
    sink_choices: tuple[str, ...] = ("xy", "o", "oxy")

    def corners_of(self, level: int) -> tuple[int, ...]:
        """The indices of the corners in one copy of this level."""
        raise NotImplementedError

    def embedding(self, level: int, cell: int) -> Indices:
        """The index that each vertex of the level below has in this cell of this level."""
        raise NotImplementedError

    def in_tree_order(self, indices: Counts) -> Counts:
        """The places of vertices in the order of csg/cells/piece.h."""
        return indices

    def on_side(self, indices: Any, side: int) -> Any:
        return indices if self.sides == 1 else np.where(indices > 0, 2 * indices - 1 + side, 0)

    @property
    def corners(self) -> Counts:
        first = np.array(self.corners_of(self.level), np.int64)
        return (
            np.unique([self.on_side(first, 0), self.on_side(first, 1)]) if self.sides > 1 else first
        )

    def named_sinks(self, name: str) -> Counts:
        checks.choice(name, "sinks, unless a list of vertex names,", self.sink_choices)
        far = sorted({*self.corners.tolist()} - {0}) if "xy" in name else []
        if name == "xy" and not far:
            raise ValueError(f"{self} has no corner but its origin, so sinks='xy' names no vertex")
        return np.array([0] * (name in ("o", "oxy")) + far, np.int64)

    def read_word(self, word: Any) -> tuple[int, list[int]]:
        """The side and the cell numbers."""
        side = int(self.sides > 1 and isinstance(word, str) and word.startswith("-"))
        if isinstance(word, str):
            digits = word[side:]
            if digits.strip("0123456789"):
                raise ValueError(f"a cell's word has only digits, not {checks.show(word)}")
            word = [int(digit) for digit in digits]
        elif not isinstance(word, tuple | list | np.ndarray):
            raise TypeError(f"a cell's word is a tuple or a string, not {checks.show(word)}")
        if len(word) > self.level:
            raise ValueError(f"a cell's word on {self} has at most {self.level} numbers")
        return side, [checks.whole(k, "a cell number", 0, len(self.rule.cells) - 1) for k in word]

    def cell(self, word: Any) -> Counts:
        side, numbers = self.read_word(word)
        self.require_room(16)
        lowest = self.level - len(numbers)
        indices: Any = np.arange(self.rule.size(lowest))
        for level, number in enumerate(reversed(numbers), lowest + 1):
            indices = self.embedding(level, number)[indices]
        return np.asarray(self.on_side(indices, side), np.int64)

    def cell_table(self, level: int) -> Indices:
        """A row for each cell of this level, as `cell` gives it."""
        self.require_room(12 * self.rule.corners)
        table = np.arange(self.rule.size(level), dtype=np.int32)[None]
        for above in range(level + 1, self.level + 1):
            cells = range(len(self.rule.cells))
            table = np.concatenate([self.embedding(above, cell)[table] for cell in cells])
        if self.sides > 1:
            table = np.concatenate([self.on_side(table, side) for side in range(self.sides)])
        return table

    def means_by(self, table: Indices, values: Any, level: int) -> Reals:
        """The mean on each cell of this level, whose `cell_table` is given."""
        rung = self.rule.rung(level)
        sums = values[table].sum(axis=1, dtype=np.float64)
        weights = np.full(len(table), float(table.shape[1]))
        corners = dict(zip(self.corners_of(level), rung.nodes, strict=False))
        edges = np.array([max(len(rung.rows[v]), 1) for v in corners.values()], np.float64)
        shared = table[:, list(corners)]
        places = (
            np.unique(shared, return_inverse=True)[1] if shared.size < self.size / 9 else shared
        )
        total = np.bincount(places.ravel(), np.tile(edges, len(table)))
        others = (
            1 - edges / total[places.reshape(shared.shape)]
        )  # the share of each corner that is not the cell's
        means: Reals = (sums - (others * values[shared]).sum(axis=1)) / (
            weights - others.sum(axis=1)
        )
        return means
