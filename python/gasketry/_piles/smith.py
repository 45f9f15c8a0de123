"""The invariant factors of the sandpile group, by sparse elimination modulo powers.

For a factor q of the group's order, eliminate with pivots that are units modulo q. When none is
left, q divides every entry: divide by it and go on. A pivot found after k divisions is a cyclic
summand of order q^k. A composite q is treated as a prime until an entry shows one of its factors,
so nothing has to be factored.
"""

import math

from gasketry._piles.board import Board
from gasketry._piles.determinant import (
    Rows,
    factored_order,
    reduced_laplacian,
    remove_factor,
    shortest_first,
)


class _Composite(Exception):
    """Carries a proper factor of q."""


def _clear_column(rows: Rows, columns: dict[int, set[int]], r: int, c: int, modulus: int) -> None:
    row = rows.pop(r)
    for column in row:
        columns[column].discard(r)
    inverse = pow(row.pop(c), -1, modulus)
    for other in columns.pop(c):
        target = rows[other]
        ratio = target.pop(c) * inverse % modulus
        for column, entry in row.items():
            if value := (target.get(column, 0) - ratio * entry) % modulus:
                target[column] = value
                columns[column].add(other)
            elif target.pop(column, 0):
                columns[column].discard(other)


def _eliminate_units(rows: Rows, q: int, modulus: int) -> int:
    """Remove pivots until q divides all entries, and count them. A row without a unit gains none."""
    columns: dict[int, set[int]] = {}
    for r, row in rows.items():
        for column in row:
            columns.setdefault(column, set()).add(r)
    before = len(rows)
    for r in shortest_first(rows, list(rows)):
        if units := [column for column, entry in rows[r].items() if entry % q]:
            c = min(units, key=lambda column: len(columns[column]))
            if (factor := math.gcd(rows[r][c], q)) > 1:
                raise _Composite(factor)
            _clear_column(rows, columns, r, c, modulus)
    return before - len(rows)


def _exponents(matrix: Rows, q: int, most: int) -> list[int]:
    """The exponents of the summands of order a power of q, ascending. `most` is a first bound."""
    while True:
        modulus = q ** (most + 1)
        rows = {r: {c: x % modulus for c, x in row.items() if x % modulus} for r, row in matrix.items()}
        found: list[int] = []
        for exponent in range(most + 1):
            count = _eliminate_units(rows, q, modulus)
            found += [exponent] * (count if exponent else 0)
            if not rows:
                return found
            rows = {r: {c: x // q for c, x in row.items()} for r, row in rows.items()}
            modulus //= q
        most *= 2


def _coprime_parts(a: int, b: int) -> list[int]:
    """Pairwise coprime numbers above 1 that have, together, the prime factors of a and b."""
    common = math.gcd(a, b)
    while (shared := math.gcd(a, common)) > 1:
        a = remove_factor(a, shared)[0]
    while (shared := math.gcd(b, common)) > 1:
        b = remove_factor(b, shared)[0]
    return [part for part in (common, a, b) if part > 1]


def invariant_factors(board: Board) -> list[int]:
    matrix = reduced_laplacian(board)
    common, rest = factored_order(board)
    pending = [(prime, min(total, 24)) for prime, total in common.items() if total]
    pending += [(rest, 1)] * (rest > 1)
    factors: list[int] = []  # descending
    while pending:
        q, most = pending.pop()
        try:
            exponents = _exponents(matrix, q, most)
        except _Composite as composite:
            factor = composite.args[0]
            pending += [(part, 2) for part in _coprime_parts(factor, q // factor)]
            continue
        factors += [1] * (len(exponents) - len(factors))
        for k, exponent in enumerate(reversed(exponents)):
            factors[k] *= q**exponent
    return factors[::-1]
