"""Piles with no sink. They keep their chips, so they may topple for ever.

Both kinds of graph are stabilized by *holding* a few vertices: those act as sinks for a while, so
that all the others come to rest, and then they topple in their turn. Every toppling made so is one
that the definition allows, so the result is exact.
"""

from typing import NoReturn

import numpy as np

from gasketry._core import avalanche, certify, sandpile, search
from gasketry._core.types import Counts, Indices
from gasketry._geometry.board import Board
from gasketry._geometry.geometry import adjacency_matrix, distances_from, edge_sources
from gasketry._solvers import Solver, solver_for
from gasketry._util.extras import require
from gasketry._util.progress import report, stage

# Each round costs a call of the graph's fast solver, and moves the loose chips to a vertex that has
# not toppled yet. Few piles need a second round; after these, the queue decides.
_FAST_ROUNDS = 4


def solver_of(board: Board, method: str = "auto") -> Solver:
    """The solver for a user's pile, which may have no sink."""
    return solver_for(board, method) if board.has_sink else SinklessSolver(board, method)


def _refuse_endless() -> NoReturn:
    raise ValueError("the chips never come to rest: there are too many for a graph without a sink")


class SinklessSolver(Solver):
    """Stabilizes, or raises ValueError. Nothing that needs the sandpile group may be asked."""

    def __init__(self, board: Board, method: str) -> None:
        super().__init__(board)
        self.method = method

    def stabilize(self, heights: Counts) -> Counts:
        if heights.sum() > (self.board.thresholds - 1).sum():  # more than any stable pile holds
            _refuse_endless()
        odometer = np.zeros(self.size, np.int64)
        if self.geometry.directed:
            self._topple_directed(heights, odometer)
            return odometer
        if self.method != "direct":
            self._topple_with_fast_solver(heights, odometer)
        # The queue gives up once every vertex of a component has toppled, counting those above.
        sandpile.topple(*self.board.network, heights, odometer)
        return odometer

    def keep(self, heights: Counts) -> avalanche.KeptPile:
        self.geometry.require_room(70, "a chain of avalanches")
        return _SinklessPile(self, heights)

    def _topple_with_fast_solver(self, heights: Counts, odometer: Counts) -> None:
        """A pile that comes to rest leaves a vertex of each component untoppled (Tardos, 1988).

        Making that vertex a sink would change nothing. So hold the likeliest one: of those that
        have not toppled, the farthest from the unstable vertices.
        """
        adjacency = self.geometry.adjacency
        component = np.empty(self.size, np.int32)
        search.components(adjacency, component)
        for _ in range(_FAST_ROUNDS):
            unstable = heights >= self.board.thresholds
            if not unstable.any():
                return
            merit = np.where(odometer > 0, -2, distances_from(adjacency, unstable))
            held = _best_of_each(component, merit)
            if odometer[held].any():
                _refuse_endless()
            with stage(0.0, 0.0):
                odometer += solver_for(Board(self.geometry, held)).stabilize(heights)

    def _topple_directed(self, heights: Counts, odometer: Counts) -> None:
        """Hold one vertex of each *trap*: a strong component that no edge leaves.

        All else comes to rest, and from then on each trap is on its own. Its state whenever only
        the held vertex is unstable decides the next such state, so it either stops or goes round.
        Brent's method finds that out: compare each state with the one of the last round whose
        number was a power of 2.
        """
        require("scipy", "stabilizing a directed graph that has no sink")
        from scipy.sparse.csgraph import connected_components

        adjacency, degrees = self.geometry.adjacency, self.board.degrees
        count, component = connected_components(
            adjacency_matrix(adjacency, np.float64), connection="strong"
        )
        tails, heads = component[edge_sources(adjacency)], component[adjacency.targets]
        is_trap = np.bincount(tails[tails != heads], minlength=count) == 0
        held = np.unique(component, return_index=True)[1][is_trap]
        is_held = np.zeros(self.size, np.bool_)
        is_held[held] = True

        earlier, rounds = None, 0
        while True:
            sandpile.topple_briefly(adjacency, is_held, -1, heights, odometer)
            unstable = held[heights[held] >= self.board.thresholds[held]]
            if len(unstable) == 0:
                return
            if not degrees[unstable].all():  # a chip has reached a vertex that no edge leaves
                _refuse_endless()
            if earlier is not None:
                changes = np.bincount(component[heights != earlier], minlength=count)
                if not changes[component[unstable]].all():
                    _refuse_endless()
            rounds += 1
            if rounds.bit_count() == 1:
                earlier = heights.copy()
            times = np.zeros(self.size, np.int64)
            times[unstable] = heights[unstable] // degrees[unstable]
            certify.replay_topplings(adjacency, times, heights)
            odometer += times
            report(0.0)


def _best_of_each(component: Indices, merit: Indices) -> Counts:
    """The vertex of highest merit in each component, in vertex order."""
    best = np.full(component.max() + 1, merit.min())
    np.maximum.at(best, component, merit)
    candidates = np.flatnonzero(merit == best[component])
    return np.sort(candidates[np.unique(component[candidates], return_index=True)[1]])


class _SinklessPile(avalanche.QueuePile):
    """Refuses a drop whose avalanche would never end, and stays as it was.

    The queue undoes an avalanche that outlasts its patience. The solver then tells whether that
    avalanche ends. If it does, it is made again with twice the patience. Asking costs as much as
    the whole graph, which is less than what the avalanche has cost by then.
    """

    def __init__(self, solver: SinklessSolver, heights: Counts) -> None:
        super().__init__(*solver.board.network, heights)
        self._solver = solver
        self.patience = 4 * (solver.size + solver.geometry.num_ends)

    def _require_an_end(self, site: int) -> None:
        heights = self.heights()
        heights[site] += 1
        with stage(0.0, 0.0):
            self._solver.stabilize(heights)
        self.patience *= 2

    def add(self, site: int) -> tuple[int, int, int, int]:
        while True:
            try:
                return super().add(site)
            except avalanche.OutOfPatienceError:
                pass
            self._require_an_end(site)

    def run(self, record: Counts, start: int, stop: int) -> None:
        while True:
            before = self.drops
            try:
                return super().run(record, start, stop)
            except avalanche.OutOfPatienceError:
                start += self.drops - before
            self._require_an_end(int(record[0, start]))
