"""The Manna model, and oil and water."""

from __future__ import annotations

from typing import Any

import numpy as np

from gasketry._core import stochastic as core
from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._files.archive import consistent
from gasketry._models.enlarge import enlarge, replaying, require_capacity, require_stable
from gasketry._models.growth import Growth, Start
from gasketry._models.sources import Mass, read_mass
from gasketry._space import Where, as_space
from gasketry._util import checks
from gasketry._util.progress import Progress, watching
from gasketry._util.seeds import Seed, generator

_MOST_OIL = 2**32  # separating it takes far more firings than there are chips


class MannaGrowth(Growth, tag="manna growth"):
    model, _title = "manna", "Manna sandpile"

    def _check(self) -> None:
        consistent(self.odometer.min() >= 0, "a negative odometer")
        total = checks.whole_array(self.heights, "its heights").sum()
        consistent(total == self.mass, "chips are missing")


class OilWaterGrowth(Growth, tag="oil-water growth"):
    model, _title = "oil-water", "Oil and water"
    _units = {"heights": "oil − water", "odometer": "topplings"}

    def _check(self) -> None:
        consistent(self.odometer.min() >= 0, "a negative odometer")
        totals = self.heights.sum(), np.abs(self.heights).sum()
        consistent(totals == (0, 2 * self.mass), "chips are missing")

    def _columns(self) -> dict[str, Any]:
        columns = super()._columns() | {"chips": np.abs(self.heights)}
        odometer = columns.pop("odometer")
        return columns | {"oil_minus_water": self.heights, "odometer": odometer}


def grow_manna(
    mass: Mass,
    *,
    seed: Seed = None,
    threshold: int | None = None,
    space: Where = "gasket",
    method: str = "auto",
    progress: Progress = False,
) -> Growth:
    """Stabilize a Manna sandpile.

    A vertex that holds at least its degree sends that many chips to independent uniform
    neighbours. A `threshold`, usually 2, replaces the degree. Both methods follow this definition.
    Other arguments are those of `grow_sandpile`.

    >>> int(grow_manna(100, threshold=2, seed=1).heights.max())
    1
    """
    where = as_space(space)
    sources = read_mass(mass, where)
    quota = 0 if threshold is None else checks.whole(threshold, "threshold", 2, MAX_COUNT)
    require_capacity(where, sources, quota)
    parameters: dict[str, Any] = {"method": checks.choice(method, "method", checks.METHODS)}
    parameters["threshold"] = quota or None
    rng, parameters["seed"] = generator(seed)

    def solve(start: Start, bits: np.random.BitGenerator) -> Growth:
        heights = start.heights()
        odometer = np.zeros_like(heights)
        core.manna(start.geometry.adjacency, start.board.mask, quota, bits, heights, odometer)
        require_stable(heights[start.rim.vertices] >= (quota or start.rim.degrees))
        return MannaGrowth(start, parameters, heights=heights, odometer=odometer)

    least = sources.total // (quota - 1 if quota else where.most_chips)
    with watching(progress, "manna"):
        return enlarge(replaying(rng, solve), where, sources, bytes_a_vertex=55, least=least)


def grow_oil_water(
    mass: Mass,
    *,
    seed: Seed = None,
    space: Where = "gasket",
    method: str = "auto",
    progress: Progress = False,
) -> Growth:
    """Separate equal masses of oil and water, which start together.

    A vertex that holds both kinds sends one of each to independent uniform neighbours. `mass` is
    the amount of each kind, and the heights are oil minus water. Both methods follow this
    definition. Other arguments are those of `grow_sandpile`.

    >>> heights = grow_oil_water(100, seed=1).heights
    >>> int(heights.sum()), int(abs(heights).sum())
    (0, 200)
    """
    where = as_space(space)
    sources = read_mass(mass, where)
    if sources.total > _MOST_OIL:
        raise LimitError(
            f"the mass of oil and water must be at most {_MOST_OIL:,}, not {sources.total:,}"
        )
    parameters: dict[str, Any] = {"method": checks.choice(method, "method", checks.METHODS)}
    rng, parameters["seed"] = generator(seed)

    def solve(start: Start, bits: np.random.BitGenerator) -> Growth:
        oil, water, rim = start.heights(), start.heights(), start.rim.vertices
        odometer = np.zeros_like(oil)
        core.oil_water(start.geometry.adjacency, start.board.mask, bits, oil, water, odometer)
        require_stable((oil[rim] > 0) & (water[rim] > 0))
        return OilWaterGrowth(start, parameters, heights=oil - water, odometer=odometer)

    with watching(progress, "oil and water"):
        return enlarge(replaying(rng, solve), where, sources, bytes_a_vertex=70)
