"""The covariance of the heights of a Poissonized IDLA cluster over a sphere."""

import math
from collections.abc import Mapping
from contextlib import closing
from functools import partial
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from gasketry._core.types import Counts, Indices, Reals
from gasketry._ensembles.fluctuations import ball_sizes
from gasketry._ensembles.runner import checked_runs, run_batches
from gasketry._geometry.spaces import as_space
from gasketry._models.idla import grow_idla
from gasketry._util import checks
from gasketry._util.drawable import Result
from gasketry._util.extras import require
from gasketry._util.lazy import lazy
from gasketry._util.limits import require_memory
from gasketry._util.progress import Progress, watching
from gasketry._util.seeds import Seed, describe_root, seed_sequence

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def sphere_points(radius: int) -> Counts:
    """The coordinates of S(radius), from the top end to the right end."""
    i = np.arange(radius + 1)
    j = radius - i
    lowest = (i | j) & -(i | j)  # only this bit may be in both
    return np.compress(i & j & ~lowest == 0, np.stack([i, j], axis=1), axis=0)


class HeightCovariance(Result):
    """The height h(x) of the cluster over each vertex x of the sphere S(radius), in each run."""

    heights: Indices  #: of shape (runs, len(coords))

    def __init__(self, parameters: dict[str, Any], heights: Indices) -> None:
        self._parameters = parameters
        self._keep(heights=heights)

    @property
    def parameters(self) -> Mapping[str, Any]:
        """The radius and the seed."""
        return MappingProxyType(self._parameters)

    @property
    def radius(self) -> int:
        return int(self._parameters["radius"])

    @lazy
    def coords(self) -> Counts:
        """The sphere's vertices, from its top end to its right end."""
        return sphere_points(self.radius)

    @lazy
    def covariance(self) -> Reals:
        """The sample covariance of h(x)/√(log radius) and h(y)/√(log radius)."""
        require_memory(16 * len(self.coords) ** 2, "the covariance matrix")
        return np.cov(self.heights, rowvar=False) / math.log(self.radius)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the covariance matrix."""
        require("matplotlib", "plot")
        from gasketry._plots.charts import plot_covariance

        return plot_covariance(self, ax)

    def __repr__(self) -> str:
        return f"<HeightCovariance: radius {self.radius:,}, {len(self.heights):,} runs>"


def _heights(radius: int, mass: int, rng: "np.random.Generator") -> Indices:
    growth = grow_idla(int(rng.poisson(mass)), seed=rng)
    graph = growth.graph
    # The foot of a vertex is the nearest vertex of the sphere, measured along the sphere.
    across = graph.coords[growth.cluster] @ np.array([1, -1])
    feet = sphere_points(radius) @ np.array([1, -1])
    borders = (feet[1:] + feet[:-1]) / 2
    tallest = np.zeros(len(feet), np.int32)
    for side in ("left", "right"):  # a vertex halfway between two feet counts for both
        np.maximum.at(
            tallest, np.searchsorted(borders, across, side), graph._distances[growth.cluster]
        )
    return tallest - np.int32(radius)


def height_covariance(
    radius: int,
    *,
    runs: int = 1000,
    seed: Seed = 1,
    workers: int | None = None,
    executor: Any = None,
    progress: Progress = False,
) -> HeightCovariance:
    """Measure the tentacles of IDLA with a Poisson number of particles, of mean |B(radius)|.

    The height h(x) at a vertex x of the sphere is the largest distance from the origin, less the
    radius, among the occupied vertices whose perpendicular to the sphere falls nearest to x. It is
    negative where the cluster falls short. The other arguments are those of `gasketry.ensemble`.

    >>> height_covariance(8, runs=20).covariance.shape
    (9, 9)
    """
    radius = checks.whole(radius, "radius", 2)
    mass = int(ball_sizes(as_space("gasket"), checks.whole_array([radius], "radius"))[0])
    runs = checked_runs(checks.whole(runs, "runs", 2), 8 * (radius + 1))
    root = seed_sequence(seed)
    batches = run_batches(partial(_heights, radius, mass), range(runs), root, workers, executor)
    with watching(progress, "height covariance"), closing(batches):
        heights = np.concatenate(list(batches))
    return HeightCovariance({"radius": radius, "seed": describe_root(root)}, heights)
