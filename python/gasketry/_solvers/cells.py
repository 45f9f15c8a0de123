"""What the solvers for nested fractals share. Each has its own methods for the tree of cells."""

from collections import Counter
from fractions import Fraction
from typing import Any

from gasketry._core.avalanche import KeptPile
from gasketry._core.fractal import DEEPEST_DEBT, WavePile
from gasketry._core.types import Counts
from gasketry._geometry.nested import Nested
from gasketry._solvers.condense import Simplifier, condense_cells
from gasketry._solvers.potentials import PotentialSolver


class CellSolver(PotentialSolver):
    geometry: Nested
    poisson_is_accurate = True  # it eliminates directly, and no pivot is found by subtraction

    def _keep_in_tree(self, heights: Counts) -> WavePile:
        raise NotImplementedError

    def keep(self, heights: Counts) -> KeptPile:
        has_sink = len(self.board.sinks) > 0 or self.board.leaky
        if has_sink and heights.min() >= -DEEPEST_DEBT:
            return self._keep_in_tree(heights)
        return super().keep(heights)

    def condense(self, simplify: Simplifier) -> Counter[Any]:
        return condense_cells(self.board, self.geometry, simplify)

    def rational_type(self) -> Any:
        return Fraction
