"""Solving a growth around the origin, wherever its sources are.

A lattice looks the same from every vertex. So the sources can be moved to the origin, where a small
piece holds the cluster and the solver finds its symmetries, and the result can be moved back.
"""

from dataclasses import dataclass

import numpy as np

from gasketry._core.types import Counts
from gasketry._geometry.board import Sources
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.lattice_kinds import Lattice
from gasketry._geometry.lattices import LatticePiece
from gasketry._geometry.spaces import LatticeSpace, Space
from gasketry._models.growth import G, Start


@dataclass(frozen=True)
class Centring:
    """The point x of the centred problem stands for ``centre + sign * x`` of the true one."""

    space: LatticeSpace
    centre: Counts
    sign: int
    true_sources: Sources
    sources: Sources  # of the centred problem

    def _true_points(self, piece: Geometry, vertices: Counts | slice) -> Counts:
        assert isinstance(piece, LatticePiece)
        return self.centre + self.sign * piece.points(vertices)

    def true_indices(self, piece: Geometry) -> Counts:
        """The index in the space of the vertex that each one of `piece` stands for."""
        return self.space.locate(self._true_points(piece, slice(None)))

    def restore(self, growth: G) -> G:
        """The true result, on the smallest piece that holds it, from the centred one."""
        reached = np.flatnonzero(growth._reached())
        points = self._true_points(growth._start.geometry, reached)
        # What has fired must lie inside the rim.
        levels = self.space.lattice.norm(*points.T) + growth.fired[reached]
        lowest = self.space.level_for(self.true_sources.extent)
        piece = self.space.piece(int(levels.max(initial=lowest)))
        assert isinstance(piece, LatticePiece)
        start = Start.on(self.space, piece, self.true_sources)
        return growth._moved(start, reached, piece.look_up(points))


def _looks_like_origin(lattice: Lattice, centre: Counts, sign: int) -> bool:
    """Whether the same points are vertices around both. Only in a honeycomb can they differ."""
    around = np.array([(0,) * lattice.dimension, *lattice.steps])
    there, here = lattice.norm(*(centre + sign * around).T), lattice.norm(*around.T)
    return np.array_equal(there >= 0, here >= 0)


def centring(space: Space, sources: Sources, may_turn: bool = True) -> Centring | None:
    """What moves the sources' centre of mass to the origin, or None if they must stay.

    Half the vertices of a honeycomb look like the origin only after a half turn, whose sign is −1.
    If the centre is a hole, or needs a turn that it may not have, a point beside it is taken.
    """
    if not (isinstance(space, LatticeSpace) and space.lattice.is_centred) or sources.is_at_zero:
        return None
    piece = space.piece(space.level_for(sources.extent))
    assert isinstance(piece, LatticePiece)
    points, lattice = piece.points(sources.vertices), space.lattice
    mean = np.rint(np.average(points, 0, sources.amounts / sources.total)).astype(np.int64)
    centre, sign = next(
        (centre, sign)
        for centre in (mean, *(mean + lattice.steps))
        for sign in ((1, -1) if may_turn else (1,))
        if _looks_like_origin(lattice, centre, sign)
    )
    moved = sign * (points - centre)
    if lattice.norm(*moved.T).max() >= piece.level:  # then no smaller piece would do
        return None
    return Centring(space, centre, sign, sources, sources._replace(vertices=space.locate(moved)))
