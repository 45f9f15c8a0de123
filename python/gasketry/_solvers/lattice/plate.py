"""A board on a lattice as a table of sites, and the same board at a smaller scale."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from gasketry._core import lattice
from gasketry._core.types import Counts, Mask, Reals, Sites
from gasketry._geometry.rules import Table
from gasketry._util.lazy import lazy

ABSENT, OPEN, SINK = range(3)  # as in csg/lattice/sheet.h


class Axis(NamedTuple):
    """How the rows, or the columns, of a plate lie among those of the coarser one."""

    lower: Counts  # for each fine one, the coarse one before it
    share: Reals  # and how far it is towards the next
    nearest: Counts  # for each coarse one, the fine one
    origin: int | None  # of the coarser plate

    @classmethod
    def shrunk(cls, length: int, origin: int | None, scale: int) -> Self:
        """The origin stays a site. Without one, the margins keep their places."""
        if origin is None:
            count = -((2 - length) // scale) + 2
            centre = (length - 1) / 2, (count - 1) / 2
            stretch = float(scale if scale == 3 else (length - 1) / (count - 1))
        else:
            before = -(-origin // scale)
            count = before + 1 - (origin + 1 - length) // scale
            centre, stretch, origin = (origin, before), scale, before
        places = (np.arange(length) - centre[0]) / stretch + centre[1]
        nearest = np.rint((np.arange(count) - centre[1]) * stretch + centre[0])
        if scale == 3:  # the carpet, whose blocks have their holes in the middle
            places, nearest = np.rint(places), nearest + 1
        lower = np.clip(places.astype(np.int64), 0, count - 2)
        return cls(lower, places - lower, np.clip(nearest, 0, length - 1).astype(np.int64), origin)

    def stretch(self, values: Any) -> Any:
        """Interpolate the rows."""
        share = self.share[:, None].astype(values.dtype)
        before, after = values[self.lower], values[self.lower + 1]
        before *= 1 - share
        after *= share
        before += after
        return before

    def shrink(self, values: Any) -> Reals:
        """The adjoint of that."""
        sums = np.zeros((len(self.nearest), values.shape[1]))
        for row, lower, share in zip(values, self.lower.tolist(), self.share.tolist(), strict=True):
            sums[lower] += (1 - share) * row
            sums[lower + 1] += share * row
        return sums


@dataclass(frozen=True, eq=False)
class Plate:
    """Sites on the margin are sinks or absent."""

    sites: Sites
    outside: Mask  # the sinks that lie beyond the graph
    steps: Table
    origin: tuple[int | None, ...] = (None, None)  # the site that stays one on every scale
    scale: int = 2

    @lazy
    def open(self) -> Mask:
        return np.equal(self.sites, OPEN)

    @property
    def offsets(self) -> list[int]:
        return [i * self.sites.shape[1] + j for i, j in self.steps]

    def around(self, values: Any) -> Any:
        """The sum of `values` over each site's neighbours. They are 0 on the margin, or alike."""
        flat, sums = values.ravel(), np.zeros(values.size, values.dtype)
        for offset in self.offsets:
            a, b = max(offset, 0), max(-offset, 0)
            sums[b : len(flat) - a] += flat[a : len(flat) - b]
        return sums.reshape(values.shape)

    @lazy
    def degrees(self) -> Any:
        return self.around((self.sites != ABSENT).astype(np.int8))

    def toppled(self, heights: Any, odometer: Any) -> Any:
        """The heights after these topplings. Whole numbers wrap, so only the result must fit."""
        result = self.around(odometer)
        result += heights
        result -= self.degrees * odometer
        return result

    def poisson(self, domain: Mask, load: Reals, tolerance: float, start: Any = None) -> Reals:
        """The potential of `load`, with sinks all around `domain`. `start` is used up."""
        sites = np.where(self.open & ~domain, np.uint8(SINK), self.sites)
        potential = np.zeros(sites.shape) if start is None else start
        load = np.ascontiguousarray(load, np.float64)
        lattice.poisson(sites, len(self.steps) == 6, load, tolerance, potential)
        return potential

    def with_sinks(self, sinks: Mask) -> Self:
        return replace(self, sites=np.where(sinks & self.open, np.uint8(SINK), self.sites))

    @lazy
    def axes(self) -> list[Axis]:
        pairs = zip(self.sites.shape, self.origin, strict=True)
        return [Axis.shrunk(length, origin, self.scale) for length, origin in pairs]

    def stretch(self, coarse: Any) -> Any:
        """Values on the coarser plate, interpolated."""
        return self.axes[0].stretch(np.ascontiguousarray(self.axes[1].stretch(coarse.T).T))

    def _shrink(self, values: Any) -> Reals:
        return np.ascontiguousarray(self.axes[1].shrink(self.axes[0].shrink(values).T.copy()).T)

    def mean_around(self, values: Any) -> Reals:
        """For each site of the coarser plate, the mean of `values` at the open sites near it."""
        present = self.coarser.sites != ABSENT
        sums, weights = self._shrink(np.where(self.open, values, 0)), self._shrink(self.open)
        if len(self.steps) == 6:  # in a honeycomb, an absent site hands on its share
            shares = ~present / np.maximum(self.coarser.degrees, 1)
            sums, weights = (part + self.coarser.around(part * shares) for part in (sums, weights))
        return sums / np.maximum(weights, 1e-9)

    @lazy
    def coarser(self) -> "Plate":
        picked = np.ix_(*(axis.nearest for axis in self.axes))
        outside = self.outside[picked]
        sites = np.where(outside, np.uint8(SINK), self.sites[picked] != ABSENT)
        inner = np.nonzero((self.sites == SINK) & ~self.outside)
        for rounding in (np.floor, np.ceil) if len(self.steps) == 6 else (np.rint,):
            rows, columns = (
                np.clip(a.lower[k] + rounding(a.share[k]).astype(int), 1, len(a.nearest) - 2)
                for a, k in zip(self.axes, inner, strict=True)
            )
            sites[rows, columns] = SINK
        for edge in (sites[0], sites[-1], sites[:, 0], sites[:, -1]):
            edge[edge == OPEN] = SINK if self.outside.any() else ABSENT
        return Plate(sites, outside, self.steps, tuple(a.origin for a in self.axes), self.scale)
