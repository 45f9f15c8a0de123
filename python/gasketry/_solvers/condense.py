"""Exact elimination on the Laplacian without the sinks, cell by cell on a nested fractal.

A cell touches the rest only at its corners. So its matrix can be simplified before it is glued to
others, and a cell without sinks needs that only once a level.
"""

import bisect
import heapq
import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from gasketry._geometry.board import Board
from gasketry._geometry.nested import Nested

Rows: TypeAlias = dict[int, dict[int, Any]]  # a sparse matrix
# Eliminates what it can, leaving alone the rows and columns named, and counts what it found.
Simplifier: TypeAlias = Callable[[Rows, Collection[int]], Counter[Any]]


def cheapest_first(candidates: Iterable[int], cost: Callable[[int], int]) -> Iterator[int]:
    """Yield each candidate once, preferring those that cost little at the time."""
    heap = [(cost(v), v) for v in candidates]
    heapq.heapify(heap)
    while heap:
        known, v = heapq.heappop(heap)
        if (current := cost(v)) > known:
            heapq.heappush(heap, (current, v))
        else:
            yield v


def reduced_laplacian(board: Board) -> Rows:
    board.geometry.require_room(
        900 + 150 * board.geometry.num_ends / board.size, "exact linear algebra"
    )
    (offsets, targets), sink = board.network
    starts, ends, is_sink = offsets.tolist(), targets.tolist(), sink.tolist()
    rows: Rows = {}
    for v in np.flatnonzero(~sink).tolist():
        row = rows[v] = {v: starts[v + 1] - starts[v]}
        for w in ends[starts[v] : starts[v + 1]]:
            if not is_sink[w]:
                row[w] = row.get(w, 0) - 1
    return rows


def _glue(parts: Sequence[tuple[Rows, Sequence[int]]], sinks: Collection[int]) -> Rows:
    """Add up cells' matrices, each with the nodes that its corners become, and drop the sinks.

    What is left of a cell beyond its corners gets negative numbers.
    """
    rows: Rows = {}
    fresh = itertools.count(-1, -1)
    for matrix, corners in parts:
        numbers = defaultdict(fresh.__next__, enumerate(corners))
        for a, entries in matrix.items():
            if (r := numbers[a]) not in sinks:
                row = rows.setdefault(r, {})
                for b, entry in entries.items():
                    if (c := numbers[b]) not in sinks:
                        row[c] = row.get(c, 0) + entry
    return rows


_EDGE: Rows = {0: {0: 1, 1: -1}, 1: {0: -1, 1: 1}}


class _Condenser:
    """Sinks and cells are found by their places in the order of csg/cells/piece.h."""

    def __init__(self, sinks: list[int], graph: Nested, simplify: Simplifier) -> None:
        self.sinks, self.stride, self.simplify = sinks, graph.sides, simplify
        self.rule = graph.rule.lifted
        self.sinkless: dict[int, tuple[Rows, Counter[Any]]] = {}

    def has_sink(self, first: int, count: int = 1) -> bool:
        return bisect.bisect_left(self.sinks, first) < bisect.bisect_left(self.sinks, first + count)

    def interior(self, level: int) -> int:
        return self.rule.size(level) - self.rule.corners if level >= 0 else 0

    def cell(self, level: int, first: int) -> tuple[Rows, Counter[Any]]:
        """What is left of the cell whose interior starts at index `first`, and what was found."""
        if self.has_sink(first, self.stride * self.interior(level)):
            return self._from_children(level, first)
        if level not in self.sinkless:
            self.sinkless[level] = self._from_children(level, first)
        return self.sinkless[level]

    def _from_children(self, level: int, first: int) -> tuple[Rows, Counter[Any]]:
        rule, below = self.rule, self.interior(level - 1)
        inner = rule.nodes - rule.corners if level else self.interior(0)
        parts = [(_EDGE, edge) for edge in (rule.edges if level else rule.base)]
        found: Counter[Any] = Counter()
        for c, nodes in enumerate(rule.cells if level else ()):
            matrix, more = self.cell(level - 1, first + self.stride * (c * below + inner * (c > 0)))
            parts.append((matrix, nodes))
            found += more
        places = range(
            first + self.stride * below, first + self.stride * (below + inner), self.stride
        )
        rows = _glue(parts, [m for m, v in enumerate(places, rule.corners) if self.has_sink(v)])
        return rows, found + self.simplify(rows, range(rule.corners))


def condense_cells(board: Board, graph: Nested, simplify: Simplifier) -> Counter[Any]:
    sinks, corners = set(board.sinks.tolist()), graph.corners.tolist()
    inner = np.array(list(sinks - {*corners}), np.int64)
    places = graph.in_tree_order(inner) if len(inner) else inner  # which may build a large array
    cells = _Condenser(sorted(places.tolist()), graph, simplify)
    parts = []
    found: Counter[Any] = Counter()
    for side in range(graph.sides):
        matrix, more = cells.cell(graph.level - graph.rule.lift, 1 + side)
        parts.append((matrix, [int(graph.on_side(v, side)) for v in graph.corners_of(graph.level)]))
        found += more
    if board.leaky:
        parts += [({0: {0: 1}}, [v]) for v in graph.leaks().tolist()]
    return found + simplify(_glue(parts, sinks), ())
