"""The solver for the gasket, which works on its tree of cells."""

from typing import Any

import numpy as np

from gasketry import exact
from gasketry._core import address, divisible, forest, fractal, idla, rotor, sandpile
from gasketry._core.types import Adjacency, Counts, GasketBoard, Indices, Mask, Reals
from gasketry._geometry.board import Sources
from gasketry._geometry.gasket import GasketGeometry
from gasketry._solvers.cells import CellSolver

# From these levels on, waves beat walks at popping rotors' cycles, and at annihilating too.
_WAVES_POP, _WAVES_ANNIHILATE = 10, 13


class GasketSolver(CellSolver):
    geometry: GasketGeometry
    bytes_to_walk = 10

    def _cells(self, sink: Mask | None = None) -> GasketBoard:
        sink = self.board.mask if sink is None else sink
        return GasketBoard(self.geometry.shape, sink, self.board.leaky)

    def _stabilize_with(self, sink: Mask, heights: Counts) -> Counts:
        sandpile.stabilize(self._cells(sink), heights, odometer := np.empty(self.size, np.int64))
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

    def _keep_in_tree(self, heights: Counts) -> fractal.WavePile:
        self.geometry.require_room(40, "a chain of avalanches")
        return fractal.keep_on_gasket(self._cells(), heights)

    def _poisson_with(self, sink: Mask, load: Reals) -> None:
        sandpile.poisson(self._cells(sink), load)

    def reduce(self, heights: Counts) -> Counts:
        odometer = np.zeros(self.size, np.int64)
        sandpile.reduce(self._cells(), heights, odometer)
        return odometer

    def forest(self, bits: "np.random.BitGenerator", parent: Indices) -> None:
        forest.refine(self._cells(), bits, parent[: self.size])

    def divisible(self, sources: Sources, tolerance: float) -> tuple[Reals, Reals]:
        heights, odometer = sources.spread(self.size, np.float64), np.empty(self.size)
        radius, sides = -1, self.geometry.sides
        if sources.is_at_zero:  # the paper's theorem: all of this ball topples
            radius = max(exact.ball_radius((sources.total + (sides - 1) / 2) / sides) - 1, 0)
        divisible.solve(self._cells(), radius, tolerance, heights, odometer)
        return heights, odometer

    def _bottom_up(self) -> Indices:
        address.bottom_up(self.geometry.shape, order := np.empty(self.size, np.int32))
        return order

    def _usual_steps(self) -> int:
        """The error of a guess grows by √(5/3) a level."""
        return int(30 * 1.3 ** max(self.geometry.level - 11, 0) * self.size)

    def estimate_rotors(self, stacks: Adjacency, sources: Sources) -> Reals:
        """Waves leave only the cluster's edge to mend. They need its domain to be about right."""
        estimate = super().estimate_rotors(stacks, sources)
        if self.geometry.level < _WAVES_ANNIHILATE:
            return estimate
        odometer = np.rint(estimate, out=estimate).astype(np.int64)
        del estimate
        rotor.waves(self._cells(), stacks, sources.spread(self.size), odometer)
        return np.asarray(np.maximum(odometer, 0.0))

    def pop_cycles(self, stacks: Adjacency, sources: Sources, odometer: Counts) -> None:
        if _WAVES_POP <= self.geometry.level < _WAVES_ANNIHILATE:
            rotor.waves(self._cells(), stacks, sources.spread(self.size), odometer)
            if odometer.min() < 0:  # they went too far at the edge, so this is a new guess
                self.annihilate(stacks, sources, np.maximum(odometer, 0, out=odometer))
        super().pop_cycles(stacks, sources, odometer)

    def walk(self, sources: Sources, bits: "np.random.BitGenerator") -> dict[str, Any]:
        arrival = np.empty(self.size, np.int32)
        idla.jump(self.geometry.shape, len(self.board.sinks) > 0, *sources[:2], bits, arrival)
        return {"arrival": arrival}
