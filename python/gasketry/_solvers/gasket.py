"""The solver for the gasket, which works on its tree of cells."""

from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np

from gasketry import exact
from gasketry._core import address, avalanche, divisible, forest, idla, rotor, sandpile
from gasketry._core.errors import EscapedError
from gasketry._core.types import Adjacency, Counts, GasketBoard, Indices, Mask, Reals
from gasketry._geometry.board import Sources
from gasketry._geometry.gasket import GasketGeometry
from gasketry._solvers.condense import Simplifier, condense_gasket
from gasketry._solvers.direct import Solver

_LEVEL_FOR_WAVES = 10  # below it, walking pops cycles faster


def _usual_steps(graph: GasketGeometry) -> int:
    """Enough for nine runs in ten. The error of a guess grows by √(5/3) a level."""
    return int(30 * 1.3 ** max(graph.level - 11, 0) * graph.size)


class GasketSolver(Solver):
    geometry: GasketGeometry
    bytes_to_walk = 10

    def _cells(self, sink: Mask | None = None) -> GasketBoard:
        sink = self.board.mask if sink is None else sink
        return GasketBoard(self.geometry.shape, sink, self.board.leaky)

    def stabilize(self, heights: Counts) -> Counts:
        if (odometer := self.try_queue(heights)) is not None:
            return odometer
        odometer = np.empty(self.size, np.int64)
        if len(self.board.sinks) or self.board.leaky:
            sandpile.stabilize(self._cells(), heights, odometer)
            return odometer
        # A pile that comes to rest has a vertex that never topples. Guess it, and let it be a sink.
        # The queue then finishes if the guess was wrong, or finds that the pile never rests.
        sink, potential = np.zeros(self.size, np.bool_), heights - heights.mean()
        sink[0] = True
        sandpile.poisson(self._cells(sink), potential)
        sink[0], sink[potential.argmin()] = False, True
        sandpile.stabilize(self._cells(sink), heights, odometer)
        sandpile.topple(*self.board.network, heights, odometer)
        return odometer

    def pile_from_origin(self, mass: int) -> Counts:
        level, sides = self.geometry.shape
        heights = np.zeros(1 + (self.size - 1) // sides, np.int64)
        sandpile.corner(mass // sides, level, heights)
        if sides == 2:
            heights = np.repeat(heights, 2)[1:]
            heights[0] = mass % 4
        return heights

    def recurrent(self, heights: Counts) -> Counts:
        self.geometry.require_room(40, "finding a recurrent configuration")
        sandpile.recurrent(self._cells(), heights)
        return heights

    def avalanches(self, heights: Counts, record: Counts) -> None:
        avalanche.by_waves(self._cells(), heights.copy(), record)

    def poisson(self, load: Reals) -> None:
        sandpile.poisson(self._cells(), load)

    def reduce(self, heights: Counts) -> Counts:
        odometer = np.zeros(self.size, np.int64)
        sandpile.reduce(self._cells(), heights, odometer)
        return odometer

    def condense(self, simplify: Simplifier) -> Counter[Any]:
        return condense_gasket(self.board, self.geometry, simplify)

    def rational_type(self) -> Any:
        return Fraction

    def forest(self, bits: "np.random.BitGenerator", parent: Indices) -> None:
        sinks = self.board.sinks
        if ((sinks == 0) | (sinks >= self.geometry.far_corners[0])).all():
            forest.refine(self._cells(), bits, parent[: self.size])
        else:
            super().forest(bits, parent)

    def divisible(self, sources: Sources, tolerance: float) -> tuple[Reals, Reals]:
        heights, odometer = sources.spread(self.size, np.float64), np.empty(self.size)
        radius, sides = -1, self.geometry.sides
        if sources.is_at_zero:  # the paper's theorem: all of this ball topples
            radius = max(exact.ball_radius((sources.total + (sides - 1) / 2) / sides) - 1, 0)
        divisible.solve(self._cells(), radius, tolerance, heights, odometer)
        return heights, odometer

    def _solve_where_fired(self, odometer: Reals | Counts, load: Reals) -> None:
        """Replace `load` by the potential that takes it to the vertices that have not fired."""
        idle: Mask = odometer == 0
        idle[odometer.argmin()] = True
        sandpile.poisson(self._cells(idle), load)

    def estimate_rotors(self, stacks: Adjacency, sources: Sources) -> Reals:
        """The divisible sandpile's odometer, corrected for the rotors' drift.

        Without that, aligned rotors would cost 6× a level to correct, and not under 4×.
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
        heights, order = sources.spread(self.size), np.empty(self.size, np.int32)
        address.bottom_up(self.geometry.shape, order)
        steps = _usual_steps(self.geometry)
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

    def pop_cycles(self, stacks: Adjacency, sources: Sources, odometer: Counts) -> None:
        if self.geometry.level >= _LEVEL_FOR_WAVES:
            rotor.pop_by_waves(self.geometry.shape, stacks, odometer)
            if odometer.min() < 0:  # they went too far at the edge, so this is a new guess
                self.annihilate(stacks, sources, np.maximum(odometer, 0, out=odometer))
        super().pop_cycles(stacks, sources, odometer)

    def walk(self, sources: Sources, bits: "np.random.BitGenerator") -> dict[str, Any]:
        arrival = np.empty(self.size, np.int32)
        idla.jump(self.geometry.shape, len(self.board.sinks) > 0, *sources[:2], bits, arrival)
        return {"arrival": arrival}
