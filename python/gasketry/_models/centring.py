"""Solving a growth around the origin, wherever its sources are.

A lattice looks the same from every vertex. So the sources can be moved to the origin, where a small
piece holds the cluster and the solver finds its symmetries, and the result can be moved back.
"""

from dataclasses import dataclass

import numpy as np

from gasketry._core.types import Counts
from gasketry._geometry.board import Sources
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.space_base import Motion, Space
from gasketry._models.growth import G, Start


@dataclass(frozen=True)
class Centring:
    space: Space
    true_sources: Sources
    sources: Sources  # of the centred problem
    motion: Motion  # from the centred problem to the true one

    def true_indices(self, piece: Geometry) -> Counts:
        """The index in the space of the vertex that each one of `piece` stands for."""
        return self.space.moved(self.motion, piece, np.arange(piece.size))[1]

    def restore(self, growth: G) -> G:
        """The true result, on the smallest piece that holds it, from the centred one."""
        reached = np.flatnonzero(growth._reached())
        piece, targets = self.space.moved(
            self.motion,
            growth._start.geometry,
            reached,
            margins=growth.fired[reached],  # what has fired must lie inside the rim
            lowest=self.space.level_for(self.true_sources.extent),
        )
        return growth._moved(Start.on(self.space, piece, self.true_sources), reached, targets)


def centring(space: Space, sources: Sources, may_turn: bool = True) -> Centring | None:
    """The problem moved to the origin, or None if it must stay where it is."""
    found = space.centred(sources, may_turn)
    return None if found is None else Centring(space, sources, *found)
