"""The growing abelian sandpile."""

from __future__ import annotations

from functools import partial
from typing import Any

from gasketry._core.types import Counts, Mask
from gasketry._models.certificates import verify_sandpile
from gasketry._models.enlarge import enlarge, require_capacity, require_stable
from gasketry._models.growth import AnimatedGrowth, Growth, Start
from gasketry._models.sources import Mass, read_mass
from gasketry._solvers import solver_for
from gasketry._space import Where, as_space
from gasketry._util import checks
from gasketry._util.interruptible import interruptibly
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, watching


class SandpileGrowth(AnimatedGrowth, tag="sandpile growth"):
    model, _title, _shows_heights = "sandpile", "Abelian sandpile", True

    def verify(self) -> None:
        verify_sandpile(self._start, self.heights, self.odometer)

    def _regrow(self, mass: dict[Any, float], **options: Any) -> Growth:
        return grow_sandpile(mass, **options)


class CornerGrowth(SandpileGrowth, tag="corner growth"):
    """Assembled from tiles, which give the heights alone. The cluster is known to be a ball."""

    @lazy
    def odometer(self) -> Counts:
        board = self._start.board
        board.geometry.require_room(26, "the odometer")
        moved = interruptibly(lambda: -self.heights, is_long=board.size > 10**7)
        moved[0] += self.mass
        return solver_for(board).reduce(moved)

    @lazy
    def cluster(self) -> Mask:
        return self._start.geometry.distances <= self.outradius

    @lazy
    def inradius(self) -> int:
        return self.outradius

    @lazy
    def outradius(self) -> int:
        return self._start.space.sandpile_radius(self.mass) or 0 if self.mass else -1


def _solve(method: str, start: Start) -> Growth:
    odometer = solver_for(start.board, method).stabilize(heights := start.heights())
    require_stable(heights[start.rim.vertices] >= start.rim.degrees)
    return SandpileGrowth(start, {"method": method}, heights=heights, odometer=odometer)


def grow_sandpile(
    mass: Mass, *, space: Where = "gasket", method: str = "auto", progress: Progress = False
) -> Growth:
    """Stabilize an abelian sandpile.

    A vertex that holds at least its degree topples: it sends one chip along each edge.

    Parameters
    ----------
    mass
        The chips at the origin, a mapping from vertex names to chips or, on a `Graph`, an array.
    space
        "gasket", "double-gasket", a name from `gasketry.graphs`, a `Fractal` or a finite `Graph`.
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
    likely = sources.total / where.usual_chips
    radius = where.sandpile_radius(sources.total) if sources.is_at_zero else None
    with watching(progress, "sandpile"):
        if radius is not None:
            start = Start.on(where, where.piece(where.level_within(radius), 14), sources)
            heights = solver_for(start.board, method).pile_from_origin(sources.total)
            if heights is not None:
                return CornerGrowth(start, {"method": method}, heights=heights)
            likely = start.board.size
        return enlarge(
            partial(_solve, method),
            where,
            sources,
            bytes_a_vertex=80,
            least=sources.total // where.most_chips,
            likely=likely,
        )
