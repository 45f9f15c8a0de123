"""Random walks that end at a target."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gasketry as gk
from support import seeds

GRAPHS = [gk.Gasket(6), gk.Gasket(5, sides=2), gk.graphs.path(150), gk.graphs.hexagonal(30)]


@given(st.sampled_from(GRAPHS), st.sampled_from([0, 1, 4095, 4096, 4097, 50_000]), seeds, st.data())
def test_it_is_the_beginning_of_the_whole_walk(graph, steps, seed, data):
    targets = data.draw(st.lists(st.integers(0, graph.num_vertices - 1), max_size=6))
    whole = graph.random_walk(steps, seed=seed)
    expected = whole[: np.flatnonzero(np.isin(whole, targets)).min(initial=steps) + 1]
    for until in (graph.names(targets), np.isin(np.arange(graph.num_vertices), targets)):
        walk = graph.random_walk(steps, until=until, seed=seed)
        assert np.array_equal(walk, expected) and not walk.flags.writeable


@pytest.mark.parametrize("length", [4095, 4096, 4097, 6144])
def test_a_target_or_a_dead_end_where_the_array_is_full(length):
    chain = gk.Graph.from_edges([(k, k + 1) for k in range(length)], directed=True)
    assert chain.random_walk(10**30, until=[length]).tolist() == [*range(length + 1)]
    with pytest.raises(ValueError, match=f"after {length - 1:,} of 9,999 .* no way out"):
        chain.random_walk(9999, start=1, until=[0])


def test_the_cap_costs_no_memory():
    graph = gk.Gasket(30)
    tracemalloc.start()
    walk = graph.random_walk(10**18, until=[(256, 0), (0, 256)], seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sum(graph.names(walk[-1])) == 256 and len(walk) > 10**4
    assert peak < 3 * walk.nbytes


def test_a_walk_that_does_not_arrive_can_be_interrupted():
    def interrupt(fraction):
        if fraction > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gk.Gasket(30).random_walk(10**18, until=[(2**30, 0)], progress=interrupt)


@pytest.mark.parametrize("until", [(1, 0), [(9, 9)], "xy", np.ones(2, bool)])
def test_what_is_no_set_of_targets(until):
    with pytest.raises((TypeError, ValueError), match="until|vertex"):
        gk.Gasket(1).random_walk(5, until=until)
