"""Positions for a graph that has none.

Brandes and Pich's pivot multidimensional scaling gives a first layout of a graph of any size. A
small graph's is improved by Kamada and Kawai's method, if NetworkX and SciPy are installed. Then
vertices that are too close for a drawing are pushed apart.
"""

import numpy as np

from gasketry._core.types import Adjacency, Reals
from gasketry._geometry.geometry import distances_from, edge_sources
from gasketry._util.extras import is_installed

_PIVOTS = 24
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)
_MOST_IMPROVED = 200  # vertices; each step of the last two stages looks at all pairs of them
_MOST_ON_A_CIRCLE = 10  # so few start on a circle, which brings out their symmetries
_PUSHES = 200


def _distances(adjacency: Adjacency, start: int) -> Reals:
    """Other components count as lying just beyond the farthest vertex of this one."""
    distances = distances_from(adjacency, start)
    return np.where(distances < 0, distances.max() + 2.0, distances)


def _separate(positions: Reals) -> Reals:
    """Spread the vertices that fell on one point, such as the leaves of a star, around it."""
    spacing = max(float(np.ptp(positions, axis=0).max()), 1.0) / len(positions) ** 0.5
    _, spot, crowd = np.unique(
        np.round(8 * positions / spacing) @ [1, 1j], return_inverse=True, return_counts=True
    )
    rank = np.empty(len(spot))
    rank[np.argsort(spot, kind="stable")] = np.arange(len(spot))
    rank -= (np.cumsum(crowd) - crowd)[spot]
    shift = 0.4 * spacing * np.sqrt(rank) * np.exp(1j * _GOLDEN_ANGLE * rank)
    positions += np.stack([shift.real, shift.imag], axis=1)
    return positions


def _by_pivots(adjacency: Adjacency) -> Reals:
    size = len(adjacency.offsets) - 1
    squares = np.empty((min(_PIVOTS, size), size))
    nearest = np.full(size, np.inf)
    for row in squares:  # each pivot is as far as can be from the earlier ones
        row[:] = _distances(adjacency, int(nearest.argmax())) ** 2
        nearest = np.minimum(nearest, row)
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    strengths, axes = np.linalg.eigh(squares @ squares.T)
    positions = np.zeros((size, 2))
    for k in range(min(2, size)):
        positions[:, k] = axes[:, -1 - k] @ squares / max(strengths[-1 - k], 1.0) ** 0.25
    return _separate(positions)


def _by_springs(adjacency: Adjacency, positions: Reals) -> Reals:
    """Kamada and Kawai's layout, in which distances on the page follow those in the graph."""
    import networkx

    size = len(positions)
    distances = np.array([_distances(adjacency, v) for v in range(size)])
    distances = np.maximum(distances, distances.T)
    found = networkx.kamada_kawai_layout(
        networkx.empty_graph(size),
        dist={v: dict(enumerate(row)) for v, row in enumerate(distances.tolist())},
        pos=None if size <= _MOST_ON_A_CIRCLE else dict(enumerate(positions)),
    )
    positions = np.array([found[v] for v in range(size)])
    # The widest direction is laid along the page.
    _, axes = np.linalg.eigh(positions.T @ positions)
    turned: Reals = positions @ axes[:, ::-1]
    return turned


def _pushed_apart(adjacency: Adjacency, positions: Reals) -> Reals:
    """In units of a typical edge, with room around each vertex for its disc."""
    points = positions @ np.array([1, 1j])
    lengths = np.abs(points[edge_sources(adjacency)] - points[adjacency.targets])
    if lengths.any():
        points /= np.median(lengths[lengths > 0])
    width = max(np.ptp(points.real), np.ptp(points.imag))
    gap = min(0.8, 0.75 * width / len(points) ** 0.5)  # what an even spread would leave, about
    for _ in range(_PUSHES):
        steps = points[:, None] - points
        distances = np.abs(steps)
        np.fill_diagonal(distances, np.inf)
        if distances.min() >= 0.95 * gap:
            break
        overlaps = np.maximum(gap - distances, 0)
        points += 0.4 * (overlaps * steps / np.maximum(distances, 1e-12)).sum(axis=1)
    return np.stack([points.real, points.imag], axis=1)


def lay_out(adjacency: Adjacency) -> Reals:
    positions = _by_pivots(adjacency)
    if not 2 < len(positions) <= _MOST_IMPROVED:
        return positions
    if is_installed("networkx") and is_installed("scipy"):
        positions = _by_springs(adjacency, positions)
    return _pushed_apart(adjacency, _separate(positions))
