"""Uniform trees and piles where walks are slow. tests/c/test_forests.c has whole laws and work."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

import gasketry as gk
from support import assert_law


def subdivided(graph, lengths):
    """Each edge becomes a path, with these lengths in turn."""
    result = nx.MultiGraph()
    for k, (a, b) in enumerate(graph.edges):
        nx.add_path(result, [a, *((k, j) for j in range(1, lengths[k % len(lengths)])), b])
    return result


SHAPES = {
    "cycle": nx.cycle_graph(40),
    "lollipop": nx.lollipop_graph(6, 5),
    "barbell": nx.barbell_graph(5, 3),
    "ladder": nx.ladder_graph(12),
    "strip": nx.grid_2d_graph(3, 9),
    "subdivided": subdivided(nx.complete_graph(6), [1, 2, 7, 1]),
    "ring of cliques": nx.ring_of_cliques(3, 6),
}


@pytest.mark.parametrize("name", SHAPES)
def test_edges_have_kirchhoffs_chances(name):
    """The root is at the end of a tail, which is too long for the plain walks."""
    shape, runs = nx.convert_node_labels_to_integers(SHAPES[name]), 1000
    green = np.linalg.pinv(nx.laplacian_matrix(shape).toarray())
    a, b = np.array(list(shape.edges())).T
    resistances = (green[a, a] + green[b, b] - 2 * green[a, b]).round(12)
    nx.add_path(shape, range(len(shape) - 1, 300))
    graph, rng = gk.Graph.from_networkx(shape), np.random.default_rng(1)
    trees = np.array([graph.spanning_tree(roots=[299], seed=rng) for _ in range(runs)])
    seen = ((trees[:, a] == b) | (trees[:, b] == a)).mean(axis=0)
    spread = np.sqrt(resistances * (1 - resistances) / runs)
    assert (np.abs(seen - resistances) <= 4.5 * spread).all()


@pytest.mark.parametrize("size", [8, 100])
def test_a_pile_on_a_cycle_has_its_one_gap_anywhere(size):
    """At the smaller size the plain walks finish about as often as not, which must not bias it."""
    group = gk.SandpileGroup(gk.Graph.from_networkx(nx.cycle_graph(4 * size)), sinks=[0])
    rng, quarters = np.random.default_rng(1), Counter()
    for _ in range(1000):
        gaps = np.flatnonzero(group.random(seed=rng).heights == 0)  # the sink is one
        assert len(gaps) <= 2
        quarters[int(gaps[-1]) // size] += 1
    assert_law(quarters, dict.fromkeys(range(4), 1 / 4))


@pytest.mark.parametrize("width, roots", [(1, [0, 30_000]), (2, [0, 30_000]), (3, [9])])
def test_a_long_strip_gets_a_recurrent_pile(width, roots):
    """The plain walks would take 10^9 steps."""
    group = gk.SandpileGroup(gk.graphs.grid(width, 40_000), sinks=[(0, k) for k in roots])
    assert group.random(seed=1).is_recurrent()


def test_a_long_wheel_whose_conductances_underflow():
    """On an endless wheel, a spoke is in the tree with the chance 1/√5."""
    rim = np.arange(1, 20_001)
    edges = [np.stack([rim, other], axis=1) for other in (np.roll(rim, 1), 0 * rim)]
    tail = np.arange(20_000, 22_000)[:, None] + [0, 1]
    graph = gk.Graph.from_edges(np.concatenate([*edges, tail]))
    parents, hub = graph.spanning_tree(roots=[22_000], seed=1), graph.index(0)
    assert np.count_nonzero(parents == hub) / 20_000 == pytest.approx(5**-0.5, abs=0.012)
