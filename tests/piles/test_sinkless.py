"""Piles with no sink."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gasketry as gk
from gasketry._piles.pile import board_of
from gasketry._solvers import sinkless, solver_for
from support import METHODS, seeds

ENDLESS = "never come to rest"


def relax_by_steps(pile):
    """The stable pile and the number of steps, or None if the steps go round."""
    seen = set()
    while not pile.is_stable():
        if pile in seen:
            return None
        seen.add(pile)
        pile = pile.step()
    return pile, len(seen)


@st.composite
def sinkless_piles(draw):
    """On any graph: with loops, parallel edges, several components and dead ends."""
    size = draw(st.integers(1, 6))
    vertices = st.integers(0, size - 1)
    edges = draw(st.lists(st.tuples(vertices, vertices), min_size=1, max_size=12))
    graph = gk.Graph.from_edges(edges, directed=draw(st.booleans()))
    heights = [draw(st.sampled_from([-9, -1, 0, 0, 1, 2, 3, 7])) for _ in graph.labels]
    return gk.Sandpile(graph, heights, sinks=[])


@given(sinkless_piles(), st.sampled_from(METHODS))
@settings(max_examples=200)
def test_stabilize_ends_exactly_if_the_steps_do(pile, method):
    expected = relax_by_steps(pile)
    if expected is None:
        with pytest.raises(gk.EndlessError, match=ENDLESS):
            pile.stabilize(method=method)
    else:
        found = pile.stabilize(method=method)
        assert found == expected[0] and found.absorbed == {}


@given(sinkless_piles(), st.booleans(), seeds)
@settings(max_examples=60)
def test_a_chain_refuses_just_the_endless_drops(pile, durations, seed):
    graph = pile.graph
    pile = gk.Sandpile(graph, np.minimum(pile.heights, 0), sinks=[])
    chain = gk.SandpileChain(pile)
    for v in np.random.default_rng(seed).integers(graph.num_vertices, size=12):
        heights = pile.heights + (np.arange(graph.num_vertices) == v)
        expected = relax_by_steps(gk.Sandpile(graph, heights, sinks=[]))
        name = graph.labels[v]
        if expected is None:
            with pytest.raises(gk.EndlessError, match=ENDLESS):
                chain.run([name], durations=True) if durations else chain.add(name)
        elif durations:
            assert chain.run([name], durations=True).duration[0] == expected[1]
        else:
            assert chain.add(name).lost == 0
        pile = pile if expected is None else expected[0]
        assert chain.pile == pile


def test_an_avalanche_that_outlasts_the_patience_is_made_whole():
    heights = [0] * 3 + [1] * 299 + [0] * 3
    pile = gk.Sandpile(gk.graphs.grid(1, 305), heights, sinks=[])
    expected = pile + {(0, 1): 1} + {(0, 152): 1}
    record = (chain := gk.SandpileChain(pile)).run([(0, 1), (0, 152)])
    assert record.size.tolist() == [0, 150**2] and chain.pile == expected
    assert gk.SandpileChain(pile).add((0, 152)).size == 150**2


@pytest.mark.parametrize(
    "graph",
    [gk.graphs.grid(12, 13), gk.graphs.grid(9, 9, periodic=True), gk.Gasket(4), gk.graphs.sg3(2)],
    ids=repr,
)
@given(density=st.floats(1.5, 2.4), seed=seeds)
@settings(max_examples=10)
def test_both_methods_agree_near_the_threshold(graph, density, seed):
    rng = np.random.default_rng(seed)
    shares = rng.dirichlet(np.full(graph.num_vertices, rng.choice([0.01, 1])))
    pile = gk.Sandpile(graph, rng.multinomial(int(density * len(shares)), shares), sinks=[])
    try:
        expected = pile.stabilize(method="direct")
    except gk.EndlessError:
        with pytest.raises(gk.EndlessError, match=ENDLESS):
            pile.stabilize()
    else:
        assert pile.stabilize() == expected
        np.testing.assert_array_equal(pile.stabilize().odometer, expected.odometer)


def outcome(pile, make_solver):
    """The heights and the odometer, or None for an endless pile."""
    heights = pile.heights.copy()
    try:
        odometer = sinkless.stabilize(board_of(pile), heights, make_solver)
    except gk.EndlessError:
        return None
    return heights.tolist(), odometer.tolist()


def solves_needed(pile):
    """How often a solver is called, on the way to the queue's own outcome."""
    boards = []
    found = outcome(pile, lambda board: boards.append(board) or solver_for(board))
    assert found == outcome(pile, None)
    return len(boards)


@pytest.mark.parametrize("density", [2.2, 2.5, 2.9])
def test_crowded_noise_is_proved_endless_without_a_solve(density):
    torus = gk.graphs.grid(48, 48, periodic=True)
    pile = gk.Sandpile(torus, np.random.default_rng(0).poisson(density, 48 * 48), sinks=[])
    assert outcome(pile, None) is None and solves_needed(pile) == 0


@pytest.mark.parametrize("density", [1, 2, 2.5, 2.9])
def test_a_heap_is_spread_by_one_solve(density):
    torus = gk.graphs.grid(48, 48, periodic=True)
    assert solves_needed(gk.Sandpile(torus, {(5, 7): int(density * 48 * 48)}, sinks=[])) == 1


@given(seeds)
@settings(max_examples=25)
def test_heaps_and_debts_on_two_components(seed):
    rng, edges = np.random.default_rng(seed), gk.graphs.grid(9, 14).edges
    graph = gk.Graph.from_edges(np.concatenate([edges, edges + 126]).tolist())
    heights = np.zeros((2, 126), np.int64)
    for row in heights:
        debt = rng.integers(2000)
        row[rng.choice(126, 3, replace=False)] = [
            debt + rng.integers(150),
            rng.integers(150),
            -debt,
        ]
    assert solves_needed(gk.Sandpile(graph, heights.ravel(), sinks=[])) <= 8


def test_growth_on_a_directed_graph_is_proved_endless():
    ring = gk.Graph.from_edges([(0, 1), (1, 2), (2, 0), (0, 1), (1, 2), (2, 0)], directed=True)
    with pytest.raises(gk.EndlessError, match=ENDLESS):
        gk.grow_sandpile(2, space=ring)


@pytest.mark.parametrize("method", METHODS)
def test_huge_heaps_are_decided_at_once(method):
    graph = gk.graphs.grid(30, 30)
    with pytest.raises(gk.EndlessError, match=ENDLESS):
        gk.Sandpile(graph, {(0, 0): 2**60}, sinks=[]).stabilize(method=method)
    path = gk.Graph.from_edges([(0, 1), (1, 2)])
    paid = gk.Sandpile(path, [2**59, 0, -(2**59)], sinks=[]).stabilize(method=method)
    assert paid.heights.tolist() == [0, 1, -1]


@pytest.mark.parametrize(
    "call",
    [
        gk.Sandpile.recurrent,
        gk.Sandpile.is_recurrent,
        gk.Sandpile.superstable,
        gk.Sandpile.is_superstable,
        gk.Sandpile.order,
        lambda pile: -pile,
        lambda pile: pile - pile,
        lambda pile: 0 * pile,
        lambda pile: -2 * pile,
    ],
)
def test_what_needs_the_group_says_so(call):
    with pytest.raises(ValueError, match="needs the sandpile group"):
        call(gk.Sandpile(gk.Gasket(1), {(0, 0): 2}, sinks=[]))


def test_all_else_works(tmp_path):
    graph = gk.Gasket(2)
    pile = gk.Sandpile(graph, {(0, 0): 3}, sinks=[])
    assert pile.sinks == [] and repr(pile) == "<Sandpile: 3 chips on Gasket(2), no sink>"
    assert pile.fire((0, 0)) == pile.step() == pile.stabilize()
    assert 3 * pile == pile + pile + pile
    pile.stabilize().save(tmp_path / "a.npz")
    assert gk.load(tmp_path / "a.npz") == pile.step() == pickle.loads(pickle.dumps(pile.step()))
    assert pile != gk.Sandpile(graph, {(0, 0): 3})
    with pytest.raises(ValueError, match="at least one vertex"):
        gk.SandpileGroup(graph, sinks=[])
