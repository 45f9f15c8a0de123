"""What the solvers for nested fractals share. Each has its own kernels for the tree of cells."""

from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np

from gasketry._core import sandpile
from gasketry._core.types import Counts, Mask
from gasketry._geometry.nested import Nested
from gasketry._solvers.condense import Simplifier, condense_cells
from gasketry._solvers.potentials import PotentialSolver
from gasketry._solvers.unicycles import mean_height


class CellSolver(PotentialSolver):
    geometry: Nested

    def _stabilize_with(self, sink: Mask, heights: Counts) -> Counts:
        raise NotImplementedError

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

    def condense(self, simplify: Simplifier) -> Counter[Any]:
        return condense_cells(self.board, self.geometry, simplify)

    def rational_type(self) -> Any:
        return Fraction

    def mean_height(self) -> Fraction:
        return mean_height(self.board, self.geometry)
