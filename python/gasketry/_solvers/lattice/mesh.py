"""A mesh is a plate folded by its symmetries. Everything on a lattice is computed on one.

Its nodes are the orbits of the open sites, and one more, the last, for all the sinks. Arrays here
have one entry a node. See csg/lattice/folding.h.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasketry._core import lattice
from gasketry._core.types import Adjacency, Counts, Mask, Reals
from gasketry._geometry.geometry import distances_from, reverse_of
from gasketry._solvers.lattice.plate import Plate
from gasketry._solvers.lattice.symmetry import NO_SYMMETRY, Matrices, as_motions
from gasketry._util.lazy import lazy


class Mesh:
    def __init__(self, plate: Plate, symmetries: Matrices = NO_SYMMETRY) -> None:
        self.plate, self.symmetries = plate, symmetries
        self.orbits = np.empty(plate.sites.shape, np.int32)  # each place's node; −1 is the last
        self.size = 1 + lattice.number_orbits(plate, as_motions(plate, symmetries), self.orbits)
        self.neighbours = np.empty((self.size, plate.degree), np.int32)  # loops fill up short rows
        self.places = np.empty(self.size, np.int32)  # of one site in each orbit
        self.sizes = np.empty(self.size, np.uint8)  # of the orbits
        self.degrees = np.empty(self.size, np.uint8)  # without those loops
        lattice.link_orbits(self)
        self.sites = int(self.sizes.sum())  # how many are open
        self.sink = np.zeros(self.size, np.bool_)
        self.sink[-1] = True

    @lazy
    def has_sinks(self) -> bool:
        return bool(self.neighbours[:-1].max(initial=0) == self.size - 1)

    def _givers(self) -> Adjacency:
        """For each node, those that send it a chip when they topple."""
        offsets = np.arange(0, self.neighbours.size + 1, self.plate.degree, dtype=np.int32)
        return Adjacency(offsets, self.neighbours.ravel())

    def within(self, starts: Mask, steps: int) -> Mask:
        """The nodes that at most so many steps lead to from `starts`."""
        distances = distances_from(self._givers(), starts)
        return (distances >= 0) & (distances <= steps)

    def toppled(self, heights: NDArray[Any], odometer: NDArray[Any]) -> NDArray[Any]:
        """The heights after these topplings. Whole numbers wrap, so only the result must fit."""
        result: NDArray[Any] = heights - self.plate.degree * odometer
        for column in self.neighbours.T:
            result += odometer[column]
        return result

    def poisson(
        self, idle: Mask, load: Reals, potential: Reals, residual: float = 0, change: float = 0
    ) -> bool:
        """Improve the `potential` of `load`, which is used up. The `idle` nodes are sinks too.

        Return whether it came to a `residual`, or a `change` in one step, as small as these.
        """
        return lattice.poisson(self, idle, residual, change, load, potential)

    def settle(self, idle: Mask, recurrent: bool, heights: Counts, odometer: Counts) -> None:
        """Topple until stable, and then if `recurrent` untopple until that holds. All in place."""
        givers = self._givers()
        receivers = reverse_of(givers) if len(self.symmetries) else givers
        # A loop raises a site's degree by 1. One more chip there makes up for it.
        loops = self.plate.degree - self.degrees
        heights += loops
        degrees = np.full(self.size, self.plate.degree, np.int32)
        lattice.settle(receivers, givers, degrees, idle, recurrent, heights, odometer)
        heights -= loops
        heights[idle] = 0

    def coarser(self, least_sites: int) -> "Mesh | None":
        """The mesh at a smaller scale, if this one has so many sites and that one is any guide."""
        if self.sites < least_sites:
            return None
        coarse = Mesh(self.plate.coarser(), self.symmetries)
        if coarse.sites == 0 or coarse.has_sinks != self.has_sinks:
            return None
        if coarse.has_sinks:  # shrinking can cut nodes off from the sinks, and those are left out
            is_beside_sink = (coarse.neighbours == coarse.size - 1).any(axis=1)
            coarse.sink |= ~coarse.within(is_beside_sink, coarse.size)
        return coarse

    def shrink(self, coarse: "Mesh", values: NDArray[Any]) -> Reals:
        """For each node of the coarser mesh, the mean of the `values` around it."""
        means, positions = np.empty(coarse.size), [axis.positions for axis in self.plate.axes]
        lattice.rescale(self, coarse, positions, np.asarray(values, np.float64), means, True)
        return means

    def stretch(self, coarse: "Mesh", values: NDArray[Any]) -> Reals:
        """Interpolate `values` from the coarser mesh."""
        result, positions = np.empty(self.size), [axis.positions for axis in self.plate.axes]
        lattice.rescale(self, coarse, positions, result, np.asarray(values, np.float64), False)
        return result
