"""How a subgraph connects some nodes, and what becomes of that when two subgraphs are glued.

The package's docstring defines frontier, block, partition, outer and inner.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeAlias

Nodes: TypeAlias = tuple[int, ...]
Partition: TypeAlias = tuple[int, ...]  # each node's block, numbered from 0 in order of appearance


def count_blocks(partition: Partition) -> int:
    return max(partition, default=-1) + 1


def frontiers(parts: Sequence[Nodes], kept: Collection[int]) -> list[Nodes]:
    """The frontier after each of the parts, which are given by their nodes."""
    last_part = {node: k for k, nodes in enumerate(parts) for node in nodes}
    met: set[int] = set()
    found = []
    for k, nodes in enumerate(parts):
        met.update(nodes)
        found.append(tuple(sorted(node for node in met if node in kept or last_part[node] > k)))
    return found


class Join(NamedTuple):
    """The union of an outer and an inner subgraph.

    Its components are numbered as the blocks of `partition` are, and the lost ones come after.
    """

    partition: Partition  # of the new frontier
    cycles: int  # that the union closes
    lost: int  # components that no longer touch the frontier, and so can never be joined to others
    outer_components: tuple[int, ...]  # the one that each outer block has become a part of
    inner_components: tuple[int, ...]


class Seam:
    """One step of a gluing. Nodes are known by their places: the old frontier, then new nodes."""

    def __init__(self, inner_places: Nodes, frontier_places: Nodes, size: int) -> None:
        self._inner_places, self._frontier_places, self._size = inner_places, frontier_places, size
        self._known: dict[Partition, _Joins] = {}

    def joins_with(self, inner: Partition) -> dict[Partition, Join]:
        """The join of this inner partition with any outer one, each computed on first use."""
        if inner not in self._known:
            self._known[inner] = _Joins(
                inner, self._inner_places, self._frontier_places, self._size
            )
        return self._known[inner]


class _Joins(dict[Partition, Join]):
    def __init__(self, inner: Partition, places: Nodes, frontier_places: Nodes, size: int) -> None:
        self._frontier_places, self._size = frontier_places, size
        # The inner subgraph acts as links from the first node of each block to the others.
        self._firsts = [places[inner.index(block)] for block in range(count_blocks(inner))]
        self._links = [
            (self._firsts[block], places[k])
            for k, block in enumerate(inner)
            if inner.index(block) != k
        ]

    def __missing__(self, outer: Partition) -> Join:
        labels = [*outer, *range(len(outer), self._size)]  # equal for places that are connected
        cycles = 0
        for a, b in self._links:
            old, new = labels[a], labels[b]
            if old == new:
                cycles += 1
            else:
                labels = [new if label == old else label for label in labels]
        numbers: dict[int, int] = {}
        partition = [numbers.setdefault(labels[k], len(numbers)) for k in self._frontier_places]
        blocks = len(numbers)
        components = [numbers.setdefault(label, len(numbers)) for label in labels]
        self[outer] = join = Join(
            tuple(partition),
            cycles,
            len(numbers) - blocks,
            tuple(dict(zip(outer, components, strict=False)).values()),
            tuple([components[place] for place in self._firsts]),
        )
        return join


class Seams:
    """Every level is glued alike, so the seams of one serve the next."""

    def __init__(self) -> None:
        self._known: dict[tuple[Nodes, Nodes, int], Seam] = {}

    def between(self, outer: Nodes, inner: Nodes, frontier: Nodes) -> Seam:
        place = {node: k for k, node in enumerate(dict.fromkeys(outer + inner))}
        key = tuple(map(place.__getitem__, inner)), tuple(map(place.__getitem__, frontier))
        if (*key, len(outer)) not in self._known:
            self._known[(*key, len(outer))] = Seam(*key, len(place))
        return self._known[(*key, len(outer))]
