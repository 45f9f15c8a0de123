"""Exact elimination on the Laplacian without the sinks, cell by cell where the graph is a gasket.

A cell touches the rest only at its corners. So its matrix can be simplified before it is glued to
others, and a cell without sinks needs that only once a level.
"""

import bisect
import heapq
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np

from gasketry._geometry.board import Board
from gasketry._geometry.gasket import GasketGeometry, gasket_size

Rows: TypeAlias = dict[int, dict[int, Any]]  # a sparse matrix
# Eliminates what it can, leaving alone the rows and columns named, and counts what it found.
Simplifier: TypeAlias = Callable[[Rows, Collection[int]], Counter[Any]]

_CORNERS = range(3)  # in a cell's matrix; midpoint m is 3 + m, and the rest come from children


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
    board.geometry.require_room(1500, "exact linear algebra")
    (offsets, targets), sink = board.network
    starts, ends, is_sink = offsets.tolist(), targets.tolist(), sink.tolist()
    rows: Rows = {}
    for v in np.flatnonzero(~sink).tolist():
        row = rows[v] = {v: starts[v + 1] - starts[v]}
        for w in ends[starts[v] : starts[v + 1]]:
            if not is_sink[w]:
                row[w] = row.get(w, 0) - 1
    return rows


def _glue(parts: list[tuple[Rows, list[int]]], sinks: Collection[int]) -> Rows:
    """Add up cells' matrices, each with the nodes that its corners become, and drop the sinks."""
    rows: Rows = {}
    for number, (matrix, corners) in enumerate(parts):
        for a, entries in matrix.items():
            if (r := corners[a] if a in _CORNERS else 3 * a + number) not in sinks:
                row = rows.setdefault(r, {})
                for b, entry in entries.items():
                    if (c := corners[b] if b in _CORNERS else 3 * b + number) not in sinks:
                        row[c] = row.get(c, 0) + entry
    return rows


class _Condenser:
    def __init__(self, board: Board, gasket: GasketGeometry, simplify: Simplifier) -> None:
        self.sinks, self.stride, self.simplify = board.sinks.tolist(), gasket.sides, simplify
        self.unit = {a: {b: 2 if a == b else -1 for b in _CORNERS} for a in _CORNERS}
        self.sinkless: dict[int, tuple[Rows, Counter[Any]]] = {}

    def has_sink(self, first: int, count: int = 1) -> bool:
        return bisect.bisect_left(self.sinks, first) < bisect.bisect_left(self.sinks, first + count)

    def cell(self, level: int, first: int) -> tuple[Rows, Counter[Any]]:
        """What is left of the cell whose interior starts at index `first`, and what was found."""
        if level == 0:
            return self.unit, Counter()
        if self.has_sink(first, self.stride * (gasket_size(level, 1) - 3)):
            return self._from_children(level, first)
        if level not in self.sinkless:
            self.sinkless[level] = self._from_children(level, first)
        return self.sinkless[level]

    def _from_children(self, level: int, first: int) -> tuple[Rows, Counter[Any]]:
        inner = gasket_size(level - 1, 1) - 3
        parts = []
        found: Counter[Any] = Counter()
        for c, skip in enumerate((0, inner + 3, 2 * inner + 3)):
            matrix, more = self.cell(level - 1, first + self.stride * skip)
            parts.append((matrix, [c if d == c else 6 - c - d for d in _CORNERS]))
            found += more
        sinks = [3 + m for m in range(3) if self.has_sink(first + self.stride * (inner + 2 - m))]
        rows = _glue(parts, sinks)
        return rows, found + self.simplify(rows, _CORNERS)


def condense_gasket(board: Board, graph: GasketGeometry, simplify: Simplifier) -> Counter[Any]:
    cells = _Condenser(board, graph, simplify)
    outer = [0, *graph.far_corners.tolist()]
    parts = []
    found: Counter[Any] = Counter()
    for side in range(graph.sides):
        matrix, more = cells.cell(graph.level, 1 + side)
        parts.append((matrix, [0, 1 + side, 1 + side + graph.sides]))
        found += more
    rows = _glue(parts, [node for node, v in enumerate(outer) if cells.has_sink(v)])
    if board.leaky:
        for node in range(graph.sides - 1, len(outer)):
            row = rows.setdefault(node, {})
            row[node] = row.get(node, 0) + 2
    return found + simplify(rows, ())
