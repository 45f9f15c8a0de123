"""The proof that a stabilization with sinks is right, by the least action principle."""

import numpy as np

from gasketry._core import certify
from gasketry._core.types import Counts, Mask
from gasketry._geometry.board import Board
from gasketry._piles.sinkless import solver_of
from gasketry._util import checks


def undo_topplings(board: Board, heights: Counts, odometer: Counts) -> Counts:
    """The pile that the topplings of `odometer` turn into `heights`, on the board's network."""
    adjacency, sink = board.network
    start = board.extended(heights)
    certify.replay_topplings(adjacency, -board.extended(odometer), start)
    start[sink] = 0
    return start


def verify_stabilization(
    board: Board, start: Counts | None, heights: Counts, odometer: Counts
) -> None:
    """Raise ValueError unless `start` stabilizes to `heights`, with this odometer.

    If `start` is None, it is taken to be the pile that undoing the topplings gives.
    """

    def refuse(is_wrong: Mask, fault: str) -> None:
        if is_wrong.any():
            name = checks.show(board.geometry.name(int(is_wrong.argmax())))
            raise ValueError(f"verification failed: vertex {name} {fault}")

    refuse(odometer < 0, "has a negative odometer")
    refuse(board.mask & (odometer > 0), "is a sink, but toppled")
    refuse(~board.mask & (heights >= board.thresholds), "is unstable")
    undone = undo_topplings(board, heights, odometer)[: board.size]
    if start is not None:
        refuse(undone != start, "does not hold what the odometer leaves there")
    if board.geometry.directed:  # the burning test is wrong there, so follow the definition
        refuse(solver_of(board, "direct").stabilize(undone) != odometer, "toppled too often")
        return
    unburnt = np.greater(odometer, 0)
    certify.burn(board.geometry.adjacency, heights, unburnt)
    refuse(unburnt, "toppled too often: it is in a set that could be untoppled")
