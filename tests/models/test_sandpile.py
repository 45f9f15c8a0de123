import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from gasketry._core.context import using
from gasketry._solvers import general
from support import (
    LATTICES,
    METHODS,
    TABLE,
    adjacency_of,
    assert_matches,
    assert_same,
    connected_edges,
    gasket_sources,
    gaskets,
    seeds,
)


def assert_methods_agree(mass, **options):
    fast, direct = (gk.grow_sandpile(mass, method=method, **options) for method in METHODS)
    assert_same(fast, direct)
    np.testing.assert_array_equal(fast.cluster, direct.cluster)
    assert (fast.inradius, fast.outradius) == (direct.inradius, direct.outradius)
    return direct


@given(gasket_sources(2, 40))
def test_direct_against_the_oracle(problem):
    space, mass = problem
    expected = oracle.topple(oracle.gasket(6, 1 + (space != "gasket")), mass)
    assert_matches(gk.grow_sandpile(mass, space=space, method="direct"), expected)


def test_every_mass_up_to_1000():
    for m in range(1001):
        pile = assert_methods_agree(m)
        r = gk.exact.radius(m) if m else -1
        assert pile.inradius == pile.outradius == r
        assert pile.fired[pile.graph.ball(max(r - 1, -1))].all()
        assert pile.graph.level == max(r - 1, 0).bit_length()


def test_both_sides_of_every_jump():
    for row in TABLE:
        assert assert_methods_agree(row["m"]).outradius == row["radius"]
        assert assert_methods_agree(row["m"] - 1).outradius == row["radius"] - row["radius_jump"]


def test_when_the_corners_of_level_1_topple():
    assert gk.grow_sandpile(12).fired.tolist() == [True] * 4 + [False] * 2
    assert gk.grow_sandpile(14).odometer[4:6].tolist() == [1, 1]


def test_the_double_gasket():
    for m in range(0, 700, 3):
        assert_methods_agree(m, space="double-gasket")


@given(gasket_sources(5, 900))
def test_any_sources(problem):
    space, mass = problem
    assert_methods_agree(mass, space=space).verify()


@given(st.integers(4 * 3**7, 4 * 3**9), st.sampled_from(["gasket", "double-gasket"]))
def test_large_masses_have_a_certificate(mass, space):
    pile = gk.grow_sandpile(mass, space=space)
    pile.verify()
    np.testing.assert_array_equal(pile.cluster, pile.fired | (pile.heights > 0))


def test_threads_and_vectors_change_nothing():
    results = []
    for threads, plain in ((1, False), (3, False), (1, True)):
        with using(threads=threads, plain=plain):
            results.append(gk.grow_sandpile(7 * 3**11 + 1000).heights)
    assert all(np.array_equal(results[0], other) for other in results[1:])


def test_a_random_ball():
    g = gk.Gasket(6)
    chips = np.random.default_rng(1).choice([3, 5], len(g.ball(40)))
    assert_methods_agree({g.labels[v]: count for v, count in zip(g.ball(40), chips, strict=True)})


@given(gaskets(4), seeds, st.floats(0.1, 0.8))
def test_a_finite_gasket_rests_or_is_found_endless(graph, seed, load):
    heights = np.random.default_rng(seed).binomial(4, load, graph.num_vertices)
    try:
        direct = gk.grow_sandpile(heights, space=graph, method="direct")
    except ValueError:
        with pytest.raises(ValueError, match="never"):
            gk.grow_sandpile(heights, space=graph)
    else:
        assert_same(gk.grow_sandpile(heights, space=graph), direct)
        direct.verify()


@given(connected_edges(), st.data())
def test_any_graph_against_the_oracle(edges, data):
    mass = data.draw(st.integers(0, sum(a != b for a, b in edges) - 1))  # so it must come to rest
    pile = gk.grow_sandpile(mass, space=gk.Graph.from_edges(edges, origin=0))
    assert_matches(pile, oracle.topple(oracle.from_edges(edges), {0: mass}))
    pile.verify()


@pytest.mark.parametrize("space", LATTICES)
def test_other_spaces_against_the_oracle(space):
    build = getattr(gk.graphs, space)
    for mass in (0, 1, 2, 3, 4, 7, 30, 150):
        pile = gk.grow_sandpile(mass, space=space)
        larger = build(pile.graph.level + 1)
        assert_matches(pile, oracle.topple(adjacency_of(larger), {larger.origin: mass}))
        pile.verify()
        if pile.graph.level:
            smaller = build(pile.graph.level - 1)
            assert pile.cluster[smaller.num_vertices :].any()


@pytest.mark.parametrize("space", LATTICES)
def test_a_head_start_changes_nothing(space, monkeypatch):
    monkeypatch.setattr(general, "_WORTH_A_HEAD_START", 0)
    assert_methods_agree(1200, space=space)


def test_a_wrong_head_start_is_caught(monkeypatch):
    monkeypatch.setattr(general, "_head_starts", lambda _, sink, heights: [500 * ~sink])
    assert_methods_agree(200, space="square")


@pytest.mark.parametrize("method", METHODS)
def test_endless_piles(method):
    path = gk.Graph.from_edges([(0, 1), (1, 2), (2, 3), (4, 5)])
    for graph, mass in ((gk.Gasket(4), 340), (gk.Gasket(2), 10**18), (path, {4: 1})):
        with pytest.raises(ValueError, match="never"):
            gk.grow_sandpile(mass, space=graph, method=method)
