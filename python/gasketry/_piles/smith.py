"""The invariant factors of the sandpile group, by sparse elimination modulo powers.

Fix a factor q of the group's order. An entry that divides the rest of its row and column can be
eliminated, and if it is q^k times a unit, that splits off a cyclic summand of order q^k.
A composite q counts as a prime until an entry shows one of its factors, so nothing is factored.
"""

import math
from collections import Counter
from collections.abc import Collection
from functools import partial

from gasketry._piles.determinant import factored_order, remove_factor
from gasketry._solvers import Solver
from gasketry._solvers.condense import Rows, cheapest_first
from gasketry._util.limits import require_memory


class _Composite(Exception):
    """Carries a proper factor of q."""


class _Eliminator:
    """A matrix modulo a power of q, with the rows that have an entry in each column."""

    def __init__(self, rows: Rows, kept: Collection[int], q: int, modulus: int) -> None:
        self.rows, self.kept, self.q, self.modulus = rows, kept, q, modulus
        self.columns: dict[int, set[int]] = {c: set() for row in rows.values() for c in row}
        for r, row in rows.items():
            rows[r] = {c: entry % modulus for c, entry in row.items() if entry % modulus}
            for c in rows[r]:
                self.columns[c].add(r)

    def pivots(self, r: int, power: int) -> list[tuple[int, int]]:
        """The columns where row r has exactly this power of q, each after a bound on the fill."""
        row, higher = self.rows[r], power * self.q
        if power > 1 and any(entry % power for entry in row.values()):
            return []
        found = [c for c, entry in row.items() if entry % higher and c not in self.kept]
        return sorted((len(row) * len(self.columns[c]), c) for c in found)

    def split_off(self, power: int) -> int:
        """Eliminate the pivots with this power of q, and count them."""
        before = len(self.rows)
        candidates = self.rows.keys() - set(self.kept)
        for r in cheapest_first(candidates, lambda r: min(self.pivots(r, power), default=[0])[0]):
            for _, c in self.pivots(r, power):
                if not any(self.rows[other][c] % power for other in self.columns[c]):
                    self._eliminate(r, c, power)
                    break
        return before - len(self.rows)

    def _eliminate(self, r: int, c: int, power: int) -> None:
        self._clear(r, c, power, self.columns[c] - {r})
        for column in self.rows.pop(r):
            self.columns[column].discard(r)
        del self.columns[c]

    def _clear(self, r: int, c: int, power: int, others: Collection[int]) -> None:
        """Subtract multiples of row r, which has this power of q in column c, to clear it."""
        row, columns, modulus = self.rows[r], self.columns, self.modulus
        if (factor := math.gcd(row[c] // power, self.q)) > 1:
            raise _Composite(factor)
        inverse = pow(row[c] // power, -1, modulus)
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


def _summands(rows: Rows, kept: Collection[int], q: int, digits: int) -> Counter[int]:
    """A `Simplifier`. A cell's matrix is turned over and back, to detach its columns too."""
    found: Counter[int] = Counter()
    for _ in range(2 if kept else 1):
        matrix = _Eliminator(rows, kept, q, q**digits)
        matrix.detach()
        for exponent in range(digits):
            if rows.keys() - set(kept):
                found[q**exponent] += matrix.split_off(q**exponent)
        if kept:
            turned = _transpose(rows, matrix.columns)
            rows.clear()
            rows.update(turned)
    return found


def _primary_part(solver: Solver, q: int, digits: int) -> Counter[int]:
    """How many summands have each power of q as their order. `digits` is a first precision."""
    while True:
        found = solver.condense(partial(_summands, q=q, digits=digits))
        if found.total() == solver.size - len(solver.board.sinks):  # or else a pivot looked like 0
            del found[1]
            return found
        digits *= 2


def _coprime_parts(a: int, b: int) -> list[int]:
    """Pairwise coprime numbers above 1 that have, together, the prime factors of a and b."""
    common = math.gcd(a, b)
    while (shared := math.gcd(a, common)) > 1:
        a = remove_factor(a, shared)[0]
    while (shared := math.gcd(b, common)) > 1:
        b = remove_factor(b, shared)[0]
    return [part for part in (common, a, b) if part > 1]


def invariant_factors(solver: Solver) -> list[int]:
    if (known := solver.known_factors()) is not None:
        return known
    require_memory(16 * solver.size, "the list of invariant factors")
    common, rest = factored_order(solver)
    pending = [(prime, min(total + 1, 48)) for prime, total in common.items() if total]
    pending += [(rest, 2)] * (rest > 1)
    parts = []
    while pending:
        q, digits = pending.pop()
        try:
            parts.append(_primary_part(solver, q, digits))
        except _Composite as composite:
            factor = composite.args[0]
            pending += [(part, 3) for part in _coprime_parts(factor, q // factor)]
    factors: list[int] = []  # descending: each takes the largest power that is left of each q
    while parts := [+part for part in parts if part.total()]:
        count = min(part[max(part)] for part in parts)
        factors += [math.prod(map(max, parts))] * count
        for part in parts:
            part[max(part)] -= count
    return factors[::-1]
