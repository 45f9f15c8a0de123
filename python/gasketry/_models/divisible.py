"""The divisible sandpile."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from gasketry._core.types import Mask
from gasketry._models.centring import centring
from gasketry._models.certificates import verify_divisible
from gasketry._models.enlarge import enlarge, require_stable, require_vertices
from gasketry._models.growth import AnimatedGrowth, Growth, Start
from gasketry._models.sources import Mass, Sources, read_mass
from gasketry._solvers import solver_for
from gasketry._space import Where, as_space
from gasketry._util import checks
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, watching


def tolerance_for(sources: Sources) -> float:
    """An excess up to this stays where it is. It is well above the rounding error of a sum."""
    return 1e-13 * max(sources.magnitude, 10)


class DivisibleGrowth(AnimatedGrowth, tag="divisible growth"):
    model, _title, _number = "divisible", "Divisible sandpile", np.float64
    _telling = "odometer"
    _units = {"heights": "mass", "odometer": "mass sent"}

    @lazy
    def cluster(self) -> Mask:
        return self.fired

    def verify(self) -> None:
        tolerance = tolerance_for(self._start.sources)
        verify_divisible(self._start, self.heights, self.odometer, tolerance)

    def _reached(self) -> Mask:
        reached: Mask = self.heights != 0
        return reached

    def _regrow(self, mass: dict[Any, float], **options: Any) -> Growth:
        return grow_divisible(mass, **options)


def _solve(method: str, start: Start) -> Growth:
    tolerance = tolerance_for(start.sources)
    heights, odometer = solver_for(start.board, method).divisible(start.sources, tolerance)
    require_stable(heights[start.rim.vertices] > 1 + tolerance)
    return DivisibleGrowth(start, {"method": method}, heights=heights, odometer=odometer)


def grow_divisible(
    mass: Mass, *, space: Where = "gasket", method: str = "auto", progress: Progress = False
) -> Growth:
    """Stabilize a divisible sandpile.

    A vertex that holds more than 1 shares the excess equally among its edges. Masses need not be
    whole, and may be negative. An excess of at most 10⁻¹³·max(M, 10) stays where it is. Here M is
    the sum of the masses without their signs. The arguments are those of `grow_sandpile`.

    On a finite graph, the total may reach the number of vertices, up to that same excess. Every
    vertex then ends with 1, and the odometer over the degree is a potential less its minimum.
    More mass than that raises `EndlessError`.

    >>> round(3 * float(grow_divisible(17).odometer[0]), 9)
    103.0
    """
    method = checks.choice(method, "method", checks.METHODS)
    where = as_space(space)
    sources = read_mass(mass, where, divisible=True)
    require_vertices(where, sources, slack=tolerance_for(sources))
    with watching(progress, "divisible"):
        return enlarge(
            partial(_solve, method),
            where,
            sources,
            bytes_a_vertex=45,
            least=sources.total * (1 - 1e-9),
            likely=where.likely_vertices(max(sources.total, 0)),
            centred=centring(where, sources) if method == "auto" else None,
        )
