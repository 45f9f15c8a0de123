"""Figures from many random runs. Each docstring is a caption."""

import itertools
import math

import numpy as np

import gasketry as gk
from gasketry._plots.colours import BLUE, GREEN, RED
from gasketry._reproduce.item import Item, Sizes, panels, stack
from gasketry._results import columns_of

_WAVE_EXPONENT = math.log(9 / 5, 3)  # Daerden and Vanderzande, who conjecture 1 more for avalanches


def _fluctuations(model: str, sizes: Sizes) -> Item:
    result = gk.experiments.fluctuations(
        model, radii=range(1, sizes.max_radius + 1), runs=sizes.runs
    )
    figure, (extremes, means) = panels(1, 2, 6, 5)
    result.plot(extremes)
    radii = result.radii[1:]
    scale = np.sqrt(np.log(radii)) if model == "idla" else 1
    for name, colour, width in (("out", RED, 2.0), ("in", BLUE, 0.9)):  # they may coincide
        deviation = np.abs(getattr(result, f"{name}radius")[:, 1:] - radii).mean(axis=0)
        means.plot(radii, deviation / scale, color=colour, linewidth=width, label=f"{name}-radius")
    ylabel = "mean of |radius − $r$|" + r"$\,/\,\sqrt{\log r}$" * (model == "idla")
    means.set(xscale="log", xlabel="$r$", ylabel=ylabel, title="Log-periodic oscillations")
    means.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=2, frameon=False)
    return Item(figure, columns_of(result))


def rotor_fluctuations(sizes: Sizes) -> Item:
    """Rotor-router aggregation from random rotors, at the mass of each ball: extremes and means."""
    return _fluctuations("rotor", sizes)


def idla_fluctuations(sizes: Sizes) -> Item:
    """IDLA at the mass of each ball: extremes and means."""
    return _fluctuations("idla", sizes)


def covariance(sizes: Sizes) -> Item:
    """The covariance of Poissonized IDLA's heights over the sphere of radius ε·2^k."""
    figure, axes = panels(3, 3, 4.3, 3.6)
    tables = {}
    cases = itertools.product(sizes.covariance_levels, ((6, "3/4"), (7, "7/8"), (8, "1")))
    for ax, (k, (eighths, text)) in zip(axes, cases, strict=True):
        result = gk.experiments.height_covariance(eighths * 2**k // 8, runs=sizes.runs)
        result.plot(ax).set_title(rf"$k={k}$, $\epsilon={text}$, $r={result.radius}$")
        tables[result.radius] = columns_of(result)
    return Item(figure, stack("radius", tables))


def height_frequencies(sizes: Sizes) -> Item:
    """How often each height occurs in a uniform recurrent configuration with sinks at the far
    corners. The mean tends to about 2.235."""
    group = gk.SandpileGroup(gk.Gasket(sizes.sample_level))

    def frequencies(rng: np.random.Generator) -> list[float]:
        heights = group.random(seed=rng).heights[1:-2]  # the vertices of degree 4
        return list(np.bincount(heights, minlength=4) / len(heights))

    samples = np.array(gk.ensemble(frequencies, runs=sizes.runs // 5))
    mean, error = samples.mean(axis=0), samples.std(axis=0, ddof=1) / len(samples) ** 0.5
    figure, (ax,) = panels(1, 1, 7, 4.5)
    ax.bar_label(ax.bar(range(4), mean, yerr=error, color=BLUE), fmt="%.4f")
    ax.set(xticks=range(4), xlabel="height", ylabel="frequency")
    ax.set_title(f"Level {sizes.sample_level}: mean height {mean @ range(4):.4f}")
    return Item(figure, {"height": range(4), "frequency": mean, "standard_error": error})


def avalanche_sizes(sizes: Sizes) -> Item:
    """The sizes and areas of stationary avalanches, in bins that grow by factors of √3, beside the
    exponents of Daerden and Vanderzande."""
    record = gk.SandpileGroup(gk.Gasket(sizes.avalanche_level)).avalanches(sizes.avalanches, seed=1)
    edges = np.unique(np.ceil(3 ** np.arange(0, math.log(record.size.max(), 3) + 1, 0.5) - 1e-9))
    middles = np.sqrt(edges[:-1] * (edges[1:] - 1))
    columns = {"from": edges[:-1].astype(int), "below": edges[1:].astype(int)}
    figure, (ax,) = panels(1, 1, 7.5, 5.2)
    for name, label, style in (("size", "size (topplings)", "o"), ("area", "area (vertices)", "s")):
        density = np.histogram(getattr(record, name), edges)[0] / np.diff(edges) / len(record)
        columns[f"{name}_density"] = density
        seen, colour = density > 0, BLUE if name == "size" else RED
        ax.plot(middles[seen], density[seen], style, color=colour, markersize=4, label=label)
    ax.set(xscale="log", yscale="log")
    limits = ax.get_ylim()
    for exponent, anchor, label, style in (
        (_WAVE_EXPONENT, 2, r"slope $-\log_3(9/5)$, for waves", ":"),
        (_WAVE_EXPONENT + 1, -5, r"slope $-\log_3(27/5)$, conjectured for avalanches", "--"),
    ):
        line = columns["size_density"][anchor] * (middles / middles[anchor]) ** -exponent
        ax.plot(middles, line, style, color=GREEN, label=label)
    ax.set(xlabel="size or area", ylabel="probability density", ylim=limits)
    ax.set_title(f"{len(record):,} avalanches on level {sizes.avalanche_level}")
    ax.legend(loc="lower left")
    return Item(figure, columns)
