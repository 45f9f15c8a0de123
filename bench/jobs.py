"""The workloads. Each takes a level and a variant, prepares its input, and returns a call."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import gasketry as gk

Call = Callable[[], Any]
SHARES = (0.7, 0.85, 0.97)  # of a level's vertices
SANDPILE_FACTORS = (6.5, 7.5, 8.1, 8.8, 9.5, 10.75, 11.9)  # of 3^(level − 1); 12 fills the level


class Job(NamedTuple):
    prepare: Callable[[int, Any, str], Call]  # from a level, a variant and a method
    variants: Sequence[Any]
    levels: Sequence[int]
    direct_levels: Sequence[int] = ()


def mass_of(level: int, share: float) -> int:
    return int(share * gk.Gasket(level).num_vertices)


def sandpile(level: int, factor: float, method: str) -> Call:
    return lambda: gk.grow_sandpile(int(factor * 3 ** (level - 1)), method=method).heights


def growth(
    grow: Callable[..., gk.Growth], field: str, level: int, share: float, method: str
) -> Call:
    return lambda: getattr(grow(mass_of(level, share), method=method), field)


def random_pile(level: int, seed: int) -> gk.Sandpile:
    graph = gk.Gasket(level)
    heights = np.random.default_rng(seed).choice([3, 5], graph.num_vertices)
    heights[-2:] = 0
    return gk.Sandpile(graph, heights)


def random_heights(level: int, seed: int, method: str) -> Call:
    return partial(random_pile(level, seed).stabilize, method=method)


def addition(level: int, seed: int, method: str) -> Call:
    group, rng = gk.SandpileGroup(gk.Gasket(level)), np.random.default_rng(seed)
    total = group.random(seed=rng).heights + group.random(seed=rng).heights
    return partial(gk.Sandpile(group.graph, total).stabilize, method=method)


def identity(level: int, sinks: str, method: str) -> Call:
    return gk.SandpileGroup(gk.Gasket(level), sinks=sinks).identity


def sample(level: int, seed: int, method: str) -> Call:
    return lambda: gk.SandpileGroup(gk.Gasket(level)).random(seed=seed)


def floor(level: int, variant: None, method: str) -> Call:
    return partial(np.ones, gk.Gasket(level).num_vertices, np.int64)


ALL, DIRECT = range(4, 16), range(4, 9)
JOBS = {
    "sandpile, heights": Job(sandpile, SANDPILE_FACTORS, ALL, DIRECT),
    "divisible": Job(partial(growth, gk.grow_divisible, "odometer"), SHARES, ALL, range(4, 7)),
    "rotor, cluster": Job(partial(growth, gk.grow_rotor, "cluster"), SHARES, ALL),
    "rotor, odometer": Job(partial(growth, gk.grow_rotor, "odometer"), SHARES, ALL, DIRECT),
    "IDLA": Job(partial(growth, partial(gk.grow_idla, seed=1), "arrival"), SHARES, ALL, DIRECT),
    "random 3s and 5s": Job(random_heights, (1, 2, 3), range(4, 15), DIRECT),
    "a ⊕ b": Job(addition, (1, 2, 3), range(8, 13), (8,)),
    "identity": Job(identity, ("xy", "o", "oxy", "normal"), range(8, 16)),
    "uniform sample": Job(sample, (1,), range(8, 16)),
    "writing the output": Job(floor, (None,), ALL),
}
