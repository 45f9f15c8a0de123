"""A lower bound on a sandpile's odometer that flattens heaps of any size in a few steps.

Let u ≥ 0 be topplings after which each site with u > 0 still holds at least its degree less 1. By
the maximum principle, u is at most the true odometer. The obstacle problem that leaves somewhat
more than that on each site gives such a u. The condition is then checked in integers, so that
exactness does not rest on floating point.
"""

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Counts, Reals
from gasketry._solvers.lattice import obstacle
from gasketry._solvers.lattice.mesh import Mesh

_HIGH = 4  # times the degree: a larger height is a heap
_MARGIN = 2  # times the degree stays on a site. Rounding u down can take 1 times the degree of it.
_ERROR = 1e-7  # of the largest height stays there too, to cover the error of the obstacle problem


def require_countable(odometer: Counts | Reals, slack: float = 1) -> None:
    """Raise LimitError if a lower bound on the odometer is too large already."""
    if odometer.max() > slack * MAX_COUNT:
        raise LimitError("a count of chips or firings would pass 2^61")


def spread(mesh: Mesh, heights: Counts, kept: Reals) -> Reals:
    """The odometer of the divisible sandpile in which each site can keep so much."""
    load = heights - kept
    # No debt can take more than all the chips. A deeper one would only cost digits.
    np.maximum(load, -2.0 * np.dot(np.maximum(load, 0), mesh.sizes) - 1, out=load)
    return obstacle.solve(mesh, load, max(1e-3 * _ERROR * load.max(), 1e-4))[0]


def flatten_heaps(mesh: Mesh, heights: Counts, odometer: Counts) -> Counts:
    """Topple until no height is large, adding to `odometer`. Return the new heights."""
    error = _ERROR
    while (highest := int(heights.max())) > _HIGH * mesh.plate.degree and error < 1:
        kept = np.multiply(_MARGIN + error * highest, mesh.degrees, dtype=np.float64)
        potential = spread(mesh, heights, kept)
        require_countable(potential, slack=2)  # past which it is not rounding that is to blame
        topplings = potential.astype(np.int64)
        after = mesh.toppled(heights, topplings)
        is_bound = (after + 1 >= mesh.degrees)[topplings > 0].all()
        if is_bound:
            odometer += topplings
            require_countable(odometer)
            heights = after
        if not is_bound or 2 * int(after.max()) > highest:
            error *= 1000
    return heights
