"""A relaxation: the parallel steps that lead from an unstable pile to a stable one."""

from collections.abc import Iterator

import numpy as np

from gasketry._core import avalanche
from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Counts
from gasketry._geometry.board import Board
from gasketry._piles.certificate import undo_topplings
from gasketry._util.progress import stage

# No shortcut gives the pile after a number of steps, so a film makes every toppling, and twice.
# This many take about half an hour.
_MOST_TOPPLINGS = 10**11


class Relaxation:
    """It is given by the stable heights at its `end`, and by its `odometer`."""

    def __init__(self, board: Board, end: Counts, odometer: Counts) -> None:
        topplings = float(odometer.sum(dtype=np.float64))
        if topplings > _MOST_TOPPLINGS:
            raise LimitError(
                f"a film has to make every toppling, and this pile needs {topplings:.1e}; "
                f"the limit is {_MOST_TOPPLINGS:.0e}"
            )
        board.geometry.require_room(100, "a film")
        self._board = board
        self._start = undo_topplings(board, end, odometer)
        self.duration = self._take_steps(self._start.copy(), MAX_COUNT)

    def _take_steps(self, heights: Counts, most: int) -> int:
        with stage(0.0, 0.0):
            return avalanche.take_steps(*self._board.network, most, heights)

    def frames(self, most: int) -> Iterator[tuple[int, Counts]]:
        """Evenly spaced steps from 0 to `duration`, each with the heights after it."""
        heights, taken = self._start.copy(), 0
        gaps = min(most - 1, self.duration)
        for frame in range(gaps + 1):
            step = frame * self.duration // max(gaps, 1)
            taken += self._take_steps(heights, step - taken)
            yield step, heights[: self._board.size].copy()
