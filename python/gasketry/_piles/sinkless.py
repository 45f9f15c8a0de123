"""Users' piles with no sink. They keep their chips, so a drop may set off an endless avalanche."""

from gasketry._core import avalanche
from gasketry._core.types import Counts
from gasketry._geometry.board import Board
from gasketry._solvers import Solver, sinkless, solver_for
from gasketry._util.progress import stage


def solver_of(board: Board, method: str = "auto") -> Solver:
    """The solver for a user's pile, which may have no sink."""
    return solver_for(board, method) if board.has_sink else SinklessSolver(board, method)


class SinklessSolver(Solver):
    """Stabilizes, or raises EndlessError. Nothing that needs the sandpile group may be asked."""

    def __init__(self, board: Board, method: str) -> None:
        super().__init__(board)
        self._make_solver = None if method == "direct" else solver_for

    def stabilize(self, heights: Counts) -> Counts:
        return sinkless.stabilize(self.board, heights, self._make_solver)

    def keep(self, heights: Counts) -> avalanche.KeptPile:
        self.geometry.require_room(70, "a chain of avalanches")
        return _SinklessPile(self, heights)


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
