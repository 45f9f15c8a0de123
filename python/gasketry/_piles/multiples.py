"""Multiples of a configuration, and its order in the group."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from gasketry._core.errors import LimitError
from gasketry._core.types import Counts
from gasketry._solvers import Solver

_DIGIT_BITS = 19  # a digit times a potential below 1 is rounded exactly at every level
_PROBES = 6


def multiply(heights: Counts, times: int, shrink: Callable[[Counts], Counts]) -> Counts:
    """`times` × small `heights` by Horner's rule. `shrink` makes heights small in their class."""
    result = np.zeros_like(heights)
    for shift in reversed(range(0, times.bit_length(), _DIGIT_BITS)):
        digit = times >> shift & (1 << _DIGIT_BITS) - 1
        result = shrink((result << _DIGIT_BITS) + digit * heights)
    return result


def element_order(solver: Solver, heights: Counts) -> int:
    """The least k > 0 with k·heights in the class of 0.

    That is the common denominator of the potential x that the heights have as a load. Repeated
    reduction gives x digit by digit, and continued fractions give the denominators of a few random
    sums of its entries. Their least common multiple q is the answer if q·heights is 0 in the group
    and the sums are known to within 1/q². Neither condition depends on luck.
    """
    if (known := solver.known_element_order(heights)) is not None:
        return known
    solver.geometry.require_room(100, "the order of a configuration")

    def reduced(values: Counts) -> Counts:
        solver.reduce(values)
        values[solver.board.sinks] = 0
        return values

    residue = reduced(solver.stable(heights.copy()) if heights.max() > 1000 else heights.copy())
    rng = np.random.default_rng(0)
    digits = 4
    while True:
        probes = rng.integers(256, size=(_PROBES, solver.size), dtype=np.uint8)
        sums, rest = [0] * _PROBES, residue.copy()
        for _ in range(digits):
            rest <<= _DIGIT_BITS
            digit = solver.reduce(rest)
            rest[solver.board.sinks] = 0
            sums = [
                (total << _DIGIT_BITS) + int(row @ digit)
                for total, row in zip(sums, probes, strict=True)
            ]
        scale = 1 << _DIGIT_BITS * digits
        error = Fraction(256 * solver.size, scale)  # the rest has a potential below 1
        largest = math.isqrt(int(1 / (2 * error)))
        values = [Fraction(total, scale) for total in sums]
        guesses = [value.limit_denominator(largest) for value in values]
        order = math.lcm(*(guess.denominator for guess in guesses))
        fits = all(
            abs(value - guess) <= error for value, guess in zip(values, guesses, strict=True)
        )
        if fits and order < largest:
            if not multiply(residue, order, reduced).any():
                return order
        elif largest.bit_length() > (most := solver.most_order_bits()):
            raise LimitError(
                f"the order of this configuration has more than {most:,} bits, "
                f"which is as far as order() looks on {solver.geometry}"
            )
        digits *= 2
