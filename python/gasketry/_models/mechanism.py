"""The order in which rotors serve their neighbours."""

from typing import NamedTuple

import numpy as np

from gasketry._core import rotor as core
from gasketry._core.types import Adjacency, Counts, Indices, Mask
from gasketry._models.growth import Start
from gasketry._util import checks

NAMED = ("ccw", "cw", "random")
STARTS = ("aligned", "random")  # where the rotors point at first


def _used_slots(adjacency: Adjacency, width: int) -> Mask:
    return np.arange(width) < np.diff(adjacency.offsets)[:, None]


def as_table(stacks: Adjacency) -> Indices:
    """One row a vertex, padded with −1."""
    used = _used_slots(stacks, int(np.diff(stacks.offsets).max()))
    table = np.full(used.shape, -1, np.int32)
    table[used] = stacks.targets
    return table


def from_table(table: Counts, start: Start, name: str = "mechanism") -> Adjacency:
    """The stacks that a table gives. Rows past the piece, and those of its rim, are not used."""
    adjacency, size = start.geometry.adjacency, start.geometry.size
    plain = as_table(adjacency)
    if table.ndim != 2 or len(table) < size or (start.space.is_finite and len(table) != size):
        raise ValueError(
            f"{name} must have a row for each vertex of {start.geometry}, shape {plain.shape}, "
            f"not {table.shape}"
        )
    rows = np.full((size, max(table.shape[1], plain.shape[1])), -1, np.int64)
    expected = rows.copy()
    rows[:, : table.shape[1]], expected[:, : plain.shape[1]] = table[:size], plain
    rows[start.rim.vertices] = expected[start.rim.vertices]
    used = _used_slots(adjacency, rows.shape[1])
    wrong = ((np.sort(rows) != np.sort(expected)) | (used != (rows >= 0))).any(axis=1)
    if wrong.any():
        v = int(wrong.argmax())
        neighbors = start.geometry.neighbors(v).tolist()
        raise ValueError(
            f"row {v} of {name} must list the neighbours {checks.show(neighbors)} in some order "
            f"and then only -1, not {checks.show(table[v].tolist())}"
        )
    return Adjacency(adjacency.offsets, rows[used].astype(np.int32))


class Mechanism(NamedTuple):
    order: str | Counts  # a name or a table
    rotate: bool = False  # whether each rotor starts at random
    key: int = 0  # decides the random choices

    def stacks(self, start: Start) -> Adjacency:
        if isinstance(self.order, str):
            base, order = start.geometry.adjacency, self.order
        else:
            base, order = from_table(self.order, start), "ccw"
        if order == "ccw" and not self.rotate:
            return base
        targets = np.empty_like(base.targets)
        reverse, shuffle = order == "cw", order == "random"
        core.build_stacks(
            base, targets, reverse=reverse, shuffle=shuffle, rotate=self.rotate, key=self.key
        )
        return Adjacency(base.offsets, targets)
