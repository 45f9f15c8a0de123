"""The table on which csg/chain/lattice_pile.c keeps a pile between drops."""

import math

import numpy as np

from gasketry._core import avalanche
from gasketry._core.types import Counts
from gasketry._geometry.board import Board
from gasketry._geometry.lattices import Sheet


def keep_in_table(board: Board, sheet: Sheet, heights: Counts) -> avalanche.KeptPile | None:
    """A kept pile on a piece of a lattice, or None if a table of bytes cannot hold it."""
    has_deep_debts = heights.min() < avalanche.DEEPEST_DEBT
    if sheet.periodic or has_deep_debts or len(sheet.steps) > avalanche.MOST_OFFSETS:
        return None  # on a torus, a step is no fixed offset
    shape, places = sheet.table_shape, sheet.places
    sheet.require_room(20 * math.prod(shape) / sheet.size, "a chain of avalanches")

    kinds = np.full(shape, avalanche.HOLE, np.uint8)
    if board.leaky:
        kinds[sheet.outside()] = avalanche.SINK
    kinds.ravel()[places] = avalanche.OPEN
    kinds.ravel()[places[board.sinks]] = avalanche.SINK

    table = np.zeros(shape, np.int16)
    table.ravel()[places] = heights
    offsets = np.array(sheet.steps) @ kinds.strides  # a place is one byte
    return avalanche.LatticePile(kinds, offsets.astype(np.int32), places, table)
