"""The sandpile group of a grid with the usual sink all around.

Let T be the Laplacian of one row. Eliminating row after row leaves p(T), where p is the
characteristic polynomial of a column's path. Its determinant is a resultant.
"""

import itertools
import math
from typing import Any

from gasketry._core.errors import LimitError
from gasketry._util.extras import require
from gasketry._util.progress import report

MOST_VERTICES, LONGEST_SIDE, WIDEST_FACTORED = 1024**2, 10_000, 64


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
