"""The order of the sandpile group: the determinant of the Laplacian without the sinks.

It is the product of the pivots of an exact Gaussian elimination.
"""

import itertools
import math
from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from functools import partial
from typing import Any

from gasketry._solvers import Solver
from gasketry._solvers.condense import Rows, cheapest_first

COMMON_PRIMES = (2, 3, 5)  # nearly all of a gasket's determinant


def _eliminate(rows: Rows, v: int, rational: Any) -> Any:
    """Remove `v` from a symmetric matrix, and return the pivot."""
    row = rows.pop(v)
    pivot = rational(row.pop(v))
    for a, left in row.items():
        del rows[a][v]
        ratio = left / pivot
        for b, right in row.items():
            if b <= a:
                rows[a][b] = rows[b][a] = rows[a].get(b, 0) - ratio * right
    return pivot


def _pivot_product(rows: Rows, kept: Collection[int], rational: Any) -> Counter[Fraction]:
    order = cheapest_first(rows.keys() - set(kept), lambda v: len(rows[v]))
    product = math.prod((_eliminate(rows, v, rational) for v in order), start=rational(1))
    return Counter([Fraction(int(product.numerator), int(product.denominator))])


def remove_factor(number: int, factor: int) -> tuple[int, int]:
    """The rest of `number`, and how often `factor` divides it."""
    if number % factor:
        return number, 0
    rest, pairs = remove_factor(number // factor, factor * factor)
    return (rest, 2 * pairs + 1) if rest % factor else (rest // factor, 2 * pairs + 2)


def factored_order(solver: Solver) -> tuple[Counter[int], int]:
    """The exponents of the common primes in the determinant, and the rest of it."""
    solver.geometry.require_room(1, "the order of the group")
    known = solver.known_order()
    pivots = (
        Counter([Fraction(known)])
        if known
        else solver.condense(partial(_pivot_product, rational=solver.rational_type()))
    )
    exponents: Counter[int] = Counter()
    rest = Fraction(1)
    for pivot, times in pivots.items():
        parts = [pivot.numerator, pivot.denominator]
        for prime, k in itertools.product(COMMON_PRIMES, range(2)):
            parts[k], exponent = remove_factor(parts[k], prime)
            exponents[prime] += (1 - 2 * k) * exponent * times
        rest *= Fraction(*parts) ** times
    return exponents, int(rest)


def group_order(solver: Solver) -> int:
    if (order := solver.known_order()) is not None:
        return order
    exponents, rest = factored_order(solver)
    return int(rest * 3 ** exponents[3] * 5 ** exponents[5]) << exponents[2]
