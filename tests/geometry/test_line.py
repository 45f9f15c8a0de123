"""One dimension: paths, rings and the line."""

import pickle
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from support import (
    DETERMINISTIC,
    METHODS,
    RANDOM,
    adjacency_of,
    assert_law,
    assert_matches,
    assert_same,
    by_name,
)

LINE = {x: [x + 1, x - 1] for x in range(-300, 301)}
GRAPHS = [gk.graphs.path(9), gk.graphs.path(9, periodic=True), gk.graphs.line(4)]
SMALL = [gk.graphs.path(8), gk.graphs.path(7, periodic=True)]
sources = st.dictionaries(st.integers(-40, 40), st.integers(0, 30), max_size=3)


@pytest.mark.parametrize("n", [1, 2, 3, 8])
def test_edges(n):
    path = {x: [y for y in (x + 1, x - 1) if 0 <= y < n] for x in range(n)}
    ring = {x: [(x + 1) % n, (x - 1) % n] for x in range(n)}
    line = {x: [y for y in (x + 1, x - 1) if abs(y) < n] for x in range(1 - n, n)}
    assert adjacency_of(gk.graphs.path(n)) == path
    assert adjacency_of(gk.graphs.path(n, periodic=True)) == ring
    assert adjacency_of(gk.graphs.line(n - 1)) == line


@pytest.mark.parametrize("graph", GRAPHS, ids=repr)
def test_names_are_plain_integers(graph):
    indices = [*range(9)]
    assert {type(name) for name in (*graph.labels, *graph.names(indices), graph.origin)} == {int}
    assert [graph.names(v) for v in indices] == [*graph.labels] == graph.coords[:, 0].tolist()
    for names in (graph.labels, [*graph.labels], np.array(graph.labels), graph.coords):
        assert graph.index(names).tolist() == indices
    assert graph.index(graph.labels[2]) == graph.index(np.int8(graph.labels[2])) == 2
    assert graph.to_array(graph.coords[:, 0]).tolist() == sorted(graph.labels)
    assert eval(repr(graph), vars(gk)) == graph == pickle.loads(pickle.dumps(graph))


@pytest.mark.parametrize("graph", GRAPHS, ids=repr)
@pytest.mark.parametrize("name", [9, -5, 2**70, 0.5, "1", True, None, [(1, 2)], np.array([77])])
def test_what_is_no_vertex(graph, name):
    with pytest.raises((TypeError, ValueError), match="vertex|whole"):
        graph.index(name)


@pytest.mark.parametrize("n", [0, -1, 1.5, None, 10**12])
def test_what_is_no_length(n):
    with pytest.raises((TypeError, ValueError), match="n must|at most"):
        gk.graphs.path(n)


@pytest.mark.parametrize("n", [1, 2, 7, 50])
def test_chips_leave_at_the_ends_alone(n):
    pile = gk.Sandpile(gk.graphs.path(n), 3).stabilize()
    heights, odometer = oracle.topple(LINE, dict.fromkeys(range(n), 3), sinks={-1, n})
    assert pile.heights.tolist() == [heights[x] for x in range(n)]
    assert pile.odometer.tolist() == [odometer[x] for x in range(n)]


@pytest.mark.parametrize("n", [1, 2, 7, 30])
def test_groups_are_cyclic(n):
    for graph in (gk.graphs.path(n), gk.graphs.path(n + 1, periodic=True)):
        group = gk.SandpileGroup(graph)
        assert group.order() == n + 1 and [*group.invariant_factors()] == [n + 1]
        assert np.count_nonzero(group.identity().heights) == n - n % 2


@given(sources, st.sampled_from(METHODS))
def test_growth_follows_the_definitions(mass, method):
    options = {"space": "line", "method": method}
    assert_matches(gk.grow_sandpile(mass, **options), oracle.topple(LINE, mass))
    assert_matches(gk.grow_rotor(mass, **options), oracle.route(LINE, mass))


@pytest.mark.parametrize("method", METHODS)
def test_the_divisible_odometer_is_a_parabola(method):
    pile = gk.grow_divisible({70: 21}, space="line", method=method)
    expected = {70 + x: (10 - abs(x)) * (11 - abs(x)) for x in range(-9, 10)}
    assert by_name(pile.graph, pile.odometer.round(6)) == expected


@pytest.mark.parametrize("space", ["line", *GRAPHS], ids=repr)
@pytest.mark.parametrize("grow", DETERMINISTIC + RANDOM)
def test_every_model_is_saved_whole(grow, space, tmp_path):
    growth = grow({2: 3, 3: 1}, space=space, **({"seed": 1} if grow in RANDOM else {}))
    growth.save(tmp_path / "a.npz")
    for copy in (gk.load(tmp_path / "a.npz"), pickle.loads(pickle.dumps(growth))):
        assert copy.graph == growth.graph and copy.radii(2) == growth.radii(2)
        assert np.array_equal(copy.heights, growth.heights)
    growth.save(tmp_path / "a.csv")
    table = np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1)
    assert table[:, 0].tolist() == [*growth.graph.labels]


def test_a_background_would_explode():
    with pytest.raises(ValueError, match="at most 0"):
        gk.grow_sandpile(2, space="line", background=1)


@pytest.mark.parametrize(
    "space, graph",
    [("line", LINE), *((graph, adjacency_of(graph)) for graph in SMALL)],
    ids=["line", "path", "ring"],
)
def test_the_law_of_idla(space, graph):
    rng, counts = np.random.default_rng(1), Counter()
    for _ in range(1500):
        growth = gk.grow_idla({1: 3, 3: 2}, space=space, seed=rng)
        counts[frozenset(by_name(growth.graph, growth.heights))] += 1
    assert_law(counts, oracle.idla_law(graph, [1, 1, 1, 3, 3]))


@given(st.lists(st.integers(-3, 9), min_size=1, max_size=300), st.booleans(), st.data())
def test_the_fast_methods_for_piles(heights, periodic, data):
    graph = gk.graphs.path(len(heights), periodic=periodic)
    some = st.lists(st.integers(0, len(heights) - 1), min_size=1, max_size=3)
    sinks = data.draw(some | st.none())
    heights = np.array(heights)
    heights[sinks or [0] * periodic] = 0
    pile = gk.Sandpile(graph, heights, sinks=sinks)
    fast, direct = (pile.stabilize(method=method) for method in METHODS)
    assert_same(fast, direct)
    assert fast.absorbed == direct.absorbed
    assert pile.recurrent().is_recurrent() and pile.recurrent() == direct.recurrent()


@pytest.mark.parametrize(
    "space", ["line", gk.graphs.path(10**5), gk.graphs.path(10**5, periodic=True)], ids=repr
)
def test_a_large_pile_is_an_interval_with_one_gap(space):
    pile = gk.grow_sandpile({50_000 * (space != "line"): 80_000}, space=space)
    pile.verify()
    assert np.count_nonzero(pile.cluster) == 80_001 and pile.odometer.max() == 40_000 * 40_001 // 2
