"""Stabilization on any graph, by the fastest exact route."""

import numpy as np

from gasketry._core import certify
from gasketry._core import sandpile as core
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Adjacency, Counts, GasketBoard, Mask
from gasketry._util.extras import is_installed

_WORTH_A_HEAD_START = 20_000  # chips too many for their vertices


def _lower_bound(adjacency: Adjacency, sink: Mask, heights: Counts) -> Counts | None:
    """The odometer of a divisible pile whose vertices keep degree − 1, if it is worth finding."""
    load = heights - (np.diff(adjacency.offsets) - 1.0)
    if not (sink.any() and load[load > 0].sum() > _WORTH_A_HEAD_START and is_installed("scipy")):
        return None
    from gasketry._models import sparse

    if not sparse.is_worth_factoring(adjacency, load):
        return None
    potential, _ = sparse.solve_obstacle(adjacency, load, sink, 1e-6, most_solves=1)
    return np.minimum(potential * (1 - 1e-9), MAX_COUNT).astype(np.int64)


def topple_with_head_start(
    adjacency: Adjacency, sink: Mask, heights: Counts, odometer: Counts
) -> None:
    """As the queue, from a lower bound that the burning test confirms afterwards."""
    bound = _lower_bound(adjacency, sink, heights)
    if bound is not None:
        result = heights.copy()
        certify.replay_topplings(adjacency, bound, result)
        if np.abs(result).sum(dtype=np.float64) < MAX_COUNT:
            core.topple(adjacency, sink, result, bound)
            unburnt = bound > 0
            certify.burn(adjacency, result, unburnt)
            if not unburnt.any():
                heights[:], odometer[:] = result, bound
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
