"""IDLA's shortcuts on the carpet and on users' graphs. tests/c/test_carpet.c checks the tables."""

from collections import Counter

import numpy as np
import pytest
from scipy import stats

import gasketry as gk
import oracle
from gasketry._graph import geometry_of
from gasketry._solvers import generations
from support import METHODS, adjacency_of, assert_law, by_name

# A cycle with a chord, a double edge and a tail, and a part by itself that one source fills.
EDGES = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0), (1, 4), (1, 2), (3, 6), (6, 7), (8, 9)]


def users_grid(rows, columns):
    index = np.arange(rows * columns).reshape(rows, columns)
    pairs = (index[:-1], index[1:]), (index[:, :-1], index[:, 1:])
    return gk.Graph.from_edges(np.concatenate([np.stack(p, -1).reshape(-1, 2) for p in pairs]))


def assert_continues(large, small):
    early = np.where(large.arrival < small.mass, large.arrival, -1)
    np.testing.assert_array_equal(small.arrival, early[: small.graph.num_vertices])
    assert small.cluster.sum() == small.mass


@pytest.fixture
def solves(monkeypatch):
    """The sources of the first exits that are solved for."""
    sources, solve = [], generations.first_exit

    def counted(adjacency, cluster, source):
        sources.append(source)
        return solve(adjacency, cluster, source)

    monkeypatch.setattr(generations, "first_exit", counted)
    return sources


@pytest.fixture
def low_prices(monkeypatch):
    for name, price in [("SCIPY", 1), ("GRAPH", 0), ("CLUSTER", 1), ("FILL", 0)]:
        monkeypatch.setattr(generations, f"_PRICE_OF_{name}", price)


@pytest.mark.slow
def test_the_carpet_agrees_in_law():
    """At this mass, two levels of windows and a few generations are in use."""
    mass = {(0, 0): 2500, (9, 6): 1500}

    def shapes(method):
        for seed in range(40):
            growth = gk.grow_idla(mass, seed=seed, space="carpet", method=method)
            x, y = growth.graph.coords[growth.cluster].T
            time = growth.arrival[growth.cluster]
            yield x.mean(), y.mean(), x.var(), y.var(), (x * y).mean(), (time * (x + y)).mean()

    assert stats.ttest_ind(list(shapes("auto")), list(shapes("direct"))).pvalue.min() > 1e-3


def test_a_larger_run_on_the_carpet_continues_a_smaller_one():
    large = gk.grow_idla(30_000, seed=3, space="carpet")
    on_rim = large.graph.coords.max(axis=1) == 80
    fits = int(large.arrival[large.cluster & on_rim].min())
    for mass in (1, 2, 500, fits, fits + 1, fits + 2, 5000):
        small = gk.grow_idla(mass, seed=3, space="carpet")
        assert_continues(large, small)
        assert mass != fits or small.graph.num_vertices == 8**4


def test_a_finite_carpet_fills_up():
    carpet = gk.graphs.carpet(4)
    growth = gk.grow_idla({(26, 40): 3000, (80, 80): 1096}, space=carpet, seed=1)
    np.testing.assert_array_equal(np.sort(growth.arrival), np.arange(8**4))


def test_the_first_exit_of_a_path_is_the_gamblers_ruin():
    path = geometry_of(gk.Graph.from_edges([(v, v + 1) for v in range(11)]))
    law = generations.first_exit(path.adjacency, np.isin(np.arange(12), range(2, 9)), 3)
    assert law.vertices.tolist() == [1, 9]
    np.testing.assert_allclose(law.bounds, [6 / 8, 1], rtol=1e-15)


@pytest.mark.slow
def test_the_exact_law_with_first_exits(low_prices, solves):
    graph, mass = gk.Graph.from_edges(EDGES), {8: 2, 0: 4, 2: 2}
    law = oracle.idla_law(adjacency_of(graph), [0] * 4 + [2] * 2)
    law = {cluster | {8, 9}: chance for cluster, chance in law.items()}
    rng = np.random.default_rng(1)
    growths = (gk.grow_idla(mass, seed=rng, space=graph) for _ in range(1000))
    assert_law(Counter(frozenset(by_name(graph, g.cluster)) for g in growths), law)
    assert solves.count(0) >= 1000 and solves.count(2) > 20


def test_a_larger_run_on_a_users_graph_continues_a_smaller_one(monkeypatch, solves):
    monkeypatch.setattr(generations, "_PRICE_OF_SCIPY", 0)
    strip = users_grid(300, 3)
    large = gk.grow_idla(900, seed=1, space=strip)
    assert len(solves) > 3
    for mass in range(0, 900, 130):
        assert_continues(large, gk.grow_idla(mass, seed=1, space=strip))


def test_a_short_run_is_the_direct_one(solves):
    grid = users_grid(40, 40)
    runs = (gk.grow_idla({0: 700, 820: 700}, seed=1, space=grid, method=m) for m in METHODS)
    np.testing.assert_array_equal(*(run.arrival for run in runs))
    assert not solves


def test_walkers_need_no_solve(monkeypatch, low_prices):
    def refuse(*_):
        raise gk.LimitError

    grid = users_grid(10, 10)
    monkeypatch.setattr(generations, "first_exit", refuse)
    assert gk.grow_idla(100, seed=1, space=grid).cluster.all()
    monkeypatch.setattr(generations, "first_exit", None)
    monkeypatch.setattr(generations, "is_installed", lambda _: False)
    assert gk.grow_idla(100, seed=1, space=grid).cluster.all()


@pytest.mark.parametrize("space, mass", [("carpet", 10**5), (users_grid(3000, 3), 9000)])
def test_progress_can_stop_a_run(space, mass):
    def stop(fraction):
        if fraction * mass > 2000:
            raise KeyboardInterrupt(fraction)

    with pytest.raises(KeyboardInterrupt) as stopped:
        gk.grow_idla(mass, seed=1, space=space, progress=stop)
    assert stopped.value.args[0] < 0.9
