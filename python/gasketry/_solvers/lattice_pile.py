"""The tables from which the kernels of csg/chain/ keep a pile on a lattice between drops."""

import math

import numpy as np
from numpy.typing import NDArray

from gasketry._core import avalanche
from gasketry._core.types import Counts
from gasketry._geometry.board import Board
from gasketry._geometry.lattices import Sheet

_SQUARE_STEPS = {(0, 1), (1, 0), (0, -1), (-1, 0)}


def keep_in_table(board: Board, sheet: Sheet, heights: Counts) -> avalanche.KeptPile | None:
    """A kept pile on a piece of a lattice, or None if no table can hold it."""
    lowest = heights.min()
    if lowest < avalanche.DEEPEST_DEBT or len(sheet.steps) > avalanche.MOST_OFFSETS:
        return None
    if sheet.periodic:  # on a torus, a step is no fixed offset
        return None
    if lowest >= 0 and set(sheet.steps) == _SQUARE_STEPS:
        return _BitPlanes(board, sheet, heights)
    return _keep_in_bytes(board, sheet, heights)


class _BitPlanes(avalanche.SquarePile):
    def __init__(self, board: Board, sheet: Sheet, heights: Counts) -> None:
        kinds, table = _tables(board, sheet, heights)
        super().__init__(kinds, sheet.places, table)
        self._board, self._sheet = board, sheet

    def with_durations(self) -> avalanche.KeptPile:
        return _keep_in_bytes(self._board, self._sheet, self.heights())


def _keep_in_bytes(board: Board, sheet: Sheet, heights: Counts) -> avalanche.KeptPile:
    kinds, table = _tables(board, sheet, heights)
    offsets = np.array(sheet.steps) @ kinds.strides  # a place is one byte
    return avalanche.LatticePile(kinds, offsets.astype(np.int32), sheet.places, table)


def _tables(
    board: Board, sheet: Sheet, heights: Counts
) -> tuple[NDArray[np.uint8], NDArray[np.int16]]:
    """What is at each place of the sheet's table, and the height there."""
    shape, places = sheet.table_shape, sheet.places
    sheet.require_room(24 * math.prod(shape) / sheet.size, "a chain of avalanches")

    kinds = np.full(shape, avalanche.HOLE, np.uint8)
    if board.leaky:
        kinds[sheet.outside()] = avalanche.SINK
    kinds.ravel()[places] = avalanche.OPEN
    kinds.ravel()[places[board.sinks]] = avalanche.SINK

    table = np.zeros(shape, np.int16)
    table.ravel()[places] = heights
    return kinds, table
