"""Positions for a graph that has none, by Brandes and Pich's pivot multidimensional scaling."""

import numpy as np

from gasketry._core.types import Adjacency, Reals
from gasketry._geometry.geometry import distances_from

_PIVOTS = 24
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)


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


def lay_out(adjacency: Adjacency) -> Reals:
    size = len(adjacency.offsets) - 1
    squares = np.empty((min(_PIVOTS, size), size))
    nearest = np.full(size, np.inf)
    for row in squares:  # each pivot is as far as can be from the earlier ones
        distances = distances_from(adjacency, nearest.argmax())
        row[:] = np.where(distances < 0, distances.max() + 2.0, distances) ** 2
        nearest = np.minimum(nearest, row)
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    strengths, axes = np.linalg.eigh(squares @ squares.T)
    positions = np.zeros((size, 2))
    for k in range(min(2, size)):
        positions[:, k] = axes[:, -1 - k] @ squares / max(strengths[-1 - k], 1.0) ** 0.25
    return _separate(positions)
