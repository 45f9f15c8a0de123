"""Charts of the experiments' results."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.image import AxesImage

from gasketry._core.types import Counts, Indices, Reals
from gasketry._plots.colours import BLUE, GREEN, RED
from gasketry._plots.figures import axes_or_new

COVARIANCE = r"Cov$(h(x), h(y))\,/\,\log r$"


def plot_mean(ax: Axes, x: Any, samples: Any, **style: Any) -> None:
    """The mean of each column, in a band of two standard errors."""
    mean = samples.mean(axis=0)
    error = 2 * samples.std(axis=0) / max(len(samples) - 1, 1) ** 0.5
    ax.fill_between(x, mean - error, mean + error, color=style["color"], alpha=0.25, lw=0)
    ax.plot(x, mean, **style)


def plot_fluctuations(
    radii: Counts, inner: Indices, outer: Indices, model: str, ax: Axes | None
) -> Axes:
    ax = axes_or_new(ax)
    order = np.argsort(radii)
    radii = radii[order]
    marker = "o" if len(radii) < 40 else ""
    for name, values, extreme, word, colour in (
        ("out-radius", outer, np.max, "largest", RED),
        ("in-radius", inner, np.min, "smallest", BLUE),
    ):
        excess = values[:, order] - radii
        ax.plot(radii, extreme(excess, axis=0), ".", ms=3, color=colour, label=f"{word} {name}")
        plot_mean(ax, radii, excess, marker=marker, lw=1.2, color=colour, label=f"mean {name}")
    ax.axhline(0, color="0.6", linewidth=0.6)
    ax.set(xlabel="radius $r$ of the ball with the same mass", ylabel="radius − $r$")
    ax.set_title(f"{model}, {len(inner):,} runs; bands are two standard errors")
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=2, frameon=False)
    return ax


def draw_covariance(ax: Axes, places: Counts, covariance: Reals, norm: PowerNorm) -> AxesImage:
    """Vertices are placed by their coordinate i, so the sphere's gaps show."""
    grid = np.full((int(places[-1]) + 1,) * 2, np.nan)
    grid[np.ix_(places, places)] = covariance
    ax.set(xlabel="coordinate $i$ of $x$", ylabel="coordinate $i$ of $y$")
    return ax.imshow(grid, origin="lower", cmap="viridis", norm=norm, interpolation="nearest")


def plot_covariance(places: Counts, covariance: Reals, runs: int, ax: Axes | None) -> Axes:
    ax, radius = axes_or_new(ax), int(places[-1])
    norm = PowerNorm(0.5)  # or the cut points would outshine all else
    ax.figure.colorbar(
        draw_covariance(ax, places, covariance, norm), ax=ax, label=COVARIANCE, shrink=0.8
    )
    ax.set_title(f"IDLA heights over $S({radius})$, {runs:,} runs")
    return ax


def size_density(sizes: Counts, edges: Reals) -> tuple[Reals, Reals]:
    """The probability of each whole number in these bins, and its standard error."""
    counts, scale = np.histogram(sizes, edges)[0], np.diff(edges) * max(len(sizes), 1)
    return counts / scale, counts**0.5 / scale


def size_bins(largest: int) -> Reals:
    """Edges that grow by factors of √3."""
    return np.unique(np.ceil(3 ** np.arange(0, np.log(largest + 1) / np.log(3) + 1, 0.5) - 1e-9))


def plot_avalanches(record: Mapping[str, Counts], ax: Axes | None) -> Axes:
    ax, edges = axes_or_new(ax), size_bins(int(record["size"].max(initial=1)))
    middles = np.sqrt(edges[:-1] * (edges[1:] - 1))
    for name, label, style, colour in (
        ("size", "size (topplings)", "o", BLUE),
        ("area", "area (vertices)", "s", RED),
        ("waves", "number of waves", "^", GREEN),
    ):
        density, error = size_density(record[name], edges)
        seen = density > 0
        ax.errorbar(
            middles[seen],
            density[seen],
            0.999 * error[seen],
            fmt=style,
            color=colour,
            ms=4,
            lw=0.8,
            label=label,
        )
    if record["size"].any():
        floor = 0.2 / len(record["size"]) / float(np.diff(edges).max())
        ax.set(xscale="log", yscale="log", ylim=(floor, 1))
    ax.set(xlabel="size, area or number of waves", ylabel="probability")
    ax.set_title(f"{len(record['size']):,} avalanches")
    ax.legend(loc="lower left")
    return ax
