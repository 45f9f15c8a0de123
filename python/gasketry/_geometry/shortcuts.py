"""Distances in the infinite graph of a gluing rule, where a shortest path may leave a piece.

A path can leave a piece, and come back, only at the piece's corners. So it is enough to know the
true distances between those corners. They come from the rule alone, with no larger piece built:
each level is treated as a small graph on the rule's nodes, in which crossing a cell from one of its
corners to another costs their distance on the level below.
"""

import heapq
import itertools
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from gasketry._core.types import Indices
from gasketry._geometry.fractal import FractalPiece
from gasketry._geometry.geometry import distances_from
from gasketry._geometry.rules import Rule

Lengths: TypeAlias = list[list[int]]  # from each corner of one level to each corner of another
Steps: TypeAlias = list[list[tuple[int, int]]]  # for each node, the length and the end of each step


def _steps(rule: Rule, across: Lengths) -> Steps:
    """The small graph of a level, given the distances `across` the level below."""
    steps: Steps = [[] for _ in range(rule.nodes)]
    for cell in rule.cells:
        for i, j in itertools.permutations(range(rule.corners), 2):
            steps[cell[i]].append((across[i][j], cell[j]))
    for a, b in set(rule.edges):
        steps[a].append((1, b))
        steps[b].append((1, a))
    return steps


def _spread(steps: Steps, nodes: Sequence[int], lengths: Sequence[int]) -> list[int]:
    """Each node's distance from a point that is at these `lengths` from these `nodes`."""
    queue = sorted(zip(lengths, nodes, strict=True))
    found: dict[int, int] = {}
    while queue:  # Dijkstra's algorithm
        distance, node = heapq.heappop(queue)
        if node not in found:
            found[node] = distance
            for length, other in steps[node]:
                heapq.heappush(queue, (distance + length, other))
    return [found[node] for node in range(len(steps))]


def _between_corners(rule: Rule, steps: Steps) -> Lengths:
    return [_spread(steps, [corner], [0])[: rule.corners] for corner in range(rule.corners)]


def _is_exit(rule: Rule, corner: int) -> bool:
    """Whether this corner of a level gets more neighbours on some higher level."""
    joined = set(itertools.chain(*rule.cells[1:], *rule.edges))
    for _ in range(rule.corners):  # after which it goes round the same corners for ever
        node = rule.cells[0][corner]
        if node in joined:
            return True
        if node >= rule.corners:
            return False
        corner = node
    return False


@lru_cache(maxsize=64)
def _true_corner_distances(rule: Rule, level: int) -> Lengths:
    """The distances in the infinite graph between the corners of this level."""
    floor, corners = FractalPiece(rule, 0), list(rule.base_corners)
    across = [distances_from(floor.adjacency, v)[corners].tolist() for v in corners]
    for _ in range(level):
        across = _between_corners(rule, _steps(rule, across))

    # Climb the levels above, until no path that leaves the present one could be shorter.
    shortest = [row.copy() for row in across]
    outward = across  # from the piece's corners to those of the present level, inside that level
    pairs = list(itertools.permutations(range(rule.corners), 2))
    exits = [corner for corner in range(rule.corners) if _is_exit(rule, corner)]
    while True:
        to_exit = [min(row[corner] for corner in exits) for row in outward]
        if all(shortest[a][b] <= to_exit[a] + to_exit[b] for a, b in pairs):
            return shortest
        steps = _steps(rule, across)
        reached = [_spread(steps, rule.cells[0], row) for row in outward]
        for a, b in pairs:
            for node, rest in zip(rule.cells[0], outward[b], strict=True):
                shortest[a][b] = min(shortest[a][b], reached[a][node] + rest)
        outward = [row[: rule.corners] for row in reached]
        across = _between_corners(rule, steps)


def with_shortcuts(piece: FractalPiece, inside: Indices) -> Indices:
    """The true distances from a vertex, given those along paths that stay `inside` the piece."""
    between = np.array(_true_corner_distances(piece.rule, piece.level))
    to_corners = (inside[piece.corners, None] + between).min(axis=0)
    distances = inside
    for corner, distance in zip(piece.corners.tolist(), to_corners.tolist(), strict=True):
        if distance < inside[corner]:
            distances = np.minimum(distances, distance + distances_from(piece.adjacency, corner))
    return distances
