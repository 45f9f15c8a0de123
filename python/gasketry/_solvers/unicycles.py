"""The exact mean height of a uniform recurrent pile, by counting subgraphs cell by cell.

Merge the sinks. By Merino's theorem the mean number of chips is then U/T, plus the edges, less the
sinks' degrees. T counts the spanning trees, and U the connected spanning subgraphs with one cycle.

A cell's tally counts its spanning subgraphs in which each component has a corner, with no cycle and
with one, by the partition that they induce on the corners. Tallies glue, and only ratios matter.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, reduce
from typing import Any, TypeAlias

from gasketry._core.errors import LimitError
from gasketry._geometry.board import Board
from gasketry._geometry.nested import Nested
from gasketry._geometry.rules import Rule
from gasketry._util.extras import is_installed
from gasketry._util.progress import report

Partition: TypeAlias = tuple[int, ...]  # each node's block, numbered in order of appearance
Tally: TypeAlias = dict[Partition, tuple[Any, Any]]
Part: TypeAlias = tuple[Tally, Sequence[int]]  # with the nodes that its corners are

_EDGE: Tally = {(0, 1): (1, 0), (0, 0): (1, 0)}
_MOST_PAIRS = 1_500_000  # of partitions, in gluing one level
_MOST_BITS = 100_000  # of a count. On some rules they are multiplied by the cells on each level.


@cache
def _bell(n: int) -> int:
    return sum(math.comb(n - 1, k) * _bell(k) for k in range(n)) if n else 1


def _gcd(a: Any, b: Any) -> Any:
    return math.gcd(a, b) if isinstance(a, int) else a.gcd(b)


def _frontiers(groups: Sequence[Sequence[int]], kept: int) -> list[list[int]]:
    """After each group, the nodes met so far that are kept or lie in a later group."""
    last = {node: k for k, group in enumerate(groups) for node in group}
    met: set[int] = set()
    frontiers = []
    for k, group in enumerate(groups):
        met.update(group)
        frontiers.append(sorted(node for node in met if node < kept or last[node] > k))
    return frontiers


def _join(
    blocks: list[int], links: list[tuple[int, int]], after: list[int]
) -> tuple[Partition, int]:
    """The partition of the places `after`, and the cycles closed. Losing a block counts as two."""
    cycles = 0
    for a, b in links:
        old, new = blocks[a], blocks[b]
        if old == new:
            cycles += 1
        else:
            blocks = [new if block == old else block for block in blocks]
    numbers: dict[int, int] = {}
    partition = tuple([numbers.setdefault(blocks[place], len(numbers)) for place in after])
    return partition, cycles if len(numbers) == len(set(blocks)) else 2


def _glue(parts: list[Part], kept: int, known: dict[object, tuple[Partition, int]]) -> Tally:
    """The tally of the parts together, on the first `kept` nodes. `known` remembers the joins."""
    tally: Tally = {(): (1, 0)}
    before: list[int] = []
    frontiers = _frontiers([nodes for _, nodes in parts], kept)
    for step, ((part, nodes), frontier) in enumerate(zip(parts, frontiers, strict=True)):
        place = {node: k for k, node in enumerate(dict.fromkeys([*before, *nodes]))}
        fresh, after = range(len(before), len(place)), [place[node] for node in frontier]
        glued: Tally = {}
        for inner, (trees, cycles) in part.items():
            firsts = (place[nodes[inner.index(block)]] for block in inner)
            pairs = enumerate(zip(firsts, nodes, strict=True))
            links = [(a, place[b]) for k, (a, b) in pairs if inner.index(inner[k]) != k]
            for outer, (forests, unicycles) in tally.items():
                if (found := known.get(key := (step, inner, outer))) is None:
                    found = known[key] = _join([*outer, *fresh], links, after)
                partition, closed = found
                if closed < 2:
                    none, one = glued.get(partition, (0, 0))
                    if closed:
                        glued[partition] = none, one + forests * trees
                    else:
                        one += forests * cycles + unicycles * trees
                        glued[partition] = none + forests * trees, one
            report(0.0)
        tally, before = glued, frontier
    common = reduce(_gcd, (count for counts in tally.values() for count in counts))
    return {key: (none // common, one // common) for key, (none, one) in tally.items()}


def _in_order(rule: Rule) -> list[Sequence[int]]:
    """The cells and the edges, each edge as soon as its ends are there."""
    groups: list[Sequence[int]] = []
    waiting, met = list(rule.edges), set[int]()
    for cell in rule.cells:
        met.update(cell)
        groups += [cell, *(list(edge) for edge in waiting if met.issuperset(edge))]
        waiting = [edge for edge in waiting if not met.issuperset(edge)]
    return groups


def cell_tally(rule: Rule, level: int) -> Tally:
    groups = _in_order(rule)
    widths = [0, *map(len, _frontiers(groups, rule.corners))]
    pairs = sum(
        _bell(min(width, 30)) * _bell(len(group))
        for width, group in zip(widths, groups, strict=False)
    )
    if level > 0 and pairs > _MOST_PAIRS:
        raise LimitError(
            f"mean_height() would glue about 10^{round(math.log10(pairs))} pairs of partitions of "
            f"this rule's corners, and the limit is {_MOST_PAIRS:,}"
        )
    tally = _glue([(_EDGE, edge) for edge in rule.base], rule.corners, {})
    known: dict[object, tuple[Partition, int]] = {}
    bits, most_bits = 1, _MOST_BITS
    if is_installed("flint"):  # which multiplies long numbers far faster
        from flint import fmpz

        tally = {key: (fmpz(none), fmpz(one)) for key, (none, one) in tally.items()}
        most_bits *= 6
    for done in range(level):
        before, bits = bits, max(counts[0].bit_length() for counts in tally.values())
        if bits > max(500, 1.7 * before) and bits * (bits / before) ** (level - done) > most_bits:
            raise LimitError(
                f"mean_height() on this level would be a fraction of over {most_bits:,} bits"
            )
        parts = [(_EDGE if isinstance(group, list) else tally, group) for group in groups]
        tally = _glue(parts, rule.corners, known)
    return {key: (int(none), int(one)) for key, (none, one) in tally.items()}


def mean_height(board: Board, graph: Nested) -> Fraction:
    sinks, corners = board.sinks.tolist(), graph.corners.tolist()
    if not set(sinks) <= set(corners) or len(sinks) == graph.size:
        raise ValueError("mean_height() needs sinks that are corners, and a vertex that is no sink")
    rule, rung = graph.rule, graph.rule.rung(graph.level)
    tally = cell_tally(rule.lifted, graph.level - rule.lift)
    node = {v: 0 if v in sinks else 1 + k for k, v in enumerate(corners)}
    parts: list[Part] = []
    chips = graph.num_ends // 2
    for side in range(graph.sides):
        own = [int(graph.on_side(v, side)) for v in graph.corners_of(graph.level)]
        parts.append((tally, [node[v] for v in own]))
        chips -= sum(len(rung.rows[w]) for v, w in zip(own, rung.nodes, strict=False) if v in sinks)
    if board.leaky:  # each of these edges adds as much to the sink's degree as to their number
        parts += [(_EDGE, (0, node[v])) for v in graph.leaks().tolist()]
    trees, unicycles = _glue(parts, 1, {})[0,]
    return (chips + Fraction(unicycles, trees)) / (graph.size - len(sinks))
