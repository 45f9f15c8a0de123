"""Divisible sandpiles with negative masses, up to as much mass as a graph can hold."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from gasketry._geometry.spaces import named_space
from looking import new_axes
from support import METHODS, SPACES, adjacency_of, connected_edges, seeds

GRAPHS = [
    gk.graphs.grid(12, 12, periodic=True),
    gk.graphs.grid(5, 4, 6, periodic=True),
    gk.graphs.grid(9, 14),
    gk.graphs.path(40, periodic=True),
    gk.graphs.path(33),
    gk.graphs.carpet(2),
    gk.graphs.hexagonal(7),
    gk.Gasket(3),
    gk.Gasket(2, sides=2),
    gk.graphs.sg3(2),
    gk.graphs.hanoi(3),
    gk.Graph.from_scipy(gk.graphs.grid(11, 11).to_scipy()),
]


def gaussian(size, mean, seed, spread=2):
    noise = np.random.default_rng(seed).normal(0, spread, size)
    return mean + noise - noise.mean()


def assert_both_methods(mass, space):
    fast, direct = (gk.grow_divisible(mass, space=space, method=method) for method in METHODS)
    assert fast.graph == direct.graph
    np.testing.assert_allclose(fast.heights, direct.heights, atol=1e-6)
    np.testing.assert_allclose(fast.odometer, direct.odometer, rtol=1e-6, atol=1e-5)
    fast.verify()
    direct.verify()
    return fast


@given(connected_edges(8), st.floats(-2, 0.95), seeds)
def test_against_the_oracle(edges, mean, seed):
    graph = gk.Graph.from_edges(edges)
    mass = gaussian(graph.num_vertices, mean, seed)
    pile = assert_both_methods(mass, graph)
    expected = oracle.spread(adjacency_of(graph), dict(zip(graph.labels, mass, strict=True)))
    for found, values in zip((pile.heights, pile.odometer), expected, strict=True):
        np.testing.assert_allclose(found, [values[v] for v in graph.labels], atol=1e-7)


@pytest.mark.parametrize("graph", GRAPHS, ids=repr)
@pytest.mark.parametrize("mean", [-1, 0, 0.7, 0.999])
def test_finite_graphs(graph, mean):
    pile = assert_both_methods(gaussian(graph.num_vertices, mean, seed=1), graph)
    assert pile.heights.mean() == pytest.approx(mean, abs=1e-9)


@pytest.mark.parametrize("graph", GRAPHS, ids=repr)
@pytest.mark.parametrize("spread", [1, 10**4])
def test_the_critical_odometer_is_a_potential_less_its_minimum(graph, spread):
    mass = gaussian(graph.num_vertices, 1, seed=2, spread=spread)
    potential = graph.potential(mass - 1, boundary=[graph.origin])
    for method in METHODS:
        pile = gk.grow_divisible(mass, space=graph, method=method)
        pile.verify()
        np.testing.assert_allclose(pile.heights, 1, atol=1e-7 * spread)
        expected = (potential - potential.min()) * graph.degrees
        np.testing.assert_allclose(pile.odometer, expected, atol=1e-6 * spread)
        with pytest.raises(gk.EndlessError):
            gk.grow_divisible(mass + 1e-11 * spread, space=graph, method=method)


@pytest.mark.parametrize("space", [*SPACES, "cubic", "line"])
@pytest.mark.parametrize("mean", [-3, 0, 2])
def test_infinite_spaces(space, mean):
    size = named_space(space).size(named_space(space).level_for(20))
    assert_both_methods(gaussian(size, mean, seed=3, spread=4), space)


@pytest.mark.parametrize("space", ["gasket", "sg3", "square", "line"])
def test_a_lone_debt_stays(space):
    pile = assert_both_methods(-2.5, space)
    assert pile.mass == pile.heights[0] == -2.5 and not pile.fired.any()


def test_far_sources_that_cancel():
    pile = assert_both_methods({(40, 3): 30, (42, 3): -30}, "square")
    assert pile.mass == 0 and -30 < pile.heights[pile.graph.index((42, 3))] < 0


def test_a_directed_graph():
    graph = gk.Graph.from_edges([(0, 1), (1, 2), (2, 0)], directed=True)
    assert assert_both_methods([5, -1, -1], graph).odometer.tolist() == [4, 2, 0]


def test_the_limit_counts_both_signs():
    for mass in (-(10**19), {(0, 0): 2**61, (1, 0): -(2**61)}, [0, 0, -(10**400)]):
        with pytest.raises(gk.LimitError):
            gk.grow_divisible(mass)


def test_files_and_pictures(tmp_path):
    mass = gaussian(36, 0, seed=4)
    pile = gk.grow_divisible(mass, space=gk.graphs.grid(6, 6, periodic=True))
    for ending in ("npz", "csv", "gif", "html"):
        pile.save(tmp_path / f"a.{ending}")
    for copy in (gk.load(tmp_path / "a.npz"), pickle.loads(pickle.dumps(pile))):
        assert copy.mass == pile.mass and np.array_equal(copy.heights, pile.heights)
        copy.verify()
    low, high = pile.plot("heights", new_axes()).figure.axes[1].get_xlim()
    assert low == -high == pile.heights.min() < -1


@pytest.mark.parametrize("field", ["heights", "odometer"])
def test_verify_finds_a_debt_that_was_changed(field):
    pile = gk.grow_divisible([4, -9, 0], method="direct")
    wrong = getattr(pile, field).copy()
    wrong[1] += 0.5
    pile._keep(**{field: wrong})
    with pytest.raises(ValueError, match="verification failed"):
        pile.verify()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("grow", [gk.grow_sandpile, gk.grow_divisible, gk.grow_rotor, gk.grow_idla])
def test_too_much_mass_is_proved_endless(grow, method):
    apart = gk.Graph.from_edges([(0, 1), *((a, b) for a in range(2, 9) for b in range(2, a))])
    for mass, graph in ((99, gk.Gasket(1)), (3, apart)):
        with pytest.raises(gk.EndlessError):
            grow(mass, space=graph, method=method)
