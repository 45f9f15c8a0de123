"""Internal diffusion-limited aggregation."""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from gasketry._core.errors import MissingFieldError
from gasketry._core.types import Counts, Mask
from gasketry._files.archive import Archive, consistent
from gasketry._models.enlarge import enlarge, replaying, require_vertices
from gasketry._models.growth import AnimatedGrowth, Growth, Start
from gasketry._models.sources import Mass, read_mass
from gasketry._solvers import solver_for, solver_type
from gasketry._space import Where, as_space
from gasketry._util import checks
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, watching
from gasketry._util.seeds import Seed, generator


class IdlaGrowth(AnimatedGrowth, tag="idla growth"):
    """Grown by the fast method, which does not count steps."""

    model, _title = "idla", "IDLA"
    _telling, _has_balls = "arrival", True
    _units = {"heights": "chips", "odometer": "chips sent", "arrival": "order of arrival"}
    _saved: ClassVar[tuple[str, ...]] = ("arrival",)

    @lazy
    def heights(self) -> Counts:
        return self.cluster.astype(np.int64)

    @lazy
    def cluster(self) -> Mask:
        return self.arrival >= 0

    @lazy
    def odometer(self) -> Counts:
        raise MissingFieldError('the odometer and the fired set of IDLA need method="direct"')

    def _has_fired(self, vertices: Counts) -> bool:
        return "odometer" in self._saved and super()._has_fired(vertices)

    def _stage(self, share: float) -> tuple[float, NDArray[Any], Mask]:
        count = round(share * self.mass)
        reached = self.cluster & (self.arrival < count)
        return count, reached, reached

    @classmethod
    def _read_fields(cls, archive: Archive, start: Start, parameters: dict[str, Any]) -> Growth:
        kind, size = _KINDS[parameters["method"]], start.board.size
        types = {"heights": np.int64, "arrival": np.int32, "odometer": np.int64}
        fields = {
            name: archive.array(name, types[name], size) for name in ("heights", *kind._saved)
        }
        return kind(start, parameters, **fields)

    def _check(self) -> None:
        consistent("odometer" not in self._saved or self.odometer.min() >= 0, "a negative odometer")
        consistent(np.count_nonzero(self.heights) == self.mass, "chips are missing")
        times = np.sort(self.arrival[self.arrival != -1])
        consistent(np.array_equal(times, np.arange(self.mass)), "its arrivals are not in an order")
        consistent(np.array_equal(self.heights, self.cluster), "its heights are not its arrivals")


class WalkedIdlaGrowth(IdlaGrowth, tag="walked idla growth"):
    _saved = ("arrival", "odometer")


_KINDS = {"auto": IdlaGrowth, "direct": WalkedIdlaGrowth}


def _solve(start: Start, bits: np.random.BitGenerator, parameters: dict[str, Any]) -> Growth:
    fields = solver_for(start.board, method := parameters["method"]).walk(start.sources, bits)
    if method == "auto":
        fields.pop("odometer", None)
    return _KINDS[method](start, parameters, **fields)


def grow_idla(
    mass: Mass,
    *,
    seed: Seed = None,
    space: Where = "gasket",
    method: str = "auto",
    progress: Progress = False,
) -> Growth:
    """Grow an IDLA cluster.

    Each particle walks at random until it finds an empty vertex. Several sources release their
    particles one source after the other. The two methods have the same law, but use a seed
    differently. Other arguments are those of `grow_sandpile`.

    >>> cluster = grow_idla(1000, seed=1)
    >>> int(cluster.arrival[0]), int(cluster.arrival.max())
    (0, 999)
    """
    where = as_space(space)
    sources = read_mass(mass, where)
    require_vertices(where, sources)
    parameters: dict[str, Any] = {"method": checks.choice(method, "method", checks.METHODS)}
    rng, parameters["seed"] = generator(seed)
    # An escape comes at the end of a run and wastes it all, so leave room for the fluctuations.
    likely = max(where.likely_vertices(sources.total), sources.total) + 3 * sources.total**0.6
    with watching(progress, "idla"):
        return enlarge(
            replaying(rng, lambda start, bits: _solve(start, bits, parameters)),
            where,
            sources,
            bytes_a_vertex=solver_type(where.piece(0), method).bytes_to_walk,
            least=sources.total,
            likely=likely,
        )
