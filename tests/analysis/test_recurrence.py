"""The recurrent pile of a class on a user's graph, against the definition."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
from gasketry._solvers import Solver, solver_for
from gasketry._solvers.recurrence import recurrent_by_untoppling
from support import connected_edges, seeds


@given(connected_edges(), seeds, st.sampled_from([0, 5, 10**6]), st.sampled_from([1, 1, 7]))
def test_untoppling_against_the_definition(edges, seed, most, copies):
    graph, rng = gk.Graph.from_edges(edges + edges[::2] * (copies - 1)), np.random.default_rng(seed)
    sinks = graph.names(rng.integers(graph.num_vertices, size=rng.integers(1, 3)))
    board = gk.SandpileGroup(graph, sinks=sinks)._board
    heights = np.where(board.mask, 0, rng.integers(-most, most + 1, graph.num_vertices))
    found = recurrent_by_untoppling(board, heights, solver_for(board).accurate_poisson)
    np.testing.assert_array_equal(found, Solver(board).recurrent(heights))


@pytest.mark.parametrize(
    "shape",
    [
        nx.grid_2d_graph(13, 12, periodic=True),
        nx.random_regular_graph(3, 600, seed=1),
        nx.barbell_graph(30, 50),
        nx.balanced_tree(3, 4),
        nx.wheel_graph(150),
    ],
    ids=["torus", "expander", "barbell", "tree", "wheel"],
)
def test_the_identity_needs_no_stabilizing(shape, monkeypatch):
    graph = gk.Graph.from_networkx(shape)
    group = gk.SandpileGroup(graph, sinks=[graph.labels[1]])
    expected = Solver(group._board).recurrent(np.zeros(graph.num_vertices, np.int64))
    monkeypatch.delattr(Solver, "stable")
    np.testing.assert_array_equal(group.identity().heights, expected)


@pytest.mark.parametrize("size", [7, 3001])
@pytest.mark.parametrize("chips", [2**61, -(2**61), 3**38])
def test_heaps_whose_odometer_would_overflow(size, chips):
    """On a cycle, the class is the sum of each chip's place, and one vertex at most is empty."""
    graph, place = gk.Graph.from_networkx(nx.cycle_graph(size)), size // 2
    expected = np.ones(size, np.int64)
    expected[[0, (size * (size - 1) // 2 - chips * place) % size]] = 0
    found = gk.Sandpile(graph, {place: chips}, sinks=[0]).recurrent()
    np.testing.assert_array_equal(found.heights, expected)
