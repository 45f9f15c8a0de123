"""What follows from a fast stabilization and Poisson solve with sinks of one's own choice."""

import numpy as np

from gasketry._core import rotor, sandpile
from gasketry._core.errors import EscapedError
from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals
from gasketry._geometry.board import Sources
from gasketry._solvers.direct import Solver


class PotentialSolver(Solver):
    def _stabilize_with(self, sink: Mask, heights: Counts) -> Counts:
        raise NotImplementedError

    def _poisson_with(self, sink: Mask, load: Reals) -> None:
        raise NotImplementedError

    def _bottom_up(self) -> Indices:
        """The vertices, in an order whose every tail is evenly spread."""
        raise NotImplementedError

    def _usual_steps(self) -> int:
        """Enough to annihilate in nine runs of ten."""
        return 30 * self.size

    def stabilize(self, heights: Counts) -> Counts:
        if (odometer := self.try_queue(heights)) is not None:
            return odometer
        if len(self.board.sinks) or self.board.leaky:
            return self._stabilize_with(self.board.mask, heights)
        # A pile that comes to rest has a vertex that never topples. Guess it, and let it be a sink.
        # The queue then finishes if the guess was wrong, or finds that the pile never rests.
        sink, potential = np.zeros(self.size, np.bool_), heights - heights.mean()
        sink[0] = True
        self._poisson_with(sink, potential)
        sink[0], sink[potential.argmin()] = False, True
        odometer = self._stabilize_with(sink, heights)
        sandpile.topple(*self.board.network, heights, odometer)
        return odometer

    def poisson(self, load: Reals) -> None:
        self._poisson_with(self.board.mask, load)

    def _solve_where_fired(self, odometer: Reals | Counts, load: Reals) -> None:
        """Replace `load` by the potential that takes it to the vertices that have not fired."""
        idle: Mask = odometer == 0
        idle[odometer.argmin()] = True
        self._poisson_with(idle, load)

    def estimate_rotors(self, stacks: Adjacency, sources: Sources) -> Reals:
        """The divisible sandpile's odometer, corrected for the rotors' drift.

        Without that, aligned rotors on the gasket would cost 6× a level to correct, not under 4×.
        """
        shift, odometer = self.divisible(sources, 1e-13 * max(sources.total, 10))
        if (shift[self.board.sinks] > 8).any():  # rotors stay close to the divisible sandpile
            raise EscapedError
        shift.fill(0)
        rotor.drift(stacks, odometer == 0, shift)
        self._solve_where_fired(odometer, shift)
        shift *= np.diff(stacks.offsets)
        odometer += shift
        return np.maximum(odometer, 0, out=odometer)

    def annihilate(self, stacks: Adjacency, sources: Sources, odometer: Counts) -> Counts:
        heights, order, steps = sources.spread(self.size), self._bottom_up(), self._usual_steps()
        # Now and then a chip has to go a very long way. A linear solve gives the change that this
        # makes on average. Half of it, by experiment, leaves the least to do.
        while not rotor.annihilate_briefly(
            stacks, self.board.mask, order, steps, heights, odometer
        ):
            shift = (heights - 1) / 2
            self._solve_where_fired(odometer, shift)
            odometer += np.rint(shift, out=shift).astype(np.int64) * np.diff(stacks.offsets)
            np.maximum(odometer, 0, out=odometer)
            heights, steps = sources.spread(self.size), steps * 3 // 2
        return heights
