"""The figure on avalanches and their waves. The docstring of `avalanche_sizes` is its caption."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import gasketry as gk
from gasketry._core.types import Reals
from gasketry._plots.charts import bin_middles, size_density
from gasketry._plots.colours import BLUE, GREEN, RED
from gasketry._reproduce.item import Item, Sizes, panels, stack
from gasketry._reproduce.wave_sizes import waves_by_size
from gasketry._util.progress import stage

# Daerden and Vanderzande derive the first, and conjecture the second.
_WAVE_EXPONENT = math.log(9 / 5, 3)
_SIZE_EXPONENT = 1 + _WAVE_EXPONENT
_FEWEST = 50  # avalanches in a bin, for its exponent to be given


def _local_exponents(totals: Reals, is_known: Any) -> Reals:
    """The τ for which a density s^−τ would give each bin's total from that of the bin before."""
    totals = np.where(is_known, totals, np.nan)
    return np.append(np.nan, 1 - np.log(totals[1:] / totals[:-1]) / np.log(3))


def _measure(level: int, count: int) -> dict[str, Any]:
    """The bins grow by factors of 3, which averages out the gasket's log-periodic ripples."""
    graph = gk.Gasket(level)
    record = gk.SandpileGroup(graph).avalanches(count, seed=level)
    largest = max(record.size.max(), graph.num_vertices)
    edges = (3 ** np.arange(int(math.log(largest + 0.5, 3)) + 2)).astype(np.float64)
    columns: dict[str, Any] = {
        "from": edges[:-1].astype(np.int64),
        "below": edges[1:].astype(np.int64),
    }
    for name in ("size", "area", "waves"):
        columns[f"{name}_density"] = size_density(getattr(record, name), edges)[0]
    avalanches = np.histogram(record.size, edges)[0].astype(np.float64)
    columns["size_exponent"] = _local_exponents(avalanches, avalanches >= _FEWEST)

    by_size = waves_by_size(level)
    waves = np.histogram(np.arange(len(by_size)), edges, weights=by_size / by_size.sum())[0]
    columns["wave_size_density"] = waves / np.diff(edges)
    columns["wave_size_exponent"] = _local_exponents(waves, edges[1:] <= len(by_size))
    return columns


def _draw(axes: list[Axes], table: dict[str, Any], name: str, **style: Any) -> None:
    """One level's density of the column `name`, and below it the local exponents."""
    middles = bin_middles(np.append(table["from"], table["below"][-1]).astype(np.float64))
    density = table[f"{name}_density"]
    axes[0].plot(middles[density > 0], density[density > 0], "o-", ms=4, lw=0.8, **style)
    axes[1].plot(table["from"], table[f"{name}_exponent"], "o-", ms=4, lw=0.8, **style)


def avalanche_sizes(sizes: Sizes) -> Item:
    """Stationary avalanches on three levels, and the waves that they consist of. The waves' law is
    counted, and the avalanches' is sampled. Below each is its slope, from one bin to the next.
    Small waves have the exponent of Daerden and Vanderzande. Avalanches do not show the one that
    they conjecture."""
    levels = [sizes.level - 5, sizes.level - 3, sizes.level - 1]
    shares = [0.0, 0.05, 0.25, 1.0]  # of the time
    tables = {}
    for k, level in enumerate(levels):
        with stage(shares[k], shares[k + 1]):
            tables[level] = _measure(level, sizes.avalanches)

    figure, axes = panels(2, 2, 5.6, 3.7)
    for pair, name, exponent, label in (
        (axes[0::2], "wave_size", _WAVE_EXPONENT, r"$\log_3(9/5)$, derived"),
        (axes[1::2], "size", _SIZE_EXPONENT, r"$1 + \log_3(9/5)$, conjectured"),
    ):
        for (level, table), colour in zip(tables.items(), (GREEN, BLUE, RED), strict=True):
            _draw(pair, table, name, color=colour, label=f"level {level}")
        pair[0].set(xscale="log", yscale="log", ylabel="probability of each size")
        pair[0].legend()
        line = pair[1].axhline(exponent, color="0.3", linestyle="--", label=label)
        pair[1].set(xscale="log", xlim=pair[0].get_xlim())
        pair[1].set(xlabel="size (topplings)", ylabel="local exponent", ylim=(0, 2.2))
        pair[1].legend(handles=[line], loc="upper left")
    axes[0].set_title("Waves, counted")
    axes[1].set_title(f"{sizes.avalanches:,} avalanches on each level")
    return Item(figure, stack("level", tables))
