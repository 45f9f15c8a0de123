"""The sandpile group of a piece of a lattice: a formula for grids, and limits for the rest.

For a plane grid with the usual sink all around, let T be the Laplacian of one row. Eliminating
row after row leaves p(T), where p is the characteristic polynomial of a column's path. Its
determinant is a resultant.
"""

import itertools
import math
from typing import Any

from gasketry._core.errors import LimitError
from gasketry._geometry.board import Board
from gasketry._geometry.lattices import Box, LatticeGraph
from gasketry._util.extras import require
from gasketry._util.progress import report

MOST_VERTICES, LONGEST_SIDE, WIDEST_FACTORED = 1024**2, 10_000, 64  # for the formula
# Vertices, by dimension, for elimination. Its time grows with the graph's width, so a strip with a
# small cross-section has no limit.
MOST_ELIMINATED, MOST_FACTORED = {2: 10_000, 3: 2_200}, {2: 4_096, 3: 1_000}
_WIDEST_STRIP = 16
# The order of a configuration takes a Poisson solve for every few of its bits. Any order is found
# on up to so many vertices. On more, the search ends where bits × vertices passes the second.
MOST_FOR_ANY_ORDER, MOST_BITS_TIMES_VERTICES = 10_000, 4 * 10**6


def _path(length: int, diagonal: Any) -> Any:
    """The determinant of a path's matrix, with −1 beside this diagonal."""
    determinant = diagonal**0
    before = 0 * determinant
    for _ in range(length):
        before, determinant = determinant, diagonal * determinant - before
        report(0.0)
    return determinant


def grid_order(short: int, long: int) -> int:
    if short * long > MOST_VERTICES or long > LONGEST_SIDE:
        raise LimitError(
            f"order() takes grids of up to {MOST_VERTICES:,} vertices and {LONGEST_SIDE:,} a side, "
            f"not {short:,} by {long:,}"
        )
    require("flint", "the group of a grid")
    from flint import fmpz_poly

    first = [factor for factor, _ in _path(short, fmpz_poly([0, 1])).factor()[1]]
    whole = _path(long, fmpz_poly([4, 1]))
    second = [factor for factor, _ in whole.factor()[1]] if long < 4 * short else [whole]
    parts = []
    for a, b in itertools.product(first, second):  # small calls, between which Ctrl-C gets through
        parts.append(a.resultant(b % a))
        report(len(parts) / len(first) / len(second))
    return abs(int(math.prod(parts)))


def grid_factors(short: int, long: int) -> list[int]:
    if short * long > WIDEST_FACTORED**2:
        raise LimitError(
            f"invariant_factors() takes grids of up to {WIDEST_FACTORED**2:,} vertices, "
            f"not {short * long:,}"
        )
    require("flint", "the group of a grid")
    from flint import fmpz_mat

    row = [[{0: 4, 1: -1}.get(abs(i - j), 0) for j in range(short)] for i in range(short)]
    smith = _path(long, fmpz_mat(row)).snf()
    return [int(smith[k, k]) for k in range(short) if smith[k, k] > 1]


def _has_formula(board: Board, lattice: LatticeGraph) -> bool:
    return isinstance(lattice, Box) and lattice.dimension == 2 and board.leaky


def _require_small(lattice: LatticeGraph, limits: dict[int, int], what: str) -> None:
    *across, _ = sorted(lattice.array_shape)
    if math.prod(across) > _WIDEST_STRIP and lattice.size > (most := limits[lattice.dimension]):
        raise LimitError(
            f"{what} takes a piece of a lattice in {lattice.dimension} dimensions of up to "
            f"{most:,} vertices, and {lattice} has {lattice.size:,}"
        )


def known_order(board: Board, lattice: LatticeGraph) -> int | None:
    """The order of the group, or None if elimination should find it."""
    if _has_formula(board, lattice):
        return grid_order(*sorted(lattice.array_shape))
    _require_small(lattice, MOST_ELIMINATED, "order()")
    return None


def known_factors(board: Board, lattice: LatticeGraph) -> list[int] | None:
    """The same for its invariant factors."""
    if _has_formula(board, lattice):
        return grid_factors(*sorted(lattice.array_shape))
    _require_small(lattice, MOST_FACTORED, "invariant_factors()")
    return None


def most_order_bits(vertices: int) -> float:
    return math.inf if vertices <= MOST_FOR_ANY_ORDER else MOST_BITS_TIMES_VERTICES // vertices
