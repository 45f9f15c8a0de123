"""The order of the sandpile group: the determinant of the Laplacian without the sinks.

It is the product of the pivots of an exact Gaussian elimination.
"""

import bisect
import heapq
import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from gasketry._geometry.gasket import Gasket, gasket_size
from gasketry._piles.board import Board
from gasketry._util.extras import require

Rows: TypeAlias = dict[int, dict[int, Any]]  # a sparse matrix

COMMON_PRIMES = (2, 3, 5)  # nearly all of a gasket's determinant


def reduced_laplacian(board: Board) -> Rows:
    board.graph._require_room(1500, "exact linear algebra")
    (offsets, targets), sink = board.network
    starts, ends, is_sink = offsets.tolist(), targets.tolist(), sink.tolist()
    rows: Rows = {}
    for v in np.flatnonzero(~sink).tolist():
        row = rows[v] = {v: starts[v + 1] - starts[v]}
        for w in ends[starts[v] : starts[v + 1]]:
            if not is_sink[w]:
                row[w] = row.get(w, 0) - 1
    return rows


def shortest_first(rows: Rows, candidates: Iterable[int]) -> Iterator[int]:
    """Yield each candidate once, preferring the rows that are short at the time, to limit fill."""
    heap = [(len(rows[v]), v) for v in candidates]
    heapq.heapify(heap)
    while heap:
        length, v = heapq.heappop(heap)
        if len(rows[v]) > length:
            heapq.heappush(heap, (len(rows[v]), v))
        else:
            yield v


def _eliminate(rows: Rows, v: int) -> Any:
    """Remove `v` from a symmetric matrix of rationals, and return the pivot."""
    row = rows.pop(v)
    pivot = row.pop(v)
    for a, left in row.items():
        del rows[a][v]
        ratio = left / pivot
        for b, right in row.items():
            if b <= a:
                rows[a][b] = rows[b][a] = rows[a].get(b, 0) - ratio * right
    return pivot


class _CellEliminator:
    """Reduces each cell to a matrix on its corners. Cells without sinks are done once a level."""

    def __init__(self, board: Board, gasket: Gasket) -> None:
        self.sinks, self.stride = board.sinks.tolist(), gasket.sides
        self.is_sink = set(self.sinks).__contains__
        self.pivots: Counter[Fraction] = Counter()
        unit = {a: {b: Fraction(2 if a == b else -1) for b in range(3)} for a in range(3)}
        self.free: dict[int, tuple[Rows, Counter[Fraction]]] = {0: (unit, Counter())}

    def glue(self, parts: list[tuple[Rows, list[int]]]) -> Rows:
        rows: Rows = {}
        for matrix, nodes in parts:
            for a, b in itertools.product(range(3), repeat=2):
                row = rows.setdefault(nodes[a], {})
                row[nodes[b]] = row.get(nodes[b], 0) + matrix[a][b]
        return rows

    def remove(self, rows: Rows, node: int, is_sink: bool, pivots: Counter[Fraction]) -> None:
        if is_sink:
            for other in rows.pop(node).keys() - {node}:
                del rows[other][node]
        else:
            pivots[_eliminate(rows, node)] += 1

    def cell(self, level: int, first: int, pivots: Counter[Fraction]) -> Rows:
        """The cell whose interior starts at index `first`. Adds its pivots to `pivots`."""
        end = first + self.stride * (gasket_size(level, 1) - 3)
        if bisect.bisect_left(self.sinks, first) < bisect.bisect_left(self.sinks, end):
            return self._from_children(level, first, pivots)
        if level not in self.free:
            own: Counter[Fraction] = Counter()
            self.free[level] = self._from_children(level, first, own), own
        pivots.update(self.free[level][1])
        return self.free[level][0]

    def _from_children(self, level: int, first: int, pivots: Counter[Fraction]) -> Rows:
        inner = gasket_size(level - 1, 1) - 3
        parts = []
        for c, skip in enumerate((0, inner + 3, 2 * inner + 3)):
            nodes = [c if d == c else 6 - c - d for d in range(3)]  # midpoint m is node 3 + m
            parts.append((self.cell(level - 1, first + self.stride * skip, pivots), nodes))
        rows = self.glue(parts)
        for m in range(3):
            self.remove(rows, 3 + m, self.is_sink(first + self.stride * (inner + 2 - m)), pivots)
        return {a: {b: rows[a].get(b, Fraction(0)) for b in range(3)} for a in range(3)}


def _gasket_pivots(board: Board, gasket: Gasket) -> Counter[Fraction]:
    cells = _CellEliminator(board, gasket)
    far = gasket._far_corners.tolist()
    rows = cells.glue(
        [
            (cells.cell(gasket.level, 1 + side, cells.pivots), [0, *far[side :: gasket.sides]])
            for side in range(gasket.sides)
        ]
    )
    for v in (far + [0] * (gasket.sides == 1)) * board.leaky:
        rows[v][v] += 2
    for v in [*far, 0]:
        cells.remove(rows, v, cells.is_sink(v), cells.pivots)
    return cells.pivots


def _graph_pivots(board: Board) -> Counter[Fraction]:
    require("flint", "the group of a graph other than a Gasket")
    from flint import fmpq

    rows = {v: {w: fmpq(x) for w, x in row.items()} for v, row in reduced_laplacian(board).items()}
    product = math.prod((_eliminate(rows, v) for v in shortest_first(rows, list(rows))), start=fmpq(1))
    return Counter([Fraction(int(product.p), int(product.q))])


def remove_factor(number: int, factor: int) -> tuple[int, int]:
    """The rest of `number`, and how often `factor` divides it."""
    if number % factor:
        return number, 0
    rest, pairs = remove_factor(number // factor, factor * factor)
    return (rest, 2 * pairs + 1) if rest % factor else (rest // factor, 2 * pairs + 2)


def factored_order(board: Board) -> tuple[Counter[int], int]:
    """The exponents of the common primes in the determinant, and the rest of it."""
    graph = board.graph
    graph._require_room(1, "the order of the group")
    pivots = _gasket_pivots(board, graph) if isinstance(graph, Gasket) else _graph_pivots(board)
    exponents: Counter[int] = Counter()
    rest = Fraction(1)
    for pivot, times in pivots.items():
        parts = [pivot.numerator, pivot.denominator]
        for prime, k in itertools.product(COMMON_PRIMES, range(2)):
            parts[k], exponent = remove_factor(parts[k], prime)
            exponents[prime] += (1 - 2 * k) * exponent * times
        rest *= Fraction(*parts) ** times
    return exponents, int(rest)


def group_order(board: Board) -> int:
    exponents, rest = factored_order(board)
    return int(rest * 3 ** exponents[3] * 5 ** exponents[5]) << exponents[2]
