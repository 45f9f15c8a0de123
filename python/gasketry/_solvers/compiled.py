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

_MOST_ALWAYS_KEPT = 200  # vertices; on so few, making a handle is a good part of any job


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
        if self.handovers:
            (handle := self._make_handle()).hand_over(self.handovers)
            return handle
        return self._kept_handle() if self.size <= _MOST_ALWAYS_KEPT else self._make_handle()

    def _kept_handle(self) -> Handle:
        """One that stays with the board, and has its queue prepared."""
        if self.board.kept_handle is None:
            handle = self._make_handle()
            handle.prepare_queue()
            self.board.kept_handle = handle
        return self.board.kept_handle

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
        """A kept handle halves the time of a pile with little to topple.

        A board that is stabilized only once is spared its memory.
        """
        is_again, self.board.was_stabilized = self.board.was_stabilized, True
        return self._kept_handle() if is_again and not self.handovers else self.handle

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
