"""The growth models of random piles: Manna's, activated random walk, and oil and water."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._files.archive import Archive, consistent
from gasketry._geometry.spaces import Space
from gasketry._models.enlarge import (
    enlarge,
    replaying,
    require_capacity,
    require_stable,
    require_vertices,
)
from gasketry._models.growth import Growth, Start
from gasketry._models.sources import Mass, Sources, read_mass
from gasketry._solvers.random_pile import RandomPile, Rule, activated_rule, manna_rule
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


class ActivatedGrowth(Growth, tag="activated growth"):
    model, _title = "activated", "Activated random walk"
    _units = {"heights": "particles", "odometer": "jumps"}

    def _check(self) -> None:
        consistent(self.odometer.min() >= 0, "a negative odometer")
        consistent(np.isin(self.heights, (0, 1)).all(), "its heights are not 0 or 1")
        consistent(self.heights.sum() == self.mass, "particles are missing")

    def _rate_for_json(self) -> float | str:
        rate: float = self.parameters["sleep_rate"]
        return "inf" if rate == math.inf else rate  # JSON has no infinity

    def _summary(self) -> dict[str, Any]:
        return super()._summary() | {"sleep_rate": self._rate_for_json()}

    def _record(self) -> tuple[dict[str, Any], dict[str, Any]]:
        header, arrays = super()._record()
        header["parameters"]["sleep_rate"] = self._rate_for_json()
        return header, arrays

    @classmethod
    def _read_fields(cls, archive: Archive, start: Start, parameters: dict[str, Any]) -> Growth:
        rate = parameters["sleep_rate"]
        parameters["sleep_rate"] = activated_rule(math.inf if rate == "inf" else rate).sleep_rate
        return super()._read_fields(archive, start, parameters)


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


def _pile_at(start: Start, rule: Rule, bits: np.random.BitGenerator) -> RandomPile:
    return RandomPile(start.board, rule, bits, start.sources.spread(start.board.size + 1))


def _enlarge_from(
    least: int,
    solve: Callable[[Start, np.random.BitGenerator], Growth],
    rng: np.random.Generator,
    where: Space,
    sources: Sources,
) -> Growth:
    """The result needs at `least` so many vertices, and usually a few times as many.

    A piece that is too small fails only near the end, and one that is too large costs little. So
    the first piece is generous, as long as its memory does not matter.
    """
    likely = min(4 * least, 1_000_000)
    attempt = replaying(rng, solve)
    return enlarge(attempt, where, sources, bytes_a_vertex=75, least=least, likely=likely)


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
    rule = manna_rule(threshold)
    quota = rule.threshold or 0
    require_capacity(where, sources, quota)
    parameters: dict[str, Any] = {"method": checks.choice(method, "method", checks.METHODS)}
    parameters["threshold"] = rule.threshold
    rng, parameters["seed"] = generator(seed)

    def solve(start: Start, bits: np.random.BitGenerator) -> Growth:
        pile = _pile_at(start, rule, bits)
        odometer = pile.stabilize_with_odometer()
        heights = pile.heights()
        require_stable(heights[start.rim.vertices] >= (quota or start.rim.degrees))
        return MannaGrowth(start, parameters, heights=heights, odometer=odometer)

    least = sources.total // (quota - 1 if quota else where.most_chips)
    with watching(progress, "manna"):
        return _enlarge_from(least, solve, rng, where, sources)


def grow_activated(
    mass: Mass,
    *,
    sleep_rate: float = 1.0,
    seed: Seed = None,
    space: Where = "gasket",
    method: str = "auto",
    progress: Progress = False,
) -> Growth:
    """Run activated random walk until all particles sleep.

    Each active particle jumps to a uniform neighbour at rate 1, and tries to fall asleep at rate
    `sleep_rate`. That succeeds only if it is alone. A particle that arrives wakes a sleeper. All
    start active. The rate is positive, and `math.inf` gives IDLA. The odometer counts the jumps
    from each vertex. Both methods follow this definition. Other arguments are those of
    `grow_sandpile`.

    >>> heights = grow_activated(100, seed=1).heights
    >>> int(heights.sum()), int(heights.max())
    (100, 1)
    """
    where = as_space(space)
    sources = read_mass(mass, where)
    rule = activated_rule(sleep_rate)
    require_vertices(where, sources)
    parameters: dict[str, Any] = {"method": checks.choice(method, "method", checks.METHODS)}
    parameters["sleep_rate"] = rule.sleep_rate
    rng, parameters["seed"] = generator(seed)

    def solve(start: Start, bits: np.random.BitGenerator) -> Growth:
        pile = _pile_at(start, rule, bits)
        odometer = pile.stabilize_with_odometer()
        heights = pile.heights()
        require_stable(heights[start.rim.vertices] > 0)  # a particle there is still active
        return ActivatedGrowth(start, parameters, heights=heights, odometer=odometer)

    with watching(progress, "activated walk"):
        return _enlarge_from(sources.total, solve, rng, where, sources)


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
        pile = _pile_at(start, Rule("oil-water"), bits)
        odometer = pile.stabilize_with_odometer()
        require_stable(pile.heights()[start.rim.vertices] > 0)  # these count pairs
        return OilWaterGrowth(start, parameters, heights=pile.difference(), odometer=odometer)

    with watching(progress, "oil and water"):
        return enlarge(replaying(rng, solve), where, sources, bytes_a_vertex=85)
