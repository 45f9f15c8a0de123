import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from support import LATTICES, METHODS, connected_edges, gasket_sources, gaskets, seeds


def assert_methods_agree(mass, **options):
    fast, direct = (gk.grow_divisible(mass, method=method, **options) for method in METHODS)
    assert fast.graph == direct.graph
    np.testing.assert_allclose(fast.heights, direct.heights, atol=1e-7)
    np.testing.assert_allclose(fast.odometer, direct.odometer, rtol=1e-7, atol=1e-6)
    fast.verify()
    direct.verify()
    return fast, direct


@pytest.mark.parametrize("mass", [{(0, 0): 17}, {(0, 0): 6.5, (2, 1): 9.25}, {(4, 0): 12}])
def test_direct_against_the_oracle(mass):
    heights, odometer = oracle.spread(oracle.gasket(4), mass)
    pile = gk.grow_divisible(mass, method="direct")
    np.testing.assert_allclose(pile.heights, [heights[v] for v in pile.graph.labels], atol=1e-9)
    np.testing.assert_allclose(pile.odometer, [odometer[v] for v in pile.graph.labels], atol=1e-8)


def test_small_masses():
    for mass in [*range(125), 0.5, 1.5, 41.25]:
        fast, direct = assert_methods_agree(mass)
        np.testing.assert_array_equal(fast.cluster, direct.cluster)


@given(gasket_sources(4, 40), st.floats(0.1, 1))
def test_any_sources(problem, scale):
    space, mass = problem
    assert_methods_agree({v: scale * chips for v, chips in mass.items()}, space=space)


@given(st.floats(2, 200_000))
def test_the_shape_theorem(mass):
    pile = gk.grow_divisible(mass)
    n = gk.exact.ball_radius(mass)
    assert n - 1 <= pile.inradius <= pile.outradius <= n
    assert pile.heights.sum() == pytest.approx(mass, rel=1e-11)
    pile.verify()


def test_known_odometers():
    assert gk.grow_divisible(17).odometer[0] == pytest.approx(103 / 3)
    for k in range(1, 11):
        assert gk.grow_divisible(gk.exact.ball_mass(2**k)).odometer[0] == pytest.approx(5**k)
    for n in range(2, 70):
        pile = gk.grow_divisible(gk.exact.ball_mass(n))
        assert pile.inradius == pile.outradius == n - 1
        i, j = pile.graph.coords.T
        np.testing.assert_allclose(pile.odometer[(i + j == n - 1) & (i & j == 0)], 2)


@given(gaskets(3), seeds, st.sampled_from([0.3, 0.9, 1.0]))
def test_a_finite_gasket_up_to_full(graph, seed, fill):
    mass = np.random.default_rng(seed).exponential(size=graph.num_vertices) ** 3
    assert_methods_agree(mass * (fill * graph.num_vertices / mass.sum()), space=graph)


@given(connected_edges(30), st.sampled_from([0.3, 0.9, 1.0]))
def test_any_graph(edges, fill):
    graph = gk.Graph.from_edges(edges)
    assert_methods_agree(fill * graph.num_vertices, space=graph)


@pytest.mark.parametrize("space", LATTICES)
def test_other_spaces(space):
    for mass in (0, 1, 1.5, 9, 250):
        assert_methods_agree(mass, space=space)
    gk.grow_divisible(6000, space=space).verify()


def test_an_expander_is_not_factored():
    graph = gk.Graph.from_networkx(nx.random_regular_graph(5, 3000, seed=1))
    assert_methods_agree(2000, space=graph)


@pytest.mark.parametrize("method", METHODS)
def test_too_much_mass_for_a_component(method):
    graph = gk.Graph.from_edges([(0, 1), (2, 3), (3, 4)])
    with pytest.raises(ValueError, match="never"):
        gk.grow_divisible(2.5, space=graph, method=method)
    assert gk.grow_divisible({0: 2, 2: 3}, space=graph, method=method).heights == pytest.approx(1)
