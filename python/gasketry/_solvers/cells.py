"""What the solvers for the gasket and for other nested fractals share."""

from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np

from gasketry._core.avalanche import KeptPile
from gasketry._core.solver import DEEPEST_DEBT, WavePile
from gasketry._core.types import Counts, Indices
from gasketry._geometry.nested import Nested
from gasketry._solvers.compiled import CompiledSolver
from gasketry._solvers.condense import Simplifier, condense_cells


class CellSolver(CompiledSolver):
    geometry: Nested
    poisson_is_accurate = True  # it eliminates directly, and no pivot is found by subtraction

    def _keep_in_tree(self, heights: Counts) -> WavePile:
        raise NotImplementedError

    def keep(self, heights: Counts) -> KeptPile:
        if self.board.has_sink and heights.min() >= -DEEPEST_DEBT:
            return self._keep_in_tree(heights)
        return super().keep(heights)

    def reduce(self, heights: Counts) -> Counts:
        self.handle.reduce(heights, odometer := np.zeros(self.size, np.int64))
        return odometer

    def forest(self, bits: "np.random.BitGenerator", parent: Indices) -> None:
        self.handle.forest(bits, parent[: self.size])

    def condense(self, simplify: Simplifier) -> Counter[Any]:
        return condense_cells(self.board, self.geometry, simplify)

    def rational_type(self) -> Any:
        return Fraction
