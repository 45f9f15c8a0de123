"""The Smith form of a dense matrix modulo any number, which need not be factored."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gasketry._util.extras import is_installed
from gasketry._util.progress import report

_LONG_BITS = 256  # from here on, FLINT's integers are quicker than Python's
_ROWS_AT_ONCE = 64  # of words; so many stay in the cache


def quickest_integer(number: int) -> Any:
    """`number`, in the type in which remainders modulo it are quickest to work with."""
    if number.bit_length() < _LONG_BITS or not is_installed("flint"):
        return number
    from flint import fmpz

    return fmpz(number)


def fits_words(modulus: int, size: int) -> bool:
    """Whether 64 bits hold an entry through a whole elimination, with no reduction on the way."""
    return (size + 1) * modulus**2 < 2**63


def coprime_part(number: int, other: int) -> int:
    """The largest divisor of `number` that shares no prime with `other`."""
    while (shared := math.gcd(number, other)) > 1:
        number, other = number // shared, shared * shared
    return number


def _remainders(values: NDArray[Any], modulus: int) -> NDArray[Any]:
    """NumPy must get the modulus in an array, or it would try to convert a long one."""
    found: NDArray[Any] = values % np.array([quickest_integer(modulus)], values.dtype)
    return found


def _reduced(matrix: NDArray[Any], modulus: int) -> NDArray[Any]:
    """A copy, in words if they will do. It is made row by row, which lets Ctrl-C through."""
    result = np.empty(matrix.shape, np.int64 if fits_words(modulus, len(matrix)) else object)
    for r, row in enumerate(matrix):
        result[r] = _remainders(row, modulus)
    return result


def _clear(matrix: NDArray[Any], modulus: int) -> None:
    """Eliminate with the unit in the first row and column. What changes is not reduced."""
    inverse = np.array([pow(int(matrix[0, 0]), -1, modulus)], matrix.dtype)
    pivot_row = _remainders(_remainders(matrix[0, 1:], modulus) * inverse, modulus)
    rows = 1 + np.flatnonzero(matrix[1:, 0])
    at_once = 1 if matrix.dtype == object else _ROWS_AT_ONCE
    for start in range(0, len(rows), at_once):
        some = rows[start : start + at_once]
        matrix[some, 1:] -= matrix[some, :1] * pivot_row
    report(0.0)  # which may cancel


def smith_modulo(matrix: NDArray[Any], modulus: int) -> list[int]:
    """The greatest common divisors of `modulus` and a square matrix's invariant factors, ascending.

    The matrix must be of the type `object`, unless its entries and `modulus` fit in int64.

    An entry that shares no prime with the modulus is a pivot, and gives a 1. One that shares only
    some splits the modulus into two coprime parts, which are then taken one by one. If all entries
    share all primes, they have a common divisor, and that is taken out.
    """
    found: list[int] = []
    scale = 1  # what has been taken out
    # `common` has every prime of the modulus, so an entry that is coprime to it is a pivot. It also
    # divides the columns before `column`, so it can be taken out once that has passed them all.
    common = modulus
    while len(matrix) and modulus > 1:
        matrix, column = _reduced(matrix, modulus), 0
        while column < len(matrix):
            matrix[:, column] = _remainders(matrix[:, column], modulus)
            rows = np.flatnonzero(_remainders(matrix[:, column], common))
            if len(rows) == 0:
                column += 1
            elif (shared := math.gcd(int(matrix[rows[0], column]), common)) == 1:
                matrix[[0, rows[0]]] = matrix[[rows[0], 0]]
                matrix[:, [0, column]] = matrix[:, [column, 0]]
                _clear(matrix, modulus)
                matrix = matrix[1:, 1:]  # `column` is now the one after that of the pivot
                found.append(scale)
            elif (part := coprime_part(modulus, shared)) > 1:
                # Both lists ascend by division, so their products, place by place, do too.
                halves = smith_modulo(matrix, part), smith_modulo(matrix, modulus // part)
                return found + [scale * a * b for a, b in zip(*halves, strict=True)]
            else:
                common = shared
        matrix = matrix // np.array([common], matrix.dtype)
        scale, modulus = scale * common, modulus // common
        common = math.gcd(common, modulus)
    return found + [scale * modulus] * len(matrix)
