"""The invariant factors of the sandpile group, by sparse elimination modulo powers.

Fix a factor q of the group's order. An entry that divides the rest of its row and column can be
eliminated, and if it is q^k times a unit, that splits off a cyclic summand of order q^k.
A composite q counts as a prime until an entry shows one of its factors, so nothing is factored.
The work is done modulo q^digits. That precision only affects the time: if it is too low to tell
every summand, it is doubled. Once the matrix has filled in, `smith_modulo` takes what is left.

A nested fractal is eliminated cell by cell (_solvers/condense.py). The rows and columns of a cell's
corners are *kept*, since other cells will add to them. A row that is of no use yet stays for the
larger cell.

The order comes with a `denominator`, which divides the largest invariant factor and is often most
of it. Only the primes of their quotient can divide the other factors, and need an elimination.
"""

import math
from collections import Counter
from collections.abc import Collection
from functools import partial

import numpy as np

from gasketry._piles.dense_smith import coprime_part, fits_words, quickest_integer, smith_modulo
from gasketry._piles.determinant import FactoredOrder, factored_order, has_cells, remove_factor
from gasketry._solvers import Solver
from gasketry._solvers.condense import Rows, cheapest_first
from gasketry._util.limits import require_memory
from gasketry._util.progress import report

# The fill of a pivot is the number of entries that it changes. The matrix counts as dense once the
# least fill is above the first of these, and above a share of all its places. NumPy is a hundred
# times as quick as a dictionary if the entries are words, and a few times if they are longer.
_LEAST_DENSE_FILL = 400
_DENSE_SHARE_IN_WORDS, _DENSE_SHARE = 1 / 100, 1 / 8
_USUAL_DIGITS = 48  # for 2, 3 and 5, where nothing is known of the largest factor


class _Composite(Exception):
    """Carries a proper factor of q."""


class _Eliminator:
    """A matrix modulo a power of q, with the rows that have an entry in each column."""

    def __init__(
        self, rows: Rows, kept: Collection[int], q: int, modulus: int, may_be_dense: bool
    ) -> None:
        self.rows, self.kept, self.q, self.modulus = rows, kept, q, modulus
        self.may_be_dense, self.is_dense = may_be_dense, False
        quick = self.quick_modulus = quickest_integer(modulus)
        self.columns: dict[int, set[int]] = {c: set() for row in rows.values() for c in row}
        for r, row in rows.items():
            rows[r] = {c: entry % quick for c, entry in row.items() if entry % quick}
            for c in rows[r]:
                self.columns[c].add(r)

    def pivots(self, r: int, power: int) -> list[tuple[int, int]]:
        """Pairs of a bound on the fill, and a column where row r has exactly `power`, a q^k."""
        row, higher = self.rows[r], power * self.q
        if power > 1 and any(entry % power for entry in row.values()):
            return []
        found = [c for c, entry in row.items() if entry % higher and c not in self.kept]
        return sorted((len(row) * len(self.columns[c]), c) for c in found)

    def split_off(self, power: int) -> int:
        """Eliminate the pivots with this power of q, and count them. Stop if it gets dense."""
        before = len(self.rows)
        candidates = self.rows.keys() - set(self.kept)
        for r in cheapest_first(candidates, lambda r: min(self.pivots(r, power), default=[0])[0]):
            if (pivot := self._choose(r, power)) is not None:
                fill, c = pivot
                if self._is_dense_at(fill):
                    self.is_dense = True
                    break
                self._eliminate(r, c, power)
        return before - len(self.rows)

    def _choose(self, r: int, power: int) -> tuple[int, int] | None:
        """One of `pivots` that divides its column. One that makes `_clear` split q comes last."""
        splitting = None
        for fill, c in self.pivots(r, power):
            if not any(self.rows[other][c] % power for other in self.columns[c]):
                if math.gcd(self.rows[r][c] // power, self.q) == 1:
                    return fill, c
                splitting = splitting or (fill, c)
        return splitting

    def _is_dense_at(self, fill: int) -> bool:
        if not self.may_be_dense or fill <= _LEAST_DENSE_FILL:
            return False
        size = len(self.rows)
        share = _DENSE_SHARE_IN_WORDS if fits_words(self.modulus, size) else _DENSE_SHARE
        return fill > share * size**2

    def dense_summands(self) -> list[int]:
        """The orders of all that are left, but for those that the modulus is too small to tell."""
        size, places = len(self.rows), {c: k for k, c in enumerate(self.columns)}
        matrix = np.zeros((size, size), np.int64 if fits_words(self.modulus, size) else object)
        for k, row in enumerate(self.rows.values()):
            matrix[k, [places[c] for c in row]] = list(row.values())
        most = self.modulus // self.q
        return [order for order in smith_modulo(matrix, self.modulus) if most % order == 0]

    def _eliminate(self, r: int, c: int, power: int) -> None:
        self._clear(r, c, power, self.columns[c] - {r})
        for column in self.rows.pop(r):
            self.columns[column].discard(r)
        del self.columns[c]
        report(0.0)

    def _clear(self, r: int, c: int, power: int, others: Collection[int]) -> None:
        """Subtract multiples of row r, which has this power of q in column c, to clear it."""
        row, columns, modulus = self.rows[r], self.columns, self.quick_modulus
        if (factor := math.gcd(row[c] // power, self.q)) > 1:
            raise _Composite(factor)
        inverse = pow(int(row[c] // power), -1, self.modulus)
        for other in others:
            target = self.rows[other]
            ratio = target[c] // power * inverse % modulus
            for column, entry in row.items():
                if value := (target.get(column, 0) - ratio * entry) % modulus:
                    target[column] = value
                    columns[column].add(other)
                elif target.pop(column, 0):
                    columns[column].discard(other)

    def detach(self) -> None:
        """Combine rows so that few have entries in the kept columns, which would pin them."""
        pinned = set(self.kept)
        for c in self.kept:
            if others := self.columns.get(c, set()) - pinned:
                exponent, r = min((remove_factor(self.rows[r][c], self.q)[1], r) for r in others)
                self._clear(r, c, self.q**exponent, others - {r})
                pinned.add(r)


def _transpose(rows: Rows, columns: Collection[int]) -> Rows:
    return {c: {r: row[c] for r, row in rows.items() if c in row} for c in columns}


def _summands(
    rows: Rows, kept: Collection[int], q: int, digits: int, may_be_dense: bool
) -> Counter[int]:
    """A `Simplifier`. A cell's matrix is transposed and back, to detach its columns too."""
    found: Counter[int] = Counter()
    for _ in range(2 if kept else 1):
        matrix = _Eliminator(rows, kept, q, q**digits, may_be_dense)
        matrix.detach()
        for exponent in range(digits):
            if rows.keys() - set(kept):
                found[q**exponent] += matrix.split_off(q**exponent)
            if matrix.is_dense:
                return found + Counter(matrix.dense_summands())
        if kept:
            turned = _transpose(rows, matrix.columns)
            rows.clear()
            rows.update(turned)
    return found


def _primary_part(solver: Solver, q: int, digits: int) -> Counter[int]:
    """How many summands have each order that is made of q's primes. Each divides the next.

    `digits` is a first precision. The sparse elimination finds powers of q. The dense one may find
    other orders, which are multiples of all that the same matrix has given. They need not be
    multiples of what a cell has given, so a graph with cells stays sparse.
    """
    simplify = partial(_summands, q=q, may_be_dense=not has_cells(solver))
    while True:
        found = solver.condense(partial(simplify, digits=digits))
        if found.total() == solver.size - len(solver.board.sinks):  # or else a pivot looked like 0
            del found[1]
            return found
        digits *= 2


def _coprime_parts(a: int, b: int) -> list[int]:
    """Pairwise coprime numbers above 1 that have, together, the prime factors of a and b."""
    common = math.gcd(a, b)
    parts = common, coprime_part(a, common), coprime_part(b, common)
    return [part for part in parts if part > 1]


def _digits_for(q: int, denominator: int) -> int:
    """The precision that tells a summand whose order is q's part of `denominator`."""
    digits = 1
    while (shared := math.gcd(denominator, q)) > 1:
        denominator, digits = denominator // shared, digits + 1
    return digits


def _first_moduli(order: FactoredOrder) -> tuple[list[tuple[int, int]], int]:
    """Each q with its first precision, and the part of the order that is known to be cyclic."""
    pending, cyclic, known = [], 1, order.denominator
    for prime, total in order.exponents.items():
        known, exponent = remove_factor(known, prime)
        if exponent == total:
            cyclic *= prime**exponent
        else:  # a random denominator often lacks a small prime or two
            likely = exponent + 3 if order.denominator > 1 else _USUAL_DIGITS
            pending.append((prime, min(total + 1, likely)))
    quotient = order.rest // known
    alone = coprime_part(known, quotient)
    pending += [(q, 2) for q in (known // alone, coprime_part(quotient, known)) if q > 1]
    return pending, cyclic * alone


def invariant_factors(solver: Solver) -> list[int]:
    if (factors := solver.known_factors()) is not None:
        return factors
    require_memory(16 * solver.size, "the list of invariant factors")
    order = factored_order(solver)
    pending, cyclic = _first_moduli(order)
    parts = [Counter([cyclic] if cyclic > 1 else [])]
    while pending:
        q, digits = pending.pop()
        try:
            parts.append(_primary_part(solver, q, digits))
        except _Composite as composite:
            factor = composite.args[0]
            for smaller in _coprime_parts(factor, q // factor):
                digits = _digits_for(smaller, order.denominator)
                pending.append((smaller, digits if digits > 1 else 3))
    return _merge_parts(parts)


def _merge_parts(parts: list[Counter[int]]) -> list[int]:
    """The invariant factors of a sum of groups whose orders are coprime."""
    factors: list[int] = []  # descending: each takes the largest power that is left of each q
    while parts := [+part for part in parts if part.total()]:
        count = min(part[max(part)] for part in parts)
        factors += [math.prod(map(max, parts))] * count
        for part in parts:
            part[max(part)] -= count
    return factors[::-1]
