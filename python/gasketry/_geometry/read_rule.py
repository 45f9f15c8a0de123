"""A user's gluing rule: checking it, and giving it back as plain arguments."""

import itertools
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from gasketry._geometry.rules import Plane, Rule, Table
from gasketry._util import checks
from gasketry._util.checks import show

MOST_CORNERS, MOST_CELLS, MOST_EDGES = 8, 100, 10_000


def _listed(values: Any, what: str, most: int) -> list[Any]:
    if isinstance(values, Mapping | set | frozenset) or not isinstance(values, Iterable):
        raise TypeError(f"{what} must be a list, not {show(values)}")
    found = list(itertools.islice(values, most + 1))
    if len(found) > most:
        raise ValueError(f"{what} may have at most {most:,} entries")
    return found


def _name(name: Any, what: str) -> Hashable:
    if isinstance(name, list | np.ndarray):  # as JSON and NumPy write a tuple
        return tuple(_name(part, what) for part in name)
    try:
        hash(name)
    except TypeError:
        raise TypeError(f"a name in {what} must be hashable, not {show(name)}") from None
    return name  # type: ignore[no-any-return]


def _names(values: Any, what: str) -> list[Hashable]:
    names = [_name(name, what) for name in _listed(values, what, MOST_CORNERS)]
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{what} has the name {show(name)} twice")
    return names


def _pairs(values: Any, what: str, nodes: dict[Hashable, int], kind: str) -> Table:
    pairs = [_names(pair, f"an edge of {what}") for pair in _listed(values, what, MOST_EDGES)]
    for pair in pairs:
        if len(pair) != 2:
            raise ValueError(f"an edge of {what} must be two names, not {show(pair)}")
        for name in pair:
            if name not in nodes:
                raise ValueError(f"{what} has the name {show(name)}, which is {kind}")
    return tuple((nodes[a], nodes[b]) for a, b in pairs)


def _require_connected(names: list[Hashable], groups: Table, level: int) -> None:
    reached = {0}
    while more := {node for group in groups if reached & {*group} for node in group} - reached:
        reached |= more
    for node, name in enumerate(names):
        if node not in reached:
            raise ValueError(
                f"level {level} is not connected: no path joins {show(name)} to {show(names[0])}"
            )


def _points(points: Any, names: list[Hashable]) -> Plane:
    if not isinstance(points, Mapping):
        raise TypeError(f"points must map each name to a point, not {show(points)}")
    found = []
    for name in names:
        if name not in points and str(name) not in points:  # JSON's keys are strings
            raise ValueError(f"points has no point for the name {show(name)}")
        what = f"the point of {show(name)}"
        point = checks.numeric_array(points[name if name in points else str(name)], what)
        if point.shape != (2,) or np.abs(point).max() > 1e100:
            raise ValueError(f"{what} must be two coordinates, not {show(point.tolist())}")
        found.append((float(point[0]), float(point[1])))
    return tuple(found)


def read_rule(
    cells: Any, corners: Any, edges: Any = (), base: Any = None, points: Any = None
) -> Rule:
    outer = _names(corners, "corners")
    listed = [
        _names(cell, f"cell {k}") for k, cell in enumerate(_listed(cells, "cells", MOST_CELLS))
    ]
    if len(outer) < 2 or len(listed) < 2:
        raise ValueError(
            f"a rule needs at least 2 corners and 2 cells, not {len(outer)} and {len(listed)}"
        )
    for k, cell in enumerate(listed):
        if len(cell) != len(outer):
            raise ValueError(f"cell {k} must name {len(outer)} corners, not {show(tuple(cell))}")
    for name in outer:
        if (count := sum(name in cell for cell in listed)) != 1:
            raise ValueError(f"the corner {show(name)} must lie in exactly one cell, not {count}")
    if listed[0][0] != outer[0]:
        raise ValueError(
            f"the origin {show(outer[0])} must be the first corner of cell 0, "
            f"which has {show(listed[0][0])} there"
        )
    names = list(dict.fromkeys(itertools.chain(outer, *listed)))
    nodes = {name: node for node, name in enumerate(names)}
    base = itertools.combinations(outer, 2) if base is None else base
    rule = Rule(
        cells=tuple(tuple(nodes[name] for name in cell) for cell in listed),
        edges=_pairs(edges, "edges", nodes, "in no cell"),
        base=_pairs(base, "base", {name: nodes[name] for name in outer}, "no corner"),
        base_corners=tuple(range(len(outer))),
        points=None if points is None else _points(points, names),
    )
    _require_connected(outer, rule.base, 0)
    _require_connected(names, rule.cells + rule.edges, 1)
    return rule


def rule_arguments(rule: Rule) -> dict[str, Any]:
    """What `read_rule` turns into this rule again, in types that JSON has."""
    tables = {name: [*map(list, getattr(rule, name))] for name in ("cells", "edges", "base")}
    points = rule.points and {str(node): list(point) for node, point in enumerate(rule.points)}
    return tables | {"corners": list(rule.base_corners), "points": points}
