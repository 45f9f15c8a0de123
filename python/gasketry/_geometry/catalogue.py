"""The built-in gluing rules."""

import itertools
import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from gasketry._geometry.points import CARTESIAN, TRIANGULAR
from gasketry._geometry.read_rule import read_rule
from gasketry._geometry.rules import Grid, Plane, Rule, Table

_TRIANGLE = ((0, 0), (0, 1), (1, 0))
_CROSS = ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1))
_SEEN_FROM_ABOVE = ((0.978, 0.054), (0.669, -0.192), (0.549, 0.743))

# The midpoints come in the order of a `Gasket`'s indices: left, bottom, right.
_NODES = np.array([(0, 0), (0, 2), (2, 0), (0, 1), (1, 0), (1, 1)]) @ np.array(TRIANGULAR)
GASKET = read_rule([(0, 3, 4), (3, 1, 5), (4, 5, 2)], range(3), points=dict(enumerate(_NODES)))


def _angles(steps: Iterable[Any]) -> tuple[tuple[float, float], ...]:
    def angle(x: float, y: float) -> float:
        return round(math.atan2(round(y, 12) + 0.0, x), 9) % (2 * math.pi)

    return tuple((angle(x, y), angle(-x, -y)) for x, y in steps)


def _translated(name: str, copies: Any, outer: Any, base: Table) -> Rule:
    """The rule whose cells have their corners at these points, and are glued where they meet."""

    def label(point: Any) -> tuple[float, ...]:
        return tuple((np.round(point, 9) + 0.0).tolist())

    cells = [[label(point) for point in copy] for copy in copies]
    corners = [label(point) for point in outer]
    nodes = list(dict.fromkeys(itertools.chain(corners, *cells)))
    return Rule(
        name=name,
        cells=tuple(tuple(map(nodes.index, cell)) for cell in cells),
        base=base,
        base_corners=tuple(range(len(corners))),
        points=tuple((x, y) for x, y, *_ in nodes),
    )


def _on_grid(name: str, grid: Grid, corners: range, base: Iterable[tuple[int, ...]]) -> Rule:
    motif = np.array(grid.motif)
    copies, outer = np.array(grid.shifts)[:, None] + motif[corners], grid.scale * motif[corners]
    rule = _translated(name, copies, outer, tuple(base))
    angles = _angles((motif[b] - motif[a]) @ np.array(grid.basis) for a, b in rule.base)
    return replace(rule, base_corners=tuple(corners), grid=grid, angles=angles, points=None)


def _complete(name: str, grid: Grid) -> Rule:
    corners = range(len(grid.motif))
    return _on_grid(name, grid, corners, itertools.combinations(corners, 2))


def _sg(side: int) -> Rule:
    shifts = tuple(pair for pair in itertools.product(range(side), repeat=2) if sum(pair) < side)
    return _complete(f"sg{side}", Grid(_TRIANGLE, shifts, side, TRIANGULAR))


def _polygon(sides: int) -> Any:
    """With edges of length 1, the first of them from the origin to the east."""
    turns = 2 * np.pi * np.arange(sides) / sides
    steps = np.stack([np.cos(turns), np.sin(turns)], axis=1)
    return np.cumsum(steps, axis=0) - steps


def _simplex(name: str, dimension: int) -> Rule:
    corners = ((0,) * dimension, *map(tuple, np.eye(dimension, dtype=int).tolist()))
    flat: Plane = tuple(map(tuple, _polygon(dimension + 1)[1:].tolist()))
    return _complete(name, Grid(corners, corners, 2, _SEEN_FROM_ABOVE if dimension == 3 else flat))


def _vicsek() -> Rule:
    grid = Grid(_CROSS, tuple((2 * i, 2 * j) for i, j in _CROSS), 3, CARTESIAN)
    return _on_grid("vicsek", grid, range(1, 5), ((0, tip) for tip in range(1, 5)))


def _hanoi() -> Rule:
    steps = np.array([(0, 1), (1, 0), (1, -1)]) @ np.array(TRIANGULAR)
    return Rule(
        name="hanoi",
        cells=((0, 3, 4), (5, 1, 6), (7, 8, 2)),
        edges=((3, 5), (4, 7), (6, 8)),
        base=(),
        base_corners=(0, 0, 0),
        grid=Grid(((0, 0),), _TRIANGLE, 2, TRIANGULAR),
        angles=_angles(steps),
    )


def _in_polygon(name: str, sides: int, scale: float, blocks: bool = False) -> Rule:
    """A copy in each corner. `blocks` are complete graphs, with one more copy in the middle."""
    shape = _polygon(sides)
    shifts = np.concatenate([shape, [shape.mean(axis=0)]]) if blocks else shape
    cycle = [(k, (k + 1) % sides) for k in range(sides)]
    base = tuple(itertools.combinations(range(sides), 2) if blocks else cycle)
    rule = _translated(name, (scale - 1) * shifts[:, None] + shape, scale * shape, base)
    angles = _angles(shape[b] - shape[a] for a, b in base)
    return replace(rule, angles=angles, contacts=None if blocks else (0, 2, sides - 2))


RULES: dict[str, Callable[[], Rule]] = {
    "vicsek": _vicsek,
    "tetrahedron": partial(_simplex, "tetrahedron", 3),
    "hanoi": _hanoi,
    **{f"sg{side}": partial(_sg, side) for side in range(3, 11)},
    **{f"simplex{d}": partial(_simplex, f"simplex{d}", d) for d in range(4, 8)},
    "pentagasket": partial(_in_polygon, "pentagasket", 5, (3 + 5**0.5) / 2),
    "hexagasket": partial(_in_polygon, "hexagasket", 6, 3),
    "vicsek-blocks": partial(_in_polygon, "vicsek-blocks", 4, 3, blocks=True),
}
