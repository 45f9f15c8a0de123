"""The exact determinant of a Laplacian's dense part, from its remainders modulo large primes.

Each prime costs a factorization, so it pays to find a large divisor first (Abbott, Bronstein and
Mulders, 1999). The denominator of any solution of a linear system is one, and for a random system
it is nearly always most of the determinant. Dixon's method finds that solution digit by digit, from
one factorization. Luck decides how many primes are then needed, and never the result.

FLINT could do all this in one call, but would not answer Ctrl-C meanwhile. So it gets small tiles.
"""

import itertools
import math
import random
from collections.abc import Iterator
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpz, fmpz_mat, nmod_mat

from gasketry._solvers.condense import Rows
from gasketry._util.progress import report

Tiles: TypeAlias = list[list[Any]]  # a matrix, cut into FLINT's matrices
Column: TypeAlias = list[Any]  # a vector, cut likewise

_WIDEST_TILE = 400  # rows; inverting one takes under 0.1 s, and narrower ones are less efficient
_PRIME_BITS = 59  # the most at which FLINT's products of matrices are at their quickest
_RANDOM_BELOW = 1 << 20  # the entries of random vectors
_BOUND_BITS = 16  # after the point; more would hardly tighten the bound


class Determinant(NamedTuple):
    value: int
    denominator: int  # of an entry of the inverse matrix, or of a sum of them; it divides `value`


class _SingularTile(Exception):
    """The prime divides a leading minor. None of those is 0, so few primes do."""


def _primes() -> Iterator[int]:
    return (p for p in range((1 << _PRIME_BITS) - 1, 2, -2) if fmpz(p).is_prime())


class _ModularFactors:
    """An LU factorization modulo a prime, tile by tile and with no exchange of rows."""

    def __init__(self, matrix: Tiles, prime: int) -> None:
        self.prime, self.determinant = prime, 1
        self.tiles = tiles = [[nmod_mat(tile, prime) for tile in row] for row in matrix]
        self._inverses: dict[int, Any] = {}
        for k in range(len(tiles)):
            self.determinant = self.determinant * int(tiles[k][k].det()) % prime
            if self.determinant == 0:
                raise _SingularTile
            for row in tiles[k + 1 :]:
                row[k] = row[k] * self._inverse(k)
                for j in range(k + 1, len(tiles)):
                    row[j] = row[j] - row[k] * tiles[k][j]

    def _inverse(self, k: int) -> Any:
        if k not in self._inverses:
            self._inverses[k] = self.tiles[k][k].inv()
        return self._inverses[k]

    def solve(self, column: Column) -> list[list[int]]:
        parts = [nmod_mat(part, self.prime) for part in column]
        for i, row in enumerate(self.tiles):
            for j in range(i):
                parts[i] = parts[i] - row[j] * parts[j]
        for i, row in reversed(list(enumerate(self.tiles))):
            for j in range(i + 1, len(row)):
                parts[i] = parts[i] - row[j] * parts[j]
            parts[i] = self._inverse(i) * parts[i]
        return [list(map(int, part.entries())) for part in parts]


def _factorizations(matrix: Tiles) -> Iterator[_ModularFactors]:
    for prime in _primes():
        try:
            yield _ModularFactors(matrix, prime)
        except _SingularTile:
            continue


def _as_column(parts: list[list[Any]]) -> Column:
    return [fmpz_mat(len(part), 1, part) for part in parts]


def _denominator_of(remainder: Any, modulus: Any, most: Any) -> Any:
    """That of the fraction with this remainder and a numerator up to `most`, by Euclid's steps."""
    before, now = (modulus, fmpz(0)), (remainder, fmpz(1))
    while now[0] > most:
        times = before[0] // now[0]
        before, now = now, (before[0] - times * now[0], before[1] - times * now[1])
    return abs(now[1]) // now[0].gcd(now[1])


def _random_denominator(
    matrix: Tiles, scales: list[list[Any]], factors: _ModularFactors, bound: Any, size: int
) -> Any:
    """The denominator of u·x, where x solves the unscaled system for v, and u and v are random.

    It divides the determinant, which is at most `bound`. No entry of the Laplacian's inverse, times
    the determinant, is more than `size` times that.
    """
    rng, prime = random.Random(0), factors.prime
    u = [rng.randrange(_RANDOM_BELOW) for part in scales for _ in part]
    rest = _as_column([[s * rng.randrange(_RANDOM_BELOW) for s in part] for part in scales])
    most_numerator = (len(u) * _RANDOM_BELOW) ** 2 * size * bound
    enough = 2 * most_numerator * bound  # a modulus above this leaves only one such fraction
    total, modulus = fmpz(0), fmpz(1)
    while modulus <= enough:
        digits = factors.solve(rest)
        total += modulus * sum(a * b for a, b in zip(u, itertools.chain(*digits), strict=True))
        modulus *= prime
        column = _as_column(digits)
        for i, row in enumerate(matrix):
            for tile, part in zip(row, column, strict=True):
                rest[i] = rest[i] - tile * part
            rest[i] = rest[i] / prime
        report(0.0)
    return _denominator_of(total % modulus, modulus, most_numerator)


def _whole_tiles(rows: Rows) -> tuple[Tiles, list[list[Any]]]:
    """The matrix with each row scaled to whole numbers, and those scales, cut like a `Column`."""
    names, count = list(rows), -(-len(rows) // _WIDEST_TILE)
    groups = [names[len(names) * k // count : len(names) * (k + 1) // count] for k in range(count)]
    matrix, scales = [], []
    for group in groups:
        whole, scaled_by = [], []
        for row in map(rows.__getitem__, group):
            scale = reduce(fmpz.lcm, {entry.denominator for entry in row.values()}, fmpz(1))
            scaled_by.append(scale)
            whole.append({c: scale // e.denominator * e.numerator for c, e in row.items()})
        matrix.append([fmpz_mat([[row.get(c, 0) for c in cs] for row in whole]) for cs in groups])
        scales.append(scaled_by)
    return matrix, scales


def _hadamard_bound(rows: Rows, eliminated: int) -> Any:
    """A Laplacian's determinant is at most the product of its diagonal, here rounded up."""
    diagonal = (fmpq(row[v] * 2**_BOUND_BITS).ceil() for v, row in rows.items())
    return math.prod(diagonal, start=fmpz(eliminated)) >> _BOUND_BITS * len(rows)


def dense_determinant(rows: Rows, eliminated: int, size: int) -> Determinant:
    """The determinant of a Laplacian of `size` vertices, without its sinks.

    `rows` is what an elimination has left of it, in fractions, and `eliminated` is the product of
    the pivots so far. The graph may be directed if nothing was eliminated.
    """
    if not rows:
        return Determinant(eliminated, 1)
    matrix, scales = _whole_tiles(rows)
    bound = _hadamard_bound(rows, eliminated)
    factorizations = _factorizations(matrix)
    first = next(factorizations)
    divisor = _random_denominator(matrix, scales, first, bound, size)

    quotient, modulus, most = 0, 1, int(bound // divisor)
    for factors in itertools.chain([first], factorizations):
        prime, excess = factors.prime, 1
        for number in itertools.chain([divisor], *scales):
            excess = excess * int(number % prime) % prime
        if excess:  # the quotient is the scaled determinant times `eliminated`, divided by this
            remainder = factors.determinant * (eliminated % prime) * pow(excess, -1, prime)
            quotient += modulus * ((remainder - quotient) * pow(modulus, -1, prime) % prime)
            modulus *= prime
        if modulus > most:
            break
        report(0.0)
    return Determinant(quotient * int(divisor), int(divisor))
