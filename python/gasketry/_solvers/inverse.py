"""Poisson's equation on any undirected graph, by SciPy's factorization or conjugate gradients.

Each is hopeless where the other is quick. A factorization costs about the cube of the number of
vertices that cut the graph in half, which is small on planar graphs and huge on expanders.
Conjugate gradients take at least as many steps as the farthest vertex is from the sinks.
If the factors do not fit in memory, those of a coarser graph save most of these steps.
"""

from contextlib import suppress
from typing import Any

import numpy as np
from scipy.sparse import linalg

from gasketry._core.errors import LimitError
from gasketry._core.types import Adjacency, Mask, Reals
from gasketry._geometry.geometry import distances_from
from gasketry._solvers import sparse
from gasketry._solvers.factors import Solve, factor, within_memory
from gasketry._util.limits import require_memory
from gasketry._util.progress import report

# A cut counts as narrow if its square is at most so many times the number of vertices. That ratio
# is 1 to 8 on pieces of plane lattices, and passes 10 on a cube of side 18.
_NARROW_CUT = 10
# Ordering the unknowns costs the square of the most neighbours that a vertex has, at 1.5 ns each.
# Up to so many times the number of vertices, that is less than factoring costs anyway.
_SMALL_HUB = 1000
_ALWAYS_FACTORED = 500  # vertices; even a dense factorization then takes milliseconds
_TOLERANCE = 1e-11  # of conjugate gradients, relative to the load


def _measure(adjacency: Adjacency, sink: Mask) -> tuple[int, int]:
    """About how many vertices cut the graph in half, and the largest distance from the sinks."""
    spheres = np.bincount(distances_from(adjacency, sink))[1:]
    if len(spheres) == 0:
        return 0, 0
    middle = np.searchsorted(spheres.cumsum(), spheres.sum() / 2)
    cycles = len(adjacency.targets) // 2 - int(spheres.sum())  # a tree is cut by one vertex
    return min(int(spheres[middle]), cycles + 1), len(spheres)


class Inverse:
    """Maps a load to its potential, which is 0 at the sinks. Every vertex must reach a sink."""

    @within_memory()
    def __init__(self, adjacency: Adjacency, sink: Mask) -> None:
        size, ends = len(sink), len(adjacency.targets)
        require_memory(100 * size + 50 * ends, f"a sparse solve on {size:,} vertices")
        self._matrix, self._domain = sparse.laplacian(adjacency), ~sink
        self._factored: Solve | None = None
        self._rough: Solve | None = None  # only once the factors have been refused
        cut, self._radius = _measure(adjacency, sink)
        hub = int(np.diff(self._matrix.indptr).max(where=self._domain, initial=0))
        self._most_steps = 10 * size
        if size <= _ALWAYS_FACTORED or (
            cut**2 <= _NARROW_CUT * size and hub**2 <= _SMALL_HUB * size
        ):
            self._first_steps = 0
        else:  # iterate for about as long as a factorization would take, and then give up
            self._first_steps = min((cut**3 + hub**2) // ends + 1, self._most_steps)

    @within_memory()
    def __call__(self, load: Reals) -> Reals:
        if self._factored is None and self._rough is None:
            if self._first_steps >= max(self._radius, 1):
                potential = self._iterate(load, self._first_steps)
                if potential is not None:
                    return potential
            with suppress(LimitError):
                self._factored = factor(self._matrix, self._domain)
        if self._factored is not None:
            return self._factored(load)
        if self._rough is None:
            self._rough = sparse.rough_inverse(self._block())
        if (potential := self._iterate(load, self._most_steps)) is None:
            raise LimitError(
                f"the factors of {len(load):,} unknowns do not fit in memory, "
                f"and conjugate gradients did not converge"
            )
        return potential

    def _block(self) -> Any:
        """The matrix without the sinks."""
        inside = np.flatnonzero(self._domain)
        return self._matrix[inside][:, inside]

    def _iterate(self, load: Reals, most_steps: int) -> Reals | None:
        """By conjugate gradients, or None if so many steps are not enough."""
        block, inside = self._block(), self._domain
        diagonal = block.diagonal()
        rough = self._rough or (lambda residual: residual / diagonal)
        steps = 0

        def count_step(_: Reals) -> None:
            nonlocal steps
            steps += 1
            report(steps / (steps + 3 * self._radius + 10))

        solution, failure = linalg.cg(
            block,
            load[inside],
            rtol=_TOLERANCE,
            maxiter=most_steps,
            M=linalg.LinearOperator(block.shape, rough, dtype=float),
            callback=count_step,
        )
        if failure:
            return None
        potential = np.zeros(len(load))
        potential[inside] = solution
        return potential
