"""The vertices that an avalanche toppled, from every kind of kept pile."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gasketry as gk
from gasketry._core.context import using
from support import METHODS, rules, seeds

GRAPHS = [
    gk.graphs.grid(2, 30),
    gk.graphs.grid(19, 26),
    gk.graphs.grid(3, 4, 5),
    gk.graphs.grid(4, 5, periodic=True),
    gk.graphs.path(9),
    gk.graphs.square(10),
    gk.graphs.carpet(3),
    gk.graphs.hexagonal(4),
    gk.graphs.triangular(3),
    gk.Gasket(0),
    gk.Gasket(5),
    gk.Gasket(3, sides=2),
    gk.graphs.hanoi(4),
    gk.graphs.vicsek(2),
    gk.graphs.sg3(3),
    gk.graphs.tetrahedron(3),
    gk.graphs.pentagasket(3),
]


def assert_traces_are_odometers(pile, method, seed):
    chain, untraced = (gk.SandpileChain(pile, seed=seed, method=method) for _ in range(2))
    for drop in range(24):
        before = chain.pile
        hit = chain.add(trace=drop % 4 != 3)
        assert hit == untraced.add()
        if drop % 4 != 3:
            odometer = (before + {pile.graph.labels[hit.site]: 1}).odometer
            assert hit.toppled.tolist() == np.flatnonzero(odometer).tolist()
            assert hit.times.tolist() == odometer[hit.toppled].tolist()
    assert chain.pile == untraced.pile


@pytest.mark.parametrize("graph", GRAPHS, ids=repr)
@given(seed=seeds, method=st.sampled_from(METHODS), sinks=st.integers(0, 2))
@settings(max_examples=5)
def test_a_trace_is_the_odometer_of_the_addition(graph, seed, method, sinks):
    rng = np.random.default_rng(seed)
    names = graph.names(rng.integers(graph.num_vertices, size=sinks)) if sinks else None
    assert_traces_are_odometers(gk.Sandpile(graph, 7, sinks=names), method, seed)


@given(rules(), st.integers(0, 3), seeds)
@settings(max_examples=20)
def test_traces_on_any_rule(rule, level, seed):
    graph = gk.Fractal(**rule).graph(level)
    assert_traces_are_odometers(gk.Sandpile(graph, 9, sinks="o"), "auto", seed)


def test_a_trace_outlasts_the_patience_of_a_pile_without_a_sink():
    graph = gk.graphs.path(201)
    heights = np.ones(201, np.int64)
    heights[[0, 1, -2, -1]] = 0
    pile = gk.Sandpile(graph, heights, sinks=[])
    hit = gk.SandpileChain(pile).add(100, trace=True)
    assert hit.size > 5000 and hit.times.tolist() == (pile + {100: 1}).odometer[2:-2].tolist()


@pytest.mark.parametrize(
    "make",
    [
        lambda graph: gk.MannaChain(graph, 1, threshold=2, seed=1),
        lambda graph: gk.MannaChain(graph, 3, seed=1),
        lambda graph: gk.ActivatedChain(graph, 1, seed=1),
    ],
)
def test_a_random_pile_is_traced_without_being_changed(make):
    graph = gk.Gasket(3)
    chain, untraced = make(graph), make(graph)
    chain.stabilize()
    for _ in range(100):
        before = chain.heights
        hit = chain.add(trace=True)
        assert hit == untraced.add() and (np.diff(hit.toppled) > 0).all()
        assert (len(hit.toppled), hit.times.sum()) == (hit.area, hit.size)
        assert hit.times[hit.toppled == hit.site].sum() == hit.waves
        assert set(np.flatnonzero(chain.heights < before)) <= set(hit.toppled)


def test_an_interrupted_trace_leaves_nothing_behind():
    def stop(fraction):
        raise KeyboardInterrupt

    graph = gk.Gasket(11)
    heights = (graph.degrees - 1) * gk.Sandpile(graph, 1).heights
    heights[:3] = 0, 3, 0
    chain = gk.SandpileChain(pile := gk.Sandpile(graph, heights))
    with using(report=stop), pytest.raises(KeyboardInterrupt):
        chain.add(graph.names(graph.num_vertices // 3), trace=True)
    assert chain.pile == pile and len(chain.add(graph.origin, trace=True).toppled) == 0


def test_a_trace_is_kept_read_only_and_only_on_request():
    chain = gk.SandpileChain(gk.Sandpile(gk.graphs.grid(3, 3), 3))
    hit = chain.add((1, 1), trace=True)
    chain.add((0, 1), trace=True)
    for found in (hit, pickle.loads(pickle.dumps(hit))):
        assert found.times.tolist() == [1, 1, 1, 1, 2, 1, 1, 1, 1]
        assert not found.times.flags.writeable and not found.toppled.flags.writeable
    with pytest.raises(ValueError, match="trace=True"):
        _ = chain.add().toppled
    with pytest.raises(TypeError, match="True or False"):
        chain.add(trace=1)
    assert chain.drops == 3
