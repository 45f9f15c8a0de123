"""The sandpile engine on each fractal: python bench/waves.py [random] [families]"""

import sys
from functools import partial
from statistics import median

import numpy as np

import gasketry as gk
from draws import FRACTALS, level_near
from families import FAMILIES, draw
from gasketry._core.context import count_visits
from tables import duration, ratio, table
from trials import trial

USERS_RULES = {  # the extra edge keeps each from matching a built-in kernel
    "a user's rule, 3 corners": gk.Fractal(["axy", "xbz", "yzc"], corners="abc", edges=["xy"]),
    "a user's rule, 4 corners": gk.Fractal(
        ["apqr", "pbst", "qscu", "rtud"], corners="abcd", edges=["pu"]
    ),
}
LEVELS = {  # those nearest to 500,000 vertices
    **{space: level_near(space, 500_000) for space in FRACTALS if space != "simplex4"},
    "a user's rule, 3 corners": 12,
    "a user's rule, 4 corners": 9,
}


def random_pile(graph: gk.Graph, seed: int) -> gk.Sandpile:
    """Heights that are uniform below twice the degree."""
    heights = np.random.default_rng(seed).integers(2 * graph.degrees)
    return gk.Sandpile(graph, heights * gk.Sandpile(graph, 1).heights)


def random_table() -> str:
    rows, gaskets = [], None
    for space, level in LEVELS.items():
        graph = FRACTALS[space](level) if space in FRACTALS else USERS_RULES[space].graph(level)
        piles, size = [random_pile(graph, seed) for seed in range(11, 16)], graph.num_vertices
        trials = [trial(lambda pile=pile: pile.stabilize, 30) for pile in piles]
        middle = sorted(range(5), key=lambda k: trials[k].seconds)[2]
        each = trials[middle].seconds / size
        gaskets = gaskets or each
        visits = count_visits(piles[middle].stabilize) / size if np.isfinite(each) else np.nan
        row = [space, f"{size:,}", duration(trials[middle].seconds), f"{each / gaskets:.2f}×"]
        rows.append([*row, f"{visits:.0f}", f"{trials[middle].peak / size:.0f}"])
    head = ["Space", "Vertices", "Time", "A vertex, against the gasket", "Visits a vertex"]
    return table("Random piles: the median of five seeds", [*head, "Bytes a vertex"], rows)


def family_times(space: str, level: int, seeds: range) -> dict[str, float]:
    """The slowest seed of each family."""

    def seconds(name: str, seed: int) -> float:
        return trial(lambda: partial(draw(name, level, seed, space), "auto"), 10).seconds

    return {name: max(seconds(name, seed) for seed in seeds) for name in FAMILIES}


def families_table() -> str:
    rows = []
    for space, make in FRACTALS.items():
        small, large = (level_near(space, vertices) for vertices in (1000, 40_000))
        on_small = family_times(space, small, range(20, 22))
        on_large = family_times(space, large, range(20, 21))
        slowest = max(on_large, key=on_large.__getitem__)
        rows.append(
            [
                space,
                f"{make(small).num_vertices:,}: {duration(max(on_small.values()))}",
                f"{make(large).num_vertices:,}: {duration(median(on_large.values()))}",
                f"{slowest}: {duration(on_large[slowest])}",
                ratio(on_large[slowest] / median(on_large.values())),
            ]
        )
    head = [
        "Space",
        "Vertices: slowest",
        "Vertices: median",
        "Slowest of those",
        "Against the median",
    ]
    return table("All families on each fractal", head, rows)


if __name__ == "__main__":
    tables = {"random": random_table, "families": families_table}
    for name in sys.argv[1:] or tables:
        print(tables[name](), flush=True)
