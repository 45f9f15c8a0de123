"""Spanning trees, walks and names."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import gasketry as gk
from support import assert_law, connected_edges, gaskets, seeds

KINDS = [
    gk.Gasket(4, sides=2),
    gk.graphs.hanoi(3),
    gk.graphs.vicsek(2),
    gk.graphs.hexagasket(2),
    gk.graphs.carpet(2),
    gk.graphs.grid(7, 5),
    gk.graphs.cubic(2),
    gk.graphs.grid(1, 2, periodic=True),
]
graphs = st.sampled_from(KINDS) | gaskets(4) | connected_edges().map(gk.Graph.from_edges)


def roots_reached(parents):
    """Each vertex's root. A vertex on a cycle gets one that is no root."""
    ancestors = np.where(parents < 0, np.arange(len(parents)), parents)
    for _ in range(len(parents).bit_length()):
        ancestors = ancestors[ancestors]
    return ancestors


def law_of_forests(graph, roots):
    """By trying every choice of one edge at each vertex."""
    choices = [[-1] if name in roots else graph.neighbors(v) for v, name in enumerate(graph.labels)]
    forests = Counter(
        tuple(map(int, parents))
        for parents in map(np.array, itertools.product(*choices))
        if (parents[roots_reached(parents)] < 0).all()
    )
    return {forest: count / forests.total() for forest, count in forests.items()}


@pytest.mark.parametrize(
    ("graph", "roots"),
    [
        (gk.Gasket(1), [(0, 0)]),
        (gk.Gasket(1), [(1, 1)]),
        (gk.Gasket(1), [(1, 0), (0, 2)]),
        (gk.Gasket(0, sides=2), [(0, 1)]),
        (gk.graphs.hanoi(2), [(1, 0), (0, 3), (2, 1), (0, 1)]),
        (gk.graphs.grid(2, 3), [(0, 1)]),
        (gk.Graph.from_edges([(0, 1, 3), (1, 2), (2, 0), (2, 2), (2, 3), (3, 0), (4, 5)]), [1, 5]),
    ],
    ids=repr,
)
def test_trees_are_uniform(graph, roots):
    rng = np.random.default_rng(1)
    draws = (tuple(graph.spanning_tree(roots=roots, seed=rng).tolist()) for _ in range(1500))
    assert_law(Counter(draws), law_of_forests(graph, roots))


@pytest.mark.parametrize("sides", [1, 2])
def test_inner_roots_among_cells_of_many_levels(sides):
    """Kirchhoff: an edge is in the forest with a chance that is the resistance across it."""
    graph, roots, runs = gk.Gasket(4, sides=sides), [(3, 0), (8, 4), (1, 14)], 3000
    free = np.ones(graph.num_vertices, bool)
    free[graph.index(roots)] = False
    green = np.zeros((len(free), len(free)))
    laplacian = np.diag(graph.degrees) - graph.to_scipy().toarray()
    green[np.ix_(free, free)] = np.linalg.inv(laplacian[np.ix_(free, free)])
    rng = np.random.default_rng(1)
    forests = np.array([graph.spanning_tree(roots=~free, seed=rng) for _ in range(runs)])
    a, b = graph.edges.T
    seen = ((forests[:, a] == b) | (forests[:, b] == a)).mean(axis=0)
    assert np.abs(seen - (green[a, a] + green[b, b] - 2 * green[a, b])).max() < 2.1 / runs**0.5
    measure = graph.harmonic_measure((16, 0), roots)
    law = {root: measure[root] for root in graph.index(roots).tolist()}
    assert_law(Counter(int(roots_reached(forest)[graph.index((16, 0))]) for forest in forests), law)


@given(graphs, seeds, st.sampled_from([0, 0.03, 0.5, 1]))
def test_a_forest_leads_along_edges_to_the_roots(graph, seed, share):
    rng = np.random.default_rng(seed)
    roots = rng.random(graph.num_vertices) < share
    roots[rng.integers(graph.num_vertices)] = True
    parents = graph.spanning_tree(roots=roots, seed=seed)
    np.testing.assert_array_equal(parents == -1, roots)
    assert roots[roots_reached(parents)].all()
    assert all(parents[v] in graph.neighbors(v) for v in np.flatnonzero(~roots).tolist())
    by_name = graph.spanning_tree(roots=graph.names(np.flatnonzero(roots)), seed=seed)
    np.testing.assert_array_equal(by_name, parents)


@pytest.mark.parametrize("roots", [None, [(1025, 2)]])
def test_the_degrees_in_a_large_tree(roots):
    """Against the limits of Chang and Chen, arXiv:0806.0721."""
    parents = gk.Gasket(11).spanning_tree(roots=roots, seed=1)
    degrees = np.bincount(parents[parents >= 0], minlength=len(parents)) + (parents >= 0)
    limits = [10957 / 40464, 6626035 / 13636368, 2943139 / 13636368, 124895 / 4545456]
    assert np.bincount(degrees)[1:] / len(parents) == pytest.approx(limits, abs=0.003)


def test_the_origin_is_the_default_root_and_start():
    graph = gk.Graph.from_edges([("a", "b"), ("b", "c")], origin="c")
    assert graph.spanning_tree().tolist() == [1, 2, -1]
    assert graph.random_walk(1).tolist() == graph.rotor_walk(1).tolist() == [2, 1]
    assert graph.random_walk(0, start="a").tolist() == [0]


@pytest.mark.parametrize("directed", [False, True])
def test_each_step_takes_a_uniform_edge(directed):
    edges = [(0, 1, 2), (1, 2), (2, 0), (2, 2), (1, 0), (2, 3), (3, 0), (0, 2, 2)]
    graph = gk.Graph.from_edges(edges, directed=directed)
    walk = graph.random_walk(20_000, seed=1)
    for v in range(3):
        law = {w: n / graph.degrees[v] for w, n in Counter(graph.neighbors(v).tolist()).items()}
        assert_law(Counter(walk[1:][walk[:-1] == v].tolist()), law)


@given(gaskets(4), seeds)
def test_arithmetic_takes_the_walk_that_the_adjacency_takes(graph, seed):
    arcs = [(v, int(w)) for v in range(graph.num_vertices) for w in graph.neighbors(v)]
    listed, start = gk.Graph.from_edges(arcs, directed=True), seed % graph.num_vertices
    walk = graph.random_walk(3000, start=graph.names(start), seed=seed)
    assert walk.tolist() == listed.names(listed.random_walk(3000, start=start, seed=seed))


@pytest.mark.parametrize("start", [(0, 0), (2**30, 0), (2**29, 2**29), (-(2**30), 2**30)])
def test_a_walk_on_level_30(start):
    graph = gk.Gasket(30, sides=2)
    walk = graph.random_walk(2000, start=start, seed=1)
    assert all(w in graph.neighbors(v) for v, w in itertools.pairwise(walk.tolist()))
    names = graph.names(walk)
    assert names[0] == start and names[-1] == graph.names(walk[-1])
    np.testing.assert_array_equal(graph.index(names), walk)


def rotor_walk_by_hand(stacks, start, steps):
    rotors = [itertools.cycle([w for w in row if w >= 0]) for row in stacks.tolist()]
    walk = [start]
    for _ in range(steps):
        walk.append(next(rotors[walk[-1]]))
    return walk


@given(
    graphs, st.sampled_from(["ccw", "cw", "random"]), st.sampled_from(["aligned", "random"]), seeds
)
def test_a_rotor_walk_uses_the_stacks_of_the_growth(graph, mechanism, rotors, seed):
    options = {"mechanism": mechanism, "rotors": rotors, "seed": seed}
    stacks = gk.grow_rotor(1, space=graph, **options).stacks
    start = seed % graph.num_vertices
    expected = rotor_walk_by_hand(stacks, start, 500)
    assert graph.rotor_walk(500, start=graph.names(start), **options).tolist() == expected
    assert graph.rotor_walk(500, start=graph.names(start), mechanism=stacks).tolist() == expected


def test_a_rotor_walk_ends_in_an_euler_tour():
    graph = gk.Gasket(3)
    tour = graph.rotor_walk(20_000, rotors="random", seed=1)[-2 * len(graph.edges) - 1 :]
    assert len(set(itertools.pairwise(tour.tolist()))) == 2 * len(graph.edges)


@given(graphs, seeds, st.sampled_from([0, 1, 300]))
def test_names_invert_index(graph, seed, count):
    indices = np.random.default_rng(seed).integers(graph.num_vertices, size=count)
    names = graph.names(indices)
    assert names == [graph.labels[v] for v in indices] == graph.names(indices.tolist())
    np.testing.assert_array_equal(graph.index(names), indices)


GASKET, APART = gk.Gasket(2), gk.Graph.from_edges([(0, 1), (2, 3)])
TRAP = gk.Graph.from_edges([("a", "b"), ("b", "c")], directed=True)
MISTAKES = [
    (lambda: GASKET.spanning_tree(roots=[]), ValueError, "at least one vertex"),
    (lambda: GASKET.spanning_tree(roots="o"), TypeError, "list of vertex names"),
    (lambda: GASKET.spanning_tree(seed=-1), ValueError, "seed"),
    (lambda: APART.spanning_tree(), ValueError, "2 cannot reach the roots"),
    (lambda: TRAP.spanning_tree(), ValueError, "undirected"),
    (lambda: gk.Gasket(30).spanning_tree(), gk.LimitError, "highest level"),
    (lambda: gk.Gasket(30).rotor_walk(5), gk.LimitError, "highest level"),
    (lambda: TRAP.random_walk(3), ValueError, "after 2 of 3 steps .* 'c', which has no way out"),
    (lambda: TRAP.rotor_walk(3), ValueError, "'c', which has no way out"),
    (lambda: gk.graphs.grid(1, 1).random_walk(1), ValueError, "no way out"),
    (lambda: GASKET.random_walk(-1), ValueError, "at least 0"),
    (lambda: GASKET.random_walk(math.inf), ValueError, "finite"),
    (lambda: GASKET.random_walk(10**14), gk.LimitError, "memory"),
    (lambda: GASKET.rotor_walk(10**400), gk.LimitError, "memory"),
    (lambda: GASKET.random_walk(1, start=(3, 3)), ValueError, "not a vertex"),
    (lambda: GASKET.rotor_walk(1, mechanism="up"), ValueError, "'ccw'"),
    (lambda: GASKET.rotor_walk(1, mechanism=np.zeros((15, 4), int)), ValueError, "row 0"),
    (lambda: GASKET.names([15]), ValueError, "below 15"),
    (lambda: GASKET.names([-1]), ValueError, "at least 0"),
    (lambda: GASKET.names(15), ValueError, "from 0 to 14"),
    (lambda: GASKET.names([[0, 1]]), ValueError, "flat list"),
    (lambda: GASKET.names([0.5]), ValueError, "whole"),
    (lambda: GASKET.plot(walk=[]), ValueError, "at least one vertex"),
    (lambda: GASKET.plot(GASKET.degrees, walk=[0]), ValueError, "by itself"),
    (lambda: GASKET.plot(tree=[-1, 0]), ValueError, "one entry a vertex"),
]


@pytest.mark.parametrize(("call", "error", "words"), MISTAKES)
def test_mistakes(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_walk_may_end_where_there_is_no_way_out():
    assert TRAP.random_walk(2).tolist() == TRAP.rotor_walk(2).tolist() == [0, 1, 2]


class Stop(Exception):
    pass


PATH = gk.graphs.grid(1, 300_000)
LONG_CALLS = {
    "random walk": lambda **k: gk.Gasket(30).random_walk(5 * 10**7, **k),
    "random walk by adjacency": lambda **k: PATH.random_walk(5 * 10**7, **k),
    "rotor walk": lambda **k: GASKET.rotor_walk(5 * 10**7, **k),
    "tree": lambda **k: gk.graphs.grid(8, 50_000).spanning_tree(seed=1, **k),
    "tree by cells": lambda **k: gk.Gasket(15).spanning_tree(**k),
    "potential": lambda **k: gk.graphs.grid(1500, 1300).potential(1, boundary=[(3, 5)], **k),
    "potential on the gasket": lambda **k: gk.Gasket(15).potential(1, boundary="o", **k),
    "potential on a rule": lambda **k: gk.graphs.hanoi(15).potential(1, boundary="o", **k),
    "law": lambda **k: gk.SandpileGroup(gk.graphs.sg(4, 6)).height_probabilities(**k),
}


@pytest.mark.parametrize("name", LONG_CALLS)
def test_long_calls_report_progress_and_can_be_stopped(name):
    def stop_midway(fraction):
        if 0 < fraction < 1:
            raise Stop

    with pytest.raises(Stop):
        LONG_CALLS[name](progress=stop_midway)


@pytest.mark.parametrize("graph", [gk.Gasket(30), gk.graphs.grid(4, 5)], ids=repr)
def test_the_picture_of_a_walk_has_each_edge_once(graph):
    walk = graph.random_walk(300, seed=1)
    first = {}
    for step, edge in enumerate(itertools.pairwise(walk.tolist()), 1):
        first.setdefault(frozenset(edge), step)
    ax = graph.plot(walk=walk, ax=Figure().add_subplot())
    lines = ax.collections[-1]
    assert lines.get_array().tolist() == list(first.values())
    lengths = [np.linalg.norm(b - a) for a, b in lines.get_segments()]
    assert lengths == pytest.approx([1] * len(first)) and "300 steps" in ax.get_title()
