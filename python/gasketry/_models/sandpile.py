"""The growing abelian sandpile."""

from functools import partial

import numpy as np

from gasketry import exact
from gasketry._core import sandpile as core
from gasketry._core.types import Counts, GasketBoard, Mask
from gasketry._geometry.gasket import Gasket, level_for_radius
from gasketry._geometry.graph import Graph
from gasketry._geometry.spaces import GasketSpace, as_space
from gasketry._models import toppling
from gasketry._models.certificates import verify_sandpile
from gasketry._models.enlarge import enlarge, require_capacity, require_stable
from gasketry._models.growth import Growth, Start
from gasketry._models.sources import Mass, Sources, read_mass
from gasketry._util import checks
from gasketry._util.interruptible import interruptibly
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, watching

# Chips a vertex of the piece: at most, and about what a single source reaches.
_DENSITIES = {
    "gasket": (3, 3),
    "double-gasket": (3, 3),
    "sg3": (5, 3.5),
    "tetrahedron": (5, 5),
    "hanoi": (2, 2),
    "vicsek": (2, 2),
    "carpet": (3, 2),
    "square": (3, 1.6),
    None: (1, 1),
}


class SandpileGrowth(Growth):
    model = "sandpile"

    def verify(self) -> None:
        verify_sandpile(self._start, self.heights, self.odometer)


class CornerGrowth(SandpileGrowth):
    """Assembled from tiles, which give the heights alone. The cluster is known to be a ball."""

    @lazy
    def odometer(self) -> Counts:
        graph = self.graph
        assert isinstance(graph, Gasket)
        graph._require_room(26, "the odometer")
        moved = interruptibly(lambda: -self.heights, is_long=graph.level > 14)
        moved[0] += self.mass
        odometer = np.zeros(graph.num_vertices, np.int64)
        core.reduce(GasketBoard(graph._shape, self._start.rim_mask()), moved, odometer)
        return odometer

    @lazy
    def cluster(self) -> Mask:
        return self.graph._distances <= self.outradius

    @lazy
    def inradius(self) -> int:
        return self.outradius

    @lazy
    def outradius(self) -> int:
        assert isinstance(self.graph, Gasket)
        return exact.radius(self.mass // self.graph.sides) if self.mass else -1


def _corner_level(space: GasketSpace, sources: Sources) -> int:
    """Two sides mirror each other, and each gets half of the mass."""
    return level_for_radius(exact.radius(sources.total // space.sides))


def _assemble(space: GasketSpace, sources: Sources) -> Growth:
    level = _corner_level(space, sources)
    graph = space.piece(level, 14)
    heights = side = np.zeros(1 + (graph.num_vertices - 1) // space.sides, np.int64)
    core.corner(sources.total // space.sides, level, side)
    if space.sides == 2:
        heights = np.repeat(side, 2)[1:]
        heights[0] = sources.total % 4
    return CornerGrowth(Start.on(space, graph, sources), {"method": "auto"}, heights=heights)


def _solve(method: str, start: Start) -> Growth:
    graph, sink, heights = start.graph, start.rim_mask(), start.heights()
    odometer = np.zeros(graph.num_vertices, np.int64)
    if method == "direct":
        core.topple(graph._adjacency, sink, heights, odometer)
    elif not isinstance(graph, Gasket):
        toppling.topple_with_head_start(graph._adjacency, sink, heights, odometer)
    elif start.space.name is not None:
        core.stabilize(GasketBoard(graph._shape, sink), heights, odometer)
    else:
        board = GasketBoard(graph._shape, sink)
        toppling.stabilize_sinkless_gasket(board, graph._adjacency, heights, odometer)
    require_stable(heights[start.rim.vertices] >= start.rim.degrees)
    return SandpileGrowth(start, {"method": method}, heights=heights, odometer=odometer)


def grow_sandpile(
    mass: Mass, *, space: str | Graph = "gasket", method: str = "auto", progress: Progress = False
) -> Growth:
    """Stabilize an abelian sandpile.

    A vertex that holds at least its degree topples: it sends one chip along each edge.

    Parameters
    ----------
    mass
        The chips at the origin, a mapping from vertex names to chips or, on a `Graph`, an array.
    space
        "gasket", "double-gasket", a name from `gasketry.graphs`, or a finite `Graph`.
    method
        "auto" for the fastest exact method, or "direct" to follow the definition.
    progress
        True for a bar, or a callable that gets the fraction done.

    >>> pile = grow_sandpile(14)
    >>> pile.outradius, int(pile.odometer[0])
    (3, 11)
    """
    method = checks.choice(method, "method", checks.METHODS)
    where = as_space(space)
    sources = read_mass(mass, where)
    require_capacity(where, sources)
    most, usual = _DENSITIES[where.name]
    likely = sources.total / usual
    with watching(progress, "sandpile"):
        if isinstance(where, GasketSpace) and sources.is_at_zero:
            if method == "auto":
                return _assemble(where, sources)
            likely = where.size(_corner_level(where, sources))
        return enlarge(
            partial(_solve, method),
            where,
            sources,
            bytes_a_vertex=80,
            least=sources.total // most,
            likely=likely,
        )
