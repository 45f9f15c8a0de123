"""What users would otherwise run: SageMath's Sandpile, and a vectorized sweep."""

from collections.abc import Callable
from typing import Any

import numpy as np

import gasketry as gk


def sage(pile: gk.Sandpile) -> Callable[[], Any]:
    """Only the stabilization is timed. Sage takes one sink, so the two far corners are merged."""
    import passagemath_graphs  # noqa: F401
    from sage.sandpiles.sandpile import Sandpile, SandpileConfig

    sink = pile.graph.num_vertices - 2
    edges: dict[int, dict[int, int]] = {v: {} for v in range(sink + 1)}
    for a, b in np.minimum(pile.graph.edges, sink).tolist():
        edges[a][b] = edges[b][a] = edges[a].get(b, 0) + 1
    graph = Sandpile(edges, sink)

    def stabilize() -> Any:
        stable = SandpileConfig(graph, dict(enumerate(pile.heights[:sink].tolist()))).stabilize()
        return np.array([int(stable[v]) for v in range(sink)] + [0, 0])

    return stabilize


def sparse_sweep(pile: gk.Sandpile) -> Callable[[], Any]:
    """Topple all unstable vertices at once, by a product with SciPy's adjacency matrix."""
    matrix, degrees = pile.graph.to_scipy(), pile.graph.degrees

    def stabilize() -> Any:
        heights = pile.heights.copy()
        while (times := heights // degrees).any():
            heights += matrix @ times - times * degrees
            heights[-2:] = 0
        return heights

    return stabilize


def square_sweep(mass: int, radius: int) -> Any:
    """The same on a box of the square lattice that is just large enough, by slices."""
    grid = np.zeros((2 * radius + 1, 2 * radius + 1), np.int32)
    grid[radius, radius] = mass
    while (times := grid >> 2).any():
        grid &= 3
        grid[1:] += times[:-1]
        grid[:-1] += times[1:]
        grid[:, 1:] += times[:, :-1]
        grid[:, :-1] += times[:, 1:]
    return grid
