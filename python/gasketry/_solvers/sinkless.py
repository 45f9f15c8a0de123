"""Stabilizing on a board with no sink. The pile keeps its chips, so it may topple for ever.

The solvers need a sink. So a few vertices are *held*: they act as sinks for a while, so that all
the others come to rest, and then they topple in their turn. Every toppling made so is one that the
definition allows, so the result is exact.

On an undirected graph, a pile that comes to rest leaves some vertex of each component *idle*, which
means that it never topples (Tardos, 1988). A component with no idle vertex proves the pile endless.
"""

from collections.abc import Callable
from typing import NoReturn

import numpy as np

from gasketry._core import certify, sandpile, search
from gasketry._core.errors import EndlessError, LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Adjacency, Counts, Indices, Mask
from gasketry._geometry.board import Board
from gasketry._geometry.geometry import adjacency_matrix, distances_from, edge_sources, reverse_of
from gasketry._solvers.direct import Solver
from gasketry._util.extras import require
from gasketry._util.progress import report, stage

# The queue proves most endless piles so long before a solver has drained their spare chips into a
# held vertex. But a solver spreads a heap far sooner. So the queue gets these turns a vertex,
# divided by the share of the vertices that are idle: few for a heap, and many when a proof is near.
_TURNS_IF_ALL_IDLE = 3
# And at most so many before the first solve, which is about what a solve costs on noise. This
# doubles after each solve, so that there are few of those.
_MOST_TURNS_AT_FIRST = 256


def _refuse_endless() -> NoReturn:
    raise EndlessError(
        "the chips never come to rest: there are too many for a graph without a sink"
    )


def stabilize(
    board: Board, heights: Counts, make_solver: Callable[[Board], Solver] | None = None
) -> Counts:
    """Topple in place and return the odometer, or raise EndlessError.

    `make_solver` gets the same graph with sinks. Without it, the queue does everything.
    """
    if heights.sum() > (board.thresholds - 1).sum():  # more than any stable pile holds
        _refuse_endless()
    odometer = np.zeros(board.size, np.int64)
    if board.geometry.directed:
        _topple_directed(board, heights, odometer)
    elif make_solver is None:
        sandpile.topple(*board.network, heights, odometer)
    else:
        with stage(0.0, 0.0):
            _alternate(board, heights, odometer, make_solver)
    return odometer


def _add_topplings(odometer: Counts, topplings: Counts) -> None:
    odometer += topplings
    if odometer.max() > MAX_COUNT:
        raise LimitError("a count of chips or firings would pass 2^61")


def _alternate(
    board: Board, heights: Counts, odometer: Counts, make_solver: Callable[[Board], Solver]
) -> None:
    """Let the queue and a solver take turns.

    Making a vertex that stays idle a sink would change nothing. So the solver holds the likeliest
    one of each component: of those that the queue left idle, the farthest from the unstable ones.
    The queue tries on copies, since half its work would spoil the symmetries that solvers exploit.
    """
    adjacency, most_turns = board.geometry.adjacency, _MOST_TURNS_AT_FIRST
    component = np.empty(board.size, np.int32)
    search.components(adjacency, component)
    while True:
        tried_heights, tried_odometer = heights.copy(), odometer.copy()
        if _try_queue(board, component, most_turns, tried_heights, tried_odometer):
            heights[:], odometer[:] = tried_heights, tried_odometer
            return
        distances = distances_from(adjacency, heights >= board.thresholds)  # -1 where all rests
        held = _best_of_each(component, np.where(tried_odometer > 0, -2, distances))
        del tried_heights, tried_odometer, distances
        _add_topplings(odometer, make_solver(Board(board.geometry, held)).stabilize(heights))
        most_turns *= 2


def _try_queue(
    board: Board, component: Indices, most_turns: int, heights: Counts, odometer: Counts
) -> bool:
    """Topple for as long as that promises an answer, and return whether the pile came to rest."""
    components, next_look = int(component.max()) + 1, 1
    for turns in range(1, most_turns + 1):
        if sandpile.topple_briefly(*board.network, 1, heights, odometer):  # one turn a vertex
            return True
        report(0.0)
        if turns in (next_look, most_turns):  # a look costs as much as a turn
            next_look += 1 + turns // 4
            idle = np.bincount(component[np.flatnonzero(odometer == 0)], minlength=components)
            if not idle.all():
                _refuse_endless()
            if turns * idle.sum() >= _TURNS_IF_ALL_IDLE * board.size:
                break
    return False


def _best_of_each(component: Indices, merit: Indices) -> Counts:
    """The vertex of highest merit in each component, in vertex order."""
    best = np.full(component.max() + 1, merit.min())
    np.maximum.at(best, component, merit)
    candidates = np.flatnonzero(merit == best[component])
    return np.sort(candidates[np.unique(component[candidates], return_index=True)[1]])


def _strong_components(adjacency: Adjacency) -> tuple[Indices, Mask]:
    """Each vertex's strong component, and for each of those whether no edge leaves it."""
    if all(distances_from(edges, 0).min() >= 0 for edges in (adjacency, reverse_of(adjacency))):
        return np.zeros(len(adjacency.offsets) - 1, np.int32), np.ones(1, np.bool_)
    require("scipy", "stabilizing a directed graph that has no sink")
    from scipy.sparse.csgraph import connected_components

    count, component = connected_components(
        adjacency_matrix(adjacency, np.float64), connection="strong"
    )
    tails, heads = component[edge_sources(adjacency)], component[adjacency.targets]
    return component, np.bincount(tails[tails != heads], minlength=count) == 0


def _topple_directed(board: Board, heights: Counts, odometer: Counts) -> None:
    """Hold one vertex of each *trap*: a strong component that no edge leaves.

    All else comes to rest, and from then on each trap is on its own. Its state whenever only the
    held vertex is unstable decides the next such state, so it either stops or goes round. Brent's
    method finds that out: compare each state with the one of the last round whose number was a
    power of 2.
    """
    adjacency, degrees = board.geometry.adjacency, board.degrees
    component, is_trap = _strong_components(adjacency)
    held = np.unique(component, return_index=True)[1][is_trap]
    is_held = np.zeros(board.size, np.bool_)
    is_held[held] = True

    earlier, rounds = None, 0
    while True:
        sandpile.topple_to_sinks(adjacency, is_held, heights, odometer)
        unstable = held[heights[held] >= board.thresholds[held]]
        if len(unstable) == 0:
            return
        if not degrees[unstable].all():  # a chip has reached a vertex that no edge leaves
            _refuse_endless()
        if earlier is not None:
            changes = np.bincount(component[heights != earlier], minlength=len(is_trap))
            if not changes[component[unstable]].all():
                _refuse_endless()
        rounds += 1
        if rounds.bit_count() == 1:
            earlier = heights.copy()
        times = np.zeros(board.size, np.int64)
        times[unstable] = heights[unstable] // degrees[unstable]
        certify.replay_topplings(adjacency, times, heights)
        _add_topplings(odometer, times)
        report(0.0)
