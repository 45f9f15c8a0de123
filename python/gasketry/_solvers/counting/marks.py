"""The counts Y_j, from which the law of a height follows.

Y_j counts the spanning forests of two trees, one with the sink and one with a *marked* vertex, in
which j of that vertex's edges, in the forest or not, end in its own tree. The package's docstring
says why, and defines piece, frontier, partition, block, outer and inner.

Call the marked vertex's tree red, and the sink's tree blue. Within a piece the two fall into
several components, and it is not yet known which will join which. So the piece's forests are
counted with a colour for each component. A *colouring* is a number whose bit b says that block b
is red. Two forests are glued only if their colours agree. A component is *lost* when it no longer
touches the frontier, and that is allowed only if it is the whole red tree. In the end the frontier
is the sink alone, and colouring 0, in which the sink is blue, counts the forests that are wanted.

Each marked node is a count of its own, with that one mark. Its numbers are

    tally.marks[node][partition][colouring, j]

- While the node is on the frontier, column j counts the forests in which it is red, and j of its
  edges so far end at red vertices. Where two pieces share the node, their j's add up.
- Once it is off the frontier, its edges are all there. Its columns are then summed, so that column
  i will grow into Y_0 + … + Y_i, the count for the height i. In that form vertices of any degrees
  can be added up, and they are, under the key FINISHED. So one pass serves all the vertices.
  There, colouring 0 counts the forests whose red tree is lost, and thus complete.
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
    by_node: dict[int, Marks] = {}
    for end in (0, 1):
        # The edge is in the forest, which makes one block, or it is not, which makes two.
        # A table holds Python's or FLINT's integers, since the counts outgrow 64 bits.
        joined, apart = np.zeros((2, 2), object), np.zeros((4, 2), object)
        joined[0b1, 1] = 1  # one red block, so the edge ends at a red vertex
        apart[1 << end, 0] = 1  # only the marked end is red
        apart[0b11, 1] = 1
        by_node[end] = {(0, 0): joined, (0, 1): apart}  # by partition
    return replace(edge, marks=by_node)


class _Rows(NamedTuple):
    """Matching row numbers in the tables of a union and of its two pieces. `glued` repeats none."""

    glued: Counts
    outer: Counts
    inner: Counts


@lru_cache(maxsize=1 << 14)
def _matching_rows(
    outer_components: tuple[int, ...], inner_components: tuple[int, ...], lost: int, side: str
) -> _Rows:
    """The colourings of a `Join`, whose marked vertex is in the piece `side`, "outer" or "inner".

    The union's components are numbered as its blocks are, and a lost one comes last.
    """
    blocks = max(outer_components + inner_components) + 1 - lost
    # Bit c says that component c is red. A lost one is the whole red tree, so it alone is red.
    colours = np.array([1 << blocks]) if lost else np.arange(1 << blocks)
    outer, inner = np.zeros((2, len(colours)), np.int64)
    for rows, components in ((outer, outer_components), (inner, inner_components)):
        for block, component in enumerate(components):
            rows |= (colours >> component & 1) << block
    # If the marked piece has no red block, then its red tree is complete, and nothing else is red.
    agrees = ((outer if side == "outer" else inner) != 0) | (colours == 0)
    glued = colours % (1 << blocks)  # without the lost component's bit
    return _Rows(glued[agrees], outer[agrees], inner[agrees])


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
                report(0.0)  # only a chance to cancel, since progress never moves back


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
        """A piece without the mark has as many forests in one colouring as in any other."""
        for a, b, join, rows in _unions(seam, marks, inner.counts, "outer"):
            forests, _ = inner.counts[b]
            self.add(join.partition, rows.glued, marks[a][rows.outer] * forests)

    def add_marked_inner(self, seam: Seam, outer: Tally, marks: Marks) -> None:
        for a, b, join, rows in _unions(seam, outer.counts, marks, "inner"):
            forests, _ = outer.counts[a]
            self.add(join.partition, rows.glued, marks[b][rows.inner] * forests)

    def add_shared(self, seam: Seam, outer: Marks, inner: Marks) -> None:
        """The marked node is in both pieces, so its columns multiply as polynomials do."""
        for a, b, join, rows in _unions(seam, outer, inner, "inner"):  # either side would do
            outer_counts, inner_counts = outer[a][rows.outer], inner[b][rows.inner]
            for j in range(inner_counts.shape[1]):
                self.add(join.partition, rows.glued, outer_counts * inner_counts[:, j, None], j)


def _columns(marks: Marks | None) -> int:
    return next(iter(marks.values())).shape[1] if marks else 0


def _glue_node(seam: Seam, outer: Tally, inner: Tally, node: int) -> Marks:
    """The node's tables in the union. A piece that lacks the node has none for it."""
    outer_marks, inner_marks = outer.marks.get(node), inner.marks.get(node)
    degree = sum(_columns(marks) - 1 for marks in (outer_marks, inner_marks) if marks)
    sums = _Sums(degree + 1)  # j runs from 0 to the node's degree so far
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
    """`glued`, the union's tally, with the tables of the `marked` nodes and of FINISHED."""
    nodes = [node for node in dict.fromkeys(outer.nodes + inner.nodes) if node in marked]
    by_node = {node: _glue_node(seam, outer, inner, node) for node in nodes}
    leaving = [by_node.pop(node) for node in nodes if node not in glued.nodes]
    outer_finished, inner_finished = outer.marks.get(FINISHED), inner.marks.get(FINISHED)
    # A vertex has as many heights as its degree, which is one less than it has values of j.
    degrees = [_columns(marks) - 1 for marks in leaving]
    finished = _Sums(max(_columns(outer_finished), _columns(inner_finished), *degrees))
    if outer_finished:
        finished.add_marked_outer(seam, outer_finished, inner)
    if inner_finished:
        finished.add_marked_inner(seam, outer, inner_finished)
    for marks in leaving:
        for partition, table in marks.items():
            finished.add(partition, slice(None), table[:, :-1].cumsum(axis=1))
    return replace(glued, marks=by_node | {FINISHED: finished.marks})
