"""What the solvers for fractals and lattices share: each job is one call of the core's solver."""

from typing import Any, ClassVar

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.solver import Handle
from gasketry._core.types import Adjacency, Counts, Reals
from gasketry._geometry.board import Sources
from gasketry._solvers import sinkless
from gasketry._solvers.direct import Solver
from gasketry._util.lazy import lazy


class CompiledSolver(Solver):
    handovers: ClassVar[dict[str, int]] = {}  # for tests: see csg_handovers in csg/solver/private.h

    def _make_handle(self) -> Handle:
        raise NotImplementedError

    def _require_room(self, job: str, values: Counts | Reals) -> None:
        """Refuse "a sandpile", "a recurrent pile" or "a linear solve" that memory cannot hold."""

    def _known_radius(self, sources: Sources) -> int:
        """Of a ball about the origin in which the divisible sandpile topples, or −1."""
        return -1

    @lazy
    def handle(self) -> Handle:
        handle = self._make_handle()
        if self.handovers:
            handle.hand_over(self.handovers)
        return handle

    def _require_accuracy(self, is_accurate: bool) -> None:
        if not is_accurate:
            raise LimitError(
                f"Poisson's equation on {self.geometry} could not be solved accurately"
            )

    def stabilize(self, heights: Counts) -> Counts:
        if not self.board.has_sink:
            return sinkless.stabilize(self.board, heights, type(self))
        self._require_room("a sandpile", heights)
        self._handle_to_stabilize().stabilize(heights, odometer := np.empty(self.size, np.int64))
        return odometer

    def _handle_to_stabilize(self) -> Handle:
        """A board that is used a second time keeps a handle whose queue is prepared.

        That halves the time of each later pile with little to topple. A board that is used once
        is spared its memory.
        """
        board = self.board
        if self.handovers or not board.was_stabilized:
            board.was_stabilized = True
            return self.handle
        if board.kept_handle is None:
            handle = self._make_handle()
            handle.prepare_queue()
            board.kept_handle = handle
        return board.kept_handle

    def recurrent(self, heights: Counts) -> Counts:
        self._require_room("a recurrent pile", heights)
        self.handle.recurrent(heights)
        return heights

    def poisson(self, load: Reals) -> None:
        self._require_room("a linear solve", load)
        self._require_accuracy(self.handle.poisson(load))

    def divisible(self, sources: Sources, tolerance: float) -> tuple[Reals, Reals]:
        heights, odometer = sources.spread(self.size, np.float64), np.empty(self.size)
        self._require_room("a linear solve", heights)
        radius = self._known_radius(sources)
        self._require_accuracy(self.handle.divisible(radius, tolerance, heights, odometer))
        return heights, odometer

    def estimate_rotors(self, stacks: Adjacency, sources: Sources) -> Reals:
        estimate = np.empty(self.size)
        self.handle.estimate_rotors(stacks, sources, self._known_radius(sources), estimate)
        return estimate

    def annihilate(
        self, stacks: Adjacency, sources: Sources, odometer: Counts
    ) -> tuple[Counts, bool]:
        heights = np.empty(self.size, np.int64)
        return heights, self.handle.annihilate(stacks, sources, heights, odometer)

    def pop_cycles(self, stacks: Adjacency, sources: Sources, odometer: Counts) -> None:
        self.handle.pop_cycles(stacks, sources, odometer)

    def walk(self, sources: Sources, bits: "np.random.BitGenerator") -> dict[str, Any]:
        self.handle.idla(sources, bits, arrival := np.empty(self.size, np.int32))
        return {"arrival": arrival}
