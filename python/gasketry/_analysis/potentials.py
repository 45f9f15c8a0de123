"""Potentials, harmonic measure and resistance. Each is one solution of Poisson's equation."""

from collections.abc import Hashable

import numpy as np

from gasketry._analysis.arguments import (
    Boundary,
    Load,
    VertexSet,
    read_boundary,
    read_load,
    read_sinks,
    read_vertex,
    require_undirected,
)
from gasketry._core.errors import LimitError
from gasketry._core.types import Counts, Reals
from gasketry._geometry.board import Board
from gasketry._geometry.geometry import Geometry, distances_from
from gasketry._solvers import solver_for
from gasketry._util import checks
from gasketry._util.limits import require_memory

_BYTES_A_VERTEX = 12  # the least that any solver needs; those that need more check for themselves
_FEW = 1 / 500  # asking for the neighbours of this share of the vertices beats listing all edges


def _edges_from(graph: Geometry, vertices: Counts) -> tuple[Counts, Counts]:
    """For each edge at one of `vertices`: the place of that one in the array, and the other end."""
    if 0 < len(vertices) <= _FEW * graph.size:
        rows = [graph.neighbors(v) for v in vertices.tolist()]
        return np.repeat(np.arange(len(rows)), [len(row) for row in rows]), np.concatenate(rows)
    offsets, targets = graph.adjacency
    degrees = offsets[vertices + 1] - offsets[vertices]
    require_memory(40 * int(degrees.sum()), f"the edges of {len(vertices):,} vertices")
    places = np.repeat(np.arange(len(vertices)), degrees)
    skipped = offsets[vertices] - (degrees.cumsum() - degrees)  # entries of other vertices
    return places, targets[np.arange(len(places)) + skipped[places]].astype(np.int64)


def _require_finite(values: Reals) -> None:
    if not (np.isfinite(values.max()) and np.isfinite(values.min())):
        raise LimitError("the potential is too large for floating point; scale the input down")


def potential(graph: Geometry, load: Load, boundary: Boundary) -> Reals:
    require_undirected(graph, "potential")
    graph.require_room(_BYTES_A_VERTEX, "a potential")
    board, held = read_boundary(graph, boundary)
    values = read_load(graph, load)
    if held.any():  # a value on the boundary acts on each neighbour as a load does
        places, neighbors = _edges_from(graph, board.sinks[held != 0])
        with np.errstate(over="ignore", invalid="ignore"):
            np.add.at(values, neighbors, held[held != 0][places])
    values[board.sinks] = 0
    _require_finite(values)
    solver_for(board).accurate_poisson(values)
    _require_finite(values)
    values[board.sinks] = held
    return values


def _green_function(board: Board, source: int) -> Reals:
    """The potential of a unit load at a vertex that is no sink."""
    values = np.zeros(board.size)
    values[source] = 1
    solver_for(board).accurate_poisson(values)
    return values


def harmonic_measure(graph: Geometry, start: Hashable, targets: VertexSet) -> Reals:
    """The chance of ending at a target is the current into it, when a unit enters at the start."""
    require_undirected(graph, "harmonic_measure")
    graph.require_room(_BYTES_A_VERTEX, "a harmonic measure")
    source = read_vertex(graph, start)
    board = read_sinks(graph, targets, "targets")
    if board.mask[source]:
        measure = np.zeros(graph.size)
        measure[source] = 1
        return measure
    values = _green_function(board, source)
    places, neighbors = _edges_from(graph, board.sinks)
    currents = np.bincount(places, values[neighbors], len(board.sinks))
    values.fill(0)
    values[board.sinks] = np.clip(currents, 0, 1)  # rounding may leave them just outside
    return values


def resistance(graph: Geometry, a: Hashable, b: Hashable) -> float:
    require_undirected(graph, "resistance")
    source, sink = read_vertex(graph, a), read_vertex(graph, b)
    if source == sink:
        return 0.0
    graph.require_room(_BYTES_A_VERTEX, "a resistance")
    sinks = np.array([sink], np.int64)
    if graph.cut_off_from(sinks) is not None:  # other components carry no current: ground them
        distances = distances_from(graph.adjacency, sink)
        if distances[source] < 0:
            raise ValueError(
                f"vertex {checks.show(a)} cannot reach {checks.show(b)}, so no current can flow"
            )
        sinks = np.flatnonzero(distances <= 0)
    return float(_green_function(Board(graph, sinks), source)[source])
