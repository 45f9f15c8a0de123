"""A mesh's part in the obstacle problem of csg/base/obstacle.h."""

import numpy as np

from gasketry._core import divisible
from gasketry._core.errors import LimitError
from gasketry._core.types import Mask, Reals
from gasketry._solvers.lattice.mesh import Mesh
from gasketry._util.progress import stage

_SMALLEST_COARSENED = 200  # sites
_ROUGH = 1e-4  # a residual that hardly matters to the domain
_ROUGH_SOLVES = 2  # these come first, and correct most of the domain
_USUAL_SOLVES = 6  # if more are needed, the guess was poor, and the domain is grown by leaps
_MOST_REFINEMENTS = 5  # more solves, while rounding has left a residual
_FULL_ENOUGH = 0.8  # a site is guessed to be in the domain if the coarse ones around are so full
_COARSE_SHARE = 0.15  # of the time, about


def _anchor(mesh: Mesh, idle: Mask, potential: Reals) -> None:
    """Without a sink, some node must stay idle. If none is, take the lowest."""
    if not mesh.has_sinks and not idle[:-1].any():
        idle[potential[:-1].argmin()] = True


def estimate(mesh: Mesh, load: Reals, tolerance: float = _ROUGH) -> tuple[Mask, Reals]:
    """Roughly the idle nodes and the potential, from the coarser mesh."""
    coarse = mesh.coarser(_SMALLEST_COARSENED)
    if coarse is None:
        idle, potential = load <= 0, np.zeros(mesh.size)
    else:
        coarse_load = mesh.shrink(coarse, load)
        potential, surplus = solve(coarse, coarse_load, max(tolerance, _ROUGH))
        room = np.maximum(-coarse_load, 1e-9)
        fullness = np.where(potential > 0, 1, np.clip(1 + surplus / room, 0, 1))
        idle = (mesh.stretch(coarse, fullness) <= _FULL_ENOUGH) & (load <= 0)
        potential = mesh.stretch(coarse, potential * mesh.plate.scale**2)
    idle |= mesh.sink
    _anchor(mesh, idle, potential)
    return idle, potential


class _Search:
    """The state of one obstacle problem between its solves."""

    def __init__(self, mesh: Mesh, load: Reals, tolerance: float, is_answer: bool) -> None:
        self.mesh, self.load, self.tolerance, self.is_answer = mesh, load, tolerance, is_answer
        with stage(0.0, _COARSE_SHARE):
            self.idle, self.potential = estimate(mesh, load, tolerance)
        self.surplus = np.zeros(mesh.size)
        self.rough_solves = _ROUGH_SOLVES if tolerance < _ROUGH else 0
        self.refinements = 0
        self.reach = 2  # of the next leap, in steps

    def _leap(self) -> None:
        """Try a domain that reaches well beyond the nodes that have just joined it.

        The loop alone moves the border by one step a solve. But wherever the potential on any
        domain is positive, the true one is too, so those nodes may join at once.
        """
        has_joined = ~self.idle & (self.potential == 0)
        tried = self.idle & self.mesh.within(has_joined, self.reach) & ~self.mesh.sink
        idle, potential = self.idle & ~tried, self.potential.copy()
        _anchor(self.mesh, idle, potential)
        self.mesh.poisson(idle, self.load.copy(), potential, self.tolerance / 4)
        joining = tried & (potential > self.tolerance)
        self.idle &= ~joining
        went_well = 2 * np.count_nonzero(joining) > np.count_nonzero(tried)
        self.reach = min(2 * self.reach, self.mesh.size) if went_well else max(self.reach // 2, 1)

    def _is_accurate(self) -> bool:
        error = np.abs(self.surplus) - 1e-13 * self.potential  # less the surplus's own rounding
        return bool(error.max(where=~self.idle, initial=0) <= 2 * self.tolerance)

    def solve_on_domain(self, number: int) -> bool:
        """The graph's part in the loop. Return whether this solve may be the last."""
        is_rough = number <= self.rough_solves
        residual = _ROUGH if is_rough else self.tolerance / 4
        # The number of solves is not known. Each is taken for a quarter of the work that is left.
        left = (1 - _COARSE_SHARE) * 0.75 ** (number - 1)
        with stage(1 - left, 1 - 0.75 * left):
            if number > _USUAL_SOLVES and not self.refinements:
                self._leap()
            _anchor(self.mesh, self.idle, self.potential)
            self.surplus[:] = self.load  # which the solve uses up
            converged = self.mesh.poisson(self.idle, self.surplus, self.potential, residual)
        self.surplus[:] = self.mesh.toppled(self.load, self.potential)
        if is_rough or not self.is_answer:
            return not is_rough
        if not converged:
            raise LimitError("Poisson's equation on this lattice could not be solved accurately")
        if self._is_accurate():
            return True
        self.refinements += 1
        return self.refinements > _MOST_REFINEMENTS


def solve(
    mesh: Mesh, load: Reals, tolerance: float, is_answer: bool = False
) -> tuple[Reals, Reals]:
    """The potential and the surplus. For an answer, raise LimitError if they are not accurate."""
    search = _Search(mesh, load, tolerance, is_answer)
    arrays = mesh.sink, search.idle, search.potential, search.surplus
    divisible.obstacle(search.solve_on_domain, *arrays, tolerance, search.rough_solves + 1)
    return np.maximum(search.potential, 0, out=search.potential), search.surplus
