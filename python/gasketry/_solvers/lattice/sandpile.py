"""Sandpiles on a plate: guess from the same problem at a smaller scale, and correct the guess.

As in csg/cells/rounds.c, find the recurrent pile on the domain that is foretold to topple. The
positive part of its odometer is at most the true one, and toppling does the rest.
"""

from typing import Any, NamedTuple

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Counts, Mask, Reals
from gasketry._solvers.lattice.folding import Folded
from gasketry._solvers.lattice.plate import Plate
from gasketry._util.progress import stage

_SMALLEST_FORETOLD = 400  # sites
_TYPICAL_DENSITY = 0.53  # chips for each end of an edge


class Outcome(NamedTuple):
    heights: Counts  # at the open sites
    odometer: Counts


def _coarse_start(plate: Plate, heights: Counts) -> Counts:
    """Heaps are rounded. The rest is dithered, which keeps its mean."""
    means = plate.mean_around(heights)
    chance = np.random.default_rng(0).uniform(0.001, 0.999, means.shape)
    rounded = np.floor(means + np.where(np.abs(means) > 12, 0.5, chance))
    return np.where(plate.coarser.open, rounded, 0).astype(np.int64)


def _foretell(plate: Plate, heights: Counts, recurrent: bool) -> tuple[Mask, Reals]:
    """The domain, and the density of chips on it."""
    if np.count_nonzero(plate.open) < _SMALLEST_FORETOLD or not plate.coarser.open.any():
        return plate.open, np.full(heights.shape, _TYPICAL_DENSITY)
    coarser = plate.coarser
    with stage(0.0, 0.15):
        result = solve(coarser, _coarse_start(plate, heights), recurrent, is_coarse=True)
    busy = coarser.open if recurrent else result.odometer > 0
    weight = plate.stretch(np.where(busy, coarser.degrees, 0).astype(np.float32))
    chips = plate.stretch(np.where(busy, result.heights, 0).astype(np.float32))
    density = (chips + 1e-3 * _TYPICAL_DENSITY) / (weight + 1e-3)
    # Untoppling costs far less than toppling, so aim at too few chips. Noise is foretold less well.
    is_noisy = np.count_nonzero(np.diff(heights.ravel())) > heights.size / 10
    density -= (4 if is_noisy else 0.5) / max(int(np.count_nonzero(weight)), 1) ** 0.5
    if recurrent:
        return plate.open, density
    idle = plate.stretch(np.where(coarser.open & ~busy, coarser.degrees, 0).astype(np.float32))
    return plate.open & ((weight >= idle) | (heights >= plate.degrees)), density


def _guess(plate: Plate, domain: Mask, heights: Counts, density: Reals) -> Counts:
    """The odometer that leads near to this density. Each round mends the last one's rounding."""
    odometer: Any = 0
    rest = heights
    while True:
        load = rest - density * plate.degrees
        load *= domain
        largest = max(load.max(), -load.min())
        potential = plate.poisson(domain, load, max(1e-12 * largest, 20 / heights.size))
        if max(potential.max(), -potential.min()) > MAX_COUNT:
            raise LimitError("a count of chips or firings would pass 2^61")
        del load
        odometer += np.rint(potential, out=potential).astype(np.int64)
        if 1e-12 * largest <= 20 / heights.size:
            return np.asarray(odometer)
        rest = plate.toppled(heights, odometer)


def solve(plate: Plate, heights: Counts, recurrent: bool, is_coarse: bool = False) -> Outcome:
    """Stabilize, or find the recurrent pile of the class. Shrinking can cut sites off the sinks."""
    domain, density = _foretell(plate, heights, recurrent)
    folded = Folded(plate, heights)
    stranded = folded.stranded() if is_coarse else np.zeros(len(folded.places), np.bool_)
    idle = stranded | ~folded.fold(domain)
    odometer = folded.fold(_guess(plate, folded.unfold(~idle), heights, density))
    del domain, density
    chips = folded.fold(plate.toppled(heights, folded.unfold(odometer)))
    folded.settle(idle, True, chips, odometer)
    if not recurrent:
        np.maximum(odometer, 0, out=odometer)
        del chips
        chips = folded.fold(plate.toppled(heights, folded.unfold(odometer)))
        folded.settle(stranded, False, chips, odometer)
    chips[stranded] = 0
    return Outcome(folded.unfold(chips), folded.unfold(odometer))
