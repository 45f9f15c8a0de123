"""The tables from which the kernels of csg/chain/ keep a pile on a lattice between drops."""

import math

import numpy as np
from numpy.typing import NDArray

from gasketry._core import avalanche
from gasketry._core.types import Counts
from gasketry._geometry.board import Board
from gasketry._geometry.lattices import LatticeGraph

_SQUARE_STEPS = {(0, 1), (1, 0), (0, -1), (-1, 0)}
# Bit planes pay only if there are more vertices than this for each way out. A strip that is w wide
# has w / 2, and a square w / 4.
_VERTICES_AN_EXIT = 5


def keep_in_table(
    board: Board, lattice: LatticeGraph, heights: Counts
) -> avalanche.KeptPile | None:
    """A kept pile on a piece of a lattice, or None if no table can hold it."""
    lowest = heights.min()
    if lowest < avalanche.DEEPEST_DEBT or len(lattice.steps) > avalanche.MOST_OFFSETS:
        return None
    if lattice.periodic:  # on a torus, a step is no fixed offset
        return None
    if lowest >= 0 and set(lattice.steps) == _SQUARE_STEPS and not _is_thin(board):
        return _BitPlanes(board, lattice, heights)
    return _keep_in_bytes(board, lattice, heights)


def _is_thin(board: Board) -> bool:
    """Whether chips are lost so soon that most avalanches have only a few topplings."""
    exits = len(board.geometry.leaks()) if board.leaky else len(board.sinks)
    return exits * _VERTICES_AN_EXIT > board.size


class _BitPlanes(avalanche.SquarePile):
    def __init__(self, board: Board, lattice: LatticeGraph, heights: Counts) -> None:
        kinds, table = _tables(board, lattice, heights)
        super().__init__(kinds, lattice.places, table)
        self._board, self._sheet = board, lattice

    def with_durations(self) -> avalanche.KeptPile:
        return _keep_in_bytes(self._board, self._sheet, self.heights())


def _keep_in_bytes(board: Board, lattice: LatticeGraph, heights: Counts) -> avalanche.KeptPile:
    kinds, table = _tables(board, lattice, heights)
    offsets = np.array(lattice.steps) @ kinds.strides  # a place is one byte
    return avalanche.LatticePile(kinds, offsets.astype(np.int32), lattice.places, table)


def _tables(
    board: Board, lattice: LatticeGraph, heights: Counts
) -> tuple[NDArray[np.uint8], NDArray[np.int16]]:
    """What is at each place of the lattice's table, and the height there."""
    shape, places = lattice.table_shape, lattice.places
    lattice.require_room(24 * math.prod(shape) / lattice.size, "a chain of avalanches")

    kinds = np.full(shape, avalanche.HOLE, np.uint8)
    if board.leaky:
        kinds[lattice.outside()] = avalanche.SINK
    kinds.ravel()[places] = avalanche.OPEN
    kinds.ravel()[places[board.sinks]] = avalanche.SINK

    table = np.zeros(shape, np.int16)
    table.ravel()[places] = heights
    return kinds, table
