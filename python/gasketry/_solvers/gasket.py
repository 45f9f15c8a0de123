"""The solver for the gasket."""

import numpy as np

from gasketry import exact
from gasketry._core import solver as core
from gasketry._core.types import Counts, Reals
from gasketry._geometry.board import Sources
from gasketry._geometry.gasket import GasketGeometry
from gasketry._solvers.cells import CellSolver


class GasketSolver(CellSolver):
    geometry: GasketGeometry
    bytes_to_walk = 10

    def _make_handle(self) -> core.Handle:
        return core.on_gasket(self.geometry.shape, self.board.mask, self.board.leaky)

    def _require_room(self, job: str, values: Counts | Reals) -> None:
        if job == "a recurrent pile":  # the callers of the other jobs have asked for more
            self.geometry.require_room(40, "finding a recurrent configuration")

    def _known_radius(self, sources: Sources) -> int:
        """By the paper's theorem."""
        if not sources.is_at_zero or sources.total < 0:
            return -1
        sides = self.geometry.sides
        return max(exact.ball_radius((sources.total + (sides - 1) / 2) / sides) - 1, 0)

    def _keep_in_tree(self, heights: Counts) -> core.WavePile:
        self.geometry.require_room(40, "a chain of avalanches")
        return core.WavePile(self.handle, heights)

    def pile_from_origin(self, mass: int) -> Counts:
        level, sides = self.geometry.shape
        heights = np.zeros(1 + (self.size - 1) // sides, np.int64)
        core.corner_sandpile(mass // sides, level, heights)
        if sides == 2:
            heights = np.repeat(heights, 2)[1:]
            heights[0] = mass % 4
        return heights
