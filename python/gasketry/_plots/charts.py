"""Charts of the experiments' results."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm

from gasketry._ensembles.covariance import HeightCovariance
from gasketry._ensembles.fluctuations import Fluctuations
from gasketry._plots.fields import TITLES
from gasketry._plots.figures import BLUE, RED, axes_or_new


def plot_fluctuations(result: Fluctuations, ax: Axes | None) -> Axes:
    ax = axes_or_new(ax)
    order = np.argsort(result.radii)
    radii = result.radii[order]
    marker = "o" if len(radii) < 40 else ""
    for name, values, extreme, word, colour in (
        ("out-radius", result.outradius, np.max, "largest", RED),
        ("in-radius", result.inradius, np.min, "smallest", BLUE),
    ):
        excess = values[:, order] - radii
        ax.plot(radii, extreme(excess, axis=0), ".", ms=3, color=colour, label=f"{word} {name}")
        ax.plot(
            radii, excess.mean(axis=0), marker=marker, lw=1.2, color=colour, label=f"mean {name}"
        )
    ax.axhline(0, color="0.6", linewidth=0.6)
    ax.set(xlabel="radius $r$ of the ball with the same mass", ylabel="radius − $r$")
    ax.set_title(f"{TITLES[result.parameters['model']]}, {len(result.inradius):,} runs")
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=2, frameon=False)
    return ax


def plot_covariance(result: HeightCovariance, ax: Axes | None) -> Axes:
    """Vertices are placed by their coordinate i, so the sphere's gaps show."""
    ax = axes_or_new(ax)
    places = result.coords[:, 0]
    grid = np.full((result.radius + 1, result.radius + 1), np.nan)
    grid[np.ix_(places, places)] = result.covariance
    norm = PowerNorm(0.5)  # or the cut points would outshine all else
    image = ax.imshow(grid, origin="lower", cmap="viridis", norm=norm)
    ax.figure.colorbar(image, ax=ax, label=r"Cov$(h(x), h(y))\,/\,\log r$", shrink=0.8)
    ax.set(xlabel="coordinate $i$ of $x$", ylabel="coordinate $i$ of $y$")
    ax.set_title(f"IDLA heights over $S({result.radius})$, {len(result.heights):,} runs")
    return ax
