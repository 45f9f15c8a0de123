"""Figures from many random runs. Each docstring is a caption."""

import itertools
from functools import lru_cache

import numpy as np
from matplotlib.colors import PowerNorm

import gasketry as gk
from gasketry._ensembles.fluctuations import Fluctuations
from gasketry._models.growth import title_of
from gasketry._plots.charts import COVARIANCE, draw_covariance, plot_mean
from gasketry._plots.colours import BLUE, RED
from gasketry._reproduce.item import Item, Sizes, panels, stack
from gasketry._results import columns_of


@lru_cache(maxsize=2)  # two figures use each
def _fluctuations(model: str, sizes: Sizes) -> Fluctuations:
    return gk.experiments.fluctuations(model, radii=range(1, sizes.max_radius + 1), runs=sizes.runs)


def _extremes(model: str, sizes: Sizes) -> Item:
    figure, (ax,) = panels(1, 1, 8, 5.2)
    _fluctuations(model, sizes).plot(ax)
    return Item(figure, columns_of(_fluctuations(model, sizes)))


def rotor_fluctuations(sizes: Sizes) -> Item:
    """Rotor-router aggregation from random rotors, at the mass of each ball. Its radii stay within
    a step or two of the ball's, however large that is."""
    return _extremes("rotor", sizes)


def idla_fluctuations(sizes: Sizes) -> Item:
    """IDLA at the mass of each ball. The out-radius overshoots most at powers of two, where the
    ball has only two exits."""
    return _extremes("idla", sizes)


def mean_fluctuations(sizes: Sizes) -> Item:
    """The mean distance of each radius from the ball's, in a band of two standard errors. On a
    logarithmic axis, the pattern repeats at each doubling."""
    figure, axes = panels(1, 2, 6, 4.6)
    tables = {}
    for model, ax in zip(("idla", "rotor"), axes, strict=True):
        result = _fluctuations(model, sizes)
        radii = result.radii[1:]
        scale = np.sqrt(np.log(radii)) if model == "idla" else 1
        tables[model] = {"radius": radii}
        for name, colour, width in (("out", RED, 2.0), ("in", BLUE, 0.9)):  # they may coincide
            gaps = np.abs(getattr(result, f"{name}radius")[:, 1:] - radii) / scale
            plot_mean(ax, radii, gaps, color=colour, linewidth=width, label=f"{name}-radius")
            tables[model][name] = gaps.mean(axis=0)
            tables[model][f"{name}_error"] = gaps.std(axis=0, ddof=1) / len(gaps) ** 0.5
        ylabel = "mean of |radius − $r$|" + r"$\,/\,\sqrt{\log r}$" * (model == "idla")
        ax.set_xscale("log", base=2)
        ax.set(xlabel="$r$", ylabel=ylabel, title=f"{title_of(model)}, {sizes.runs:,} runs")
        ax.legend()
    return Item(figure, stack("model", tables))


def covariance(sizes: Sizes) -> Item:
    """The covariance of Poissonized IDLA's heights over the sphere of radius ε·2^k, on one colour
    scale. It is largest between nearby vertices and at the sphere's exits. White gaps are holes."""
    figure, axes = panels(3, 3, 3.7, 3.5)
    cases = list(itertools.product(sizes.covariance_levels, ((6, "3/4"), (7, "7/8"), (8, "1"))))
    results = [
        gk.experiments.height_covariance(part * 2**k // 8, runs=sizes.runs)
        for k, (part, _) in cases
    ]
    values = np.concatenate([result.covariance.ravel() for result in results])
    low, high = np.percentile(values, [0, 99.8])  # or the exits would outshine all else
    for ax, result, (k, (_, text)) in zip(axes, results, cases, strict=True):
        image = draw_covariance(
            ax, result.coords[:, 0], result.covariance, PowerNorm(0.5, low, high)
        )
        ax.set_title(rf"$k={k}$, $\epsilon={text}$, $r={result.radius}$")
    figure.colorbar(
        image, ax=axes, label=f"{COVARIANCE}, from {sizes.runs:,} runs", shrink=0.6, extend="max"
    )
    return Item(figure, stack("radius", {result.radius: columns_of(result) for result in results}))
