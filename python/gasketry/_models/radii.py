"""The inner and outer radius of a cluster, from any centre and in either metric."""

from typing import Any

import numpy as np

from gasketry._core.types import Counts, Indices, Mask, Reals
from gasketry._geometry.geometry import Geometry, distances_from
from gasketry._geometry.spaces import Space

METRICS = ("graph", "euclidean")


def graph_distances(space: Space, piece: Geometry, centre: int | None = None) -> Indices:
    """Each vertex's distance in the whole space from `centre`, by default the origin.

    It is −1 where no path leads. `piece.distances` counts only the paths inside the piece.
    """
    if centre is None or centre == piece.origin:
        inside = piece.distances
    else:
        inside = distances_from(piece.adjacency, centre)
    return space.with_shortcuts(piece, inside)


def graph_radii(distances: Any, cluster: Mask, rim: Any) -> tuple[int, int]:
    end = int(distances[rim].min() if len(rim) else distances.max())
    missing = distances[~cluster].view(np.uint32)  # unreachable vertices count as far
    inside = distances[cluster]
    outer = int(inside.max()) if len(inside) and inside.min() >= 0 else -1
    return int(missing.min(initial=end + 1)) - 1, outer


def euclidean_radii(distances: Any, cluster: Mask) -> tuple[float, float]:
    inner = distances.min(where=~cluster, initial=np.inf)
    return float(inner), float(distances.max(where=cluster, initial=0))


def _enlarged(space: Space, size: int) -> Geometry:
    """The piece with so many vertices may lack a short path, or the nearest empty vertex."""
    return space.piece(space.after(max(space.level_for(size), 1)), 30)


def radii_in(space: Space, piece: Geometry, cluster: Mask, centre: int, metric: str) -> Any:
    piece = _enlarged(space, max(centre + 1, piece.size))
    cluster = np.pad(cluster, (0, piece.size - len(cluster)))
    if metric == "graph":
        distances = graph_distances(space, piece, centre)
        return graph_radii(distances, cluster, space.rim(piece).vertices)
    return euclidean_radii(piece.euclidean_distances(centre), cluster)


def disc_sizes(space: Space, radii: Counts) -> Counts:
    """The vertices within each Euclidean distance of the origin."""
    level = space.level_within(largest := int(radii.max()))
    while True:
        piece = space.piece(level, 30)
        distances = piece.euclidean_distances(piece.origin)
        if (distances[space.rim(piece).vertices] > largest + 1).all():
            return np.searchsorted(np.sort(distances), radii + 1e-9)
        level = space.after(level)


def euclidean_history(space: Space, piece: Geometry, arrival: Indices, masses: Counts) -> Reals:
    """The two radii of IDLA's first arrivals, as rows."""
    piece = _enlarged(space, piece.size)
    distances = piece.euclidean_distances(piece.origin)
    cluster = np.pad(arrival >= 0, (0, piece.size - len(arrival)))
    in_order = np.empty(np.count_nonzero(cluster) + 1)
    in_order[arrival[arrival >= 0]] = distances[cluster]
    in_order[-1] = euclidean_radii(distances, cluster)[0]
    inner, outer = np.minimum.accumulate(in_order[::-1])[::-1], np.maximum.accumulate(in_order)
    return np.array([inner[masses], outer[masses - 1]])
