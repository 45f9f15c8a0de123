"""From the indices of many vertices to their names and places, building as little as possible."""

from collections.abc import Hashable

import numpy as np

from gasketry._core import forest
from gasketry._core.errors import MissingFieldError
from gasketry._core.types import Counts, Reals
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.points import as_names
from gasketry._util import checks
from gasketry._util.limits import require_memory
from gasketry._util.progress import report

_BATCH = 1 << 16  # vertices, between two chances for Ctrl-C
_FEW = 1 / 100  # naming up to this share of the vertices one by one beats naming them all


def read_indices(graph: Geometry, indices: object, name: str, least: int = 0) -> Counts:
    """A user's list of vertex indices, as a fresh array."""
    array = checks.whole_array(indices, name, least)
    if array.ndim != 1:
        raise ValueError(f"{name} must be a flat list of indices, not of shape {array.shape}")
    if len(array) and array.max() >= graph.size:
        raise ValueError(
            f"{name} must hold indices below {graph.size:,}, the number of vertices of {graph}, "
            f"not {array.max():,}"
        )
    return array


def _coords_of(graph: Geometry, indices: Counts) -> Counts:
    """MissingFieldError if the graph has no coordinates."""
    if not isinstance(graph, GasketGeometry):
        return graph.coords[indices]
    points = np.empty((len(indices), 2), np.int64)
    for first in range(0, len(indices), _BATCH):
        part = slice(first, first + _BATCH)
        forest.gasket_points(graph.shape, indices[part], points[part])
    return points


def positions_of(graph: Geometry, indices: Counts) -> Reals:
    """The points at which these vertices are drawn."""
    if isinstance(graph, GasketGeometry):
        return np.asarray(_coords_of(graph, indices) @ np.array(graph.basis), np.float64)
    return graph.positions[indices]


def names_of(graph: Geometry, indices: Counts) -> list[Hashable]:
    require_memory(140 * len(indices), f"a list of {len(indices):,} names")
    if len(indices) <= _FEW * graph.size and not isinstance(graph, GasketGeometry):
        return [graph.name(v) for v in indices.tolist()]
    names: list[Hashable] = []
    for first in range(0, len(indices), _BATCH):
        part = indices[first : first + _BATCH]
        try:
            names += as_names(_coords_of(graph, part))
        except MissingFieldError:
            names += map(graph.labels.__getitem__, part.tolist())
        report(first / len(indices))
    return names
