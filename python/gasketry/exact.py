"""Exact formulas for a mass at the corner of the one-sided gasket. No graph is built.

They are those of Chen and Kudler-Flam, arXiv:1807.08748, and hold for integers of any size.
"""

import math as _math
from fractions import Fraction as _Fraction

from gasketry._util import checks as _checks

__all__ = [
    "ball_mass",
    "ball_radius",
    "ball_size",
    "radial_jumps",
    "radius",
    "scaling_function",
    "tail",
]

_SMALL_JUMPS = (2, 8)  # below the mass 12, where the table starts, the radius grows by 1 at these


def _rows(unit: int) -> list[tuple[int, int]]:
    """The paper's table at unit = 3^n: where each row starts in a period, and its m′."""
    return [
        (0, (unit + 3) // 2),
        (2, (unit + 5) // 2),
        (-(-4 * unit // 9), 2 * unit // 3 + 1),
        (2 * unit // 3, 2 * unit // 3 + 2),
        (4 * unit // 3, unit + 1),
    ]


def _floor_log3(value: int) -> int:
    n = max(0, int(_math.log(value, 3)) - 1)
    while 3 ** (n + 1) <= value:
        n += 1
    return n


def _tail(m: int) -> tuple[int, int]:
    n = _floor_log3(m // 4)
    unit = 3**n
    period, past = divmod(m - 4 * unit, 2 * unit)
    return n, period * unit + [chips for start, chips in _rows(unit) if start <= past][-1]


def tail(m: int) -> tuple[int, int]:
    """The pair (n, m′) of the fundamental diagram, for m ≥ 12.

    Here 4·3^n ≤ m < 4·3^(n+1), and m′ chips reach each far corner of G_n if those are sinks.

    >>> tail(108)
    (3, 15)
    """
    return _tail(_checks.whole(m, "m", 12))


def _radius(m: int, known: dict[int, int]) -> int:
    """By r_m = 2^n + r_(m′−2). `known` remembers the radii on the way."""
    chain = []
    while m >= 12 and m not in known:
        n, reaching = _tail(m)
        chain.append((m, n))
        m = reaching - 2
    result = known.get(m, sum(m >= jump for jump in _SMALL_JUMPS))
    for mass, n in reversed(chain):
        result = known[mass] = result + (1 << n)
    return result


def radius(m: int) -> int:
    """The radius r_m of the ball that m chips at the corner reach.

    >>> radius(4 * 3**10 - 2)
    1024
    """
    return _radius(_checks.whole(m, "m"), {})


def radial_jumps(limit: int) -> list[tuple[int, int]]:
    """The pairs (m, r_m − r_(m−1)) for each m ≤ limit at which the radius grows.

    >>> radial_jumps(30)
    [(2, 1), (8, 1), (14, 1), (26, 1)]
    """
    limit = _checks.whole(limit, "limit")
    masses = set(_SMALL_JUMPS)
    unit = 3
    while 4 * unit <= limit:
        masses.update((4 + 2 * p) * unit + start for p in range(4) for start, _ in _rows(unit))
        unit *= 3
    known: dict[int, int] = {}
    jumps = [(m, _radius(m, known) - _radius(m - 1, known)) for m in sorted(masses) if m <= limit]
    return [(m, jump) for m, jump in jumps if jump]


def scaling_function(x: float | _Fraction) -> float:
    """G(log x), the limit of r(3^k·x) / (3^k·x)^(1/d_H) with d_H = log 3 / log 2, for x > 0.

    G jumps at some rational x. Pass a Fraction to land on one exactly.

    >>> round(scaling_function(1.2), 6)
    0.445669
    """
    value = _Fraction(_checks.number(x, "x"))
    if value <= 0:
        raise ValueError(f"x must be positive, not {_checks.show(x)}")
    value *= _Fraction(3) ** (_floor_log3(value.denominator) - _floor_log3(value.numerator))
    steps = 80  # each halves the error
    limit = _radius(_math.floor(value * 3**steps), {}) / (1 << steps)
    return limit / _math.pow(value, _math.log(2, 3))


def ball_size(r: int) -> int:
    """The number of vertices within distance r of the corner.

    >>> [ball_size(r) for r in range(6)]
    [1, 3, 6, 10, 15, 19]
    """
    r = _checks.whole(r, "r")
    size = cells = 1
    for k in reversed(range(r.bit_length())):
        if r >> k & 1:  # a layer of level-k cells, each attached by one corner
            size += cells * (3 ** (k + 1) + 1) // 2
            cells *= 2
    return size


def ball_mass(r: int) -> int | _Fraction:
    """The size of the ball B(r) less half its inner boundary: the paper's sans-serif b_r.

    It is a whole number except for b_0 = 1/2.

    >>> [ball_mass(r) for r in range(1, 6)]
    [2, 5, 8, 14, 17]
    """
    r = _checks.whole(r, "r")
    return ball_size(r) - (1 << r.bit_count() - 1) if r else _Fraction(1, 2)


def ball_radius(m: float) -> int:
    """n_m, the largest r with ball_mass(r) ≤ m, or −1 if there is none. m need not be whole.

    >>> ball_radius(16), ball_radius(17)
    (4, 5)
    """
    if (m := _checks.number(m, "m")) < 0:
        raise ValueError(f"m must be at least 0, not {_checks.show(m)}")
    if 2 * m < 1:
        return -1
    r, size, cells = 0, 1, 1
    for k in reversed(range(_floor_log3(int(m) + 1) + 1)):
        larger = size + cells * (3 ** (k + 1) + 1) // 2
        if larger - cells <= m:
            r, size, cells = r | 1 << k, larger, 2 * cells
    return r
