"""The counts of a piece's spanning subgraphs, by how they connect its frontier."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeAlias

from numpy.typing import NDArray

from gasketry._solvers.counting.partitions import Nodes, Partition, Seam
from gasketry._util.extras import is_installed
from gasketry._util.progress import report

Number: TypeAlias = Any  # an int, or FLINT's fmpz, which multiplies long numbers far faster
Marks: TypeAlias = dict[Partition, NDArray[Any]]  # see marks.py
FINISHED = -1  # stands for all the marked vertices that have left the frontier


def _gcd(a: Number, b: Number) -> Number:
    return math.gcd(a, b) if isinstance(a, int) else a.gcd(b)


@dataclass(frozen=True)
class Tally:
    """Only the ratios of its numbers matter, since every result is a ratio."""

    nodes: Nodes  # the frontier; the merged sink may occur more than once
    degrees: tuple[int, ...]  # the number of the piece's edges at each of them
    # The spanning subgraphs whose every component touches the frontier: those with no cycle, and
    # those with one.
    counts: dict[Partition, tuple[Number, Number]]
    marks: dict[int, Marks] = field(default_factory=dict)  # by marked node, or FINISHED
    highest_degree: int = 0  # of the vertices that have left the frontier

    @property
    def bits(self) -> int:
        return int(max(forests.bit_length() for forests, _ in self.counts.values()))

    def renamed(self, nodes: Nodes) -> Self:
        name = dict(zip(self.nodes, nodes, strict=True)) | {FINISHED: FINISHED}
        return replace(self, nodes=nodes, marks={name[v]: m for v, m in self.marks.items()})

    def in_lowest_terms(self) -> Self:
        numbers = [count for pair in self.counts.values() for count in pair]
        for marks in self.marks.values():
            numbers += [count for table in marks.values() for count in table.flat if count]
        common = numbers[0]
        for number in numbers:
            common = _gcd(common, number)
            report(0.0)
        counts = {key: (a // common, b // common) for key, (a, b) in self.counts.items()}
        reduced = {
            node: {key: table // common for key, table in marks.items()}
            for node, marks in self.marks.items()
        }
        return replace(self, counts=counts, marks=reduced)


def _number(value: int) -> Number:
    if not is_installed("flint"):
        return value
    from flint import fmpz

    return fmpz(value)


def unit_tally() -> Tally:
    """Of nothing at all, with which each gluing starts."""
    return Tally((), (), {(): (_number(1), _number(0))})


def edge_tally() -> Tally:
    """A subgraph of one edge either leaves its ends apart or joins them."""
    one_forest = _number(1), _number(0)
    return Tally((0, 1), (1, 1), {(0, 1): one_forest, (0, 0): one_forest})


def glue_counts(seam: Seam, outer: Tally, inner: Tally, frontier: Nodes) -> Tally:
    """The tally of two pieces together, without marks."""
    counts: dict[Partition, tuple[Number, Number]] = {}
    for inner_partition, (inner_forests, inner_unicycles) in inner.counts.items():
        joins = seam.joins_with(inner_partition)
        for outer_partition, (outer_forests, outer_unicycles) in outer.counts.items():
            partition, cycles, lost, _, _ = joins[outer_partition]
            if lost or cycles > 1:
                continue
            forests, unicycles = counts.get(partition, (0, 0))
            if cycles == 1:
                unicycles += outer_forests * inner_forests
            else:
                forests += outer_forests * inner_forests
                unicycles += outer_forests * inner_unicycles + outer_unicycles * inner_forests
            counts[partition] = forests, unicycles
        report(0.0)
    degrees = Counter[int]()
    for node, degree in zip(outer.nodes + inner.nodes, outer.degrees + inner.degrees, strict=True):
        degrees[node] += degree
    finished = [degree for node, degree in degrees.items() if node not in frontier]
    highest = max(outer.highest_degree, inner.highest_degree, *finished)
    return Tally(frontier, tuple(degrees[node] for node in frontier), counts, {}, highest)
