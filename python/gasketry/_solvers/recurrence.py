"""The recurrent pile of a class on any undirected graph, by a Poisson solve and untoppling.

Toppling and untoppling keep a pile in its class. Poisson's equation says how much of them leads
near to any chosen heights, and that is rounded and applied at once. Then the pile is stabilized,
and whatever fails the burning test is untoppled until nothing does. So the result is exact however
poor the solve was, and only the time depends on it.
"""

from collections.abc import Callable

import numpy as np

from gasketry._core import certify, sandpile
from gasketry._core.errors import LimitError
from gasketry._core.types import Adjacency, Counts, Mask, Reals
from gasketry._geometry.board import Board
from gasketry._geometry.geometry import distances_from, edge_sources
from gasketry._util.progress import stage

_WELL_ROUNDED = 2.0**40  # a potential below this is known to much better than a whole number
_MOST_FLOW = 2.0**109  # degree × potential; the rounding error of more could overflow a height


def _fewest_chips(adjacency: Adjacency, sink: Mask) -> Reals:
    """Heights with as few chips as a recurrent pile can have, to aim at.

    Each edge puts one chip on its end that is nearer to the sinks, or half a chip on both. On a
    tree that is the one recurrent pile. Aiming higher, at the usual density, saves up to a third of
    the time on plane lattices. But a chip too many costs far more than a chip too few, and on paths
    and expanders that density is too high.
    """
    distances, sources = distances_from(adjacency, sink), edge_sources(adjacency)
    shares = (1 + np.sign(distances[adjacency.targets] - distances[sources])) / 2
    shares[sources == adjacency.targets] = 1  # a loop has only one end
    return np.asarray(np.bincount(sources, shares, len(sink)), np.float64)


def recurrent_by_untoppling(
    board: Board, heights: Counts, poisson: Callable[[Reals], None]
) -> Counts:
    """`poisson` is the board's accurate solve. `heights` may be negative, and are left alone."""
    adjacency, sink = board.network
    chips, degrees = board.extended(heights), np.diff(adjacency.offsets)
    aim = _fewest_chips(adjacency, sink)
    largest = np.inf
    while largest > _WELL_ROUNDED:  # each round mends what floating point left of the last
        potential = np.where(sink, 0, chips - aim)
        with stage(0.0, 0.3):
            poisson(potential[: board.size])
        largest = float(np.abs(potential).max())
        if largest * int(degrees.max()) > _MOST_FLOW:
            raise LimitError("a count of chips or firings would pass 2^61")
        # Only the heights that the topplings lead to need to fit.
        certify.replay_topplings(adjacency, sandpile.round_and_wrap(potential), chips)
    with stage(0.3, 1.0):
        sandpile.make_recurrent(adjacency, degrees, sink, chips, np.zeros_like(chips))
    chips[sink] = 0
    return chips[: board.size]
