"""The divisible sandpile."""

from functools import partial

import numpy as np

from gasketry import exact
from gasketry._core import divisible as core
from gasketry._core import search
from gasketry._core.types import GasketBoard, Mask, Reals
from gasketry._geometry.gasket import Gasket
from gasketry._geometry.graph import Graph
from gasketry._geometry.spaces import Space, as_space
from gasketry._models.certificates import verify_divisible
from gasketry._models.enlarge import enlarge, require_stable, require_vertices
from gasketry._models.growth import Growth, Start
from gasketry._models.sources import Mass, Sources, read_mass
from gasketry._util import checks
from gasketry._util.extras import require
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, watching


def tolerance_for(mass: float) -> float:
    """An excess up to this stays where it is. It is well above the rounding error of a sum."""
    return 1e-13 * max(mass, 10)


def likely_vertices(space: Space, sources: Sources) -> float:
    """The size of a piece that holds a ball of this volume. In a box the ball is a disc."""
    return float(1.3 * sources.total + 8 * sources.total**0.5 if space.name == "square" else 0)


class DivisibleGrowth(Growth):
    model = "divisible"

    @lazy
    def cluster(self) -> Mask:
        return self.fired

    def verify(self) -> None:
        verify_divisible(self._start, self.heights, self.odometer, tolerance_for(self.mass))

    def _reached(self) -> Mask:
        return self.heights > 0


def solve_on_gasket(graph: Gasket, start: Start) -> tuple[Reals, Reals]:
    """The heights and the odometer, with the rim as sinks."""
    mass = start.sources.total
    heights = start.sources._replace(amounts=start.sources.amounts * 1.0).spread(graph.num_vertices)
    odometer = np.empty(graph.num_vertices)
    radius = -1
    if start.sources.is_at_zero:  # the paper's theorem: all of this ball topples
        radius = max(exact.ball_radius((mass + (graph.sides - 1) / 2) / graph.sides) - 1, 0)
    board = GasketBoard(graph._shape, start.rim_mask())
    core.solve(board, radius, tolerance_for(mass), heights, odometer)
    return heights, odometer


def _fits_components(start: Start, load: Reals, tolerance: float) -> bool:
    if start.space.name is not None:  # a piece is connected, and its rim takes any surplus
        return True
    component = np.empty(len(load), np.int32)
    search.components(start.graph._adjacency, component)
    return bool(np.bincount(component, load).max() <= tolerance)


def _solve_on_graph(method: str, start: Start) -> tuple[Reals, Reals]:
    adjacency, sink, heights = start.graph._adjacency, start.rim_mask(), start.heights()
    tolerance = tolerance_for(start.sources.total)
    if method == "auto":
        require("scipy", 'method="auto" on this space')
        from gasketry._models import sparse

        load = heights - 1
        if _fits_components(start, load, tolerance) and sparse.is_worth_factoring(adjacency, load):
            potential, surplus = sparse.solve_obstacle(adjacency, load, sink, tolerance)
            heights = np.where(potential > 0, 1.0, np.maximum(1 + surplus, 0))
            return heights, potential * start.graph.degrees
    odometer = np.empty(len(heights))
    core.direct(adjacency, sink, tolerance, heights, odometer)
    return heights, odometer


def _solve(method: str, start: Start) -> Growth:
    if method == "auto" and isinstance(start.graph, Gasket):
        heights, odometer = solve_on_gasket(start.graph, start)
    else:
        heights, odometer = _solve_on_graph(method, start)
    require_stable(heights[start.rim.vertices] > 1 + tolerance_for(start.sources.total))
    return DivisibleGrowth(start, {"method": method}, heights=heights, odometer=odometer)


def grow_divisible(
    mass: Mass, *, space: str | Graph = "gasket", method: str = "auto", progress: Progress = False
) -> Growth:
    """Stabilize a divisible sandpile.

    A vertex that holds more than 1 shares the excess equally among its edges. The mass need not be
    whole. An excess of at most 10⁻¹³·max(mass, 10) stays where it is. The arguments are those of
    `grow_sandpile`.

    >>> round(3 * float(grow_divisible(17).odometer[0]), 9)
    103.0
    """
    method = checks.choice(method, "method", checks.METHODS)
    where = as_space(space)
    sources = read_mass(mass, where, divisible=True)
    require_vertices(where, sources, slack=tolerance_for(sources.total))
    with watching(progress, "divisible"):
        return enlarge(
            partial(_solve, method),
            where,
            sources,
            bytes_a_vertex=45,
            least=sources.total * (1 - 1e-9),
            likely=likely_vertices(where, sources),
        )
