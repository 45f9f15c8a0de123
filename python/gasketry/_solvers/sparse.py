"""The obstacle problem on any graph, by SciPy's sparse factorization.

csg/steps/obstacle.h states the problem, and has the loop that corrects the domain. This module
gives that loop its first domain, from a coarser graph, and its solves.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from gasketry._core import divisible, search
from gasketry._core.errors import LimitError
from gasketry._core.types import Adjacency, Indices, Mask, Reals
from gasketry._geometry.geometry import adjacency_matrix, distances_from
from gasketry._solvers.factors import Solve, factor, require_factors, within_memory
from gasketry._util.progress import report

_COARSEST = 8  # vertices
_LEAST_SHRINKING = 0.8  # a coarser graph that keeps a larger share of the vertices is of no use
# For so many solves the domain may overshoot and shrink again. After them it is sure to stop, but
# gains only one layer a solve. Lattices need about 5 solves, and large fractals up to 20.
_BOLD_SOLVES = 64
_BOLD_LAYERS = 100  # of vertices, that may join at once after such a solve


def laplacian(adjacency: Adjacency) -> Any:
    degrees = np.diff(adjacency.offsets).astype(np.float64)
    return sparse.csr_array(sparse.diags_array(degrees) - adjacency_matrix(adjacency, np.float64))


def is_worth_factoring(adjacency: Adjacency, load: Reals) -> bool:
    """Whether factoring beats walking, judged by the spheres around the largest load.

    Factoring costs up to the cube of the widest sphere. Walking costs the volume times the square
    of the radius, so it wins on trees and expanders.
    """
    distances = distances_from(adjacency, load.argmax())
    spheres = np.bincount(distances[distances >= 0], minlength=1)
    volume = float(load[load > 0].sum())
    spheres = spheres[: 1 + np.searchsorted(np.cumsum(spheres), volume)]
    return bool(len(load) < 500 or float(spheres.max()) ** 3 < 30 * volume * len(spheres) ** 2)


def _volume(load: Reals) -> float:
    """About the size of the domain."""
    lack = -load[load < 0].mean() if (load < 0).any() else 1e-9
    return float(min(np.count_nonzero(load >= 0) + load[load > 0].sum() / lack, len(load)))


def _structure(matrix: Any) -> Adjacency:
    return Adjacency(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32))


def _merged(matrix: Any) -> tuple[Any, Indices]:
    """The matrix on small groups of vertices, and each vertex's group."""
    size = matrix.shape[0]
    group = np.empty(size, np.int32)
    search.aggregate(_structure(matrix), group)
    merge = sparse.csr_array((np.ones(size), group, np.arange(size + 1, dtype=np.int32)))
    return sparse.csr_array(merge.T.tocsr() @ matrix @ merge), group


def rough_inverse(matrix: Any) -> Solve:
    """For a regular matrix whose factors do not fit: its diagonal, and a coarser one's factors."""
    coarse, group = _merged(matrix)
    diagonal, size = matrix.diagonal(), coarse.shape[0]
    if size > _LEAST_SHRINKING * len(diagonal):
        return lambda load: load / diagonal
    try:
        solve = factor(coarse, np.ones(size, np.bool_))
    except LimitError:
        solve = rough_inverse(coarse)
    return lambda load: load / diagonal + solve(_totals(group, load))[group]


class _Level(NamedTuple):
    matrix: Any
    load: Reals
    sink: Mask

    def coarser(self) -> tuple["_Level", Indices]:
        """The problem on small groups of vertices, and each vertex's group."""
        matrix, group = _merged(self.matrix)
        return _Level(matrix, _totals(group, self.load), np.bincount(group, self.sink) > 0), group


def _totals(group: Indices, values: Reals) -> Reals:
    return np.asarray(np.bincount(group, values), np.float64)


def _anchored(domain: Mask, component: Indices, priority: Reals) -> Mask:
    """Leave a vertex of each component out of `domain`, or its matrix would be singular."""
    floating = np.bincount(component, ~domain) == 0
    if floating.any():
        order = np.lexsort((priority, component))
        domain[order[np.searchsorted(component[order], np.flatnonzero(floating))]] = False
    return domain


def _first_domain(level: _Level, tolerance: float) -> tuple[Mask, Solve | None]:
    """A guess at the domain from a coarser graph, and that graph's solver as a rough inverse."""
    if len(level.load) > _COARSEST:
        coarse, group = level.coarser()
        if len(coarse.load) < _LEAST_SHRINKING * len(level.load):
            potential, solve = _solve_level(coarse, tolerance, most_solves=3)
            inflow = -(coarse.matrix @ potential)
            mostly_full = (potential > 0) | ((inflow > 0) & (2 * inflow > -coarse.load))
            domain = mostly_full[group] & ~level.sink
            return domain, lambda load: solve(_totals(group, load))[group]
    return (level.load > tolerance) & ~level.sink, None


def _joining(level: _Level, domain: Mask, surplus: Reals, tolerance: float) -> Mask:
    """The vertices left with a surplus, and those that it would fill if it only flowed outwards."""
    outside = ~domain
    for _ in range(_BOLD_LAYERS):
        layer = np.flatnonzero(outside & ~level.sink & (surplus > tolerance))
        if len(layer) == 0:
            break
        outside[layer] = False
        links = -level.matrix[layer]
        surplus = surplus + surplus[layer] / np.maximum(links @ outside, 1) @ links
    return ~outside & ~domain


class _Solves:
    """This kind of graph's part in the loop of csg/steps/obstacle.h."""

    def __init__(self, level: _Level, tolerance: float, most_solves: int) -> None:
        size = len(level.load)
        self.level, self.tolerance, self.most_solves = level, tolerance, most_solves
        self.component = np.empty(size, np.int32)
        search.components(_structure(level.matrix), self.component)
        self.idle = ~_first_domain(level, tolerance)[0]
        self.potential, self.surplus = np.empty(size), np.empty(size)
        self.priority = level.load  # of a component with no idle vertex, the least stays idle
        self.solver: Solve = np.zeros_like

    def solve(self, number: int) -> bool:
        level = self.level
        domain = _anchored(~self.idle, self.component, self.priority)
        np.logical_not(domain, out=self.idle)
        self.solver = np.zeros_like  # free the old factors before the next are made
        self.solver = factor(level.matrix, domain)
        self.potential[:] = self.solver(level.load)
        self.surplus[:] = level.load - level.matrix @ self.potential
        self.priority = np.where(domain, np.inf, self.surplus)
        if number == self.most_solves:
            self.surplus.fill(0)  # so no vertex joins, and the loop ends
        elif number < _BOLD_SOLVES:
            self.surplus[_joining(level, domain, self.surplus, self.tolerance)] = np.inf
        report(0.0)
        return True


def _solve_level(level: _Level, tolerance: float, most_solves: int = 0) -> tuple[Reals, Solve]:
    """The potential, and the solver for its domain. With `most_solves`, they may be rough."""
    solves = _Solves(level, tolerance, most_solves)
    arrays = level.sink, solves.idle, solves.potential, solves.surplus
    shrinking_solves = most_solves - 1 if most_solves else _BOLD_SOLVES
    divisible.obstacle(solves.solve, *arrays, tolerance, shrinking_solves)
    return solves.potential, solves.solver


@within_memory()
def solve_obstacle(
    adjacency: Adjacency, load: Reals, sink: Mask, tolerance: float
) -> tuple[Reals, Reals]:
    """The potential w, and the surplus that it leaves."""
    require_factors(_volume(load))
    level = _Level(laplacian(adjacency), load, sink)
    potential, solve = _solve_level(level, tolerance)
    potential += solve(load - level.matrix @ potential)  # one step of iterative refinement
    return np.maximum(potential, 0), load - level.matrix @ potential


@within_memory()
def estimate_obstacle(adjacency: Adjacency, load: Reals, sink: Mask) -> Reals:
    """Roughly w, by conjugate gradients. Only a coarser graph is factored."""
    require_factors(_volume(load) / 4)
    level = _Level(laplacian(adjacency), load, sink)
    domain, coarse_solve = _first_domain(level, 1e-6)
    if coarse_solve is None or len(load) < 2000:
        return np.maximum(_solve_level(level, 1e-6, most_solves=4)[0], 0)
    smoothing = domain / np.maximum(level.matrix.diagonal(), 1)
    shape = level.matrix.shape
    matrix = linalg.LinearOperator(shape, lambda w: domain * (level.matrix @ w), dtype=float)
    inverse = linalg.LinearOperator(
        shape, lambda r: smoothing * r + domain * coarse_solve(r), dtype=float
    )
    potential, _ = linalg.cg(matrix, domain * load, M=inverse, rtol=0.0, atol=1.0, maxiter=40)
    return np.maximum(np.nan_to_num(potential), 0)
