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
_MOST_REFINEMENTS = 5  # more solves, while rounding has left a residual
_FULL_ENOUGH = 0.8  # a site is guessed to be in the domain if the coarse ones around are so full
_COARSE_SHARE = 0.15  # of the time, about


def _anchor(mesh: Mesh, idle: Mask, fullness: Reals) -> None:
    """Without a sink, some node must stay idle. If none is, take the least full."""
    if not mesh.has_sinks and not idle[:-1].any():
        idle[fullness[:-1].argmin()] = True


def estimate(mesh: Mesh, load: Reals) -> tuple[Mask, Reals]:
    """Roughly the idle nodes and the potential, from the coarser mesh."""
    coarse = mesh.coarser(_SMALLEST_COARSENED)
    if coarse is None:
        idle, potential = load <= 0, np.zeros(mesh.size)
    else:
        coarse_load = mesh.shrink(coarse, load)
        potential, surplus = solve(coarse, coarse_load, _ROUGH, is_answer=False)
        room = np.maximum(-coarse_load, 1e-9)
        fullness = np.where(potential > 0, 1, np.clip(1 + surplus / room, 0, 1))
        idle = (mesh.stretch(coarse, fullness) <= _FULL_ENOUGH) & (load <= 0)
        potential = mesh.stretch(coarse, potential * mesh.plate.scale**2)
    idle |= mesh.sink
    _anchor(mesh, idle, potential)
    return idle, potential


def solve(mesh: Mesh, load: Reals, tolerance: float, is_answer: bool = True) -> tuple[Reals, Reals]:
    """The potential and the surplus. For an answer, raise LimitError if they are not accurate."""
    with stage(0.0, _COARSE_SHARE):
        idle, potential = estimate(mesh, load)
    surplus = np.zeros(mesh.size)
    rough_solves = _ROUGH_SOLVES if tolerance < _ROUGH else 0
    refinements = 0

    def solve_on_domain(number: int) -> bool:
        nonlocal refinements
        _anchor(mesh, idle, potential)
        is_rough = number <= rough_solves
        surplus[:] = load  # as room for the residual
        # The number of solves is not known. Each is taken for a quarter of what is left.
        left = (1 - _COARSE_SHARE) * 0.75 ** (number - 1)
        with stage(1 - left, 1 - 0.75 * left):
            converged = mesh.poisson(idle, surplus, potential, _ROUGH if is_rough else tolerance / 4)
        surplus[:] = mesh.toppled(load, potential)
        if is_rough or not is_answer:
            return not is_rough
        if not converged:
            raise LimitError("Poisson's equation on this lattice could not be solved accurately")
        error = np.abs(surplus) - 1e-13 * potential  # less what rounding makes of the surplus
        if error.max(where=~idle, initial=0) <= 2 * tolerance:
            return True
        refinements += 1
        return refinements > _MOST_REFINEMENTS

    divisible.obstacle(
        solve_on_domain, mesh.sink, idle, potential, surplus, tolerance, rough_solves + 1
    )
    return np.maximum(potential, 0, out=potential), surplus
