"""A seeded generator of sandpile problems on the gasket, for hunting the slowest.

`draw(name, level, seed)` gives a call that takes a method. One seed gives like problems on every
level.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

import gasketry as gk

Problem = Callable[[str], Any]
FAMILIES: dict[str, Callable[["Draw"], Problem]] = {}


class Draw:
    """The random choices of one problem."""

    def __init__(self, level: int, seed: int, sides: int = 1) -> None:
        self.level, self.seed = level, seed
        self.graph = gk.Gasket(level, sides=sides)
        self.size = self.graph.num_vertices
        self.rng = np.random.default_rng(seed)  # for choices that keep their meaning on each level
        self.noise = np.random.default_rng([seed, level])

    def doubled(self) -> "Draw":
        return Draw(max(self.level - 1, 0), self.seed, sides=2)

    def vertex(self) -> tuple[int, int]:
        word = self.rng.integers(3, size=31)[: self.level + 1]
        sign = "-" * int(self.rng.integers(self.graph.sides))
        return tuple(self.graph.coords[self.graph.index(sign + "".join(map(str, word)))].tolist())

    def vertices(self, count: int) -> list[tuple[int, int]]:
        return [self.vertex() for _ in range(count)]

    def mass(self, low: float, high: float) -> int:
        """So many chips a vertex, uniform in the logarithm."""
        return int(self.size * np.exp(self.rng.uniform(np.log(low), np.log(high))))

    def pick(self, *options: Any) -> Any:
        return options[self.rng.integers(len(options))]

    def named_sinks(self) -> str:
        return self.pick("xy", "o", "oxy", "normal")

    def heaps(self, names: list[Any], low: float, high: float) -> np.ndarray:
        heights = np.zeros(self.size, np.int64)
        for name in names:
            heights[self.graph.index(name)] += self.mass(low, high)
        return heights

    def sprinkle(self, share: float) -> np.ndarray:
        return (self.noise.random(self.size) < share).astype(np.int64)

    def identity(self, sinks: Any = "xy") -> np.ndarray:
        return gk.SandpileGroup(self.graph, sinks=sinks).identity().heights

    def pile(self, heights: Any, sinks: Any = "xy") -> gk.Sandpile:
        is_sink = gk.Sandpile(self.graph, 1, sinks=sinks).heights == 0
        return gk.Sandpile(self.graph, np.where(is_sink, 0, heights), sinks=sinks)

    def stabilize(self, heights: Any, sinks: Any = "xy") -> Problem:
        pile = self.pile(heights, sinks)
        return lambda method: pile.stabilize(method=method)

    def recurrent(self, heights: Any, sinks: Any = "xy") -> Problem:
        """Directly, that is by adding a pile in the class of 0 that is high enough."""
        pile = self.pile(heights, sinks)

        def solve(method: str) -> gk.Sandpile:
            if method == "auto":
                return pile.recurrent()
            six = self.pile(6, sinks)
            zero = six.heights - six.stabilize(method=method).heights
            return self.pile(pile.heights + zero, sinks).stabilize(method=method)

        return solve

    def grow(self, heights: np.ndarray, space: Any = None) -> Problem:
        """On the infinite gasket, the mass is such that the result about fills this level."""
        where = np.flatnonzero(heights)
        names = map(tuple, self.graph.coords[where].tolist())
        mass = heights if space else dict(zip(names, heights[where].tolist(), strict=True))
        space = space or ("gasket", "double-gasket")[self.graph.sides - 1]
        return lambda method: gk.grow_sandpile(mass, space=space, method=method)


def family(name: str, make: Callable[[Draw], Problem]) -> None:
    FAMILIES[name] = make


def draw(name: str, level: int, seed: int) -> Problem:
    return FAMILIES[name](Draw(level, seed))


def _stripes(d: Draw, width: int) -> np.ndarray:
    return np.array([d.pick(2, 3, 4), d.pick(4, 5, 6)])[d.graph.coords[:, 0] // max(width, 1) % 2]


def _blocks(d: Draw) -> np.ndarray:
    i, j = (d.graph.coords * d.pick(2, 3, 4, 7) // (2**d.level + 1)).T
    return d.rng.integers(7, size=(7, 7))[i, j]


def _threshold(d: Draw) -> int:
    """A mass beside one of the paper's jumps."""
    return max(d.pick(36, 40, 42, 48, 54) * 3**d.level // 9 + d.pick(-2, 0, 2), 0)


def _one(d: Draw, name: Any, chips: int) -> np.ndarray:
    return chips * (np.arange(d.size) == d.graph.index(name))


def _pattern(d: Draw, name: Any = (0, 0)) -> np.ndarray:
    return d.pile(d.heaps([name], 1, 10)).recurrent().heights


def _sum_of_identities(d: Draw) -> Problem:
    sinks = d.named_sinks()
    return d.stabilize(d.pick(2, 3, 7) * d.identity(sinks), sinks)


def _sum_of_samples(d: Draw) -> Problem:
    group = gk.SandpileGroup(d.graph)
    return d.stabilize(group.random(seed=d.noise).heights + group.random(seed=d.noise).heights)


def _sample_and_heap(d: Draw) -> Problem:
    sample = gk.SandpileGroup(d.graph).random(seed=d.noise).heights
    return d.stabilize(sample + d.heaps([d.vertex()], 1e-4, 1))


def _near_origin(d: Draw, count: int) -> list[tuple[int, int]]:
    return Draw(max(d.level - 2, 0), d.seed, d.graph.sides).vertices(count)


def _two_sides(d: Draw) -> Problem:
    d = d.doubled()
    return d.stabilize(d.pick(0, 1, 4) + d.heaps(d.vertices(2), 0.5, 20), d.named_sinks())


def _two_sided_growth(d: Draw) -> Problem:
    d = d.doubled()
    return d.grow(d.heaps(_near_origin(d, 2), 0.3, 0.6))


O = (0, 0)  # noqa: E741
family("random 3s and 5s", lambda d: d.stabilize(3 + 2 * d.sprinkle(0.5)))
family(
    "random up to 1,000",
    lambda d: d.stabilize(d.noise.integers(1000, size=d.size), d.named_sinks()),
)
family(
    "random, near critical", lambda d: d.stabilize(d.noise.poisson(d.rng.uniform(2, 2.5), d.size))
)
family("sum of two samples", _sum_of_samples)
family("a sample and a heap", _sample_and_heap)
family("corner heap", lambda d: d.stabilize(d.heaps([O], 0.5, 30)))
family("huge corner heap", lambda d: d.stabilize(d.heaps([O], 1e3, 1e7)))
family("corner heap at a jump", lambda d: d.stabilize(_one(d, O, _threshold(d))))
family("heap anywhere", lambda d: d.stabilize(d.heaps([d.vertex()], 0.5, 30), d.named_sinks()))
family("small heap anywhere", lambda d: d.stabilize(d.heaps([d.vertex()], 1e-3, 0.5)))
family("huge heap anywhere", lambda d: d.stabilize(d.heaps([d.vertex()], 1e3, 1e7)))
family("five heaps", lambda d: d.stabilize(d.heaps(d.vertices(5), 0.1, 3)))
family("a hundred heaps", lambda d: d.stabilize(d.heaps(d.vertices(100), 0.005, 0.1)))
family("constant", lambda d: d.stabilize(d.pick(4, 5, 6, 7, 100), d.named_sinks()))
family("background and corner heap", lambda d: d.stabilize(d.pick(1, 2, 3) + d.heaps([O], 0.1, 30)))
family(
    "background and heap", lambda d: d.stabilize(d.pick(1, 2, 3) + d.heaps([d.vertex()], 0.1, 30))
)
family(
    "3s and one chip", lambda d: d.stabilize(3 + _one(d, d.pick(O, d.vertex()), 1), d.named_sinks())
)
family("3s and a few chips", lambda d: d.stabilize(3 + d.sprinkle(d.pick(5, 30, 300) / d.size)))
family("4s but for one vertex", lambda d: d.stabilize(4 - _one(d, d.vertex(), d.pick(1, 4, -1))))
family("4s with defects", lambda d: d.stabilize(4 + d.sprinkle(d.pick(1e-3, 1e-2, 0.05))))
family(
    "4s on one half",
    lambda d: d.stabilize(4 * (d.graph.coords[:, 0] < d.rng.uniform(0.2, 0.6) * 2**d.level)),
)
family(
    "5s on a ball",
    lambda d: d.stabilize(5 * (d.graph.distances < d.rng.uniform(0.3, 0.8) * 2**d.level)),
)
family(
    "noise on one half",
    lambda d: d.stabilize(4 + d.sprinkle(0.5) * (d.graph.coords[:, 0] < 2**d.level / 3)),
)
family("wide stripes", lambda d: d.stabilize(_stripes(d, 2**d.level // d.pick(3, 8, 20))))
family("thin stripes", lambda d: d.stabilize(_stripes(d, d.pick(1, 2, 3, 8))))
family("blocks", lambda d: d.stabilize(_blocks(d), d.named_sinks()))
family("multiple of the identity", _sum_of_identities)
family("two identities", lambda d: d.stabilize(d.identity("o") + d.identity("normal")))
family("identity and a heap", lambda d: d.stabilize(d.identity() + d.heaps([d.vertex()], 1e-3, 3)))
family("identity and a constant", lambda d: d.stabilize(d.identity() + d.pick(1, 2)))
family("sum of patterns", lambda d: d.stabilize(_pattern(d) + _pattern(d, d.vertex())))
family("multiple of a pattern", lambda d: d.stabilize(d.pick(2, 5, 1000) * _pattern(d)))
family("identity, one inner sink", lambda d: d.recurrent(0, [d.vertex()]))
family("identity, a midpoint sink", lambda d: d.recurrent(0, [(2**d.level // 2, 0)]))
family("identity, ten sinks", lambda d: d.recurrent(0, d.vertices(10)))
family("identity, a hundred sinks", lambda d: d.recurrent(0, d.vertices(100)))
family(
    "heap among sinks",
    lambda d: d.stabilize(d.heaps([d.vertex()], 1, 100), d.vertices(d.pick(2, 10, 100))),
)
family(
    "random among sinks",
    lambda d: d.stabilize(3 + 2 * d.sprinkle(0.5), d.vertices(d.pick(1, 10, 100))),
)
family("class of a corner heap", lambda d: d.recurrent(d.heaps([O], 1e-3, 10), [(0, 2**d.level)]))
family("two sides", _two_sides)
family("growth off the corner", lambda d: d.grow(d.heaps(_near_origin(d, 1), 0.9, 2)))
family("growth from three sources", lambda d: d.grow(d.heaps(_near_origin(d, 3), 0.3, 0.6)))
family("growth on two sides", _two_sided_growth)
family(
    "growth with no sink", lambda d: d.grow(d.heaps([d.pick(O, d.vertex())], 0.3, 1.45), d.graph)
)
