"""A sandpile that has a symmetry keeps it, so one site of each orbit stands for the others."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from gasketry._core import lattice, search
from gasketry._core.types import Adjacency, Counts, Indices, Mask
from gasketry._geometry.geometry import reverse_of
from gasketry._solvers.lattice.plate import Plate
from gasketry._util.lazy import lazy

_SAMPLE = 97  # every so many sites are tried first


def _symmetries(plate: Plate, heights: Counts, places: Indices) -> Iterator[Indices]:
    """Where the open sites go, for each motion of the lattice that keeps the problem."""
    width, steps = plate.sites.shape[1], np.array(plate.steps)
    rows, columns = np.divmod(places, width)
    centre = np.array([rows.mean(), columns.mean()])
    keys = [array.ravel() for array in (plate.sites, plate.degrees, heights)]
    for entries in itertools.product((-1, 0, 1), repeat=4):
        matrix = np.reshape(entries, (2, 2))
        if entries == (1, 0, 0, 1) or {*map(tuple, (steps @ matrix.T).tolist())} != {*plate.steps}:
            continue
        (a, b), (c, d) = matrix.tolist()
        down, right = np.rint(centre - matrix @ centre).astype(int).tolist()
        for part in (slice(None, None, _SAMPLE), slice(None)):
            i, j = rows[part], columns[part]
            i, j = a * i + b * j + down, c * i + d * j + right
            if min(i.min(), j.min()) < 0 or i.max() >= len(plate.sites) or j.max() >= width:
                break
            images = i * width + j
            if not all(np.array_equal(key[images], key[places[part]]) for key in keys):
                break
        else:
            yield images


class Folded:
    """The open sites of a plate, up to the symmetries of `heights`."""

    def __init__(self, plate: Plate, heights: Counts) -> None:
        places = np.flatnonzero(plate.open).astype(np.int32)
        first = places.copy()
        for images in _symmetries(plate, heights, places) if len(places) > 2000 else ():
            np.minimum(first, images, out=first)
        self.places = places[first == places]
        self.orbit = np.full(plate.sites.size, -1, np.int32)
        self.orbit[self.places] = np.arange(len(self.places), dtype=np.int32)
        self.orbit[places] = self.orbit[first]
        self.shape, self.degrees = plate.sites.shape, self.fold(plate.degrees).astype(np.int32)
        self._offsets, self._is_folded = plate.offsets, len(self.places) < len(places)

    @lazy
    def givers(self) -> Adjacency:
        around = np.empty((len(self.places), len(self._offsets)), np.int32)
        offsets = np.zeros(len(around) + 1, np.int32)
        for column, offset in zip(around.T, self._offsets, strict=True):
            column[:] = self.orbit[self.places + offset]
            offsets[1:] += column >= 0
        return Adjacency(offsets.cumsum(dtype=np.int32), around[around >= 0])

    @lazy
    def receivers(self) -> Adjacency:
        return reverse_of(self.givers) if self._is_folded else self.givers

    def fold(self, values: Any) -> Any:
        return values.ravel()[self.places]

    def unfold(self, values: Any) -> Any:
        """Sites that are not open get 0."""
        return np.append(values, values.dtype.type(0))[self.orbit].reshape(self.shape)

    def stranded(self) -> Mask:
        """The sites that reach no sink."""
        distances = np.where(np.diff(self.givers.offsets) < self.degrees, np.int32(0), np.int32(-1))
        search.distances(self.givers, distances)
        return distances < 0

    def settle(self, idle: Mask, recurrent: bool, heights: Counts, odometer: Counts) -> None:
        network = self.receivers, self.givers, self.degrees
        lattice.settle(*network, idle, recurrent, heights, odometer)
