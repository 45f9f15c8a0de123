"""What the solvers for nested fractals share. Each has its own kernels for the tree of cells."""

from collections import Counter
from fractions import Fraction
from typing import Any

from gasketry._geometry.nested import Nested
from gasketry._solvers.condense import Simplifier, condense_cells
from gasketry._solvers.potentials import PotentialSolver


class CellSolver(PotentialSolver):
    geometry: Nested
    poisson_is_accurate = True  # it eliminates directly, and no pivot is found by subtraction

    def condense(self, simplify: Simplifier) -> Counter[Any]:
        return condense_cells(self.board, self.geometry, simplify)

    def rational_type(self) -> Any:
        return Fraction
