"""Random walks, rotor walks and uniform spanning trees."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from gasketry._analysis.arguments import (
    VertexSet,
    board_with,
    read_sinks,
    read_vertex,
    read_vertex_set,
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
from gasketry._util.progress import stage
from gasketry._util.seeds import Seed, generator, holding

_MOST_STEPS = 2**56  # beyond any memory, also where the system does not tell how much it has
_FIRST_STEPS = 4096  # that a walk with targets has room for at first


def _require_room(steps: int) -> None:
    what = f"a walk of {checks.show(steps)} steps"
    require_memory(8 * steps, what)
    if steps > _MOST_STEPS:
        raise LimitError(f"{what} cannot fit in memory")


def _new_path(graph: Geometry, steps: int, start: Hashable) -> Counts:
    """An array for the walk, with the start filled in."""
    first = graph.origin if start is None else read_vertex(graph, start)
    _require_room(steps)
    path = np.empty(steps + 1, np.int64)
    path[0] = first
    return path


def _require_whole_walk(graph: Geometry, path: Counts, taken: int, steps: int) -> None:
    if taken < steps:
        raise ValueError(
            f"after {taken:,} of {steps:,} steps the walk is at vertex "
            f"{checks.show(graph.name(int(path[taken])))}, which has no way out"
        )


def _walk_on(walker: forest.Walker, graph: Geometry, path: Counts) -> int:
    if isinstance(graph, GasketGeometry):
        return walker.on_gasket(graph.shape, path)
    return walker.on_graph(graph.adjacency, path)


def random_walk(
    graph: Geometry, steps: int, start: Hashable, until: VertexSet | None, seed: Seed
) -> Counts:
    """A walk that may stop early starts in a short array, which grows whenever it is full."""
    steps = checks.whole(steps, "steps")
    stops = np.empty(0, np.int64) if until is None else read_vertex_set(graph, until, "until")
    path = _new_path(graph, min(steps, _FIRST_STEPS) if len(stops) else steps, start)
    bits = generator(seed)[0].bit_generator
    walker, taken = forest.Walker(bits, stops), 0
    with holding(bits):
        while True:
            room = len(path) - 1
            with stage(taken / max(steps, 1), room / max(steps, 1)):
                taken += _walk_on(walker, graph, path[taken:])
            has_arrived = path[taken] in stops
            if has_arrived or taken < room or taken == steps:
                break
            _require_room(room := min(steps, room + room // 2))
            # No view of it is left. The check would count a debugger's or a tracer's references.
            path.resize(room + 1, refcheck=False)
    if not has_arrived:
        _require_whole_walk(graph, path, taken, steps)
    path.resize(taken + 1, refcheck=False)
    return path


def rotor_walk(
    graph: Geometry, steps: int, start: Hashable, mechanism: Any, rotors: str, seed: Seed
) -> Counts:
    graph.require_room(40, "a rotor walk")
    steps = checks.whole(steps, "steps")
    path = _new_path(graph, steps, start)
    plan, _ = read_mechanism(mechanism, rotors, seed)
    stacks = plan.stacks(Board(graph, np.empty(0, np.int64)), is_whole=True)
    _require_whole_walk(graph, path, forest.rotor_walk(stacks, path), steps)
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
