"""Charts of the experiments' results."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm

from gasketry._core.types import Counts, Indices, Reals
from gasketry._plots.figures import BLUE, RED, axes_or_new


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
        ax.plot(
            radii, excess.mean(axis=0), marker=marker, lw=1.2, color=colour, label=f"mean {name}"
        )
    ax.axhline(0, color="0.6", linewidth=0.6)
    ax.set(xlabel="radius $r$ of the ball with the same mass", ylabel="radius − $r$")
    ax.set_title(f"{model}, {len(inner):,} runs")
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=2, frameon=False)
    return ax


def plot_covariance(places: Counts, covariance: Reals, runs: int, ax: Axes | None) -> Axes:
    """Vertices are placed by their coordinate i, so the sphere's gaps show."""
    ax = axes_or_new(ax)
    radius = int(places[-1])
    grid = np.full((radius + 1, radius + 1), np.nan)
    grid[np.ix_(places, places)] = covariance
    norm = PowerNorm(0.5)  # or the cut points would outshine all else
    image = ax.imshow(grid, origin="lower", cmap="viridis", norm=norm)
    ax.figure.colorbar(image, ax=ax, label=r"Cov$(h(x), h(y))\,/\,\log r$", shrink=0.8)
    ax.set(xlabel="coordinate $i$ of $x$", ylabel="coordinate $i$ of $y$")
    ax.set_title(f"IDLA heights over $S({radius})$, {runs:,} runs")
    return ax
