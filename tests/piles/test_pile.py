import copy
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gasketry as gk
import oracle
from gasketry._core import certify
from gasketry._core.context import using
from support import METHODS, NAMED_SINKS, assert_same, by_name, connected_edges, gaskets, seeds


@st.composite
def piles(draw, most_level, heaps=(0, 30, 2000)):
    graph = draw(gaskets(most_level))
    listed = st.lists(
        st.sampled_from(graph.labels), min_size=1, max_size=draw(st.sampled_from([2, 40]))
    )
    sinks = draw(st.sampled_from(NAMED_SINKS) | listed)
    rng = np.random.default_rng(draw(seeds))
    low = draw(st.integers(0, 4))
    heights = rng.integers(low, low + draw(st.integers(1, 6)), graph.num_vertices)
    heights[rng.integers(graph.num_vertices) :] *= draw(st.sampled_from([0, 1, 1, 3]))
    heights[rng.integers(graph.num_vertices)] += draw(st.sampled_from(heaps))
    return gk.Sandpile(graph, heights * gk.Sandpile(graph, 1, sinks=sinks).heights, sinks=sinks)


def assert_matches_oracle(pile, graph, sinks):
    heights, odometer = oracle.topple(graph, by_name(pile.graph, pile.heights), sinks)
    for method in METHODS:
        out = pile.stabilize(method=method)
        assert out.absorbed == {sink: heights[sink] for sink in sinks}
        assert by_name(out.graph, out.heights) == {
            v: h for v, h in (+heights).items() if v not in sinks
        }
        assert by_name(out.graph, out.odometer) == +odometer
        assert out.is_stable()


@given(piles(2, heaps=(0, 30)))
def test_against_the_oracle(pile):
    graph = oracle.gasket(pile.graph.level, pile.graph.sides)
    corners = [v for v in graph if len(graph[v]) == 2]
    far = [v for v in corners if v != (0, 0)]
    named = {"xy": far, "o": [(0, 0)], "oxy": [(0, 0), *far], "normal": ["outside"]}
    if pile.sinks == "normal":
        for v in corners:
            graph[v] += ["outside"] * 2
    assert_matches_oracle(
        pile, graph, named[pile.sinks] if isinstance(pile.sinks, str) else pile.sinks
    )


@given(connected_edges(), st.integers(0, 9))
def test_any_graph_against_the_oracle(edges, height):
    pile = gk.Sandpile(gk.Graph.from_edges(edges), height, sinks=[0])
    assert_matches_oracle(pile, oracle.from_edges(edges), [0])


def test_a_square_against_the_oracle():
    graph = oracle.square(4)
    border = [v for v in graph if len(graph[v]) < 4]
    assert_matches_oracle(gk.Sandpile(gk.graphs.square(4), 6, sinks=border), graph, border)


@settings(max_examples=max(300, settings.default.max_examples))
@given(piles(5), st.booleans())
def test_auto_equals_direct(pile, plain):
    before = pile.heights.copy()
    with using(plain=plain):
        fast = pile.stabilize()
    direct = pile.stabilize(method="direct")
    assert_same(fast, direct)
    assert fast.absorbed == direct.absorbed
    np.testing.assert_array_equal(pile.heights, before)


@given(piles(3, heaps=(10**12, 2**52 + 1)))
def test_huge_heaps(pile):
    assert_same(pile.stabilize(), pile.stabilize(method="direct"))


@given(piles(4))
def test_the_recurrent_representative(pile):
    result = pile.recurrent()
    assert result.is_recurrent() and result.recurrent() == result
    assert result == pile + gk.SandpileGroup(pile.graph, sinks=pile.sinks).identity()
    assert pile.is_recurrent() == (pile == result)


@pytest.mark.parametrize("kind", ["3 or 5", "sparse", "lopsided", "constant", "many sinks"])
def test_the_certificate_at_level_10(kind):
    graph, rng = gk.Gasket(10), np.random.default_rng(1)
    sinks = (
        graph.coords[rng.integers(graph.num_vertices, size=50)] if kind == "many sinks" else "xy"
    )
    free = gk.Sandpile(graph, 1, sinks=sinks).heights
    start = {
        "sparse": rng.integers(5, size=len(free)),
        "lopsided": np.where(graph.coords[:, 0] > 600, rng.integers(12, size=len(free)), 0),
        "constant": 6,
    }.get(kind, rng.choice([3, 5], len(free))) * free
    with using(threads=2):
        out = gk.Sandpile(graph, start, sinks=sinks).stabilize()
    certify.replay_topplings(graph._geometry.adjacency, out.odometer, start)
    np.testing.assert_array_equal(start * free, out.heights)
    unburnt = out.odometer > 0
    certify.burn(graph._geometry.adjacency, out.heights, unburnt)
    assert out.is_stable() and out.odometer.min() == 0 and not unburnt.any()


def test_a_leaf_with_many_chips():
    out = gk.Sandpile(gk.Graph.from_networkx(nx.path_graph(3)), {2: 7}, sinks=[0]).stabilize()
    assert out.heights.tolist() == [0, 1, 0] and out.absorbed == {0: 6}


@pytest.mark.parametrize("method", METHODS)
def test_an_odometer_never_overflows_silently(method):
    with pytest.raises(gk.LimitError, match=r"2\^61"):
        gk.Sandpile(gk.Gasket(4), {(0, 0): 2**61}).stabilize(method=method)


G = gk.Gasket(1)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: gk.Sandpile(G, -(2**60)), "2.61"),
        (lambda: gk.Sandpile(G, [0, -(2**61), 1, 0, 0, 0]), "2.61"),
        (lambda: gk.Sandpile(G, 1.5), "whole"),
        (lambda: gk.Sandpile(G, [0.5, 0, 0, 0, 0, 0]), "whole"),
        (lambda: gk.Sandpile(G, [1, 2]), "one entry a vertex"),
        (lambda: gk.Sandpile(G, np.full(6, 2**63, np.uint64)), r"2\^61"),
        (lambda: gk.Sandpile(G, 2**60), r"2\^61"),
        (lambda: gk.Sandpile(G, {(5, 5): 1}), "not a vertex"),
        (lambda: gk.Sandpile(G, {(2, 0): 1}), r"at the sink \(2, 0\)"),
        (lambda: gk.SandpileGroup(G, sinks=[]), "at least one"),
        (lambda: gk.Sandpile(G, 0, sinks="x"), "'xy', 'o', 'oxy', 'normal'"),
        (lambda: gk.Sandpile(G, 0, sinks=[(7, 7)]), "not a vertex"),
        (lambda: gk.Sandpile(gk.Graph.from_edges([(0, 1)]), 0), "list of vertex names"),
        (
            lambda: gk.Sandpile(gk.Graph.from_edges([(0, 1), (2, 3)]), 0, sinks=[0]),
            "2 cannot reach",
        ),
        (lambda: gk.Sandpile(G, 1) + gk.Sandpile(G, 1, sinks="o"), "different groups"),
        (lambda: gk.Sandpile(G, 1) + gk.Sandpile(gk.Gasket(2), 1), "different groups"),
        (lambda: gk.Sandpile(G, 1).odometer, "stabilize"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_adding_a_mapping():
    pile, chips = gk.Sandpile(G, 3), {(0, 0): 5, "01": -1}
    expected = pile + gk.Sandpile(G, chips)
    for total in (pile + chips, chips + pile):
        assert total == expected and total.absorbed == expected.absorbed
    assert pile + {} == pile.stabilize()
    with pytest.raises(ValueError, match=r"at the sink \(2, 0\)"):
        pile + {(2, 0): 1}


def test_an_array_may_have_entries_at_the_sinks():
    heights = np.array([1, 2, 3, 0, 2**61, -(2**61)])
    assert gk.Sandpile(G, heights).heights.tolist() == [1, 2, 3, 0, 0, 0]
    assert heights[4] == 2**61
    grid = gk.graphs.grid(2, 2)
    assert gk.Sandpile(grid, np.ones((2, 2)), sinks=[(0, 1)]).heights.tolist() == [1, 0, 1, 1]


def test_wrong_operands():
    pile = gk.Sandpile(G, 1)
    for call in (
        lambda: pile + 1,
        lambda: 1.5 * pile,
        lambda: pile * pile,
        lambda: gk.Sandpile(3, 1),
    ):
        with pytest.raises(TypeError):
            call()
    assert pile != gk.Sandpile(G, pile.heights, sinks=[(0, 2)]) and pile != 1
    assert pile == gk.Sandpile(G, 1, sinks=["22", (0, 2)])


@pytest.mark.parametrize("graph", [gk.Gasket(4), gk.graphs.grid(9, 8), gk.graphs.hanoi(4)])
def test_a_pile_that_is_stabilized_again_gives_the_same_and_still_pickles(graph):
    pile = gk.Sandpile(graph, {graph.labels[20]: 60})
    expected = pile.stabilize(method="direct")
    for _ in range(3):
        assert_same(pile.stabilize(), expected)
    assert pickle.loads(pickle.dumps(pile)) == copy.deepcopy(pile) == pile
