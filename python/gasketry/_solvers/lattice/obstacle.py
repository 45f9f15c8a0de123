"""The obstacle problem of csg/cells/obstacle.h on a plate."""

import numpy as np

from gasketry._core.types import Mask, Reals
from gasketry._solvers.lattice.plate import OPEN, SINK, Plate
from gasketry._util.progress import report

_SMALLEST_FORETOLD = 200  # sites
_REFINEMENTS = 5  # more solves on the last domain, while rounding has left an error
_ROUGH = 1e-4  # a surplus that does not matter to the domain's first rounds


def _anchored(plate: Plate, domain: Mask, priority: Reals) -> Mask:
    """Without a sink, one site must stay out of the domain."""
    if not (plate.sites == SINK).any() and np.array_equal(domain, plate.open):
        domain.flat[np.where(domain, priority, np.inf).argmin()] = False
    return domain


def estimate(plate: Plate, load: Reals) -> tuple[Mask, Reals]:
    """Roughly the domain and the potential, from the coarser plate."""
    if np.count_nonzero(plate.open) < _SMALLEST_FORETOLD or not plate.coarser.open.any():
        return _anchored(plate, plate.open & (load > 0), load), np.zeros(load.shape)
    coarser = plate.coarser
    potential, surplus = solve(coarser, coarse_load := plate.mean_around(load), _ROUGH)
    lack = np.maximum(-coarse_load, 1e-9)
    filled = np.where(potential > 0, 1, np.clip(1 + surplus / lack, 0, 1)) * coarser.open
    weight = np.maximum(plate.stretch(np.equal(coarser.sites, OPEN).astype(np.float32)), 1e-6)
    domain = plate.open & ((plate.stretch(filled.astype(np.float32)) > 0.8 * weight) | (load > 0))
    potential = plate.stretch(potential)
    potential *= plate.scale**2 / weight
    return _anchored(plate, domain, potential), potential


def solve(plate: Plate, load: Reals, tolerance: float) -> tuple[Reals, Reals]:
    """The potential and the surplus. After the first exact solve, the domain only grows."""
    domain, potential = estimate(plate, load)
    rough, may_shrink, refinements = max(tolerance, _ROUGH), True, 0
    for solves in range(1, 2**62):
        is_exact = solves > 2
        potential = plate.poisson(domain, load, tolerance / 4 if is_exact else rough, potential)
        surplus = plate.toppled(load, potential)
        better = domain & (potential > tolerance) if may_shrink else domain.copy()
        better |= plate.open & ~domain & (surplus > (tolerance if is_exact else rough))
        better = _anchored(plate, better, np.where(domain, np.inf, surplus))
        if (is_exact or tolerance == rough) and np.array_equal(better, domain):
            error = np.abs(surplus, where=domain, out=np.zeros(load.shape)) - 1e-13 * potential
            if error.max() <= 2 * tolerance or (refinements := refinements + 1) > _REFINEMENTS:
                break
        domain, may_shrink = better, not is_exact
        report(1 - 0.8**solves)
    return np.maximum(potential, 0, out=potential), surplus
