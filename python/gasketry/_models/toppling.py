"""Stabilization on any graph, by the fastest exact route."""

from collections.abc import Iterator

import numpy as np

from gasketry._core import certify
from gasketry._core import sandpile as core
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Adjacency, Counts, GasketBoard, Mask
from gasketry._util.extras import is_installed

_WORTH_A_HEAD_START = 20_000  # chips too many for their vertices


def _head_starts(adjacency: Adjacency, sink: Mask, heights: Counts) -> Iterator[Counts]:
    """Odometers of divisible piles, ever more surely below the true one, if they are worth finding.

    A stable pile holds from degree/2 to degree − 1 chips a vertex, usually nearer to the first.
    A guess that is too large costs little, since it leaves almost nothing to topple.
    """
    half = np.diff(adjacency.offsets) / 2
    excess = np.maximum(heights - 2 * half, 0)
    if not (sink.any() and excess.sum() > _WORTH_A_HEAD_START and is_installed("scipy")):
        return
    from gasketry._models import sparse

    if sparse.is_worth_factoring(adjacency, excess):
        for share in (0.33, 0.65, 1.1):
            load = heights - (half + share * (half - 0.95))
            yield np.minimum(sparse.estimate_obstacle(adjacency, load, sink), MAX_COUNT).astype(
                np.int64
            )


def topple_with_head_start(
    adjacency: Adjacency, sink: Mask, heights: Counts, odometer: Counts
) -> None:
    """As the queue, from a guess. The burning test then tells whether it was small enough."""
    for guess in _head_starts(adjacency, sink, heights):
        if 4 * (guess @ np.diff(adjacency.offsets).astype(float)) + heights.sum() < MAX_COUNT:
            result = heights.copy()
            certify.replay_topplings(adjacency, guess, result)
            core.topple(adjacency, sink, result, guess)
            unburnt = guess > 0
            certify.burn(adjacency, result, unburnt)
            if not unburnt.any():
                heights[:], odometer[:] = result, guess
                return
    core.topple(adjacency, sink, heights, odometer)


def stabilize_sinkless_gasket(
    board: GasketBoard, adjacency: Adjacency, heights: Counts, odometer: Counts
) -> None:
    """A pile that comes to rest has a vertex that never topples. Guess it, and let it be a sink.

    The queue then finishes if the guess was wrong, or finds that the pile never rests.
    """
    sink = np.zeros_like(board.sink)
    sink[0] = True
    potential = heights - heights.mean()
    core.poisson(board._replace(sink=sink), potential)
    sink[0], sink[potential.argmin()] = False, True
    core.stabilize(board._replace(sink=sink), heights, odometer)
    core.topple(adjacency, board.sink, heights, odometer)
