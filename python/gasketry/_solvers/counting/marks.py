"""The counts of the forests of two trees, by the edges of a marked vertex that end in its own tree.

Call the marked vertex's tree red, and the sink's tree blue. Within a piece of the graph the two
fall into several components, so the piece's forests are counted with a colour for each. A
*colouring* is a number whose bit b says that block b of the frontier is red. Two forests are glued
only if their colours agree, and a component may leave the frontier only if it is all of the red
tree. So at the end, when only the sink is left, the colours are the true ones.

A tally has one table for each marked node and each partition, with a row for each colouring.

- While the node is on the frontier, column j counts the forests in which it is red, and j of its
  edges so far end at red vertices. Where two pieces share the node, their j's add up.
- Once it has left the frontier, its edges are all there. Its columns are then summed into
  Y_0 + … + Y_i, for each height i, and added to the one table of all FINISHED vertices. There,
  colouring 0 counts the forests whose red tree is complete.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gasketry._core.types import Counts
from gasketry._solvers.counting.partitions import Join, Partition, Seam, count_blocks
from gasketry._solvers.counting.tallies import FINISHED, Marks, Tally
from gasketry._util.progress import report


def with_marked_ends(edge: Tally) -> Tally:
    """The tally of one edge, with the tables of both its ends."""
    marks: dict[int, Marks] = {}
    for end in (0, 1):
        joined, apart = np.zeros((2, 2), object), np.zeros((4, 2), object)
        joined[0b1, 1] = 1  # one red block, so the edge ends at a red vertex
        apart[1 << end, 0] = 1  # only the marked end is red
        apart[0b11, 1] = 1
        marks[end] = {(0, 0): joined, (0, 1): apart}
    return replace(edge, marks=marks)


class _Rows(NamedTuple):
    """Matching rows in the tables of a union and of its two sides."""

    glued: Counts
    outer: Counts
    inner: Counts


@lru_cache(maxsize=1 << 14)
def _matching_rows(
    outer_components: tuple[int, ...], inner_components: tuple[int, ...], lost: int, side: str
) -> _Rows:
    """The colourings of a `Join` that agree with a mark on `side`, "outer" or "inner"."""
    blocks = max(outer_components + inner_components) + 1 - lost
    colourings = np.array([1 << blocks]) if lost else np.arange(1 << blocks)
    outer, inner = np.zeros((2, len(colourings)), np.int64)
    for rows, components in ((outer, outer_components), (inner, inner_components)):
        for block, component in enumerate(components):
            rows |= (colourings >> component & 1) << block
    # If the marked side has no red block, then its red tree is complete, and nothing else is red.
    agrees = ((outer if side == "outer" else inner) != 0) | (colourings == 0)
    return _Rows(colourings[agrees] % (1 << blocks), outer[agrees], inner[agrees])


def _unions(
    seam: Seam, outers: Collection[Partition], inners: Collection[Partition], side: str
) -> Iterator[tuple[Partition, Partition, Join, _Rows]]:
    """Each pair of partitions whose forests can be part of a forest of two trees."""
    for inner in inners:
        joins = seam.joins_with(inner)
        for outer in outers:
            join = joins[outer]
            if join.cycles == 0 and join.lost <= 1:
                rows = _matching_rows(join.outer_components, join.inner_components, join.lost, side)
                yield outer, inner, join, rows
                report(0.0)


class _Sums:
    """The tables of one marked node, while they are being added up."""

    def __init__(self, columns: int) -> None:
        self.columns = columns
        self.marks: Marks = {}

    def add(self, partition: Partition, rows: Any, counts: NDArray[Any], first: int = 0) -> None:
        """Add `counts` to these rows, from column `first` on."""
        if partition not in self.marks:
            self.marks[partition] = np.zeros((1 << count_blocks(partition), self.columns), object)
        self.marks[partition][rows, first : first + counts.shape[1]] += counts

    def add_marked_outer(self, seam: Seam, marks: Marks, inner: Tally) -> None:
        for a, b, join, rows in _unions(seam, marks, inner.counts, "outer"):
            self.add(join.partition, rows.glued, marks[a][rows.outer] * inner.counts[b][0])

    def add_marked_inner(self, seam: Seam, outer: Tally, marks: Marks) -> None:
        for a, b, join, rows in _unions(seam, outer.counts, marks, "inner"):
            self.add(join.partition, rows.glued, marks[b][rows.inner] * outer.counts[a][0])

    def add_shared(self, seam: Seam, outer: Marks, inner: Marks) -> None:
        """The marked node is on both sides, so its columns multiply as polynomials do."""
        for a, b, join, rows in _unions(seam, outer, inner, "inner"):
            outer_counts, inner_counts = outer[a][rows.outer], inner[b][rows.inner]
            for j in range(inner_counts.shape[1]):
                self.add(join.partition, rows.glued, outer_counts * inner_counts[:, j, None], j)


def _columns(marks: Marks | None) -> int:
    return next(iter(marks.values())).shape[1] if marks else 0


def _glue_node(seam: Seam, outer: Tally, inner: Tally, node: int) -> Marks:
    outer_marks, inner_marks = outer.marks.get(node), inner.marks.get(node)
    sums = _Sums(max(_columns(outer_marks), 1) + max(_columns(inner_marks), 1) - 1)
    if outer_marks and inner_marks:
        sums.add_shared(seam, outer_marks, inner_marks)
    elif outer_marks:
        sums.add_marked_outer(seam, outer_marks, inner)
    elif inner_marks:
        sums.add_marked_inner(seam, outer, inner_marks)
    return sums.marks


def glue_marks(
    seam: Seam, outer: Tally, inner: Tally, glued: Tally, marked: Collection[int]
) -> Tally:
    """Add the tables of the `marked` nodes, and of finished vertices, to the `glued` tally."""
    nodes = [node for node in dict.fromkeys(outer.nodes + inner.nodes) if node in marked]
    marks = {node: _glue_node(seam, outer, inner, node) for node in nodes}
    leaving = [marks.pop(node) for node in nodes if node not in glued.nodes]
    outer_finished, inner_finished = outer.marks.get(FINISHED), inner.marks.get(FINISHED)
    heights = [_columns(outer_finished), _columns(inner_finished)]
    finished = _Sums(max(heights + [_columns(tables) - 1 for tables in leaving]))
    if outer_finished:
        finished.add_marked_outer(seam, outer_finished, inner)
    if inner_finished:
        finished.add_marked_inner(seam, outer, inner_finished)
    for tables in leaving:
        for partition, table in tables.items():
            finished.add(partition, slice(None), table[:, :-1].cumsum(axis=1))
    return replace(glued, marks=marks | {FINISHED: finished.marks})
