"""Families of sandpile problems on the built-in fractals, for hunting the slowest.

`draw(name, level, seed, space)` gives a call that takes a method. The names tell the heights on the
gasket, where 4 chips topple. On other fractals they are as far from each vertex's degree.
"""

from collections.abc import Callable, Hashable

import numpy as np

from draws import Draw, Problem


def draw(name: str, level: int, seed: int, space: str = "gasket") -> Problem:
    return FAMILIES[name](Draw(space, level, seed))


def _stripes(d: Draw, width: int) -> np.ndarray:
    excess = np.array([d.pick(-2, -1, 0), d.pick(0, 1, 2)])
    return np.maximum(d.full + excess[d.places[:, 0] // max(width, 1) % 2], 0)


def _blocks(d: Draw) -> np.ndarray:
    i, j = (d.places * d.pick(2, 3, 4, 7) // (d.width + 1)).T
    return d.rng.integers(7, size=(7, 7))[i, j] * d.full // 4


def _threshold(d: Draw) -> int:
    """A mass beside one of the paper's jumps."""
    unit = 3**d.level if d.is_gasket else d.mass(2 / 3, 2 / 3)
    return max(d.pick(36, 40, 42, 48, 54) * unit // 9 + d.pick(-2, 0, 2), 0)


def _background(d: Draw) -> np.ndarray:
    return np.maximum(d.full - d.pick(3, 2, 1), 0)


def _pattern(d: Draw, name: Hashable) -> np.ndarray:
    return d.pile(d.heaps([name], 1, 10)).recurrent().heights


def _coin_flips(d: Draw) -> np.ndarray:
    return d.full - 1 + 2 * d.sprinkle(0.5)


def _sum_of_identities(d: Draw) -> Problem:
    sinks = d.pick("xy", "o", "oxy", "normal")
    return d.stabilize(d.pick(2, 3, 7) * d.identity(sinks), d.sinks(sinks))


def _sum_of_samples(d: Draw) -> Problem:
    group = d.group()
    return d.stabilize(group.random(seed=d.noise).heights + group.random(seed=d.noise).heights)


def _sample_and_heap(d: Draw) -> Problem:
    sample = d.group().random(seed=d.noise).heights
    return d.stabilize(sample + d.heaps([d.vertex()], 1e-4, 1))


def _two_sides(d: Draw) -> Problem:
    d = d.doubled()
    return d.stabilize(d.pick(0, 1, d.full) + d.heaps(d.vertices(2), 0.5, 20), d.corner_sinks())


def _two_sided_growth(d: Draw) -> Problem:
    d = d.doubled()
    return d.grow(d.heaps(d.near_origin(2), 0.3, 0.6))


def _growth_with_no_sink(d: Draw) -> Problem:
    """With fewer chips than edges, which is when a pile is sure to come to rest."""
    return d.grow(d.heaps([d.pick(d.origin, d.vertex())], 0.3, 1.45), d.graph)


def _largest_power(d: Draw) -> int:
    """A heap of 2 to this power makes no vertex topple over 2^61 times."""
    return 60 - int(d.size).bit_length()


def _vast_heap_among_sinks(d: Draw) -> Problem:
    heap = d.at(d.vertex(), d.power_of_two(30, _largest_power(d)))
    return d.stabilize(heap, d.vertices(d.pick(1, 4, 30)))


def _heap_beside_a_sink(d: Draw) -> Problem:
    """It drains so fast that the odometer fits, however large the heap is."""
    source = d.vertex()
    beside = d.graph.neighbors(d.graph.index(source))[0]
    sink = d.graph.names(int(beside))
    return d.stabilize(d.at(source, d.power_of_two(50, 60)), [sink, *d.vertices(2)])


def _vast_heaps_and_debts(d: Draw) -> Problem:
    power = d.rng.uniform(20, _largest_power(d) - 2)
    heights = np.zeros(d.size, np.int64)
    for sign in (1, -1) * d.pick(1, 3):
        heights += d.at(d.vertex(), sign * int(2 ** (power - 3 * d.rng.random())))
    return d.stabilize(heights, d.pick(d.corner_sinks(), d.vertices(3)))


def _heaps_and_debts(d: Draw) -> Problem:
    heaps = d.heaps(d.vertices(3), 1, 10)
    return d.stabilize(heaps - d.heaps(d.vertices(d.pick(1, 3, 20)), 0.001, 0.5))


def _bottomless_debt(d: Draw) -> Problem:
    return d.stabilize(d.heaps([d.vertex()], 1, 100) - d.at(d.vertex(), 2**60))


def _noise_of_both_signs(d: Draw) -> Problem:
    most = d.pick(10, 1000)
    return d.stabilize(d.full + d.noise.integers(-most, most + 1, size=d.size))


FAMILIES: dict[str, Callable[[Draw], Problem]] = {
    # Random heights
    "random 3s and 5s": lambda d: d.stabilize(_coin_flips(d)),
    "random up to 1,000": lambda d: d.stabilize(
        d.noise.integers(1000, size=d.size), d.corner_sinks()
    ),
    "random, near critical": lambda d: d.stabilize(
        d.noise.poisson(d.rng.uniform(2, 2.5) * d.full / 4, d.size)
    ),
    "sum of two samples": _sum_of_samples,
    "a sample and a heap": _sample_and_heap,
    # Heaps
    "corner heap": lambda d: d.stabilize(d.heaps([d.origin], 0.5, 30)),
    "huge corner heap": lambda d: d.stabilize(d.heaps([d.origin], 1e3, 1e7)),
    "corner heap at a jump": lambda d: d.stabilize(d.at(d.origin, _threshold(d))),
    "heap anywhere": lambda d: d.stabilize(d.heaps([d.vertex()], 0.5, 30), d.corner_sinks()),
    "small heap anywhere": lambda d: d.stabilize(d.heaps([d.vertex()], 1e-3, 0.5)),
    "huge heap anywhere": lambda d: d.stabilize(d.heaps([d.vertex()], 1e3, 1e7)),
    "five heaps": lambda d: d.stabilize(d.heaps(d.vertices(5), 0.1, 3)),
    "a hundred heaps": lambda d: d.stabilize(d.heaps(d.vertices(100), 0.005, 0.1)),
    # Constant heights, and small changes to them
    "constant": lambda d: d.stabilize(d.full + d.pick(0, 1, 2, 3, 96), d.corner_sinks()),
    "background and corner heap": lambda d: d.stabilize(
        _background(d) + d.heaps([d.origin], 0.1, 30)
    ),
    "background and heap": lambda d: d.stabilize(_background(d) + d.heaps([d.vertex()], 0.1, 30)),
    "3s and one chip": lambda d: d.stabilize(
        d.full - 1 + d.at(d.pick(d.origin, d.vertex()), 1), d.corner_sinks()
    ),
    "3s and a few chips": lambda d: d.stabilize(
        d.full - 1 + d.sprinkle(d.pick(5, 30, 300) / d.size)
    ),
    "4s but for one vertex": lambda d: d.stabilize(d.full - d.at(d.vertex(), d.pick(1, 4, -1))),
    "4s with defects": lambda d: d.stabilize(d.full + d.sprinkle(d.pick(1e-3, 1e-2, 0.05))),
    # Regions
    "4s on one half": lambda d: d.stabilize(
        d.full * (d.places[:, 0] < d.rng.uniform(0.2, 0.6) * d.width)
    ),
    "5s on a ball": lambda d: d.stabilize(
        (d.full + 1) * (d.graph.distances < d.rng.uniform(0.3, 0.8) * d.graph.distances.max())
    ),
    "noise on one half": lambda d: d.stabilize(
        d.full + d.sprinkle(0.5) * (d.places[:, 0] < d.width / 3)
    ),
    "wide stripes": lambda d: d.stabilize(_stripes(d, d.width // d.pick(3, 8, 20))),
    "thin stripes": lambda d: d.stabilize(_stripes(d, d.pick(1, 2, 3, 8))),
    "blocks": lambda d: d.stabilize(_blocks(d), d.corner_sinks()),
    # Patterns
    "multiple of the identity": _sum_of_identities,
    "two identities": lambda d: d.stabilize(d.identity("o") + d.identity("normal")),
    "identity and a heap": lambda d: d.stabilize(d.identity() + d.heaps([d.vertex()], 1e-3, 3)),
    "identity and a constant": lambda d: d.stabilize(d.identity() + d.pick(1, 2)),
    "sum of patterns": lambda d: d.stabilize(_pattern(d, d.origin) + _pattern(d, d.vertex())),
    "multiple of a pattern": lambda d: d.stabilize(d.pick(2, 5, 1000) * _pattern(d, d.origin)),
    # Other sinks
    "identity, one inner sink": lambda d: d.recurrent(0, [d.vertex()]),
    "identity, a midpoint sink": lambda d: d.recurrent(0, [d.midpoint()]),
    "identity, ten sinks": lambda d: d.recurrent(0, d.vertices(10)),
    "identity, a hundred sinks": lambda d: d.recurrent(0, d.vertices(100)),
    "heap among sinks": lambda d: d.stabilize(
        d.heaps([d.vertex()], 1, 100), d.vertices(d.pick(2, 10, 100))
    ),
    "random among sinks": lambda d: d.stabilize(_coin_flips(d), d.vertices(d.pick(1, 10, 100))),
    "class of a corner heap": lambda d: d.recurrent(
        d.heaps([d.origin], 1e-3, 10), [d.graph.corners[1]]
    ),
    "two sides": _two_sides,
    # Growth
    "growth off the corner": lambda d: d.grow(d.heaps(d.near_origin(1), 0.9, 2)),
    "growth from three sources": lambda d: d.grow(d.heaps(d.near_origin(3), 0.3, 0.6)),
    "growth on two sides": _two_sided_growth,
    "growth with no sink": _growth_with_no_sink,
    # Debts, and heaps up to 2^60
    "heaps and debts": _heaps_and_debts,
    "noise of both signs": _noise_of_both_signs,
    "a bottomless debt": _bottomless_debt,
    "vast heap among sinks": _vast_heap_among_sinks,
    "vast heap beside a sink": _heap_beside_a_sink,
    "vast heaps and debts": _vast_heaps_and_debts,
    "vast heap's class": lambda d: d.recurrent(
        d.at(d.vertex(), d.power_of_two(50, 60)), d.pick(d.corner_sinks(), d.vertices(3))
    ),
}
