"""The covariance of the heights of a Poissonized IDLA cluster over a sphere."""

from __future__ import annotations

import math
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from gasketry._core.types import Counts, Indices, Reals
from gasketry._ensembles.experiment import Experiment
from gasketry._ensembles.runner import checked_runs, run_batches
from gasketry._files.archive import Archive, consistent
from gasketry._geometry.geometry import distances_from
from gasketry._geometry.spaces import named_space
from gasketry._models.growth import Growth
from gasketry._models.idla import grow_idla
from gasketry._plots.style import read_chart_style
from gasketry._util import checks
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


class HeightCovariance(Experiment, tag="height covariance"):
    """The height h(x) of the cluster over each vertex x of the sphere S(radius), in each run."""

    heights: Indices  #: of shape (runs, len(coords))

    _kind, _arrays = "height-covariance", ("heights",)

    @property
    def radius(self) -> int:
        """The radius of the sphere."""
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

    def plot(
        self,
        ax: Axes | None = None,
        *,
        cmap: Any = None,
        vmin: float | None = None,
        vmax: float | None = None,
        title: str | None = None,
        average: bool | None = None,
    ) -> Axes:
        """Draw the covariance matrix.

        Parameters
        ----------
        cmap
            A Matplotlib colour map or its name, or a list of colours.
        vmin, vmax
            The covariances at the two ends of the colour scale.
        title
            Replaces the title.
        average
            Only None or False, since the chart shows no means over vertices.
        """
        style = read_chart_style(cmap, vmin, vmax, title, average)
        from gasketry._plots.charts import plot_covariance

        return plot_covariance(self.coords[:, 0], self.covariance, len(self.heights), ax, style)

    def __repr__(self) -> str:
        return f"<HeightCovariance: radius {self.radius:,}, {len(self.heights):,} runs>"

    def _summary(self) -> dict[str, Any]:
        return {**self.parameters, "runs": len(self.heights), "sphere": len(self.coords)}

    def _columns(self) -> dict[str, Any]:
        x, y = self.coords[np.indices(self.covariance.shape).reshape(2, -1)]
        points = {"x_i": x[:, 0], "x_j": x[:, 1], "y_i": y[:, 0], "y_j": y[:, 1]}
        return points | {"covariance": self.covariance.ravel()}

    @classmethod
    def _read(cls, archive: Archive) -> HeightCovariance:
        parameters = dict(archive.header["parameters"])
        sphere = sphere_points(checks.whole(parameters["radius"], "its radius", 2, 2**20))
        heights = archive.array("heights", np.int32, None, len(sphere))
        consistent(len(heights) >= 2, "it has fewer than two runs")
        return cls(parameters, heights=heights)


def sphere_heights(growth: Growth, radius: int) -> Indices:
    """h(x) for each x of the sphere, as `height_covariance` defines it."""
    graph = named_space("gasket").piece_around_ball(max(radius, growth.outradius))
    (offsets, targets), distances = graph.adjacency, graph.distances
    occupied = np.flatnonzero(growth.cluster)
    sphere = graph.indices(sphere_points(radius))
    if len(occupied) == 0:
        return np.full(len(sphere), -1 - radius, np.int32)
    farthest = np.zeros_like(distances)  # of the occupied vertices straight beyond each vertex
    farthest[occupied] = distances[occupied]
    shell = np.flatnonzero((distances >= radius) & (distances < growth.outradius))
    for r in reversed(range(radius, growth.outradius)):
        layer = shell[distances[shell] == r]
        neighbors = targets[offsets[layer, None] + np.arange(4)]
        beyond = np.where(distances[neighbors] > r, farthest[neighbors], 0).max(axis=1)
        farthest[layer] = np.maximum(farthest[layer], beyond)
    gaps = distances_from(graph.adjacency, occupied)[sphere]
    return np.where(gaps > 0, -gaps, farthest[sphere] - radius).astype(np.int32)


def _run(radius: int, mass: int, rng: np.random.Generator) -> Indices:
    return sphere_heights(grow_idla(int(rng.poisson(mass)), seed=rng), radius)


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

    At an occupied vertex x of the sphere, the height h(x) is how far the cluster reaches past x:
    the largest d(x, y) over the occupied y to which a shortest path from the origin leads through
    x. At an empty x it is minus the distance to the cluster. The other arguments are those of
    `gasketry.ensemble`.

    >>> height_covariance(8, runs=20).covariance.shape
    (9, 9)
    """
    radius = checks.whole(radius, "radius", 2)
    mass = int(named_space("gasket").ball_sizes(checks.whole_array([radius], "radius"))[0])
    runs = checked_runs(checks.whole(runs, "runs", 2), 8 * (radius + 1))
    root = seed_sequence(seed)
    batches = run_batches(partial(_run, radius, mass), range(runs), root, workers, executor)
    with watching(progress, "height covariance"), closing(batches):
        heights = np.concatenate(list(batches))
    return HeightCovariance({"radius": radius, "seed": describe_root(root)}, heights=heights)
