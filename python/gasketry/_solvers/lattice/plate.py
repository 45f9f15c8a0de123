"""A plate is a board on a lattice as a table of sites. It has a likeness at a smaller scale.

Every table here has three axes. For a plane, the first has length 1.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from gasketry._core.types import Counts, Mask, Reals, Sites
from gasketry._geometry.lattices import LatticeGraph
from gasketry._geometry.rules import Table
from gasketry._util.lazy import lazy

ABSENT, OPEN, SINK = range(3)  # as in csg/lattice/sheet.h


class Axis(NamedTuple):
    """How one axis of a plate lies along that of the coarser plate."""

    positions: Reals  # for each fine index, a fractional coarse one
    samples: Counts  # for each coarse index, the fine one whose kind of site it copies
    origin: int = 0  # of the coarser plate, if it has one

    @classmethod
    def around(cls, length: int, origin: int) -> Self:
        """Keep every second site, the origin among them."""
        before, after = (origin + 1) // 2, (length - origin) // 2
        samples = origin + 2 * np.arange(-before, after + 1)
        positions = before + (np.arange(length) - origin) / 2
        return cls(positions, samples.clip(0, length - 1), before)

    @classmethod
    def between_margins(cls, length: int) -> Self:
        """About half as many sites, spread so that the two ends keep their places."""
        count = (length - 1) // 2 + 2
        samples = np.rint(np.linspace(0, length - 1, count)).astype(np.int64)
        return cls(np.linspace(0, count - 1, length), samples)

    @classmethod
    def by_blocks(cls, length: int, side: int) -> Self:
        """One site for each block. The carpet's holes are in the blocks' middles, not corners."""
        positions = (np.arange(length) + side - 1) // side
        samples = np.minimum(side * np.arange(positions[-1] + 1), length - 1)
        return cls(positions.astype(np.float64), samples)

    @classmethod
    def wrapped(cls, length: int, origin: int) -> Self:
        """About half as many sites around a circle, of which the first is the origin."""
        count = (length + 1) // 2
        positions = (np.arange(length, dtype=np.float64) - origin) % length * (count / length)
        return cls(positions, np.zeros(count, np.int64))


@dataclass(frozen=True, eq=False)
class Plate:
    """Unless it is periodic, no site on the margin of the table is open."""

    sites: Sites
    steps: Table
    degree: int  # the most neighbours that a site has
    periodic: bool = False
    # The site that stays one at every scale, and that symmetries keep in place. Without one, they
    # keep the middle of the table.
    origin: tuple[int, ...] | None = None
    scale: int = 2  # how many times as wide it is as the coarser plate
    outside: Mask | None = None  # the sinks that lie beyond the graph, if there are any

    @classmethod
    def of(cls, sheet: LatticeGraph, is_leaky: bool, sinks: Counts) -> Self:
        """For the graph `sheet`. A torus takes its first sink for its origin."""
        shape = (1,) * (3 - sheet.dimension) + sheet.table_shape
        sites = (sheet.table >= 0).view(np.uint8).reshape(shape)
        outside = sheet.outside().reshape(shape) if is_leaky else None
        if outside is not None:
            sites[outside] = SINK
        sites.ravel()[sheet.places[sinks]] = SINK
        origin = None
        if sheet.is_centred or sheet.periodic:
            vertex = sinks[0] if sheet.periodic and len(sinks) else sheet.origin
            origin = tuple(map(int, np.unravel_index(sheet.places[vertex], shape)))
        degree = 3 if sheet.is_honeycomb else len(sheet.steps)
        return cls(sites, sheet.steps, degree, sheet.periodic, origin, sheet.scale, outside)

    @property
    def dimension(self) -> int:
        return len(self.steps[0])

    @property
    def is_triangular(self) -> bool:
        """Whether its axes are skew, as on the triangular and the hexagonal lattice."""
        return len(self.steps) > 2 * self.dimension

    @lazy
    def axes(self) -> list[Axis]:
        return [self._axis(k, length) for k, length in enumerate(self.sites.shape)]

    def _axis(self, k: int, length: int) -> Axis:
        if self.origin is not None:
            return (Axis.wrapped if self.periodic else Axis.around)(length, self.origin[k])
        if length == 1:
            return Axis.around(1, 0)
        if self.scale == 2:
            return Axis.between_margins(length)
        return Axis.by_blocks(length, self.scale)

    def coarser(self) -> Self:
        """The same board at a smaller scale. Each inner sink moves to a site beside its place."""
        samples = np.ix_(*(axis.samples for axis in self.axes))
        sites = (self.sites[samples] != ABSENT).view(np.uint8)
        is_inner_sink, outside = self.sites == SINK, None
        if self.outside is not None:
            is_inner_sink &= ~self.outside
            outside = self.outside[samples]
            sites[outside] = SINK
        sinks = np.unravel_index(np.flatnonzero(is_inner_sink), self.sites.shape)
        # In a honeycomb the nearest site may be absent, but one of these two is not.
        for rounding in (np.floor, np.ceil) if self.is_triangular else (np.rint,):
            moved = tuple(
                self._off_margin(rounding(axis.positions).astype(np.int64), len(axis.samples))[k]
                for axis, k in zip(self.axes, sinks, strict=True)
            )
            sites[moved] = np.where(sites[moved] == ABSENT, ABSENT, SINK)
        origin = None if self.origin is None else tuple(axis.origin for axis in self.axes)
        return replace(self, sites=sites, origin=origin, outside=outside)

    def _off_margin(self, indices: Counts, length: int) -> Counts:
        if self.periodic or length == 1:
            return indices % length
        return indices.clip(1, length - 2)
