"""Refusing a count that would take too long, before much time is spent on it."""

import math
from collections.abc import Iterator
from functools import cache

from gasketry._core.errors import LimitError
from gasketry._solvers.counting.partitions import count_blocks, frontiers
from gasketry._solvers.counting.plan import Gluing
from gasketry._solvers.counting.tallies import Tally
from gasketry._util.extras import is_installed

_MOST_PAIRS = 1_500_000  # of partitions, in one gluing
_MOST_BITS = 100_000  # of a count, or six times as many with FLINT
_MOST_SECONDS = 45  # by the estimate below, which leaves a slower machine some room within a minute

# What gluing marks costs, in seconds. These were fitted on a busy core of a server, to the built-in
# rules and, for long numbers, to a gasket of triangles with unequal sides.
_SECONDS_A_TABLE = 28e-6  # for one marked node and one pair of partitions
_SECONDS_AN_ENTRY = 0.08e-6
# Multiplying a bits by b ≥ a bits takes this times b·a^0.585, with Python's integers and FLINT's.
_SECONDS_A_PRODUCT, _SECONDS_A_FLINT_PRODUCT = 4.2e-12, 0.4e-12


@cache
def _bell(n: int) -> int:
    """The number of partitions of n things."""
    return sum(math.comb(n - 1, k) * _bell(k) for k in range(n)) if n else 1


def require_narrow(plan: list[Gluing], method: str) -> None:
    """Refuse a plan whose frontiers have too many partitions."""
    for gluing in plan:
        parts = [part.nodes for part in gluing.parts]
        steps = zip([(), *frontiers(parts, gluing.kept)], parts, strict=False)
        pairs = sum(_bell(min(len(outer), 30)) * _bell(len(inner)) for outer, inner in steps)
        if pairs > _MOST_PAIRS:
            raise LimitError(
                f"{method} would glue about 10^{round(math.log10(pairs))} pairs of partitions of "
                f"this rule's corners, and the limit is {_MOST_PAIRS:,}"
            )


class GrowthWatch:
    """On some rules the length of the counts is multiplied on each level. This sees it early."""

    def __init__(self, method: str, top_level: int) -> None:
        self._method, self._top_level = method, top_level
        self._most_bits = _MOST_BITS * (6 if is_installed("flint") else 1)
        self._bits: dict[int, int] = {}  # of the longest count on each level so far

    def check(self, level: int, bits: int) -> None:
        self._bits[level] = max(bits, self._bits.get(level, 1))
        factor = bits / self._bits.get(level - 1, bits)
        if level == self._top_level or bits <= 500 or factor <= 1.7:
            return
        if bits * factor ** (self._top_level - level) > self._most_bits:
            raise LimitError(
                f"{self._method} on this level would be a fraction of over {self._most_bits:,} bits"
            )


def _mean_colourings(tally: Tally) -> float:
    return sum(1 << count_blocks(partition) for partition in tally.counts) / len(tally.counts)


def _entries_a_pair(gluing: Gluing, outer: Tally, inner: Tally) -> float:
    """About how many numbers are multiplied for one pair of partitions, in all its tables."""
    columns: dict[int, int] = {}
    for node, degree in zip(outer.nodes + inner.nodes, outer.degrees + inner.degrees, strict=True):
        if node in gluing.marked:
            columns[node] = columns.get(node, 1) * (degree + 1)
    shared = len(set(outer.nodes) & set(inner.nodes))  # at which the colours must agree
    rows = _mean_colourings(outer) * _mean_colourings(inner) / math.sqrt(2**shared)
    # A marked node is red in half of the rows.
    return rows * (sum(columns.values()) / 2 + outer.highest_degree + inner.highest_degree)


class Budget:
    """Adds up the time that each step will take with marks, while it is taken without them."""

    def __init__(self, method: str) -> None:
        self._method = method
        self._product = _SECONDS_A_FLINT_PRODUCT if is_installed("flint") else _SECONDS_A_PRODUCT
        self._seconds = [0.0]  # spent before each step, and after the last

    def charge(self, gluing: Gluing, outer: Tally, inner: Tally) -> None:
        tables = 2 + len(gluing.marked.intersection(outer.nodes + inner.nodes))
        short, long = sorted([outer.bits, inner.bits])
        an_entry = _SECONDS_AN_ENTRY + self._product * long * short**0.585
        a_pair = tables * _SECONDS_A_TABLE + _entries_a_pair(gluing, outer, inner) * an_entry
        self._seconds.append(self._seconds[-1] + len(outer.counts) * len(inner.counts) * a_pair)
        if self._seconds[-1] > _MOST_SECONDS:
            raise LimitError(
                f"{self._method} would take about a minute or more on this graph. Try a lower "
                "level, mean_height(), or the frequencies in random() piles"
            )

    def fractions_done(self) -> Iterator[float]:
        """Before each step, the share of the time that is spent."""
        return (spent / self._seconds[-1] for spent in self._seconds)
