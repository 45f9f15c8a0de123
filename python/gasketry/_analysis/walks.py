"""Random walks, rotor walks and uniform spanning trees."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from gasketry._analysis.arguments import (
    VertexSet,
    board_with,
    read_sinks,
    read_vertex,
    require_undirected,
)
from gasketry._core import forest
from gasketry._core.errors import LimitError
from gasketry._core.types import Counts
from gasketry._geometry.board import Board
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.geometry import Geometry
from gasketry._geometry.mechanism import read_mechanism
from gasketry._solvers import solver_for
from gasketry._util import checks
from gasketry._util.limits import require_memory
from gasketry._util.seeds import Seed, generator, holding

_MOST_STEPS = 2**56  # beyond any memory, also where the system does not tell how much it has


def _new_path(graph: Geometry, steps: int, start: Hashable) -> Counts:
    """An array for the walk, with the start filled in."""
    steps = checks.whole(steps, "steps")
    first = graph.origin if start is None else read_vertex(graph, start)
    what = f"a walk of {checks.show(steps)} steps"
    require_memory(8 * steps, what)
    if steps > _MOST_STEPS:
        raise LimitError(f"{what} cannot fit in memory")
    path = np.empty(steps + 1, np.int64)
    path[0] = first
    return path


def _require_whole_walk(graph: Geometry, path: Counts, taken: int) -> None:
    if taken < len(path) - 1:
        raise ValueError(
            f"after {taken:,} of {len(path) - 1:,} steps the walk is at vertex "
            f"{checks.show(graph.name(int(path[taken])))}, which has no way out"
        )


def random_walk(graph: Geometry, steps: int, start: Hashable, seed: Seed) -> Counts:
    path = _new_path(graph, steps, start)
    bits = generator(seed)[0].bit_generator
    with holding(bits):
        if isinstance(graph, GasketGeometry):
            taken = forest.random_gasket_walk(graph.shape, bits, path)
        else:
            taken = forest.random_walk(graph.adjacency, bits, path)
    _require_whole_walk(graph, path, taken)
    return path


def rotor_walk(
    graph: Geometry, steps: int, start: Hashable, mechanism: Any, rotors: str, seed: Seed
) -> Counts:
    graph.require_room(40, "a rotor walk")
    path = _new_path(graph, steps, start)
    plan, _ = read_mechanism(mechanism, rotors, seed)
    stacks = plan.stacks(Board(graph, np.empty(0, np.int64)), is_whole=True)
    _require_whole_walk(graph, path, forest.rotor_walk(stacks, path))
    return path


def spanning_tree(graph: Geometry, roots: VertexSet | None, seed: Seed) -> Counts:
    require_undirected(graph, "spanning_tree")
    graph.require_room(40, "a spanning tree")
    if roots is None:
        board = board_with(graph, np.array([graph.origin], np.int64), "roots")
    else:
        board = read_sinks(graph, roots, "roots")
    bits = generator(seed)[0].bit_generator
    parents = np.empty(graph.size, np.int32)
    with holding(bits):
        solver_for(board).forest(bits, parents)
    return parents.astype(np.int64)
