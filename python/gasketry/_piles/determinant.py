"""The order of the sandpile group: the determinant of the Laplacian without the sinks.

It is the product of the pivots of an exact Gaussian elimination. Eliminating a vertex joins all its
neighbours, so on a well-connected graph only vertices with very many are soon left. They are the
*core*, and `dense_determinant` takes over there.
"""

import itertools
import math
import operator
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sized
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from gasketry._core.errors import LimitError
from gasketry._solvers import Solver
from gasketry._solvers.condense import Rows, cheapest_first, reduced_laplacian
from gasketry._util.progress import report

COMMON_PRIMES = (2, 3, 5)  # nearly all of a gasket's determinant
# Eliminating a vertex costs the square of its number of neighbours, and saves in the core about so
# much for each vertex that is left. On expanders less is better, and on plane graphs more.
_SAVING_A_VERTEX = 8
_ALWAYS_WORTH_IT, MOST_NEIGHBORS = 48, 128  # neighbours, however few or many vertices are left
_FEW_NEIGHBORS = 6  # eliminating such vertices is so quick that it need not wait for a refusal
LARGEST_CORE = 2000  # vertices; the time grows at least as the cube of that


class FactoredOrder(NamedTuple):
    """The order is `rest` times the powers of `COMMON_PRIMES`."""

    exponents: Counter[int]  # of the common primes
    rest: int
    denominator: int  # a divisor of the largest invariant factor, and often most of it


def _by_neighbors(around: Mapping[int, Sized], kept: Collection[int]) -> Iterator[int]:
    """The fewest first. `around` has each vertex's neighbours and itself, and may change."""
    return cheapest_first(around.keys() - set(kept), lambda v: len(around[v]))


def _cheap_vertices(around: Mapping[int, Sized], most_neighbors: int) -> Iterator[int]:
    """The vertices that are better eliminated than left in the core."""
    for v in _by_neighbors(around, ()):
        count = len(around[v]) - 1
        is_worth_it = count <= _ALWAYS_WORTH_IT or count**2 <= _SAVING_A_VERTEX * len(around)
        if is_worth_it and count <= most_neighbors:
            yield v


def _core_size(rows: Rows) -> int:
    """From the matrix's pattern alone, which is far quicker than eliminating."""
    around = {v: set(row) for v, row in rows.items()}
    for v in _cheap_vertices(around, MOST_NEIGHBORS):
        neighbors = around.pop(v) - {v}
        for w in neighbors:
            around[w] |= neighbors
            around[w].remove(v)
    return len(around)


def _eliminate(rows: Rows, v: int, rational: Any) -> Any:
    """Remove `v` from a symmetric matrix, and return the pivot."""
    row = rows.pop(v)
    pivot, earlier = rational(row.pop(v)), []
    for a, left in row.items():
        target, ratio = rows[a], left / pivot
        del target[v]
        earlier.append((a, left))
        for b, right in earlier:
            target[b] = rows[b][a] = target.get(b, 0) - ratio * right
    report(0.0)
    return pivot


def _product(fractions: list[Any]) -> Fraction:
    """They are multiplied in pairs, so that few of the products are long."""
    while len(fractions) > 1:
        odd = fractions[-1:] * (len(fractions) % 2)
        fractions = [*map(operator.mul, fractions[::2], fractions[1::2]), *odd]
        report(0.0)
    product = math.prod(fractions)
    return Fraction(int(product.numerator), int(product.denominator))


def _simplify_cell(rows: Rows, kept: Collection[int], rational: Any) -> Counter[Fraction]:
    """A `Simplifier`."""
    vertices = _by_neighbors(rows, kept)
    return Counter([_product([_eliminate(rows, v, rational) for v in vertices])])


def _whole_determinant(solver: Solver) -> tuple[int, int]:
    """The order for a graph with no cells, and a `denominator` as in `FactoredOrder`."""
    rational, rows = solver.rational_type(), reduced_laplacian(solver.board)
    from gasketry._solvers.dense_determinant import dense_determinant

    if solver.geometry.directed:  # its solver has a limit of its own
        return dense_determinant(rows, 1, solver.size)
    pivots = [_eliminate(rows, v, rational) for v in _cheap_vertices(rows, _FEW_NEIGHBORS)]
    if len(rows) > LARGEST_CORE and (core := _core_size(rows)) > LARGEST_CORE:
        raise LimitError(
            f"{solver.geometry} is too well connected for the order or the factors of its group: "
            f"eliminating the vertices with up to {MOST_NEIGHBORS} neighbours leaves {core:,}, "
            f"and the limit is {LARGEST_CORE:,}"
        )
    pivots += [_eliminate(rows, v, rational) for v in _cheap_vertices(rows, MOST_NEIGHBORS)]
    eliminated = int(_product(pivots))  # a minor, and so a whole number
    if rows:
        return dense_determinant(rows, eliminated, solver.size)
    return eliminated, int(pivots[-1].numerator) if pivots else 1  # 1/pivot is in the inverse


def remove_factor(number: int, factor: int) -> tuple[int, int]:
    """The rest of `number`, and how often `factor` divides it."""
    if number % factor:
        return number, 0
    rest, pairs = remove_factor(number // factor, factor * factor)
    return (rest, 2 * pairs + 1) if rest % factor else (rest // factor, 2 * pairs + 2)


def has_cells(solver: Solver) -> bool:
    return type(solver).condense is not Solver.condense


def factored_order(solver: Solver) -> FactoredOrder:
    solver.geometry.require_room(1, "the order of the group")
    order, denominator = solver.known_order(), 1
    if order is None and not has_cells(solver):
        order, denominator = _whole_determinant(solver)
    pivots = (
        solver.condense(partial(_simplify_cell, rational=solver.rational_type()))
        if order is None
        else Counter([Fraction(order)])
    )
    exponents: Counter[int] = Counter()
    rest = Fraction(1)
    for pivot, times in pivots.items():
        parts = [pivot.numerator, pivot.denominator]
        for prime, k in itertools.product(COMMON_PRIMES, range(2)):
            parts[k], exponent = remove_factor(parts[k], prime)
            exponents[prime] += (1 - 2 * k) * exponent * times
        rest *= Fraction(*parts) ** times
    return FactoredOrder(exponents, int(rest), denominator)


def group_order(solver: Solver) -> int:
    if (order := solver.known_order()) is not None:
        return order
    if not has_cells(solver):
        return _whole_determinant(solver)[0]
    exponents, rest, _ = factored_order(solver)
    return int(rest * 3 ** exponents[3] * 5 ** exponents[5]) << exponents[2]
