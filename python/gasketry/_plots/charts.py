"""Charts of the experiments' results."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.image import AxesImage

from gasketry._core.types import Counts, Indices, Reals
from gasketry._plots.colours import BLUE, GREEN, ORANGE, RED
from gasketry._plots.figures import axes_or_new
from gasketry._plots.style import PLAIN, Style

COVARIANCE = r"Cov$(h(x), h(y))\,/\,\log r$"
_AVALANCHE_CURVES = (  # the array, its label, its marker and its colour
    ("size", "size ({})", "o", BLUE),
    ("area", "area (vertices)", "s", RED),
    ("waves", "number of waves", "^", GREEN),
    ("duration", "duration (steps)", "d", ORANGE),
)


def plot_mean(ax: Axes, x: Any, samples: Any, **style: Any) -> None:
    """The mean of each column, in a band of two standard errors."""
    mean = samples.mean(axis=0)
    error = 2 * samples.std(axis=0) / max(len(samples) - 1, 1) ** 0.5
    ax.fill_between(x, mean - error, mean + error, color=style["color"], alpha=0.25, lw=0)
    ax.plot(x, mean, **style)


def plot_fluctuations(
    radii: Counts,
    inner: Indices,
    outer: Indices,
    subject: str,
    ax: Axes | None,
    style: Style = PLAIN,
) -> Axes:
    ax = axes_or_new(ax)
    order = np.argsort(radii)
    radii = radii[order]
    marker = "o" if len(radii) < 40 else ""
    outer_colour, inner_colour = style.series((RED, BLUE))
    for name, values, extreme, word, colour in (
        ("out-radius", outer, np.max, "largest", outer_colour),
        ("in-radius", inner, np.min, "smallest", inner_colour),
    ):
        excess = values[:, order] - radii
        ax.plot(radii, extreme(excess, axis=0), ".", ms=3, color=colour, label=f"{word} {name}")
        plot_mean(ax, radii, excess, marker=marker, lw=1.2, color=colour, label=f"mean {name}")
    ax.axhline(0, color="0.6", linewidth=0.6)
    ax.set(xlabel="radius $r$ of the ball with the same mass", ylabel="radius − $r$")
    style.finish_chart(ax, f"{subject}\n{len(inner):,} runs; bands are two standard errors")
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=2, frameon=False)
    return ax


def draw_covariance(ax: Axes, places: Counts, covariance: Reals, norm: PowerNorm) -> AxesImage:
    """Vertices are placed by their coordinate i, so the sphere's gaps show."""
    grid = np.full((int(places[-1]) + 1,) * 2, np.nan)
    grid[np.ix_(places, places)] = covariance
    ax.set(xlabel="coordinate $i$ of $x$", ylabel="coordinate $i$ of $y$")
    ax.locator_params(integer=True)
    return ax.imshow(grid, origin="lower", cmap="viridis", norm=norm, interpolation="nearest")


def plot_covariance(
    places: Counts, covariance: Reals, runs: int, ax: Axes | None, style: Style = PLAIN
) -> Axes:
    ax, radius = axes_or_new(ax), int(places[-1])
    norm = PowerNorm(0.5, style.vmin, style.vmax)  # or the cut points would outshine all else
    image = draw_covariance(ax, places, covariance, norm)
    image.set_cmap(style.colour_map("viridis"))
    ax.figure.colorbar(image, ax=ax, label=COVARIANCE, shrink=0.8)
    details = f"heights over the sphere of radius {radius:,}, {runs:,} runs"
    style.title_chart(ax, f"IDLA on the Sierpinski gasket\n{details}")
    return ax


def size_density(sizes: Counts, edges: Reals) -> tuple[Reals, Reals]:
    """The probability of each whole number in these bins, and its standard error."""
    counts, scale = np.histogram(sizes, edges)[0], np.diff(edges) * max(len(sizes), 1)
    return counts / scale, counts**0.5 / scale


def size_bins(largest: int) -> Reals:
    """Edges that grow by factors of √3."""
    return np.unique(np.ceil(3 ** np.arange(0, np.log(largest + 1) / np.log(3) + 1, 0.5) - 1e-9))


def bin_middles(edges: Reals) -> Reals:
    """The geometric mean of the least and the largest whole number in each bin."""
    middles: Reals = np.sqrt(edges[:-1] * (edges[1:] - 1))
    return middles


def plot_density(ax: Axes, values: Counts, edges: Reals, marker: str, **style: Any) -> None:
    """A point for each bin that is not empty, with a bar of one standard error."""
    density, error = size_density(values, edges)
    seen = density > 0
    bars = 0.999 * error[seen]  # so that a bin with one entry stays on a logarithmic axis
    ax.errorbar(bin_middles(edges)[seen], density[seen], bars, fmt=marker, ms=4, lw=0.8, **style)


def plot_avalanches(
    record: Mapping[str, Counts], ax: Axes | None, style: Style = PLAIN, unit: str = "topplings"
) -> Axes:
    """`unit` is what the sizes count. A duration may exceed its size, where steps can be idle."""
    largest = max(
        int(record[name].max(initial=1)) for name in ("size", "duration") if name in record
    )
    ax, edges = axes_or_new(ax), size_bins(largest)
    curves = [curve for curve in _AVALANCHE_CURVES if curve[0] in record]
    colours = style.series([default for *_, default in curves])
    for (name, label, marker, _), colour in zip(curves, colours, strict=True):
        plot_density(ax, record[name], edges, marker, color=colour, label=label.format(unit))
    if record["size"].any():
        floor = 0.2 / len(record["size"]) / float(np.diff(edges).max())
        ax.set(xscale="log", yscale="log", ylim=(floor, 1))
    last = ", number of waves or duration" if "duration" in record else " or number of waves"
    ax.set(xlabel=f"size, area{last}", ylabel="probability")
    style.finish_chart(ax, f"{len(record['size']):,} avalanches")
    ax.legend(loc="lower left")
    return ax
