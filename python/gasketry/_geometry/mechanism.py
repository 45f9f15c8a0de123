"""The order in which rotors serve their neighbours."""

from typing import Any, NamedTuple

import numpy as np

from gasketry._core import rotor as core
from gasketry._core.types import Adjacency, Counts, Indices, Mask
from gasketry._geometry.board import Board
from gasketry._util import checks
from gasketry._util.seeds import Seed, generator

NAMED = ("ccw", "cw", "random")
STARTS = ("aligned", "random")  # where the rotors point at first
_ROWS_AT_ONCE = 1 << 16


def _used_slots(adjacency: Adjacency, width: int) -> Mask:
    return np.arange(width) < np.diff(adjacency.offsets)[:, None]


def as_table(stacks: Adjacency) -> Indices:
    """One row a vertex, padded with −1."""
    used = _used_slots(stacks, int(np.diff(stacks.offsets).max()))
    table = np.full(used.shape, -1, np.int32)
    table[used] = stacks.targets
    return table


def from_table(table: Counts, board: Board, is_whole: bool, name: str = "mechanism") -> Adjacency:
    """The stacks that a table gives. The rows of the board's sinks are not used.

    Unless the board `is_whole`, it is a piece of a larger graph, and the table may have more rows.
    """
    (offsets, targets), size = board.geometry.adjacency, board.geometry.size
    width = int(np.diff(offsets).max())
    if table.ndim != 2 or len(table) < size or (is_whole and len(table) != size):
        raise ValueError(
            f"{name} must have a row for each vertex of {board.geometry}, shape {(size, width)}, "
            f"not {table.shape}"
        )
    served = np.empty_like(targets)
    for first in range(0, size, _ROWS_AT_ONCE):
        part = slice(first, min(first + _ROWS_AT_ONCE, size))
        starts = offsets[first : part.stop + 1]
        used = _used_slots(Adjacency(starts, targets), max(table.shape[1], width))
        rows, expected = np.full((2, *used.shape), -1, np.int64)
        rows[:, : table.shape[1]], expected[used] = table[part], targets[starts[0] : starts[-1]]
        rows[board.mask[part]] = expected[board.mask[part]]
        wrong = ((np.sort(rows) != np.sort(expected)) | (used != (rows >= 0))).any(axis=1)
        if wrong.any():
            v = first + int(wrong.argmax())
            neighbors = checks.show(board.geometry.neighbors(v).tolist())
            raise ValueError(
                f"row {v} of {name} must list the neighbours {neighbors} in some order "
                f"and then only -1, not {checks.show(table[v].tolist())}"
            )
        served[starts[0] : starts[-1]] = rows[used]
    return Adjacency(offsets, served)


class Mechanism(NamedTuple):
    order: str | Counts  # a name or a table
    rotate: bool = False  # whether each rotor starts at random
    key: int = 0  # decides the random choices

    @property
    def is_random(self) -> bool:
        return self.rotate or (isinstance(self.order, str) and self.order == "random")

    def stacks(self, board: Board, is_whole: bool, indices: Counts | None = None) -> Adjacency:
        """The board's adjacency, with each vertex's neighbours in the order served.

        With `indices`, each vertex makes the random choices of the one with that index.
        """
        if isinstance(self.order, str):
            base, order = board.geometry.adjacency, self.order
        else:
            base, order = from_table(self.order, board, is_whole), "ccw"
        if order == "ccw" and not self.rotate:
            return base
        targets = np.empty_like(base.targets)
        reverse, shuffle = order == "cw", order == "random"
        core.build_stacks(
            base,
            targets,
            indices,
            reverse=reverse,
            shuffle=shuffle,
            rotate=self.rotate,
            key=self.key,
        )
        return Adjacency(base.offsets, targets)


def read_mechanism(mechanism: Any, rotors: str, seed: Seed) -> tuple[Mechanism, dict[str, Any]]:
    """What a user's arguments of these names ask for, and a record of them for the result."""
    order: str | Counts
    if isinstance(mechanism, str):
        order = label = checks.choice(mechanism, "mechanism", NAMED)
    else:
        order, label = checks.whole_array(mechanism, "mechanism", -1), "array"
    record = {"mechanism": label, "rotors": checks.choice(rotors, "rotors", STARTS)}
    key = 0
    if "random" in (label, rotors):
        rng, record["seed"] = generator(seed)
        key = int(rng.integers(2**64, dtype=np.uint64))
    elif seed is not None:
        generator(seed)  # unused, but checked
    return Mechanism(order, rotors == "random", key), record
