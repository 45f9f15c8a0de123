"""Sandpiles on a mesh: guess from the same problem at a smaller scale, and correct the guess.

The smaller problem gives a forecast of the domain, the sites that will topple, and of the density
of chips that will stay there. A Poisson solve turns that into an odometer. Toppling and untoppling
then give the recurrent pile on the domain. The positive part of its odometer is at most the true
one, whatever the forecast was, and toppling does the rest.
"""

import os
from typing import NamedTuple

import numpy as np

from gasketry._core.types import Counts, Mask, Reals
from gasketry._solvers.lattice.mesh import Mesh
from gasketry._util.progress import stage

_SMALLEST_COARSENED = 400  # sites
_TYPICAL_DENSITY = 0.53  # chips for each end of an edge
_LEAST_HEAP = 12  # chips
_GUESS_ACCURACY = 1.0  # topplings, in the last step of the Poisson solve
_RELATIVE_ACCURACY = 1e-12  # what one Poisson solve is asked for at most
BIAS = float(os.environ.get("BIAS", 0.5))


class Outcome(NamedTuple):
    heights: Counts
    odometer: Counts


class Forecast(NamedTuple):
    idle: Mask  # the nodes outside the domain
    density: Reals


def _coarse_heights(mesh: Mesh, coarse: Mesh, heights: Counts) -> Counts:
    """Heaps are rounded to the nearest number. The rest is dithered, which keeps its mean."""
    means = mesh.shrink(coarse, heights)
    dither = np.random.default_rng(0).uniform(0.001, 0.999, coarse.size)
    means += np.where(np.abs(means) > _LEAST_HEAP, 0.5, dither)
    return np.floor(means).astype(np.int64)


def _forecast(mesh: Mesh, heights: Counts, recurrent: bool) -> Forecast:
    coarse = mesh.coarser(_SMALLEST_COARSENED)
    if coarse is None:
        return Forecast(mesh.sink, np.full(mesh.size, _TYPICAL_DENSITY))
    result = solve(coarse, _coarse_heights(mesh, coarse, heights), recurrent)
    busy = ~coarse.sink if recurrent else result.odometer > 0
    ends = mesh.stretch(coarse, coarse.degrees * busy)
    density = mesh.stretch(coarse, result.heights * busy)
    density += 1e-3 * _TYPICAL_DENSITY
    density /= ends + 1e-3
    # Untoppling costs far less than toppling, so aim at too few chips. Noise is foretold less well.
    is_noisy = np.count_nonzero(np.diff(heights)) > mesh.size / 10
    density -= (4 if is_noisy else BIAS) / max(int(mesh.sizes.sum(where=ends > 0)), 1) ** 0.5
    if recurrent:
        return Forecast(mesh.sink, density)
    idle = (ends < mesh.stretch(coarse, coarse.degrees * ~busy)) & (heights < mesh.degrees)
    return Forecast(idle | mesh.sink, density)


def _whole(values: Reals) -> Counts:
    """The nearest whole numbers, modulo 2^64. `values` is used up."""
    if np.abs(values).max() >= 2.0**62:
        values -= 2.0**64 * np.floor(values / 2.0**64 + 0.5)
    return np.rint(values, out=values).astype(np.int64)


def _guess(mesh: Mesh, heights: Counts, forecast: Forecast) -> Counts:
    """The odometer that leads near to the forecast, modulo 2^64.

    Floating point has too few digits for the largest heaps. Then each round mends the last one.
    """
    odometer, rest = np.zeros(mesh.size, np.int64), heights
    while True:
        load = rest - forecast.density * mesh.degrees
        load[forecast.idle] = 0
        largest = max(load.max(), -load.min())
        potential = np.zeros(mesh.size)
        residual = _RELATIVE_ACCURACY * largest
        mesh.poisson(forecast.idle, load, potential, residual, _GUESS_ACCURACY)
        del load
        is_last = residual * mesh.sites < _GUESS_ACCURACY or largest < 1e4
        odometer += _whole(potential)
        if is_last:
            return odometer
        rest = mesh.toppled(heights, odometer)


def solve(mesh: Mesh, heights: Counts, recurrent: bool) -> Outcome:
    """Stabilize, or find the recurrent pile of the class. Then the odometer is modulo 2^64."""
    with stage(0.0, 0.15):
        forecast = _forecast(mesh, heights, recurrent)
    with stage(0.15, 0.3):
        odometer, idle = _guess(mesh, heights, forecast), forecast.idle
    del forecast
    chips = mesh.toppled(heights, odometer)
    with stage(0.3, 1.0 if recurrent else 0.8):
        mesh.settle(idle, True, chips, odometer)
    if not recurrent:
        np.maximum(odometer, 0, out=odometer)
        del chips
        chips = mesh.toppled(heights, odometer)
        with stage(0.8, 1.0):
            mesh.settle(mesh.sink, False, chips, odometer)
    return Outcome(chips, odometer)
