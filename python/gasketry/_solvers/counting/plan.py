"""The list of gluings that leads from single edges to the whole graph.

The cost of a gluing grows faster than exponentially with its frontier. So a cell keeps only the
corners that matter to the rest of the graph, which on a pentagasket are three of the five. Those
are called its *contacts*. All cells of one level with the same contacts share one tally.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from gasketry._geometry.board import Board
from gasketry._geometry.gasket import GasketGeometry
from gasketry._geometry.nested import Nested
from gasketry._geometry.rules import Rule
from gasketry._solvers.counting.partitions import Nodes

_SINK = 0  # the node that all sinks are in the last gluing


class Part(NamedTuple):
    source: int | None  # the place in the plan of the gluing that gives its tally; None for an edge
    nodes: Nodes  # that the tally's nodes become


class Gluing(NamedTuple):
    level: int
    parts: list[Part]
    kept: Nodes  # the frontier at the end
    marked: frozenset[int]  # the nodes whose heights are counted


class Address(NamedTuple):
    """Where a vertex lies in a cell: it is a node of the cell itself, or of a descendant."""

    word: tuple[int, ...]  # the cell numbers that lead to the largest cell with it as a node
    node: int

    def in_child(self, number: int, nodes: Nodes) -> "Address | None":
        """Its address in the child with this number and these nodes, if it lies there."""
        if self.word:
            return Address(self.word[1:], self.node) if self.word[0] == number else None
        return Address((), nodes.index(self.node)) if self.node in nodes else None


def _addresses_of(graph: Nested, v: int) -> dict[int, Address]:
    """By side of the graph, for the sides that have the vertex."""
    if v == 0 and graph.sides > 1:  # the origin, which the sides share
        return dict.fromkeys(range(graph.sides), Address((), 0))
    rule, side = graph.rule, 0
    if isinstance(graph, GasketGeometry):
        side, word = graph.read_word(graph.address(v)[:-1])
        node = int(graph.address(v)[-1])
    else:
        word = []
        for level in range(graph.level, rule.lift, -1):
            word.append(rule.rung(level).copy_with(v))
            v = rule.rung(level).copies[word[-1]].vertex(v)
        node = list(dict.fromkeys(rule.rung(rule.lift).nodes)).index(v)
    while word and node < rule.corners:
        node = rule.cells[word.pop()][node]
    return {side: Address(tuple(word), node)}


def _members(rule: Rule, level: int) -> list[tuple[int | None, Nodes]]:
    """The number and the nodes of each child of a cell, and None and the ends of each of its edges.

    An edge comes as soon as both ends are there, which keeps the frontier short.
    """
    if level == 0:
        return [(None, edge) for edge in rule.base]
    members: list[tuple[int | None, Nodes]] = []
    waiting, met = list(rule.edges), set[int]()
    for number, cell in enumerate(rule.cells):
        met.update(cell)
        members += [(number, cell), *((None, edge) for edge in waiting if met.issuperset(edge))]
        waiting = [edge for edge in waiting if not met.issuperset(edge)]
    return members


class _Planner:
    def __init__(self, rule: Rule, level: int, contacts: list[Nodes], marks_all: bool) -> None:
        """`contacts` has those of each side of the whole graph."""
        self.rule, self.marks_all = rule, marks_all
        self.plan: list[Gluing] = []
        self.places: dict[object, int] = {}
        uses = Counter(node for _, nodes in _members(rule, 1) for node in nodes)
        self.shared = {node for node, count in uses.items() if count > 1}
        # A tally also serves where fewer contacts would do, so each level needs only the largest.
        self.largest: dict[int, list[Nodes]] = {}
        for below in reversed(range(level)):
            wanted = {self.contacts_of(cell, own) for own in contacts for cell in rule.cells}
            contacts = [a for a in sorted(wanted) if not any(set(a) < set(b) for b in wanted)]
            self.largest[below] = contacts

    def contacts_of(self, child: Nodes, parent_contacts: Nodes) -> Nodes:
        return tuple(
            k for k, node in enumerate(child) if node in self.shared or node in parent_contacts
        )

    def parts_of(self, level: int, contacts: Nodes, vertex: Address | None) -> list[Part]:
        """`vertex` is the one marked vertex, if it lies in this cell."""
        parts = []
        for number, nodes in _members(self.rule, level):
            if number is None:
                parts.append(Part(None, nodes))
                continue
            needed = set(self.contacts_of(nodes, contacts))
            own = next(c for c in self.largest[level - 1] if needed.issubset(c))
            source = self.add_cell(level - 1, own, vertex and vertex.in_child(number, nodes))
            parts.append(Part(source, tuple(nodes[k] for k in own)))
        return parts

    def add_cell(self, level: int, contacts: Nodes, vertex: Address | None) -> int:
        """Plan this cell after its children, unless an equal one is planned. Return its place."""
        if (level, contacts, vertex) not in self.places:
            parts = self.parts_of(level, contacts, vertex)
            marked: Iterable[int] = ()
            if self.marks_all:
                marked = (node for part in parts for node in part.nodes)
            elif vertex is not None and not vertex.word:
                marked = [vertex.node]
            self.places[level, contacts, vertex] = len(self.plan)
            self.plan.append(Gluing(level, parts, contacts, frozenset(marked)))
        return self.places[level, contacts, vertex]


def plan_count(board: Board, graph: Nested, vertex: int | None) -> list[Gluing]:
    """The gluings, each after those that it needs. The last has the sink as its only frontier.

    They mark this vertex, or with None all that are no sinks.
    """
    rule, level = graph.rule.lifted, graph.level - graph.rule.lift
    sinks = board.sinks.tolist()
    leaks = graph.leaks().tolist() if board.leaky else []
    touching = {*sinks, *leaks} | ({0} if graph.sides > 1 else set())  # the sides share the origin
    corners = [
        [int(graph.on_side(v, side)) for v in graph.corners_of(graph.level)]
        for side in range(graph.sides)
    ]
    contacts = [tuple(k for k, v in enumerate(own) if v in touching) for own in corners]
    addresses = {} if vertex is None else _addresses_of(graph, vertex)
    planner = _Planner(rule, level, contacts, marks_all=vertex is None)

    # The children of all sides are glued in one go, so that the sinks are merged from the start.
    numbers: dict[object, int] = {"sink": _SINK}

    def number_of(side: int, node: int) -> int:
        key = corners[side][node] if node < rule.corners else (side, node)
        return _SINK if key in sinks else numbers.setdefault(key, len(numbers))

    parts = []
    for side in range(graph.sides):
        for source, nodes in planner.parts_of(level, contacts[side], addresses.get(side)):
            parts.append(Part(source, tuple(number_of(side, node) for node in nodes)))
    parts += [Part(None, (_SINK, numbers[v])) for v in leaks]
    if vertex is None:
        marked = set(numbers.values()) - {_SINK}
    else:
        marked = {number_of(side, at.node) for side, at in addresses.items() if not at.word}
    return [*planner.plan, Gluing(level, parts, (_SINK,), frozenset(marked))]
