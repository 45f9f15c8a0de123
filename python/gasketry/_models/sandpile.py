"""The growing abelian sandpile."""

from __future__ import annotations

from functools import partial
from typing import Any

from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Counts, Mask
from gasketry._geometry.spaces import Space
from gasketry._models.centring import centring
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
        verify_sandpile(self._start, self.heights, self.odometer, self._background)

    def _regrow(self, mass: dict[Any, float], **options: Any) -> Growth:
        return grow_sandpile(mass, background=self._background, **options)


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


def _read_background(background: object, space: Space) -> int:
    height = checks.whole(background, "background", -MAX_COUNT, MAX_COUNT)
    if not space.is_finite and height > (highest := space.highest_background):
        raise ValueError(
            f"background must be at most {highest} on the space {space.name!r}, not {height}: "
            f"on a higher one the pile might topple for ever. Use a finite graph with sinks, "
            f"as in Sandpile(graph, heights).stabilize()"
        )
    return height


def _solve(method: str, background: int, start: Start) -> Growth:
    odometer = solver_for(start.board, method).stabilize(heights := start.heights(background))
    require_stable(heights[start.rim.vertices] >= start.rim.degrees)
    parameters = {"method": method} | ({"background": background} if background else {})
    return SandpileGrowth(start, parameters, heights=heights, odometer=odometer)


def grow_sandpile(
    mass: Mass,
    *,
    space: Where = "gasket",
    background: int = 0,
    method: str = "auto",
    progress: Progress = False,
) -> Growth:
    """Stabilize an abelian sandpile.

    A vertex that holds at least its degree topples: it sends one chip along each edge.

    Parameters
    ----------
    mass
        The chips at the origin, a mapping from vertex names to chips, or a per-vertex array.
        On an infinite space that is an array on any of its pieces.
    space
        "gasket", "double-gasket", a name from `gasketry.graphs`, a `Fractal` or a finite `Graph`.
    background
        The height of every vertex before the mass is added. The result's heights include it. On an
        infinite space the pile must be known to stop, so it is at most 2 on "square", at most 4 on
        "cubic", and elsewhere below half the mean degree and below every degree.
    method
        "auto" for the fastest exact method, or "direct" to follow the definition.
    progress
        True for a bar, or a callable that gets the fraction done.

    >>> pile = grow_sandpile(14)
    >>> pile.outradius, int(pile.odometer[0])
    (3, 11)
    >>> grow_sandpile(1000, space="square", background=2).graph
    graphs.square(25)
    """
    method = checks.choice(method, "method", checks.METHODS)
    where = as_space(space)
    sources = read_mass(mass, where)
    background = _read_background(background, where)
    require_capacity(where, sources, background=background)
    likely = sources.total / where.usual_gain(background)
    radius = where.sandpile_radius(sources.total) if sources.is_at_zero and not background else None
    with watching(progress, "sandpile"):
        if radius is not None:
            start = Start.on(where, where.piece(where.level_within(radius), 14), sources)
            heights = solver_for(start.board, method).pile_from_origin(sources.total)
            if heights is not None:
                return CornerGrowth(start, {"method": method}, heights=heights)
            likely = start.board.size
        return enlarge(
            partial(_solve, method, background),
            where,
            sources,
            bytes_a_vertex=80,
            least=sources.total // max(where.most_chips - background, 1),
            likely=likely,
            centred=centring(where, sources) if method == "auto" else None,
        )
