"""The random choices from which bench/families.py makes its sandpile problems."""

from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import Any

import numpy as np

import gasketry as gk

Problem = Callable[[str], Any]  # takes the method

# The built-in fractals, by their names as spaces. SG(4) and the 4-simplex stand for their series.
FRACTALS: dict[str, Callable[[int], gk.Graph]] = {
    "gasket": gk.Gasket,
    "hanoi": gk.graphs.hanoi,
    "sg3": gk.graphs.sg3,
    "tetrahedron": gk.graphs.tetrahedron,
    "pentagasket": gk.graphs.pentagasket,
    "hexagasket": gk.graphs.hexagasket,
    "vicsek": gk.graphs.vicsek,
    "vicsek-blocks": gk.graphs.vicsek_blocks,
    "sg4": partial(gk.graphs.sg, 4),
    "simplex4": partial(gk.graphs.simplex, 4),
}


def level_near(space: str, vertices: int) -> int:
    """The level whose size is nearest to this, as a ratio."""
    level = 0
    while True:
        low, high = (FRACTALS[space](k).num_vertices for k in (level, level + 1))
        if low * high >= vertices**2:
            return level
        level += 1


class Draw:
    """The choices of one problem. One seed gives like problems on every level."""

    def __init__(self, space: str, level: int, seed: int) -> None:
        self.space, self.level, self.seed = space, level, seed
        self.is_gasket = space in ("gasket", "double-gasket")
        is_doubled = space == "double-gasket"
        self.graph: Any = gk.Gasket(level, sides=2) if is_doubled else FRACTALS[space](level)
        self.size: int = self.graph.num_vertices
        self.origin = self.graph.origin
        self.rng = np.random.default_rng(seed)  # for choices that keep their meaning on each level
        self.noise = np.random.default_rng([seed, level])

    @cached_property
    def full(self) -> Any:
        """The height at which a vertex topples. The gasket's corners get it too."""
        return 4 if self.is_gasket else self.graph.degrees

    @cached_property
    def width(self) -> int:
        """About the number of edges along one side."""
        return 2**self.level if self.is_gasket else max(int(self.size**0.6), 1)

    @cached_property
    def places(self) -> np.ndarray:
        """Two whole coordinates for each vertex, from 0 to `width`."""
        if self.is_gasket:
            return np.asarray(self.graph.coords)
        positions = self.graph.positions - self.graph.positions.min(axis=0)
        return np.rint(positions * self.width / max(positions.max(), 1)).astype(np.int64)

    def doubled(self) -> "Draw":
        """On the double-sided gasket. No other fractal has such a form."""
        return Draw("double-gasket", max(self.level - 1, 0), self.seed) if self.is_gasket else self

    def vertex(self) -> Hashable:
        if (
            not self.is_gasket
        ):  # vertices are listed cell by cell, so a share of the list is a place
            return self.graph.names(int(self.rng.random() * self.size))
        word = self.rng.integers(3, size=31)[: self.level + 1]
        sign = "-" * int(self.rng.integers(self.graph.sides))
        return tuple(self.graph.coords[self.graph.index(sign + "".join(map(str, word)))].tolist())

    def vertices(self, count: int) -> list[Hashable]:
        return [self.vertex() for _ in range(count)]

    def near_origin(self, count: int) -> list[Hashable]:
        """Vertices of the piece two levels down."""
        smaller = Draw(self.space, max(self.level - 2, 0), self.seed)
        names = smaller.vertices(count)
        return names if self.is_gasket else self.graph.names(smaller.graph.index(names))

    def midpoint(self) -> Hashable:
        """A vertex at which the origin's largest cell meets another."""
        if self.is_gasket:
            return (self.width // 2, 0)
        smaller = FRACTALS[self.space](max(self.level - 1, 0))
        return self.graph.names(smaller.index(smaller.corners[-2]))

    def mass(self, low: float, high: float) -> int:
        """So many chips a vertex, uniform in the logarithm. Higher degrees get more."""
        room = self.size if self.is_gasket else self.graph.degrees.sum() / 4
        return int(room * np.exp(self.rng.uniform(np.log(low), np.log(high))))

    def power_of_two(self, low: int, high: int) -> int:
        """A whole number from 2^low to 2^high, uniform in the logarithm."""
        return int(2 ** self.rng.uniform(low, high))

    def pick(self, *options: Any) -> Any:
        return options[self.rng.integers(len(options))]

    def sinks(self, name: str) -> Any:
        """The gasket's sinks of this name, or like ones."""
        if self.is_gasket:
            return name
        first, *others = self.graph.corners
        return {"xy": others, "o": [first], "oxy": [first, *others], "normal": others[-1:]}[name]

    def corner_sinks(self) -> Any:
        return self.sinks(self.pick("xy", "o", "oxy", "normal"))

    def at(self, name: Hashable, chips: int) -> np.ndarray:
        return chips * (np.arange(self.size) == self.graph.index(name))

    def heaps(self, names: list[Hashable], low: float, high: float) -> np.ndarray:
        heights = np.zeros(self.size, np.int64)
        for name in names:
            heights[self.graph.index(name)] += self.mass(low, high)
        return heights

    def sprinkle(self, share: float) -> np.ndarray:
        return (self.noise.random(self.size) < share).astype(np.int64)

    def group(self, sinks: str = "xy") -> gk.SandpileGroup:
        return gk.SandpileGroup(self.graph, sinks=self.sinks(sinks))

    def identity(self, sinks: str = "xy") -> np.ndarray:
        return self.group(sinks).identity().heights

    def pile(self, heights: Any, sinks: Any = None) -> gk.Sandpile:
        sinks = self.sinks("xy") if sinks is None else sinks
        is_sink = gk.Sandpile(self.graph, 1, sinks=sinks).heights == 0
        return gk.Sandpile(self.graph, np.where(is_sink, 0, heights), sinks=sinks)

    def stabilize(self, heights: Any, sinks: Any = None) -> "Stabilizing":
        return Stabilizing(self.pile(heights, sinks))

    def recurrent(self, heights: Any, sinks: Any = None) -> "FindingRecurrent":
        return FindingRecurrent(self.pile(heights, sinks), self.pile(2 * self.full - 2, sinks))

    def grow(self, heights: np.ndarray, space: Any = None) -> Problem:
        """In the infinite space, the mass is such that the result about fills this level."""
        where = np.flatnonzero(heights)
        if self.is_gasket:
            names = list(map(tuple, self.graph.coords[where].tolist()))
        else:
            names = self.graph.names(where)
        mass = heights if space else dict(zip(names, heights[where].tolist(), strict=True))
        return lambda method: gk.grow_sandpile(mass, space=space or self.space, method=method)


class Stabilizing:
    def __init__(self, start: gk.Sandpile) -> None:
        self.start = start

    def __call__(self, method: str) -> gk.Sandpile:
        return self.start.stabilize(method=method)


class FindingRecurrent:
    """Directly, that is by adding a pile in the class of 0 that is high enough."""

    def __init__(self, start: gk.Sandpile, high: gk.Sandpile) -> None:
        self.start, self.high = start, high

    def __call__(self, method: str) -> gk.Sandpile:
        if method == "auto":
            return self.start.recurrent()
        zero = self.high.heights - self.high.stabilize(method=method).heights
        lifted = gk.Sandpile(self.start.graph, self.start.heights + zero, sinks=self.start.sinks)
        return lifted.stabilize(method=method)
