"""IDLA on any finite graph, with a head start for the walkers.

A walker cannot stop inside the cluster as it was at any earlier time. So it may start where it
would first have left that cluster, and one sparse solve gives the law of that vertex for a whole
generation of walkers. csg/lattice/first_exit.h does the same on the carpet.

A generation ends once its steps have taken as long as the next solve will. Nothing depends on the
walkers still to come, so a larger run continues a smaller one.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from gasketry._core import idla
from gasketry._core.errors import LimitError
from gasketry._core.job import MAX_COUNT
from gasketry._core.types import Adjacency, Counts, Indices, Mask, Reals
from gasketry._geometry.board import Board, Sources
from gasketry._geometry.geometry import distances_from
from gasketry._util.extras import is_installed

# Times, in steps of a walker. They were measured on grids in two and three dimensions.
_PRICE_OF_SCIPY = 50_000_000  # importing it
_PRICE_OF_GRAPH = 30  # a solve, for each vertex of the whole graph
_PRICE_OF_CLUSTER = 1000  # and for each of the cluster
_PRICE_OF_FILL = 0.02  # and for the cube of the cluster's widest sphere


class FirstExit(NamedTuple):
    """The law of the first vertex outside a cluster, on a walk from `source`."""

    source: int
    vertices: Counts
    bounds: Reals  # the running sums of their chances


def first_exit(adjacency: Adjacency, cluster: Mask, source: int) -> FirstExit:
    """The cluster must hold the source, and each part of it must have a vertex beside it."""
    from gasketry._solvers import factors, sparse

    matrix, load = sparse.laplacian(adjacency), np.zeros(len(cluster))
    load[source] = 1
    solve = factors.factor(matrix, cluster)
    potential = solve(load)
    potential += solve(load - matrix @ potential)  # one step of iterative refinement
    inflow = -(matrix @ potential)
    vertices = np.flatnonzero(~cluster & (inflow > 0)).astype(np.int64)
    bounds = np.cumsum(inflow[vertices])
    return FirstExit(source, vertices, bounds / bounds[-1])


def _price(size: int, distances: Indices) -> float:
    """Of a solve on a cluster whose vertices are so far from the source."""
    widest = float(np.bincount(distances).max())
    return _PRICE_OF_GRAPH * size + _PRICE_OF_CLUSTER * len(distances) + _PRICE_OF_FILL * widest**3


def walk(board: Board, sources: Sources, bits: "np.random.BitGenerator") -> Indices:
    """The order of arrival, on a board with no sink."""
    (adjacency, rim), size = board.network, board.size
    arrival, odometer = np.empty(size, np.int32), np.empty(size, np.int64)
    run = adjacency, rim, sources.vertices, sources.amounts, bits, arrival, odometer
    law: FirstExit | None = None
    settled, steps = 0, _PRICE_OF_SCIPY + _PRICE_OF_GRAPH * size
    steps_spent = 0  # before this generation
    while True:
        earlier, settled = settled, idla.generation(*run, settled, steps, law)
        if settled == sources.total:
            return arrival
        ends = np.cumsum(sources.amounts)
        k = np.searchsorted(ends, settled, side="right")  # the next walker's source
        # Take a source to last only if it has sent half of the latest walkers.
        sent = settled - (ends[k] - sources.amounts[k])
        if 2 * sent < settled - earlier or not is_installed("scipy"):
            continue
        distances = distances_from(adjacency, source := int(sources.vertices[k]))
        cluster = (arrival >= 0) & (distances >= 0)
        price, steps_taken = _price(size, distances[cluster]), int(odometer.sum())
        if steps_taken - steps_spent >= price:
            steps_spent = steps_taken
            with suppress(LimitError):  # the last law is still right
                law = first_exit(adjacency, cluster, source)
        # The price rises while the walkers earn it, so aim above it.
        steps = min(int(1.5 * price) - (steps_taken - steps_spent), MAX_COUNT)
