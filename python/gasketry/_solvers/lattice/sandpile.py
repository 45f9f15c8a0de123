"""Sandpiles on a mesh: guess from the same problem at a smaller scale, and correct the guess.

The smaller problem gives a forecast of the domain, the sites that will topple, and of the density
of chips that will stay there. A Poisson solve turns that into an odometer. Toppling and untoppling
then give the recurrent pile on the domain. The positive part of its odometer is at most the true
one, whatever the forecast was, and toppling does the rest.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Counts, Mask, Reals
from gasketry._solvers.lattice import bound
from gasketry._solvers.lattice.mesh import Mesh
from gasketry._util.progress import stage

_SMALLEST_COARSENED = 400  # sites
_TYPICAL_DENSITY = 0.53  # chips for each end of an edge
_LEAST_HEAP = 12  # chips
_GUESS_ACCURACY = 1.0  # topplings, in the last step of the Poisson solve
_RELATIVE_ACCURACY = 1e-12  # what one Poisson solve is asked for at most
_MOST_IN_ONE_ROUND = 1e8  # chips; that leaves a residual of 1e-4
_MOST_LEFT = 0.2  # chips a site that are too many after the first forecast; more call for a second
_COARSE_SHARE = 0.15  # of the time, about


class Outcome(NamedTuple):
    heights: Counts
    odometer: Counts


class Forecast(NamedTuple):
    idle: Mask  # the nodes outside the domain
    density: NDArray[np.float32]  # of chips, for each end of an edge

    def kept(self, mesh: Mesh) -> Reals:
        """The chips that will stay on each node of the domain."""
        return np.multiply(self.density, mesh.degrees, dtype=np.float64)


def _coarse_heights(mesh: Mesh, coarse: Mesh, heights: Counts) -> Counts:
    """Heaps are rounded to the nearest number. The rest is dithered, which keeps its mean."""
    means = mesh.shrink(coarse, heights)
    dither = np.random.default_rng(0).uniform(0.001, 0.999, coarse.size)
    means += np.where(np.abs(means) > _LEAST_HEAP, 0.5, dither)
    return np.floor(means).astype(np.int64)


def _blind_forecast(mesh: Mesh) -> Forecast:
    return Forecast(mesh.sink, np.full(mesh.size, _TYPICAL_DENSITY, np.float32))


def _forecast(mesh: Mesh, heights: Counts, is_recurrent: bool) -> Forecast:
    coarse = mesh.coarser(_SMALLEST_COARSENED)
    if coarse is None:
        return _blind_forecast(mesh)
    chips = _coarse_heights(mesh, coarse, heights)
    if is_recurrent:
        chips, busy = recurrent(coarse, chips), ~coarse.sink
    else:
        try:
            chips, odometer = stabilize(coarse, chips)
        except LimitError:  # the coarse odometer is too large, and the fine one may not be
            return _blind_forecast(mesh)
        busy = odometer > 0
    ends = mesh.stretch(coarse, coarse.degrees * busy)
    density = mesh.stretch(coarse, chips * busy)
    density += 1e-3 * _TYPICAL_DENSITY
    density /= ends + 1e-3
    # Untoppling costs far less than toppling, so aim at too few chips. Noise is foretold less well.
    is_noisy = np.count_nonzero(heights[1:] != heights[:-1]) > mesh.size / 10
    density -= (4 if is_noisy else 0.5) / max(int(mesh.sizes.sum(where=ends > 0)), 1) ** 0.5
    if is_recurrent:
        return Forecast(mesh.sink, density.astype(np.float32))
    idle = (ends < mesh.stretch(coarse, coarse.degrees * ~busy)) & (heights < mesh.degrees)
    return Forecast(idle | mesh.sink, density.astype(np.float32))


def _whole(values: Reals) -> Counts:
    """The nearest whole numbers, modulo 2^64. `values` is used up."""
    if np.abs(values).max() >= 2.0**62:
        np.fmod(values, 2.0**64, out=values)
        values[values >= 2.0**63] -= 2.0**64
        values[values < -(2.0**63)] += 2.0**64
    return np.rint(values, out=values).astype(np.int64)


def _guess(mesh: Mesh, heights: Counts, forecast: Forecast) -> tuple[Counts, bool]:
    """The odometer that leads near to the forecast, modulo 2^64, and whether it is below 2^60.

    Floating point has too few digits for the largest heaps. Then each round mends the last one.
    """
    odometer: Any = 0
    rest, fits = heights, True
    while True:
        load = rest - forecast.kept(mesh)
        load[forecast.idle] = 0
        largest = max(load.max(), -load.min())
        potential = np.zeros(mesh.size)
        mesh.poisson(forecast.idle, load, potential, _RELATIVE_ACCURACY * largest, _GUESS_ACCURACY)
        del load
        fits &= max(potential.max(), -potential.min()) < MAX_COUNT / 2
        odometer += _whole(potential)
        if largest < _MOST_IN_ONE_ROUND:
            return odometer, fits
        rest = mesh.toppled(heights, odometer)


def _follow(mesh: Mesh, heights: Counts, forecast: Forecast) -> tuple[Counts, Counts | None]:
    """The recurrent pile on the forecast's domain, and its odometer unless that is too large."""
    with stage(0.0, 0.15):
        odometer, fits = _guess(mesh, heights, forecast)
    chips, idle = mesh.toppled(heights, odometer), forecast.idle
    if not fits:
        odometer.fill(0)  # only the heights are of use then
    with stage(0.15, 1.0):
        mesh.settle(idle, True, chips, odometer)
    return chips, odometer if fits else None


def recurrent(mesh: Mesh, heights: Counts) -> Counts:
    """The recurrent pile in the class of `heights`."""
    with stage(0.0, _COARSE_SHARE):
        forecast = _forecast(mesh, heights, is_recurrent=True)
    with stage(_COARSE_SHARE, 1.0):
        return _follow(mesh, heights, forecast)[0]


def _proved_topplings(mesh: Mesh, heights: Counts, forecast: Forecast) -> Counts:
    """What a forecast proves to be needed."""
    topplings = _follow(mesh, heights, forecast)[1]
    if topplings is None:
        return np.zeros(mesh.size, np.int64)
    bound.require_countable(topplings)
    return np.maximum(topplings, 0, out=topplings)


def _is_far_from_stable(mesh: Mesh, heights: Counts) -> bool:
    excess = heights - mesh.degrees
    excess += 1
    is_over = (excess > 0) & ~mesh.sink
    return float(excess[is_over] @ mesh.sizes[is_over].astype(float)) > _MOST_LEFT * mesh.sites


def stabilize(mesh: Mesh, heights: Counts) -> Outcome:
    """Each step leaves the odometer at or below the true one."""
    with stage(0.0, _COARSE_SHARE):
        forecast = _forecast(mesh, heights, is_recurrent=False)
    with stage(_COARSE_SHARE, 0.92):
        odometer = _proved_topplings(mesh, heights, forecast)
        heights = mesh.toppled(heights, odometer)
    if _is_far_from_stable(mesh, heights):
        # The smaller problem was a poor guide to the domain, as it is among inner sinks and debts.
        with stage(0.92, 0.94):
            heights = bound.flatten_heaps(mesh, heights, odometer)
            idle = bound.spread(mesh, heights, forecast.kept(mesh)) == 0
        with stage(0.94, 0.98):
            topplings = _proved_topplings(mesh, heights, Forecast(idle, forecast.density))
        heights = mesh.toppled(heights, topplings)
        odometer += topplings
        bound.require_countable(odometer)
    with stage(0.98, 1.0):
        mesh.settle(mesh.sink, False, heights, odometer)
    return Outcome(heights, odometer)
