"""The solver for any graph: the definitions, with a head start from sparse linear algebra."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from gasketry._core import certify, search
from gasketry._core import sandpile as core
from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Adjacency, Counts, Mask, Reals
from gasketry._geometry.board import Sources
from gasketry._solvers import generations, sinkless
from gasketry._solvers.direct import Solver
from gasketry._solvers.recurrence import recurrent_by_untoppling
from gasketry._util.extras import is_installed, require

_WORTH_A_HEAD_START = 20_000  # chips too many for their vertices
_FEW_VERTICES = 100  # up to here, toppling finds a recurrent pile sooner than a sparse solve starts


def _head_starts(adjacency: Adjacency, sink: Mask, heights: Counts) -> Iterator[Counts]:
    """Odometers of divisible piles, ever more surely below the true one, if they are worth finding.

    A stable pile holds from degree/2 to degree − 1 chips a vertex, usually nearer to the first.
    A guess that is too large costs little, since it leaves almost nothing to topple.
    """
    half = np.diff(adjacency.offsets) / 2
    excess = np.maximum(heights - 2 * half, 0)
    if not (sink.any() and excess.sum() > _WORTH_A_HEAD_START and is_installed("scipy")):
        return
    from gasketry._solvers import sparse

    if sparse.is_worth_factoring(adjacency, excess):
        for share in (0.33, 0.65, 1.1):
            load = heights - (half + share * (half - 0.95))
            try:
                estimate = sparse.estimate_obstacle(adjacency, load, sink)
            except LimitError:  # the queue needs no factors
                return
            yield np.minimum(estimate, MAX_COUNT).astype(np.int64)


class GeneralSolver(Solver):
    def stabilize(self, heights: Counts) -> Counts:
        if not self.board.has_sink:
            return sinkless.stabilize(self.board, heights, type(self))
        return super().stabilize(heights)

    def topple(self, adjacency: Adjacency, sink: Mask, heights: Counts, odometer: Counts) -> None:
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

    def recurrent(self, heights: Counts) -> Counts:
        is_slight = self.size <= _FEW_VERTICES and np.abs(heights).max() <= _WORTH_A_HEAD_START
        if not is_slight and is_installed("scipy"):
            with suppress(LimitError):  # the definition needs no factors
                return recurrent_by_untoppling(self.board, heights, self.accurate_poisson)
        return super().recurrent(heights)

    def _has_room(self, load: Reals, tolerance: float) -> bool:
        if len(self.board.sinks):  # a piece is connected, and its rim takes any surplus
            return True
        component = np.empty(self.size, np.int32)
        search.components(self.geometry.adjacency, component)
        return bool(np.bincount(component, load).max() <= tolerance)

    def divisible(self, sources: Sources, tolerance: float) -> tuple[Reals, Reals]:
        require("scipy", 'method="auto" on this space')
        from gasketry._solvers import sparse

        (adjacency, sink), load = self.board.network, sources.spread(self.size) - 1.0
        if not (self._has_room(load, tolerance) and sparse.is_worth_factoring(adjacency, load)):
            return super().divisible(sources, tolerance)
        potential, surplus = sparse.solve_obstacle(adjacency, load, sink, tolerance)
        heights = np.where(potential > 0, 1.0, 1 + np.maximum(surplus, load))
        return heights, potential * self.geometry.degrees

    def estimate_rotors(self, stacks: Adjacency, sources: Sources) -> Reals | None:
        require("scipy", 'method="auto" on this space')
        from gasketry._solvers import sparse

        (adjacency, sink), load = self.board.network, sources.spread(self.size) - 1.0
        if not sparse.is_worth_factoring(adjacency, load):
            return None
        return sparse.estimate_obstacle(adjacency, load, sink) * self.geometry.degrees

    def walk(self, sources: Sources, bits: "np.random.BitGenerator") -> dict[str, Any]:
        if self.board.has_sink:  # a larger piece must repeat the run, and its solves would differ
            return super().walk(sources, bits)
        return {"arrival": generations.walk(self.board, sources, bits)}
