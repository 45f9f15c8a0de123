"""Directed graphs, debts and superstable piles, against brute force and SageMath."""

import itertools
import json
import pickle
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
import oracle
from support import (
    DATA,
    adjacency_of,
    assert_law,
    assert_matches,
    assert_same,
    by_name,
    connected_edges,
    seeds,
)


@st.composite
def digraphs(draw, strong=False):
    """Each vertex reaches 0, and if `strong` is reached from it too."""
    size = draw(st.integers(2, 5))
    arcs = [(v, draw(st.integers(0, v - 1))) for v in range(1, size)]
    arcs += [(draw(st.integers(0, v - 1)), v) for v in range(1, size) if strong]
    vertices = st.integers(0, size - 1)
    arcs += draw(st.lists(st.tuples(vertices, vertices), max_size=7))
    return gk.Graph.from_edges(arcs, directed=True, origin=0)


any_graph = digraphs() | connected_edges(5).map(lambda edges: gk.Graph.from_edges(edges, origin=0))


def state(pile):
    return frozenset(
        (v, h) for v, h in zip(pile.graph.labels, pile.heights.tolist(), strict=True) if v
    )


def random_pile(graph, seed, least=-4):
    heights = np.random.default_rng(seed).integers(least, 9, graph.num_vertices)
    return gk.Sandpile(
        graph, {v: h for v, h in zip(graph.labels, heights, strict=True) if v}, sinks=[0]
    )


@given(any_graph, seeds)
def test_the_group(graph, seed):
    expected, group = (
        oracle.recurrent_states(adjacency_of(graph), {0}),
        gk.SandpileGroup(graph, sinks=[0]),
    )
    members = list(group.recurrents())
    assert {*map(state, members)} == expected and len(members) == group.order() == len(expected)
    assert np.prod(group.invariant_factors(), initial=1) == len(expected)
    if len(members) < 60:
        assert max(pile.order() for pile in members) == max(group.invariant_factors(), default=1)
    assert state(group.random(seed=seed)) in expected
    pile = random_pile(graph, seed, least=0).stabilize()
    assert pile.is_recurrent() == (state(pile) in expected)
    assert pile.recurrent() == pile + group.identity() and pile - pile == group.identity()


@given(any_graph, seeds)
def test_debts(tmp_path_factory, graph, seed):
    pile = random_pile(graph, seed)
    heights, odometer = oracle.topple(adjacency_of(graph), dict(state(pile)), {0})
    result = pile.stabilize()
    assert state(result) == {(v, heights[v]) for v in graph.labels if v}
    assert by_name(graph, result.odometer) == odometer
    result.save(path := tmp_path_factory.getbasetemp() / "debts.npz")
    for again in (gk.load(path), pickle.loads(pickle.dumps(result))):
        assert_same(again, result)
    assert 3 * pile == gk.Sandpile(graph, 3 * pile.heights, sinks=[0]).stabilize()
    assert (-2 * pile + 2 * pile.recurrent()) == 0 * pile
    stepped = pile
    while not stepped.is_stable():
        stepped = stepped.step()
    assert stepped == result
    fired = pile.fire([v for v in graph.labels if v][:2])
    assert fired.recurrent() == pile.recurrent() and fired.superstable() == pile.superstable()


@given(connected_edges(5), seeds)
def test_superstable_by_the_definition(edges, seed):
    graph = gk.Graph.from_edges(edges)
    others = [v for v in graph.labels if v]
    sets = [list(s) for k in range(len(others)) for s in itertools.combinations(others, k + 1)]
    pile = random_pile(graph, seed)
    for candidate in (pile, pile.superstable(), random_pile(graph, seed, 0).stabilize()):
        expected = candidate.heights.min() >= 0 and all(
            candidate.fire(s).heights.min() < 0 for s in sets
        )
        assert candidate.is_superstable() == expected
    assert (
        pile.superstable().is_superstable() and pile.superstable().recurrent() == pile.recurrent()
    )


@pytest.mark.parametrize("graph", [gk.Gasket(6), gk.graphs.sg3(3), gk.graphs.grid(40, 30)])
def test_debts_on_the_fast_solvers(graph):
    heights = np.random.default_rng(1).integers(-2, 12, graph.num_vertices)
    heights[300] = -(10**6)
    pile = gk.Sandpile(graph, heights * gk.Sandpile(graph, 1).heights)
    assert_same(pile.stabilize(), pile.stabilize(method="direct"))
    assert (
        pile.superstable().is_superstable() and pile.superstable().recurrent() == pile.recurrent()
    )


@given(digraphs(strong=True), st.integers(0, 9))
def test_growth(graph, mass):
    neighbors, size = adjacency_of(graph), graph.num_vertices
    count = min(mass, size)
    assert_matches(rotors := gk.grow_rotor(count, space=graph), oracle.route(neighbors, {0: count}))
    spread = gk.grow_divisible(count / 1.1, space=graph)
    expected = oracle.spread(neighbors, {0: count / 1.1})[0]
    assert spread.heights == pytest.approx([expected[v] for v in graph.labels], abs=1e-9)
    assert gk.grow_idla(count, space=graph).cluster.sum() == count
    rotors.verify(), spread.verify()
    heights, seen = Counter({0: mass}), set()
    while (key := frozenset(heights.items())) not in seen:
        seen.add(key)
        unstable = [v for v in graph.labels if heights[v] >= len(neighbors[v])]
        for v in unstable:
            heights[v] -= len(neighbors[v])
            heights.update(neighbors[v])
    if unstable:
        with pytest.raises(ValueError, match="never"):
            gk.grow_sandpile(mass, space=graph)
    else:
        assert_matches(
            pile := gk.grow_sandpile(mass, space=graph), oracle.topple(neighbors, {0: mass})
        )
        pile.verify()


def test_directed_samples_are_uniform():
    graph = gk.Graph.from_edges(
        [(1, 0), (1, 2, 3), (2, 1), (2, 3), (3, 1, 2), (3, 0)], directed=True
    )
    group = gk.SandpileGroup(graph, sinks=[0])
    law = dict.fromkeys(oracle.recurrent_states(adjacency_of(graph), {0}), 1 / group.order())
    assert_law(Counter(state(group.random(seed=seed)) for seed in range(900)), law)


def test_what_a_direction_rules_out():
    path = gk.Graph.from_edges([(0, 1), (1, 2)], directed=True)
    assert path.to_networkx().is_directed() and path.degrees.tolist() == [1, 1, 0]
    with pytest.raises(ValueError, match="cannot reach a sink"):
        gk.Sandpile(path, 0, sinks=[0])
    with pytest.raises(ValueError, match="from each vertex to each other"):
        gk.grow_idla(2, space=path)
    with pytest.raises(ValueError, match="sink 2 cannot topple"):
        gk.Sandpile(path, 0, sinks=[2]).fire([2])
    assert not gk.Graph.from_edges([(0, 1), (1, 0)], directed=True).directed


def test_what_python_users_pass():
    multi = nx.MultiGraph([(0, 1), (0, 1), (1, 2)])
    for pairs in (
        multi.edges,
        multi.edges(keys=True),
        multi.edges(data=True),
        {(0, 1): 2, (1, 2): 1},
    ):
        assert gk.Graph.from_edges(pairs).degrees.tolist() == [2, 3, 1]
    club = gk.Graph.from_networkx(nx.karate_club_graph(), weight=None)
    assert gk.SandpileGroup(club, sinks=[0]).order() == 5_090_996_323_019_136
    placed = gk.Graph.from_edges([("a", "b")], positions={"b": (1, 2), "a": (3, 4)})
    assert placed.positions.tolist() == [[3, 4], [1, 2]]


@pytest.mark.parametrize("case", json.loads((DATA / "sagemath.json").read_text()))
def test_against_sagemath(case):
    graph = gk.Graph.from_edges(case["arcs"], directed=True)
    group = gk.SandpileGroup(graph, sinks=[0])
    pile = gk.Sandpile(graph, dict(enumerate(case["heights"], 1)), sinks=[0])
    piles = {
        "identity": group.identity(),
        "stable": pile.stabilize(),
        "recurrent": pile.recurrent(),
    }
    piles |= {"superstable": pile.superstable(), "fired": pile.fire([1, 2]), "step": pile.step()}
    for name, found in piles.items():
        assert [height for _, height in sorted(state(found))] == case[name]
    assert (group.invariant_factors(), pile.order()) == (case["factors"], case["order"])
