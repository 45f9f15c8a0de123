"""The solver for directed graphs. It drops every shortcut that needs edges to go both ways.

Those are the head start, the burning test, Tardos's test for an endless pile, the bijection with
forests, and floating point, for which these Laplacians can be far too ill-conditioned.
"""

import math
from typing import Any

import numpy as np

from gasketry._core import sandpile
from gasketry._core.errors import LimitError
from gasketry._core.types import Adjacency, Counts, Mask
from gasketry._solvers import sinkless
from gasketry._solvers.condense import reduced_laplacian
from gasketry._solvers.direct import Solver
from gasketry._util.extras import require

MOST_DENSE = 1500  # vertices, for exact linear algebra
_DIGIT_BITS = 16


class DirectedSolver(Solver):
    def stabilize(self, heights: Counts) -> Counts:
        if self.board.has_sink:
            return super().stabilize(heights)
        return sinkless.stabilize(self.board, heights)

    def topple(self, adjacency: Adjacency, sink: Mask, heights: Counts, odometer: Counts) -> None:
        sandpile.topple_to_sinks(adjacency, sink, heights, odometer)

    def is_recurrent(self, heights: Counts) -> bool:
        return np.array_equal(self.recurrent(heights.copy()), heights)

    def _require_algebra(self, what: str) -> None:
        if self.size > MOST_DENSE:
            raise LimitError(f"{what} takes directed graphs of up to {MOST_DENSE:,} vertices")
        require("flint", f"{what} on a directed graph")

    def _laplacian(self) -> Any:
        """Column v is what toppling v takes away."""
        from flint import fmpz_mat

        matrix = np.diag(self.geometry.degrees)
        np.subtract.at(matrix, tuple(self.geometry.edges.T[::-1]), 1)
        return fmpz_mat(matrix[np.ix_(~self.board.mask, ~self.board.mask)].tolist())

    def known_order(self) -> None:
        self._require_algebra("order()")

    def known_element_order(self, heights: Counts) -> int:
        self._require_algebra("order()")
        matrix = self._laplacian()
        if matrix.nrows() == 0:
            return 1
        potential = matrix.solve(type(matrix)(heights[~self.board.mask, None].tolist()))
        return math.lcm(*(int(entry.q) for entry in potential.entries()))

    def random_recurrent(self, bits: "np.random.BitGenerator") -> Counts:
        """Each vertex gets a uniform number of chips below the order, so the class is uniform."""
        self._require_algebra("random()")
        from gasketry._solvers.dense_determinant import dense_determinant

        order = dense_determinant(reduced_laplacian(self.board), 1, self.size).value
        rng = np.random.Generator(bits)
        count = -(-order.bit_length() // _DIGIT_BITS)
        numbers = np.zeros((self.size, count), np.int64)
        for v in np.flatnonzero(~self.board.mask):
            number = order
            while number >= order:
                number = int.from_bytes(rng.bytes(2 * count)) >> -order.bit_length() % _DIGIT_BITS
            numbers[v] = np.frombuffer(number.to_bytes(2 * count), ">u2")
        heights = np.zeros(self.size, np.int64)
        for digits in numbers.T:
            heights = self.stable((heights << _DIGIT_BITS) + digits)
        return self.recurrent(heights)
