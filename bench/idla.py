"""IDLA where it has no cells or full squares to jump across: python bench/idla.py [carpet] [graphs]

`carpet` shows how the time grows with the mass. `graphs` gives users' own graphs, on which walkers
start at their first exit, beside the direct method. Each trial has a process of its own.
"""

import sys
from functools import partial

import numpy as np

import gasketry as gk
from tables import duration, ratio, table
from trials import Trial, trial

LIMIT = 120  # seconds
MOST_DIRECT = 2**16  # walkers on the carpet


def grown(mass: int | dict[int, int], space: str | gk.Graph, method: str = "auto") -> Trial:
    return trial(lambda: partial(gk.grow_idla, mass, space=space, seed=1, method=method), LIMIT)


def beside_direct(fast: Trial, direct: Trial | None) -> list[str]:
    if direct is None:
        return [duration(fast.seconds), "", ""]
    return [duration(fast.seconds), duration(direct.seconds), ratio(direct.seconds / fast.seconds)]


def carpet_table() -> str:
    rows = []
    for power in range(12, 21, 2):
        fast = grown(2**power, "carpet")
        direct = grown(2**power, "carpet", "direct") if 2**power <= MOST_DIRECT else None
        rows.append([f"2^{power}", *beside_direct(fast, direct), duration(fast.wait)])
    head = ["Walkers", "Time", "Direct", "Speed-up", "Longest wait for Ctrl-C"]
    return table("IDLA on the carpet", head, rows)


def grid_by_edges(*shape: int) -> tuple[gk.Graph, int]:
    """A grid that gasketry does not know to be one, and its middle."""
    index = np.arange(np.prod(shape)).reshape(shape)
    lines = (np.moveaxis(index, axis, 0) for axis in range(len(shape)))
    edges = [np.stack([line[:-1].ravel(), line[1:].ravel()], axis=1) for line in lines]
    return gk.Graph.from_edges(np.concatenate(edges)), int(index[tuple(n // 2 for n in shape)])


def graphs_table() -> str:
    rows = []
    for shape, power in [((400, 400), 16), ((800, 800), 18), ((8, 3000), 13), ((60, 60, 60), 17)]:
        graph, middle = grid_by_edges(*shape)
        fast, direct = (grown({middle: 2**power}, graph, method) for method in ("auto", "direct"))
        rows.append([" × ".join(map(str, shape)), f"2^{power}", *beside_direct(fast, direct)])
    head = ["Grid", "Walkers", "Time", "Direct", "Speed-up"]
    return table("IDLA on grids that are given by their edges", head, rows)


TABLES = {"carpet": carpet_table, "graphs": graphs_table}

if __name__ == "__main__":
    for name in sys.argv[1:] or TABLES:
        print(TABLES[name]())
