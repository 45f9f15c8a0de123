"""A rule's piece as the core's engine sees it: a tree of cells, with a vertex order of its own.

A cell of the pentagasket has five corners, but touches the rest of the graph at three of them at
most. If each cell is turned so that those are always the same three, the graph has a rule with
three corners. The engine is far faster on that, since a cell's table then has 8 entries and not 32.
"""

import itertools
from dataclasses import replace

import numpy as np

from gasketry._core.types import Indices
from gasketry._geometry.nested import Nested
from gasketry._geometry.rules import Rule


def engine_rule(rule: Rule) -> Rule:
    """The rule that the engine reads. Its level 0 is level `rule.lift` of the given one."""
    if rule.contacts is None:
        return rule.lifted
    node_numbers = {place: k for k, place in enumerate(_turned_nodes(rule, 0))}
    vertex_numbers = {v: k for k, v in enumerate(_turned_floor(rule, 0))}
    return replace(
        rule,
        cells=tuple(tuple(node_numbers[node] for node in cell) for cell in _turned_cells(rule, 0)),
        base=tuple((vertex_numbers[a], vertex_numbers[b]) for a, b in rule.base),
        base_corners=tuple(range(len(rule.contacts))),
        contacts=None,
    )


def engine_order(piece: Nested) -> Indices:
    """The vertices of a piece with `contacts`, in the order of csg/cells/cell.h."""
    rule = piece.rule
    contacts, turns = _turned_corners(rule, 0), range(rule.corners)
    # The interior of a cell of the level reached so far, for each turn that the cell may have.
    interiors = [np.array(_turned_floor(rule, turn)[len(contacts) :], np.int32) for turn in turns]
    for level in range(1, piece.level + 1):
        copies = [piece.embedding(level, cell)[interiors[cell]] for cell in turns]
        vertex_of = np.array(rule.rung(level).nodes, np.int32)
        interiors = []
        for turn in turns if level < piece.level else [0]:
            first, *others = copies[turn:] + copies[:turn]
            inner = vertex_of[_turned_nodes(rule, turn)[len(contacts) :]]
            interiors.append(np.concatenate([first, inner, *others]))
    corners = piece.corners[contacts].astype(np.int32)
    return np.concatenate([corners[:1], interiors[0], corners[1:]])


# These describe a cell that is turned by so many corners. Its child k is turned by k more.


def _turned_corners(rule: Rule, turn: int) -> list[int]:
    """The three corners that it keeps."""
    return [(corner + turn) % rule.corners for corner in rule.contacts or ()]


def _turned_floor(rule: Rule, turn: int) -> list[int]:
    """Its vertices if it is of level 0, with the kept corners first."""
    around = [(corner + turn) % rule.corners for corner in range(rule.corners)]
    return list(dict.fromkeys(_turned_corners(rule, turn) + around))


def _turned_cells(rule: Rule, turn: int) -> list[list[int]]:
    """For each child, the nodes at the corners that the child keeps."""
    children = [(child + turn) % rule.corners for child in range(rule.corners)]
    return [[rule.cells[k][corner] for corner in _turned_corners(rule, k)] for k in children]


def _turned_nodes(rule: Rule, turn: int) -> list[int]:
    """The nodes that it keeps: its corners, and then those that its children keep."""
    nodes = itertools.chain(_turned_corners(rule, turn), *_turned_cells(rule, turn))
    return list(dict.fromkeys(nodes))
