"""The engine for any rule, against the direct methods."""

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from gasketry import graphs
from gasketry._core.context import using
from gasketry._geometry.catalogue import RULES
from gasketry._geometry.spaces import named_space, piece_of
from gasketry._graph import graph_of
from gasketry._solvers.compiled import CompiledSolver
from support import (
    METHODS,
    adjacency_of,
    assert_law,
    assert_pile_methods_agree,
    assert_same,
    by_name,
    rules,
    seeds,
)


@pytest.fixture(autouse=True, scope="module")
def without_the_queue():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(CompiledSolver, "handovers", {"queue_turns": 0})
        yield


def check_everything(graph, seed):
    rng, size = np.random.default_rng(seed), graph.num_vertices
    sinks = "xy" if seed % 2 else [graph.labels[v] for v in rng.integers(size, size=3)]
    heights = rng.integers(2 * graph.degrees)
    heights[rng.integers(size)] = 3 * size
    with using(plain=seed % 3 == 0):
        assert_pile_methods_agree(graph, heights, sinks)
        if size > 8:
            group = gk.SandpileGroup(graph, sinks=sinks)
            fast, slow = (group.avalanches(50, seed=seed, method=method) for method in METHODS)
            for name in ("site", "size", "area", "waves"):
                np.testing.assert_array_equal(getattr(fast, name), getattr(slow, name))
    mass = {graph.labels[rng.integers(size)]: int(rng.integers(size + 1))}
    assert_same(*(gk.grow_rotor(mass, space=graph, method=method) for method in METHODS))
    gk.grow_divisible(mass, space=graph).verify()
    assert gk.grow_idla(size, space=graph, seed=seed).cluster.all()


@pytest.mark.parametrize("name", RULES)
@pytest.mark.parametrize("seed", range(3))
def test_each_built_in_rule(name, seed):
    check_everything(graph_of(piece_of(name, named_space(name).level_for(1300) - 1)), seed)


@given(rules(), st.integers(1, 4), seeds)
def test_any_rule(rule, level, seed):
    check_everything(gk.Fractal(**rule).graph(level), seed)


@pytest.mark.parametrize(
    "name", ["sg3", "tetrahedron", "hanoi", "vicsek", "hexagasket", "vicsek-blocks"]
)
def test_large_runs_verify(name):
    for grow in (gk.grow_sandpile, gk.grow_divisible, gk.grow_rotor):
        grow(30_000, space=name).verify()


def test_the_gasket_as_a_rule():
    pieces = gk.Fractal(["axy", "xbz", "yzc"], corners="abc").graph(8), gk.Gasket(8)
    a, b = (g.cell_means(gk.SandpileGroup(g).identity().heights, 0) for g in pieces)
    np.testing.assert_array_equal(a, b)


@given(rules(4), st.integers(1, 2), seeds)
def test_the_group_of_any_rule(rule, level, seed):
    graph = gk.Fractal(**rule).graph(level)
    sinks = [
        graph.labels[v] for v in np.random.default_rng(seed).integers(graph.num_vertices, size=2)
    ]
    plain = gk.Graph.from_networkx(graph.to_networkx())
    fast, slow = (gk.SandpileGroup(g, sinks=sinks) for g in (graph, plain))
    assert (fast.order(), fast.invariant_factors()) == (slow.order(), slow.invariant_factors())


@pytest.mark.parametrize("n", range(1, 6))
def test_published_counts_of_spanning_trees(n):
    hanoi = 3 ** ((3**n + 2 * n - 1) // 4) * 5 ** ((3**n - 2 * n - 1) // 4)
    sg3 = 2 ** (2 * (6**n - 1) // 5) * 3 ** ((13 * 6**n - 15 * n + 12) // 25)
    sg3 *= 5 ** ((3 * 6**n - 15 * n - 3) // 25) * 7 ** ((7 * 6**n + 15 * n - 7) // 25)
    assert gk.SandpileGroup(graphs.hanoi(n), sinks="o").order() == hanoi
    assert gk.SandpileGroup(graphs.sg3(n), sinks="o").order() == sg3
    assert gk.SandpileGroup(graphs.vicsek(n), sinks="o").order() == 1


SMALL = [
    (graphs.hanoi(2), "o"),
    (graphs.hanoi(2), "xy"),
    (graphs.sg3(1), "oxy"),
    (graphs.vicsek(1), "xy"),
    (gk.Fractal(["ax", "xy", "xy", "yb"], corners="ab", edges=["ay"]).graph(1), "xy"),
    (gk.Gasket(1, sides=2), "xy"),
]


def recurrent_states(graph, sinks):
    names = gk.Sandpile(graph, 0, sinks=sinks).stabilize().absorbed
    return oracle.recurrent_states(adjacency_of(graph), set(names))


@pytest.mark.parametrize("graph, sinks", SMALL)
def test_the_mean_height_by_enumeration(graph, sinks):
    heights = [height for state in recurrent_states(graph, sinks) for _, height in state]
    assert gk.SandpileGroup(graph, sinks=sinks).mean_height() == Fraction(
        sum(heights), len(heights)
    )


def test_the_mean_height_with_leaks():
    group = gk.SandpileGroup(gk.Gasket(0), sinks="normal")
    heights = [
        h for h in np.ndindex(4, 4, 4) if gk.Sandpile(group.graph, h, sinks="normal").is_recurrent()
    ]
    assert group.mean_height() == Fraction(int(np.sum(heights)), 3 * len(heights))


def test_the_stationary_density_of_the_gasket():
    for n in range(31):
        chips = Fraction(1931, 576) * 3**n - Fraction(221, 132)
        chips += Fraction(125, 6336) * Fraction(3, 25) ** n - Fraction(35, 96) * Fraction(3, 5) ** n
        graph = gk.Gasket(n)
        assert gk.SandpileGroup(graph, sinks="o").mean_height() == chips / (graph.num_vertices - 1)


def test_the_mean_height_refuses():
    for graph in (graphs.simplex(7, 1), graphs.sg(10, 2), graphs.tetrahedron(10)):
        with pytest.raises(gk.LimitError):
            gk.SandpileGroup(graph).mean_height()
    with pytest.raises(ValueError, match="corners"):
        gk.SandpileGroup(gk.Gasket(2), sinks=[(1, 1)]).mean_height()


@pytest.mark.parametrize(
    "graph, sinks", [*SMALL[:2], SMALL[3], (graphs.hanoi(2), [(1, 0), (0, 3)])]
)
def test_samples_are_uniform(graph, sinks):
    law = {frozenset((v, h) for v, h in s if h): 1 for s in recurrent_states(graph, sinks)}
    group, rng = gk.SandpileGroup(graph, sinks=sinks), np.random.default_rng(1)
    seen = Counter(
        frozenset(by_name(graph, group.random(seed=rng).heights).items()) for _ in range(3000)
    )
    assert_law(seen, dict.fromkeys(law, 1 / len(law)))


@pytest.mark.parametrize("graph", [graphs.hanoi(5), graphs.sg3(3), graphs.pentagasket(2)])
def test_large_samples_have_the_exact_mean(graph):
    group = gk.SandpileGroup(graph, sinks="o")
    means = [group.random(seed=seed).heights[1:].mean() for seed in range(1500)]
    assert abs(np.mean(means) - group.mean_height()) < 4 * np.std(means) / 1500**0.5
