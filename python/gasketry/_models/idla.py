"""Internal diffusion-limited aggregation."""

from typing import Any, ClassVar

import numpy as np

from gasketry._core import idla as core
from gasketry._core.errors import MissingFieldError
from gasketry._core.types import Counts, Mask
from gasketry._geometry.gasket import Gasket
from gasketry._geometry.graph import Graph
from gasketry._geometry.spaces import as_space
from gasketry._models.divisible import likely_vertices
from gasketry._models.enlarge import enlarge, replaying, require_vertices
from gasketry._models.growth import Growth, Start
from gasketry._models.sources import Mass, read_mass
from gasketry._util import checks
from gasketry._util.lazy import lazy
from gasketry._util.progress import Progress, watching
from gasketry._util.seeds import Seed, generator


class IdlaGrowth(Growth):
    """Grown by the fast method, which does not count steps."""

    model = "idla"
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


class WalkedIdlaGrowth(IdlaGrowth):
    _saved = ("arrival", "odometer")


def _solve(start: Start, bits: "np.random.BitGenerator", parameters: dict[str, Any]) -> Growth:
    graph, (vertices, amounts, _) = start.graph, start.sources
    arrival = np.empty(graph.num_vertices, np.int32)
    if parameters["method"] == "auto" and isinstance(graph, Gasket):
        core.jump(graph._shape, start.space.name is not None, vertices, amounts, bits, arrival)
        return IdlaGrowth(start, parameters, arrival=arrival)
    odometer = np.empty(graph.num_vertices, np.int64)
    core.direct(graph._adjacency, start.rim_mask(), vertices, amounts, bits, arrival, odometer)
    if parameters["method"] == "auto":
        return IdlaGrowth(start, parameters, arrival=arrival)
    return WalkedIdlaGrowth(start, parameters, arrival=arrival, odometer=odometer)


def grow_idla(
    mass: Mass,
    *,
    seed: Seed = None,
    space: str | Graph = "gasket",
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
    jumps = method == "auto" and isinstance(where.piece(0), Gasket)
    # An escape comes at the end of a run and wastes it all, so leave room for the fluctuations.
    likely = max(likely_vertices(where, sources), sources.total) + 3 * sources.total**0.6
    with watching(progress, "idla"):
        return enlarge(
            replaying(rng, lambda start, bits: _solve(start, bits, parameters)),
            where,
            sources,
            bytes_a_vertex=10 if jumps else 55,
            least=sources.total,
            likely=likely,
        )
